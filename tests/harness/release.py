# SPDX-License-Identifier: GPL-2.0-or-later
"""
What a release has promised its users. To record that in a folder of tests/packaging/releases:

    git worktree add /tmp/release COMMIT && make -C /tmp/release tools
    PYTHONPATH=tests python3 -m harness.release /tmp/release tests/packaging/releases/COMMIT

A record is never made again. Everything in it comes from that release's own files and tools.
"""
import hashlib
import json
import re
import sys
import tarfile
import tempfile
from pathlib import Path

from harness import sim
from harness.circuits import bridge_rig, tft_rig
from harness.host import run
from harness.panels import dts
from harness.tools import overlay_rig
from harness.tools.board import Board

NETLISTS = ["bridge.v", "tft-bridge.v", "tft-latches.v"]
OVERLAYS = [("generic", "rpi", "spi"), ("generic", "rpi", "gpio"), ("sp14q002", "rpi", "spi"),
            ("lm64p803", "rpi", "gpio"), ("tft-128x160", "rpi", "spi"), ("lm215", "bbb", "spi"),
            ("sed1640-320x200", "bbb", "gpio"), ("ks0786-640x200", "bbb", "pru0"),
            ("cstn-320x240", "bbb", "pru1"), ("tft-128x160", "bbb", "pru1")]
STN_KNOBS = {"refresh_hz": 61, "gray_levels": 4, "fr_lines": 7, "invert": 1, "dither": 1,
             "vlcd_microvolt": 21500000}
TFT_KNOBS = {"refresh_hz": 55, "invert": 1, "vcom_microvolt": 5750000,
             "gamma_refs": " ".join(map(str, range(11_700_000, 900_000, -600_000)))}
PANELS = {"stn": (dts.qvga(), STN_KNOBS), "tft": (dts.tft(), TFT_KNOBS)}


def keys(value, prefix=""):
    """Every key of a JSON value, with those that lead to it."""
    if isinstance(value, list):
        return {key for item in value for key in keys(item, prefix)}
    if isinstance(value, dict):
        return {key for name, item in value.items()
                for key in {prefix + name} | keys(item, f"{prefix}{name}.")}
    return set()


def status_keys(program, folder):
    found = set()
    for name, (panel, knobs) in PANELS.items():
        board = Board(folder / name, program)
        board.panel(panel, **knobs)
        found |= keys(json.loads(board.ctl("status", "--json")))
    return found


def flags(programs):
    """Each flag that a --help offers, after its command."""
    usages = {"segcom-overlay": run(programs / "segcom-overlay", "--help")}
    for tool in "segcom-sim", "segcomctl":
        for command in re.findall(r"^  ([a-z]+) ", run(programs / tool, "--help"), re.M):
            usages[f"{tool} {command}"] = run(programs / tool, command, "--help")
    return {f"{command} {flag}" for command, usage in usages.items()
            for flag in re.findall(r"(?<![\w-])--?[a-z][a-z0-9-]*", usage)} | set(usages)


def names(top, programs, scratch):
    """The names that users may have written down, by kind."""
    def find(pattern, *paths):
        return {name for path in paths for name in re.findall(pattern, path.read_text(), re.M)}

    kinds = {
        "properties": find(r"^ +\"?(segcom,[a-z-]+|[a-z]+-(?:gpios|supply))\"?:",
                           *top.glob("Documentation/devicetree/**/*.yaml")),
        "dts files": {str(path.relative_to(top)) for path in top.glob("dts/**/*.*")},
        "overlay parameters": find(r"^\t*([a-z-]+) = <&segcom_",
                                   *top.glob("dts/overlays/generic/*")),
        "knobs": find(r"^What:.*/(\w+)$", *top.glob("Documentation/ABI/*/*")),
        "modules": find(r"(?:NAME=\(|^segcom_offer )(segcom[a-z-]*)", top / "dkms.conf"),
        "flags": flags(programs),
        "JSON keys": status_keys(programs / "segcomctl", scratch),
        "make targets": set(re.findall(r"^make (\S+)", run("make", "-C", top, "help"), re.M)),
    }
    return {kind: sorted(found) for kind, found in kinds.items()}


def netlist_digest(path):
    """Comments and spacing may change."""
    words = re.sub(r"//.*", "", path.read_text()).split()
    return hashlib.sha256(" ".join(words).encode()).hexdigest()


def record_wires(folder):
    """Returns how each recording is to be played. harness.sim runs the release's tool by now."""
    wires = {}
    for name, panel in (("stn-4", bridge_rig.single(dts.segment(8))),
                        ("stn-8", bridge_rig.dual(dts.segment(16))),
                        ("stn-hold", bridge_rig.dual(dts.segment(16), no_dispoff=True))):
        (folder / name).mkdir(parents=True)
        made = bridge_rig.Run(folder / name, panel, 2)
        wires[name] = {"circuit": "bridge", "width": made.width, "hold": made.hold}
    for bus, circuit in ("spi", "tft-bridge"), ("pru", "tft-latches"):
        (folder / circuit).mkdir()
        tft_rig.Run(folder / circuit, bus, 1, 2, 2, 200)
        wires[circuit] = {"circuit": circuit}
    return wires


def record(top, into, scratch):
    programs = top / "build/bin"
    sim.SIM = programs / "segcom-sim"
    for part in "overlays", "settings":
        (into / part).mkdir(parents=True)

    overlays = {}
    for panel, board, transport in OVERLAYS:
        name = f"{board}-{transport}-{panel}.dtbo"
        arguments = [panel, "--board", board, "--transport", transport]
        output = overlay_rig.succeed(*arguments, "-o", into / "overlays" / name,
                                     program=programs / "segcom-overlay")
        overlays[name] = {"arguments": arguments, "pins": overlay_rig.wiring(output),
                          "size": re.search(r"(\d+x\d+) on", output)[1],
                          "installed as": re.search(r"/([\w-]+\.dtbo), and", output)[1]}
    for name, (panel, knobs) in PANELS.items():
        board = Board(scratch / f"saving-{name}", programs / "segcomctl")
        board.panel(panel, **knobs)
        board.ctl("save", into / f"settings/{name}.conf")
    wires = record_wires(scratch / "wires")
    with tarfile.open(into / "wires.tar.xz", "w:xz") as archive:
        for name in wires:
            archive.add(scratch / "wires" / name, name)

    (into / "promises.json").write_text(json.dumps({
        "names": names(top, programs, scratch), "overlays": overlays, "wires": wires,
        "overlay sources": {path.name: path.read_text()
                            for path in sorted(top.glob("dts/overlays/*.dtso"))},
        "netlists": {name: netlist_digest(top / "Documentation/hardware" / name)
                     for name in NETLISTS},
    }, indent=1) + "\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        record(Path(sys.argv[1]), Path(sys.argv[2]), Path(temporary))
