# SPDX-License-Identifier: GPL-2.0-or-later
"""A kernel for the emulated Pi with KASAN, UBSAN, lockdep, kmemleak and fault injection."""
import os
import re
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

from ..host import cached, progress, run
from ..paths import BED
from .kernel import CROSS_ARM, SOURCE, Kernel, Modules, configure, unpack_source
from .machine import RASPBERRY_PI_2

OPTIONS = [line for line in (BED / "checking.config").read_text().splitlines()
           if line.startswith("CONFIG_")]
# Each is a file, a pattern and what replaces it.
PATCHES = [
    # A port with a panic screen of its own, as Raspberry Pi's vc4 has.
    ("drivers/gpu/drm/tilcdc/tilcdc_plane.c", r"#include <drm/drm_fourcc.h>",
     r"#include <drm/drm_fb_dma_helper.h>\n\g<0>"),
    ("drivers/gpu/drm/tilcdc/tilcdc_plane.c", r"\.atomic_update = ",
     r".get_scanout_buffer = drm_fb_dma_get_scanout_buffer, \g<0>"),
    # The rest are the kernel's own faults under a failing allocation, which would end a sweep
    # before it has reached all of the driver's.
    # An error pointer is put as if it were a device.
    ("drivers/gpu/drm/drm_drv.c", r"put_device\(minor->kdev", r"if (!IS_ERR(minor->kdev)) \g<0>"),
    # A device that could not be registered still counts as registered, and warns as it is freed.
    ("drivers/gpu/drm/drm_drv.c", r"\nerr_minors:\n", r"\g<0>dev->registered = false;\n"),
]
HOOKS = Modules("checking", BED / "checking-module", (".",))


def patch(source: Path) -> None:
    """A pattern that is not found has been fixed by Debian, or the sweeps will say otherwise."""
    for name, pattern, replacement in PATCHES:
        (source / name).write_text(re.sub(pattern, replacement, (source / name).read_text()))


def compile_kernel(source: Path) -> None:
    configure(source, OPTIONS)
    run("make", "-s", f"-j{os.cpu_count()}", *CROSS_ARM, "zImage", "modules",
        f"broadcom/{RASPBERRY_PI_2.tree}", cwd=source)


def install(source: Path, top: Path) -> None:
    """Keeps what it takes to boot the kernel and to build modules for it."""
    run("make", "-s", *CROSS_ARM, f"INSTALL_MOD_PATH={top}", "modules_install", cwd=source)
    for link in top.glob("lib/modules/*/build"):
        link.unlink()
    shutil.copy(source / "arch/arm/boot/zImage", top)
    shutil.copy(source / "arch/arm/boot/dts/broadcom" / RASPBERRY_PI_2.tree, top)
    # A kernel for one core warns of a list of cores.
    run("fdtput", "-r", top / RASPBERRY_PI_2.tree, "/cpus")
    # As deep as Debian's headers, which Modules.compile() may have to move.
    headers = top / "usr/src/headers"
    headers.mkdir(parents=True)
    run("cp", "-a", "--parents", "Makefile", ".config", "Module.symvers", "include", "scripts",
        "arch/arm/Makefile", "arch/arm/include", headers, cwd=source)
    (headers / "Makefile").write_text("".join(f"{setting}\n" for setting in CROSS_ARM)
                                      + (source / "Makefile").read_text())


def fill(top: Path) -> None:
    progress(f"Building the checking kernel from {SOURCE}")
    # Not in the cache, whose path may have a space in it.
    with tempfile.TemporaryDirectory(prefix="segcom-") as scratch:
        unpack_source(Path(scratch))
        patch(Path(scratch))
        compile_kernel(Path(scratch))
        install(Path(scratch), top)


def fetch() -> Kernel:
    top = cached("linux-checking", (OPTIONS, PATCHES), fill)
    modules, = top.glob("lib/modules/*")
    return Kernel(modules.name, top / "zImage", top / "usr/src/headers", modules, top)


# The checks take many instructions, so each is given less time. Less memory is less to scan.
CHECKING = replace(RASPBERRY_PI_2, kernel=fetch, instruction_shift=0,
                   arguments="console=ttyAMA0 mem=256M kasan_multi_shot log_buf_len=1M")
