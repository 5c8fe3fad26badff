import io
from pathlib import Path

import numpy as np
import pytest

import inkcast
from inkcast import Font

SPARTAN = Path("fonts/LeagueSpartan-Regular.otf")


def test_a_font_is_the_same_from_any_source():
    data, expected = SPARTAN.read_bytes(), inkcast.render_text("Ag", font=SPARTAN)
    assert expected != inkcast.render_text("Ag", font=Font()) == inkcast.render_text("Ag")
    for source in (Font(SPARTAN), Font(data), bytearray(data), io.BytesIO(data)):
        assert inkcast.render_text("Ag", font=source) == expected


def test_a_font_tells_of_itself():
    font = Font(instance="Bold")
    assert font.family.startswith("Inter")
    assert "Bold" in font.instances
    assert font.axes == [("wght", 100, 400, 900, 700)]
    assert ("é" in font, "é漢" in font) == (True, False)
    box = inkcast.layout_text("x", font=font, size=100).bounds
    assert (-box.y, box.y + box.height) == pytest.approx((100 * font.ascent, 100 * font.descent))


def test_indices_count_characters():
    layout = inkcast.layout_text("Größe €5\nà <b>la</b>", markup=True)
    assert [layout.text[line.start : line.end] for line in layout.lines] == ["Größe €5", "à la"]
    assert [glyph.cluster for glyph in layout.glyphs] == [*range(8), *range(9, 13)]


def test_the_path_of_a_layout_draws_its_letters():
    place = {"canvas": (90, 50), "origin": (5, 36)}
    outline = inkcast.render_path(inkcast.layout_text("Wage").to_path(), **place)
    letters = inkcast.render_text("Wage", **place)
    assert np.abs(np.asarray(outline, int) - np.asarray(letters)).max() <= 1


def test_a_missing_character_is_a_warning_at_the_callers_line():
    with pytest.warns(inkcast.InkcastWarning, match=r"U\+05D0.*system_fonts=True") as caught:
        layout = inkcast.layout_text("aא")
    assert (layout.missing, caught[0].filename) == ("א", __file__)
    with pytest.raises(inkcast.Error, match=r"U\+05D0"):
        inkcast.render_text("aא", strict=True)


def test_other_fonts_fill_gaps_on_request():
    layout = inkcast.layout_text("aא", font_dir="fonts", system_fonts=False)
    assert [font.family for font in layout.fonts][1:] == ["Noto Sans Hebrew"]
