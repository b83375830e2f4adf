# SPDX-License-Identifier: GPL-2.0-or-later
"""The committed image is what its sources give, and is rebuilt only when it is not."""
import shutil
import struct

import pytest

from harness import host
from harness.paths import ROOT
from harness.tools.pru_gnu import FIRMWARE, assemble

ELF = FIRMWARE.relative_to(ROOT)
EMBEDDED = "build/obj/tools/sim/pru/built-in.o"


@pytest.fixture
def tree(tmp_path):
    """What the build needs, at another path and with new dates."""
    for name in "kernel", "tests/harness", "tools/sim/pru":
        shutil.copytree(ROOT / name, tmp_path / name, copy_function=shutil.copy)
    for makefile in ROOT / "Makefile", *ROOT.glob("*/*.mk"), *ROOT.glob("*/*/*.mk"):
        copy = tmp_path / makefile.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(makefile, copy)
    return tmp_path


def make(tree, goal):
    return host.run("make", "BUILD=build", goal, cwd=tree)


def test_the_image_is_rebuilt_byte_for_byte(tree):
    (tree / ELF).unlink()
    make(tree, "firmware")
    for name in ELF, f"{ELF}.sha256":
        assert (tree / name).read_bytes() == (ROOT / name).read_bytes()


def test_the_tools_need_no_toolchain_while_the_digests_match(tree):
    (tree / "tests/harness/bed/pru_tools.py").unlink()
    (tree / "kernel/transport/pru/firmware.S").touch()
    make(tree, EMBEDDED)
    assert FIRMWARE.read_bytes() in (tree / EMBEDDED).read_bytes()


def test_a_changed_source_reaches_the_tools(tree):
    make(tree, EMBEDDED)
    with open(tree / "kernel/transport/pru/firmware.S", "a") as source:
        source.write("\t.4byte 0x11223344\n")
    make(tree, EMBEDDED)
    image = (tree / ELF).read_bytes()
    assert bytes.fromhex("44332211") in image and image in (tree / EMBEDDED).read_bytes()


def test_a_source_that_does_not_assemble_leaves_the_image(tree):
    with open(tree / "kernel/transport/pru/firmware.S", "a") as source:
        source.write("\tnonsense\n")
    with pytest.raises(host.BedError, match=r"firmware\.S:\d+: Error"):
        make(tree, EMBEDDED)
    assert (tree / ELF).read_bytes() == FIRMWARE.read_bytes()


def test_the_image_loads_nothing_but_code():
    image = FIRMWARE.read_bytes()
    (table,), (count,) = struct.unpack_from("<I", image, 28), struct.unpack_from("<H", image, 44)
    kind, _, _, address, _, size, flags, _ = struct.unpack_from("<8I", image, table)
    assert (count, kind, address & 0xfffff, flags & 1) == (1, 1, 0, 1) and size <= 0x2000


@pytest.mark.parametrize("section", [".data", ".bss", ".rodata"])
def test_the_link_refuses_data(tmp_path, section):
    with pytest.raises(host.BedError, match="may have no data"):
        assemble(tmp_path, ["halt", f".section {section}", ".space 4"])
