# SPDX-License-Identifier: GPL-2.0-or-later
"""Where data lands, which row is selected, and the faults that are not a matter of ns."""
import numpy as np
import pytest

from harness.panels import dts
from harness.panels.dts import chain, chip, common, segment
from harness.panels.waveform import MS, OUTPUTS, Shown, Wave, noise, small, words

# The datasheets' data-to-output tables: chip, bus width, reversed, and for some clocks, counted
# from 1, the output that D0, D1, ... go to. SED1640's O0 is 1; KS0786's is assumed.
TABLES = [
    ("S6B0796", 4, True, {1: [237, 238, 239, 240], 2: [233, 234, 235, 236], 60: [1, 2, 3, 4]}),
    ("S6B0796", 4, False, {1: [4, 3, 2, 1], 59: [236, 235, 234, 233], 60: [240, 239, 238, 237]}),
    ("S6B0796", 8, True, {1: [233, 234, 235, 236, 237, 238, 239, 240],
                          30: [1, 2, 3, 4, 5, 6, 7, 8]}),
    ("S6B0796", 8, False, {1: [8, 7, 6, 5, 4, 3, 2, 1],
                           29: [232, 231, 230, 229, 228, 227, 226, 225]}),
    ("ST8016S", 4, True, {1: [157, 158, 159, 160], 38: [9, 10, 11, 12], 40: [1, 2, 3, 4]}),
    ("ST8016S", 4, False, {1: [4, 3, 2, 1], 3: [12, 11, 10, 9], 40: [160, 159, 158, 157]}),
    ("ST8016S", 8, True, {1: [153, 154, 155, 156, 157, 158, 159, 160],
                          19: [9, 10, 11, 12, 13, 14, 15, 16]}),
    ("ST8016S", 8, False, {2: [16, 15, 14, 13, 12, 11, 10, 9],
                           20: [160, 159, 158, 157, 156, 155, 154, 153]}),
    ("SED1640", 4, True, {1: [77, 78, 79, 80], 20: [1, 2, 3, 4]}),
    ("SED1640", 4, False, {1: [4, 3, 2, 1], 20: [80, 79, 78, 77]}),
    ("KS0786", 4, True, {1: [77, 78, 79, 80], 20: [1, 2, 3, 4]}),
    ("KS0786", 4, False, {1: [4, 3, 2, 1], 20: [80, 79, 78, 77]}),
]


def over(*segments, rows=16, **properties):
    return dts.panel([chain(*segments, **properties)], [chain(common(rows))])


def play_lines(lines, width=4, **timing):
    wave = Wave(width, **timing).power_up(len(lines))
    for n, clocks in enumerate(lines):
        wave.line(clocks, flm=not n)
    return wave.power_down()


@pytest.mark.parametrize("model, width, reverse, table", TABLES)
def test_data_to_output(tmp_path, model, width, reverse, table):
    """Each row gets one bit of one clock, and column n is on output n + 1."""
    outputs = OUTPUTS[model]
    cases = [(clock, pin, output) for clock, row in table.items() for pin, output in enumerate(row)]
    panel = over(chip(model.lower(), pixels=[0, outputs - 1], reverse=reverse),
                 rows=len(cases), data_lines=list(range(width)))
    lines = [[(n + 1 == clock) << pin for n in range(outputs // width)] for clock, pin, _ in cases]

    shown = Shown(tmp_path, panel, play_lines(lines, width)).expect()

    shown.expect_picture(np.eye(outputs, dtype=int)[[output - 1 for _, _, output in cases]])


def test_cascade_with_swapped_lines_and_partly_bonded_chips(tmp_path):
    panel = over(chip("st8016s", outputs=[11, 150]),
                 chip("s6b0796", outputs=[1, 40]),
                 data_lines=[3, 2, 1, 0])
    sent = noise(16, 200)
    outputs = sent.reshape(16, 50, 4)[:, :, ::-1].reshape(16, 200)

    shown = Shown(tmp_path, panel, Wave().play(sent)).expect()

    shown.expect_picture(np.hstack([outputs[:, 10:150], outputs[:, 160:]]))


def test_interleaved_chains(tmp_path):
    panel = dts.panel([chain(segment(8, pixels=[0, 14])),
                       chain(segment(8, pixels=[1, 15]), data_lines=[4, 5, 6, 7])],
                      [chain(common(16))])
    picture = noise(16, 16)
    lines = [[even | odd << 4 for even, odd in zip(words(row[::2]), words(row[1::2]))]
             for row in picture]

    Shown(tmp_path, panel, play_lines(lines, 8)).expect().expect_picture(picture)


def two_scans(*commons):
    return dts.panel([chain(segment(4), data_lines=[4, 5, 6, 7]), chain(segment(4), scan=1)],
                     commons)


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("model", ["S6B0796", "ST8016S"])
def test_dual_mode(tmp_path, model, reverse):
    """Y1 to Y120 with Y121 to Y240, or Y240 to Y121 with Y120 to Y1."""
    rows = OUTPUTS[model]
    panel = two_scans(chain(chip(model.lower(), dual=True, pixels=[0, rows - 1], reverse=reverse)))
    sent = noise(rows // 2, 8)
    scanned = np.vstack([sent[:, :4], sent[:, 4:]])

    shown = Shown(tmp_path, panel, Wave(8, line=20_000).play(sent)).expect()

    shown.expect_picture(scanned[::-1] if reverse else scanned)


@pytest.mark.parametrize("blank_lines", [0, 1])
def test_chained_scan_is_shifted_by_a_blank_line(tmp_path, blank_lines):
    panel = two_scans(chain(common(8)), chain(common(8), chained_scan=True))
    sent = noise(8 + blank_lines, 8)
    wave = Wave(8).power_up(16).frame(sent).frame(sent).frame(sent).power_down()

    shown = Shown(tmp_path, panel, wave).expect()

    shown.expect_picture(np.vstack([sent[:8, :4], np.roll(sent, blank_lines, 0)[:8, 4:]]))


def test_marker_passes_through_unbonded_commons(tmp_path):
    panel = dts.panel([chain(segment(8))],
                      [chain(chip("st8016s", outputs=[3, 150]), chip("st8016s", outputs=[1, 20]))])
    sent = noise(180, 8)

    shown = Shown(tmp_path, panel, Wave().play(sent)).expect()

    shown.expect_picture(np.vstack([sent[2:150], sent[160:]]))


@pytest.mark.parametrize("model, bonded, enough", [
    ("SED1640", 12, 3),     # each nibble goes to its place
    ("ST8016S", 12, 4),     # the third nibble waits for the fourth
    ("KS0786", 12, 20),     # a shift register needs them all
    ("S6B0796", 240, 60),
])
def test_short_line(tmp_path, model, bonded, enough):
    panel = over(chip(model.lower(), outputs=[1, bonded]))
    picture = noise(16, 4 * enough)
    lines = [words(row) for row in picture]
    Shown(tmp_path, panel, play_lines(lines)).expect().expect_picture(picture[:, :bonded])

    lines[5].pop()
    shown = Shown(tmp_path, panel, play_lines(lines, line=200_000)).expect("short line")

    assert [(v.node, v.model) for v in shown.violations] == [("segments-0/chip@0", model)]
    if model != "KS0786":
        fresh = (enough - (1 if model == "SED1640" else 2)) * 4
        picture[5, fresh:] = picture[4, fresh:]
    else:
        picture[5] = np.hstack([picture[4, -4:], picture[5, :-4]])
    shown.expect_picture(picture[:, :bonded])


def test_empty_lines_are_fine_where_no_row_is_selected(tmp_path):
    picture = noise(16, 8)
    wave = Wave(line=20_000).play(picture, picture, blank_lines=3)
    shown = Shown(tmp_path, small(), wave).expect().expect_picture(picture)
    assert (shown.summary["frames"], shown.summary["lines"]) == (2, 19)
    assert shown.summary["refresh"] == pytest.approx(1 / (19 * 20e-6), abs=0.01)


@pytest.mark.parametrize("rows, symbols", [
    (common(160), ["several rows"]), (chip("st8016s"), [])])
def test_only_named_commons_are_cleared_by_blanking(tmp_path, rows, symbols):
    panel = dts.panel([chain(segment(8))], [chain(rows)])
    wave = Wave().power_up(flush=0).frame(noise(160, 8)).power_down()

    first, again = (Shown(tmp_path, panel, wave).expect(*symbols) for _ in range(2))

    assert first.out == again.out and (first.picture == again.picture).all()


def test_junk_returns_with_every_power_up(tmp_path):
    wave = Wave().play(noise(16, 8))
    clean_until = wave.now
    shown = Shown(tmp_path, small(), wave.power_up(flush=0).frame(noise(16, 8)).power_down())
    assert shown.expect("several rows").violations[0].seconds > clean_until / 1e9


def test_marker_that_comes_too_soon(tmp_path):
    wave = Wave().power_up().frame(noise(15, 8)).frame(noise(16, 8)).power_down()
    shown = Shown(tmp_path, small(), wave).expect("several rows")
    assert [(v.node, v.text) for v in shown.violations] == [
        ("commons-0/chip@0", "2 rows of scan 0 are selected at once")]


@pytest.mark.parametrize("steps, text", [
    ("+VLCD_EN +VDD_EN", "VLCD must come on after VDD"),
    ("+VDD_EN,+VLCD_EN", "VLCD must come on after VDD"),
    ("+VDD_EN +VLCD_EN -VDD_EN", "go off before it"),
    ("+VDD_EN +VLCD_EN -VDD_EN,-VLCD_EN", "go off before it"),
    ("+D2 +VDD_EN", "input is driven high"),
    ("+VDD_EN +FR -VDD_EN", "input is driven high"),
    ("+VDD_EN +DISPOFF_N", "released before VLCD is on"),
    ("+VDD_EN +VLCD_EN,+DISPOFF_N", "released before VLCD is on"),
    ("+VDD_EN +VLCD_EN +DISPOFF_N -VLCD_EN", "VLCD is switched while"),
    ("+VDD_EN +VLCD_EN +DISPOFF_N -VLCD_EN,-DISPOFF_N", "VLCD is switched while"),
])
def test_power_order(tmp_path, steps, text):
    panel = dts.qvga()
    wave = Wave()
    for step in steps.split():
        wave.wait(10_000)
        for change in step.split(","):
            wave.switch(change[1:], int(change[0] == "+"), after=0)

    shown = Shown(tmp_path, panel, wave).expect("power order")

    assert len(shown.violations) == 1 and text in shown.violations[0].text


def test_sed1640_may_get_both_supplies_at_once(tmp_path):
    wave = Wave().switch("VDD_EN", 1).switch("VLCD_EN", 1, after=0)
    wave.switch("VDD_EN", 0).switch("VLCD_EN", 0, after=0)
    Shown(tmp_path, over(chip("sed1640")), wave).expect()


@pytest.mark.parametrize("rows, limit_ms", [(240, 20), (16, 125)])
def test_stalled_scan(tmp_path, rows, limit_ms):
    def stall(ns):
        wave = Wave().power_up(rows).frame(noise(rows, 8), blank_lines=1)
        return wave.now, Shown(tmp_path, small(rows=rows), wave.wait(ns))

    assert "stalled scan" not in stall(limit_ms * MS)[1].symbols
    last_lp, shown = stall(limit_ms * MS + 1)
    assert [v.seconds for v in shown.violations if v.symbol == "stalled scan"] == [
        (last_lp + limit_ms * MS) / 1e9]


def test_slow_scan_and_blanked_pause_are_no_stall(tmp_path):
    picture = noise(16, 8)
    wave = Wave(line=1000 * MS // 16).power_up().frame(picture).blank()
    wave.wait(5000 * MS).switch("DISPOFF_N", 1).frame(picture).power_down()
    assert "stalled scan" not in Shown(tmp_path, small(), wave).expect_picture(picture).symbols


@pytest.mark.parametrize("without", [[], ["VDD_EN", "VLCD_EN"], ["DISPOFF_N"],
                                     ["VDD_EN", "VLCD_EN", "DISPOFF_N"]])
@pytest.mark.parametrize("lines_missed", [0.2, 5.5])
def test_capture_of_a_running_panel(tmp_path, without, lines_missed):
    picture = noise(16, 8)
    wave = Wave(line=20_000).power_up()
    start = wave.now + int(lines_missed * 20_000)
    wave.frame(picture).frame(picture).frame(noise(7, 8))

    shown = Shown(tmp_path, small(), wave.vcd(without, start)).expect().expect_picture(picture)

    assert shown.summary["frames"] == 1


def test_capture_without_a_marker_does_not_pass(tmp_path):
    wave = Wave().power_up().flush(40)
    Shown(tmp_path, small(), wave.vcd(without=["VDD_EN"])).expect("no frame")


def test_a_violation_names_the_chain_as_the_description_does(tmp_path):
    panel = small().replace("commons-0", "commons-7")
    shown = Shown(tmp_path, panel, Wave().power_up().flush(40).vcd(without=["VDD_EN"]))
    assert [violation.node for violation in shown.violations] == ["commons-7/chip@0"]
