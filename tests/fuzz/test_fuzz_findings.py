# SPDX-License-Identifier: GPL-2.0-or-later
"""What fuzzing has found, each as the smallest description that shows it."""
import re

import numpy as np
import pytest

from harness import sim
from harness.panels import dts
from harness.panels.dts import chain, common, segment

BUSES = ["spi", "gpio", "pru"]


def plain(rows, bus, **values):
    return dts.panel([chain(segment(8))], [chain(common(rows))], bus, gray_levels=2, **values)


def stripes(rows, height):
    return np.tile((np.arange(rows) // height % 2 * 255)[:, None], (1, 8))


@pytest.mark.parametrize("bus", BUSES)
def test_lp_period_holds_between_the_flush_and_the_scan(tmp_path, bus):
    """Without /DISPOFF no wait parts the two."""
    panel = dts.panel([chain(segment(8))], [chain(common(8, period_ns=80000))], bus,
                      no_dispoff=True)
    picture = sim.noise(8, 8)
    shown = sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, picture, 2))
    assert np.array_equal(shown > 127, picture > 127)


# With one row, a lit pixel sees all of VLCD: 24 V for 1/70 s is 171 mV over 2 s.
# At 1/5 bias every line gives 12 V of 60. A counter of 2400 holds 1.6 V for ten frames.
HARMFUL = [(1, {"vlcd_microvolt": 24_000_000}, "refresh-hz"),
           (240, {"vlcd_microvolt": 60_000_000, "bias_ratio": 5, "fr_lines": 0}, "refresh-hz"),
           (240, {"module_fr_lines": 2400}, "module-fr-lines")]


@pytest.mark.parametrize("bus", BUSES)
@pytest.mark.parametrize("rows, values, named", HARMFUL)
def test_dc_before_the_polarity_turns_is_refused(tmp_path, bus, rows, values, named):
    result = sim.check(tmp_path, plain(rows, bus, **values))
    assert result.returncode == 1
    assert re.search(rf"segcom,{named}: (a picture could put \d+ mV of|to cancel its) DC",
                     result.stderr)


@pytest.mark.parametrize("rows, values, named", HARMFUL)
def test_a_lower_least_rate_accepts_that_dc(tmp_path, rows, values, named):
    panel = plain(rows, "gpio", min_refresh_hz=19, **values)
    vcd = sim.trace(tmp_path, panel, np.full((rows, 8), 0), 11)
    shown = sim.run("show", tmp_path / "panel.dts", vcd, "-o", tmp_path / "glass.png")
    assert "mV over 2 s" in shown.stdout


@pytest.mark.parametrize("bus", BUSES)
def test_the_default_least_rate_is_still_accepted(tmp_path, bus):
    assert sim.check(tmp_path, dts.qvga(bus, refresh_hz=21)).returncode == 0


@pytest.mark.parametrize("bus", BUSES)
def test_a_counter_of_half_a_frame_does_not_creep(tmp_path, bus):
    """With 241 pulses a frame, its pattern would move by one line a frame."""
    panel = plain(240, bus, module_fr_lines=121)
    shown = sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, stripes(240, 121), 150))
    assert np.array_equal(shown > 127, stripes(240, 121) > 127)


@pytest.mark.parametrize("bus", BUSES)
def test_no_row_opens_as_a_single_tft_supply_goes(tmp_path, bus):
    """OE falls with VDD, so by then the marker must have left the gates."""
    panel = dts.tft(rows=4, bus=bus, vlcd_supply=None, vgl_supply=None, vgh_supply=None)
    picture = sim.noise(128, 4, colour=True)
    vcd = sim.trace(tmp_path, panel, picture, 2)
    # A trace has a wire for each supply, which "show" would take for a switch.
    vcd.write_text(re.sub("(VLCD|VGL|VGH)_EN", "unused", vcd.read_text()))
    assert np.array_equal(sim.glass(tmp_path, panel, vcd) > 127, picture > 127)


@pytest.mark.parametrize("bus", BUSES)
def test_one_row_still_has_frames(tmp_path, bus):
    """If FLM were high at every LP, a module that turns FR with it would never do so."""
    panel = plain(1, bus, module_fr_lines=0)
    assert sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, np.zeros((1, 8)), 20)).max() == 0


@pytest.mark.parametrize("bus", BUSES)
@pytest.mark.parametrize("limit", ["hold_ns", "period_ns"])
def test_a_slow_common_gets_its_time_after_the_flush(tmp_path, bus, limit):
    """At a high clock, and with next to no wait for VLCD, only the driver's own line gives it."""
    panel = dts.panel([chain(segment(8))], [chain(common(25, **{limit: 93000}))], bus,
                      slow_dispoff=True, vlcd_on_delay_us=10, refresh_hz=840)
    picture = sim.noise(8, 25)
    shown = sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, picture, 2))
    assert np.array_equal(shown > 127, picture > 127)


def crawling(**values):
    """A bridge that holds, at 1 Hz: 66 lines of 15 bits, and 34 bits more to end on a word."""
    return dts.panel([chain(segment(4))], [chain(common(65))], "spi", slow_dispoff=True,
                     gray_levels=2, refresh_hz=1, min_refresh_hz=1, **values)


@pytest.mark.parametrize("spi_hz", [3000, 28_000_000])
def test_the_end_of_a_slow_transfer_does_not_stall_the_scan(tmp_path, spi_hz):
    """At 1 kHz the last line would take 49 ms. A least rate of 1 Hz accepts DC, but no stall."""
    vcd = sim.trace(tmp_path, crawling(spi_max_frequency=spi_hz), sim.noise(4, 65), 4)
    shown = sim.run("show", tmp_path / "panel.dts", vcd, "-o", tmp_path / "glass.png")
    assert "frames: 4\n" in shown.stdout
    assert not [line for line in sim.violation_lines(shown.stdout) if ": DC: " not in line]


def test_a_clock_too_slow_to_end_a_transfer_is_refused(tmp_path):
    result = sim.check(tmp_path, crawling(spi_max_frequency=1100))
    assert result.returncode == 1
    # 49 bits at 1.1 kHz.
    assert "spi-max-frequency: at 1100 Hz the last line would take 45 ms" in result.stderr
