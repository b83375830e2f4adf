# SPDX-License-Identifier: GPL-2.0-or-later
"""fbcon, libdrm's test programs and a client of our own."""
import re

import numpy as np
import pytest

from harness.guest import wire
from harness.guest.console import write_console
from harness.guest.displays import ROTATED
from harness.guest.rig import assert_same


def test_fbcon_text(rig, display):
    with rig.panel(display) as panel:
        expected = write_console(panel)
        assert_same(panel.look(), expected)


def test_console_returns_after_a_client(rig, display):
    with rig.panel(display) as panel:
        expected = write_console(panel)
        with panel.showing(panel.noise(1)):
            panel.watch(0.05)
        assert_same(panel.look(), expected)


def smpte_bars(panel):
    """modetest's pattern, bright where its BT.601 luma is above a half."""
    width, height = panel.width, panel.height
    x = np.arange(width)
    picture = np.zeros((height, width), bool)
    # Gray, yellow and cyan at three quarters; green, magenta, red and blue are darker.
    picture[:height * 6 // 9] = x * 7 // width < 3
    # The bars in reverse with black between: cyan and gray.
    picture[height * 6 // 9:height * 7 // 9] = np.isin(x * 7 // width, (4, 6))
    # Of four blocks in the left five sevenths, the second is white.
    picture[height * 7 // 9:] = x * 4 // (width * 5 // 7) == 1
    return picture


def modetest(panel):
    return f"modetest -M segcom -s {panel.connector('connector_id')}:{panel.width}x{panel.height}"


def test_modetest(rig, display):
    with rig.panel(display) as panel, panel.program(modetest(panel)):
        panel.watch()
        assert_same(panel.look(), smpte_bars(panel))


def test_modetest_atomic(rig, display):
    with rig.panel(display) as panel:
        listing = panel.run("modetest -M segcom -p")
        crtc, plane = (re.search(rf"^{kind}:\nid.*\n(\d+)", listing, re.M)[1]
                       for kind in ("CRTCs", "Planes"))
        with panel.program(f"{modetest(panel)} -a -P {plane}@{crtc}:{panel.width}x{panel.height}"):
            panel.watch()
            assert_same(panel.look(), smpte_bars(panel))
        assert "failed" not in panel.output.lower()


def test_modetest_flips_at_the_refresh_rate(rig, display):
    with rig.panel(display) as panel:
        before = panel.counters()
        with panel.program(f"{modetest(panel)} -v", until="freq"):
            counters = panel.counters()
            scanned = panel.watch()
        reported = float(re.search(r"freq: ([\d.]+)Hz", panel.output)[1])
        # It flips between the bars and a plain gray, and waits only for frames that undo DC.
        frames = wire.frames(scanned)
        for one, other in zip(frames, frames[1:]):
            if np.array_equal(one.driven[:panel.height], other.driven[:panel.height]):
                assert (one.fr != other.fr)[:panel.height].all()
        assert counters["late_frames"] <= before["late_frames"] + 1
        repeated = counters["repeated_frames"] - before["repeated_frames"]
        # It reports after 60 flips.
        assert reported == pytest.approx(wire.refresh_hz(scanned) * 60 / (60 + repeated), rel=0.05)


def test_vbltest_counts_real_frames(rig, display):
    with rig.panel(display) as panel:
        with panel.program("vbltest -M segcom", until="freq"):
            scanned = panel.watch()
        reported = float(re.search(r"freq: ([\d.]+)Hz", panel.output)[1])
        # Its first figure has a part of a frame too few among 60.
        assert reported == pytest.approx(wire.refresh_hz(scanned), rel=0.03)


@pytest.mark.parametrize("fourcc", ["XR24", "RG16", "R8", "R1"])
def test_format(rig, display, fourcc):
    with rig.panel(display) as panel:
        picture = panel.noise(2)
        with panel.client(panel.buffer(picture, fourcc), "show"):
            assert_same(panel.look(), picture)


def test_only_damage_is_drawn(rig, display):
    with rig.panel(display) as panel:
        before = panel.noise(3)
        expected = before.copy()
        expected[5:22, 13:43] ^= True
        with panel.client(panel.buffer(before), "show", "load", panel.upload(~before),
                          "dirty 13 5 43 22"):
            assert_same(panel.look(), expected)


@pytest.mark.parametrize("transport, degrees", ROTATED)
def test_rotation(rig, transport, degrees):
    with rig.panel(ROTATED[transport, degrees]) as panel:
        # Clockwise: at 90 the picture's top lies at the glass's right edge.
        turns = -degrees // 90
        text = write_console(panel)
        assert_same(panel.look(), np.rot90(text, turns))
        picture = panel.noise(degrees)
        with panel.showing(picture):
            assert_same(panel.look(), np.rot90(picture, turns))


def test_flips_give_whole_frames_and_events_at_their_ends(rig, display):
    with rig.panel(display) as panel:
        pictures = [panel.noise(4), panel.noise(5), panel.noise(6)]
        with panel.client(*map(panel.buffer, pictures), "show", "pause", "flip 12"):
            panel.watch(0.05)
            first = len(panel.records)
            panel.watch(0.05)
            panel.proceed()
            panel.watch(0.05)
            frames = wire.frames(panel.records[first:])

        shown = []
        for frame in frames:
            glass = ~np.array(frame.driven[:panel.height])
            matches = [n for n, picture in enumerate(pictures) if np.array_equal(glass, picture)]
            assert matches, f"the frame at {frame.times_ns[0]} ns is none of the pictures"
            shown += matches
        changes = [n for n in range(1, len(frames)) if shown[n] != shown[n - 1]]
        assert [shown[n] for n in changes] == [0, 1, 2] * 4

        events = [tuple(map(int, event)) for event in re.findall(r"flip (\d+) (\d+)", panel.output)]
        assert len(events) == len(changes)
        for (sequence, time_us), n in zip(events, changes):
            # After the old picture's last row is latched, and before the new one's second.
            assert frames[n - 1].times_ns[panel.height - 1] < 1000 * time_us < frames[n].times_ns[1]
            assert sequence - events[0][0] == n - changes[0]
