"""What inkcast raises and warns of.

A file that cannot be read or written raises Python's own `OSError`, and an argument of the wrong
type a `TypeError`.
"""


class Error(Exception):
    """The base of inkcast's own exceptions."""


class InvalidInputError(Error, ValueError):
    """A value that makes no sense, such as a NaN coordinate or a negative size."""


class ParseError(InvalidInputError):
    """Text that breaks its grammar, such as path data, a colour or an SVG document."""


class LimitError(InvalidInputError):
    """Input past one of the stated limits."""


class FontError(InvalidInputError):
    """A font or a glyph that cannot be found or read."""


class ImageError(InvalidInputError):
    """An image that cannot be decoded or encoded."""


class MismatchError(Error, AssertionError):
    """A picture that differs from its golden, or has none."""


class InkcastWarning(UserWarning):
    """Something that is not drawn as it was asked for, such as a character that no font has."""
