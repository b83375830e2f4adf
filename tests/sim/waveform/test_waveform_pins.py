# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver's pins against the datasheets and the binding, without the virtual panel."""
import numpy as np
import pytest

from harness import sim
from harness.panels import dts, pins
from harness.panels.dts import chain, chip, common, segment


def small(bus, rows=24, **values):
    return dts.panel([chain(segment(16))], [chain(common(rows))], bus, **values)


def driven(folder, panel, size, x, y):
    """The line, the clock (from 1) and the data lines of one black pixel."""
    picture = np.full(size[::-1], 255)
    picture[y, x] = 0
    frame = pins.frames(sim.trace(folder, panel, picture, 2))[0]
    return [(line, clock + 1, value) for line, latched in enumerate(frame)
            for clock, value in enumerate(latched.data) if value]


# Chip, bus width, direction pin high, output, clock, data pin: S6B0796 table 5, ST8016S 6.2.2,
# and the SHL table of the SED1640, whose O0 is output 1.
@pytest.mark.parametrize("model, width, high, output, clock, pin", [
    ("s6b0796", 4, False, 237, 1, 0), ("s6b0796", 4, False, 236, 2, 3),
    ("s6b0796", 4, False, 1, 60, 0), ("s6b0796", 4, True, 4, 1, 0),
    ("s6b0796", 4, True, 10, 3, 2), ("s6b0796", 4, True, 237, 60, 3),
    ("s6b0796", 8, False, 240, 1, 7), ("s6b0796", 8, False, 18, 28, 1),
    ("s6b0796", 8, True, 13, 2, 3), ("s6b0796", 8, True, 233, 30, 7),
    ("st8016s", 4, False, 157, 1, 0), ("st8016s", 4, False, 7, 39, 2),
    ("st8016s", 4, True, 160, 40, 0), ("st8016s", 4, True, 9, 3, 3),
    ("st8016s", 8, False, 158, 1, 5), ("st8016s", 8, True, 146, 19, 6),
    ("sed1640", 4, False, 80, 1, 3), ("sed1640", 4, False, 1, 20, 0),
    ("sed1640", 4, True, 2, 1, 2), ("sed1640", 4, True, 80, 20, 0)])
def test_data_to_output(tmp_path, bus, model, width, high, output, clock, pin):
    count = {"s6b0796": 240, "st8016s": 160, "sed1640": 80}[model]
    columns = chain(chip(model, reverse=not high, pixels=[0, count - 1]),
                    data_lines=list(range(width)))
    panel = dts.panel([columns], [chain(common(8))], bus)
    assert driven(tmp_path, panel, (count, 8), output - 1, 5) == [(5, clock, 1 << pin)]


@pytest.mark.parametrize("segments, commons, size, pixel, expected", [
    # Without segcom,pixels the first output to fill is the leftmost, whichever way it runs.
    ([chain(segment(8, reverse=True))], [chain(common(4))], (8, 4), (0, 0), (0, 1, 8)),
    ([chain(segment(8, outputs=[3, 8]), segment(8))], [chain(common(4))], (14, 4), (0, 0),
     (0, 1, 2)),
    ([chain(segment(8, outputs=[3, 8]), segment(8))], [chain(common(4))], (14, 4), (6, 0),
     (0, 3, 8)),
    ([chain(segment(8), data_lines=[3, 2, 1, 0])], [chain(common(4))], (8, 4), (0, 0), (0, 1, 1)),
    ([chain(segment(8))], [chain(common(8, outputs=[3, 6]))], (8, 4), (0, 0), (2, 1, 8)),
    ([chain(segment(8))], [chain(common(8, outputs=[2, 5], reverse=True))], (8, 4), (0, 0),
     (3, 1, 8)),
    ([chain(segment(8))], [chain(common(4, pixels=[3, 0]))], (8, 4), (0, 0), (3, 1, 8)),
    ([chain(segment(16)), chain(segment(4), data_lines=[4, 5, 6, 7])], [chain(common(4))],
     (20, 4), (16, 0), (0, 1, 128)),
    ([chain(segment(16)), chain(segment(4), data_lines=[4, 5, 6, 7], shift_register=True)],
     [chain(common(4))], (20, 4), (16, 0), (0, 4, 128)),
    ([chain(segment(8)), chain(segment(8), data_lines=[4, 5, 6, 7], scan=1)],
     [chain(common(8, dual=True))], (8, 8), (4, 5), (1, 2, 128))])
def test_placement(tmp_path, bus, segments, commons, size, pixel, expected):
    assert driven(tmp_path, dts.panel(segments, commons, bus), size, *pixel) == [expected]


def test_power_order(tmp_path, bus):
    vcd = sim.trace(tmp_path, small(bus, vdd_delay_us=3000, vlcd_on_delay_us=5000,
                                    vlcd_off_delay_us=7000), sim.noise(16, 24), 3)
    (vdd_on,), (vdd_off,) = pins.edges(vcd, "VDD_EN", 1), pins.edges(vcd, "VDD_EN", 0)
    (vlcd_on,), (vlcd_off,) = pins.edges(vcd, "VLCD_EN", 1), pins.edges(vcd, "VLCD_EN", 0)
    flush = [line for line in pins.lines(vcd) if line.time_ns < vlcd_on]
    assert pins.edges(vcd, "LP", 1)[0] >= vdd_on + 3000000
    assert len(flush) >= 24 and not any(line.flm or line.lit for line in flush)
    assert pins.edges(vcd, "DISPOFF_N", 1)[0] >= vlcd_on + 5000000
    assert pins.edges(vcd, "DISPOFF_N", 0)[-1] + 1200 <= vlcd_off <= vdd_off - 7000000
    # Three were asked for, and a scan ends with a pair.
    assert len(pins.frames(vcd)) == 4


@pytest.mark.parametrize("bus", ["spi", "gpio"])
def test_a_late_frame_is_the_last_again_in_the_other_polarity(tmp_path, bus):
    pictures = [sim.noise(16, 24, seed) for seed in range(8)]
    on_time, late = ([[(line.data, line.fr) for line in frame[:24]] for frame in pins.frames(
        sim.trace(tmp_path, small(bus, fr_lines=0), pictures, 8, *option))]
        for option in ([], ["--late-every", 4]))
    for number in range(8):
        source = number - (number % 4 == 3)
        assert [data for data, _ in late[number]] == [data for data, _ in on_time[source]]
        assert source == number or late[number][5][1] != late[source][5][1]


def test_glass_that_cannot_be_blanked_is_scanned_around_vlcd(tmp_path, bus):
    vcd = sim.trace(tmp_path, small(bus, no_dispoff=True, dispoff_gpios=None),
                    sim.noise(16, 24), 2)
    markers = [frame[0].time_ns for frame in pins.frames(vcd)]
    assert markers[0] < pins.edges(vcd, "VLCD_EN", 1)[0] + 1e9 / 70 / 10
    assert pins.lines(vcd)[-1].time_ns >= pins.edges(vcd, "VLCD_EN", 0)[0] + 20000000


def test_rows_last_equally_long(tmp_path, bus):
    picture = sim.noise(320, 240)
    picture[::3] = 255
    for frame in pins.frames(sim.trace(tmp_path, dts.qvga(bus), picture, 2)):
        times = np.diff([line.time_ns for line in frame[:241]])
        assert len(times) >= 239 and times.max() - times.min() <= 1


@pytest.mark.parametrize("hz", [30, 70, 113])
def test_refresh(tmp_path, bus, hz):
    first, second = pins.frames(sim.trace(tmp_path, dts.qvga(bus, refresh_hz=hz),
                                          sim.noise(320, 240), 2))
    assert hz <= 1e9 / (second[0].time_ns - first[0].time_ns) < hz * 1.002


@pytest.mark.parametrize("every", [1, 2, 7, 12, 24])
def test_fr_flips_every_so_many_lines(tmp_path, bus, every):
    first, second = pins.frames(sim.trace(tmp_path, small(bus, 48, fr_lines=every),
                                          sim.noise(16, 48), 2))
    fr = np.array([line.fr for line in first[:48]])
    assert set(np.diff(np.flatnonzero(np.diff(fr)))) <= {every} and len(set(fr)) == 2
    assert [line.fr for line in second[:48]] == list(1 - fr)


def test_fr_once_a_frame(tmp_path, bus):
    frames = pins.frames(sim.trace(tmp_path, small(bus, fr_lines=0), sim.noise(16, 24), 4))
    assert [{line.fr for line in frame[:24]} for frame in frames] in (
        [{0}, {1}] * 2, [{1}, {0}] * 2)


@pytest.mark.parametrize("make, size, most_hz", [(dts.qvga, (320, 240), 10000000),
                                                 (dts.vga_dual, (640, 480), 28000000)])
def test_spi_reaches_70_hz_in_one_transfer(tmp_path, make, size, most_hz):
    vcd = sim.trace(tmp_path, make(spi_max_frequency=most_hz), sim.noise(*size), 2,
                    "--spi-bytes", tmp_path / "bytes")
    first, second = [line.split() for line in (tmp_path / "bytes").read_text().splitlines()[-3:-1]]
    assert int(second[0]) - int(first[0]) <= 1e9 / 70
    assert int(first[1]) <= most_hz and len(first[2]) // 2 <= 65532
    assert len(pins.frames(vcd)) == 2


def test_spi_pauses_blanked_with_no_row_selected(tmp_path):
    vcd = sim.trace(tmp_path, small("spi"), sim.noise(16, 24), 3)
    for frame in pins.frames(vcd):
        assert [line.lit for line in frame[:25]] == [1] * 24 + [0]


def test_chained_scan_is_never_blanked(tmp_path, bus):
    panel = dts.panel([chain(segment(8)), chain(segment(8), data_lines=[4, 5, 6, 7], scan=1)],
                      [chain(common(20)), chain(common(20), chained_scan=True)], bus)
    vcd = sim.trace(tmp_path, panel, sim.noise(8, 40), 4)
    assert len(pins.edges(vcd, "DISPOFF_N", 1)) == 1
    assert [len(frame) for frame in pins.frames(vcd)[:3]] == [20] * 3


def test_gpio_rate_follows_the_pins(tmp_path):
    """80 clocks of six writes at 200 ns are 96 us, and a part of the core stays free."""
    vcd = sim.trace(tmp_path, dts.qvga("gpio"), sim.noise(320, 240), 1, "--gpio-ns", 200)
    times = np.diff([line.time_ns for line in pins.frames(vcd)[0]])
    assert times.min() == times.max() and 96000 / 0.85 < times[0] < 140000


def test_supply_wires_are_judged_even_if_the_description_has_no_regulators(tmp_path, bus):
    panel = small(bus, vdd_supply=None, vlcd_supply=None)
    vcd = sim.trace(tmp_path, panel, sim.noise(16, 24), 2)
    sim.glass(tmp_path, panel, vcd)
    vcd.write_text(vcd.read_text().replace("VDD_EN", "?").replace("VLCD_EN", "VDD_EN")
                   .replace(" ? $end", " VLCD_EN $end"))
    result = sim.run("show", tmp_path / "panel.dts", vcd, "-o", tmp_path / "glass.png")
    assert result.returncode == 1 and "power order" in result.stdout


def test_vdd_outlasts_a_rail_that_takes_time_to_fall(tmp_path, bus):
    """After 20 ms, 1 uF on 48 kOhm still has 66 % of its voltage."""
    def described(delay_us):
        return dts.panel([dts.chain(dts.segment(16))], [dts.chain(dts.common(24))], bus,
                         vlcd_off_delay_us=delay_us)

    sim.glass(tmp_path, described(None), sim.trace(tmp_path, described(None), sim.noise(16, 24), 2))
    hasty = sim.trace(tmp_path, described(20000), sim.noise(16, 24), 2)
    report = sim.run("show", sim.panel_file(tmp_path, described(None)), hasty,
                     "-o", tmp_path / "glass.png")
    assert report.returncode == 1 and "still has 66 %" in report.stdout
