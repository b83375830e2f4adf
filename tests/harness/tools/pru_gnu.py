# SPDX-License-Identifier: GPL-2.0-or-later
"""Assembling PRU programs for tests, and handing them to the interpreter."""
import subprocess
from pathlib import Path

from harness import host
from harness.bed import pru_tools
from harness.paths import BUILD, ROOT

FIRMWARE = ROOT / "kernel/transport/pru/segcom-pru.elf"


def assemble(directory: Path, lines: list[str]) -> Path:
    tools = pru_tools.binutils()
    source, unlinked, elf = (directory / f"program.{suffix}" for suffix in ("s", "o", "elf"))
    source.write_text("\n".join([".text", ".global _start", "_start:", *lines, ""]))
    host.run(tools / "pru-elf-as", "-mno-link-relax", source, "-o", unlinked)
    host.run(tools / "pru-elf-ld", "--no-relax", "--nmagic", "--strip-all",
             "-T", ROOT / "kernel/transport/pru/firmware.ld", unlinked, "-o", elf)
    return elf


def interpreter(command: str, elf: Path) -> bytes:
    result = subprocess.run([BUILD / "tests/sim/pru-cpu", command], input=elf.read_bytes(),
                            capture_output=True, timeout=60)
    assert result.returncode == 0, result.stderr.decode()
    return result.stdout
