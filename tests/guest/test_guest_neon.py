# SPDX-License-Identifier: GPL-2.0-or-later
"""The vector loops in booted kernels: probes see their calls, and the glass shows the result."""
import re
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from harness.bed.machine import RASPBERRY_PI_2
from harness.bed.other_kernels import RASPBERRY_PI_3
from harness.bed.tree import Display
from harness.guest.console import write_console
from harness.guest.displays import COMMON, SPI, chain, generic
from harness.guest.rig import Rig, assert_same

pytestmark = pytest.mark.slow

TRACING = "/sys/kernel/debug/tracing"
COLOUR = Display("colour", "dpi", COMMON + 'segcom,subpixels = "rgb";' + "".join(
    chain(f"segments-{scan}", generic("segment", 1920), extra=f"""segcom,scan = <{scan}>;
          segcom,data-lines = <{" ".join(str(8 * scan + line) for line in range(8))}>;""")
    + chain(f"commons-{scan}", generic("common", 120)) for scan in range(2)), data_lines=16)
# ARMv7 has no loop for the levels of colour glass.
BOARDS = {"armhf": (RASPBERRY_PI_2, {"double"}), "arm64": (RASPBERRY_PI_3, {"double", "levels"})}


def loops_at_work(machine):
    """Since the last call. What each loop returns is how much of a row it has done."""
    text = machine.run(f"awk '/ n=[1-9]/ {{ print $5 }}' {TRACING}/trace | sort -u; "
                       f">{TRACING}/trace")
    return set(re.findall(r"\w+", text))


@pytest.mark.parametrize("name", BOARDS)
def test_pictures(name, tmp_path):
    board, colour_loops = BOARDS[name]
    with closing(Rig(tmp_path, [SPI, COLOUR])) as rig:
        rig.board = replace(board, instruction_shift=1)
        machine = rig.boot()
        assert machine.run("uname -m") == {"armhf": "armv7l\n", "arm64": "aarch64\n"}[name]
        for loop in "levels", "double":
            machine.run(f"echo 'r:{loop} segcom:segcom_neon_{loop} n=$retval:u32' "
                        f">>{TRACING}/kprobe_events")
        machine.run(f"echo 1 >{TRACING}/events/kprobes/enable")

        with rig.panel(SPI) as panel:
            expected = write_console(panel)
            assert_same(panel.look(), expected)
            picture = panel.noise(1)
            with panel.showing(picture):
                assert_same(panel.look(), picture)
        assert loops_at_work(machine) == {"levels"}
        with rig.panel(COLOUR) as panel:
            picture = np.random.default_rng(1).integers(0, 2, (240, 640, 4), np.uint8) * 255
            machine.put("/tmp/colour", picture.tobytes())
            with panel.client("buffer XR24 32 /tmp/colour show"):
                panel.watch(0.3)
                panel.judge()
                assert_same(np.asarray(Image.open(tmp_path / "glass.png")) > 127,
                            picture[..., 2::-1] > 127)
        assert loops_at_work(machine) == colour_loops
