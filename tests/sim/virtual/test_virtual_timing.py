# SPDX-License-Identifier: GPL-2.0-or-later
"""Every AC limit of every chip and grade: met exactly, and missed by 1 ns."""
import pytest

from harness.panels import dts
from harness.panels.dts import chain, chip, common
from harness.panels.waveform import OUTPUTS, Shown, Wave, noise, words

VOLTS = (4_500_000, 3_000_000, 2_700_000)

# From the datasheets' AC tables: what is limited, its symbol, and ns at each of VOLTS.
SEGMENT = {
    "S6B0796": {
        "period": ("TWCK", 50, 66, 82), "high": ("TWCKH", 15, 23, 28),
        "low": ("TWCKL", 15, 23, 28), "setup": ("TDS", 10, 15, 20), "hold": ("TDH", 12, 23, 23),
        "lp_high": ("TWLPH", 15, 30, 30), "to_lp": ("TLD", 0, 0, 0),
        "fall_to_lp": ("TSL", 30, 50, 65), "lp_to_rise": ("TLS", 25, 30, 30),
        "lp_to_fall": ("TLH", 25, 30, 30), "enable": ("TS", 30 + 10, 41 + 15, 57 + 15),
        "removal": ("TSD", 100, 100, 100), "blanked": ("TWDL", 1200, 1200, 1200)},
    "ST8016S": {
        "period": ("tWCK", 66, 82, 125), "high": ("tWCKH", 23, 28, 51),
        "low": ("tWCKL", 23, 28, 51), "setup": ("tDS", 15, 20, 30), "hold": ("tDH", 23, 23, 40),
        "lp_high": ("tWLPH", 30, 30, 51), "to_lp": ("tLD", 0, 0, 0),
        "fall_to_lp": ("tSL", 50, 51, 51), "lp_to_rise": ("tLS", 30, 30, 51),
        "lp_to_fall": ("tLH", 30, 30, 51), "enable": ("tS", 41 + 15, 57 + 15, 78 + 36),
        "removal": ("tSD", 100, 100, 100), "blanked": ("tWDL", 1200, 1200, 1200)},
    "SED1640": {
        "period": ("tC", 100, 133, 153), "high": ("tWCH", 30, 50, 50),
        "low": ("tWCL", 30, 50, 50), "setup": ("tDS", 30, 50, 50), "hold": ("tDH", 20, 30, 30),
        "to_lp": ("tLD", 0, 0, 0), "lp_to_fall": ("tLH", 40, 65, 75),
        "fall_to_lp": ("tWLH", 40, 65, 75), "enable": ("tSUE", 55 + 35, 85 + 40, 95 + 50),
        "fr_early": ("tDF", -900, -900, -900), "fr_late": ("tDF", -900, -900, -900)},
    "KS0786": {
        "period": ("fCLK2", 125, 154, 154), "high": ("tcWH", 45, 60, 60),
        "low": ("tcWL", 45, 60, 60), "setup": ("tDSU", 20, 20, 20), "hold": ("tDH", 20, 20, 20),
        "lp_high": ("tw1", 45, 60, 60), "to_lp": ("tSL1", 10, 10, 10),
        "fall_to_lp": ("tSL2", 45, 60, 60), "lp_to_rise": ("tLS1", 45, 60, 60),
        "lp_to_fall": ("tLS2", 10, 10, 10), "enable": ("tPSU", 120, 120, 120)},
}
# The same for both chips, but for the case of the first letter.
COMMON = {
    "lp_period": ("WLP", 250, 250, 250), "lp_high": ("WLPH", 15, 30, 30),
    "flm_setup": ("SU", 30, 30, 30), "flm_hold": ("H", 50, 50, 50),
    "removal": ("SD", 100, 100, 100), "blanked": ("WDL", 1200, 1200, 1200),
}
ROWS = 4


def panel(model, vdd_uv):
    if model in ("S6B0796", "ST8016S"):
        rows = chip(model.lower(), outputs=[1, ROWS])
    else:
        rows = common(ROWS, period_ns=100, width_ns=10, setup_ns=10, hold_ns=10)
    return dts.panel([chain(*[chip(model.lower())] * 2)], [chain(rows)], vdd_microvolt=vdd_uv)


def wave_with(what, ns, picture):
    """A frame in which one interval lasts `ns` and all others are long."""
    clock = dict(high=ns // 2, low=ns - ns // 2, setup=ns // 2)
    timing = {
        "period": clock, "enable": clock,
        "fall_to_lp": dict(to_lp=500, lp_high=500 + ns),
        "lp_to_rise": dict(lp_high=500, from_lp=ns - 500),
        "lp_to_fall": dict(from_lp=ns - 1000),
        "fr_early": dict(fr_delay=ns), "fr_late": dict(fr_delay=-ns),
        "removal": {}, "blanked": {}, "lp_period": {},
    }.get(what, {what: ns})
    wave = Wave(**timing).power_up(ROWS)

    if what == "blanked":
        wave.switch("DISPOFF_N", 0).switch("DISPOFF_N", 1, after=ns)
    if what == "removal":
        wave.switch("DISPOFF_N", 0).line().set("DISPOFF_N", 1, wave.now - ns)
    if what == "lp_period":
        wave.line().switch("LP", 1, after=ns - 100).switch("LP", 0, after=100)
    return wave.frame(picture).power_down()


def found(shown, kind):
    return {v.symbol for v in shown.violations if v.node.startswith(kind)}


@pytest.mark.parametrize("grade", range(3))
@pytest.mark.parametrize("model, what", [(m, w) for m in SEGMENT for w in SEGMENT[m]])
def test_segment_limit(tmp_path, model, what, grade):
    symbol, *limits = SEGMENT[model][what]
    picture = noise(ROWS, 2 * OUTPUTS[model])
    # The hand-over fits in the shortest clock period, so only too fast a clock can miss it.
    besides = [SEGMENT[model]["period"][0]] if what == "enable" else []

    met, missed = (Shown(tmp_path, panel(model, VOLTS[grade]), wave_with(what, ns, picture))
                   for ns in (limits[grade], limits[grade] - 1))

    met.expect(*besides).expect_picture(picture)
    if (model, what) == ("KS0786", "enable") and grade:
        besides.append("tcWH")      # 119 ns cannot hold two phases of 60
    assert found(missed, "segments") == {symbol, *besides}
    assert missed.status == 1


@pytest.mark.parametrize("grade", range(3))
@pytest.mark.parametrize("what", COMMON)
@pytest.mark.parametrize("model, letter", [("S6B0796", "T"), ("ST8016S", "t")])
def test_common_limit(tmp_path, model, letter, what, grade):
    symbol, *limits = COMMON[what]
    picture = noise(ROWS, 2 * OUTPUTS[model])

    met, missed = (Shown(tmp_path, panel(model, VOLTS[grade]), wave_with(what, ns, picture))
                   for ns in (limits[grade], limits[grade] - 1))

    assert found(met.expect_picture(picture), "commons") == set()
    assert found(missed, "commons") == {letter + symbol}


@pytest.mark.parametrize("grade", range(3))
@pytest.mark.parametrize("model", SEGMENT)
def test_as_many_limits_at_once_as_fit(tmp_path, model, grade):
    ns = {what: row[1 + grade] for what, row in SEGMENT[model].items()}
    lp_high = ns["high"] + ns["fall_to_lp"] - ns["to_lp"]
    wave = Wave(high=ns["high"], low=ns["period"] - ns["high"], setup=ns["setup"], hold=ns["hold"],
                to_lp=ns["to_lp"], lp_high=lp_high, flm_setup=30, flm_hold=50, from_lp=300)
    picture = noise(ROWS, 2 * OUTPUTS[model])

    Shown(tmp_path, panel(model, VOLTS[grade]), wave.play(picture)).expect().expect_picture(picture)


@pytest.mark.parametrize("vdd_uv, period", [(5_500_000, 66), (4_499_999, 82), (2_999_999, 125),
                                            (None, 125)])
def test_supply_picks_the_grade(tmp_path, vdd_uv, period):
    picture = noise(ROWS, 320)
    Shown(tmp_path, panel("ST8016S", vdd_uv), wave_with("period", period, picture)).expect()
    Shown(tmp_path, panel("ST8016S", vdd_uv),
          wave_with("period", period - 1, picture)).expect("tWCK")


def test_report_names_time_and_chip_and_counts_repeats(tmp_path):
    """Of two chips in one cascade, only the slower objects, and only to the data that it takes."""
    mixed = dts.panel([chain(chip("s6b0796"), chip("st8016s"))],
                      [chain(chip("st8016s", outputs=[1, 4]))])
    wave = Wave(setup=14).power_up(0)
    first_fall = wave.now + 2000 + 1000
    wave.frame([[0, 0, 0, 0, 1, 1, 1, 1] * 50] * 4).power_down()

    shown = Shown(tmp_path, mixed, wave).expect("tDS")

    assert shown.violations == [((first_fall + 60 * 2000) / 1e9, "segments-0/chip@1", "ST8016S",
                                 "tDS", "data set-up is 14 ns, needs 15 ns (160 times)")]


def test_late_enable_loses_a_clock(tmp_path):
    wave = wave_with("period", 40, noise(ROWS, 320))
    assert {"tS", "short line"} <= Shown(tmp_path, panel("ST8016S", 5_000_000), wave).symbols


@pytest.mark.parametrize("period, symbols", [(300, []), (299, ["tSU"])])
def test_carry_between_commons(tmp_path, period, symbols):
    """The ST8016S hands its marker on 200 ns after LP, to a chip that wants it 100 ns before."""
    rows = chain(chip("st8016s"), common(4, period_ns=250, width_ns=50, setup_ns=100, hold_ns=10))
    wave = Wave().switch("VDD_EN", 1).switch("DISPOFF_N", 1).line([0] * 40, flm=True)
    for _ in range(159):
        wave.line([0] * 40)
    wave.switch("LP", 1, after=period - 100).switch("LP", 0, after=100)

    shown = Shown(tmp_path, dts.panel([chain(chip("st8016s"))], [rows]), wave)

    assert [(v.node, v.symbol) for v in shown.violations if v.symbol != "power order"] == [
        ("commons-0/chip@1", symbol) for symbol in symbols]


def test_what_real_controllers_do(tmp_path):
    """LP rises with the last clock, FLM lasts a line, FR moves with LP, and clocks are spare."""
    picture = noise(ROWS, 160)
    wave = Wave(to_lp=0, lp_high=2000, flm_setup=80_000, flm_hold=2000).power_up(ROWS)
    for _ in range(2):
        for n, bits in enumerate(picture):
            wave.line(words(bits) + [15, 0, 15], flm=not n, flip=not n)

    Shown(tmp_path, panel("SED1640", 5_000_000), wave.power_down()).expect().expect_picture(picture)
