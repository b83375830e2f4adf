# SPDX-License-Identifier: GPL-2.0-or-later
"""A made-up sysfs with one panel, and segcomctl tune running on it."""
import os
import select
import struct
import subprocess

from harness.paths import BUILD

CTL = BUILD / "bin/segcomctl"
LIMIT_S = 60


def unpack_tree(source, folder):
    """Lays a device tree out as the kernel does: a folder a node, a file a property."""
    blob = subprocess.run(["dtc", "-q", "-O", "dtb"], input=source.encode(),
                          stdout=subprocess.PIPE, check=True).stdout
    at, strings = struct.unpack_from(">II", blob, 8)
    while (token := struct.unpack_from(">I", blob, at)[0]) != 9:
        at += 4
        if token == 1:
            name = blob[at:blob.index(0, at)]
            folder /= name.decode()
            folder.mkdir(parents=True)
            at += len(name) + 1
        elif token == 2:
            folder = folder.parent
        elif token == 3:
            size, name = struct.unpack_from(">II", blob, at)
            name = blob[strings + name:blob.index(0, strings + name)]
            (folder / name.decode()).write_bytes(blob[at + 8:at + 8 + size])
            at += 8 + size
        at += -at % 4


class Board:
    def __init__(self, root, source, **knobs):
        self.root, self.pattern, self.names = root, root / "pattern.png", list(knobs)
        tree, self.device = root / "sys/firmware/devicetree/base", root / "sys/devices/spi0.0"
        card, driver = root / "sys/class/drm/card0", root / "sys/bus/spi/drivers/segcom-spi"
        unpack_tree(source, tree)
        for folder in self.device, card, driver:
            folder.mkdir(parents=True)
        (card / "device").symlink_to(self.device)
        (self.device / "driver").symlink_to(driver)
        (self.device / "of_node").symlink_to(tree / "display@0")
        for name, value in knobs.items():
            (self.device / name).write_text(f"{value}\n")

    def knobs(self):
        return {name: int((self.device / name).read_text()) for name in self.names}

    def start(self, *steps, before=(), **streams):
        streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE,
                   "stderr": subprocess.STDOUT, **streams}
        return subprocess.Popen([*before, CTL, "tune", *steps, "-o", self.pattern], bufsize=0,
                                env={**os.environ, "SEGCOM_ROOT": str(self.root)}, **streams)

    def tune(self, keys, *steps):
        process = self.start(*steps)
        output, _ = process.communicate(keys.encode(), LIMIT_S)
        return process.returncode, output.decode()


def read_until(fd, ending):
    """Reads up to the text, or to the end."""
    text = b""
    while not text.endswith(ending.encode()):
        assert select.select([fd], [], [], LIMIT_S)[0], text
        if not (byte := os.read(fd, 1)):
            break
        text += byte
    return text.decode()
