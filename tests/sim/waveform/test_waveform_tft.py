# SPDX-License-Identifier: GPL-2.0-or-later
"""TFT glass: the pins against the LH168R's datasheet, and pictures through the virtual panel."""
import random
import re

import numpy as np
import pytest

from harness import sim
from harness.panels import dts, pins
from harness.panels.dts import chip

PORTS = ["XA", "YA", "ZA", "XB", "YB", "ZB"]


@pytest.fixture(params=["spi", "gpio", "pru"])
def bus(request):
    """A DPI port has too few pins."""
    return request.param


def colours(width, height, seed=0):
    return np.random.default_rng(seed).integers(0, 256, (height, width, 3))


def clocks(vcd):
    """The levels at each rising edge of CK while VGH is on."""
    now, found = {}, []
    for time, batch in pins.changes(vcd):
        if batch.get("CK") and now.get("VGH_EN"):
            found.append({**now, "time": time})
        now.update(batch)
    return found


def codes(edge):
    return [sum(edge[f"{port}{bit}"] << bit for bit in range(8)) ^ 255 * edge["POL" + port[1]]
            for port in PORTS]


def starts(edges):
    return [n for n, edge in enumerate(edges) if edge.get("SPOI") or edge.get("SPIO")]


def refresh(folder, panel):
    return float(re.search(r"refresh: ([\d.]+)", sim.check(folder, panel).stdout).group(1))


@pytest.mark.parametrize("edge", [None, 0, 2])
def test_first_pixels_and_spare_clocks(tmp_path, bus, edge):
    picture = colours(256, 4)
    panel = dts.tft(2, 4, bus, first_data_edge=edge, clocks_before_ls=5, refresh_hz=1000)
    edges = clocks(sim.trace(tmp_path, panel, picture, 1))
    first = starts(edges)[0] + (1 if edge is None else edge)
    assert [codes(e) for e in edges[first:first + 128]] == picture[0].reshape(-1, 6).tolist()
    assert not any(e["LS"] for e in edges[first:first + 128 + 5])
    assert np.diff(starts(edges)).min() > 128


@pytest.mark.parametrize("swap, pair", [(False, [126, 127]), (True, [127, 126])])
def test_left_shift_begins_at_output_128(tmp_path, bus, swap, pair):
    panel = dts.tft(1, 2, bus, sources=[chip("lh168r", reverse=True, pixels=[0, 383])],
                    swap_ports=swap, refresh_hz=1000)
    picture = colours(128, 2)
    edges = clocks(sim.trace(tmp_path, panel, picture, 1))
    assert "SPIO" in edges[0]
    assert codes(edges[starts(edges)[0] + 1]) == picture[0, pair].ravel().tolist()


def test_pol_halves_the_toggling(tmp_path, bus):
    picture = colours(128, 4)
    picture[1, 0::4] = picture[1, 1::4] = 0
    picture[1, 2::4] = picture[1, 3::4] = 255
    edges = clocks(sim.trace(tmp_path, dts.tft(1, 4, bus, refresh_hz=1000), picture, 1))
    bus_levels = np.array([[e[f"{port}{bit}"] for port in PORTS for bit in range(8)]
                           for e in edges])
    assert abs(np.diff(bus_levels, axis=0)).sum(1).max() <= 24


def test_without_pol_pins_data_goes_plain(tmp_path):
    panel = dts.tft(1, 4, "gpio", data_gpios=dts.gpios(*range(50, 98)), refresh_hz=1000)
    picture = colours(128, 4)
    vcd = sim.trace(tmp_path, panel, picture, 2)
    assert not pins.edges(vcd, "POLA", 1) + pins.edges(vcd, "POLB", 1)
    assert abs(sim.glass(tmp_path, panel, vcd) - picture).max() <= 2


def test_rev_flips_by_line_and_by_frame(tmp_path, bus):
    edges = clocks(sim.trace(tmp_path, dts.tft(1, 6, bus, refresh_hz=1000), colours(128, 6), 4))
    rev = np.array([e["REV"] for e in edges if e["LS"]]).reshape(4, 7)[:, :6]
    assert abs(np.diff(rev, axis=0)).all() and abs(np.diff(rev, axis=1)).all()


def test_two_pictures_in_turn_each_get_both_polarities(tmp_path, bus):
    panel = dts.tft(1, 4, bus, refresh_hz=1000)
    vcd = sim.trace(tmp_path, panel, [colours(128, 4, seed) for seed in (1, 2)], 8)
    edges = clocks(vcd)
    latches = [n for n, edge in enumerate(edges) if edge["LS"]][::5]
    assert [edges[n]["REV"] for n in latches] == [edges[latches[0]]["REV"] ^ n % 2
                                                  for n in range(8)]
    # The data of each frame's second line.
    a, b, c, d, *rest = ([codes(edge) for edge in edges[n:n + 70]] for n in latches)
    assert a == b != c == d and rest == [a, b, c, d]
    sim.glass(tmp_path, panel, vcd)


def test_power_order(tmp_path, bus):
    vcd = sim.trace(tmp_path, dts.tft(1, 4, bus, refresh_hz=1000), colours(128, 4), 2)
    order = ["VDD_EN", "VLCD_EN", "VGL_EN", "VGH_EN"]
    times = ([pins.edges(vcd, name, 1)[0] for name in order]
             + [pins.edges(vcd, name, 0)[0] for name in reversed(order)])
    assert times == sorted(set(times))
    assert len([time for time in pins.edges(vcd, "CPV", 1) if time < times[1]]) >= 4


@pytest.mark.parametrize("seed", range(12))
def test_random_panel(tmp_path, bus, seed):
    rng = random.Random(seed)
    count, rows = rng.choice([1, 2, 3, 10]), rng.randint(3, 12)
    last = rng.choice([384, 3 * rng.randint(1, 128)])
    sources = [chip("lh168r", reverse=rng.random() < 0.5) for _ in range(count)]
    sources[-1]["outputs"] = [1, last]
    gates = [chip("generic-gate", output_count=n, reverse=rng.random() < 0.5) for n in (rows, 2)]
    panel = dts.tft(1, 1, bus, sources=sources, gates=gates, negative=rng.random() < 0.5,
                    vdd_microvolt=rng.choice([None, 2500000, 2700000, 3600000]),
                    subpixels=rng.choice(["rgb", "bgr"]), swap_ports=rng.random() < 0.5,
                    first_data_edge=rng.randrange(3), clocks_before_ls=rng.randrange(5),
                    blank_lines=rng.choice([None, 3]), refresh_hz=rng.choice([200, 1000]))
    picture = colours((count - 1) * 128 + last // 3, rows + 2, seed)
    vcd = sim.trace(tmp_path, panel, picture, 2, "--gpio-ns", rng.choice([1, 25, 300]),
                    *["--board", "pi4"] * (bus == "gpio" and seed % 2))
    assert abs(sim.glass(tmp_path, panel, vcd) - picture).max() <= 2


def test_128x160_at_50_hz_over_spi(tmp_path):
    panel, picture = dts.tft(), colours(128, 160)
    vcd = sim.trace(tmp_path, panel, picture, 2, "--spi-bytes", tmp_path / "bytes")
    first, second = pins.edges(vcd, "STV", 1)
    assert second - first <= 1e9 / 50
    transfers = [line.split() for line in (tmp_path / "bytes").read_text().splitlines()]
    assert max(int(hz) for _, hz, _ in transfers) <= 32000000
    assert 60000 < max(len(data) // 2 for _, _, data in transfers) <= 65532
    # In the last whole slot of each transfer, the OPEN bit is 0.
    assert not any(bytes.fromhex(data)[len(data) // 14 * 7 - 1] & 0x80 for _, _, data in transfers)
    assert abs(sim.glass(tmp_path, panel, vcd) - picture).max() <= 2


def test_640x480_at_30_hz_from_the_pru(tmp_path):
    panel, picture = dts.tft(5, 480, "pru", refresh_hz=30), np.kron(colours(20, 480), [[[1]] * 32])
    vcd = sim.trace(tmp_path, panel, picture, 2)
    report = sim.succeed("show", tmp_path / "panel.dts", vcd, "-o", tmp_path / "glass.png").stdout
    assert 30 <= float(re.search(r"refresh: ([\d.]+)", report).group(1)) < 30.1
    assert abs(sim.glass(tmp_path, panel, vcd) - picture).max() <= 2


def test_honest_rates_for_1024x768(tmp_path):
    """769 lines of 517 clocks: 56 bits each at 32 MHz, or 160 ns and a share of DDR."""
    assert refresh(tmp_path, dts.tft(8, 768)) == 1.4
    assert 11.5 < refresh(tmp_path, dts.tft(8, 768, "pru")) < 1e9 / (769 * 517 * 160)


@pytest.mark.parametrize("panel, message", [
    (dts.tft(11, 8), "segments-0: a cascade may have 10 LH168R at most"),
    (dts.tft(vdd_microvolt=5000000), "segcom,vdd-microvolt: 5000000 is outside"),
    (dts.tft(vlcd_microvolt=13500000), "segcom,vlcd-microvolt: 13500000 is outside"),
    (dts.tft(gates=[dts.common(8)]), "compatible: LH168R and generic common cannot share"),
    (dts.tft(sources=[chip("st8016s")]), "cannot share a panel: one is for TFT glass"),
    (dts.tft(bias_ratio=9), "segcom,bias-ratio: not for TFT glass"),
    (dts.qvga(swap_ports=True), "segcom,swap-ports: not for STN glass"),
    (dts.tft(vgh_supply=None), "vgh-supply: has to be switched"),
    (dts.tft(bus="gpio", oe_gpios=None), "oe-gpios"),
    (dts.tft(bus="pru", **{"ti,prus": "<&pru0>"}), "ti,prus: TFT glass needs bits 0 to 10"),
    (dts.tft(10, 1024), "segcom,min-refresh-hz: only 0.8 of 1 Hz")], ids=lambda x: x[-40:])
def test_refused(tmp_path, panel, message):
    result = sim.check(tmp_path, panel)
    assert result.returncode == 1 and message in result.stderr
