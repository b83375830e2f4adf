# SPDX-License-Identifier: GPL-2.0-or-later
"""The HAT's supplies keep what the chips' datasheets ask, whatever the host does."""
import re

import numpy as np
import pytest

from harness.circuits.supplies import EVENT_AT, VLCD_AT, Corner, simulate
from harness.paths import ROOT

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("negative", [False, True],
                                                        ids=["positive", "negative"])]

HEAVY = Corner(4.75, True, 0.02, 10e-6, 0.05)
CORNERS = [HEAVY, Corner(5.25, True, 0.0005, 1e-7, 0.002), Corner(4.75, False, 0.02, 1e-7, 0.05),
           Corner(5.25, False, 0.0005, 10e-6, 0.002)]
# The S6B0796 works down to 2.4 V, and the SED1640 and KS0786 down to this.
LEAST_VDD = 2.7
# The chips' absolute limit for a level beyond its neighbour.
OUT_OF_ORDER = 0.3
OVERLAY = (ROOT / "dts/boards/hat.dtsi").read_text()


def overlay_seconds(name):
    return int(re.search(rf"segcom,{name}-delay-us = <(\d+)>", OVERLAY)[1]) / 1e6


def settled(waves, wave):
    return np.interp(EVENT_AT - 0.001, waves["t"], wave)


def assert_safe(waves):
    time, vlcd = waves["t"], waves["V0"] - waves["V5"]
    assert waves["VDD"][vlcd > 1].min(initial=5) >= LEAST_VDD
    assert vlcd[time < VLCD_AT].max() < 1
    for n in range(5):
        assert (waves[f"V{n + 1}"] - waves[f"V{n}"]).max() <= OUT_OF_ORDER
    # The ST8016S's limits for V12 and V43.
    assert max((waves["V0"] - waves["V2"]).max(), (waves["V3"] - waves["V5"]).max()) <= 10
    assert vlcd.max() <= max(settled(waves, vlcd) * 1.01, 1)
    assert abs(vlcd[time > EVENT_AT + overlay_seconds("vlcd-off")]).max() < 1
    # The watchdog may unblank after 22 ms, and the picture's window is 6 %.
    assert np.interp(VLCD_AT + 0.022, time, vlcd) == pytest.approx(settled(waves, vlcd), abs=0.6)
    return settled(waves, vlcd)


@pytest.mark.parametrize("event", ["off", "cut", "unplug"])
@pytest.mark.parametrize("corner", CORNERS, ids=range(len(CORNERS)))
def test_full_voltage(tmp_path, negative, corner, event):
    waves = simulate(tmp_path, corner, negative, 4095, event)
    assert assert_safe(waves) == pytest.approx(33, rel=0.01)
    assert settled(waves, waves["VDD"]) == pytest.approx(5 if corner.vdd_5v else 3.3, abs=0.5)
    assert (waves["VDD"][-1] > LEAST_VDD) == (event == "cut") or event == "unplug"


@pytest.mark.parametrize("code", [0, 2048], ids=["zero", "as-it-wakes"])
def test_other_codes(tmp_path, negative, code):
    waves = simulate(tmp_path, HEAVY, negative, code, "unplug", contrast=0.25)
    vlcd = assert_safe(waves)
    assert vlcd == pytest.approx(33 * code / 4096, abs=0.2)
    assert settled(waves, waves["contrast"] - waves["V5"]) == pytest.approx(vlcd / 4, abs=0.1)


def test_the_ceiling_overrules_the_dac(tmp_path, negative):
    """The wiper of 100 kΩ at 0.75 has 18.75 kΩ, against R502's megohm."""
    waves = simulate(tmp_path, HEAVY, negative, 4095, "off", ceiling=0.75)
    assert assert_safe(waves) == pytest.approx(33 * 0.75 / 1.01875, abs=0.2)
