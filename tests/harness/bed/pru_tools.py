# SPDX-License-Identifier: GPL-2.0-or-later
"""GNU's tools for the PRU, which Debian has only as source. Run, it prints where binutils are."""
import os
import shutil
import sys
from pathlib import Path

from ..host import BedError, cached, progress, run

SOURCES = Path("/usr/src")
# Unoptimised: the programs have milliseconds of work, and compiling them is what takes time.
CONFIGURE = ("--target=pru-elf", "--disable-nls", "--disable-werror", "--disable-gdb",
             "--disable-gprof", "--disable-gprofng", "--disable-libctf", "--disable-plugins",
             "--disable-dependency-tracking", "--with-system-zlib", "--without-zstd",
             "--without-debuginfod", "CFLAGS=-O0", "MAKEINFO=true")


def build(package: str, pattern: str, goals: list[str], programs: dict[str, str]) -> Path:
    """A directory with the programs, each named pru-elf-KEY and found at VALUE in the build."""
    archives = sorted(SOURCES.glob(pattern))
    if not archives:
        raise BedError(f"there is no {SOURCES / pattern}: install {package}")
    archive = archives[-1]

    def fill(directory: Path) -> None:
        progress(f"Building {', '.join(programs)} for the PRU from {package}, once")
        source, objects = directory / "work/source", directory / "work/objects"
        source.mkdir(parents=True)
        objects.mkdir()
        run("tar", "-xf", archive, "-C", source, "--strip-components=1")
        run(source / "configure", *CONFIGURE, cwd=objects)
        run("make", f"-j{os.cpu_count() or 1}", "MAKEINFO=true", *goals, cwd=objects)
        for name, built in programs.items():
            shutil.copy(objects / built, directory / f"pru-elf-{name}")
        shutil.rmtree(directory / "work")

    recipe = (archive.name, archive.stat().st_size, CONFIGURE, goals, programs)
    return cached(f"pru-{package}", recipe, fill)


def binutils() -> Path:
    return build("binutils-source", "binutils/binutils-*.tar.*",
                 ["all-gas", "all-ld", "all-binutils"],
                 {"as": "gas/as-new", "ld": "ld/ld-new", "objdump": "binutils/objdump"})


def simulator() -> Path:
    return build("gdb-source", "gdb.tar.*", ["all-sim"], {"run": "sim/pru/run"}) / "pru-elf-run"


if __name__ == "__main__":
    try:
        print(binutils())
    except BedError as error:
        sys.exit(str(error))
