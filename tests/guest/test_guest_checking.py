# SPDX-License-Identifier: GPL-2.0-or-later
"""Hard use on the checking kernel: no report, no leak, and no violation on the pins."""
import re
from contextlib import closing, contextmanager
from dataclasses import replace

import pytest

from harness.bed.capture import Pin
from harness.bed.tree import compile_tree, display_node
from harness.guest.checked import DEBUGFS, EACH, REPORT, CheckedGuest, on_each, stress, tiny
from harness.guest.console import text_picture
from harness.guest.displays import small_tft
from harness.guest.rig import BUS, SUSPEND, Panel, assert_same

pytestmark = pytest.mark.slow

SPI, GPIO, PRU = EACH
FAULTS = {
    SPI: ["hog", f"echo 5 >{BUS}/failures", f"echo 1 >{BUS}/hang && echo 1 >{BUS}/failures"],
    GPIO: ["hog"],
    PRU: ["echo 0 >/sys/module/bed_pruss/parameters/halt"],
}


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    with CheckedGuest(tmp_path_factory.mktemp("guest"), EACH).shared() as shared:
        yield shared


@pytest.mark.parametrize("display, cycles, sample", [(SPI, 400, 20), (GPIO, 50, 10), (PRU, 50, 10)],
                         ids=["spi", "gpio", "pru"])
def test_bind_and_unbind(guest, display, cycles, sample, full_sweeps):
    cycles = cycles if full_sweeps else sample
    with guest.unbound(display) as panel:
        for _ in range(cycles // 10):
            stress(panel, "cycle 10")
            guest.assert_quiet()
        assert len(panel.edges(Pin.VLCD_EN, 1)) >= cycles
        guest.assert_nothing_left()


@contextmanager
def overlaid(guest, transport):
    """A lit panel whose node has come with an overlay."""
    display = tiny("passing", transport)
    source = guest.folder / "passing.dtso"
    source.write_text(f"/dts-v1/;\n/plugin/;\n&{{/}} {{ {display_node(display)} }};\n")
    with guest.running() as machine:
        machine.put("/tmp/overlay", compile_tree(source, guest.folder / "dtbo").read_bytes())
        machine.run(f"dd if=/tmp/overlay of={DEBUGFS}/bed-check/apply bs=64k")
        if transport == "spi":
            machine.run(f"echo {display.node} >/sys/bus/platform/drivers_probe")
    with guest.unbound(display) as panel:
        panel.bind()
        panel.watch(0.05)
        yield panel
        guest.assert_nothing_left()


def remove_overlay(panel):
    panel.run(f"echo >{DEBUGFS}/bed-check/remove && ! [ -e {panel.device} ]")
    assert not panel.level(Pin.VDD_EN)


@on_each
def test_overlay_removed(guest, display):
    with overlaid(guest, display.transport) as panel:
        remove_overlay(panel)


@on_each
def test_overlay_removed_with_files_open(guest, display):
    if display is not SPI:
        guest.assert_no_leak()
    with overlaid(guest, display.transport) as panel:
        with panel.program("kms-conform unplug", until="paused"):
            remove_overlay(panel)
        if display is not SPI:
            # An open card holds its platform device, and that its node. The kernel then says so,
            # and gives up freeing the node. Nothing else may be reported or lost.
            log, messages = re.subn(r"OF: ERROR: memory leak.*passing.*", "", panel.run("dmesg -c"))
            assert messages
            guest.assert_quiet(log)
            lost = guest.leaks().split("unreferenced object")[1:]
            assert not [each for each in lost if "of_overlay_fdt_apply" not in each]


@on_each
def test_recovery_and_suspend(guest, display):
    """The pins are judged in test_guest_faults.py. Here it is the locks and the memory."""
    with guest.running() as machine:
        panel = Panel(machine, display, guest.folder)
        panel.bind()
        for fault in *FAULTS[display], SUSPEND:
            panel.run(f"{fault} && sleep 1")
            assert panel.level(Pin.VLCD_EN) and panel.watch(0.05)
        assert panel.counters()["errors"] == len(FAULTS[display])
        panel.unbind()
        guest.assert_nothing_left()


@pytest.mark.parametrize("display", [tiny("wide", "pru", 256, 64), small_tft("pru", 40),
                                     replace(tiny("wide", "dpi", 256, 64), port="tilcdc")],
                         ids=["stn", "tft", "dpi"])
def test_a_ring_shows_the_panic(tmp_path, display):
    """This kernel's tilcdc would draw a panic screen of its own into the waveform."""
    with closing(CheckedGuest(tmp_path, [display])) as guest, guest.running() as machine:
        panel = Panel(machine, display, tmp_path)
        panel.bind()
        panel.watch()
        before_ns = machine.time_ns
        machine.send(b"echo c >/proc/sysrq-trigger")
        machine.wait()
    if machine.scanouts:
        # No flip is possible in a panic, so the pair changes while the port reads it.
        torn_ns = machine.scanouts.torn_ns
        assert len(torn_ns) <= 2 and all(time_ns > before_ns for time_ns in torn_ns)
        torn_ns.clear()
    glass = panel.judge() > 127
    # The kernel centres five lines, and cuts them short.
    for line, text in (0, "KERNEL PANIC!"), (4, "sysrq triggered crash"[:panel.width // 8]):
        left, top = (panel.width - 8 * len(text)) // 2, (panel.height - 5 * 8) // 2 + 8 * line
        assert_same(glass[top:top + 8, left:left + 8 * len(text)],
                    text_picture([text], 8 * len(text), 8))


def test_planted_faults_are_reported(guest):
    """Last, since lockdep gives up after a report."""
    guest.assert_no_leak()
    with guest.running() as machine:
        for fault, report in (("sleep", "sleeping function called from invalid context"),
                              ("lock-order", "possible circular locking dependency"),
                              ("shift", "UBSAN: shift-out-of-bounds"),
                              ("use-after-free", "KASAN: slab-use-after-free")):
            log = machine.run(f"echo {fault} >{DEBUGFS}/bed-check/plant && dmesg -c")
            assert report in log and REPORT.search(log)
        machine.run(f"echo leak >{DEBUGFS}/bed-check/plant")
        assert "plant_leak" in guest.leaks()
    guest.close()
