// Reads the page's own PNGs, which are 8 bits deep, with no palette and no interlacing.
// A canvas would be shorter, but it premultiplies, and so misreports translucent pixels.

// Resolves to a function from (x, y) to [r, g, b, a], or to null outside the image.
async function readPixels(image) {
  const file = Uint8Array.from(atob(image.src.split(",")[1]), (byte) => byte.charCodeAt(0));
  const view = new DataView(file.buffer);
  const [width, height] = [view.getUint32(16), view.getUint32(20)];
  const channels = { 0: 1, 4: 2, 2: 3, 6: 4 }[file[25]];
  const IDAT = 0x49444154;
  const chunks = [];
  for (let at = 8; at < file.length; at += 12 + view.getUint32(at)) {
    if (view.getUint32(at + 4) === IDAT) {
      chunks.push(file.subarray(at + 8, at + 8 + view.getUint32(at)));
    }
  }
  const inflated = new Blob(chunks).stream().pipeThrough(new DecompressionStream("deflate"));
  const rows = new Uint8Array(await new Response(inflated).arrayBuffer());
  const stride = 1 + width * channels;
  unfilter(rows, stride, channels);
  return (x, y) => {
    if (x < 0 || y < 0 || x >= width || y >= height) return null;
    const at = y * stride + 1 + x * channels;
    const color = channels < 3 ? [rows[at], rows[at], rows[at]] : rows.subarray(at, at + 3);
    return [...color, channels % 2 ? 255 : rows[at + channels - 1]];
  };
}

function unfilter(rows, stride, channels) {
  for (let row = 0; row < rows.length; row += stride) {
    for (let column = 1; column < stride; column++) {
      const at = row + column;
      const left = column > channels ? rows[at - channels] : 0;
      const up = row > 0 ? rows[at - stride] : 0;
      const corner = row > 0 && column > channels ? rows[at - stride - channels] : 0;
      rows[at] += predict(rows[row], left, up, corner);
    }
  }
}

function predict(filter, left, up, corner) {
  if (filter === 0) return 0;
  if (filter === 1) return left;
  if (filter === 2) return up;
  if (filter === 3) return (left + up) >> 1;
  const offLeft = Math.abs(up - corner);
  const offUp = Math.abs(left - corner);
  const offCorner = Math.abs(left + up - 2 * corner);
  if (offLeft <= offUp && offLeft <= offCorner) return left;
  return offUp <= offCorner ? up : corner;
}
