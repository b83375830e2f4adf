# SPDX-License-Identifier: GPL-2.0-or-later
"""When things happen: events and timestamps, and changes that must leave the glass in balance."""
import re
from itertools import groupby

import numpy as np
import pytest

from harness.guest import wire
from harness.guest.displays import GPIO, PRU, SMALL_SPI, SPI


# The guest's one core needs most of a frame to convert 320x240, which would stretch SPI's pauses.
@pytest.mark.parametrize("display", [SMALL_SPI, GPIO, PRU], ids=lambda display: display.transport)
@pytest.mark.parametrize("case", ["flip", "vblank"])
def test_events(rig, display, case):
    with rig.panel(display) as panel:
        panel.run(f"kms-conform {case}")


def test_spi_frames_are_equally_long(rig):
    """The pause between two transfers is part of the frame, so no work may be left for it."""
    with rig.panel(SPI) as panel:
        panel.run("kms-conform steady")


def test_mode_follows_the_refresh_knob(rig, display):
    with rig.panel(display) as panel:
        assert panel.turn("refresh_hz", 63)
        panel.run("kms-conform vblank")


@pytest.mark.parametrize("file, off", [("dispoff", 1), ("graphics/fb*/blank", 4)])
def test_lit_frames_come_in_pairs(rig, display, file, off):
    """An odd one would be a frame of DC. The changes are too far apart to count as a storm."""
    with rig.panel(display) as panel:
        for seconds in 0.300, 0.307, 0.314, 0.321:
            panel.run(f"sleep {seconds}; echo {off} | tee {panel.device}/{file}; sleep 0.3; "
                      f"echo 0 | tee {panel.device}/{file}")
        panel.watch()
        frames = wire.frames(panel.records)
    lit = [frame.lit[panel.height // 2] for frame in frames]
    # While the power is off there are no frames at all.
    starts = [frame.times_ns[0] for frame in frames]
    runs = np.cumsum(np.diff(starts, prepend=starts[0]) > 0.1e9)
    spells = [len(list(spell)) for (on, _), spell in groupby(zip(lit, runs)) if on][:4]
    assert len(spells) == 4 and min(spells) > 15 and not any(count % 2 for count in spells)


def repeats(records, panel):
    """For each frame, whether it is the one before with FR inverted."""
    frames = wire.frames(records)
    return [np.array_equal(a.driven[:panel.height], b.driven[:panel.height])
            and (a.fr != b.fr)[:panel.height].all() for a, b in zip(frames, frames[1:])]


def test_frames_are_shown_twice_while_knobs_are_turned_fast(rig, display):
    with rig.panel(display) as panel:
        assert panel.turn("gray_levels", 4)
        # Four rows of gray. All 32 swing so far that the first turns can add up to the DC limit.
        panel.machine.put("/tmp/gray", (bytes([188]) * 4 * panel.width).ljust(
            panel.width * panel.height, b"\xff"))
        with panel.client("buffer R8 8 /tmp/gray show"):
            panel.run(f"sleep 0.3; echo 3 >{panel.device}/fr_lines; sleep 0.03")
            assert not any(repeats(panel.watch(), panel))

            panel.run(f"for n in 4 5 6 7 8; do echo $n >{panel.device}/fr_lines; done; sleep 0.05")
            seen = repeats(panel.watch(0.12), panel)
            assert len(seen) > 4 and all(a != b for a, b in zip(seen, seen[1:]))

            panel.watch(0.15)
            assert not any(repeats(panel.watch(), panel))


def test_a_flip_waits_for_the_second_showing(rig, display):
    with rig.panel(display) as panel:
        pictures = [panel.noise(seed) for seed in (1, 2)]
        with panel.client(*map(panel.buffer, pictures), "show pause flip 6"):
            # The first flip may take the very next frame, and is seen only against one before it.
            first = len(panel.records)
            panel.run(f"for n in 4 5 6 7 8; do echo $n >{panel.device}/fr_lines; done; sleep 0.03")
            panel.proceed()
            panel.watch(0.05)
            frames = wire.frames(panel.records[first:])
    events = np.array(re.findall(r"flip (\d+) (\d+)", panel.output), int)
    changes = [n for n in range(1, len(frames)) if not np.array_equal(
        frames[n - 1].driven[:panel.height], frames[n].driven[:panel.height])]
    assert list(np.diff(events[:, 0])) == [2] * 5 == list(np.diff(changes))
    for time_us, n in zip(events[:, 1], changes):
        assert frames[n - 1].times_ns[panel.height - 1] < 1000 * time_us < frames[n].times_ns[1]
