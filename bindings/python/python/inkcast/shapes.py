"""Common shapes as SVG path data. Two may be joined with `+`."""

from collections.abc import Iterable
from math import isfinite

from .errors import InvalidInputError


def rectangle(x: float, y: float, width: float, height: float, radius: float = 0) -> str:
    """Return a rectangle with its top left corner at (x, y), and corners rounded by `radius`."""
    x, y = _finite(x=x, y=y)
    width, height, radius = _lengths(width=width, height=height, radius=radius)
    right, bottom, r = x + width, y + height, min(radius, width / 2, height / 2)
    if r == 0:
        return f"M{x} {y}H{right}V{bottom}H{x}Z"
    arc = f"A{r} {r} 0 0 1 "
    return (
        f"M{x + r} {y}H{right - r}{arc}{right} {y + r}V{bottom - r}{arc}{right - r} {bottom}"
        f"H{x + r}{arc}{x} {bottom - r}V{y + r}{arc}{x + r} {y}Z"
    )


def ellipse(x: float, y: float, radius_x: float, radius_y: float) -> str:
    """Return an ellipse around (x, y)."""
    x, y = _finite(x=x, y=y)
    rx, ry = _lengths(radius_x=radius_x, radius_y=radius_y)
    # Quarters, since rounding can move the centre of a half far more than it moves the ends.
    ends = [(x, y + ry), (x - rx, y), (x, y - ry), (x + rx, y)]
    return f"M{x + rx} {y}" + "".join(f"A{rx} {ry} 0 0 1 {a} {b}" for a, b in ends) + "Z"


def circle(x: float, y: float, radius: float) -> str:
    """Return a circle around (x, y)."""
    (radius,) = _lengths(radius=radius)
    return ellipse(x, y, radius, radius)


def polygon(points: Iterable[Iterable[float]]) -> str:
    """Return a closed line through the points. A plain list of them is stroked as an open one."""
    corners = " ".join("{} {}".format(*_finite(x=x, y=y)) for x, y in points)
    return f"M{corners}Z" if corners else ""


def _finite(**numbers: float) -> list[float]:
    for name, number in numbers.items():
        if not isfinite(number):
            raise InvalidInputError(f"{name}: expected a finite number, not {number}")
    return [float(number) for number in numbers.values()]


def _lengths(**numbers: float) -> list[float]:
    for name, number in numbers.items():
        if number < 0:
            raise InvalidInputError(f"{name}: expected 0 or more, not {number}")
    return _finite(**numbers)
