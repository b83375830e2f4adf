# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs segcom-overlay, reads trees, and keeps the boards' own."""
import os
import re
import struct
import subprocess

from harness.bed.kernel import fetch_source
from harness.bed.tree import compile_tree
from harness.host import cached, run
from harness.paths import BUILD

TOOL = BUILD / "bin/segcom-overlay"
PI_5 = "bcm2712-rpi-5-b"
# Only what the overlays touch, as in raspberrypi/linux: bcm2712-rpi.dtsi has no label "spi".
PI_OS_5 = """/dts-v1/;
/ {
    gpio: gpio { gpio-controller; #gpio-cells = <2>; };
    dpi: dpi { status = "disabled"; };
    spi0: spi {
        #address-cells = <1>; #size-cells = <0>; status = "disabled";
        cs-gpios = <&gpio 8 1>, <&gpio 7 1>;
        spidev@0 { compatible = "spidev"; reg = <0>; };
        spidev@1 { compatible = "spidev"; reg = <1>; };
    };
};
"""


def tool(*args, program=TOOL, **options):
    # Whatever the arguments, no test reaches this machine's /boot.
    environment = {**os.environ, "SEGCOM_ROOT": str(BUILD / "no-root")}
    return subprocess.run([program, *map(str, args)], capture_output=True, text=True,
                          errors="replace", env=environment, timeout=120, **options)


def succeed(*args, **options):
    result = tool(*args, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def card(root, name, text):
    (root / "lib").mkdir(exist_ok=True)
    (root / name).parent.mkdir(parents=True, exist_ok=True)
    (root / name).write_bytes(text.encode("latin-1"))
    return root / name


def wiring(output):
    """The header pin and its function, by signal."""
    table = output.split("Goes to\n")[1]
    return {signal: (header, function) for header, function, signal in re.findall(
        r"^  (\d+|P\d_\d+) +(R30 bit \d+|gpio\d \d+|3\.3 V|\S+) +(\S+) ", table, re.M)}


def read_tree(path):
    """The properties' bytes, by node path and name."""
    blob = path.read_bytes()
    at, strings = struct.unpack_from(">II", blob, 8)
    nodes, names = {}, []

    def text(start):
        return blob[start:blob.index(0, start)].decode()

    while (token := struct.unpack_from(">I", blob, at)[0]) != 9:
        at += 4
        if token == 1:
            names.append(text(at))
            node = nodes["/".join(names) or "/"] = {}
            at += len(names[-1]) + 4 & ~3
        elif token == 2:
            names.pop()
        elif token == 3:
            size, name = struct.unpack_from(">II", blob, at)
            node[text(strings + name)] = blob[at + 8:at + 8 + size]
            at += 8 + (size + 3 & ~3)
    return nodes


def cells(value):
    return [cell for cell, in struct.iter_unpack(">I", value)]


def by_phandle(tree):
    return {cells(node["phandle"])[0]: path for path, node in tree.items() if "phandle" in node}


def display(tree):
    path, = (path for path, node in tree.items() if b"segcom,segcom" in node.get("compatible", b""))
    return path


def board_trees():
    """Every Raspberry Pi, BeagleBone Black and PocketBeagle of the kernel's source, by name."""
    source = fetch_source()
    # The other arm64 files only include those of arm.
    files = sorted([*source.glob("arch/arm/boot/dts/broadcom/bcm2*-rpi-*.dts"),
                    *source.glob("arch/arm64/boot/dts/broadcom/bcm2712*-rpi-*.dts"),
                    *source.glob("arch/arm/boot/dts/ti/omap/am335x-boneblack*.dts"),
                    source / "arch/arm/boot/dts/ti/omap/am335x-pocketbeagle.dts"])

    def fill(top):
        for file in files:
            compile_tree(file, top / f"{file.stem}.dtb", source / "include")

    top = cached("board-trees", files, fill)
    return {file.stem: top / f"{file.stem}.dtb" for file in files}


def pi_os_tree(folder):
    (folder / "pi-os.dts").write_text(PI_OS_5)
    return compile_tree(folder / "pi-os.dts", folder / "pi-os.dtb")


def apply(board, overlay):
    applied = overlay.with_name("applied.dtb")
    run("fdtoverlay", "-i", board, "-o", applied, overlay)
    return applied
