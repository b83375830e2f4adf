# SPDX-License-Identifier: GPL-2.0-or-later
"""Other edges, polarities and clocks: on the virtual panel, and read from the pins by hand."""
import random
import re

import numpy as np
import pytest

from harness import sim
from harness.panels import dts
from harness.panels.dts import chain, common, gpios, segment

CLOCKINGS = ["falling-edge", "rising-edge", "both-edges", "two-clocks"]


def module(bus, columns=128, rows=16, lines=4, row_times=None, **values):
    return dts.panel([chain(segment(columns), data_lines=list(range(lines)))],
                     [chain(common(rows, **row_times or {}))], bus, **values)


def changes(vcd):
    """Each instant, with the levels before and after it."""
    text = vcd.read_text()
    names = dict(re.findall(r"\$var wire 1 (\S) (\S+)", text))
    levels = dict.fromkeys(names.values(), 0)
    for instant in re.split(r"^#(?=\d+$)", text, flags=re.M)[1:]:
        time, *lines = instant.split()
        after = {**levels, **{names[line[1]]: int(line[0]) for line in lines}}
        yield int(time), levels, after
        levels = after


def first_row(vcd, values):
    """The dots that come before the last LP with FLM, as the binding says a module takes them."""
    clocking, words, row, marked = values.get("clocking"), [], None, False
    lp_on, flm_on = (int(not values.get(f"{pin}_active_low")) for pin in ("lp", "flm"))
    for _, was, now in changes(vcd):
        def fell(pin):
            return was.get(pin, 0) > now.get(pin, 0)
        if {"rising-edge": was["XCK"] < now["XCK"], "both-edges": was["XCK"] != now["XCK"]}.get(
                clocking, fell("XCK") or fell("XCK2")):
            words += [was[f"D{line}"] for line in (3, 2, 1, 0)]
        latched = was["LP"] == lp_on != now["LP"]
        if fell("YSCL") if values.get("row_clock") else latched:
            marked = was["FLM"] == flm_on
        if latched:
            row, words = words if marked and words else row, []
    return row


def with_inverters(bus, values):
    """What the SPI bridge and a DPI port cannot make by themselves."""
    return {**values, "xck_inverter": bus == "spi" and values.get("clocking") == "rising-edge",
            **{f"{pin}_inverter": bus in ("spi", "dpi") and values.get(f"{pin}_active_low", False)
               for pin in ("lp", "flm")}}


ONE_EACH = [*({"clocking": name} for name in CLOCKINGS[1:]), {"lp_active_low": True},
            {"flm_active_low": True}, {"row_clock": True}, {"enable_clock": 8}]


@pytest.mark.parametrize("values", ONE_EACH, ids=lambda values: "-".join(map(str, *values.items())))
def test_each_signal(tmp_path, bus, values):
    panel = module(bus, **with_inverters(bus, values))
    if bus == "spi" and values.get("clocking") in CLOCKINGS[2:]:
        assert "use DPI, GPIO or the PRU" in sim.check(tmp_path, panel).stderr
        return
    picture = sim.noise(128, 16)
    vcd = sim.trace(tmp_path, panel, picture, 4)
    assert np.array_equal(sim.glass(tmp_path, panel, vcd), picture)
    assert first_row(vcd, values) == list(picture[0] == 0)


@pytest.mark.parametrize("seed", range(16))
def test_mixtures(tmp_path, bus, seed):
    rng = random.Random(seed)
    values = {"clocking": CLOCKINGS[seed % (2 if bus == "spi" else 4)],
              "enable_clock": rng.choice([None, 5, 16]), "refresh_hz": rng.choice([70, 1000]),
              "flm_lead_ns": rng.choice([None, 900]), "no_dispoff": rng.random() < 0.3,
              **{name: rng.random() < 0.5
                 for name in ("lp_active_low", "flm_active_low", "row_clock")}}
    columns, rows = rng.randrange(30, 400), rng.randrange(8, 40)
    panel = module(bus, columns, rows, rng.choice([1, 4]), **with_inverters(bus, values))
    picture = sim.noise(columns, rows, seed)
    board = ["--board", "pi4"] * (bus == "gpio" and seed % 3 == 0)
    if bus == "spi" and values["no_dispoff"] and (values["row_clock"] or values["enable_clock"]):
        assert "use DPI, GPIO or the PRU" in sim.check(tmp_path, panel).stderr
        return
    glass = sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, picture, 4, *board))
    assert np.array_equal(glass > 127, picture > 127)


def test_the_enable_clock_falls_after_each_chip_and_within_lp(tmp_path, bus):
    words, falls = 0, set()
    for _, was, now in changes(sim.trace(tmp_path, module(bus, enable_clock=8),
                                         sim.noise(128, 16), 2)):
        words += was["XCK"] > now["XCK"]
        if was["XECL"] > now["XECL"]:
            falls.add("LP" if was["LP"] and now["LP"] else words)
        words *= was["LP"] <= now["LP"]
    assert falls == {8, 16, 24, "LP"}


@pytest.mark.parametrize("sent, taken", [
    ({"enable_clock": 8}, {"enable_clock": 16}), ({"enable_clock": 16}, {"enable_clock": 8}),
    ({}, {"clocking": "both-edges"}), ({"clocking": "both-edges"}, {}),
    ({}, {"clocking": "rising-edge"}), ({}, {"flm_lead_ns": 100}),
    ({"refresh_hz": 121}, {"max_refresh_hz": 120})])
def test_the_virtual_panel_minds_them(tmp_path, sent, taken):
    vcd = sim.trace(tmp_path, module("dpi", **sent), sim.noise(128, 16), 4)
    result = sim.run("show", sim.panel_file(tmp_path, module("dpi", **taken)), vcd, "-o",
                     tmp_path / "glass.png")
    assert result.returncode == 1 and sim.violation_lines(result.stdout)


@pytest.mark.parametrize("transport, values, advice", [
    ("spi", {"clocking": "rising-edge"}, "segcom,xck-inverter"),
    ("spi", {"lp_active_low": True}, "segcom,lp-inverter"),
    ("dpi", {"flm_active_low": True}, "use GPIO or the PRU, or fit an inverter"),
    ("gpio", {"lp_inverter": True}, "takes that signal as the host sends it"),
    ("gpio", {"clocking": "leading"}, '"two-clocks"'),
    ("gpio", {"electroluminescent": True, "fr_lines": 3}, "not for an electroluminescent"),
    ("gpio", {"max_refresh_hz": 60}, "segcom,max-refresh-hz"),
    ("gpio", {"vlcd_microvolt": "<(-22000000)>"}, "segcom,vlcd-negative")])
def test_refusals_say_what_would_do(tmp_path, transport, values, advice):
    result = sim.check(tmp_path, module(transport, **values))
    assert result.returncode == 1 and advice in result.stderr


@pytest.mark.parametrize("values", [{"clocking": "rising-edge"}, {"electroluminescent": True}])
def test_known_chips_are_what_they_are(tmp_path, values):
    result = sim.check(tmp_path, dts.qvga("gpio", **values))
    assert result.returncode == 1 and "S6B0796" in result.stderr


def test_other_tft_sources_are_named(tmp_path):
    panel = dts.panel([chain(segment(2400), data_lines=list(range(18)))],
                      [chain(dts.chip("generic-gate", output_count=480))])
    assert "other than the LH168R are not supported" in sim.check(tmp_path, panel).stderr


EL_ROWS = {"period_ns": 34000, "width_ns": 100, "setup_ns": 140, "hold_ns": 140}


def test_electroluminescent(tmp_path, bus):
    """The EL320.240.36's manual: 120 Hz at most, and VS 140 ns from HS."""
    panel = module(bus, 320, 240, row_times=EL_ROWS, electroluminescent=True, no_dispoff=True,
                   refresh_hz=120)
    picture = sim.noise(320, 240)
    vcd = sim.trace(tmp_path, panel, picture, 4)
    assert np.array_equal(sim.glass(tmp_path, panel, vcd) > 127, picture > 127)

    flm_at, leads, frames = -1000, [], []
    for time, was, now in changes(vcd):
        flm_at = time if was["FLM"] != now["FLM"] else flm_at
        if was["LP"] < now["LP"]:
            leads.append(time - flm_at)
            frames += [time] * now["FLM"]
    assert min(leads) >= 140 and 1e9 / 120 <= min(np.diff(frames))
    assert not re.search("ladder|bias", sim.check(tmp_path, panel).stdout)


def test_a_least_lp_period_that_is_kept_costs_nothing(tmp_path):
    def refresh(row_times):
        columns = segment(320, period_ns=140, width_ns=30, setup_ns=50, hold_ns=50, latch_ns=100)
        panel = dts.panel([chain(columns)], [chain(common(240, **row_times))], "gpio",
                          refresh_hz=99)
        return re.search(r"refresh: (\S+)", sim.check(tmp_path, panel).stdout)[1]
    assert refresh(EL_ROWS) == refresh({}) == "99.0"


@pytest.mark.parametrize("bus", ["gpio", "dpi", "spi"])
def test_a_dispoff_gpio_that_is_high_to_blank(tmp_path, bus):
    picture = sim.noise(128, 16)
    usual, panel = (module(bus, dispoff_gpios=gpios(44, flags=flags)) for flags in (1, 0))
    plain = list(changes(sim.trace(tmp_path, usual, picture, 2)))
    assert [now for _, _, now in changes(sim.trace(tmp_path, panel, picture, 2))] == [
        {**now, "DISPOFF_N": 1 - now["DISPOFF_N"]} for _, _, now in plain]
    assert "lacks GPIO_ACTIVE_LOW" in sim.check(tmp_path, panel).stdout
    assert "lacks" not in sim.check(tmp_path, usual).stdout


def test_gpio_flags_are_in_the_trace(tmp_path):
    picture = sim.noise(128, 16)
    plain = list(changes(sim.trace(tmp_path, module("gpio"), picture, 2)))
    panel = module("gpio", xck_gpios=gpios(40, flags=1),
                   data_gpios=f"{gpios(0, 1, 2)}, {gpios(3, flags=1)}")
    vcd = sim.trace(tmp_path, panel, picture, 2)
    assert [now for _, _, now in changes(vcd)] == [
        {**now, "XCK": 1 - now["XCK"], "D3": 1 - now["D3"]} for _, _, now in plain]
    assert np.array_equal(sim.glass(tmp_path, panel, vcd), picture)
    assert "the GPIO of XCK is inverted" in sim.check(tmp_path, panel).stdout
