# SPDX-License-Identifier: GPL-2.0-or-later
"""The sysfs knobs."""
import numpy as np
import pytest

from harness.guest import wire
from harness.guest.rig import assert_same


def test_dispoff(rig, display):
    with rig.panel(display) as panel:
        picture = panel.noise(1)
        with panel.showing(picture):
            assert panel.turn("dispoff", 1) and panel.knob("dispoff") == "1"
            panel.watch(0.05)
            _, control, _, _ = wire.samples(panel.watch())
            assert len(control) and not (control & 8).any()

            assert panel.turn("dispoff", 0) and panel.knob("dispoff") == "0"
            assert_same(panel.look(), picture)


def test_invert(rig, display):
    with rig.panel(display) as panel:
        picture = panel.noise(2)
        with panel.showing(picture):
            for value, expected in ((1, ~picture), (0, picture)):
                assert panel.turn("invert", value) and panel.knob("invert") == str(value)
                assert_same(panel.look(), expected)


@pytest.mark.parametrize("lines", [0, 7, 16])
def test_fr_lines(rig, display, lines):
    with rig.panel(display) as panel:
        picture = panel.noise(3)
        with panel.showing(picture):
            assert panel.turn("fr_lines", lines) and panel.knob("fr_lines") == str(lines)
            assert_same(panel.look(), picture)
            frames = wire.frames(panel.watch())
        runs = {int(run) for frame in frames
                for run in np.diff(np.flatnonzero(np.diff(frame.fr[:panel.height])))}
        if lines:
            assert runs == {lines}
        else:
            assert all(len(set(frame.fr[:panel.height])) == 1 for frame in frames)
            assert {frame.fr[0] for frame in frames} == {0, 1}


def test_refresh_hz(rig, display):
    with rig.panel(display) as panel:
        picture = panel.noise(4)
        with panel.showing(picture):
            for hz in (50, 80):
                assert panel.turn("refresh_hz", hz) and panel.knob("refresh_hz") == str(hz)
                assert_same(panel.look(), picture)
                assert wire.refresh_hz(panel.watch()) == pytest.approx(hz, rel=0.03)


def test_gray_levels(rig, display):
    with rig.panel(display) as panel:
        ramp = np.tile(np.linspace(0, 255, panel.width).astype(np.uint8), (panel.height, 1))
        panel.machine.put("/tmp/ramp", ramp.tobytes())
        with panel.client("buffer R8 8 /tmp/ramp show"):
            for levels in (4, 16):
                assert panel.turn("gray_levels", levels)
                assert panel.knob("gray_levels") == str(levels)
                panel.watch(0.05)
                # Level n of a pixel is n driven frames among any levels - 1.
                frames = wire.frames(panel.watch(0.3))[:levels - 1]
                driven = sum(np.array(frame.driven[:panel.height], int) for frame in frames)
                assert set(driven.ravel()) == set(range(levels))
                quarters = [part.mean() for part in np.hsplit(driven, 4)]
                assert quarters == sorted(set(quarters), reverse=True)


def test_refused_values_change_nothing(rig, display):
    nonsense = ["", "-1", "x", "1 1", "1.5", "99999999999"]
    refused = {"dispoff": ["2", "x", ""], "invert": ["2", "x", ""],
               "fr_lines": ["5000", *nonsense], "refresh_hz": ["0", "5", "100000", *nonsense],
               "gray_levels": ["0", "1", "3", "128", *nonsense]}
    with rig.panel(display) as panel:
        picture = panel.noise(5)
        with panel.showing(picture):
            before = {name: panel.knob(name) for name in refused}
            assert [(name, value) for name, values in refused.items() for value in values
                    if panel.turn(name, value)] == []
            assert {name: panel.knob(name) for name in refused} == before
            assert_same(panel.look(), picture)
            assert wire.refresh_hz(panel.watch()) == pytest.approx(70, rel=0.03)
