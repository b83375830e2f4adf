# SPDX-License-Identifier: GPL-2.0-or-later
"""The watchdog's netlist on TFT glass: it listens to LS, and sits in the enables of VLS and VGH."""
import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.circuits import circuit
from harness.circuits.circuit import MS, merge, read_vcd, simulate, write_pins
from harness.circuits.tft_rig import PINS, mask
from harness.panels import dts

pytestmark = pytest.mark.slow

ROWS = 16
# Longer than the watchdog may hold VGH back.
FRAMES = 22
# From the panel's pins to the watchdog's.
WIRES = {"VDD_EN": "VDD_EN", "LS": "LP", "VLCD_EN": "VLCD_EN", "VGH_EN": "DISPOFF_N"}
GUARDED = ("VLCD_EN", "VGH_EN")

tolerances = pytest.mark.parametrize("slow, spread", [(0, 80), (1, 120)], ids=["early", "late"])


class Run:
    def __init__(self, folder, bus):
        self.folder, self.picture = folder, sim.noise(128, ROWS, colour=True)
        self.panel = sim.panel_file(folder, dts.tft(1, ROWS, bus, vlcd_on_delay_us=5000,
                                                    vlcd_off_delay_us=10000))
        self.wave = read_vcd(sim.trace(folder, self.panel, self.picture, FRAMES), PINS)

    def show(self, wave):
        vcd = write_pins(self.folder / "guarded.vcd", wave, PINS)
        report = sim.run("show", self.panel, vcd, "--raw", "-o", self.folder / "glass.png").stdout
        assert "violations:" in report
        return [line.split(": ", 2)[2] for line in sim.violation_lines(report)]


@pytest.fixture(params=["spi", "gpio"])
def run(request, tmp_path):
    return Run(tmp_path, request.param)


def guard(wave, slow, spread):
    inputs = [(time, circuit.mask(*(to for pin, to in WIRES.items() if levels & mask(pin))))
              for time, levels in wave]
    script = "".join(f"{time} {levels:x}\n" for time, levels in inputs)
    outputs = simulate("watchdog", script, at_5v=0, slow=slow, spread_percent=spread).wave
    return merge([(time, levels & ~mask(*GUARDED)) for time, levels in wave],
                 [(time, mask(*(pin for pin in GUARDED if levels & circuit.mask(WIRES[pin]))))
                  for time, levels in outputs])


def last_time(wave, pin):
    """When the pin last fell."""
    return max(time for (_, before), (time, levels) in zip(wave, wave[1:])
               if before & ~levels & mask(pin))


@tolerances
def test_it_is_no_hindrance_from_power_up_to_power_down(run, slow, spread):
    assert run.show(guard(run.wave, slow, spread)) == []
    glass = np.asarray(Image.open(run.folder / "glass.png"))
    assert np.array_equal(glass > 127, run.picture > 127)


@tolerances
def test_it_cuts_vgh_and_then_vls_when_the_host_dies(run, slow, spread):
    death = last_time(run.wave, "STV") - 30 * MS
    dead = [step for step in run.wave if step[0] < death]
    dead.append((death + 3000 * MS, dead[-1][1]))
    assert [line for line in run.show(dead) if "holds its charge" in line]

    guarded = guard(dead, slow, spread)
    vgh, vls = ((last_time(guarded, pin) - last_time(dead, "LS")) / MS
                for pin in ("VGH_EN", "VLCD_EN"))
    assert 2.1 <= vgh <= 3.3 and 26 <= vls <= 40
    assert run.show(guarded) == ["power order: VGL must come on after VLS and go off before it"]
