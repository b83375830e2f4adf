# SPDX-License-Identifier: GPL-2.0-or-later
"""When things happen: events and timestamps, and changes that must leave the glass in balance."""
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
    """An odd one would be a frame of DC."""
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
