import errno
import io
import itertools
import math
import pickle
from pathlib import Path

import numpy as np
import pytest

import inkcast
from inkcast import InvalidInputError, LimitError, ParseError


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        (
            {"colour": "red"},
            TypeError,
            "unexpected keyword argument 'colour'; did you mean 'color'",
        ),
        ({"size": 9, "font_size": 9}, TypeError, "both its names"),
        ({"size": [1]}, TypeError, r"size: expected a number, not \[1\]"),
        ({"size": "big"}, ParseError, "size: expected"),
        ({"size": -1}, InvalidInputError, "size"),
        ({"size": math.nan}, InvalidInputError, "size"),
        ({"size": 1e6}, LimitError, "limit"),
        ({"color": "reddish"}, ParseError, "color: .*reddish"),
        ({"color": (1.0, 0.0, 0.0)}, InvalidInputError, "integers from 0 to 255"),
        ({"color": {1, 2, 3}}, TypeError, "color"),
        ({"bold": "no"}, TypeError, "True or False"),
        ({"bold": True, "weight": 300}, InvalidInputError, "cannot be used with"),
        ({"align": "middle"}, InvalidInputError, 'one of "start"'),
        ({"margin": -1}, InvalidInputError, "margin"),
        ({"margin": ()}, InvalidInputError, "one to four"),
        ({"canvas": (1.5, 2)}, InvalidInputError, "whole number"),
        ({"canvas": 100}, InvalidInputError, "a width and a height"),
        ({"gravity": "north"}, InvalidInputError, "needs canvas or on"),
        ({"dpi": 0, "canvas": "1inx1in"}, InvalidInputError, "DPI must be from 1"),
        ({"quality": 300}, InvalidInputError, "quality"),
        ({"dash": itertools.repeat(1)}, LimitError, "limit"),
        ({"font": "missing.ttf"}, FileNotFoundError, "missing.ttf"),
        ({"font": "Arial"}, FileNotFoundError, "family="),
        ({"font": b"not a font"}, inkcast.FontError, "font"),
        ({"font_dir": "missing"}, FileNotFoundError, "font_dir: missing"),
        ({"on": b"not a picture"}, inkcast.ImageError, "PNG"),
        ({"on": np.broadcast_to(np.uint8(0), (10**6, 10**6))}, LimitError, "limit"),
    ],
)
def test_bad_options_name_their_cause(options, kind, message):
    with pytest.raises(kind, match=message):
        inkcast.render_text("Hello", **options)


def test_bad_sources():
    with pytest.raises(TypeError, match="text: expected a string"):
        inkcast.render_text(b"Hello")
    with pytest.raises(InvalidInputError, match="surrogates"):
        inkcast.render_text("\ud800")
    with pytest.raises(ParseError, match="offset 8") as caught:
        inkcast.render_path("M0 0 L1 ?")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    with pytest.raises(ParseError):
        inkcast.render_svg("<svg")
    with pytest.raises(FileNotFoundError, match=r"missing\.svg"):
        inkcast.render_svg("missing.svg")
    for draw in (inkcast.layout_text, inkcast.render_svg):
        with pytest.raises(InvalidInputError, match="DPI must be from 1"):
            draw("<svg/>", dpi=-1)
    with pytest.raises(InvalidInputError, match="radius"):
        inkcast.circle(0, 0, -1)


def test_the_cause_of_a_bad_file_is_kept():
    class Odd:
        def __fspath__(self):
            return b"missing.ttf"

        def __float__(self):
            raise KeyError

    class Endless:
        def read(self, size):
            return bytes(size)

    with pytest.raises(FileNotFoundError, match=r"missing\.ttf") as caught:
        inkcast.Font(Odd())
    assert caught.value.errno == errno.ENOENT
    with pytest.raises(KeyError):
        inkcast.render_text("a", size=Odd())
    with pytest.raises(LimitError, match="128 MiB"):
        inkcast.Font(Endless())


def test_a_document_is_the_same_from_any_source():
    text = "<?xml version='1.0' encoding='latin1'?><svg width='30' height='20'><text y='15'>é"
    text += "</text></svg>"
    Path("a.svg").write_text(text, "latin1")
    for source in (text, text.encode("latin1"), io.StringIO(text), Path("a.svg")):
        assert inkcast.render_svg(source) == inkcast.render_svg("a.svg")


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: inkcast.render_path("M0 0H9"), "nothing is drawn"),
        (lambda: inkcast.render_text("Hello", color="white"), "colour of the background"),
        (lambda: inkcast.render_text("Hello", along="M0 0H9"), "beyond its path"),
        (lambda: inkcast.render_text("Hi", canvas=(99, 40), align="center"), "use gravity"),
        (lambda: inkcast.render_text("Hi", canvas=(99, 40), margin=4), "without gravity"),
        (lambda: inkcast.render_text("Hi", mono=True, output="a.svg"), "no effect"),
        (lambda: inkcast.render_svg("<svg><circle r='9'/><image href='a.png'/></svg>"), "a.png"),
    ],
)
def test_warnings_go_through_the_filters(draw, message):
    with pytest.warns(inkcast.InkcastWarning, match=message):
        draw()
    # These tests make every warning an error.
    with pytest.raises(inkcast.InkcastWarning):
        draw()
