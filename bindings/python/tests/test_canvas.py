import math

import numpy as np
import pytest

import inkcast
from inkcast import Canvas, Gradient, rectangle


def area(draw):
    mask = np.zeros((100, 100), np.uint8)
    draw(Canvas.on(mask, "alpha"))
    return mask.sum() / 255


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        (inkcast.circle(50.3, 50, 40), math.pi * 40**2),
        (inkcast.ellipse(50, 50, np.float32(40), 11), math.pi * 440),
        (rectangle(5.5, 5, 80, 30, radius=10), 2400 - (4 - math.pi) * 100),
        (rectangle(5, 5, 80, 30, radius=99), 2400 - (4 - math.pi) * 225),
        (inkcast.polygon(np.array([(0, 0), (90, 10), (10, 70)])), 3100),
        (np.array([(0, 0), (90, 10), (10, 70)]), 3100),
    ],
    ids=["circle", "ellipse", "rounded", "pill", "polygon", "points"],
)
def test_shapes_have_their_areas(shape, expected):
    assert area(lambda canvas: canvas.fill(shape)) == pytest.approx(expected, abs=0.3)


def test_strokes_rules_and_transforms():
    line, ring = [(10, 50), (90, 50)], rectangle(0, 0, 9, 9) + rectangle(2, 2, 5, 5)
    assert area(lambda canvas: canvas.stroke(line)) == pytest.approx(80, abs=0.4)
    assert area(lambda canvas: canvas.stroke(line, stroke_width=4, cap="square")) == 84 * 4
    assert area(lambda canvas: canvas.fill(ring, fill_rule="evenodd")) == 81 - 25

    def scaled(canvas):
        canvas.transform = "translate(1, 2) scale(3)"
        assert canvas.transform == (3, 0, 0, 3, 1, 2)
        canvas.fill(ring)

    assert area(scaled) == 81 * 9


@pytest.mark.parametrize(
    ("layout", "before", "after"),
    [
        (None, [0, 0, 0, 0], [255, 0, 0, 64]),
        (None, [0, 0, 200], [64, 0, 150]),
        ("bgr", [200, 0, 0], [150, 0, 64]),
        (None, 200, 169),
        ("alpha", 0, 64),
        ("premultiplied-rgba", [0, 0, 0, 0], [64, 0, 0, 64]),
        ("premultiplied-bgra", [0, 0, 0, 0], [0, 0, 64, 64]),
    ],
)
def test_an_array_is_drawn_on_in_place(layout, before, after):
    pixels = np.array([[before] * 2], np.uint8)
    Canvas.on(pixels, layout).fill(rectangle(0, 0, 0.25, 1), "red")
    assert pixels.tolist() == [[after, before]]


@pytest.mark.parametrize("channels", [(), (1,), (3,), (4,)])
def test_a_slice_keeps_what_is_around_it(channels):
    pixels = np.full((60, 70, *channels), 7, np.uint8)
    expected, canvas = pixels.copy(), Canvas.on(pixels[5:50:2, 9:42])
    expected[5:50:2, 9:42] = 255
    canvas.clear("black")
    canvas.fill(inkcast.circle(0, 0, 999), "white")
    assert (canvas.width, canvas.height) == (33, 23)
    assert np.array_equal(pixels, expected)


@pytest.mark.parametrize(
    ("array", "problem"),
    [
        (np.zeros((4, 4, 4)), "uint8, not of float64"),
        (np.zeros((4, 4, 2), np.uint8), "shape"),
        (np.zeros((4, 4, 4), np.uint8)[::-1], "flipped"),
        (np.zeros((4, 4, 3), np.uint8)[..., ::-1], "flipped"),
        (np.zeros((4, 4, 4), np.uint8)[..., :3], "strided"),
        (np.zeros((4, 5), np.uint8).T, "transposed"),
        (np.lib.stride_tricks.as_strided(np.zeros(9, np.uint8), (4, 4), (1, 1)), "strided"),
        (np.broadcast_to(np.uint8(0), (4, 4)), "read-only"),
        (np.zeros((1, 70000), np.uint8), "limit"),
        ([[0]], "an array"),
    ],
)
def test_arrays_that_cannot_be_drawn_on(array, problem):
    with pytest.raises((TypeError, ValueError), match=problem):
        Canvas.on(array)


def test_text_is_that_of_render_text():
    style = {"size": 21, "color": "navy", "underline": True}
    expected = inkcast.render_text("Héllo", canvas=(80, 40), origin=(4.5, 28), **style)
    for text, options in (("Héllo", style), (inkcast.layout_text("Héllo", **style), {})):
        canvas = Canvas(80, 40, "white")
        canvas.draw_text(text, (4.5, 28), **options)
        assert np.abs(np.asarray(canvas, int) - np.asarray(expected)).max() <= 1


@pytest.mark.parametrize("anchor", ["southeast", (1, 1)])
def test_an_anchor_is_a_place_in_the_box_of_the_lines(anchor):
    box = inkcast.layout_text("Ag").bounds
    anchored, placed = Canvas(60, 60), Canvas(60, 60)
    anchored.draw_text("Ag", (55, 50), anchor=anchor)
    placed.draw_text("Ag", (55 - box.x - box.width, 50 - (box.y + box.height)))
    assert anchored.to_image() == placed.to_image() != Canvas(60, 60).to_image()


def test_clips_and_layers_nest():
    pixels = np.full((1, 4), 255, np.uint8)
    canvas = Canvas.on(pixels)
    with canvas.clip(rectangle(0, 0, 3, 1)), canvas.layer(opacity=0.2, shadow=(1, 0, 0, "black")):
        canvas.fill(rectangle(1, 0, 1, 1))
        canvas.fill(rectangle(1, 0, 9, 1))
        with pytest.raises(inkcast.InvalidInputError, match="is open"):
            canvas.to_image()
    assert pixels.tolist() == [[255, 204, 204, 255]]
    with canvas.layer(blend="difference"):
        canvas.fill(rectangle(0, 0, 2, 1), "white")
    assert pixels.tolist() == [[0, 51, 204, 255]]


def test_a_failure_draws_nothing_and_the_canvas_goes_on():
    canvas = Canvas(2, 1)
    with pytest.raises(inkcast.InvalidInputError, match="finite"):
        canvas.fill([(0, 0), (2, 0), (math.nan, 1)])
    with pytest.raises(inkcast.InvalidInputError, match="opacity"), canvas.layer(opacity=2):
        canvas.fill(rectangle(0, 0, 2, 1))
    with pytest.raises(inkcast.InkcastWarning):
        canvas.draw_text("א", (-3, 3))
    with pytest.raises(inkcast.InvalidInputError, match="negative"):
        canvas.draw_image(Canvas(1, 1, "red"), (2, 0), (-2, 1))
    with canvas.layer():
        canvas.fill(rectangle(1, 0, 1, 1), (1, 2, 3))
        with pytest.raises(inkcast.InvalidInputError, match="width"):
            canvas.stroke(rectangle(0, 0, 2, 1), stroke_width=-1)
    assert np.asarray(canvas).tolist() == [[[0, 0, 0, 0], [1, 2, 3, 255]]]


def test_gradients_images_and_documents():
    canvas = Canvas(5, 4)
    canvas.fill(rectangle(0, 0, 5, 1), Gradient.linear((0, 0), (5, 0), ["black", (250, 0, 0)]))
    canvas.fill(rectangle(0, 1, 5, 1), Gradient.radial((0, 1.5), 5, ["#000", "#c80000"], [0, 0.5]))
    canvas.draw_image(np.full((1, 1, 3), 9, np.uint8), (1, 2), size=(2, 1))
    canvas.draw_svg("<svg width='2' height='1'><circle r='9' fill='red'/></svg>", (2, 3))
    red = [[25, 75, 125, 175, 225], [40, 120, 200, 200, 200], [0, 9, 9, 0, 0], [0, 0, 255, 255, 0]]
    assert np.abs(np.asarray(canvas, int)[..., 0] - red).max() <= 1
    with pytest.raises(inkcast.InvalidInputError, match="rising"):
        Gradient.linear((0, 0), (5, 0), ["red", "blue"], [1, 0])
