# SPDX-License-Identifier: GPL-2.0-or-later
"""segcomctl show takes what cameras and paint programs save. Pillow says what is in it."""
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageOps

from harness import sim
from harness.panels import dts
from harness.paths import BUILD

BLOCKS = Image.fromarray(sim.noise(6, 4, 3, colour=True).repeat(16, 0).repeat(16, 1))


def show(folder, name):
    return subprocess.run([BUILD / "bin/segcomctl", "show", folder / name, "--panel",
                           sim.panel_file(folder, dts.tft()), "-o", folder / "out.png"],
                          capture_output=True, text=True, timeout=60)


def shown(folder, name):
    result = show(folder, name)
    assert result.returncode == 0, result.stderr
    return np.asarray(Image.open(folder / "out.png").convert("RGB")).astype(int)


def turned(orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    return {"exif": exif, "subsampling": 0}


@pytest.mark.parametrize("name, options", [
    ("a.bmp", {}), ("a.gif", {}), ("a.jpg", {"progressive": True, "subsampling": 0}),
    *(("a.jpg", turned(orientation)) for orientation in range(1, 9))])
def test_as_pillow_reads_it(tmp_path, name, options):
    BLOCKS.save(tmp_path / name, **options)
    ImageOps.exif_transpose(Image.open(tmp_path / name)).convert("RGB").save(tmp_path / "a.png")
    assert np.abs(shown(tmp_path, name) - shown(tmp_path, "a.png")).max() <= 4


@pytest.mark.parametrize("data, message", [
    (b"\xff\xd8\xff\xe0 no more", "damaged JPEG"), (b"II*\0 a TIFF", "not a JPEG, GIF, BMP, PNG")])
def test_refused(tmp_path, data, message):
    (tmp_path / "picture").write_bytes(data)
    result = show(tmp_path, "picture")
    assert result.returncode == 1 and message in result.stderr


@pytest.mark.parametrize("name", ["a.bmp", "a.gif", "a.jpg"])
def test_a_file_that_is_cut_short_is_refused(tmp_path, name):
    BLOCKS.save(tmp_path / name)
    whole = (tmp_path / name).read_bytes()
    (tmp_path / name).write_bytes(whole[:len(whole) * 3 // 4])
    result = show(tmp_path, name)
    assert result.returncode == 1 and "damaged" in result.stderr
