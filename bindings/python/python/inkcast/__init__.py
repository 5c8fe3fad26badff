"""Exact, fast and reproducible rendering of fonts and Bézier paths.

    import inkcast

    inkcast.render_text("Hello, world", size=48, color="teal").save("hello.png")

`render_text`, `render_path` and `render_svg` draw what the `inkcast` command draws, and
`inkcast.options` lists their keyword arguments. A `Canvas` takes many drawing calls, on its own
pixels or on an array. `assert_matches` tests a picture against a stored PNG.
"""

from . import options
from ._native import (
    Canvas,
    Font,
    Gradient,
    Group,
    Image,
    Layout,
    __version__,
    assert_matches,
    layout_text,
    render_path,
    render_svg,
    render_text,
)
from .errors import (
    Error,
    FontError,
    ImageError,
    InkcastWarning,
    InvalidInputError,
    LimitError,
    MismatchError,
    ParseError,
)
from .records import Axis, Box, Glyph, Line
from .shapes import circle, ellipse, polygon, rectangle

__all__ = [
    "Axis",
    "Box",
    "Canvas",
    "Error",
    "Font",
    "FontError",
    "Glyph",
    "Gradient",
    "Group",
    "Image",
    "ImageError",
    "InkcastWarning",
    "InvalidInputError",
    "Layout",
    "LimitError",
    "Line",
    "MismatchError",
    "ParseError",
    "__version__",
    "assert_matches",
    "circle",
    "ellipse",
    "layout_text",
    "options",
    "polygon",
    "rectangle",
    "render_path",
    "render_svg",
    "render_text",
]
