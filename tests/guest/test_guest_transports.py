# SPDX-License-Identifier: GPL-2.0-or-later
"""What is special to SPI and to GPIO. Times are the guest's, which counts instructions."""
import re

import numpy as np
import pytest

from harness.bed.capture import Kind, Pin
from harness.guest import wire
from harness.guest.displays import DUAL_SCAN, GPIO, PRU, SPI, TOO_FAST_FOR_GPIO, WORDS32
from harness.guest.rig import LOCK_UP, LOCK_UPS, assert_same


@pytest.mark.parametrize("wiring, size, max_hz, word_bits", [
    (SPI, (320, 240), 10e6, 8), (WORDS32, (320, 240), 10e6, 32), (DUAL_SCAN, (640, 480), 28e6, 8)
], ids=["320x240", "32-bit-words", "640x480-dual"])
def test_spi_reaches_70_hz_with_a_frame_a_transfer(rig, wiring, size, max_hz, word_bits):
    with rig.panel(wiring) as panel:
        assert (panel.width, panel.height) == size
        picture = panel.noise(1)
        with panel.showing(picture):
            assert_same(panel.look(), picture)
            before = panel.counters()["frames"], len(panel.records)
            transfers = [record for record in panel.watch() if record.kind == Kind.TRANSFER]
            counted = panel.counters()["frames"] - before[0]
            sent = sum(record.kind == Kind.DONE for record in panel.records[before[1]:])

    assert abs(counted - sent) <= 1
    for transfer in transfers:
        assert transfer.value <= max_hz
        assert transfer.word_bits == word_bits
        assert size[0] * size[1] / 8 < len(transfer.data) <= 65532
    periods_ns = np.diff([transfer.time_ns for transfer in transfers])
    assert 69.5 <= 1e9 / periods_ns.mean() <= 72
    # Contrast goes with the square root of the lit share: this keeps it within 1 %.
    sending_ns = 8e9 * len(transfers[0].data) / transfers[0].value
    assert sending_ns / periods_ns.max() > 0.98


@pytest.mark.parametrize("wiring", [SPI, GPIO, TOO_FAST_FOR_GPIO, PRU],
                         ids=lambda display: display.node)
def test_reported_rate_is_the_one_on_the_pins(rig, wiring):
    with rig.panel(wiring) as panel:
        panel.watch()
        measured = wire.refresh_hz(panel.watch())
        assert panel.counters()["refresh_mhz"] / 1000 == pytest.approx(measured, rel=0.03)
        logged = re.search(rf"{panel.width}x{panel.height}\b.*?([\d.]+) Hz", panel.probe_log)
        assert float(logged[1]) == pytest.approx(measured, rel=0.03)
        mode = re.search(r"#0 \d+x\d+ ([\d.]+)", panel.run("modetest -M segcom -c"))
        assert float(mode[1]) == pytest.approx(measured, rel=0.03)


def test_gpio_lines_last_equally_long_whatever_is_in_them(rig):
    with rig.panel(GPIO) as panel:
        # Some rows move no data pin at all, and others every pin on every clock.
        picture = np.zeros((panel.height, panel.width), bool)
        picture[np.arange(panel.height) % 4 < 2] = np.arange(panel.width) % 8 < 4
        with panel.showing(picture):
            assert_same(panel.look(), picture)
            frames = wire.frames(panel.watch(0.3))
    lines_ns = np.array([np.diff(frame.times_ns[:panel.height]) for frame in frames])
    # The kernel's housekeeping may hold the scan up once.
    even = np.isclose(lines_ns, np.median(lines_ns), rtol=0.2).all(axis=1)
    assert len(even) > 15 and (~even).sum() <= 1
    # The eye sees a row's mean over some frames.
    assert lines_ns[even].mean(axis=0) == pytest.approx(lines_ns[even].mean(), rel=0.02)


def test_late_gpio_lines_are_counted_and_their_stripes_pass(rig):
    with rig.panel(GPIO) as panel:
        picture = panel.noise(1)
        with panel.showing(picture):
            before = panel.counters()["late_lines"]
            # One in every frame, until well into the look below.
            panel.run(f"for n in $(seq 25); do echo 1 >{LOCK_UP}; sleep 0.007; done &")
            panel.watch(0.05)
            changed = (panel.judge() > 127) != picture
            # A row that is selected for too long turns dark.
            assert 0 < changed.any(axis=1).sum() < 8 and picture[changed].mean() > 0.5

            assert_same(panel.look(), picture)
            assert panel.counters()["late_lines"] - before >= 25


def test_late_gpio_lines_in_step_with_the_frames_leave_no_dc(rig):
    """Left alone, 30 times 0.8 ms of 11.2 V on one row would be 134 mV over 2 s."""
    with rig.panel(GPIO) as panel:
        assert panel.turn("fr_lines", 0)
        with panel.showing(panel.noise(1)):
            line_us = panel.counters()["line_ns"] / 1000
            # The scan goes on as a lock-up ends, and the next comes in the middle of the same line.
            period_us = round(1000 + (2 * panel.height - 0.5) * line_us)
            first = len(panel.records)
            panel.run(f"echo {period_us} >{LOCK_UPS}/period_us; echo 30 >{LOCK_UPS}/repeats; "
                      f"echo 1 >{LOCK_UP}; sleep 1")
            lines_us = np.diff(panel.edges(Pin.LP, 0, panel.records[first:])) / 1000
            late = np.flatnonzero(lines_us > 1000)
            assert (np.diff(late) == 2 * panel.height).sum() >= 20
            panel.judge()
            assert panel.counters()["inverted_lines"] > 0


def test_gpio_leaves_a_single_core_time_for_others(rig):
    def work_ns(machine):
        start_ns = machine.time_ns
        machine.run("i=0; while [ $i -lt 1000 ]; do i=$((i + 1)); done")
        return machine.time_ns - start_ns

    idle = rig.unbound(TOO_FAST_FOR_GPIO)
    assert idle.run("nproc") == "1\n"
    alone_ns = work_ns(idle.machine)
    with rig.panel(TOO_FAST_FOR_GPIO) as panel:
        assert wire.refresh_hz(panel.watch(0.05)) < 1000, "the pins are not the limit"
        assert alone_ns / work_ns(panel.machine) > 0.25
