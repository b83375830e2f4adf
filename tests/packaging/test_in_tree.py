# SPDX-License-Identifier: GPL-2.0-or-later
"""kernel/ copied into the kernel's own tree as Documentation/install.md says, and built there."""
import os
import re
import shutil

import pytest

from harness.bed.kernel import CROSS_ARM, configure, unpack_source
from harness.host import build_folder, cached, run, through_ccache
from harness.paths import ROOT

pytestmark = pytest.mark.slow

# What the driver depends on. What it selects is left for its Kconfig to bring in.
BASE = [f"CONFIG_{name}=y" for name in (
    "EXPERT", "MMU", "COMPILE_TEST", "ARCH_MULTIPLATFORM", "ARCH_MULTI_V7", "AEABI", "MODULES",
    "CC_OPTIMIZE_FOR_SIZE", "DRM", "SPI", "GPIOLIB", "REGULATOR", "REMOTEPROC", "SOC_TI",
    "TI_PRUSS", "PRU_REMOTEPROC")]
MODULES = ["segcom", "segcom-spi", "segcom-gpio", "segcom-pru", "segcom-dpi"]


def build(source, path, options, *goals):
    configure(source, options, "out")
    return run("env", f"PATH={path}", "make", "-s", f"-j{os.cpu_count()}", *CROSS_ARM, "O=out",
               *goals, cwd=source, with_stderr=True)


def test_built_in_and_as_modules():
    with build_folder("in-tree") as source:
        unpack_source(source)
        path = through_ccache(source / "ccache")

        def fill(top):
            build(source, path, BASE, "vmlinux")
            shutil.move(source / "out", top)

        run("cp", "-a", cached("linux-without-segcom", BASE, fill) / "out", source)
        steps = re.search(r"## In the kernel's tree.*?```sh\n(.*?)```",
                          (ROOT / "Documentation/install.md").read_text(), re.S)[1]
        run("env", f"SEGCOM={ROOT}", "sh", "-ec", steps, cwd=source)

        for state in "ym":
            options = [f"CONFIG_DRM_{name.upper().replace('-', '_')}={state}" for name in MODULES]
            assert build(source, path, BASE + options, "vmlinux", "modules") == ""
            linked = (source / "out/System.map").read_text()
            built = {path.stem for path in source.glob("out/drivers/gpu/drm/segcom/*.ko")}
            assert built == (set(MODULES) if state == "m" else set())
            for name in MODULES:
                assert (f" {name.replace('-', '_')}_probe\n" in linked) == (state == "y")
