# SPDX-License-Identifier: GPL-2.0-or-later
"""make demo and make demo-shell, as a user meets them."""
import os
import pty
import select
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

from harness.paths import ROOT

pytestmark = pytest.mark.slow

LIMIT_S = 600


def demo(folder, *options):
    return {"args": [sys.executable, "-m", "harness.bed.demo", "--output", folder, *options],
            "cwd": ROOT,
            "env": {**os.environ, "PYTHONPATH": "tests"}}


def shades(picture):
    return np.asarray(Image.open(picture).convert("L"), float)


def test_demo_names_its_pictures(tmp_path):
    result = subprocess.run(**demo(tmp_path), capture_output=True, text=True, timeout=LIMIT_S)
    assert result.returncode == 0, result.stderr
    paths = [ROOT / line.strip() for line in result.stdout.splitlines()[-7:]]
    console, bars, gray = map(shades, paths[:3])
    height, width = bars.shape
    # The console is dark below its text; the bars darken from left to right.
    assert console[-height // 8:].mean() < console[:height // 2].mean()
    steps = [bars[height // 4:height // 2, width * (2 * bar + 1) // 14 - 8:][:, :16].mean()
             for bar in range(7)]
    assert steps == sorted(set(steps), reverse=True)
    # Along the bottom, one ramp gets brighter; on colour glass, one each of red, green and blue.
    assert (np.diff(gray[-90:].reshape(90, 16, -1).mean((0, 2))) >= 0).all()
    assert len(np.unique(gray[-90:].reshape(90, 16, -1).mean((0, 2)).round())) >= 14
    ramps = np.asarray(Image.open(paths[3]), float)[-135:].reshape(3, 45, 8, -1, 3).mean((1, 3))
    tft = np.asarray(Image.open(paths[4]), float)
    tft = tft[-len(tft) * 30 // 160:].reshape(3, -1, 8, tft.shape[1] // 8, 3).mean((1, 3))
    text, laptop = (np.asarray(Image.open(path), float) for path in paths[5:])
    assert text.shape == laptop.shape and len(text) * 640 == text.shape[1] * 480
    assert text[-len(text) // 8:].mean() < text[:len(text) // 3].mean()
    laptop = laptop[-len(laptop) * 90 // 480:].reshape(3, -1, 8, laptop.shape[1] // 8, 3)
    for channel, ramp in (*enumerate(ramps), *enumerate(tft), *enumerate(laptop.mean((1, 3)))):
        assert (np.diff(ramp[:, channel]) > 0).all()
        assert ramp[-1, channel] > 2 * np.delete(ramp[-1], channel).max()


def test_demo_shell_draws_the_glass_as_it_is_now(tmp_path):
    terminal, far_end = pty.openpty()

    def expect(text):
        seen = b""
        while text not in seen:
            assert select.select([terminal], [], [], LIMIT_S)[0], seen
            seen += os.read(terminal, 4096)
        return seen

    def enter(line, answer):
        os.write(terminal, line + b"\n")
        assert answer in expect(b"guest:")

    with subprocess.Popen(**demo(tmp_path, "--shell"), stdin=far_end, stdout=far_end,
                          stderr=far_end) as shell:
        os.close(far_end)
        try:
            expect(b"guest:")
            enter(b"glass", b"glass.png")
            enter(b"segcomctl set invert 1; glass 'a b'", b"a b.png")
            enter(b"htop --version", b"htop 3.")
            enter(b"glass sub/name", b"plain file name")
            os.write(terminal, b"exit\n")
            assert shell.wait(LIMIT_S) == 0
        finally:
            shell.kill()
            os.close(terminal)
    # An empty console is dark, and inverted it is bright.
    assert shades(tmp_path / "a b.png").mean() > shades(tmp_path / "glass.png").mean() + 20
