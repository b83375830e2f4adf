# SPDX-License-Identifier: GPL-2.0-or-later
"""Through the netlist, the driver's bytes give the right picture and no violation."""
import pytest

from harness.circuits.bridge_rig import SLOWEST, SMALL, Run, dual, extremes
from harness.circuits.circuit import NS
from harness.panels import dts
from harness.panels.dts import chip


@extremes
@pytest.mark.parametrize("name", SMALL)
def test_small_panels(tmp_path, name, slow):
    # A chained scan's lower half gets its marker a frame late.
    run = Run(tmp_path, SMALL[name][0], 4 if "chained" in name else 2, SMALL[name][1])
    assert run.hold == name.startswith("hold")
    wave = run.play(slow=slow)
    run.assert_is_the_c_model(wave)
    run.assert_shows_the_picture(wave)


@extremes
def test_a_3v3_panel(tmp_path, slow):
    run = Run(tmp_path, dual(chip("st8016s"), vdd_microvolt=3300000), 2, 25_000_000)
    wave = run.play(slow=slow, at_5v=False)
    run.assert_is_the_c_model(wave)
    run.assert_shows_the_picture(wave)


@pytest.mark.slow
@pytest.mark.parametrize("panel", [dts.qvga, dts.vga_dual])
def test_whole_panels_at_70_hz(tmp_path, panel):
    run = Run(tmp_path, panel(gray_levels=2), 1)
    wave = run.play(slow=SLOWEST)
    run.assert_is_the_c_model(wave)
    run.assert_shows_the_picture(wave)


@extremes
@pytest.mark.parametrize("name, word, gap_ns", [
    ("ks0786 at 10 MHz", 8, 100),  # a Raspberry Pi without DMA idles for one clock
    ("ks0786 at 10 MHz", 32, 320),  # a BeagleBone
    ("8 lines, sed1640 at 25 MHz", 32, 320),
])
def test_gaps_between_words(tmp_path, name, word, gap_ns, slow):
    run = Run(tmp_path, SMALL[name][0], 2, SMALL[name][1])
    run.assert_shows_the_picture(run.play(
        lambda host, number, bits, hz: host.transfer(bits, hz, word, gap_ns * NS), slow=slow))
