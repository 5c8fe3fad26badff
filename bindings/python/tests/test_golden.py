from pathlib import Path

import numpy as np
import pytest

import inkcast
from inkcast import assert_matches


def label(x=8.0):
    return inkcast.render_text("Hello", canvas=(96, 40), origin=(x, 32))


def test_from_nothing_to_an_accepted_test(monkeypatch):
    golden = Path("goldens/label.png")
    with pytest.raises(AssertionError, match=r"(?s)is missing.*INKCAST_UPDATE=failing"):
        assert_matches(golden, label())
    monkeypatch.setenv("INKCAST_UPDATE", "failing")
    assert_matches(golden, label())
    monkeypatch.delenv("INKCAST_UPDATE")
    for actual in (label(), label().to_pillow(), np.asarray(label())):
        assert_matches(golden, actual)
    with pytest.raises(inkcast.MismatchError, match=r"\d+ of 3840 pixels differ"):
        assert_matches(golden, label(8.0625))


def test_the_goldens_of_the_rust_tests_serve(project):
    text = "Sphinx of black quartz,\njudge my vow: AVATAR\n0123456789 é ñ ß @&%"
    picture = inkcast.render_text(text, size=12, canvas=(152, 64), origin=(4.3, 20))
    for folder in ("goldens", "goldens-0.1.0"):
        assert_matches(project / "tests" / folder / "text_small.png", picture)


def test_the_command_reviews_and_accepts_failures(command):
    label().save("label.png")
    with pytest.raises(AssertionError):
        assert_matches("label.png", label(9))
    assert b"label" in command("review", status=1)
    command("accept", "label")
    assert inkcast.Image("label.png") == label(9)


def test_tolerances():
    pixels = np.zeros((10, 10), np.uint8)
    inkcast.Image(pixels).save("black.png")
    pixels[2, 3:5] = 5
    passing = [{"tolerance": 5}, {"max_pixels": 2}, {"max_pixels": "2%"}, {"ignore": (3, 2, 2, 1)}]
    for options in [*passing, {"ignore": [(3, 2, 1, 1), "4,2,1x1"]}]:
        assert_matches("black.png", pixels, **options)
    for options in [{"tolerance": 4}, {"max_pixels": "1%"}, {"ignore": (2, 3, 2, 1)}]:
        with pytest.raises(AssertionError, match="kept"):
            assert_matches("black.png", pixels, failure_dir="kept", **options)


def test_an_unknown_policy_overwrites_nothing(monkeypatch):
    monkeypatch.setenv("INKCAST_UPDATE", "0")
    with pytest.raises(inkcast.InvalidInputError, match="INKCAST_UPDATE"):
        assert_matches("label.png", label())
    assert not Path("label.png").exists()
