"""The keyword arguments of inkcast's functions, as types.

They have the names of the command's options, with `_` for `-`, and `inkcast text --help` and its
like describe each. A value is a Python value, or a string as the command would take it. `None`
stands for the default.
"""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import IO, Literal, Protocol, SupportsFloat, TypeAlias, TypedDict

from ._native import Canvas, Font, Image


class SupportsArray(Protocol):
    """A NumPy array or a Pillow image."""

    @property
    def __array_interface__(self) -> Mapping[str, object]:
        """How its pixels are laid out."""


Path: TypeAlias = str | PathLike[str]
Source: TypeAlias = Path | bytes | bytearray | memoryview | IO[bytes] | IO[str]
"""A file's path, its content, or the open file."""
Picture: TypeAlias = Image | Canvas | SupportsArray | Source
Color: TypeAlias = str | Sequence[int]
"""A CSS colour, or three or four integers from 0 to 255."""
Length: TypeAlias = SupportsFloat | str
"""Pixels, or a string like "12pt" or "5mm"."""
Point: TypeAlias = Iterable[float] | str
Size: TypeAlias = Sequence[Length] | str
"""A width and a height, or a string like "640x480"."""
Shape: TypeAlias = str | Iterable[Iterable[float]]
"""SVG path data, or the points of a line."""
Transform: TypeAlias = str | Iterable[float]
"""An SVG transform list, or the six numbers of its `matrix`."""
Shadow: TypeAlias = tuple[Length, Length, Length, Color] | str
"""The offset along x and y, the standard deviation of the blur, and the colour."""
Region: TypeAlias = tuple[int, int, int, int] | str
"""The x, y, width and height of a box of pixels."""
Settings: TypeAlias = Mapping[str, float] | Sequence[str] | str
"""Axes or features, like {"wght": 700} or "wght=700"."""


class _Dpi(TypedDict, total=False):
    dpi: float | None


class _Ink(_Dpi, total=False):
    color: Color | None
    foreground: Color | None


class SaveOptions(_Dpi, total=False):
    """How a file is written."""

    compression: Literal["fast", "balanced", "best"] | None
    quality: int | None


class PictureOptions(SaveOptions, total=False):
    """The size and background of a picture, and the place of the drawing on it."""

    output: Path | None
    output_file: Path | None
    canvas: Size | None
    on: Picture | None
    gravity: str | None
    origin: Point | None
    margin: Length | Sequence[Length] | None
    background: Color | None
    background_color: Color | None
    shadow: Shadow | Sequence[Shadow] | None
    seamless: bool | None
    transform: Transform | None
    tolerance: float | None
    threads: int | None


class FillOptions(TypedDict, total=False):
    """Which parts of a shape that overlaps itself are inside."""

    fill_rule: Literal["nonzero", "evenodd"] | None


class PenOptions(TypedDict, total=False):
    """The shape of a stroke."""

    stroke_width: Length | None
    cap: Literal["butt", "round", "square"] | None
    join: Literal["miter", "miter-clip", "round", "bevel"] | None
    miter_limit: float | None
    dash: Sequence[float] | str | None
    dash_offset: float | None


class AxisOptions(TypedDict, total=False):
    """Where on its axes a variable font draws."""

    instance: str | None
    variations: Settings | None


class FaceOptions(AxisOptions, total=False):
    """Which face of a file a `Font` is."""

    face_index: int | None


class FontOptions(TypedDict, total=False):
    """The fonts in order of fallback: those of `font`, and then those of `family`."""

    font: Font | Source | Sequence[Font | Source] | None
    font_file: Source | Sequence[Source] | None
    family: str | Sequence[str] | None
    font_dir: Path | Sequence[Path] | None
    face_index: int | Sequence[int] | None
    system_fonts: bool | None
    no_system_fonts: bool | None
    strict: bool | None


class TextOptions(_Ink, FontOptions, AxisOptions, PenOptions, total=False):
    """How text is styled and laid out."""

    markup: bool | None
    size: Length | None
    font_size: Length | None
    bold: bool | None
    weight: float | str | None
    italic: bool | None
    underline: bool | None
    strikethrough: bool | None
    stroke_color: Color | None
    features: Settings | None
    direction: Literal["auto", "ltr", "rtl", "ttb", "btt"] | None
    orientation: Literal["upright", "mixed", "sideways"] | None
    hinting: Literal["none", "light", "full"] | None
    language: str | None
    script: str | None
    width: Length | None
    max_lines: int | None
    fit: Size | None
    align: Literal["start", "end", "left", "center", "right", "justify"] | None
    line_height: float | str | None
    line_space: Length | None
    letter_spacing: Length | None
    tab_size: float | None
    palette: int | None
    font_palette: int | None
    along: Shape | None
    along_offset: Length | None


class SvgOptions(_Ink, FontOptions, total=False):
    """How an SVG document is read."""

    width: Length | None
    height: Length | None
    scale: float | None
    zoom: float | None
    id: str | None
    ink: bool | None
    stylesheet: Source | Sequence[Source] | None
    """A string that holds a `{` is CSS itself."""
    language: str | Sequence[str] | None
    allow_files: Path | None
    serif_family: str | None
    sans_serif_family: str | None
    monospace_family: str | None
    cursive_family: str | None
    fantasy_family: str | None
    quiet: bool | None


class RenderTextOptions(TextOptions, PictureOptions, total=False):
    """The options of `inkcast text`."""

    ink: bool | None
    gamma: float | None
    mono: bool | None
    sdf: float | None
    warp: Shape | None
    bend: float | None


class RenderPathOptions(_Ink, FillOptions, PenOptions, PictureOptions, total=False):
    """The options of `inkcast path`."""

    fill: Color | None
    stroke_color: Color | None
    sdf: float | None


class RenderSvgOptions(SvgOptions, PictureOptions, total=False):
    """The options of `inkcast svg`."""


class LayerOptions(TypedDict, total=False):
    """How a layer is laid on a canvas."""

    opacity: float | None
    blend: str | None
    """A blend mode of CSS, such as "multiply"."""
    blur: float | None
    """The standard deviation, in pixels."""
    shadow: Shadow | Sequence[Shadow] | None


class GoldenOptions(TypedDict, total=False):
    """How far a picture may be from its golden. The first three are those of `inkcast diff`."""

    tolerance: int | None
    max_pixels: int | str | None
    ignore: Region | Sequence[Region] | None
    failure_dir: Path | None
    """Where the pictures of a failure go, in place of `target/golden-failures`."""
    drawn_by_inkcast: bool | None
    """Whether inkcast drew an array or a Pillow image, so that rounding passes after an upgrade."""
