"""Time inkcast beside Pillow's `ImageDraw.text`, on one thread. Usage: beside_pillow.py [FONT]."""

import sys
import textwrap
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont, features

import inkcast

ROOT = Path(__file__).resolve().parents[3]
TURNS = 15

Work = Callable[[], object]


def fastest(contenders: list[Work]) -> list[float]:
    """Return the seconds of one call of each. They take turns, and the fastest turn counts."""
    counts = [max(1, round(0.05 / timeit.timeit(work, number=1))) for work in contenders * 2]
    runs = list(zip(contenders, counts[len(contenders) :], strict=True))
    turns = [[timeit.timeit(work, number=n) / n for work, n in runs] for _ in range(TURNS)]
    return [min(times) for times in zip(*turns, strict=True)]


def jobs(file: Path, text: str, size: int) -> Iterator[tuple[str, list[Work]]]:
    """Yield each way to draw a text: by inkcast, and by each of Pillow's layout engines."""
    ours = inkcast.Font(file)
    engines = [ImageFont.Layout.BASIC] + [ImageFont.Layout.RAQM] * bool(features.check("raqm"))
    theirs = [ImageFont.truetype(file, size, layout_engine=engine) for engine in engines]
    area = inkcast.render_text(text, font=ours, size=size).size
    ruler = ImageDraw.Draw(Image.new("RGBA", (1, 1)))

    def draw(image: Image.Image, font: ImageFont.FreeTypeFont) -> None:
        ImageDraw.Draw(image).text((16, 16), text, font=font, fill="black", spacing=0)

    def fit_and_draw(font: ImageFont.FreeTypeFont) -> None:
        *_, right, bottom = ruler.textbbox((16, 16), text, font=font, spacing=0)
        draw(Image.new("RGBA", (int(right) + 16, int(bottom) + 16), "white"), font)

    def render() -> object:
        return np.asarray(inkcast.render_text(text, font=ours, size=size, threads=1))

    for mode in ("RGBA", "RGB", "L"):
        page = Image.new(mode, area, "white")
        canvas = inkcast.Canvas.on(np.array(page))
        work = partial(canvas.draw_text, text, (16, 16 + ours.ascent * size), font=ours, size=size)
        yield f"on {mode} pixels", [work, *(partial(draw, page, font) for font in theirs)]
    yield "to a new RGBA image that fits", [render, *(partial(fit_and_draw, f) for f in theirs)]


def main() -> None:
    """Print a table. Pillow's time is that of its faster engine."""
    file = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "fonts/Inter-roman.var.ttf"
    words = " ".join((ROOT / "LICENSE-APACHE").read_text("utf-8").split() * 2)
    page = "\n".join(textwrap.wrap(words, 110)[:100])
    print("| Work | Pillow, ms | inkcast, ms | Speed |\n|---|---|---|---|")
    for name, text, size in [("A label", "Hello, world", 32), ("A page", page, 16)]:
        for way, contenders in jobs(file, text, size):
            ours, *theirs = (1e3 * seconds for seconds in fastest(contenders))
            print(f"| {name}, {way} | {min(theirs):.3g} | {ours:.3g} | {min(theirs) / ours:.1f} |")


if __name__ == "__main__":
    main()
