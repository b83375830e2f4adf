# SPDX-License-Identifier: GPL-2.0-or-later
"""DPI where the usual remedy is slow or missing: a silent halt, an expander, a shared VLCD."""
from contextlib import closing
from dataclasses import replace

import pytest

from harness.bed.capture import Kind, Pin
from harness.guest.displays import DPI_NO_DISPOFF, TILCDC
from harness.guest.faults import PROMISE_MS, REST_S
from harness.guest.rig import Rig, assert_unpowered

pytestmark = pytest.mark.slow

ON_EXPANDER = replace(TILCDC, pins=f"dispoff-gpios = <&expander {Pin.DISPOFF_N:d} 1>;",
                      companions=("""
        expander: expander {
            compatible = "segcom,bed-gpio"; gpio-controller; #gpio-cells = <2>; segcom,sleeps;
        };""",))
SHARED_VLCD = replace(DPI_NO_DISPOFF, companions=("""
        other-consumer { compatible = "segcom,bed-consumer"; vin-supply = <&spi_vlcd>; };""",))


def scanouts_ns(records):
    return [record.time_ns for record in records if record.kind == Kind.SCANOUT]


@pytest.mark.parametrize("display, hz", [(TILCDC, 25), (TILCDC, 70), (ON_EXPANDER, 25)],
                         ids=["25", "70", "expander"])
def test_a_port_that_halts_as_a_pair_begins(tmp_path, display, hz):
    with closing(Rig(tmp_path, [display])) as rig:
        panel = rig.unbound(display)
        panel.bind()
        assert panel.turn("refresh_hz", hz)
        panel.watch(REST_S)
        assert panel.level(Pin.DISPOFF_N) and panel.counters()["errors"] == 0
        panel.run("echo 1 >/sys/module/bed_dpi/parameters/halts; sleep 0.3")
        halt_ns, = scanouts_ns(panel.machine.scanouts.frames)[-1:]
        assert 0 < panel.edges(Pin.DISPOFF_N, 0)[-1] - halt_ns < PROMISE_MS * 1e6


def test_a_takeover_blanks_through_an_expander(tmp_path):
    with closing(Rig(tmp_path, [ON_EXPANDER])) as rig:
        panel = rig.unbound(ON_EXPANDER)
        panel.bind()
        panel.watch(0.3)
        output = panel.run(f"sleep 1 | intrude {panel.port_card()} off; true")
        since_ns = int(output.split("done since")[1].split()[0])
        assert 0 < panel.edges(Pin.DISPOFF_N, 0)[0] - since_ns < PROMISE_MS * 1e6
        panel.watch(REST_S)
        assert panel.level(Pin.DISPOFF_N)
        panel.unbind()
        assert_unpowered(panel)


def test_the_port_is_taken_back_while_another_holds_vlcd(tmp_path):
    with closing(Rig(tmp_path, [SHARED_VLCD])) as rig:
        panel = rig.unbound(SHARED_VLCD)
        panel.run("echo 1 >/sys/bus/platform/drivers_autoprobe && /sbin/modprobe bed-consumer && "
                  "echo 0 >/sys/bus/platform/drivers_autoprobe")
        panel.bind()
        panel.run("echo 1 >/sys/bus/platform/devices/other-consumer/enabled; sleep 0.3")
        panel.run(f"echo | intrude {panel.port_card()} off; sleep 0.5")
        assert panel.counters()["takeovers"] == 1 and not panel.edges(Pin.VLCD_EN, 0)
        scanned = panel.watch(0.2)
        assert len(panel.edges(Pin.FLM, 1, scanned)) >= 13 and panel.edges(Pin.FR, 1, scanned)
