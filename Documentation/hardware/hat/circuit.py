# SPDX-License-Identifier: GPL-2.0-or-later
"""The HAT's parts and nets. The logic is read from the Verilog that the tests prove."""
import re
from dataclasses import dataclass
from pathlib import Path

from netlist import read_board, read_models

HARDWARE = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Part:
    ref: str
    # One value, or one for a 5 V panel and one for a 3.3 V panel.
    values: tuple[str, ...]
    # By pin, as KiCad numbers them; "" is an open pin.
    nets: dict[int, str]
    purpose: str


@dataclass(frozen=True)
class Sheet:
    name: str
    title: str
    parts: list[Part]


def part(ref: str, value: str, nets: str, purpose: str) -> Part:
    """The nets are in the order of the pins, and - is none. A diode's cathode comes first."""
    return Part(ref, (value,), {pin: "" if net == "-" else net
                                for pin, net in enumerate(nets.split(), 1)}, purpose)


def renumbered(kind: str, number: str, offset: int) -> str:
    return f"{'D' if kind == 'CR' else kind}{offset + int(number)}"


def proven(name: str, prefix: str, offset: int, terminals: dict[str, str]) -> Sheet:
    board = read_board(HARDWARE / f"{name}.v", read_models(HARDWARE / "parts.v"))
    terminals = {"": "", "GND": "GND", "VDD": "VDD", "HOST_3V3": "HOST_3V3", **terminals}
    parts = []
    for each in board.parts.values():
        kind, number = re.findall(r"\D+|\d+", each.ref)
        nets = {pin: terminals.get(net, f"{prefix}_{net}") for pin, net in each.nets.items()}
        if kind == "CR":
            nets = {1: nets[2], 2: nets[1]}
        values = {"RN": ("8x47 Ω",), "JP": ("strap",)}.get(kind, each.values)
        purpose = re.sub(r"\b(U|C|CR)(\d+)", lambda ref: renumbered(ref[1], ref[2], offset),
                         each.purpose)
        parts.append(Part(renumbered(kind, number, offset), values, nets, purpose))
    return Sheet(name, f"{board.title}, from {name}.v", parts)


def logic() -> list[Sheet]:
    port = {"XCK": 20, "LP": 21, "FLM": 22, "FR": 25, "FR_CLK": 26, "DISPOFF_N": 27,
            **{f"D{line}": 4 + line for line in range(16)}}
    return [
        proven("bridge", "SPI", 100, {"SCLK": "GPIO11", "MOSI": "GPIO10", "CS_N": "GPIO8"}),
        proven("watchdog", "WD", 200, {"VLCD_EN_IN": "GPIO24", "DISPOFF_N": "DISPOFF_N"}),
        proven("dpi-buffers", "DPI", 300, {f"HOST_{pin}": f"GPIO{n}" for pin, n in port.items()})]


def panel_pins(prefix: str) -> str:
    data = " ".join(f"{prefix}_D{line}" for line in range(8))
    return f"GND {prefix}_XCK GND {prefix}_LP {prefix}_FLM {prefix}_FR DISPOFF_N VDD GND {data} " \
        "GND VDD GND"


CONNECTORS = Sheet("connectors", "Connectors, touch and backlight", [
    part("J1", "2x20 socket",
         "HOST_3V3 HOST_5V SDA HOST_5V SCL GND GPIO4 GPIO14 GND GPIO15 GPIO17 GPIO18 GPIO27 GND "
         "GPIO22 GPIO23 HOST_3V3 GPIO24 GPIO10 GND GPIO9 GPIO25 GPIO11 GPIO8 GND GPIO7 - - GPIO5 "
         "GND GPIO6 GPIO12 GPIO13 GND GPIO19 GPIO16 GPIO26 GPIO20 GND GPIO21", "the host"),
    part("J2", "2x10", panel_pins("SPI"), "the panel, through the bridge"),
    part("J3", "2x15", panel_pins("DPI") + "".join(f" DPI_D{line}" for line in range(8, 16))
         + " GND GND", "the panel, through the buffers"),
    part("J4", "XH-6", "VPOS CPOS GND VDD CNEG VNEG", "the panel's drive and contrast"),
    part("J5", "1x4", "HOST_3V3 GND SDA SCL", "an LM75 at the glass"),
    part("J6", "1x4", "TOUCH_XP TOUCH_YP TOUCH_XN TOUCH_YN", "a 4-wire touch film"),
    part("J7", "1x4", "HOST_5V LED_N LIGHT_EN GND", "LEDs, or an inverter's enable"),
    part("JP1", "strap", "SPI_LP WD_LP DPI_LP", "1-2 for SPI, 2-3 for DPI"),
    part("JP2", "strap", "SPI_DISPOFF_N WD_DISPOFF_N_IN DPI_DISPOFF_N", "1-2 for SPI, 2-3 for DPI"),
    part("JP5", "strap", "GPIO18 LIGHT GPIO24", "backlight: 1-2 by GPIO18, 2-3 with VLCD"),
    part("JP6", "link", "GPIO17 PEN_N", "closed for touch"),
    part("U1", "TSC2007", "HOST_3V3 TOUCH_XP TOUCH_YP TOUCH_XN TOUCH_YN GND - - - PEN_N SDA SCL "
         "HOST_3V3 HOST_3V3 - GND", "reads the film, at address 0x4b"),
    part("C1", "1 µF", "HOST_3V3 GND", "at the supply pins of U1"),
    part("R3", "10 kΩ", "HOST_3V3 PEN_N", "outdoes the pull-down of the host's pin"),
    part("Q1", "AO3400A", "LIGHT GND LED_N", "switches up to 0.5 A of LEDs"),
    part("R1", "100 kΩ", "LIGHT GND", "off while nothing drives it"),
    part("R2", "1 kΩ", "LIGHT LIGHT_EN", "protects the host's pin")])

LOGIC_SUPPLY = Sheet("vdd", "VDD, which outlasts VLCD", [
    part("D401", "PMEG3020EP", "HOLD HOST_5V", "keeps C401 from the host"),
    part("C401", "470 µF 10 V", "HOLD GND", "carries VDD on when the plug is pulled"),
    part("U401", "AP2112K-3.3", "HOLD GND HOLD - HOLD_3V3", "for 3.3 V panels, and the DAC"),
    part("C402", "1 µF", "HOLD GND", "at the supply pins of U401"),
    part("C403", "10 µF 16 V", "HOLD_3V3 GND", "at the output of U401"),
    part("JP3", "strap", "HOLD VDD_IN HOLD_3V3", "1-2 for 5 V, 2-3 for 3.3 V"),
    part("U402", "TPS22917", "VDD_IN GND VDD_ON RAMP DRAIN VDD", "switches and empties VDD"),
    part("C404", "3.3 nF", "RAMP VDD_IN", "VDD rises in 1.4 ms a volt"),
    part("R404", "100 Ω", "VDD DRAIN", "empties VDD"),
    part("C405", "1 µF", "VDD_IN GND", "at the supply pins of U402"),
    part("C406", "10 µF 16 V", "VDD GND", "at the output of U402"),
    part("R401", "4.7 kΩ", "GPIO23 GND", "off while the host boots"),
    part("R402", "1 kΩ", "GPIO23 ASKED", "limits the current into C407"),
    part("D402", "BAT85", "LINGER ASKED", "VDD comes at once"),
    part("C407", "1 µF", "LINGER GND", "and goes 40 ms or more after its enable"),
    part("R403", "68 kΩ", "LINGER GND", "empties C407"),
    part("U403", "74LVC1G17", "- LINGER GND VDD_ON HOLD_3V3", "takes the slow edge"),
    part("C408", "100 nF", "HOLD_3V3 GND", "at the supply pins of U403")])

SETTING = Sheet("setting", "A tenth of VLCD: DAC, ceiling, soft start and cut", [
    part("U501", "MCP4725", "DAC GND HOLD_3V3 SDA SCL GND", "at address 0x60"),
    part("C501", "100 nF", "HOLD_3V3 GND", "at the supply pins of U501"),
    part("R501", "1 kΩ", "DAC LIMITED", "lets U502 overrule the DAC"),
    part("RV1", "100 kΩ trimmer", "GND CEILING HOLD_3V3", "a tenth of the most VLCD"),
    part("R502", "1 MΩ", "CEILING GND", "a wiper that fails gives none"),
    part("U502", "MCP6002", "CLAMP LIMITED CEILING GND SOFT SET SET HOLD_3V3",
         "the ceiling, and a buffer"),
    part("C502", "100 nF", "HOLD_3V3 GND", "at the supply pins of U502"),
    part("D501", "BAT85", "CLAMP LIMITED", "the ceiling only pulls down"),
    part("R503", "10 kΩ", "LIMITED SOFT", "soft start, of 3.6 ms"),
    part("C503", "330 nF", "SOFT GND", "soft start"),
    part("R504", "4.7 kΩ", "WD_VLCD_EN RUN", "lets U503 overrule the watchdog"),
    part("U503", "TPS3808G01", "RUN GND HOLD_3V3 - SENSE HOLD_3V3",
         "cuts VLCD when the host's 5 V fall below 4.45"),
    part("C504", "100 nF", "HOLD_3V3 GND", "at the supply pins of U503"),
    part("R505", "100 kΩ", "HOST_5V SENSE", "sets that threshold"),
    part("R506", "10 kΩ", "SENSE GND", "sets that threshold"),
    part("Q501", "BSS138", "RUN GND STOP", "inverts RUN"),
    part("R507", "121 kΩ", "POS_RAW STOP", "stopped for as long as a raw rail lasts"),
    part("R508", "100 kΩ", "STOP GND", "keeps the gate of Q502 under 20 V"),
    part("Q502", "BSS138", "STOP GND SOFT", "sets zero, so the amplifier empties the panel"),
    part("JP4", "strap", "POS_SET SET NEG_SET", "1-2 above ground, 2-3 below VDD")])


def converter(n: int, side: str, feedback: str, inductor: str) -> list[Part]:
    """What both have. It runs while VDD is on, at 750 kHz."""
    return [
        part(f"U{n}01", "LT3580", f"{side}_FB {side}_VC HOST_5V {side}_SW VDD {side}_RT {side}_SS "
             "GND GND", "makes the raw rail"),
        part(f"L{n}01", inductor, f"HOST_5V {side}_SW", "stores each cycle's energy"),
        part(f"C{n}01", "10 µF 16 V", "HOST_5V GND", f"at the supply pins of U{n}01"),
        part(f"C{n}02", "10 µF", f"{side}_RAW GND", "smooths the raw rail"),
        part(f"R{n}01", feedback, f"{side}_RAW {side}_FB", "sets it, with 83.3 µA"),
        part(f"R{n}02", "121 kΩ", f"{side}_RT GND", "750 kHz"),
        part(f"C{n}03", "470 nF 25 V", f"{side}_SS GND", "soft start, which spares the host's 5 V"),
        part(f"R{n}03", "20 kΩ", f"{side}_VC {side}_ZERO", "compensation"),
        part(f"C{n}04", "10 nF", f"{side}_ZERO GND", "compensation"),
        part(f"C{n}05", "47 pF", f"{side}_VC GND", "compensation")]


def outputs(n: int, side: str, low: str, high: str, trimmer: str) -> list[Part]:
    """The drive is fed back from behind its resistor, so a load does not move it."""
    return [
        part(f"C{n}06", "100 nF", f"{side}_RAW GND", f"at the supply pins of U{n}02"),
        part(f"R{n}04", "22 Ω", f"{side}_AMP V{side}", "keeps capacitors from the loop"),
        part(f"C{n}07", "1 µF", f"{high} {low}", "across VLCD"),
        part(f"D{n}02", "MBR0560", f"{high} {low}", "VLCD is never reversed"),
        part(trimmer, "100 kΩ trimmer", f"{low} {side}_WIPER {high}", "contrast, a part of VLCD"),
        part(f"R{n}05", "100 Ω", f"{side}_TAP C{side}", "keeps a capacitor from the follower")]


POSITIVE = Sheet("positive", "VLCD above ground: VPOS = 10 x POS_SET", [
    *converter(6, "POS", "412 kΩ", "47 µH"),
    part("D601", "MBR0560", "POS_RAW POS_SW", "rectifies +35.5 V"),
    part("U602", "OPA2991", "POS_AMP POS_SUM POS_SET GND POS_WIPER POS_TAP POS_TAP POS_RAW",
         "drive and contrast"),
    part("R606", "100 kΩ", "POS_SET GND", "zero if this side is not chosen"),
    part("R607", "180 kΩ", "VPOS POS_SUM", "a gain of 10"),
    part("R608", "20 kΩ", "POS_SUM GND", "a gain of 10"),
    part("C608", "5.6 nF", "POS_AMP POS_SUM", "steady with up to 10 µF"),
    *outputs(6, "POS", "GND", "VPOS", "RV2")])

NEGATIVE = Sheet("negative", "VLCD below VDD: VNEG = VDD - 10 x NEG_SET", [
    *converter(7, "NEG", "383 kΩ", "100 µH"),
    part("C709", "1 µF", "NEG_SW NEG_PUMP", "couples the two inductors"),
    part("D701", "MBR0560", "GND NEG_PUMP", "rectifies -31.9 V"),
    part("L702", "100 µH", "NEG_PUMP NEG_RAW", "stores each cycle's energy"),
    part("U702", "OPA2991", "NEG_AMP NEG_SUM NEG_REF NEG_RAW NEG_WIPER NEG_TAP NEG_TAP VDD",
         "drive and contrast"),
    part("C710", "100 nF", "VDD GND", "at the supply pins of U702"),
    part("R706", "10 kΩ", "NEG_SET NEG_SUM", "a gain of -10"),
    part("R707", "100 kΩ", "VNEG NEG_SUM", "a gain of -10"),
    part("R708", "100 kΩ", "VDD NEG_REF", "zero is VDD"),
    part("R709", "10 kΩ", "NEG_REF GND", "zero is VDD"),
    part("C708", "10 nF", "NEG_AMP NEG_SUM", "steady with up to 10 µF"),
    *outputs(7, "NEG", "VNEG", "VDD", "RV3")])

SUPPLIES = [LOGIC_SUPPLY, SETTING, POSITIVE, NEGATIVE]
# These are fed through passive parts, which KiCad has to be told.
FED_NETS = ["GND", "HOST_5V", "HOST_3V3", "HOLD", "VDD_IN", "POS_RAW", "NEG_RAW"]


def sheets() -> list[Sheet]:
    return [CONNECTORS, *logic(), *SUPPLIES]
