# SPDX-License-Identifier: GPL-2.0-or-later
"""What the packages ask of DKMS."""
import pytest

from bed.host import run
from bed.paths import ROOT


@pytest.mark.parametrize("options, header, expected", [
    (["SPI_MASTER=y", "GPIOLIB=y", "PRU_REMOTEPROC=m"], True, "-spi -gpio -pru"),
    (["SPI_MASTER=y", "GPIOLIB=y", "PRU_REMOTEPROC=m"], False, "-spi -gpio"),
    (["GPIOLIB=y"], True, "-gpio"),
])
def test_dkms_expects_the_modules_that_the_kernel_allows(tmp_path, options, header, expected):
    (tmp_path / ".config").write_text("".join(f"CONFIG_{option}\n" for option in options))
    (tmp_path / "include/linux/remoteproc").mkdir(parents=True)
    (tmp_path / "include/linux/module.h").touch()
    if header:
        (tmp_path / "include/linux/remoteproc/pruss.h").touch()
    listed = run("bash", "-c", 'kernel_source_dir=$1; . "$0"; echo "${BUILT_MODULE_NAME[@]}"',
                 ROOT / "dkms.conf", tmp_path)
    assert listed.split() == ["segcom", *(f"segcom{bus}" for bus in expected.split())]
