# SPDX-License-Identifier: GPL-2.0-or-later
"""An AD5372, wired to the references of TFT glass or to VLCD, and what it has put out."""
from dataclasses import replace

import pytest

from harness.bed.capture import Kind, Pin
from harness.bed.tft import TFT

from .rig import Panel

DAC = """
        vref: regulator-vref {
            compatible = "regulator-fixed";
            regulator-name = "vref";
            regulator-min-microvolt = <3000000>;
            regulator-max-microvolt = <3000000>;
        };
        spi-dac {
            compatible = "segcom,bed-dac";
            #address-cells = <1>;
            #size-cells = <0>;
            dac: dac@0 {
                compatible = "adi,ad5372";
                reg = <0>;
                spi-max-frequency = <10000000>;
                spi-cpha;
                vref0-supply = <&vref>;
                vref1-supply = <&vref>;
                #io-channel-cells = <1>;
            };
        };"""
TAPS = range(0, 257, 32)
NAMES = [f"vh{tap}" for tap in TAPS] + [f"vl{tap}" for tap in TAPS[::-1]] + ["vcom"]
# Wired backwards, and VCOM through an inverting amplifier.
OUTPUTS = [*range(20, 1, -1)]
GAINS, OFFSETS = [2] * 18 + [-1], [-1000000] * 18 + [8000000]
HALF_STEP_UV = 12e6 / 65536 + 2
FIRST = [11500000 - 600000 * n for n in range(9)] + [5300000 - 600000 * n for n in range(9)]
# Each is far enough from the others that the wrong order of writes crosses neighbours.
HIGH = [11800000 - 100000 * n for n in range(9)] + [6000000 - 100000 * n for n in range(9)]
LOW = [6800000 - 100000 * n for n in range(9)] + [1000000 - 100000 * n for n in range(9)]
APART = HIGH[:4] + LOW[4:9] + HIGH[9:13] + LOW[13:]

# For STN glass.
RANGE = "segcom,vlcd-range-microvolt = <14800000 20700000>; segcom,vlcd-microvolt = <17000000>;"
CHANNEL = """io-channels = <&dac 5>; io-channel-names = "vlcd";
    segcom,amplifier-gain-ppm = <3000000>; segcom,amplifier-offset-microvolt = <2000000>;"""
# Three times the AD5372's 12 V in 16 bits.
DAC_STEP_UV = 3 * 12e6 / 65536
THERMAL = 'segcom,thermal-zone = "bed-glass";'
SENSOR = "/sys/module/bed_thermal/parameters"


def cells(values):
    return "<" + " ".join(f"({value})" for value in values) + ">"


def wired(name, channels, outputs=OUTPUTS, gains=GAINS, glass=TFT):
    names = ", ".join(f'"{channel}"' for channel in NAMES[channels])
    return replace(glass, name=name, companions=(DAC,), description=f"""
        io-channels = {", ".join(f"<&dac {output}>" for output in outputs[channels])};
        io-channel-names = {names};
        segcom,amplifier-gain-ppm = {cells(gain * 1000000 for gain in gains[channels])};
        segcom,amplifier-offset-microvolt = {cells(OFFSETS[channels])};
        segcom,gamma-microvolt = {cells(FIRST)};
        {glass.description}""")


def dac_uv(panel):
    return [3 * (record.value & 0xffffffff) + 2_000_000 for record in panel.records
            if record.kind == Kind.DAC and record.value >> 32 == 5]


class TunedPanel(Panel):
    """The machine's .volts are the amplifiers' outputs, which outlast a test as the chip does."""
    followed, powered = 0, False

    def follow(self):
        """Checks the order at each instant that VLS was on. Returns the new writes' records."""
        volts, writes = self.machine.volts, []
        for record in self.records[self.followed:]:
            self.followed += 1
            if record.kind == Kind.DAC:
                index = OUTPUTS.index(record.value >> 32)
                uv = (record.value + 2 ** 31) % 2 ** 32 - 2 ** 31
                volts[index] = GAINS[index] * uv + OFFSETS[index]
                writes.append(record)
            elif record.kind == Kind.PINS:
                self.powered = record.value >> Pin.VLCD_EN & 1
            if self.powered and "vh0" in self.display.description:
                chain = [11800000, *volts[:9], 6000000, *volts[9:18], 200000]
                assert chain == sorted(chain, reverse=True), f"at {record.time_ns} ns"
        return writes

    def references(self):
        return [int(uv) for uv in self.knob("gamma_refs").split()]

    def set(self, references):
        return self.turn("gamma_refs", " ".join(map(str, references)))

    def assert_set(self, references):
        self.follow()
        assert self.machine.volts[:18] == pytest.approx(references, abs=2 * HALF_STEP_UV)
        assert self.references() == pytest.approx(self.machine.volts[:18], abs=2)
