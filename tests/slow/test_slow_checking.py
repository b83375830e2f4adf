# SPDX-License-Identifier: GPL-2.0-or-later
"""What clients may expect of the driver, and hard use, with the kernel's memory poisoned."""
import numpy as np
import pytest

from bed.capture import Pin
from booted.poisoned import DEBUGFS, EACH, REPORT, Guest, stress
from booted.rig import assert_same

SPI, GPIO, PRU = EACH
KNOBS = ("dispoff=1,0,0 dither=0,1 fr_lines=0,3,7 gray_levels=2,4,8 invert=0,1 "
         "refresh_hz=80,100,120")
on_each = pytest.mark.parametrize("display", EACH, ids=lambda display: display.transport)


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    shared = Guest(tmp_path_factory.mktemp("guest"))
    yield shared
    shared.close()


@pytest.mark.parametrize("case", ["addfb", "atomic", "flip", "vblank", "fbdev"])
@on_each
def test_interface(guest, display, case):
    with guest.bound(display) as panel:
        panel.run(f"kms-conform {case}")


@on_each
def test_mode_follows_the_refresh_knob(guest, display):
    with guest.bound(display) as panel:
        assert panel.turn("refresh_hz", 73)
        panel.run("kms-conform vblank")


@on_each
def test_odd_pitches_and_offsets(guest, display):
    y, x = np.indices((16, 32))
    with guest.bound(display) as panel, panel.program("kms-conform pitches", "paused"):
        for number in range(4):
            if number:
                panel.proceed()
            assert_same(panel.look(), (x + y + number) % 5 < 2)


@on_each
def test_damage_out_of_range(guest, display):
    with guest.bound(display) as panel, panel.program("kms-conform damage", "paused"):
        panel.watch()
        assert not (panel.judge() > 127).any()
        panel.proceed()
        panel.watch()
        assert (panel.judge() > 127).all()


@on_each
def test_unbind_and_bind_with_files_open(guest, display):
    with guest.bound(display) as panel, panel.program("kms-conform unplug", "paused"):
        panel.unbind()
        panel.run(f"echo {panel.name} >{panel.driver}/bind && kms-conform flip")


@on_each
def test_other_users_get_nothing(guest, display):
    with guest.bound(display) as panel:
        # Some systems open debugfs to all; then the files' own modes have to hold.
        panel.run(f"chmod 755 {DEBUGFS}")
        tried = set(stress(panel, "nobody").split())
    assert tried >= {"dispoff", "dither", "fr_lines", "gray_levels", "invert", "refresh_hz",
                     "segcom"}


@on_each
def test_all_knobs_at_once(guest, display):
    with guest.bound(display) as panel:
        # Every restart of the scan cuts a cycle of FR short; safety.md has what that leaves.
        panel.dc_is_excused = True
        stress(panel, f"storm {KNOBS}")
        # On one core, such load can hold up a GPIO scan for long enough to rouse the guard.
        stalls = panel.run("dmesg").count("the scan has stalled") if display is GPIO else 0
        assert panel.counters()["errors"] == stalls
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


def test_spi_controller_removed_with_files_open(guest):
    """This deletes the device itself, as removing its overlay would."""
    controllers = "/sys/bus/platform/drivers/bed-spi"
    with guest.unbound(SPI) as panel:
        panel.bind()
        with panel.program("kms-conform unplug", "paused"):
            panel.run(f"echo {SPI.node} >{controllers}/unbind && ! [ -e {panel.device} ]")
            assert not panel.level(Pin.VDD_EN)
        panel.run(f"echo {SPI.node} >{controllers}/bind")
        guest.assert_nothing_left()


def test_planted_overrun_is_reported(guest):
    with guest.running() as machine:
        log = machine.run("insmod /usr/local/bin/bed-overrun.ko && dmesg -c")
    guest.close()
    assert "Redzone overwritten" in log and REPORT.search(log)
