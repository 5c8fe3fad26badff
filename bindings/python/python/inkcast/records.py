"""What a `Layout` and a `Font` tell of themselves. Lengths are pixels, with y down."""

from typing import NamedTuple


class Box(NamedTuple):
    """A rectangle, by its top left corner and its size."""

    x: float
    y: float
    width: float
    height: float


class Line(NamedTuple):
    """A line of text, or a column of vertical text. It shows `layout.text[start:end]`."""

    start: int
    end: int
    baseline: tuple[float, float]
    """The left end of its baseline, or the top of a column's centre line."""
    bounds: Box


class Glyph(NamedTuple):
    """A glyph, with its origin at `x` and `y`."""

    id: int
    """Its number in its font."""
    font: int
    """The index of its font in `layout.fonts`."""
    cluster: int
    """The index in `layout.text` of the first character that it stands for."""
    line: int
    """The index of its line in `layout.lines`."""
    x: float
    y: float
    advance: float
    """How far it moves the pen."""


class Axis(NamedTuple):
    """One way in which a variable font varies, such as "wght"."""

    tag: str
    min: float
    default: float
    max: float
    value: float
    """Where on the axis the font draws."""
