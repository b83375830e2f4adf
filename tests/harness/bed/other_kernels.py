# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's oldest, newest, real-time and arm64 kernels. Only the slow tests use them."""
import os
import re
import shlex
from dataclasses import dataclass, replace
from pathlib import Path

from ..host import BedError, cached, progress
from .archive import Archive, host_architecture, open_archive
from .kernel import ARMMP, NO_DEBUG_INFO, TRIPLETS, DebianKernel, Kernel, use_native_modpost
from .machine import Board
from .rootfs import ARMHF

# For a program in usr/lib/linux-kbuild-*/scripts/mod, with the cross compiler's C library.
ARMHF_EMULATOR = 'qemu-arm -L "${0%/*}/../../../../arm-linux-gnueabihf"'
ELF_LOADER = re.compile(rb"/lib(?:64)?/(ld-linux[-\w]*\.so\.\d)\0")


def use_own_libraries(top: Path) -> None:
    """Has the host's programs under top run on the C library there, which is newer than ours."""
    for program in [path for path in (top / "usr").rglob("*") if not path.is_symlink()
                    and path.is_file() and os.access(path, os.X_OK) and ".so" not in path.name]:
        with open(program, "rb") as file:
            head = file.read(4096)
        wanted = head.startswith(b"\x7fELF") and ELF_LOADER.search(head)
        if not wanted:
            continue
        loader = next(top.glob(f"usr/lib/*/{wanted[1].decode()}"))
        libraries = shlex.quote(os.path.relpath(loader.parent, program.parent))
        program.rename(f"{program}.elf")
        program.write_text(f'#!/bin/sh\nself=$(realpath "$0")\nlib=${{self%/*}}/{libraries}\n'
                           f'exec "$lib/{loader.name}" --argv0 "$self" --library-path "$lib" '
                           '"$self.elf" "$@"\n')
        program.chmod(0o755)


@dataclass(frozen=True)
class Backport:
    """A kernel for a later Debian than the host's, with the compiler that it was built by."""
    suite: str
    architecture: str
    flavour: str
    bootable: bool

    def fetch(self) -> Kernel:
        top = cached(f"linux-{self.suite}-{self.flavour}", self, self.fill)
        headers, = top.glob(f"usr/src/linux-headers-*-{self.flavour}")
        release = headers.name.removeprefix("linux-headers-")
        modules = top / "usr/lib/modules" / release
        image = next(top.glob("boot/vmlinuz-*"), modules / "vmlinuz")
        return Kernel(release, image, headers, modules, modules / "dtb", NO_DEBUG_INFO,
                      brings_compiler=True)

    def unpack_newest(self, archive: Archive, top: Path) -> str:
        """Returns the release. A mirror may list one whose files it does not have yet."""
        names = "\n".join(archive.names("linux-binary-"))
        releases = re.findall(rf"^linux-binary-([\d.]+\+deb\d+-{self.flavour})$", names, re.M)
        parts = ["base", "headers", *(["binary", "modules"] if self.bootable else [])]
        for release in releases:
            progress(f"  downloading {release}")
            try:
                archive.unpack([f"linux-{part}-{release}" for part in parts], top)
                return str(release)
            except BedError as error:
                if " 404 " not in str(error):
                    raise
                progress("  the mirror does not have it")
        raise BedError(f"the mirror has no {self.flavour} kernel in {self.suite}")

    def fill(self, top: Path) -> None:
        progress(f"Fetching the {self.flavour} kernel of {self.suite}")
        host = host_architecture()
        with open_archive(self.suite, self.architecture) as archive:
            release = self.unpack_newest(archive, top)
            headers = f"linux-headers-{release}"
            common = archive.dependency(headers, r"linux-headers-\S+-common")
            kbuild = archive.dependency(headers, r"linux-kbuild-[^\s>:]+")
            gcc = archive.dependency(headers, r"gcc-\d+")
            archive.unpack([common], top)
        with open_archive(self.suite, host) as archive:
            archive.unpack(archive.with_dependencies(
                [kbuild, f"{gcc}-{TRIPLETS[self.architecture]}"]), top)
        use_own_libraries(top)
        if self.architecture == "armhf":
            with open_archive(self.suite, self.architecture) as archive:
                use_native_modpost(archive, kbuild, top, ARMHF_EMULATOR)
        # Debian's expects to be installed in /usr/src.
        (top / "usr/src" / headers / "Makefile").write_text(
            "KBUILD_OUTPUT := $(dir $(realpath $(lastword $(MAKEFILE_LIST))))\n"
            f"include $(KBUILD_OUTPUT)../{common}/Makefile\n")


# modpost on a 64-bit host is right for arm64, so no emulator is named.
ARM64 = DebianKernel(ARMMP.suite, "arm64", "6.12-arm64", "")
REAL_TIME = replace(ARMMP, flavour="6.12-rt-armmp")
# QEMU cannot leave out a Pi 3's other cores, and while they spin no idle time is skipped. So they
# start at "wfi; b .-4", in the page that the device tree reserves.
SLEEPING_CORES = ("-device", "loader,addr=0x800,data=0x17ffffffd503207f,data-len=8",
                  *(word for core in (1, 2, 3)
                    for word in ("-device", f"loader,addr=0x800,cpu-num={core}")))
# It runs the same 32-bit programs.
RASPBERRY_PI_3 = Board(("qemu-system-aarch64", "-M", "raspi3b", *SLEEPING_CORES),
                       "broadcom/bcm2837-rpi-3-b.dtb", ARM64.fetch, ARMHF, "console=ttyAMA0 nosmp",
                       modules=("fixed",))

KERNELS: dict[str, DebianKernel | Backport] = {
    "6.1-armhf": replace(ARMMP, flavour="armmp"),
    "6.12-armhf": ARMMP,
    "newest-armhf": Backport("trixie-backports", "armhf", "armmp", bootable=True),
    "6.1-arm64": replace(ARM64, flavour="arm64"),
    "6.12-arm64": ARM64,
    "newest-arm64": Backport("trixie-backports", "arm64", "arm64", bootable=False),
}
