# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver is broken on purpose, one place at a time, and the tests have to notice."""
import shutil
import subprocess

import pytest

from harness.host import ENVIRONMENT
from harness.paths import ROOT

pytestmark = pytest.mark.slow

PICTURES = "tests/sim/waveform/test_waveform_pictures.py"
PINS = "tests/sim/waveform/test_waveform_pins.py"
GRAY = "tests/sim/waveform/test_waveform_gray.py"
TFT = "tests/sim/waveform/test_waveform_tft.py"
PRU = "tests/sim/waveform/test_waveform_pru.py"
FAULTS = "tests/guest/test_guest_faults.py"
DAC_FAULTS = "tests/guest/test_guest_dac_faults.py"
STORMS = "tests/unit/sequencer.c"
RING_STORMS = "tests/unit/sequencer-ring.c"
ADVERSARY = "tests/unit/dc-adversary.c"
SEQUENCER = "scan/sequencer.c"
SPI_PLAN = "transport/spi/plan-stn.c"
WATCHDOG = "drm/stall-watchdog.c"
FLAT_OUT = "flat_out and gpio and "

# The file in kernel/, what it says, what it is made to say, and the tests that must then fail.
MUTANTS = {
    "S6B0796 clock period": ("panel/chips.c", "{ 4500000, 50,", "{ 4500000, 45,",
                             PICTURES, FLAT_OUT + "s6b0796"),
    "ST8016S hold time": ("panel/chips.c", "125, 51, 51, 30, 40,", "125, 51, 31, 30, 20,",
                          "tests/unit/chips.c", ""),
    "SED1640 set-up time": ("panel/chips.c", "133, 50, 50, 50, 30,", "133, 40, 93, 40, 30,",
                            PICTURES, FLAT_OUT + "sed1640"),
    "speed grade": ("panel/chips.c", "while (vdd_uv < grade->vdd_min_uv)", "while (false)",
                    PICTURES, FLAT_OUT + "ks0786"),
    "FLM hold": ("panel/chips.c", "raise_to(&t->lp_after, chip->timing.hold_ns);", "",
                 PICTURES, "slow_generic"),
    "SPI clock limit": (SPI_PLAN, "clock_for(setup, p->t.setup)", "U32_MAX",
                        "tests/unit/wire.c", ""),
    "SPI length limit": (SPI_PLAN, "segcom_wire_bytes(wire) > host->max_bytes", "false",
                         "tests/unit/wire.c", ""),
    "SPI pause on a row": (SPI_PLAN, "panel, !panel->wiring.chained, wire", "panel, 0, wire",
                           PINS, "pauses_blanked"),
    "GPIO deadline": ("transport/gpio/bitbang-stn.c", "now_ns = host->wait(host, bb->due_ns);",
                      "now_ns = host->wait(host, 0);", PINS, "equally_long and gpio"),
    "late lines add up": ("transport/gpio/late-lines.c", "+= late->sign * late_ns;", "+= 0;",
                          "tests/unit/late-lines.c", "short_delays"),
    "late lines add up on the columns": (
        "transport/gpio/late-lines.c", "(s64)*row_ns + pull_ns", "(s64)*row_ns",
        "tests/unit/late-lines.c", "long_delays"),
    "PRU deadline": ("transport/pru/plan-stn.c", "line - latch;", "work;",
                     PRU, "whatever_ddr and qvga"),
    "no flush": ("scan/power.c", "ret = power->ops->flush(power);", "", PINS, "power_order"),
    "unblank before VLCD": ("scan/power.c", "switch_rails(power, true) ?: switch_scan(power, true)",
                            "switch_scan(power, true) ?: switch_rails(power, true)",
                            PINS, "power_order"),
    "VDD off under VLCD": ("scan/power.c", "|| switch_rails(power, false))", ")",
                           PICTURES, "wider"),
    "VGH before VGL": ("scan/power.c", "ops->rail(power, rail, on)",
                       "ops->rail(power, rail ? 3 - rail : 0, on)", TFT, "power_order"),
    "FR never inverts": ("scan/fr.c", "bool high = inverted;", "bool high = false;",
                         GRAY, "no_dc and gpio"),
    "even FR cycle": ("scan/fr.c", "fr->cycle += 2 * period;", "fr->cycle += 3 * period;",
                      "tests/unit/dc.c", "usual_panel"),
    "stops within a pair": (SEQUENCER, "seq->stopping && !(seq->frames % 2)", "seq->stopping",
                            STORMS, "storms"),
    "blanks within a pair": (SEQUENCER,
                             "offer->lit == shown->lit && offer->driven == shown->driven",
                             "true", STORMS, "storms"),
    "lit after a stall": (SEQUENCER, "!seq->parked && !segcom_sequencer_stalled(seq)",
                          "!seq->parked", STORMS, "storms"),
    "ring lit after a stall": (SEQUENCER, "commands->offer.lit &= !segcom_sequencer_stalled(seq);",
                               "", RING_STORMS, "storms"),
    "sends what is being drawn": (SEQUENCER, "seq->offered &= seq->has_ring;", "",
                                  STORMS, "storms"),
    "sends what was never drawn": (SEQUENCER, "seq->outdated || seq->starting",
                                   "false", STORMS, "storms"),
    "no flush after a failure": (SEQUENCER, "if (!seq->needs_flush) {", "if (true) {",
                                 STORMS, "storms"),
    "ring stopped while lit": (SEQUENCER, "light_gpio(seq, false);\n\tseq->due |= BIT(SEGCOM_STOP",
                               "seq->due |= BIT(SEGCOM_STOP", RING_STORMS, "storms"),
    "a taken offer is forgotten": (SEQUENCER, " || offers_are_full(seq)", "",
                                   RING_STORMS, "storms"),
    "module's FR unbalanced": ("stn/frame-length.c", "return !n || pulses % (2 * n) == n;",
                               "return true;", GRAY, "module_made and gpio"),
    "charge is not judged": ("scan/draw.h", "if (glass->balance)", "if (false)",
                             GRAY, "no_dc and gpio"),
    "rows are left out": ("stn/charge.c", "row_charge = budget->row;", "row_charge = 0;",
                          ADVERSARY, "any_glass"),
    "the past is forgotten too soon": ("stn/charge.c", "join(s->earlier, s->recent)", "s->recent",
                                       ADVERSARY, "usual_glass"),
    "a steady picture leaves no charge": (
        "stn/balance.c", "segcom_charge_assume(&b->charge, b->peak);", "",
        ADVERSARY, "any_glass"),
    "one phase of a module's counter": (
        "stn/dc-limit.c", "has_many_phases(panel) ? 1 : panel->scan.module_fr_lines ?: 1", "1",
        ADVERSARY, "any_counter"),
    "frames are not timed": ("transport/spi/describe.c", ".clock_varies = true,", "",
                             "tests/unit/dc-films.c", "core_clock"),
    "VDD goes too soon": ("stn/describe.c", "DELAY_US\t250000", "DELAY_US\t20000",
                          PINS, "takes_time and spi"),
    "lane order": ("panel/layout.h", "place->chain->width - 1 - place->nth", "place->nth",
                   PINS, "data_to_output and spi"),
    "fill direction": ("panel/layout.c", "chip->reverse ? chip->outputs - index : index + 1",
                       "index + 1", PINS, "data_to_output and spi"),
    "chained scan displaced": ("panel/layout.c", "if (!out.chain->chained)", "if (true)",
                               PICTURES, "random_panel and gpio"),
    "gate open at LS": ("tft/frame.c", "line->slots - 2 - closing;", "line->slots - 1;",
                        TFT, "random_panel and spi"),
    "POL left out": ("tft/render.c", "bus, pol);", "bus, false);", TFT, "first_pixels"),
    "chips that must not mix": ("panel/chains.c", "info->family != other->family", "false",
                                "tests/sim/tools/test_tools_check.py", "cannot"),
    # These are in the modules alone, so each costs a build and a boot.
    "watchdog does not blank": (WATCHDOG, "gpiod_set_value(scan->dispoff, 1);", "",
                                FAULTS, "starved_scan and pin"),
    "watchdog does not cut": (WATCHDOG, "segcom_regulators_cut(dog->regulators);", ";",
                              FAULTS, "halted_pru and pru0"),
    "reported at every retry": ("drm/faults.c", "atomic_xchg(&faults->reported, 1)", "false",
                                DAC_FAULTS, "contrast_at_power_up and bare"),
    "voltage not put back": ("drm/display.c", "sdev->voltage_unknown = true;", "",
                             DAC_FAULTS, "contrast_knob"),
    "references left half set": ("drm/display.c", "segcom_gamma_half_set(&sdev->gamma)", "0",
                                 DAC_FAULTS, "under_a_picture and 17"),
}
OUTSIDE_SAMPLE = [name for name, (file, *_) in MUTANTS.items() if file.startswith("drm/")][1:]


def run(tree, *command):
    return subprocess.run(command, cwd=tree, capture_output=True, text=True, timeout=900,
                          env={**ENVIRONMENT, "PYTHONPATH": "tests", "SEGCOM_BUILD": "build"})


def build(tree, tests):
    unit = [f"build/unit/{tests[11:-2]}"] if tests.endswith(".c") else []
    result = run(tree, "make", "-s", "CFLAGS=-O1", "WARNINGS=", "build/bin/segcom-sim",
                 "build/bed/to-vcd", "build/bed/run-pru", *unit)
    assert result.returncode == 0, result.stderr


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    copy = tmp_path_factory.mktemp("mutants") / "tree"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("build", ".git", "images"))
    return copy


def test_the_unbroken_copy_passes(tree):
    build(tree, "tests/unit/wire.c")
    result = run(tree, "/usr/bin/python3", "-m", "pytest", "tests/unit/wire.c", PINS, "-k",
                 "wire or power_order")
    assert result.returncode == 0, result.stdout


@pytest.mark.parametrize("name", MUTANTS)
def test_the_text_to_break_is_there(name):
    file, right, *_ = MUTANTS[name]
    assert (ROOT / "kernel" / file).read_text().count(right) == 1, "adapt this mutant"


@pytest.mark.parametrize("name", [
    pytest.param(name, marks=[pytest.mark.outside_sample] * (name in OUTSIDE_SAMPLE))
    for name in MUTANTS])
def test_caught(tree, name):
    file, right, wrong, tests, selection = MUTANTS[name]
    path = tree / "kernel" / file
    source = path.read_text()
    try:
        path.write_text(source.replace(right, wrong))
        build(tree, tests)
        result = run(tree, "/usr/bin/python3", "-m", "pytest", "-x", tests, "-k", selection)
    finally:
        path.write_text(source)
    assert result.returncode == pytest.ExitCode.TESTS_FAILED, result.stdout
    assert "BedError" not in result.stdout, "it has to build and boot:\n" + result.stdout
