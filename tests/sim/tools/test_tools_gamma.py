# SPDX-License-Identifier: GPL-2.0-or-later
"""segcomctl gamma, and what segcom-sim check says of references."""
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest

from harness import sim
from harness.panels import dts
from harness.paths import BUILD

# Uneven, and not symmetrical, so that no reference can stand in for another.
REFS = [11700000, 10300017, 9500000, 8900300, 8400000, 8000001, 7550000, 7100000, 6150000,
        5900000, 4800000, 4400777, 3900000, 3500000, 3050000, 2400000, 1650003, 250000]
# What the datasheet's table multiplies V224 - V256 by, before dividing by 2.13, from E0 to FF.
LAST_INTERVAL = [2.13, *(top - run * k / 8 for top, run in ((2.13, .33), (1.8, .36), (1.44, .45))
                         for k in range(1, 9)),
                 *(.99 - .99 * k / 8.96 for k in (1, 2, 3, 4, 4.87, 5.74, 6.61))]
TAPS = [*range(0, 257, 32)]
NAMES = [f"vh{tap}" for tap in TAPS] + [f"vl{tap}" for tap in TAPS[::-1]]


def gamma(*args):
    return subprocess.run([BUILD / "bin/segcomctl", "gamma", *map(str, args)], text=True,
                          capture_output=True, errors="replace", timeout=60)


def listed(values):
    return ",".join(map(str, values))


def datasheet(v):
    """v is V0, V32, ... V256."""
    return np.array([v[tap + 1] + (v[tap] - v[tap + 1]) * (32 - k) / 32
                     for tap in range(7) for k in range(32)]
                    + [v[8] + (v[7] - v[8]) * share / 2.13 for share in LAST_INTERVAL])


def test_curve_is_the_datasheets_table():
    lines = gamma("curve", listed(REFS)).stdout.splitlines()
    code, high, low = np.array([[int(cell) for cell in line.split(",")] for line in lines]).T
    assert code.tolist() == [*range(256)]
    assert high == pytest.approx(datasheet(REFS[:9]), abs=0.501)
    assert low == pytest.approx(datasheet(REFS[:8:-1]), abs=0.501)
    assert [lines[0], lines[0xe8], lines[0xff]] == [
        "0,11700000,250000", "232,6952817,4970423", "255,6265808,5765906"]


@pytest.mark.parametrize("text, cause", [
    (listed(REFS[1:]), "18"), (listed(REFS + [1]), "18"), (listed(REFS[::-1]), "vh32"),
    (listed(uv / 1e6 for uv in REFS), "whole"), (listed([-1] + REFS[1:]), "whole"),
    (listed([2 ** 32] + REFS[1:]), "too large")])
def test_curve_refuses(text, cause):
    result = gamma("curve", text)
    assert (result.returncode, result.stdout) == (1, "")
    assert cause in result.stderr


def glass(volts, black=False):
    driven = 1 / (1 + (2.4 / np.maximum(volts, 1e-9)) ** 6)
    return 0.4 + 250 * (driven if black else 1 - driven)


def table(black=False, noise=0.0, step=0.125):
    volts = np.arange(0, 6.01, step)
    light = glass(volts, black) * np.random.default_rng(1).normal(1, noise, len(volts))
    return "".join(f"{v:.3f},{y:.4f}\n" for v, y in zip(volts, light))


def fit(folder, content, *options, target="2.2"):
    (folder / "points.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return gamma("fit", folder / "points.csv", "--target", target, *options)


def parsed(result):
    assert result.returncode == 0, result.stderr
    lines = dict(line.split(": ") for line in result.stdout.splitlines())
    return [np.array(lines[name].split(","), int) for name in ("gamma_refs", "GAMMA_LUT")]


def errors(refs, lut, black, target):
    """In L*, of the true glass at each pixel value."""
    codes = 255 - (lut >> 8) if black else lut >> 8
    light = glass((datasheet(refs[:9]) - datasheet(refs[:8:-1]))[codes] / 2e6, black)
    x = np.arange(256) / 255
    wanted = (x ** 2.2 if target == "2.2" else
              np.where(x <= 0.04045, x / 12.92, ((x + 0.055) / 1.055) ** 2.4))
    shown, wanted = (np.where(y > 0.008856, 116 * np.cbrt(y) - 16, 903.3 * y)
                     for y in ((light - light[0]) / (light[-1] - light[0]), wanted))
    assert light[-1] > 240 and light[0] < 8
    return abs(shown - wanted)


@pytest.mark.parametrize("black", [False, True], ids=["white", "black"])
@pytest.mark.parametrize("target, vls", [("2.2", 12000000), ("srgb", 9000001)])
def test_fit_meets_the_target_on_the_true_glass(tmp_path, black, target, vls):
    refs, lut = parsed(fit(tmp_path, table(black), "--vls-microvolt", vls, target=target))
    chain = [vls - 200000, *refs[:9], vls / 2, *refs[9:], 200000]
    assert chain == sorted(chain, reverse=True)
    assert set(refs + refs[::-1]) == {vls}
    assert (np.diff(lut) >= 0).all()
    alone = errors(refs, np.arange(256) * 257, black, target)
    assert alone[255 - np.array(TAPS[:8]) if black else TAPS[:8]].max() < 0.15
    assert errors(refs, lut, black, target).max() < min(1, alone.max())  # 1 L* is just seen


def test_fit_bears_noise(tmp_path):
    refs, lut = parsed(fit(tmp_path, table(noise=0.01)))
    assert (np.diff(refs) <= 0).all() and (np.diff(lut) >= 0).all()
    assert errors(refs, lut, False, "2.2").max() < 1.5


def test_fit_of_a_fixed_ladder_is_a_table_alone(tmp_path):
    refs, lut = parsed(fit(tmp_path, table(), "--refs", listed(REFS)))
    assert refs.tolist() == REFS
    assert errors(refs, lut, False, "2.2").max() < 1


PLAIN = table(step=0.5)
ROWS = [line.split(",") for line in PLAIN.splitlines()]
GERMAN = PLAIN.replace(",", ";").replace(".", ",")
SAVED = {
    "bom-crlf": "\ufeff" + PLAIN.replace("\n", "\r\n"),
    "utf16-tabs": ("V\tcd/m²\r\n" + PLAIN.replace(",", "\t")).encode("utf-16"),
    "decimal-commas": ("sep=;\nSpannung;Helligkeit cd/m²\n" + GERMAN).encode("cp1252"),
    "title-and-gaps": "Panel 7 at 25 C,\n,\nvolts,light\n" + PLAIN.replace("\n", ",\n\n,,\n"),
    "quoted-commas": "".join(f'"{v}","{y}"\n'.replace(".", ",") for v, y in ROWS),
    "spaces": "".join(f"  {v}   {y}\n" for v, y in ROWS),
    "millivolts": "Drive (mV),Light\n" + "".join(f"{float(v) * 1000:.0f},{y}\n" for v, y in ROWS),
    "swapped-and-falling": "light,voltage\n" + "".join(f"{y},{v}\n" for v, y in ROWS[::-1]),
    "units": "".join(f"{v} V, {y} %\n" for v, y in ROWS),
    "notes": "# July\nV,light,note\n" + PLAIN.replace("\n", ",checked\n"),
    "twice": PLAIN + PLAIN,
}


@pytest.mark.parametrize("name", SAVED)
def test_points_as_people_save_them(tmp_path, name):
    for got, plain in zip(parsed(fit(tmp_path, SAVED[name])), parsed(fit(tmp_path, PLAIN))):
        assert got == pytest.approx(plain, abs=1)


BAD = {
    "empty": "", "not a text file": b"\x89PNG\0\0\1", "larger than": PLAIN * 9000,
    "more than 4096": PLAIN * 400, "at least 4": "1,9\n2,5\n3,1\n",
    ":1: 'O.5'": "O.5,250\n" + PLAIN, ":14: 'nan'": PLAIN + "6.5,nan\n",
    ":14: '6.5,'": PLAIN + "6.5,\n", "semicolons": PLAIN.replace(".", ","),
    "thousands": GERMAN + "6,5;1.000\n", "'mV'": "0,9\n1000,8\n2000,3\n3000,1\n",
    ":1: ',250'": ",250\n" + PLAIN, ":1: '#N/A'": "#N/A,250\n" + PLAIN,
    "near 5.2 V": PLAIN + "5.2,200\n", "neither rises": "1,5\n2,5\n3,5\n4,5\n",
    "no change of brightness": "7,9\n8,7\n9,5\n10,1\n",
}


@pytest.mark.parametrize("cause", BAD)
def test_bad_points_name_the_cause_and_spare_the_old_plot(tmp_path, cause):
    (tmp_path / "old.svg").write_text("old")
    result = fit(tmp_path, BAD[cause], "--plot", tmp_path / "old.svg")
    assert (result.returncode, result.stdout) == (1, "")
    assert cause in result.stderr
    assert (tmp_path / "old.svg").read_text() == "old"


def test_plot_shows_points_references_and_curves(tmp_path):
    parsed(fit(tmp_path, PLAIN, "-o", tmp_path / "a b.svg"))
    svg = ElementTree.parse(tmp_path / "a b.svg")
    assert len(svg.findall("{*}circle")) == len(ROWS) + 9
    target, _, shown = (np.array([pair.split(",") for pair in line.get("points").split()], float)
                        for line in svg.findall("{*}polyline")[1:4])
    assert np.ptp(target[:, 1]) > 200 and abs(target - shown).max() < 3


@pytest.mark.parametrize("args", [[], ["curve"], ["fit", "a.csv"], ["fit", "--target", "2.2"],
                                  ["fit", "a.csv", "--target", "nan"],
                                  ["fit", "a.csv", "--target", "2.2", "--plot", "a.csv"]])
def test_wrong_usage(args):
    assert gamma(*args).returncode == 2


def described(names=(), **values):
    channels = (f"io-channels = {', '.join(f'<&fixed {n}>' for n in range(len(names)))};"
                f"io-channel-names = {', '.join(map(repr, names))};".replace("'", '"'))
    return dts.tft(**values).replace("display@0 {", "display@0 {" + (channels if names else ""))


@pytest.mark.parametrize("panel", [
    described(gamma_microvolt=REFS), described(["vcom"], amplifier_gain_ppm="<(-2000000)>"),
    described(NAMES[::-1] + ["vcom"], amplifier_offset_microvolt=[*range(19)])
], ids=["ladder", "vcom", "all"])
def test_check_takes_ladders_and_dacs(tmp_path, panel):
    result = sim.check(tmp_path, panel)
    assert result.returncode == 0, result.stderr


REFUSED = {
    "segcom,gamma-microvolt: vh32": described(gamma_microvolt=[REFS[1], REFS[0], *REFS[2:]]),
    "segcom,gamma-microvolt: vh0": described(gamma_microvolt=REFS, vlcd_microvolt=11800000),
    "segcom,gamma-microvolt: vl0": described(gamma_microvolt=[*REFS[:17], 199999]),
    'io-channel-names: "vl0" is missing': described(NAMES[:17]),
    '"vh33" is no': described(["vh33"]), "twice": described(["vcom", "vcom"]),
    "segcom,amplifier-gain-ppm: 2 numbers": described(NAMES, amplifier_gain_ppm=[2000000] * 2),
    "segcom,amplifier-gain-ppm: 2 is": described(NAMES, amplifier_gain_ppm=2),
    "vlcd-supply": described(NAMES, vlcd_supply="<&fixed>"),
    "segcom,vcom-range-microvolt": described(vcom_range_microvolt=[4000000, 5000000]),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_check_names_the_property(tmp_path, cause):
    result = sim.check(tmp_path, REFUSED[cause])
    assert result.returncode == 1
    assert cause in result.stdout + result.stderr


@pytest.mark.parametrize("heading, order, taken", [
    ("Vlcd,Photodiode (V)", "vy", (1, 2)), ("sensor (V),U (V)", "yv", (2, 1)),
    ("code,volts,brightness", "nvy", (2, 3)), ("lux,step,LCD drive", "ynv", (3, 1)),
    ("U1 (V),U2 (V)", "vy", None), ("in,out (V)", "vy", None), ("a,b,c", "nvy", None),
    (",drive (V),brightness,note", "nvy", (2, 3)), ("# brightness,drive (V)", "yv", (2, 1)),
    ("# light meter, second try", "vy", (1, 2)), ("brightness,drive\n(rel),(V)", "yv", (2, 1)),
    ("Light meter,LX1\ndrive,brightness", "vy", (1, 2)), ("LCD output,voltage (V)", "yv", None),
    ("volts,pixel reading", "vy", None), ("pixel value,V,lux", "nvy", None),
    ("drive (V),backlight (mA),Y", "vny", None), ("drive (V p-p),light", "vy", None)])
def test_columns_are_named_or_refused(tmp_path, heading, order, taken):
    rows = [dict(zip("vyn", [*line.split(","), "7"])) for line in table().split()]
    result = fit(tmp_path, "\n".join([heading, *(",".join(map(row.get, order)) for row in rows)]))
    if not taken:
        assert result.returncode == 1 and "ambiguous" in result.stderr
        return
    assert "column {}, in units of 1 V; brightness from column {}".format(*taken) in result.stdout
    assert np.array_equal(parsed(result)[0], parsed(fit(tmp_path, table()))[0])


def test_a_square_wave_from_peak_to_peak_is_halved(tmp_path):
    doubled = "".join(f"{2 * float(volts)},{light}\n" for volts, light in
                      (line.split(",") for line in table().split()))
    assert np.array_equal(parsed(fit(tmp_path, "drive (Vpp),brightness\n" + doubled))[0],
                          parsed(fit(tmp_path, table()))[0])
