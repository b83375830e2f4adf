# SPDX-License-Identifier: GPL-2.0-or-later
"""
Storms and rebinding on four cores that run at the same time.

This guest's clock follows the host's, so a busy host delays lines and trips the stall watchdog.
Only the order of events is judged, never their times.
"""
import re
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from harness.bed.capture import Kind, Pin
from harness.bed.machine import FOUR_CORES
from harness.bed.tree import gpio
from harness.guest import wire
from harness.guest.checked import REPORT, tiny
from harness.guest.rig import Guest, Panel

pytestmark = pytest.mark.slow

COLUMNS, ROWS = 32, 8
CYCLES = 12
KNOBS = ("dispoff=1,0,0 dither=0,1 fr_lines=0,3,7 gray_levels=2,4,8 invert=0,1 "
         "refresh_hz=80,100,120")
# Every picture here is one flat shade, whose lines have much the same number of dots on. Those of
# the storm's two shades differ by more than this.
MOST_SPREAD = COLUMNS // 4
POISONED_PAGE = "pagealloc: "


def unhurried(transport, extra="", **changes):
    """Any rate will do, since the probe may have timed the pins while the host was busy."""
    display = tiny(transport, transport, COLUMNS, ROWS)
    return replace(display, **changes,
                   description=f"segcom,min-refresh-hz = <1>; {extra}{display.description}")


# With /DISPOFF on a GPIO a stall cuts no supply, so the order of power has no exception.
DISPLAYS = [unhurried("spi", f"dispoff-gpios = {gpio('spi', Pin.DISPOFF_N, True)};", hold=True),
            unhurried("gpio")]

on_each = pytest.mark.parametrize("display", DISPLAYS, ids=lambda display: display.name)


class FourCoreGuest(Guest):
    # The console's cursor would be the only thing that is not flat.
    board = replace(FOUR_CORES, arguments=f"{FOUR_CORES.arguments} vt.global_cursor_default=0")
    clients = ("kms-stress",)

    def busy_ticks(self):
        """For each core that is online, its time in tasks."""
        return np.array([sum(map(int, ticks)) for ticks in re.findall(
            r"^cpu\d+ (\d+) (\d+) (\d+)", self.run("cat /proc/stat"), re.M)])


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    with closing(FourCoreGuest(tmp_path_factory.mktemp("guest"), DISPLAYS)) as shared:
        yield shared


def assert_power_order(records):
    """VDD is on before anything else and off after it, and the glass is lit only under VLCD."""
    levels, sending = 0, False
    for number, record in enumerate(records):
        if record.kind == Kind.PINS:
            levels = record.value & ~(1 << Pin.BACKLIGHT)
        else:
            # The probe sends zeros, which take the bridge's outputs low.
            sending = record.kind == Kind.TRANSFER and any(record.data)
        if levels or sending:
            assert levels >> Pin.VDD_EN & 1, f"no VDD at record {number}"
        if levels >> Pin.DISPOFF_N & 1:
            assert levels >> Pin.VLCD_EN & 1, f"lit without VLCD at record {number}"
    assert not levels


def assert_buffers_kept(records):
    transfers = [record for record in records if record.kind != Kind.PINS]
    for start, done in zip(transfers, transfers[1:]):
        assert done.kind != Kind.DONE or start.data == done.data, "a buffer changed under DMA"


def frames(records):
    """From each marker to the next: whether /DISPOFF was high at a latch, and the lines' dots."""
    _, control, data, clocked = wire.samples(records)
    lp, flm, _, lit = (control >> bit & 1 for bit in range(len(wire.CONTROL_PINS)))
    latches = np.flatnonzero(np.diff(lp, prepend=0) < 0)
    lines = [(data[span][clocked[span]][:, None] >> (3, 2, 1, 0) & 1).ravel()
             for span in map(slice, [0, *latches], latches)]
    starts = np.flatnonzero(flm[latches - 1])
    return [(lit[latches[first:last]].any(), lines[first:last])
            for first, last in zip(starts, [*starts[1:], len(lines)])]


def lit_frames(panel):
    if panel.display.transport == "gpio":
        return [lines for lit, lines in frames(panel.records) if lit]
    found, lit = [], False
    for record in panel.records:
        if record.kind == Kind.PINS:
            lit = record.value >> Pin.DISPOFF_N & 1
        elif record.kind == Kind.TRANSFER and lit:
            found += [lines for _, lines in frames([record])]
    return found


def shade(lines):
    """The share of a whole frame's dots that are on. Blank lines may follow its rows."""
    assert [len(line) for line in lines[:ROWS]] == [COLUMNS] * ROWS
    dots = np.array(lines[:ROWS])
    assert np.ptp(dots.sum(axis=1)) <= MOST_SPREAD, f"not one picture:\n{dots}"
    return dots.mean()


def survive(guest, display, script):
    """
    The script is one command, since a guest that waits for the next stands still while its clock
    runs on. It has to leave the panel unbound. Returns the panel and the shades of its lit frames.
    """
    with guest.running() as machine:
        panel = Panel(machine, display, guest.folder)
        status, output = machine.attempt(f"driver={panel.driver} name={panel.name}; {script}")
        log = guest.run("dmesg -c")
        assert not REPORT.search(log) and POISONED_PAGE not in log, log
        assert status == 0, output + log
    assert_power_order(panel.records)
    assert_buffers_kept(panel.records)
    return panel, [shade(lines) for lines in lit_frames(panel)]


@on_each
def test_storm(guest, display):
    guest.boot()
    before = guest.busy_ticks()
    panel, shades = survive(guest, display, f"""
        echo $name >$driver/bind && kms-stress $driver $name storm {KNOBS} &&
        echo $name >$driver/unbind""")
    assert list(guest.busy_ticks() > before) == [True] * 4
    assert len(panel.edges(Pin.VDD_EN, 1)) > 12
    assert min(shades) < 0.5 < max(shades) and any(0 < each < 1 for each in shades)


@on_each
def test_bind_and_unbind(guest, display):
    panel, shades = survive(guest, display, f"kms-stress $driver $name cycle {CYCLES}")
    assert len(panel.edges(Pin.VLCD_EN, 1)) >= CYCLES and shades
