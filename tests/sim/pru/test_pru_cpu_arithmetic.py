# SPDX-License-Identifier: GPL-2.0-or-later
"""Random programs leave the same memory in the interpreter as in the GNU simulator."""
import random
import subprocess

import pytest

from harness.bed import pru_tools
from harness.host import ENVIRONMENT
from harness.tools.pru_gnu import assemble, interpreter

FIELDS = {".b0": 8, ".b1": 8, ".b2": 8, ".b3": 8, ".w0": 16, ".w1": 16, ".w2": 16, "": 32}
EDGES = (0, 1, 0x7f, 0x80, 0xff, 0x100, 0xffff, 0x10000, 0x7fffffff, 0x80000000, 0xffffffff)
# R0 to R27 are random, R28 is an address and R29 points into the log of results.
RANDOM_REGISTERS = 28
SCRATCH, SCRATCH_BYTES = 0x10, 0x300
LOG = SCRATCH + SCRATCH_BYTES
SYS_EXIT, SYS_WRITE = 1, 5


class Program:
    """Every result is logged, so that a later one cannot hide a wrong one."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.lines = []
        self.end = LOG

    def add(self, *lines):
        self.lines += lines

    def register(self):
        return f"r{self.rng.randrange(RANDOM_REGISTERS)}"

    def field(self):
        return self.register() + self.rng.choice(list(FIELDS))

    def second(self, limit=256):
        return self.rng.choice([self.field(), self.field(), self.rng.randrange(limit)])

    def refresh(self, register):
        value = self.rng.choice([self.rng.choice(EDGES), *[self.rng.getrandbits(32)] * 2])
        self.add(f"ldi32 {register}, {value}")

    def log(self, field, size=4):
        self.add(f"sbbo &{field.split('.')[0]}, r29, 0, {size}")
        # Not an addition, which would change the carry.
        self.end += size
        self.add(f"ldi r29, {self.end}")

    def operate(self, name):
        to = self.field()
        self.add(f"{name} {to}, {self.field()}" + ("" if name == "not" else f", {self.second()}"))
        self.log(to)
        return to.split(".")[0]

    def logic(self):
        for name in "lsl lsr and or xor not min max clr set lmbd".split():
            self.refresh(self.operate(name))

    def arithmetic(self):
        """Versions of the simulator differ only where a carry is taken as a borrow or back."""
        for first, following in (("add", ["adc"]), ("sub", ["suc", "rsc"]),
                                 ("rsb", ["suc", "rsc"])):
            self.operate(first)
            for _ in range(3):
                self.refresh(self.operate(self.rng.choice(following)))

    def skip_if(self, *lines):
        self.add("ldi r28, 1", *lines, "ldi r28, 2", "1:")
        self.log("r28")

    def branches(self):
        for name in "qblt qbeq qble qbgt qbne qbge".split():
            first = self.field()
            self.skip_if(f"{name} 1f, {first}, {self.rng.choice([first, *[self.second()] * 2])}")
        for name in "qbbc", "qbbs":
            self.skip_if(f"{name} 1f, {self.field()}, {self.second(32)}")

    def jumps(self):
        link, target = self.register() + self.rng.choice([".w0", ".w1", ".w2", ""]), "r28.w2"
        self.skip_if(self.rng.choice(["qba 1f", "jmp 1f"]))
        self.skip_if(f"ldi {target}, %pmem(1f)", f"jmp {target}")
        self.skip_if(f"ldi {target}, %pmem(1f)", f"jal {link}, {self.rng.choice([target, '1f'])}")
        self.log(link)

    def count_down(self):
        register, part = self.register(), self.rng.choice(list(FIELDS))
        # From 0, a byte goes all the way round.
        turns = self.rng.choice([0 if FIELDS[part] == 8 else 1, self.rng.randrange(1, 256)])
        counter = register + part
        self.add(f"ldi {counter}, {turns}", f"1: sub {counter}, {counter}, 1",
                 f"qbne 1b, {counter}, 0", *["nop"] * self.rng.randrange(4))
        self.log(register)
        self.operate("suc")
        self.refresh(register)

    def span(self, longest):
        """Where a burst starts among the registers, and its length."""
        first = self.rng.randrange(RANDOM_REGISTERS * 4)
        length = self.rng.randint(1, min(longest, RANDOM_REGISTERS * 4 - first))
        return f"&r{first // 4}.b{first % 4}", length

    def bursts(self):
        for name in "sbbo", "lbbo", "sbco", "lbco":
            start, length = self.span(112)
            if self.rng.random() < 0.5:
                byte = f"r0.b{self.rng.randrange(4)}"
                self.add(f"ldi {byte}, {length}")
                length = byte
            self.add(f"ldi r28, {SCRATCH + self.rng.randrange(240)}")
            base = "r28" if name.endswith("bo") else 24
            offset = self.rng.choice(["r28.b0", "r28", self.rng.randrange(SCRATCH, 256)])
            self.add(f"{name} {start}, {base}, {offset}, {length}")
        self.add("{} {}, {}".format(self.rng.choice(["zero", "fill"]), *self.span(9)))
        self.log("r0", RANDOM_REGISTERS * 4)

    def write(self):
        for reg in range(RANDOM_REGISTERS):
            self.refresh(f"r{reg}")
        for address in range(SCRATCH, LOG, 96):
            self.add(f"ldi r28, {address}", f"sbbo &r{self.rng.randrange(4)}, r28, 0, 96")
        self.add(f"ldi r29, {LOG}")
        steps = [self.logic, self.arithmetic, self.branches, self.jumps, self.count_down,
                 self.bursts] * 8
        self.rng.shuffle(steps)
        for step in steps:
            step()
        # HALT ends the interpreter's run. To the GNU simulator it is a system call.
        self.add(f"ldi r1, {SYS_WRITE}", "ldi r14, 1", f"ldi r15, {SCRATCH}",
                 f"ldi r16, {self.end - SCRATCH}", "halt",
                 f"ldi r1, {SYS_EXIT}", "ldi r14, 0", "halt")
        return self.lines


@pytest.mark.parametrize("seed", range(64))
def test_a_random_program_computes_what_the_gnu_simulator_does(tmp_path, seed):
    program = Program(seed)
    elf = assemble(tmp_path, program.write())
    expected = subprocess.run([pru_tools.simulator(), elf], env=ENVIRONMENT, check=True,
                              stdout=subprocess.PIPE, timeout=60).stdout
    assert interpreter("run", elf)[SCRATCH:program.end] == expected
