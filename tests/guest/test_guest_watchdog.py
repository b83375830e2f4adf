# SPDX-License-Identifier: GPL-2.0-or-later
"""The stall watchdog on a real-time kernel, and after a stall that has ended by itself."""
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from harness.bed.capture import Kind, Pin
from harness.bed.other_kernels import REAL_TIME
from harness.bed.tree import Display, gpio
from harness.guest.displays import GPIO, SMALL
from harness.guest.faults import FaultyGuest

pytestmark = pytest.mark.slow

HOLD = Display("hold", "spi", "segcom,no-dispoff;" + SMALL, hold=True)
HOLD_PIN = Display("hold-pin", "spi", hold=True,
                   description=f"dispoff-gpios = {gpio('spi', Pin.DISPOFF_N, True)};" + SMALL)
GPIO_BARE = replace(GPIO, name="bare", description="segcom,no-dispoff;" + SMALL)
# What the virtual panel may say of a stall.
TOLERATED = ("stalled scan: the glass is driven", r"DC: .* over 2 s")


def each(*displays):
    return pytest.mark.parametrize("display", displays, ids=lambda display: display.name)


class StallingGuest(FaultyGuest):
    clients = (*FaultyGuest.clients, "stall-twice")


class RealTimeGuest(FaultyGuest):
    board = replace(FaultyGuest.board, kernel=REAL_TIME.fetch)


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    with closing(StallingGuest(tmp_path_factory.mktemp("guest"), [HOLD, GPIO_BARE])) as shared:
        yield shared


@pytest.fixture(scope="module")
def real_time(tmp_path_factory):
    with closing(RealTimeGuest(tmp_path_factory.mktemp("rt"), [HOLD, HOLD_PIN])) as shared:
        yield shared


@each(HOLD, GPIO_BARE)
def test_second_stall_before_the_recovery(guest, display):
    with guest.running(), guest.bound(display) as panel:
        with panel.recovering(*TOLERATED):
            panel.run("stall-twice $(grep -l ^segcom-stall /proc/[0-9]*/comm | cut -d/ -f3)")
        cut_ns = panel.edges(Pin.VLCD_EN, 0)[0]
        scan_ns = panel.edges(Pin.LP, 0) or [record.time_ns for record in panel.records
                                             if record.kind == Kind.TRANSFER]
        # The first stall has come and gone without a cut.
        assert np.diff([ns for ns in scan_ns if ns < cut_ns]).max() > 60e6


@each(HOLD, HOLD_PIN)
def test_starved_scan_on_a_real_time_kernel(real_time, display):
    with real_time.running(), real_time.bound(display) as panel:
        assert "PREEMPT_RT" in panel.run("uname -v")
        with panel.recovering(*TOLERATED):
            panel.run("hog")
        assert panel.stall_ms < 58
        assert bool(panel.edges(Pin.VLCD_EN, 0)) == (display is HOLD)
        panel.assert_reported("stalled")
