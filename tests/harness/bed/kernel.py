# SPDX-License-Identifier: GPL-2.0-or-later
"""Kernels to build against and to boot, and modules built for them."""
import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..host import BedError, build_folder, cached, locked, progress, run, through_ccache
from ..paths import BED, BUILD, ROOT
from .archive import Archive, host_architecture, open_archive

TRIPLETS = {"armhf": "arm-linux-gnueabihf", "arm64": "aarch64-linux-gnu"}
# Nothing here reads either. DWARF slows the compiler, and BTF takes pahole.
NO_DEBUG_INFO = ("CONFIG_DEBUG_INFO=", "CONFIG_DEBUG_INFO_BTF_MODULES=")
# The PRU subsystem's drivers, which Debian does not build.
PRUSS_FILES = (
    "drivers/soc/ti/pruss.c", "drivers/soc/ti/pruss.h", "drivers/irqchip/irq-pruss-intc.c",
    "drivers/remoteproc/pru_rproc.c", "drivers/remoteproc/pru_rproc.h",
    "drivers/remoteproc/remoteproc_internal.h", "drivers/remoteproc/remoteproc_elf_helpers.h",
)
# What is taken from the kernel's source package. It is large, so each use is listed.
SOURCE_PARTS = (
    "scripts/checkpatch.pl", "scripts/spelling.txt", "scripts/const_structs.checkpatch",
    "Documentation/devicetree/bindings", "lib/fonts", "include/dt-bindings", "include/uapi/linux",
    "arch/arm/boot/dts", "arch/arm64/boot/dts/broadcom", *PRUSS_FILES,
)


@dataclass(frozen=True)
class Kernel:
    """A kernel on this machine, wherever it came from."""
    release: str
    image: Path
    headers: Path  # for "make -C"
    modules: Path
    trees: Path  # its boards' .dtb files
    options: tuple[str, ...] = ()  # for make
    brings_compiler: bool = False  # in the usr/bin beside its usr/src


def use_native_modpost(archive: Archive, kbuild: str, top: Path, emulator: str) -> None:
    """
    The host's modpost takes pointers in device tables to be as wide as the host's, and so
    rejects a 32-bit module with an of_device_id. The target's own is run in its place.
    """
    with tempfile.TemporaryDirectory(dir=top) as native:
        archive.unpack([kbuild], Path(native))
        for program in list(Path(native).glob("usr/lib/*/scripts/mod/modpost.real-*")):
            modpost = top / program.relative_to(native)
            program.rename(f"{modpost}.native")
            modpost.write_text(f'#!/bin/sh\nexec {emulator} "$0.native" "$@"\n')


@dataclass(frozen=True)
class DebianKernel:
    suite: str
    architecture: str
    flavour: str  # as in linux-image-FLAVOUR
    emulator: str  # a command that runs its architecture's programs

    def fetch(self) -> Kernel:
        top = cached(f"linux-{self.flavour}", self, self.fill)
        modules, = top.glob("**/lib/modules/*")
        release = modules.name
        return Kernel(release, top / f"boot/vmlinuz-{release}",
                      top / f"usr/src/linux-headers-{release}", modules,
                      top / f"usr/lib/linux-image-{release}",
                      (f"CROSS_COMPILE={TRIPLETS[self.architecture]}-", *NO_DEBUG_INFO))

    def packages(self, archive: Archive) -> tuple[str, str]:
        """The image and the headers of one release.

        A signed kernel and its metapackages come out later than the unsigned one. Until then
        they name headers that have left the archive, and the newest of the series stands in.
        """
        named = archive.dependency(f"linux-headers-{self.flavour}", r"linux-headers-[^\s>:]+")
        series = ".".join(named.split(".")[:2])
        board = re.sub(r"^[\d.]+-", "", self.flavour)
        listed = [name for name in archive.names(f"{series}.")
                  if re.search(rf"\d-{board}$", name)]
        headers = named if named in listed or not listed else listed[0]
        image = headers.replace("headers", "image")
        return image if image in archive.names(image) else f"{image}-unsigned", headers

    def fill(self, top: Path) -> None:
        progress(f"Fetching Debian's {self.flavour} kernel")
        with open_archive(self.suite, self.architecture) as archive:
            image, headers = self.packages(archive)
            common = archive.dependency(headers, r"linux-headers-\S+-common")
            kbuild = archive.dependency(headers, r"linux-kbuild-[^\s>:]+")
            progress(f"  downloading {image} and its headers")
            archive.unpack([image, headers, common, f"{kbuild}:{host_architecture()}"], top)
            if self.emulator:
                use_native_modpost(archive, kbuild, top, self.emulator)
        # Debian's expects to be installed in /usr/src.
        (top / "usr/src" / headers / "Makefile").write_text(
            f"include $(dir $(realpath $(lastword $(MAKEFILE_LIST))))../{common}/Makefile\n")


ARMMP = DebianKernel("bookworm", "armhf", "6.12-armmp", "qemu-arm -L /usr/arm-linux-gnueabihf")


SOURCE = "linux-source-6.12"
CROSS_ARM = ("ARCH=arm", "CROSS_COMPILE=arm-linux-gnueabihf-")


def source_archive() -> Path:
    def fill(top: Path) -> None:
        progress(f"Fetching {SOURCE}")
        with open_archive(ARMMP.suite, ARMMP.architecture) as archive:
            archive.unpack([SOURCE], top)

    return cached(f"{SOURCE}-package", (), fill) / f"usr/src/{SOURCE}.tar.xz"


def unpack_source(top: Path, parts: Sequence[str] = ()) -> None:
    """All of the kernel's source, or only these parts."""
    run("tar", "-x", "-I", "xz -T0", "--no-same-owner", "--strip-components=1", "-f",
        source_archive(), *(f"{SOURCE}/{part}" for part in parts), cwd=top)


def fetch_source() -> Path:
    """The top of a kernel source tree that holds SOURCE_PARTS."""
    return cached(SOURCE, SOURCE_PARTS, lambda top: unpack_source(top, SOURCE_PARTS))


def configure(source: Path, options: Sequence[str], output: str = ".") -> None:
    """An ARM kernel with these lines of .config and nothing that they do not select."""
    (source / "wanted.config").write_text("".join(f"{line}\n" for line in options))
    run("make", "-s", *CROSS_ARM, f"O={output}", f"KCONFIG_ALLCONFIG={source}/wanted.config",
        "allnoconfig", cwd=source)
    if dropped := set(options) - set((source / output / ".config").read_text().splitlines()):
        raise BedError(f"{SOURCE} does not take {', '.join(sorted(dropped))}")


def sources(top: Path, parts: Sequence[str]) -> list[Path]:
    """The files that Kbuild reads, without those that a build in the checkout has left."""
    files = [file for part in parts for file in [top / part, *sorted((top / part).rglob("*"))]]
    return [file for file in files
            if re.fullmatch(r"Kbuild|Makefile|.*\.(h|S|sh|mk)|.*(?<!\.mod)\.c", file.name)]


@dataclass(frozen=True)
class Modules:
    """A set of modules with one Kbuild file."""
    name: str
    top: Path
    parts: tuple[str, ...]
    needs: tuple["Modules", ...] = ()  # whose symbols it uses
    options: tuple[str, ...] = ()
    borrowed: tuple[str, ...] = ()  # files of the kernel's source, put beside the Kbuild file
    target: str = "modules"
    shared: tuple[Path, ...] = ()  # files of the checkout, put beside the Kbuild file

    def output(self, kernel: Kernel) -> Path:
        return BUILD / "modules" / kernel.release / self.name

    def inputs(self) -> list[Path]:
        return [*sources(self.top, self.parts), *self.shared,
                *(file for other in self.needs for file in other.inputs())]

    def compile(self, kernel: Kernel, into: Path, *options: str) -> str:
        """Builds a copy, leaves the .ko files in a directory, and returns all that make said."""
        with build_folder(f"{kernel.release}-{self.name}") as scratch:
            copy, headers = Path(scratch, "source"), kernel.headers
            if " " in str(headers):
                run("cp", "-a", headers.parents[1], scratch)
                headers = Path(scratch, *headers.parts[-3:])
            for file in sources(self.top, self.parts):
                target = copy / file.relative_to(self.top)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(file, target)
            for file in [*self.shared, *(fetch_source() / name for name in self.borrowed)]:
                shutil.copy(file, copy)
            symbols = []
            for other in self.needs:
                other.build(kernel)
                symbols.append(str(shutil.copy(other.output(kernel) / "Module.symvers",
                                               Path(scratch, f"{other.name}.symvers"))))
            path = through_ccache(Path(scratch, "bin"),
                                  f"{headers.parents[1]}/bin" if kernel.brings_compiler else "")
            try:
                log = run("env", f"PATH={path}", "make", "-s", "-k", f"-j{os.cpu_count()}",
                          "-C", headers, f"M={copy}",
                          f"KBUILD_EXTRA_SYMBOLS={' '.join(symbols)}", *self.options,
                          *kernel.options, *options, self.target, with_stderr=True)
            except BedError as error:
                raise BedError(str(error).replace(str(copy), str(self.top))) from None
            for module in [*copy.rglob("*.ko"), copy / "Module.symvers"]:
                shutil.copy(module, into)
            return log.replace(str(copy), str(self.top))

    def build(self, kernel: Kernel) -> list[Path]:
        """The .ko files, built again only if a source has changed."""
        contents = [(file, file.read_bytes()) for file in self.inputs()]
        digest = hashlib.sha256(repr((kernel, self.options, contents)).encode())
        output = self.output(kernel)
        stamp = output / digest.hexdigest()
        with locked(output):
            if not stamp.exists():
                progress(f"Building the {self.name} modules for {kernel.release}")
                shutil.rmtree(output, ignore_errors=True)
                output.mkdir()
                if log := self.compile(kernel, output):
                    progress(log)
                stamp.touch()
        return sorted(output.glob("*.ko"))


DRIVER = Modules("driver", ROOT, ("Kbuild", "kernel"))
STAND_INS = Modules("bed", BED / "module", (".",),
                    shared=tuple(sorted(ROOT.glob("kernel/compat*"))))

# As on Raspberry Pi OS, so that our drivers for DACs are built.
WITHOUT_DACS = ("CONFIG_MCP4725=", "CONFIG_AD5360=")
# As if the kernel had been configured with the PRU subsystem.
WITH_PRUSS = ("CONFIG_PRU_REMOTEPROC=m",
              "KCPPFLAGS=-DCONFIG_TI_PRUSS_MODULE -DCONFIG_PRU_REMOTEPROC_MODULE")
PRUSS = Modules("pruss", BED / "pruss", (".",), (STAND_INS,), WITH_PRUSS, PRUSS_FILES)
PRU_DRIVER = Modules("driver-pru", ROOT, DRIVER.parts, (DRIVER, PRUSS), WITH_PRUSS,
                     target="segcom-pru.ko")
