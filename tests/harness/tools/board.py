# SPDX-License-Identifier: GPL-2.0-or-later
"""A board as segcomctl sees it: made-up /sys, /proc, /boot and /lib trees."""
import os
import struct
import subprocess

import numpy as np
from PIL import Image

from harness.host import run
from harness.panels import dts
from harness.paths import BUILD

KNOBS = {"dispoff": 0, "refresh_hz": 70, "gray_levels": 16, "fr_lines": 13, "invert": 0,
         "dither": 0}
RELEASE = "6.12.1-test"
BASE = "sys/firmware/devicetree/base"


def unflatten(blob, folder):
    """A flattened tree as sysfs shows it."""
    at, strings = struct.unpack_from(">2I", blob, 8)
    while (token := struct.unpack_from(">I", blob, at)[0]) != 9:
        at += 4
        if token == 1:
            name = blob[at:blob.index(0, at)]
            folder = folder / name.decode()
            folder.mkdir(parents=True, exist_ok=True)
            at += len(name) + 1
        elif token == 2:
            folder = folder.parent
        elif token == 3:
            size, name = struct.unpack_from(">2I", blob, at)
            name = blob[strings + name:blob.index(0, strings + name)].decode()
            (folder / name).write_bytes(blob[at + 8:at + 8 + size])
            at += 8 + size
        at += -at % 4


class Board:
    def __init__(self, top, program=BUILD / "bin/segcomctl"):
        self.top, self.program = top, program
        self.write("proc/sys/kernel/osrelease", RELEASE + "\n")
        self.write("etc/hostname", "board\n")
        self.write(f"{BASE}/model", "made up\0")
        self.card(0, self.device("gpu", "platform", driver="vc4-drm"))

    def write(self, name, content):
        path = self.top / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def link(self, name, target):
        for folder in ((self.top / name).parent, self.top / target):
            folder.mkdir(parents=True, exist_ok=True)
        (self.top / name).symlink_to(self.top / target)

    def describe(self, source, node="display@0"):
        run("dtc", "-q", "-o", self.top / "tree.dtb", self.write("tree.dts", source))
        unflatten((self.top / "tree.dtb").read_bytes(), self.top / BASE)
        (self.top / BASE / "display@0").rename(self.top / BASE / node)

    def device(self, name, bus="spi", node=None, driver=None):
        folder = f"sys/devices/{name}"
        self.link(f"sys/bus/{bus}/devices/{name}", folder)
        if node:
            self.link(f"{folder}/of_node", f"{BASE}/{node}")
        if driver:
            self.link(f"{folder}/driver", f"sys/bus/{bus}/drivers/{driver}")
        return folder

    def card(self, number, device):
        self.link(f"sys/class/drm/card{number}/device", device)
        self.link(f"sys/class/drm/card{number}-SPI-1/device", f"sys/class/drm/card{number}")

    def panel(self, source=dts.qvga(), number=1, node="display@0", **knobs):
        self.describe(source, node)
        folder = self.device(f"spi0.{number}", node=node, driver="segcom-spi")
        self.card(number, folder)
        for name, value in {**KNOBS, **knobs}.items():
            self.write(f"{folder}/{name}", f"{value}\n")

    def unbound(self, source=dts.qvga(), bus="spi", loaded=True):
        self.describe(source)
        self.device("spi0.1", "spi" if bus == "spi" else "platform", "display@0")
        if loaded:
            self.write(f"sys/module/segcom_{bus}/initstate", "live\n")

    def module(self, release, built_for):
        source = self.write("module.c", '__attribute__((section(".modinfo"))) const char m[] = '
                            f'"name=segcom_spi\\0vermagic={built_for} SMP";')
        run("gcc", "-c", source, "-o", self.write(f"lib/modules/{release}/segcom-spi.ko", ""))
        for index in ("order", "builtin", "builtin.modinfo"):
            self.write(f"lib/modules/{release}/modules.{index}", "")
        run("depmod", "-b", self.top, release)

    def knobs(self, number=1):
        return {name: int((self.top / f"sys/devices/spi0.{number}" / name).read_text())
                for name in KNOBS}

    def ctl(self, *args, status=0):
        result = subprocess.run([self.program, *map(str, args)], capture_output=True,
                                text=True, errors="replace", timeout=60,
                                env={**os.environ, "SEGCOM_ROOT": str(self.top)})
        assert result.returncode == status, result.stdout + result.stderr
        return result.stdout + result.stderr

    def picture(self, *args, panel=dts.qvga()):
        self.ctl(*args, "--panel", self.write("panel.dts", panel), "-o", self.top / "out.png")
        return np.asarray(Image.open(self.top / "out.png")).astype(int)

    def shown(self, pixels):
        Image.fromarray(np.asarray(pixels, np.uint8)).save(self.top / "in.png")
        return self.picture("show", self.top / "in.png")
