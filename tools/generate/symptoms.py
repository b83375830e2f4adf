#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Draws the pictures of Documentation/troubleshooting.md.

Each is a trace of the driver with one description, played into the virtual panel of another.

    tools/generate/symptoms.py build/bin/segcom-sim Documentation/images
"""
import argparse
import re
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont  # type: ignore[import]

WIDTH, HEIGHT = 128, 64
TREE = """/dts-v1/;
/ {{ supply: supply {{ compatible = "regulator-fixed"; gpio = <1 0 0>; }};
display {{ compatible = "segcom,segcom-spi"; spi-max-frequency = <28000000>;
vdd-supply = <&supply>; vlcd-supply = <&supply>; {} }}; }};
"""


def chain(name: str, *chips: str, extra: str = "") -> str:
    nodes = "".join(f"chip@{reg} {{ reg = <{reg}>; {chip} }};" for reg, chip in enumerate(chips))
    return f"{name} {{ {extra} {nodes} }};"


def generic(kind: str, outputs: int, extra: str = "") -> str:
    return f'compatible = "segcom,generic-{kind}"; segcom,output-count = <{outputs}>; {extra}'


def stn(extra: str = "", lines: str = "0 1 2 3", second: str = "", rows: str = "",
        columns: int = WIDTH) -> str:
    return (f"segcom,vlcd-microvolt = <14000000>; {extra}"
            + chain("segments-0", generic("segment", columns // 2),
                    generic("segment", columns // 2, second),
                    extra=f"segcom,data-lines = <{lines}>;")
            + chain("commons-0", generic("common", HEIGHT, rows)))


def dual(upper: str, lower: str) -> str:
    return "".join(chain(f"segments-{scan}", generic("segment", WIDTH),
                         extra=f"segcom,data-lines = <{lines}>; segcom,scan = <{scan}>;")
                   + chain(f"commons-{scan}", generic("common", HEIGHT // 2))
                   for scan, lines in enumerate((upper, lower)))


def colour(order: str) -> str:
    return stn(f'segcom,subpixels = "{order}"; segcom,negative;', columns=3 * WIDTH)


TFT = ('segcom,vdd-microvolt = <3300000>; segcom,subpixels = "rgb"; segcom,refresh-hz = <50>;'
       + chain("segments-0", 'compatible = "sharp,lh168r";')
       + chain("commons-0", generic("gate", HEIGHT)))
# The upper references bunched together, as when a divider has the wrong resistors.
BUNCHED = [11_700_000 - step * 20_000 for step in range(5)] + [
    10_400_000, 9_000_000, 7_600_000, 6_300_000]


def wire_code(vcd: str, name: str) -> str:
    return str(re.findall(rf"\$var \w+ 1 (\S+) {name} ", vcd)[0])


def hold_low(name: str) -> Callable[[str], str]:
    return lambda vcd: re.sub(rf"(?m)^1(?={re.escape(wire_code(vcd, name))}$)", "0", vcd)


def dwell_on_last_row(vcd: str) -> str:
    """Stretches each frame's last line by five more, as a host does that pauses there."""
    lp_falls, flm_rises = "0" + wire_code(vcd, "LP"), "1" + wire_code(vcd, "FLM")
    lines, now, before, delay, pulses = [], 0, 0, 0, HEIGHT
    for line in vcd.splitlines():
        if line.startswith("#"):
            now = int(line[1:])
            line = f"#{now + delay}"
        elif line == flm_rises:
            pulses = 0
        elif line == lp_falls:
            pulses += 1
            if pulses == HEIGHT:
                delay += 5 * (now - before)
            before = now
        lines.append(line)
    return "\n".join(lines) + "\n"


@dataclass
class Symptom:
    real: str
    described: str = ""
    options: tuple[str, ...] = ()
    spoil: Callable[[str], str] = str
    trace_options: tuple[str, ...] = ()


SYMPTOMS = {
    "none": Symptom(stn()),
    "blank": Symptom(stn(), spoil=hold_low("DISPOFF_N")),
    "vlcd-low": Symptom(stn(), options=("--vlcd", "13.0")),
    "vlcd-high": Symptom(stn(), options=("--vlcd", "15.4")),
    "data-reversed": Symptom(stn(lines="3 2 1 0"), stn()),
    "data-pairs": Symptom(stn(lines="1 0 3 2"), stn()),
    "data-open": Symptom(stn(), spoil=hold_low("D1")),
    "mirrored-chip": Symptom(stn(second="segcom,pixels = <127 64>;"), stn()),
    "upside-down": Symptom(stn(rows="segcom,pixels = <63 0>;"), stn()),
    "swapped-halves": Symptom(dual("4 5 6 7", "0 1 2 3"), dual("0 1 2 3", "4 5 6 7")),
    "half-driven": Symptom(stn(), stn(columns=WIDTH // 2)),
    "last-row": Symptom(stn("segcom,negative;"), spoil=dwell_on_last_row,
                        trace_options=("--invert",)),
    "inverted": Symptom(stn("segcom,negative;"), stn()),
    "colour-order": Symptom(colour("bgr"), colour("rgb")),
    "tft-none": Symptom(TFT),
    "vcom": Symptom(TFT, options=("--vcom", "3500000")),
    "reference": Symptom(TFT, options=("--gamma-refs", ",".join(
        map(str, BUNCHED + [12_000_000 - uv for uv in reversed(BUNCHED)])))),
}


def test_card(coloured: bool) -> Image.Image:
    card = Image.new("RGB", (WIDTH, HEIGHT), "white")
    pen, font = ImageDraw.Draw(card), ImageFont.load_default()
    pen.text((4, 2), "segcom 0123456789 AB", "black", font)
    pen.line((4, 44, 60, 17), "black")
    pen.ellipse((98, 17, 124, 43), outline="black", width=2)
    for number, name in enumerate(("red", "lime", "blue")):
        x = 52 + 14 * number
        pen.rectangle((x, 32, x + 11, 44), name if coloured else "black")
        pen.text((x + 3, 21), "RGB"[number], "black", font)
    for x in range(4, WIDTH - 4):
        pen.line((x, 48, x, 57), ((x - 4) // 15 * 255 // 7,) * 3)
    return card


def draw(sim: Path, symptom: Symptom, output: Path) -> None:
    described = symptom.described or symptom.real
    with tempfile.TemporaryDirectory() as scratch:
        real, wrong, card, vcd, glass = (Path(scratch, name) for name in (
            "real.dts", "described.dts", "card.png", "trace.vcd", "glass.png"))
        real.write_text(TREE.format(symptom.real))
        wrong.write_text(TREE.format(described))
        report = subprocess.run([sim, "check", wrong], stdout=subprocess.PIPE, text=True,
                                check=True).stdout
        width, height = map(int, re.findall(r"(\d+)x(\d+)", report)[0])
        test_card("subpixels" in described).crop((0, 0, width, height)).save(card)
        subprocess.run([sim, "trace", wrong, card, "-o", vcd, *symptom.trace_options],
                       check=True, stdout=subprocess.DEVNULL)
        vcd.write_text(symptom.spoil(vcd.read_text()))
        # Several faults are violations too, so the exit status says nothing.
        shown = subprocess.run([sim, "show", real, vcd, "--scale", "3", "-o", glass,
                                *symptom.options], capture_output=True, text=True)
        if not glass.exists():
            raise SystemExit(f"{output.name}: {shown.stderr}")
        Image.open(glass).convert("RGB").quantize(128).save(output, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Draws the pictures of the symptoms.")
    parser.add_argument("sim", type=Path, help="segcom-sim")
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    for name, symptom in SYMPTOMS.items():
        draw(arguments.sim.resolve(), symptom, arguments.folder / f"symptom-{name}.png")


if __name__ == "__main__":
    main()
