# SPDX-License-Identifier: GPL-2.0-or-later
"""segcom-sim check: what it prints, and what it refuses."""
import re
import subprocess

import pytest

from harness import sim
from harness.panels import dts
from harness.panels.dts import chain, chip, common, segment
from harness.paths import ROOT

ST, S6, SED, KS = chip("st8016s"), chip("s6b0796"), chip("sed1640"), chip("ks0786")
UPPER = [4, 5, 6, 7]


def columns(*chips, **values):
    return dts.panel([chain(*chips, **values)], [chain(common(64))])


def rows(*chips, **values):
    return dts.panel([chain(segment(64))], [chain(*chips, **values)])


def over(model, lines=64, **values):
    return dts.panel([chain(model)], [chain(common(lines))], **values)


REFUSED = [
    (dts.panel([], [chain(S6)]), "display@0: has no segments-0"),
    (dts.panel([chain(ST)], []), "display@0: has no commons-0"),
    (columns(), "display@0/segments-0: has no chip"),
    (dts.qvga().replace("commons-0", "common-0"), "common-0: a chain is named commons-0"),
    (dts.vga_dual().replace("commons-1", "commons-00"), "another chain has the number 0"),
    (columns(ST, chip("st8016s", reg=2)), "segments-0/chip@1: reg: 2 leaves a gap"),
    (columns(ST, chip("st8016s", reg=0)), "reg: another chip has reg 0"),
    (columns(chip("st8016s", reg=None)), "segments-0/chip@0: reg: missing"),
    (columns(chip("hd44780")), 'chip@0: compatible: "segcom,hd44780" is not a known chip'),
    (rows(SED), "commons-0/chip@0: compatible: SED1640 cannot drive commons"),
    (rows(segment(8)), "commons-0/chip@0: compatible"),
    (columns(common(8)), "segments-0/chip@0: compatible"),
    (columns(SED, KS), "segments-0/chip@1: compatible: KS0786 and SED1640 cannot share"),
    (dts.panel([chain(SED)], [chain(S6)]), "chip@0: compatible: SED1640 and S6B0796"),
    (dts.panel([chain(KS)], [chain(ST)]), "chip@0: compatible: KS0786 and ST8016S"),
    (columns(chip("generic-segment")), "chip@0: segcom,output-count: missing"),
    (columns(segment(0)), "chip@0: segcom,output-count: 0 is outside"),
    (columns(chip("st8016s", output_count=80)), "chip@0: segcom,output-count: only for generic"),
    (columns(chip("st8016s", period_ns=10)), "chip@0: segcom,period-ns: only for generic"),
    (columns(chip("st8016s", outputs=[0, 80])), "chip@0: segcom,outputs"),
    (columns(chip("st8016s", outputs=[1, 161])), "chip@0: segcom,outputs"),
    (columns(chip("st8016s", outputs=[9, 8])), "chip@0: segcom,outputs"),
    (columns(chip("st8016s", outputs=[9])), "chip@0: segcom,outputs: must be 2 numbers"),
    (columns(chip("st8016s", pixels=[0, 160])), "chip@0: segcom,pixels: <0 160> cannot be spread"),
    (columns(chip("st8016s", pixels=[5, 5])), "chip@0: segcom,pixels"),
    (columns(chip("st8016s", pixels=[0, 0xffffffff])), "chip@0: segcom,pixels"),
    (columns(ST, chip("st8016s", pixels=[159, 318])), "chip@1: segcom,pixels: column 159 is on"),
    (columns(ST, chip("st8016s", pixels=[161, 320])), "no output drives column 160"),
    (columns(segment(4000), segment(8, pixels=[3999, 4006])), "column 3999 is on another"),
    (rows(common(8), common(8, pixels=[7, 14])), "commons-0/chip@1: segcom,pixels: row 7 is on"),
    (rows(common(8, pixels=[1, 8])), "commons-0: segcom,pixels: no output drives row 0"),
    (columns(chip("st8016s", dual=True)), "chip@0: segcom,dual"),
    (rows(common(9, dual=True)), "chip@0: segcom,dual"),
    (rows(common(8, dual=True)), "segcom,scan: no segments-N chain crosses the rows of scan 1"),
    (rows(common(8), chained_scan=True), "commons-0: segcom,chained-scan"),
    (columns(ST, scan=1), "segments-0: segcom,scan: 1 is outside 0 to 0"),
    (dts.panel([chain(ST, ST), chain(ST, scan=1, data_lines=UPPER)], [chain(S6), chain(S6)]),
     "segments-1: segcom,pixels: in scan 1 no output drives column 160 of 320"),
    (columns(ST, data_lines=[0, 1, 2]), "segments-0: segcom,data-lines: ST8016S takes 4 or 8"),
    (columns(SED, data_lines=list(range(8))), "segcom,data-lines: SED1640 takes 4 data lines"),
    (columns(segment(17), data_lines=list(range(17))), "segments-0: segcom,data-lines"),
    (columns(ST, data_lines=[0, 1, 2, 2]), "segcom,data-lines: host data line 2 is used twice"),
    (columns(ST, data_lines=[0, 1, 2, 32]), "segcom,data-lines: 32 is outside"),
    (dts.panel([chain(ST), chain(ST)], [chain(S6)]), "segments-1: segcom,data-lines"),
    (columns(ST, data_lines=[0, 1, 2, 30]), "31 data lines, and an SPI bridge 8 at most"),
    (columns(ST, shift_register=True), "segments-0: segcom,shift-register"),
    (columns(segment(8192), segment(1)), "8192 columns at most"),
    (rows(common(2048), common(1)), "2048 rows at most"),
    (columns(*[segment(1)] * 128), "128 chips at most"),
    (dts.qvga(refersh_hz=70), "display@0: segcom,refersh-hz: no such property"),
    (columns(ST, reverse=True), "segments-0: segcom,reverse: no such property"),
    (dts.qvga(negative=0), "display@0: segcom,negative: takes no value"),
    (dts.qvga(refresh_hz="70"), "segcom,refresh-hz: must be 1 number"),
    (dts.qvga(refresh_hz=0), "segcom,refresh-hz: 0 is outside"),
    (dts.qvga(min_refresh_hz=71), "segcom,min-refresh-hz: 71 is outside 1 to 70"),
    (dts.qvga(min_refresh_hz=60, spi_max_frequency=5000000),
     "segcom,min-refresh-hz: only 50.4 of 60 Hz can be reached; spi-max-frequency is the limit"),
    (dts.vga_dual("gpio", refresh_hz=200, min_refresh_hz=200), "segcom,min-refresh-hz: only"),
    (dts.qvga(fr_lines=241), "segcom,fr-lines: 241 is outside 0 to 240"),
    (dts.qvga(gray_levels=3), "segcom,gray-levels"),
    (dts.qvga(gray_levels=128), "segcom,gray-levels"),
    (dts.qvga(subpixels="rgb"), "segcom,subpixels: 320 columns"),
    (over(S6, subpixels="grb"), "segcom,subpixels"),
    (dts.qvga(rotation=45), "display@0: rotation"),
    (dts.qvga(spi_max_frequency=None), "display@0: spi-max-frequency: missing"),
    (dts.qvga(bridge_width=5), "segcom,bridge-width"),
    (dts.vga_dual(bridge_width=4), "segcom,bridge-width"),
    (dts.qvga(vdd_microvolt=2400000), "segcom,vdd-microvolt: 2400000 is outside the 2500000"),
    (dts.qvga(vdd_microvolt=5600000), "segcom,vdd-microvolt"),
    (over(SED, vdd_microvolt=2600000), "segcom,vdd-microvolt"),
    (over(KS, 301, vdd_microvolt=3000000), "KS0786 is rated for 1/300 duty"),
    (over(KS, 401), "KS0786 is rated for 1/400 duty"),
    (dts.qvga(vlcd_microvolt=30100000), "segcom,vlcd-microvolt: 30100000 is outside"),
    (over(SED, vlcd_range_microvolt=[20000000, 29000000]), "segcom,vlcd-range-microvolt"),
    (dts.qvga(vlcd_range_microvolt=[22000000, 20000000]), "segcom,vlcd-range-microvolt"),
    (dts.qvga(vlcd_range_microvolt=[20000000, 22000000], vlcd_microvolt=23000000),
     "segcom,vlcd-microvolt"),
    (dts.qvga(vlcd_negative=True), "segcom,vlcd-negative"),
    (over(SED, bias_ratio=5), "segcom,bias-ratio: SED1640 needs at least 6"),
    (dts.qvga(bias_ratio=5, vlcd_microvolt=26000000), "segcom,bias-ratio"),
    (dts.qvga(no_dispoff=True, vlcd_supply=None), "display@0: vlcd-supply"),
    (dts.qvga("gpio", dispoff_gpios=None, vlcd_supply=None), "display@0: vlcd-supply"),
    (dts.qvga("gpio", dispoff_gpios=None, vdd_supply=None, vlcd_supply="<&fixed>"),
     "vlcd-supply: needs a supply that can be switched"),
    (dts.qvga(vlcd_supply="<&fixed>"), "vlcd-supply: is always on while vdd-supply is switched"),
    (dts.qvga(no_dispoff=True, slow_dispoff=True), "segcom,no-dispoff: contradicts"),
    (dts.qvga("gpio", no_dispoff=True, vlcd_supply=None), "vlcd-supply: needs a supply"),
    (dts.qvga(thermal_zone="glass"), "segcom,vlcd-range-microvolt: missing"),
    (dts.qvga(vlcd_ppm_per_kelvin=20000), "segcom,vlcd-ppm-per-kelvin: 20000 is outside"),
    (dts.qvga("gpio", data_gpios=dts.gpios(0, 1, 2)), "data-gpios: names 3 GPIOs"),
    (dts.qvga("gpio", lp_gpios=None), "display@0: lp-gpios"),
    (dts.qvga("gpio", xck_gpios="<&gpio 3>"), "display@0: xck-gpios"),
    (dts.qvga().replace("segcom,segcom-spi", "other,panel"), "no display node"),
]


@pytest.mark.parametrize("panel, message", REFUSED, ids=[message for _, message in REFUSED])
def test_refused(tmp_path, panel, message):
    result = sim.check(tmp_path, panel)
    assert (result.returncode, result.stdout) == (1, "")
    assert message in result.stderr


def test_report(tmp_path):
    text = sim.check(tmp_path, dts.qvga(vlcd_microvolt=24000000)).stdout
    # 1/16 bias at 1/240 duty: 0.08976 and 0.08414 of VLCD.
    for fact in ["320x240", "duty: 1/240", "80 a line", "refresh: 70.0 Hz", "bias: 1/16",
                 "2.154 V RMS on, 2.019 V off", "R1 = 3.0 k, R2 = 36.0 k",
                 "V0 = 24.00 V, V1 = 22.50 V, V2 = 21.00 V, V3 = 3.00 V, V4 = 1.50 V, V5 = 0.00 V"]:
        assert fact in text


def test_ladder_of_the_ks0786_datasheet(tmp_path):
    text = sim.check(tmp_path, over(KS, 200, vlcd_microvolt=15000000)).stdout
    assert "bias: 1/15" in text and "R1 = 3.0 k, R2 = 33.0 k" in text
    assert "from VDD: V0 = 0.00 V, V1 = -1.00 V, V2 = -2.00 V, V3 = -13.00 V" in text


@pytest.mark.parametrize("model, width, reverse, straps", [
    ("s6b0796", 4, False, "S/C=H; MD=H; L/R=H"), ("s6b0796", 8, True, "S/C=H; MD=L; L/R=L"),
    ("st8016s", 4, True, "S/C=H; MD=L; L/R=L"), ("st8016s", 8, False, "S/C=H; MD=H; L/R=H"),
    ("sed1640", 4, False, "SHL=H (in EIO1, out EIO2); enable input high"),
    ("ks0786", 4, True, "SHL=H (in EI, out EO; direction assumed); enable input low")])
def test_straps(tmp_path, model, width, reverse, straps):
    panel = columns(chip(model, reverse=reverse), data_lines=list(range(width)))
    assert straps in sim.check(tmp_path, panel).stdout


def test_a_disabled_chip_or_chain_is_not_there(tmp_path):
    panel = dts.panel([chain(ST, chip("st8016s", status="disabled")), chain(ST, status="disabled")],
                      [chain(S6)])
    assert "size: 160x240" in sim.check(tmp_path, panel).stdout


def test_blob_and_source_agree(tmp_path):
    source = sim.check(tmp_path, dts.vga_dual())
    subprocess.run(["dtc", "-q", "-o", tmp_path / "panel.dtb", tmp_path / "panel.dts"], check=True)
    assert sim.succeed("check", tmp_path / "panel.dtb").stdout == source.stdout != ""
    (tmp_path / "cut.dtb").write_bytes((tmp_path / "panel.dtb").read_bytes()[:200])
    assert "damaged device tree" in sim.run("check", tmp_path / "cut.dtb").stderr


@pytest.mark.parametrize("path", sorted((ROOT / "dts/overlays").glob("*.dtso")),
                         ids=lambda path: path.name)
def test_shipped_overlay(path):
    assert re.search(r"\d+x\d+", path.name).group() in sim.succeed("check", path).stdout


@pytest.mark.parametrize("encoding, newline", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"),
                                               ("utf-16-be", "\n"), ("latin-1", "\r")])
def test_source_as_editors_save_it(tmp_path, encoding, newline):
    path = tmp_path / '-odd "name" $(x).dts'
    path.write_text("// 60 \u00b5s\n" + dts.qvga(), encoding, newline=newline)
    assert "size: 320x240" in sim.succeed("check", path).stdout


def test_syntax_error_names_file_and_line(tmp_path):
    result = sim.check(tmp_path, "/dts-v1/;\n/ {\n\tbroken = <1>\n};\n")
    assert result.returncode == 1 and "panel.dts:4" in result.stderr


@pytest.mark.parametrize("args", [[], ["polish"], ["check"], ["check", "a", "b"],
                                  ["check", "a", "--fast"], ["trace", "a", "b"],
                                  ["trace", "a", "b", "-o", "c", "--frames", "0"],
                                  ["trace", "a", "b", "-o", "c", "--frames", "2x"]])
def test_wrong_usage(args):
    result = sim.run(*args)
    assert result.returncode == 2 and "usage:" in result.stderr
