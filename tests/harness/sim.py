# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs segcom-sim. A panel is a path, or source text that is written into the folder first."""
import re
import subprocess

import numpy as np
from PIL import Image

from harness.paths import BUILD

SIM = BUILD / "bin/segcom-sim"
LIMIT_S = 300


def run(*args):
    return subprocess.run([SIM, *map(str, args)], capture_output=True, text=True,
                          errors="replace", timeout=LIMIT_S)


def succeed(*args):
    result = run(*args)
    assert result.returncode == 0, result.stdout + result.stderr
    return result


def panel_file(folder, panel):
    if not isinstance(panel, str):
        return panel
    (folder / "panel.dts").write_text(panel)
    return folder / "panel.dts"


def check(folder, panel, *args):
    return run("check", panel_file(folder, panel), *args)


def trace(folder, panel, picture, frames, *args):
    """picture is a uint8 array, gray or RGB, or a list of them. frames may be None.

    Returns the VCD's path.
    """
    paths = []
    for number, pixels in enumerate(picture if isinstance(picture, list) else [picture]):
        paths.append(folder / f"picture-{number}.png")
        Image.fromarray(np.asarray(pixels, np.uint8)).save(paths[-1])
    succeed("trace", panel_file(folder, panel), *paths, *["--frames", frames] * bool(frames),
            "-o", folder / "trace.vcd", *args)
    return folder / "trace.vcd"


def glass(folder, panel, vcd, *args):
    """The glass, one array element a pixel; fails on any violation."""
    succeed("show", panel_file(folder, panel), vcd, "--raw", "-o", folder / "glass.png", *args)
    return np.asarray(Image.open(folder / "glass.png"))


def noise(width, height, seed=0, colour=False):
    """A random picture of black and white, or of the eight pure colours."""
    shape = (height, width, 3) if colour else (height, width)
    return np.random.default_rng(seed).integers(0, 2, shape, np.uint8) * 255


def violation_lines(report):
    """The lines of a report of "show" that each name a violation."""
    return re.findall(r"^[\d.]+ s: .*", report, re.M)
