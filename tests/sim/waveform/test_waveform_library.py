# SPDX-License-Identifier: GPL-2.0-or-later
"""Every panel of the library, on every transport that can carry it."""
import re
import runpy
import subprocess

import numpy as np
import pytest

from harness import sim
from harness.paths import ROOT

GENERATOR = ROOT / "tools/generate/panel_table.py"
TABLE = runpy.run_path(GENERATOR)
PAGE = (ROOT / "Documentation/library.md").read_text()
CARRIED = [(panel.stem, transport) for panel in TABLE["PANELS"] for transport in TABLE["TRANSPORTS"]
           if "(" in TABLE["rate"](sim.SIM, panel, transport)]


def test_the_table_is_current():
    assert subprocess.check_output([GENERATOR, sim.SIM], text=True) == PAGE


def test_every_panel_has_a_transport_and_every_chip_a_panel():
    assert len(CARRIED) >= 72
    assert {name for name, _ in CARRIED} == {panel.stem for panel in TABLE["PANELS"]}
    everything = "".join(panel.read_text() for panel in TABLE["PANELS"])
    for chip in ["s6b0796", "st8016s", "sed1640", "ks0786", "lh168r"]:
        assert f',{chip}"' in everything


@pytest.mark.parametrize("name, transport", CARRIED)
def test_picture(tmp_path, name, transport):
    path = ROOT / f"dts/panels/{name}.dtsi"
    panel = TABLE["tree"](path, transport)
    width, height = map(int, re.search(r"(\d+)x(\d+)", path.read_text()).groups())
    picture = sim.noise(width, height, colour="subpixels" in panel)
    glass = sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, picture, 1))
    assert np.array_equal(glass > 127, picture > 127)
