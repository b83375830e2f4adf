# SPDX-License-Identifier: GPL-2.0-or-later
"""Pictures as people save them give the trace that a plain one gives."""
import io

import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.panels import dts

PANEL = dts.panel([dts.chain(dts.segment(13))], [dts.chain(dts.common(5))], gray_levels=64)
GRAY = (np.arange(65, dtype=np.uint8).reshape(5, 13) % 16) * 17
BITS = sim.noise(13, 5)


def png(image, **options):
    file = io.BytesIO()
    image.save(file, "PNG", **options)
    return file.getvalue()


def plain(values):
    return " ".join(map(str, np.ravel(values))).encode()


def trace(folder, data):
    (folder / "picture").write_bytes(data)
    return sim.run("trace", sim.panel_file(folder, PANEL), folder / "picture", "--frames", 8,
                   "-o", folder / "out.vcd")


def palette(**options):
    image = Image.fromarray(GRAY // 17, "P")
    image.putpalette([17 * (i // 3) for i in range(48)])
    return png(image, **options)


FORMS = {
    "png-rgb": (GRAY, png(Image.fromarray(GRAY).convert("RGB"))),
    "png-16-bit": (GRAY, png(Image.fromarray(GRAY.astype(np.uint16) * 257))),
    "png-palette": (GRAY, palette()),
    "png-palette-4-bit": (GRAY, palette(bits=4)),
    "png-1-bit": (BITS, png(Image.fromarray(BITS > 0))),
    "png-opaque-alpha": (GRAY, png(Image.fromarray(GRAY).convert("RGBA"))),
    "png-ink-on-nothing": (GRAY, png(Image.fromarray(np.dstack([0 * GRAY, 255 - GRAY]), "LA"))),
    "p1": (BITS, b"P1\n13 5\n" + plain(1 - BITS // 255).replace(b" ", b"")),
    "p2": (GRAY, b"P2\r\n# made by hand\r\n13 5\r\n15\r\n" + plain(GRAY // 17)),
    "p2-utf-16": (GRAY, ("P2 13 5 255 " + plain(GRAY).decode()).encode("utf-16")),
    "p3": (GRAY, b"P3 13 5 255\n" + plain(np.repeat(GRAY, 3)) + b"\n"),
    "p4": (BITS, b"P4\n13 5\n" + np.packbits(BITS == 0, axis=1).tobytes()),
    "p5": (GRAY, b"P5\n13 5\n255\n" + GRAY.tobytes()),
    "p5-crlf-header": (GRAY, b"P5\r\n13 5\r\n255\r\n" + GRAY.tobytes()),
    "p6-16-bit": (GRAY, b"P6\n13 5\n65535\n" + np.repeat(GRAY, 6).tobytes()),
}


@pytest.mark.parametrize("form", FORMS)
def test_same_trace(tmp_path, form):
    pixels, data = FORMS[form]
    assert trace(tmp_path, data).returncode == 0
    assert (tmp_path / "out.vcd").read_text() == sim.trace(tmp_path, PANEL, pixels, 8).read_text()


@pytest.mark.parametrize("data, message", [
    (b"", "empty"),
    (b"\xff\xd8\xff\xe0 a JPEG", "neither PNG nor PNM"),
    (FORMS["png-rgb"][1][:60], "damaged PNG"),
    (b"P5\n13\n", "damaged PNM header"),
    (b"P5\n13 5\n255\n" + bytes(20), "pixel 7 of row 1 is missing"),
    (b"P2\n13 5\n15\n16", "not within 0 to 15"),
    (b"P5\n999999 999999\n255\n", "outside the limit"),
    (b"P5\n5 13\n255\n" + bytes(65), "the picture is 5x13, and the screen is 13x5")])
def test_refused_and_the_old_output_stays(tmp_path, data, message):
    (tmp_path / "out.vcd").write_text("old")
    result = trace(tmp_path, data)
    assert result.returncode == 1 and message in result.stderr
    assert (tmp_path / "out.vcd").read_text() == "old"


@pytest.mark.parametrize("output, log", [("panel.dts", "log"), ("picture", "log"),
                                         ("out.vcd", "picture"), ("out.vcd", "out.vcd")])
def test_no_output_costs_another_file(tmp_path, output, log):
    assert trace(tmp_path, FORMS["p5"][1]).returncode == 0
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = sim.run("trace", tmp_path / "panel.dts", tmp_path / "picture",
                     "-o", tmp_path / output, "--spi-bytes", tmp_path / log)
    assert result.returncode == 1 and "would overwrite" in result.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
