# SPDX-License-Identifier: GPL-2.0-or-later
"""What is special to the PRU: its firmware, its pins, and a picture that needs no kernel."""
import re
import struct

import numpy as np
import pytest

from harness.bed.capture import Kind, Pin
from harness.guest import wire
from harness.guest.console import write_console
from harness.guest.displays import NO_SUCH_PIN, PRU, PRU1
from harness.guest.rig import FIRMWARE, INSTALLED_FIRMWARE, assert_refused_unpowered, assert_same
from harness.paths import ROOT

HALT = struct.pack("<I", 0x2a000000)
# On so few rows a new picture may come in pairs for 3.5 s. The driver then counts as long again.
COUNTING_S = 7.5


def next_version(image):
    """The image as it would be built after a change to the mailbox."""
    header = (ROOT / "kernel/transport/pru/mailbox.h").read_text()
    version = int(re.search(r"SEGCOM_PRU_VERSION\s+(\d+)", header)[1])
    ldi_r11 = [struct.pack("<I", 0x240000eb | value << 8) for value in (version, version + 1)]
    assert ldi_r11[0] in image
    return image.replace(*ldi_r11)


def foreign(image):
    """A program that does not answer: it halts at once."""
    ldi_r30_0 = struct.pack("<I", 0x240000fe)
    assert ldi_r30_0 in image
    return image.replace(ldi_r30_0, HALT, 1)


@pytest.mark.parametrize("spoil, named", [
    (None, "segcom-pru.elf"), (next_version, "version"), (foreign, "segcom-pru.elf"),
    (lambda image: image[4:], "segcom-pru.elf")], ids=["missing", "version", "foreign", "no-elf"])
def test_wrong_firmware_is_refused(rig, spoil, named):
    panel, image = rig.unbound(PRU), FIRMWARE.read_bytes()
    try:
        # For 10 s after an earlier test's suspend, the kernel has its own copy.
        panel.run(f"rm {INSTALLED_FIRMWARE} && sleep 11")
        if spoil:
            panel.machine.put(INSTALLED_FIRMWARE, spoil(image))
        log = assert_refused_unpowered(panel)
    finally:
        panel.machine.put(INSTALLED_FIRMWARE, image)
    assert re.search(rf"segcom-pru {PRU.node}: .*{named}", log), log


@pytest.mark.parametrize("wiring", NO_SUCH_PIN, ids=lambda display: display.name)
def test_pin_that_the_board_lacks_is_refused(rig, wiring):
    assert NO_SUCH_PIN[wiring] in assert_refused_unpowered(rig.unbound(wiring))


def test_console_on_eight_lines_of_the_second_core(rig):
    with rig.panel(PRU1) as panel:
        assert (panel.width, panel.height) == (64, 64)
        expected = write_console(panel)
        assert_same(panel.look(), expected)
        counters = panel.counters()
        assert counters["late_lines"] == counters["dropped_frames"] == 0


def show_ramp(panel):
    assert panel.turn("gray_levels", 16)
    ramp = np.tile(np.linspace(0, 255, panel.width).astype(np.uint8), (panel.height, 1))
    panel.machine.put("/tmp/ramp", ramp.tobytes())
    return "buffer R8 8 /tmp/ramp show"


def gray(frames, panel):
    """In how many of 15 frames each pixel is driven."""
    assert len(frames) == 15 and all(frame.lit.all() for frame in frames)
    return sum(np.array(frame.driven[:panel.height], int) for frame in frames)


def test_the_interrupt_is_held_only_while_scanning(rig):
    """So its handler cannot outlive the DRM device."""
    with rig.panel(PRU) as panel:
        assert PRU.node in panel.run("cat /proc/interrupts")
        panel.light(False)
        assert PRU.node not in panel.run("cat /proc/interrupts")


def test_still_gray_is_not_encoded_again(rig):
    """The kernel's function tracer has to see drawing and counting for a new picture alone."""
    tracing = "/sys/kernel/debug/tracing"

    def traced(action):
        panel.run(f"echo >{tracing}/trace")
        result = action()
        return result, panel.run(f"grep -v '^#' {tracing}/trace; true")

    with rig.panel(PRU) as panel, panel.client(show_ramp(panel)):
        panel.run(f"echo 'segcom_stn_* segcom_charge_* segcom_balance_*' "
                  f">{tracing}/set_ftrace_filter && echo function >{tracing}/current_tracer")
        try:
            calls = traced(lambda: (panel.turn("invert", 1), panel.watch(0.3)))[1]
            assert "segcom_stn_" in calls and "segcom_balance_" in calls
            panel.watch(COUNTING_S - 0.3)
            scanned, calls = traced(lambda: panel.watch(0.3))
        finally:
            panel.run(f"echo nop >{tracing}/current_tracer")
        assert not calls
        assert set(gray(wire.frames(scanned)[:15], panel).ravel()) == set(range(16))


@pytest.mark.parametrize("seconds", [0.4, COUNTING_S])
def test_scan_goes_on_in_balance_after_a_panic(rig, seconds):
    """A picture whose charge was still being counted is left with a single frame of its gray."""
    panel = rig.unbound(PRU)
    try:
        panel.bind()
        panel.run(f"sleep 20 | kms-client {show_ramp(panel)} pause >/dev/null & sleep {seconds}")
        before = gray(wire.frames(panel.watch(0.3))[:15], panel)
        panel.machine.send(b"echo c >/proc/sysrq-trigger")
        panel.machine.wait()
        assert "Kernel panic" in (panel.machine.folder / "console").read_text()
        death_ns = panel.machine.time_ns
    finally:
        rig.close()

    frames = wire.frames([record for record in panel.records
                          if record.kind == Kind.PINS and record.time_ns > death_ns])
    assert len(frames) > 70 and panel.level(Pin.VLCD_EN)
    after = gray(frames[-15:], panel)
    if seconds == COUNTING_S:
        assert set(before.ravel()) == set(range(16)) and np.array_equal(after, before)
    else:
        assert set(after.ravel()) == {0, 15} and (after[:, [0, -1]] == (15, 0)).all()
    assert len(set(np.diff(np.concatenate([frame.times_ns for frame in frames])))) <= 2
    # Over two gray periods, each pixel is driven as often with one polarity as with the other.
    charge = sum((2 * frame.fr[:panel.height, None] - 1) * np.array(frame.driven[:panel.height])
                 for frame in frames[-60:])
    assert not charge.any()
    panel.judge()
