# SPDX-License-Identifier: GPL-2.0-or-later
"""make demo and make demo-shell, as a user meets them."""
import os
import pty
import select
import subprocess
import sys

import numpy as np
from PIL import Image

from bed.paths import ROOT

LIMIT_S = 600


def demo(folder, *options):
    return {"args": [sys.executable, "-m", "bed.demo", "--output", folder, *options], "cwd": ROOT,
            "env": {**os.environ, "PYTHONPATH": "tests"}}


def shades(picture):
    return np.asarray(Image.open(picture).convert("L"), float)


def test_demo_names_two_pictures(tmp_path):
    result = subprocess.run(**demo(tmp_path), capture_output=True, text=True, timeout=LIMIT_S)
    assert result.returncode == 0, result.stderr
    console, bars = (shades(ROOT / line.strip()) for line in result.stdout.splitlines()[-2:])
    height, width = bars.shape
    # The console is dark below its text; the bars darken from left to right.
    assert console[-height // 8:].mean() < console[:height // 2].mean()
    steps = [bars[height // 4:height // 2, width * (2 * bar + 1) // 14 - 8:][:, :16].mean()
             for bar in range(7)]
    assert steps == sorted(set(steps), reverse=True)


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
            enter(b"echo 1 >/sys/class/drm/card0/device/invert; glass 'a b'", b"a b.png")
            enter(b"glass sub/name", b"plain file name")
            os.write(terminal, b"exit\n")
            assert shell.wait(LIMIT_S) == 0
        finally:
            shell.kill()
            os.close(terminal)
    # An empty console is dark, and inverted it is bright.
    assert shades(tmp_path / "a b.png").mean() > shades(tmp_path / "glass.png").mean() + 20
