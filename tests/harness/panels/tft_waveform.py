# SPDX-License-Identifier: GPL-2.0-or-later
"""TFT waveforms written from the LH168R's datasheet, with every time at its limit, in ps."""
import re
import types

import numpy as np
from PIL import Image

from harness import sim
from harness.panels import dts

NS, US, MS = 10**3, 10**6, 10**9
DATA = [f"{colour}{port}{bit}" for port in "AB" for colour in "XYZ" for bit in range(8)]
SUPPLIES = ["VDD_EN", "VLCD_EN", "VGL_EN", "VGH_EN"]
WIRES = DATA + "POLA POLB SPOI CK LS REV STV CPV OE".split() + SUPPLIES
BUS = (1 << 50) - 1

FAST = dict(fCK=15385, tCWH=4000, tSUD=4000, tHD=1000, tSUSP=3000, tHSP=2000, tLSSP=15385,
            tHLS=7000, tWLS=15385, tSURV=14000, tHRV=10000)
SLOW = dict(fCK=25000, tCWH=8000, tSUD=6000, tHD=6000, tSUSP=6000, tHSP=6000, tLSSP=25000,
            tHLS=7000, tWLS=25000, tSURV=14000, tHRV=10000)
GATE = dict(tCPV=20 * US, tCPVH=2500 * NS, tSU=700 * NS, tH=600 * NS, tGLS=2 * US, tDO2=10 * US)


def gate(count, **values):
    return dts.chip("generic-gate", output_count=count, period_ns=20000, width_ns=2500,
                    setup_ns=700, hold_ns=600, latch_ns=2000, **values)


def panel(chips=1, rows=4, source=(), gates=None, **values):
    base = dict(vdd_microvolt=3300000, subpixels="rgb", vgl_supply="<&vlcd>", vgh_supply="<&vlcd>")
    return dts.panel([dts.chain(*[dts.chip("lh168r", **dict(source))] * chips)],
                     [dts.chain(*gates or [gate(rows)])], **{**base, **values})


def noise(chips=1, rows=4, seed=0):
    return np.random.default_rng(seed).integers(0, 256, (rows, 128 * chips, 3), np.uint8)


class Wave:
    """A picture's rows are sent as they stand: two pixels a clock, the first on port A."""

    def __init__(self, limits=FAST, first_edge=1, spare=2, pol=False, **changes):
        self.t = types.SimpleNamespace(**{**limits, **GATE, **changes})
        self.first_edge, self.spare, self.pol = first_edge, spare, pol
        self.events, self.now, self.frames = [(0, 0, 0)], 0, 0

    def set(self, time, wire, level):
        bit = 1 << WIRES.index(wire)
        self.events.append((time, bit, bit * level))

    def pulse(self, wire, start, end, level=1):
        self.set(start, wire, level)
        self.set(end, wire, 1 - level)

    def steps(self, *steps):
        """Each is a wire, with "-" before it to lower it; several in one word move together."""
        for step in steps:
            self.now += 100 * US
            for wire in step.split():
                self.set(self.now, wire.lstrip("-"), wire[0] != "-")
        self.now += 100 * US
        return self

    def flush(self, gates):
        return self.steps(*["CPV", "-CPV"] * gates)

    def on(self, gates=4):
        return self.steps("VDD_EN", "OE").flush(gates).steps(*SUPPLIES[1:])

    def off(self):
        return self.steps("-VGH_EN", "-VGL_EN", "-VLCD_EN", "-OE", "-VDD_EN")

    def send(self, row):
        t = self.t
        start = self.now + t.tLSSP + t.tSUSP
        self.pulse("SPOI", start - t.tSUSP, start + t.tHSP)
        pairs = row.reshape(-1, 6)
        for edge in range(self.first_edge + len(pairs) + max(self.spare - 1, 0)):
            self.pulse("CK", start + edge * t.fCK, start + edge * t.fCK + t.tCWH)
        for number, pair in enumerate(pairs):
            word = int.from_bytes(pair.tobytes(), "little")
            for port in range(2):
                if self.pol and number >> port & 1:
                    word ^= 0xffffff << 24 * port | 1 << 48 + port
            edge = start + (self.first_edge + number) * t.fCK
            self.events += [(edge - t.tSUD, BUS, word), (edge + t.tHD, BUS, word ^ BUS)]
        self.events.append((self.now + 19 * US, BUS, 0))

    def line(self, row, rev, shows, first):
        """From one LS to the next. CK pauses before its last pulse."""
        t = self.t
        ls = self.now + t.tCPV
        if row is not None:
            self.send(row)
        if self.spare:
            self.pulse("CK", ls - t.tHLS, ls - t.tHLS + t.tCWH)
        self.pulse("LS", ls, ls + t.tWLS)
        if rev:
            self.pulse("REV", ls - t.tSURV, ls + t.tWLS + t.tHRV)
        if shows:
            cpv = self.now + US
            self.pulse("CPV", cpv, cpv + t.tCPVH)
            if first:
                self.pulse("STV", cpv - t.tSU, cpv + t.tH)
            self.pulse("OE", ls - t.tGLS - t.tDO2, ls - t.tGLS, 0)
        self.now = ls

    def scan(self, picture, frames=1, hz=None, alternate=True):
        for _ in range(frames):
            start = self.now
            for y, row in enumerate([*picture, None]):
                self.line(row, (y + self.frames * alternate) % 2 == 0, y > 0, y == 1)
            self.frames += 1
            if hz:
                self.now = start + 1000 * MS // hz
        return self

    def write(self, path, names=(), since=0):
        """names maps a wire to another name, or to None to leave it out."""
        names = [dict(names).get(wire, wire) for wire in WIRES]
        text = ["$timescale 1ps $end"]
        text += [f"$var wire 1 {chr(40 + n)} {name or 'other'} $end" for n, name in
                 enumerate(names)]
        text += ["$enddefinitions $end", f"#{since}", "0("]
        levels = 0
        for time, mask, value in sorted(self.events, key=lambda event: event[0]):
            changed = (levels ^ value) & mask
            levels ^= changed
            text.append(f"#{max(time, since)}")
            text += [f"{levels >> n & 1}{chr(40 + n)}" for n in range(changed.bit_length())
                     if changed >> n & 1]
        path.write_text("\n".join(text) + f"\n#{self.now + US}\n")
        return path


def show(folder, description, wave, *args, raw=True, **how):
    """Gives the report as .text, the violations' .symbols and the .picture."""
    result = sim.run("show", sim.panel_file(folder, description),
                     wave.write(folder / "trace.vcd", **how), "-o", folder / "glass.png",
                     *["--raw"] * raw, *args)
    assert "violations: " in result.stdout, result.stderr
    symbols = set(re.findall(r"\): ([^:]+):", result.stdout))
    assert result.returncode == bool(symbols)
    return types.SimpleNamespace(text=result.stdout, symbols=symbols,
                                 picture=np.asarray(Image.open(folder / "glass.png")).astype(int))
