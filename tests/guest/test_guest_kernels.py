# SPDX-License-Identifier: GPL-2.0-or-later
"""The modules built for each of Debian's kernels, and the console booted on those for armhf."""
import re
import subprocess
from dataclasses import replace

import pytest

from harness.bed.kernel import DRIVER, WITH_PRUSS, WITHOUT_DACS
from harness.bed.machine import RASPBERRY_PI_2, Machine
from harness.bed.other_kernels import KERNELS
from harness.guest.console import write_console
from harness.guest.displays import BOTH
from harness.guest.rig import KERNEL_COMPLAINT, Rig, assert_same, assert_unpowered
from harness.host import run
from harness.paths import ROOT

pytestmark = pytest.mark.slow

# A kernel that is only said to have the PRU's drivers does not export their functions.
NO_PRU_DRIVER = re.compile(r"WARNING: modpost: (?=.*segcom-pru)(?=.*undefined)"
                           r".*['\"](pru_rproc|pruss)_\w+['\"].*\n")
SETUP = """
echo 0 >/sys/bus/spi/drivers_autoprobe &&
/sbin/modprobe -a bed-stamp bed-gpio bed-spi gpio_backlight &&
echo 0 >/sys/bus/platform/drivers_autoprobe &&
dmesg -c >/tmp/boot.log && /sbin/modprobe -a segcom-spi segcom-gpio && dmesg -c
"""


@pytest.mark.parametrize("name", KERNELS)
def test_modules_build_without_a_warning(name, tmp_path):
    kernel = KERNELS[name].fetch()
    series, _ = name.split("-")
    assert re.match(r"([7-9]|\d\d)\." if series == "newest" else re.escape(f"{series}."),
                    kernel.release)

    log = DRIVER.compile(kernel, tmp_path, "W=1", "KBUILD_MODPOST_WARN=1", *WITH_PRUSS,
                         *WITHOUT_DACS)
    assert NO_PRU_DRIVER.sub("", log) == ""

    # The PRU's client API came after 6.1.
    expected = {"segcom", "segcom-spi", "segcom-gpio", "segcom-dpi", "segcom-mcp4725",
                "segcom-ad5372", *["segcom-pru"] * (series != "6.1")}
    assert {module.stem for module in tmp_path.glob("*.ko")} == expected
    for module in tmp_path.glob("*.ko"):
        assert run("modinfo", "-F", "vermagic", module).split()[0] == kernel.release
    if series == "newest":
        assert b"segcom_panic_flush" in (tmp_path / "segcom.ko").read_bytes()


@pytest.mark.parametrize("name", [name for name in KERNELS if name.endswith("-armhf")])
def test_console(name, tmp_path):
    fetch = KERNELS[name].fetch
    rig = Rig(tmp_path)
    with Machine(BOTH, {}, replace(RASPBERRY_PI_2, kernel=fetch)) as rig.machine:
        assert rig.machine.run("uname -r").strip() == fetch().release
        log = rig.machine.run(SETUP)
        assert not KERNEL_COMPLAINT.search(log), log
        for display in BOTH:
            panel = rig.unbound(display)
            panel.bind()
            expected = write_console(panel)
            assert_same(panel.look(), expected)
            assert panel.counters()["errors"] == 0
            panel.unbind()
            panel.log()
            assert_unpowered(panel)


def test_probes_refuse_a_compiler_without_the_headers():
    result = subprocess.run(["sh", ROOT / "kernel/compat-probes.sh", "gcc", "-nostdinc"],
                            capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (1, "")
    assert "'gcc' cannot compile this kernel's headers" in result.stderr
