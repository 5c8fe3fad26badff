import multiprocessing
import os
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import inkcast
from inkcast import Canvas, Font, rectangle


@pytest.mark.parametrize(
    "draw",
    [
        lambda: inkcast.render_text("Hello", size=200),
        lambda: inkcast.render_path([(0, 0), (900, 0), (0, 900)]),
        lambda: inkcast.render_svg(b"<svg width='900' height='900'><circle r='900'/></svg>"),
        lambda canvas=Canvas(900, 900): canvas.draw_text("Hello", (0, 500), size=400),  # noqa: B008
    ],
)
def test_drawing_lets_other_threads_run(draw):
    # With switches this rare, the other thread gets a turn only if the GIL is given up.
    go, ran, interval = threading.Event(), [], sys.getswitchinterval()
    other = threading.Thread(target=lambda: go.wait() and ran.append(True))
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        assert any(draw() is not NotImplemented and ran for _ in range(2000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_threads_may_share_a_canvas():
    canvas = Canvas(64, 64)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda x: canvas.fill(rectangle(x, 0, 1, 64), (x, 0, 0)), range(64)))
    assert (np.asarray(canvas)[..., 0] == np.arange(64)).all()


def test_a_block_belongs_to_its_thread():
    canvas = Canvas(4, 4)
    with ThreadPoolExecutor(1) as pool, canvas.clip(rectangle(0, 0, 1, 1)):
        assert "another thread" in str(pool.submit(canvas.fill, rectangle(2, 2, 1, 1)).exception())


def test_fonts_and_images_pass_between_processes():
    file = Path("fonts/Inter-roman.var.ttf")
    with file.open("rb") as opened:
        fonts = [Font(), Font(file, variations={"wght": 800}), Font(opened, instance="Thin")]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for font in fonts:
            draw = partial(inkcast.render_text, "Ag", font=font, dpi=300, quality=30)
            assert pool.submit(draw).result().encode("jpeg") == draw().encode("jpeg")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the system cannot fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_finds_no_lock_held():
    # The other thread holds this canvas's lock nearly all the time.
    canvas, is_done, disc = Canvas(900, 900), threading.Event(), inkcast.circle(0, 0, 900)

    def keep_drawing():
        while not is_done.is_set():
            canvas.fill(disc, "#0001")

    other = threading.Thread(target=keep_drawing)
    other.start()
    try:
        for _ in range(10):
            child = multiprocessing.get_context("fork").Process(target=canvas.clear, daemon=True)
            child.start()
            child.join(120)
            assert child.exitcode == 0
    finally:
        is_done.set()
        other.join()
