# SPDX-License-Identifier: GPL-2.0-or-later
"""segcomctl tune and the example scripts on the loaded module."""
import numpy as np
import pytest

from harness.bed.ctl import build_segcomctl
from harness.guest.displays import SPI
from harness.guest.rig import assert_same
from harness.paths import ROOT


def install(panel, program):
    panel.machine.put(f"/tmp/{program.name}", program.read_bytes())
    panel.run(f"chmod +x /tmp/{program.name}")


def knobs(panel):
    return int(panel.knob("fr_lines")), int(panel.knob("refresh_hz"))


@pytest.mark.parametrize("values, status", [("3 5", 0), ("3 9999", 1)])
def test_a_sweep_restores(rig, values, status):
    with rig.panel(SPI) as panel:
        install(panel, ROOT / "tools/examples/sweep-knob")
        before = knobs(panel)
        result, output = panel.machine.attempt(f"DWELL=0.3 /tmp/sweep-knob fr_lines {values} 2>&1")
        assert result == status and "fr_lines = 3" in output and "setting mode 320x240" in output
        assert "failed" not in output
        assert knobs(panel) == before


def test_tune_and_ctrl_c(rig):
    program = build_segcomctl()
    with rig.panel(SPI) as panel:
        install(panel, program)
        fr_lines, refresh_hz = knobs(panel)
        console = panel.look()
        with panel.program("{ /tmp/segcomctl tune; echo status $?; }", until="pot"):
            ramps = panel.look()
            panel.run(r"printf '\n+\n+\n]]]]' >&3")
            panel.await_output("gray?=?300")
            assert knobs(panel) == (fr_lines + 1, refresh_hz + 1)
            assert panel.look().mean() > ramps.mean() + 0.2
            panel.run("kill -INT $(pidof segcomctl)")
            panel.await_output("status")
        assert "the old values are back" in panel.output and "status 1" in panel.output
        assert knobs(panel) == (fr_lines, refresh_hz)
        # A change of rate pauses the scan. The cursor may have blinked.
        panel.watch(0.2)
        assert np.mean(panel.look() == console) > 0.95
        with panel.program("/tmp/segcomctl tune contrast", until="pot"):
            assert_same(panel.look(), ramps)
