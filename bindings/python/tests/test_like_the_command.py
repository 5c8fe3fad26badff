"""Each option draws what the command draws with the option of that name."""

import json
import re
from pathlib import Path

import pytest

import inkcast
from inkcast import Image, options

SPARTAN, HEBREW = "fonts/LeagueSpartan-Regular.otf", "fonts/NotoSansHebrew-Regular.ttf"
TEXT = "Waffle 1/2\tquiz\nin a second, longer line"
STAR = "M50 0L80 90L2 35H98L20 90Z M60 60q30 0 30 40"
SVG = """<svg xmlns="http://www.w3.org/2000/svg" width="1in" height="60">
  <circle id="dot" cx="80" cy="20" r="25" fill="currentColor"/>
  <rect x="4" y="4" width="9" height="9" systemLanguage="de"/>
  <text y="50" font-family="serif">Größe</text>
</svg>"""
GRID = " ".join(f"{x * 90},{y * 20 + x * x * 4}" for y in range(4) for x in range(4))

PICTURE_CASES = [
    {},
    {"color": "teal", "background": "#fe08"},
    {"foreground": "red", "margin": "1,2,3"},
    {"canvas": "2inx30mm", "dpi": 150, "gravity": "southeast", "margin": "2mm,5"},
    {"canvas": "90x70", "origin": "3.5,30.25"},
    {"on": "photo.png", "gravity": "center"},
    {"transform": "rotate(20) scale(1.5)", "shadow": ["2,3,1.5,rgb(0, 0, 255)", "-4,0,0,red"]},
    {"seamless": True, "threads": 1},
    {"tolerance": 2},
]
PEN_CASES = [
    {"stroke_color": "red"},
    {"stroke_width": 5, "cap": "round", "join": "bevel", "dash": "9,7", "dash_offset": -3},
    {"stroke_width": 6, "join": "miter-clip", "miter_limit": 2, "color": "navy"},
    {"stroke_width": "1mm", "dpi": 150},
    {"sdf": 20},
]
TEXT_CASES = [
    {"size": "14pt", "dpi": 200, "bold": True, "italic": True},
    {"font_size": 20, "weight": "light", "underline": True, "strikethrough": True},
    {"font": [SPARTAN, HEBREW], "face_index": 0, "weight": 800},
    {"family": "Quicksand", "font_dir": "fonts", "size": 11, "hinting": "full"},
    {"instance": "Semi Bold"},
    {"variations": "wght=250", "features": "frac,-kern", "language": "tr", "script": "Latn"},
    {"width": 170, "align": "justify", "max_lines": 3, "line_height": "150%", "tab_size": 2},
    {"width": "3cm", "line_height": "30px", "line_space": -2, "letter_spacing": "1pt"},
    {"line_height": 2, "direction": "rtl"},
    {"direction": "ttb", "orientation": "mixed", "palette": 0},
    {"fit": "200x50", "ink": True, "gamma": 1.8, "strict": True},
    {"mono": True, "no_system_fonts": True},
    {"along": "M0 0Q300 -200 600 0", "along_offset": "10%"},
    {"warp": "wave", "bend": -0.5},
    {"warp": GRID},
]
SVG_CASES = [
    {"width": 200},
    {"height": 33, "zoom": 2.5, "background_color": "white"},
    {"width": "2in", "height": "20mm", "dpi": 200},
    {"id": "dot"},
    {"ink": True, "scale": 2},
    {"stylesheet": "red.css", "language": "fr,de", "allow_files": "."},
    {"font_dir": "fonts", "serif_family": "Quicksand", "strict": True},
    {"font": SPARTAN},
]


def arguments(case):
    for name, given in case.items():
        flag = "--" + name.replace("_", "-")
        for value in given if isinstance(given, list) else [given]:
            yield flag if value is True else f"{flag}={value}"


@pytest.fixture(autouse=True)
def _files(_own_folder):
    inkcast.Canvas(300, 120, "orange").save("photo.png")
    Path("red.css").write_text("circle { fill: red }", "utf-16")
    Path("a.svg").write_text(SVG, "utf-8")


@pytest.mark.parametrize("case", PICTURE_CASES + PEN_CASES + TEXT_CASES, ids=str)
def test_text(command, case):
    assert inkcast.render_text(TEXT, **case) == Image(command("text", TEXT, *arguments(case)))


def test_markup(command):
    markup = "a <b>b</b> <span color='red'>c</span>"
    assert inkcast.render_text(markup, markup=True) == Image(command("text", markup, "--markup"))


@pytest.mark.parametrize(
    "case",
    [*PICTURE_CASES, *PEN_CASES, {"fill_rule": "evenodd", "fill": "gold", "stroke_width": 2}],
    ids=str,
)
def test_path(command, case):
    assert inkcast.render_path(STAR, **case) == Image(command("path", STAR, *arguments(case)))


@pytest.mark.parametrize("case", PICTURE_CASES + SVG_CASES, ids=str)
def test_svg(command, case):
    expected = Image(command("svg", "a.svg", *arguments(case)))
    assert inkcast.render_svg(Path("a.svg"), **case, quiet=True) == expected


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.webp", "b.svg"])
def test_files(command, name):
    case = {"dpi": 300, "quality": 40, "compression": "best", "color": "teal"}
    inkcast.render_text("Hello, world", output=name, **case)
    command("text", "Hello, world", "-o", f"expected-{name}", *arguments(case))
    assert Path(name).read_bytes() == Path(f"expected-{name}").read_bytes()


@pytest.mark.parametrize(
    ("spelt", "native"),
    [
        ({"canvas": "200x90", "origin": "5,40.5"}, {"canvas": (200, 90), "origin": [5, 40.5]}),
        ({"margin": "3,9", "color": "#01020380"}, {"margin": (3, 9), "color": (1, 2, 3, 128)}),
        ({"shadow": "1,2,3,#f00"}, {"shadow": (1, 2, 3, (255, 0, 0))}),
        ({"shadow": ["1,2,3,red", "4,4,0,blue"]}, {"shadow": [(1, 2, 3, "red"), "4,4,0,blue"]}),
        ({"transform": "matrix(1 0 .3 2 0 0)"}, {"transform": (1, 0, 0.3, 2, 0, 0)}),
        ({"dash": "4,2", "fit": "90x40"}, {"dash": (4, 2), "fit": (90, 40)}),
        ({"variations": "wght=800"}, {"variations": {"wght": 800}, "size": None}),
        ({"features": "-kern,frac"}, {"features": {"kern": False, "frac": True}}),
        ({"along": "M0 0L700 90"}, {"along": [(0, 0), (700, 90)]}),
        ({"font": SPARTAN}, {"font": Path(SPARTAN), "bold": False}),
    ],
    ids=str,
)
def test_python_values_mean_what_the_strings_do(spelt, native):
    picture = inkcast.render_text(TEXT, **native)
    assert picture == inkcast.render_text(TEXT, **spelt) != inkcast.render_text(TEXT)


@pytest.mark.parametrize(
    ("name", "typed", "source"),
    [
        ("text", options.RenderTextOptions, "a"),
        ("path", options.RenderPathOptions, STAR),
        ("svg", options.RenderSvgOptions, "<svg width='9' height='9'><circle r='5'/></svg>"),
    ],
)
def test_every_option_of_the_command_is_typed_and_taken(command, name, typed, source):
    # Python has its own ways to read and escape a string.
    left_out = {"text", "text_file", "file", "unicodes", "encoding", "escapes", "json", "help"}
    listed = re.findall(r"^ +(?:-\w, )?--([\w-]+)", command(name, "--help").decode(), re.MULTILINE)
    assert len(listed) > 20
    assert {own.replace("-", "_") for own in listed} - left_out <= typed.__optional_keys__
    render = getattr(inkcast, f"render_{name}")
    for key in typed.__optional_keys__:
        assert render(source, **{key: None}) == render(source)


def test_a_layout_has_the_measures_of_json(command):
    report = json.loads(command("text", TEXT, "--width", 200, "--json"))
    layout = inkcast.layout_text(TEXT, width=200)
    assert (layout.size, layout.truncated) == (report["size"], report["truncated"])
    assert (layout.bounds._asdict(), layout.ink._asdict()) == (report["bounds"], report["ink"])
    assert [glyph._asdict() for glyph in layout.glyphs] == report["glyphs"]
    lines = [(line.start, line.end, list(line.baseline)) for line in layout.lines]
    assert lines == [(line["start"], line["end"], line["baseline"]) for line in report["lines"]]
