# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver needs IIO only of a kernel that has it."""
import shutil

import pytest

from harness.bed.kernel import ARMMP, Modules
from harness.host import run
from harness.paths import ROOT


@pytest.mark.parametrize("configured", [True, False], ids=["with", "without"])
def test_only_a_kernel_with_iio_is_asked_for_it(tmp_path, configured):
    users = [path.name for path in ROOT.glob("kernel/**/*.c")
             if "iio_" in path.read_text() and path.parent.name != "dac"]
    assert users == ["dac.c"]

    top = tmp_path / "top"
    shutil.copytree(ROOT / "kernel", top / "kernel")
    (top / "Kbuild").write_text("obj-m := probe.o\ncompat-dir := $(src)/kernel\n"
                                "ccflags-y := -I$(compat-dir)\ninclude $(compat-dir)/compat.mk\n")
    (top / "probe.c").write_text(
        ("" if configured else "#undef CONFIG_IIO_MODULE\n")
        + '#include <linux/module.h>\n#include "kernel/drm/dac.c"\nMODULE_LICENSE("GPL");\n')
    Modules("probe", top, (".",)).compile(ARMMP.fetch(), tmp_path, "KBUILD_MODPOST_WARN=1")
    assert (" iio_" in run("nm", "-u", tmp_path / "probe.ko")) == configured
