# SPDX-License-Identifier: GPL-2.0-or-later
"""What the virtual panel shows after a bad transfer, and after the host has died."""
import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.circuits.bridge_rig import FASTEST, SLOWEST, SMALL, Run, dual
from harness.circuits.circuit import MS, edges, levels_at, mask, read_vcd, simulate
from harness.panels.dts import segment

pytestmark = pytest.mark.slow

XCK, LP, ROW_PINS = mask("XCK"), mask("LP"), mask("FLM", "FR", "DISPOFF_N")


def cut(host, before, after, hz):
    host.clock(before, hz)


def lose_a_clock(host, before, after, hz):
    host.clock(before + after[1:], hz)


def glitch(host, before, after, hz):
    """A pulse of 5 ns, which the registers take and the slowest gates swallow."""
    host.clock(before, hz)
    host.clock(after[0], 100e6)
    host.clock(after, hz)


def clocked(wave, start):
    """What the chips read from start on: the data at each fall of XCK, and the rest at LP's."""
    return [(clock, before & read) for (_, before), (time, after) in zip(wave, wave[1:])
            for clock, read in ((XCK, 0xff), (LP, ROW_PINS))
            if time > start and before & ~after & clock]


def show(run, wave):
    """The virtual panel's violations, each with its count, and the glass."""
    result = sim.run("show", run.panel, run.vcd(wave), "--raw", "-o", run.folder / "glass.png")
    violations = sim.violation_lines(result.stdout)
    assert result.returncode == bool(violations), result.stderr
    return violations, np.asarray(Image.open(run.folder / "glass.png"))


@pytest.mark.parametrize("fault, slow", [(cut, SLOWEST), (lose_a_clock, FASTEST),
                                         (glitch, FASTEST), (glitch, SLOWEST)])
@pytest.mark.parametrize("name, stale_frames", [
    ("st8016s rows at 10 MHz", 0),
    ("8 lines, st8016s rows at 25 MHz", 0),
    # Blanking does not clear these row registers, so stray markers have to be shifted out.
    ("ks0786 at 10 MHz", 1),
    ("hold, chained scan", 2),
])
def test_the_picture_comes_back_after_a_fault(tmp_path, name, stale_frames, fault, slow):
    run = Run(tmp_path, SMALL[name][0], 6 + stale_frames, SMALL[name][1])
    # Four good frames settle the drawing of the glass; a last transfer parks the panel.
    right = len(run.transfers) - 5
    spoilt = right - stale_frames - 1

    def send(host, number, bits, hz):
        where = len(bits) // 3 + 1
        host.select(True)
        if number == spoilt:
            fault(host, bits[:where], bits[where:], hz)
        else:
            host.clock(bits, hz)
        host.now += 1e12 / hz
        host.select(False)

    wave = run.play(send, slow=slow)
    for number, same in ((spoilt, False), (right, True)):
        assert (clocked(wave, run.starts[number]) ==
                clocked(run.ideal, run.transfers[number][0])) == same

    violations, glass = show(run, wave)
    run.assert_is_the_picture(glass)
    assert violations == show(run, [step for step in wave if step[0] < run.starts[right]])[0]


@pytest.mark.parametrize("bus", ["spi", "gpio"])
def test_the_watchdog_saves_the_glass_from_a_host_that_dies(tmp_path, bus):
    values = {"chained": True, "vlcd_microvolt": 24_000_000, "bias_ratio": 16}
    run = Run(tmp_path, dual(segment(32), **values), 8)
    if bus == "spi":
        wave = run.play(slow=SLOWEST)
    else:
        run.panel.write_text(dual(segment(32), bus=bus, **values))
        wave = read_vcd(sim.trace(tmp_path, run.panel, run.picture, 8))
    death = edges(wave, "FLM")[-2][0] + 5 * MS
    wave = [step for step in wave if step[0] < death]
    wave.append((death + 3000 * MS, wave[-1][1]))
    assert any(": DC: " in violation for violation in show(run, wave)[0])

    script = "".join(f"{time} {levels:x}\n" for time, levels in wave)
    guarded = simulate("watchdog", script, spread_percent=120).wave
    assert levels_at(guarded, death) & mask("DISPOFF_N")
    guarded.append((death + 3000 * MS, guarded[-1][1]))
    assert show(run, guarded)[0] == []
