# SPDX-License-Identifier: GPL-2.0-or-later
"""The HAT's supplies in ngspice, part for part from its circuit, with the manual's ladder."""
import importlib
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from harness.circuits.circuit import HARDWARE

sys.path.append(str(HARDWARE))
circuit = importlib.import_module("hat.circuit")

SCALES = {"M": 1e6, "k": 1e3, "": 1, "µ": 1e-6, "n": 1e-9, "p": 1e-12}
# What the averaged converters stand for.
SWITCHING = re.compile(r"_(SW|PUMP|VC|ZERO|RT|SS)$")
VDD_AT, VLCD_AT, EVENT_AT, END = 0.01, 0.11, 0.17, 0.33


@dataclass(frozen=True)
class Corner:
    host_volts: float
    vdd_5v: bool
    drive_amps: float  # at 33 V
    farads: float
    logic_amps: float


def element(part, straps, trimmers):
    nets = [{"GND": "0", "": f"open_{part.ref}_{pin}"}.get(net, net)
            for pin, net in sorted(part.nets.items())]
    kind, value = re.match(r"\D+", part.ref)[0], part.values[0]
    if value == "LT3580":
        side = nets[0][:3]
        return (f"X{part.ref} {nets[2]} {nets[4]} {nets[0]} {side}_RAW converter "
                f"sign={1 if side == 'POS' else -1}")
    if any(map(SWITCHING.search, nets)):
        # A boost converter passes its input on.
        return f"{part.ref} HOST_5V POS_RAW schottky" if part.ref == "D601" else ""
    if kind in ("R", "C"):
        number, prefix = re.match(r"([\d.]+) ([Mkµnp]?)", value).groups()
        return f"{part.ref} {' '.join(nets)} {float(number) * SCALES[prefix]}"
    if kind == "RV":
        share = trimmers[part.ref]
        return (f"R{part.ref}a {nets[0]} {nets[1]} {1 + 1e5 * share}\n"
                f"R{part.ref}b {nets[1]} {nets[2]} {1 + 1e5 * (1 - share)}")
    if kind == "JP":
        return f"R{part.ref} {nets[1]} {nets[straps[part.ref] - 1]} 0.01"
    if kind == "D":
        return f"{part.ref} {nets[1]} {nets[0]} {'big_' * value.startswith('PMEG')}schottky"
    if kind == "Q":
        return f"M{part.ref} {nets[2]} {nets[0]} {nets[1]} {nets[1]} small_fet"
    return f"X{part.ref} {' '.join(nets)} {re.sub('[-.]', '_', value)}"


def panel(corner, negative):
    """1/16 bias, with slow followers on VLCD and a Schottky diode between neighbours."""
    top, bottom = ("VDD", "V5") if negative else ("V0", "0")
    lines = ["Rlead VNEG V5 1\nVtop V0 VDD 0" if negative else "Rlead VPOS V0 1\nVlow V5 0 0",
             f"Cpanel {top} {bottom} {corner.farads}",
             f"Rpanel {top} {bottom} {33 / corner.drive_amps}",
             f"Rlogic VDD 0 {5 / corner.logic_amps}"]
    taps = ["V0", "T1", "T2", "T3", "T4", "V5"]
    for n, ohms in enumerate([3e3, 3e3, 36e3, 3e3, 3e3]):
        lines += [f"Rladder{n} {taps[n]} {taps[n + 1]} {ohms}", f"Dorder{n} V{n + 1} V{n} schottky"]
    for n in range(1, 5):
        lines += [f"Xfollow{n} F{n} F{n} T{n} V5 V0 amplifier limit=0.02 slew=3e5 idle=0.15m",
                  f"Rfollow{n} F{n} V{n} 22", f"Clevel{n} V{n} V5 100n"]
    return lines


def host(corner, event):
    """Unplugged, the host empties its own 100 µF at an ampere, and its pins fall with it."""
    def pulse(start, ends):
        return f"PWL(0 0 {start} 0 {start + 1e-5} 1 {EVENT_AT} 1 {EVENT_AT + 1e-5} {int(not ends)})"
    return [f"Vplug plugged 0 {pulse(1e-4, event == 'unplug')}",
            f"Bsupply 0 HOST_5V I=V(plugged)*({corner.host_volts + 0.05}-V(HOST_5V))/0.05",
            "Chost HOST_5V 0 100u", "Rhost HOST_5V 0 5",
            f"Vvdd wants_vdd 0 {pulse(VDD_AT, event == 'off')}",
            f"Vvlcd wants_vlcd 0 {pulse(VLCD_AT, event in ('off', 'cut'))}",
            "Bvdd GPIO23 0 V=V(wants_vdd)*min(3.3,V(HOST_5V))",
            "Bvlcd WD_VLCD_EN 0 V=V(wants_vlcd)*V(VDD)"]


def simulate(folder, corner, negative, code, event, ceiling=1.0, contrast=0.5):
    """Returns {net: volts} and the times under "t". event is "off", "cut" or "unplug"."""
    straps = {"JP3": 1 if corner.vdd_5v else 3, "JP4": 3 if negative else 1}
    trimmers = {"RV1": ceiling, "RV2": contrast, "RV3": contrast}
    nets = ["VDD", *(f"V{n}" for n in range(6)), "CNEG" if negative else "CPOS"]
    (folder / "hat.cir").write_text("\n".join([
        "* the HAT", ".global code", f'.include "{Path(__file__).with_suffix(".cir")}"',
        *(element(part, straps, trimmers) for sheet in circuit.SUPPLIES for part in sheet.parts),
        *panel(corner, negative), *host(corner, event), f"Vcode code 0 {code / 4096}",
        ".options rshunt=1e9 method=gear", ".control", "set wr_singlescale", "set num_threads=1",
        f"tran 100u {END} 0 200u uic", f"wrdata hat.dat {' '.join(nets)}", "quit", ".endc",
        ".end\n"]))
    result = subprocess.run(["ngspice", "-b", "hat.cir"], cwd=folder, capture_output=True,
                            text=True, timeout=300)
    assert (folder / "hat.dat").exists(), result.stdout + result.stderr
    waves = dict(zip(["t", *nets[:-1], "contrast"], np.loadtxt(folder / "hat.dat").T))
    assert waves["t"][-1] > END * 0.999, result.stderr
    return waves
