# SPDX-License-Identifier: GPL-2.0-or-later
"""Overlays with the HAT's parts, on the kernel's own drivers and modelled I²C parts."""
import re
import struct
from dataclasses import replace

import numpy as np
import pytest

from harness.bed.capture import Kind
from harness.bed.machine import RASPBERRY_PI_2, Machine
from harness.host import run
from harness.tools.overlay_rig import succeed

pytestmark = pytest.mark.slow

PARTS = "/sys/module/bed_i2c/parameters"
KNOB = "/sys/class/drm/card0/device/vlcd_microvolt"
WIDTH, HEIGHT = 320, 240
EV_ABS = 3
HAT = ("--hat",)
NO_HAT = ("-t", "spi", "--touch", "--backlight")


def boot(folder, rotation, options=HAT):
    """Only the two bus controllers are stand-ins. Also returns what the tool has printed."""
    printed = succeed("f-51543nfu", *options, "-b", "pi2", "--mainline", "--rotation", rotation,
                      "-o", folder / "hat.dtbo")

    def add_hat(tree):
        run("fdtoverlay", "-i", tree, "-o", tree, folder / "hat.dtbo")
        spi, i2c = (run("fdtget", tree, "/__symbols__", label).strip() for label in ("spi", "i2c1"))
        run("fdtput", "-ts", tree, i2c, "compatible", "segcom,bed-i2c")
        run("fdtput", "-ts", tree, spi, "compatible", "segcom,bed-spi")
        run("fdtput", "-tu", tree, spi, "clock-frequency", "250000000")
        run("fdtput", "-tu", tree, spi, "segcom,max-transfer-bytes", "65532")
        run("fdtput", "-d", tree, spi, "dmas", "dma-names", "cs-gpios")

    modules = ("mcp4725", "lm75", "tsc2007", "evdev")
    machine = Machine([], {}, replace(RASPBERRY_PI_2, modules=modules, edit_tree=add_hat,
                                      traces_gpios=False))
    machine.run(f"/sbin/modprobe bed-i2c tsc2007={0x4b if options == HAT else 0x48}; "
                f"/sbin/modprobe -a bed-spi gpio_backlight {' '.join(modules)} segcom-spi; sleep 1")
    return machine, printed


def dac_volts(machine):
    return [record.value for record in machine.records["spi"] if record.kind == Kind.DAC][-1] / 1e6


def test_contrast_follows_the_knob_and_the_temperature(tmp_path):
    """VLCD is ten times the DAC's voltage. Cold glass wants 0.19 % a K more."""
    machine, _ = boot(tmp_path, 0)
    with machine:
        assert dac_volts(machine) * 10 == pytest.approx(5 + 24, abs=0.01)
        machine.run(f"echo 20000000 >{KNOB}")
        assert dac_volts(machine) * 10 == pytest.approx(20, abs=0.01)
        machine.run(f"echo 5 >{PARTS}/celsius; sleep 3")
        assert dac_volts(machine) * 10 == pytest.approx(20 * (1 + 20 * 0.0019), abs=0.01)
        assert machine.run("cat /sys/class/backlight/*/actual_brightness") == "1\n"


def test_without_the_hat_the_printed_pin_switches_the_backlight(tmp_path):
    machine, printed = boot(tmp_path, 0, NO_HAT)
    pin = int(re.search(r"GPIO(\d+) +LIGHT +backlight switch; high is on", printed)[1])
    with machine:
        for blank, level in (4, "lo"), (0, "hi"):
            pins = machine.run(f"echo {blank} >/sys/class/graphics/fb0/blank; sleep 1; "
                               "cat /sys/kernel/debug/pinctrl/*gpio*/pins")
            assert re.search(rf"^pin {pin} .* gpio_out in {level}", pins, re.M), pins


@pytest.mark.parametrize("options, rotation", [
    *((HAT, degrees) for degrees in (0, 90, 180, 270)), (NO_HAT, 90)])
def test_a_touch_arrives_at_its_pixel(tmp_path, options, rotation):
    machine, printed = boot(tmp_path, rotation, options)
    picture = np.zeros((WIDTH, HEIGHT) if rotation % 180 else (HEIGHT, WIDTH))
    picture[50, 30] = 1
    (row, column), = np.argwhere(np.rot90(picture, -rotation // 90)) + 0.5

    # A film that is wired as printed gives the part of the way towards its + edge.
    towards = {"right": column / WIDTH, "left": 1 - column / WIDTH, "bottom": row / HEIGHT,
               "top": 1 - row / HEIGHT}
    x, y = (int(4096 * towards[re.search(rf"(\w+) +{axis}\+", printed)[1]]) for axis in "XY")
    with machine:
        text = machine.run(f"echo {x},{y} >{PARTS}/touch; (sleep 0.1; echo 1 >{PARTS}/press) & "
                           "timeout 2 head -c 64 /dev/input/event0 | od -An -tx1 -v")
    axes = {code: value for kind, code, value in struct.iter_unpack("<8xHHi", bytes.fromhex(text))
            if kind == EV_ABS}
    assert (axes[0] * picture.shape[1] // 4096, axes[1] * picture.shape[0] // 4096) == (30, 50)
