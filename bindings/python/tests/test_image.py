import io
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import PIL.Image
import pytest

import inkcast
from inkcast import Image

NOISE = np.random.default_rng(1).integers(0, 256, (5, 7, 4), dtype=np.uint8)


def test_an_image_is_an_array_of_straight_rgba():
    image = inkcast.render_path("M0 0H1.5V1H0Z", color="#0a141e", background="none", margin=0)
    assert np.asarray(image).tolist() == [[[10, 20, 30, 255], [10, 20, 30, 128]]]
    assert (image.size, image.pixel(1, 0)) == ((2, 1), (10, 20, 30, 128))
    with pytest.raises(IndexError, match="outside"):
        image.pixel(-1, 0)


@pytest.mark.parametrize("options", [{}, {"stroke_color": "red"}])
def test_the_array_is_a_read_only_view_that_keeps_its_image_alive(options):
    image = inkcast.render_text("Hello", **options)
    first, second, copy = np.asarray(image), np.asarray(image), np.array(image)
    assert np.shares_memory(first, second)
    assert (first.flags.writeable, copy.flags.writeable) == (False, True)
    assert b"".join([image]) == copy.tobytes()
    with pytest.raises(TypeError):
        io.BytesIO(b"abc").readinto(image)
    del image, second
    inkcast.render_text("XXXXX", **options)
    assert np.array_equal(first, copy)


def test_arrays_of_any_order_and_channels_become_images():
    for array in (NOISE, NOISE[::-1, ::2], np.asfortranarray(NOISE)):
        assert np.array_equal(Image(array), array)
    for array in (NOISE[..., :3], NOISE[..., 0]):
        assert np.array_equal(Image(array), PIL.Image.fromarray(array).convert("RGBA"))


def test_pillow_both_ways():
    theirs = Image(NOISE).to_pillow()
    assert theirs.mode == "RGBA"
    assert np.array_equal(theirs, NOISE)
    assert np.array_equal(PIL.Image.fromarray(Image(NOISE)), NOISE)
    assert Image.from_pillow(theirs) == Image(NOISE)
    palette = PIL.Image.new("P", (1, 1))
    palette.putpalette([9, 8, 7])
    assert Image(palette).pixel(0, 0) == (9, 8, 7, 255)
    with pytest.raises(ValueError, match="more than 8 bits"):
        Image(PIL.Image.new("I;16", (1, 1), 30000))


@pytest.mark.parametrize(
    ("name", "kind"), [("a.png", "PNG"), ("a.JPG", "JPEG"), ("a.webp", "WEBP")]
)
def test_saving(name, kind):
    image = inkcast.render_text("Hello", color="teal")
    image.save(Path(name))
    with PIL.Image.open(name) as saved:
        assert saved.format == kind
        error = np.abs(np.asarray(saved.convert("RGBA"), int) - np.asarray(image))
    assert error.mean() < 2 if kind == "JPEG" else error.max() == 0
    with open(f"open-{name}", "wb") as file:
        image.save(file)
    assert Path(f"open-{name}").read_bytes() == Path(name).read_bytes() == image.encode(kind)
    assert Image.open(name) == Image(io.BytesIO(image.encode(kind)))


def test_a_file_that_takes_a_part_at_a_time_gets_all():
    class Narrow(io.BytesIO):
        name = Path("a.webp")

        def write(self, data):
            return super().write(data[:7])

    Image(NOISE).save(file := Narrow())
    assert file.getvalue() == Image(NOISE).encode("webp")


def test_options_of_files():
    image = inkcast.render_text("Hello, world " * 9, width=400)
    assert len(image.encode("jpeg", quality=10)) < len(image.encode("jpeg")) / 2
    assert len(image.encode(compression="best")) < len(image.encode(compression="fast"))
    dpi = PIL.Image.open(io.BytesIO(image.encode(dpi=300))).info["dpi"]
    assert dpi == pytest.approx((300, 300), abs=0.01)


def test_a_failed_save_leaves_nothing():
    image = Image(NOISE)
    with pytest.raises(FileNotFoundError, match="missing"):
        image.save("missing/a.png")
    for arguments in (["a.bmp"], ["a.png", "jpeg"]):
        with pytest.raises(inkcast.InvalidInputError, match=arguments[0]):
            image.save(*arguments)
    assert os.listdir() == ["fonts"]


def test_notebooks_and_pickles():
    canvas = inkcast.Canvas.on(NOISE.copy())
    for shown in (canvas, canvas.to_image()):
        assert np.array_equal(PIL.Image.open(io.BytesIO(shown._repr_png_())), NOISE)
    assert pickle.loads(pickle.dumps(Image(NOISE))) == Image(NOISE)


def test_neither_numpy_nor_pillow_is_needed():
    program = """
import sys
sys.modules.update(numpy=None, PIL=None)
import inkcast
pixels = bytearray(b"\\xff" * 4)
inkcast.Canvas.on(memoryview(pixels).cast("B", (2, 2))).fill("M0 0H1V1H0Z")
assert pixels == b"\\0\\xff\\xff\\xff"
inkcast.render_text("Hello", on=inkcast.Canvas(90, 50)).save("a.png")
"""
    subprocess.run([sys.executable, "-c", program], check=True)
    assert Image("a.png").size == (90, 50)
