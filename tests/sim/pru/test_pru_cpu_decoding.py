# SPDX-License-Identifier: GPL-2.0-or-later
"""The interpreter reads instructions as GNU objdump does."""
import random
import re

import pytest

from harness import host
from harness.bed import pru_tools
from harness.tools.pru_gnu import FIRMWARE, assemble, interpreter

WORDS = 2048
ORIGIN = 0x20000000
THREE = "add adc sub suc lsl lsr rsb rsc and or xor min max clr set lmbd".split()
BRANCHES = "qblt qbeq qble qbgt qbne qbge qbbc qbbs".split()
BURSTS = "lbbo sbbo lbco sbco".split()
MODELLED = {*THREE, *BRANCHES, *BURSTS, *"not ldi jmp jal halt zero fill qba nop".split()}
NOT_MODELLED = set("slp xin xout xchg sxin sxout sxchg loop iloop".split())


def field(reg, shift, mask):
    return f"r{reg}" + {0xff: f".b{shift // 8}", 0xffff: f".w{shift // 8}", 0xffffffff: ""}[mask]


def ours(line):
    """The mnemonic and operands, with code addresses in words."""
    name, *numbers = line.split()
    numbers = list(map(int, numbers))
    to, a, b = (field(*numbers[i:i + 3]) if numbers[i + 2] else None for i in (0, 3, 6))
    immediate, target, count = numbers[9:]
    b = b or str(immediate)
    length = str(count) if count <= 124 else f"r0.b{count - 125}"
    operands = {
        **dict.fromkeys(THREE, [to, a, b]),
        **dict.fromkeys(BRANCHES, [str(target), a, b]),
        **dict.fromkeys(BURSTS, [to, a or str(numbers[3]), b, length]),
        "not": [to, a], "ldi": [to, b], "jmp": [b], "jal": [to, b], "qba": [str(target)],
        "zero": [to, length], "fill": [to, length],
    }
    return [name, *operands.get(name, [])]


def theirs(pc, text):
    """The same from objdump, with its aliases undone."""
    name, *operands = text.replace(",", " ").split()
    for alias, reg in ("sp", "r2"), ("ra", "r3"), ("fp", "r4"):
        operands = [re.sub(rf"^{alias}\b", reg, operand) for operand in operands]
    operands = [str((int(operand, 16) - ORIGIN) // 4 % 0x10000) if operand.startswith("0x")
                else operand for operand in operands]
    name, *operands = {
        "mov": ["or", *operands, "0"], "ret": ["jmp", "r3.w2"], "call": ["jal", "r3.w2", *operands],
        "wbc": ["qbbs", str(pc), *operands], "wbs": ["qbbc", str(pc), *operands],
    }.get(name, [name, *operands])

    if name in NOT_MODELLED or name.startswith("0x"):
        return ["unknown"]
    read = operands if name == "jmp" else operands[1:]
    if any(operand.startswith("r31") for operand in read):
        return ["r31"]
    return [name, *operands]


def compare(elf):
    """Returns the mnemonics, one for each instruction."""
    listing = host.run(pru_tools.binutils() / "pru-elf-objdump", "-Dz", "--no-show-raw-insn", elf)
    texts = re.findall(r"^[0-9a-f]{8}:\t(.*)$", listing, re.MULTILINE)
    expected = [theirs(pc, text) for pc, text in enumerate(texts)]
    lines = interpreter("decode", elf).decode().splitlines()
    assert [ours(line) for line in lines[:len(expected)]] == expected
    return [name for name, *_ in expected]


def test_the_firmware_is_decoded_as_objdump_does_and_is_all_modelled():
    names = compare(FIRMWARE)
    assert len(names) > 100 and set(names) <= MODELLED


@pytest.mark.parametrize("seed", range(16))
def test_random_words_are_decoded_or_refused_as_objdump_reads_them(tmp_path, seed):
    rng = random.Random(seed)
    # Eight words for each value of the top byte, which holds the operation. The forms that
    # chance would miss take the place of some in 0xa0 to 0xbf, where no instruction is.
    words = [i % 256 << 24 | rng.getrandbits(24) for i in range(WORDS)]
    for i in range(0xa0, WORDS, 256):
        words[i:i + 3] = (0x12e0e0e0, 0x2eff0000 | rng.getrandbits(14),
                          0x2eff8000 | rng.getrandbits(14))
    names = compare(assemble(tmp_path, [f".4byte {word}" for word in words]))
    assert len(names) == WORDS and set(names) == MODELLED | {"unknown", "r31"}
