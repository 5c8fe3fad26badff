const MAX_ZOOM = 64;
const BLINK_MS = 500;
const body = document.body;
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const position = (pane) => `${pane.scrollLeft} ${pane.scrollTop}`;

// The pictures of one entry, which zoom and scroll together.
class Viewer {
  constructor(entry) {
    this.entry = entry;
    this.grid = entry.querySelector(".panes");
    this.panes = all(".pane", entry);
    [this.width, this.height] = ["--w", "--h"].map((name) => +this.grid.style.getPropertyValue(name));
    this.zoom = 1;
    this.fitted = true;
    this.addTools();
    for (const pane of this.panes) this.listen(pane);
    new ResizeObserver(() => requestAnimationFrame(() => this.fitted && this.fit())).observe(this.panes[0]);
  }

  addTools() {
    const [tools, split, readout] = document.querySelector("template").content.cloneNode(true).children;
    this.grid.before(tools);
    this.grid.append(split);
    this.grid.after(readout);
    this.readout = readout;
    tools.querySelector("[data-action=locate]").hidden = !this.grid.dataset.bounds;
    tools.onclick = ({ target }) => target.dataset.action && this[target.dataset.action]();
    split.oninput = () => this.grid.style.setProperty("--split", `${split.value}%`);
  }

  listen(pane) {
    pane.onscroll = () => {
      // A pane that only followed must not pull back the one that is still moving.
      if (pane.dataset.placed !== position(pane)) this.scrollTo(pane.scrollLeft, pane.scrollTop, pane);
    };
    pane.onpointerleave = () => this.grid.classList.remove("pointed");
    pane.onpointermove = (event) => {
      if (event.buttons === 1 && event.pointerType === "mouse") {
        this.scrollTo(pane.scrollLeft - event.movementX, pane.scrollTop - event.movementY);
      }
      const stage = pane.firstElementChild.getBoundingClientRect();
      const offsets = [event.clientX - stage.left, event.clientY - stage.top];
      this.inspect(...offsets.map((offset) => Math.floor(offset / this.zoom)));
    };
    pane.ondblclick = (event) => {
      const box = pane.getBoundingClientRect();
      this.step(event.shiftKey ? -1 : 1, event.clientX - box.left, event.clientY - box.top);
    };
  }

  scrollTo(left, top, leader) {
    for (const pane of this.panes) {
      if (pane !== leader) pane.scrollTo(left, top);
      pane.dataset.placed = position(pane);
    }
  }

  setZoom(zoom) {
    this.zoom = zoom;
    this.grid.style.setProperty("--zoom", zoom);
    this.grid.classList.toggle("shrunk", zoom < 1);
    this.entry.querySelector(".scale").textContent = `${+(100 * zoom).toPrecision(4)}%`;
  }

  // Whole numbers above 1, so that all pixels are squares of one size.
  zoomToHold(width, height) {
    const zoom = Math.min(this.panes[0].offsetWidth / width, (0.6 * innerHeight) / height, MAX_ZOOM);
    return zoom < 1 ? zoom : Math.floor(zoom);
  }

  fit() {
    this.fitted = true;
    if (this.entry.open && !this.entry.hidden) this.setZoom(this.zoomToHold(this.width, this.height));
  }

  // Goes to the next power of two, keeping the point (x, y) of the pane still.
  step(direction, x = this.panes[0].clientWidth / 2, y = this.panes[0].clientHeight / 2) {
    const power = (direction > 0 ? Math.floor : Math.ceil)(Math.log2(this.zoom)) + direction;
    const zoom = Math.max(Math.min(2 ** power, MAX_ZOOM), Math.min(this.zoom, 1 / MAX_ZOOM));
    const ratio = zoom / this.zoom;
    const { scrollLeft, scrollTop } = this.panes[0];
    this.fitted = false;
    this.setZoom(zoom);
    this.scrollTo((scrollLeft + x) * ratio - x, (scrollTop + y) * ratio - y);
  }

  zoomIn() { this.step(1); }
  zoomOut() { this.step(-1); }
  actualSize() { this.fitted = false; this.setZoom(1); }

  locate() {
    if (!this.grid.dataset.bounds) return;
    const [x, y, width, height] = this.grid.dataset.bounds.split(" ").map(Number);
    this.fitted = false;
    this.setZoom(this.zoomToHold(width + 8, height + 8));
    const { clientWidth, clientHeight } = this.panes[0];
    this.scrollTo((x + width / 2) * this.zoom - clientWidth / 2, (y + height / 2) * this.zoom - clientHeight / 2);
  }

  async inspect(x, y) {
    const inside = x >= 0 && y >= 0 && x < this.width && y < this.height;
    this.grid.classList.toggle("pointed", inside);
    if (!inside) return;
    this.grid.style.setProperty("--x", x);
    this.grid.style.setProperty("--y", y);
    const images = all(".expected img, .actual img", this.grid);
    this.readers ??= Promise.all(images.map(readPixels));
    const parts = (await this.readers).flatMap((read, index) => {
      const pixel = read(x, y);
      const swatch = document.createElement("i");
      if (pixel) swatch.style.background = `rgb(${pixel.slice(0, 3).join(" ")} / ${pixel[3] / 255})`;
      return [swatch, `${images[index].alt} ${pixel ? `RGBA ${pixel.join(" ")}` : "has no such pixel"}`];
    });
    this.readout.replaceChildren(`(${x}, ${y})`, ...parts);
  }
}

const viewers = all(".entry:has(.panes)").map((entry) => new Viewer(entry));
let current = viewers[0];
for (const viewer of viewers) {
  viewer.entry.onpointermove = viewer.entry.onclick = () => (current = viewer);
  viewer.entry.ontoggle = () => viewer.fitted && viewer.fit();
}

function moveBy(step) {
  const shown = viewers.filter((viewer) => !viewer.entry.hidden);
  current = shown[shown.indexOf(current) + step] ?? current;
  if (!current) return;
  current.entry.open = true;
  current.entry.scrollIntoView();
  current.entry.querySelector("summary").focus({ preventScroll: true });
}

let blinking;
function flip() {
  body.dataset.showing = body.dataset.showing === "actual" ? "expected" : "actual";
}

function setView(view) {
  body.dataset.view = view;
  for (const button of all("nav button")) button.setAttribute("aria-pressed", button.value === view);
  clearInterval(blinking);
  if (view === "blink") blinking = setInterval(flip, BLINK_MS);
}

function flipByHand() {
  setView("blink");
  clearInterval(blinking);
  flip();
}

const filter = document.querySelector("nav input");
filter.oninput = () => {
  for (const entry of all(".entry")) {
    const words = all(".badge, .name", entry).map((part) => part.textContent).join(" ");
    entry.hidden = !words.toLowerCase().includes(filter.value.toLowerCase());
  }
};
for (const button of all("nav button")) button.onclick = () => setView(button.value);
document.querySelector("nav select").onchange = ({ target }) => (body.dataset.backdrop = target.value);

const keys = {
  1: () => setView("side"),
  2: () => setView("swipe"),
  3: () => setView("blink"),
  x: flipByHand,
  j: () => moveBy(1),
  k: () => moveBy(-1),
  "+": () => current?.zoomIn(),
  "=": () => current?.zoomIn(),
  "-": () => current?.zoomOut(),
  0: () => current?.fit(),
  d: () => current?.locate(),
  "/": () => filter.focus(),
};
onkeydown = (event) => {
  if (event.target === filter || event.ctrlKey || event.metaKey || event.altKey) return;
  if (!Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key]();
};
for (const control of all("nav, footer")) control.hidden = false;
