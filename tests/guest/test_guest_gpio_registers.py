# SPDX-License-Identifier: GPL-2.0-or-later
"""
The GPIO scan through the controllers' registers, beside the kernel's own drivers for them.
Its writes are taken to reach the pins an instruction apart, which is the worst that can happen.
"""
from contextlib import closing
from dataclasses import replace

import pytest

from bench import guest
from harness.bed.capture import OMAP_BANKS, PI_GPIO, Pin
from harness.bed.tree import Display
from harness.guest.displays import GPIO
from harness.guest.rig import Rig, assert_same


def omap_pin(pin, flags=0):
    return f"<&omap{int(pin >= Pin.XCK)} {PI_GPIO[pin]} {flags}>"


# The data lines are in one bank and the rest in another, as on a BeagleBone.
OMAP = replace(GPIO, name="omap", companions=tuple(f"""
    omap{number}: gpio@{address:x} {{
        compatible = "ti,omap4-gpio"; reg = <{address:#x} 0x1000>;
        gpio-controller; #gpio-cells = <2>; interrupts-extended = <&intc 1 {26 + number}>;
    }};""" for number, address in enumerate(OMAP_BANKS)), pins="".join(
        f"{pin.name.lower()}-gpios = {omap_pin(pin)};"
        for pin in (Pin.XCK, Pin.LP, Pin.FLM, Pin.FR))
    + f"data-gpios = {','.join(omap_pin(Pin(line)) for line in range(4))};"
    + f"dispoff-gpios = <&gpio {PI_GPIO[Pin.DISPOFF_N]} 1>;")


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    with closing(Rig(tmp_path_factory.mktemp("guest"), [GPIO, OMAP])) as shared:
        yield shared


@pytest.mark.parametrize("display, banks", [(GPIO, 1), (OMAP, 2), (OMAP, 0)],
                         ids=["pi", "am335x", "am335x-through-gpiolib"])
def test_picture(rig, display, banks):
    """Through gpiolib, the kernel's driver shows that the registers are the right ones."""
    rig.boot().run(f"echo {int(banks > 0)} >/sys/module/segcom_gpio/parameters/registers && "
                   "echo 1 >/sys/module/bed_stamp/parameters/switches")
    rig.machine.gpio_trace.write_ns = 4 if banks else 400
    with rig.panel(display) as panel:
        picture = panel.noise(1)
        with panel.showing(picture):
            assert_same(panel.look(), picture)
        assert panel.counters()["banks"] == banks
        assert panel.run("grep -c -E '[|](xck|lp|flm|fr|data) ' /sys/kernel/debug/gpio") == "8\n"


@pytest.mark.slow
def test_a_clock_takes_100_instructions_at_most():
    assert 4 < guest.gpio_instructions_a_clock() <= 100


@pytest.mark.slow
def test_320x240_reaches_70_hz_on_one_core_of_1_ghz():
    with guest.booted(Display("qvga", "gpio", guest.QVGA)) as machine:
        guest.show(machine, [guest.gray(0)], "pause")
        assert guest.busy_share(machine, 2) < 0.5
        counters = guest.counters(machine)
    assert counters["planned_mhz"] >= 70_000 and counters["refresh_mhz"] >= 69_500
