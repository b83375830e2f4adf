# SPDX-License-Identifier: GPL-2.0-or-later
"""Tone in the loaded module: GAMMA_LUT and the dither knob."""
import numpy as np
import pytest

from harness.guest.rig import assert_same


def test_gamma_lut(rig, display):
    with rig.panel(display) as panel:
        picture = panel.noise(1)
        negative = np.tile(65535 - 257 * np.arange(256), 3).astype("<u2")
        panel.machine.put("/tmp/negative", negative.tobytes())
        with panel.client(panel.buffer(picture), "show gamma /tmp/negative"):
            assert_same(panel.look(), ~picture)


def test_dither(rig, display):
    with rig.panel(display) as panel:
        panel.machine.put("/tmp/gray", bytes([188]) * (panel.width * panel.height))
        with panel.client("buffer R8 8 /tmp/gray show"):
            assert panel.knob("dither") == "0" and panel.look().all()
            assert panel.turn("dither", 1) and not panel.turn("dither", 2)
            # 188 is half the light in sRGB.
            assert panel.look().mean() == pytest.approx(0.5, abs=0.02)
