# SPDX-License-Identifier: GPL-2.0-or-later
"""
Supplies and backlight. Every test on rig.panel() also has the virtual panel check the order of
power at bind and at unbind.
"""
import pytest

from harness import sim
from harness.bed.capture import Pin
from harness.bed.tree import compile_overlay
from harness.guest.displays import (BAD, EACH, NO_DISPOFF, PRU1, SHORT_TRANSFERS, SLOW_CLOCK,
                                    UNREACHABLE_ON_GPIO)
from harness.guest.rig import assert_refused_unpowered, assert_same, assert_unpowered


def test_backlight_is_on_only_while_the_glass_is_driven(rig, display):
    with rig.panel(display) as panel:
        panel.watch()
        assert panel.level(Pin.BACKLIGHT)
    (vdd_on,), (vlcd_on,), (light_on,) = (panel.edges(pin, 1)
                                          for pin in (Pin.VDD_EN, Pin.VLCD_EN, Pin.BACKLIGHT))
    assert vdd_on < vlcd_on < light_on < panel.edges(Pin.BACKLIGHT, 0)[0]
    assert panel.edges(Pin.BACKLIGHT, 0)[0] < panel.edges(Pin.VLCD_EN, 0)[0]


@pytest.mark.parametrize("wiring", [*EACH, PRU1, NO_DISPOFF], ids=lambda display: display.node)
def test_dpms(rig, wiring):
    with rig.panel(wiring) as panel:
        picture = panel.noise(1)
        with panel.client(panel.buffer(picture), "show", "dpms off", "pause", "dpms on"):
            assert_unpowered(panel)
            assert panel.watch() == []
            panel.proceed()
            assert_same(panel.look(), picture)
            assert panel.level(Pin.BACKLIGHT)


def test_suspend_and_resume(rig, display):
    with rig.panel(display) as panel:
        picture = panel.noise(2)
        with panel.showing(picture):
            # The board has no way to wake up, so the kernel turns back once devices are down.
            panel.run("echo devices >/sys/power/pm_test && "
                      "echo 0 >/sys/module/suspend/parameters/pm_test_delay && "
                      "echo freeze >/sys/power/state")
            for pin in (Pin.VDD_EN, Pin.VLCD_EN, Pin.BACKLIGHT):
                assert (len(panel.edges(pin, 1)), len(panel.edges(pin, 0))) == (2, 1), pin.name
            assert_same(panel.look(), picture)


@pytest.mark.parametrize("bad", BAD, ids=lambda display: display.node)
def test_bad_description_is_refused_as_by_check(rig, bad, tmp_path):
    check = sim.run("check", compile_overlay([bad], tmp_path / "bad.dtbo"))
    assert check.returncode == 1
    # From the node's name on; each has its own words before that.
    message = check.stderr[check.stderr.index("display"):].strip()
    assert BAD[bad] in message
    assert message in assert_refused_unpowered(rig.unbound(bad))


@pytest.mark.parametrize("wiring, named", [
    (SHORT_TRANSFERS, "4096"), (SLOW_CLOCK, "segcom,min-refresh-hz"),
    (UNREACHABLE_ON_GPIO, "segcom,min-refresh-hz")], ids=["length", "spi-rate", "gpio-rate"])
def test_panel_beyond_the_transport_is_refused(rig, wiring, named):
    assert named in assert_refused_unpowered(rig.unbound(wiring))


def test_power_off(rig):
    """All transports at once, which saves a boot."""
    panels = [rig.unbound(display) for display in EACH]
    try:
        for panel in panels:
            panel.bind()
            # fbcon lights only the first by itself.
            panel.run(f"cd {panel.device}/graphics/fb* && echo 0 >blank; cd /")
        panels[0].watch()
        assert all(panel.level(Pin.VLCD_EN) for panel in panels)
        rig.machine.power_off()
    finally:
        rig.close()
    for panel in panels:
        assert_unpowered(panel)
