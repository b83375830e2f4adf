# SPDX-License-Identifier: GPL-2.0-or-later
"""Other edges, polarities and clocks from the real modules, on each transport that makes them."""
from contextlib import closing

import pytest

from harness.bed.tree import Display
from harness.guest.displays import SMALL
from harness.guest.rig import Rig, assert_same

pytestmark = pytest.mark.slow

RESTING_HIGH = 'segcom,clocking = "rising-edge"; segcom,lp-active-low; segcom,flm-active-low;'
INVERTERS = "segcom,lp-inverter; segcom,flm-inverter;"
CLOCKS = "segcom,row-clock; segcom,enable-clock = <8>;"
BOTH_EDGES = 'segcom,clocking = "both-edges";'
TWO_CLOCKS = 'segcom,clocking = "two-clocks";'
GLOWING = "segcom,electroluminescent; segcom,flm-lead-ns = <900>;"


def module(name, transport, signals, data_lines=4):
    """data_lines counts those that carry further clocks."""
    return Display(f"{transport}-{name}", transport, signals + SMALL, data_lines, core=1,
                   port="tilcdc")


def clocked(transport):
    return [module("both-edges", transport, BOTH_EDGES + CLOCKS, 6),
            module("two-clocks", transport, TWO_CLOCKS + CLOCKS, 7)]


ON_GPIO = [module("resting-high", "gpio", RESTING_HIGH), *clocked("gpio")]
# Through registers, pins are stamped only as the scan wakes: too coarse for a highest refresh.
GLOWING_ON_GPIO = module("glowing", "gpio", GLOWING)
ELSEWHERE = [module("resting-high", "pru", RESTING_HIGH), *clocked("pru"),
             module("inverters", "dpi", RESTING_HIGH + INVERTERS), *clocked("dpi"),
             module("inverters", "spi", RESTING_HIGH + INVERTERS + "segcom,xck-inverter;"),
             module("clocks", "spi", CLOCKS, 8),
             *(module("glowing", transport, GLOWING) for transport in ("pru", "dpi", "spi"))]


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    displays = [*ON_GPIO, GLOWING_ON_GPIO, *ELSEWHERE]
    with closing(Rig(tmp_path_factory.mktemp("guest"), displays)) as shared:
        yield shared


def assert_shows_noise(panel):
    picture = panel.noise(1)
    with panel.showing(picture):
        panel.settle()
        assert_same(panel.judge() > 127, picture)


@pytest.mark.parametrize("display, banks", [
    (GLOWING_ON_GPIO, 0), *((display, banks) for display in ON_GPIO for banks in (0, 1))
], ids=lambda value: getattr(value, "name", None))
def test_on_gpio(rig, display, banks):
    rig.boot().run(f"echo {banks} >/sys/module/segcom_gpio/parameters/registers && "
                   f"echo {banks} >/sys/module/bed_stamp/parameters/switches")
    rig.machine.gpio_trace.write_ns = 4 * banks
    with rig.panel(display) as panel:
        assert_shows_noise(panel)
        assert panel.counters()["banks"] == banks


@pytest.mark.parametrize("display", ELSEWHERE, ids=lambda display: display.name)
def test_elsewhere(rig, display):
    with rig.panel(display) as panel:
        assert_shows_noise(panel)
