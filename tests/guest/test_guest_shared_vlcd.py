# SPDX-License-Identifier: GPL-2.0-or-later
"""Glass without /DISPOFF, whose VLCD another consumer keeps up."""
from contextlib import closing

import pytest

from harness.bed.capture import Kind, Pin
from harness.bed.tree import Display
from harness.guest.displays import SMALL
from harness.guest.faults import RETRY_S, FaultyGuest
from harness.guest.rig import Guest

pytestmark = pytest.mark.slow

OTHER = "/sys/bus/platform/devices/other-consumer/enabled"
NODES = ("""
        other-consumer { compatible = "segcom,bed-consumer"; vin-supply = <&spi_vlcd>; };""",
         *(f"""
        {name}: {name} {{
            compatible = "regulator-fixed";
            regulator-name = "{name}";
            vin-supply = <&{parent}>;
        }};""" for name, parent in (("near", "spi_vlcd"), ("far", "near"), ("boost", "spi_vdd"))))


def bare(name, vlcd):
    return Display(name, "spi", "segcom,no-dispoff;" + SMALL, hold=True, companions=NODES,
                   vlcd=vlcd)


SHARED = [bare("direct", "spi_vlcd"), bare("chained", "far")]
FROM_VDD = bare("from-vdd", "boost")

on_each = pytest.mark.parametrize("display", SHARED, ids=lambda display: display.name)


class SharingGuest(FaultyGuest):
    def set_up(self):
        # The supplies that can fail are not wanted: they would take the parents from the chain.
        self.run("/sbin/modprobe -a bed-gpio bed-supply bed-dac bed-consumer && sleep 0.1")
        Guest.set_up(self)


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    with closing(SharingGuest(tmp_path_factory.mktemp("guest"), [*SHARED, FROM_VDD])) as shared:
        yield shared


def hold(panel, on):
    panel.run(f"echo {on:d} >{OTHER}")


def scanned(panel, seconds):
    return any(record.kind == Kind.TRANSFER for record in panel.watch(seconds))


@on_each
def test_vlcd_that_nobody_else_holds_goes_off_at_once(guest, display):
    with guest.running(), guest.bound(display) as panel:
        panel.watch(0.05)
        panel.light(False)
        assert not panel.on()
        panel.assert_promise()
        panel.assert_reported()


@on_each
def test_the_scan_outlasts_the_other_consumer(guest, display):
    with guest.running(), guest.bound(display) as panel:
        hold(panel, True)
        panel.light(False)
        panel.watch(RETRY_S)
        assert scanned(panel, 0.05) and panel.on() == {Pin.VDD_EN, Pin.VLCD_EN}
        hold(panel, False)
        assert not panel.level(Pin.VLCD_EN)
        panel.await_retry(lambda: not panel.on())
        panel.assert_promise()
        panel.assert_reported("cannot be switched off: vlcd-supply")


@on_each
def test_a_panel_that_is_lit_again_gets_its_own_vlcd_back(guest, display):
    with guest.running(), guest.bound(display) as panel:
        hold(panel, True)
        panel.light(False)
        panel.light(True)
        with panel.recovering():
            # No retry is pending after this.
            panel.watch(RETRY_S)
            hold(panel, False)


@on_each
def test_a_refused_knob_does_not_lose_vlcd(guest, display):
    with guest.running(), guest.bound(display) as panel:
        with panel.recovering():
            hold(panel, True)
            assert not panel.turn("dispoff", 1) and not panel.turn("refresh_hz", 60)
            hold(panel, False)


def test_vlcd_that_is_made_from_vdd_is_not_waited_for(guest):
    with guest.running(), guest.bound(FROM_VDD) as panel:
        assert scanned(panel, 0.05) and panel.level(Pin.VDD_EN)
        panel.light(False)
        assert not panel.on()
        panel.assert_reported()
