# SPDX-License-Identifier: GPL-2.0-or-later
"""Hard use on the checking kernel: no report, no leak, and no violation on the pins."""
import pytest

from bed.capture import Pin
from bed.tree import compile_tree, display_node
from booted.checked import DEBUGFS, EACH, REPORT, Guest, on_each, stress, tiny

SPI, GPIO, PRU = EACH
KNOBS = ("dispoff=1,0,0 dither=0,1 fr_lines=0,3,7 gray_levels=2,4,8 invert=0,1 "
         "refresh_hz=80,100,120")
FBDEV = "/sys/module/drm_kms_helper/parameters/fbdev_emulation"


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    shared = Guest(tmp_path_factory.mktemp("guest"))
    yield shared
    shared.close()


@on_each
def test_all_knobs_at_once(guest, display):
    with guest.bound(display) as panel:
        stress(panel, f"storm {KNOBS}")
        assert panel.counters()["errors"] == 0
    with guest.running():
        guest.assert_nothing_left()


@pytest.mark.parametrize("display, cycles", [(SPI, 400), (GPIO, 50), (PRU, 50)],
                         ids=["spi", "gpio", "pru"])
def test_bind_and_unbind(guest, display, cycles):
    with guest.unbound(display) as panel:
        for _ in range(cycles // 50):
            stress(panel, "cycle 50")
            guest.assert_quiet()
        assert len(panel.edges(Pin.VLCD_EN, 1)) >= cycles
        guest.assert_nothing_left()


@on_each
def test_no_memory_in_probe(guest, display):
    with guest.unbound(display) as panel:
        # The console's allocations are fbcon's own business, and there are many.
        panel.run(f"echo 0 >{FBDEV}")
        points = refusals = 0
        while True:
            counts = stress(panel, f"fail-probe {points + 1} {points + 50}")
            tried, refused = map(int, counts.split())
            guest.assert_quiet(starved=True)
            points, refusals = points + tried, refusals + refused
            if tried < 50:
                break
        print(f"{refusals} of {points} failures have failed the probe")
        assert refusals > 50
        panel.run(f"echo 1 >{FBDEV}")
        guest.assert_nothing_left()


@on_each
def test_no_memory_in_use(guest, display):
    with guest.bound(display) as panel:
        for action in ("modeset", "flip", "refresh"):
            points, refusals = map(int, stress(panel, f"fail-{action}").split())
            print(f"{refusals} of {points} failures have failed the {action}")
            guest.assert_quiet(starved=True)
            # A commit has a state for itself, the CRTC and the plane; a canvas has two frames.
            assert refusals >= 3
    with guest.running():
        guest.assert_nothing_left()


@pytest.mark.parametrize("transport", ["spi", "gpio", "pru"])
def test_overlay_removed_with_files_open(guest, transport, tmp_path):
    display = tiny("passing", transport)
    source = tmp_path / "passing.dtso"
    source.write_text(f"/dts-v1/;\n/plugin/;\n&{{/}} {{ {display_node(display)} }};\n")
    with guest.running() as machine:
        machine.put("/tmp/overlay", compile_tree(source, tmp_path / "passing.dtbo").read_bytes())
        machine.run(f"dd if=/tmp/overlay of={DEBUGFS}/bed-check/apply bs=64k")
        if transport == "spi":
            machine.run(f"echo {display.node} >/sys/bus/platform/drivers_probe")
    with guest.unbound(display) as panel:
        panel.bind()
        with panel.program("kms-conform unplug", until="paused"):
            panel.run(f"echo >{DEBUGFS}/bed-check/remove && ! [ -e {panel.device} ]")
            assert not panel.level(Pin.VDD_EN)
        guest.assert_nothing_left()


def test_planted_faults_are_reported(guest):
    """Last, since lockdep gives up after a report."""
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
