# SPDX-License-Identifier: GPL-2.0-or-later
"""make deb: builds the packages, those for other architectures against unpacked libraries."""
import argparse
import os
import shutil
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..host import BedError, build_folder, progress, run, through_ccache
from ..paths import BUILD, ROOT
from .archive import host_architecture
from .ctl import LIBRARIES

ARCHITECTURES = {"armhf": "arm-linux-gnueabihf", "arm64": "aarch64-linux-gnu",
                 "amd64": "x86_64-linux-gnu"}
# By the name that the linker is given.
LINKED = {"drm": "libdrm.so.2", "fdt": "libfdt.so.1", "kmod": "libkmod.so.2",
          "minizip": "libminizip.so.1", "png": "libpng16.so.16", "stb": "libstb.so.0",
          "z": "libz.so.1"}


def sysroot(architecture: str) -> Path:
    return replace(LIBRARIES, architecture=architecture,
                   compiler=f"{ARCHITECTURES[architecture]}-gcc").fetch()


def copy_checkout(into: Path) -> None:
    """Without what builds have left in it."""
    shutil.copytree(ROOT, into, ignore=shutil.ignore_patterns(
        ".*", "build", "__pycache__", "*.o", "*.ko", "*.mod", "*.mod.c"))


def cross_variables(architecture: str, work: Path) -> list[str]:
    """Takes only LINKED from the sysroot, whose libc.so names this machine's files."""
    top, libraries = sysroot(architecture), work / "lib"
    libraries.mkdir()
    for name, file in LINKED.items():
        for link in (f"lib{name}.so", file):
            (libraries / link).symlink_to(next(top.rglob(file)))
    (work / "include").symlink_to(top / "usr/include")
    (work / "libc").symlink_to(top / "lib" / ARCHITECTURES[architecture])
    # No dpkg database knows these files, so their packages are named here.
    with open(work / "segcom/debian/shlibs.local", "a") as known:
        known.write((ROOT / "debian/shlibs.cross").read_text())
    return [f"DEB_CPPFLAGS_APPEND=-idirafter {work}/include",
            f"DRM_FLAGS=-isystem {work}/include/libdrm",
            f"DEB_LDFLAGS_APPEND=-L{libraries} -Wl,--allow-shlib-undefined",
            f"SHLIBDEPS_FLAGS=-l{libraries}:{work}/libc"]


def build_one(architecture: str, kinds: str, output: Path) -> list[Path]:
    progress(f"Building the packages for {architecture}")
    with build_folder(f"deb-{architecture}") as work:
        copy_checkout(work / "segcom")
        cross = [] if architecture == host_architecture() else cross_variables(architecture, work)
        run("env", f"PATH={through_ccache(work / 'bin')}", "DEB_BUILD_OPTIONS=noautodbgsym",
            *cross, "dpkg-buildpackage", "--no-sign", "--no-check-builddeps", "--no-pre-clean",
            f"--build={kinds}", f"--host-arch={architecture}", cwd=work / "segcom")
        return [Path(shutil.copy(package, output)) for package in sorted(work.glob("*.deb"))]


def build(architectures: Sequence[str], output: Path) -> list[Path]:
    output.mkdir(parents=True, exist_ok=True)
    return [package for number, name in enumerate(architectures)
            for package in build_one(name, "any" if number else "any,all", output)]


def check(packages: Sequence[Path]) -> None:
    progress("Running lintian")
    run("lintian", "--allow-root", "--fail-on", "error,warning", *packages)


def main() -> int:
    parser = argparse.ArgumentParser(prog="deb", description=__doc__)
    parser.add_argument("architectures", nargs="+", choices=ARCHITECTURES)
    try:
        packages = build(parser.parse_args().architectures, BUILD / "deb")
        check(packages)
    except (BedError, OSError) as error:
        progress(f"deb: {error}")
        return 1
    print(*map(os.path.relpath, packages), sep="\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
