#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints Documentation/library.md from what segcom-sim makes of each file in dts/panels."""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PANELS = sorted((ROOT / "dts/panels").glob("*.dtsi"))
TRANSPORTS = ["spi", "gpio", "pru", "dpi"]
COLUMNS = {"SPI, Pi 4": ("spi", "pi4"), "SPI, BeagleBone": ("spi", "bbb"),
           "GPIO, Pi 4": ("gpio", "pi4"), "PRU": ("pru", "bbb"), "DPI, Pi 4": ("dpi", "pi4")}

HEAD = """# The panel library

Each file in `dts/panels/` says what is on one piece of glass, and is included into a display node.
Its head comment has the connector and the source of its facts. **None has been tried on the real
module.** A fact marked `[?]` there is unconfirmed; [Troubleshooting](troubleshooting.md) shows
what a wrong one looks like.

The rates are in Hz: what `segcom-sim check --board` plans for the file's aim, and in brackets the
most that the board could do. Those for GPIO rest on [estimates](transports.md#gpio). A dash means
that the board will refuse the panel. `segcom-overlay PANEL --board BOARD` has the other boards.
`tools/generate/panel_table.py` makes this page, and a test
sends a picture through the virtual panel on every transport that can carry it.

| File | Panel | Pin-out | Unconfirmed | """ + " | ".join(COLUMNS) + " |\n" + "| --- " * (
    4 + len(COLUMNS)) + "|"


def tree(panel: Path, transport: str) -> str:
    """The panel on a board that has every pin and supply that it could want."""
    tft = "lh168r" in panel.read_text()
    wiring = "vdd-supply = <1>; vlcd-supply = <2>;"
    if transport == "spi":
        wiring += "spi-max-frequency = <32000000>;"
    elif transport == "dpi" and not tft:
        wiring += "dispoff-gpios = <3 0 1>;"
    elif transport == "gpio":
        pins = ["xck", "lp", "flm", "fr"] + (["start", "cpv", "oe"] if tft else ["dispoff"])
        wiring += "".join(f"{pin}-gpios = <3 0 {pin == 'dispoff':d}>;" for pin in pins)
        wiring += f"data-gpios = <{'3 0 0 ' * (50 if tft else 16)}>;"
    return (f'/dts-v1/;\n/ {{ display {{ compatible = "segcom,segcom-{transport}"; {wiring}\n'
            f"{panel.read_text()}}}; }};\n")


def rate(sim: str, panel: Path, transport: str, board: str = "") -> str:
    # dts/boards wires TFT glass to a Pi's SPI and to the PRU alone.
    wired = "pru" if board == "bbb" else "spi"
    if board and "lh168r" in panel.read_text() and transport != wired:
        return "–"
    with tempfile.NamedTemporaryFile("w", suffix=".dts") as source:
        source.write(tree(panel, transport))
        source.flush()
        report = subprocess.run([sim, "check", source.name, *["--board", board] * bool(board)],
                                capture_output=True, text=True).stdout
    found = re.search(r"refresh: ([\d.]+) Hz \(aim \d+; at most ([\d.]+)", report)
    if not found:
        return "–"
    return f"{found[1]} ({found[2]})"


def row(sim: str, panel: Path) -> str:
    text = panel.read_text()
    comment = " ".join(text[text.index("/*") + 2:text.index("*/")].replace("*", " ").split())
    title = re.split(r"\.(?: |$)", comment)[0]
    cells = [f"`{panel.stem}`", title, "yes" if "Connector:" in text else "",
             str(text.count("[?]") or ""),
             *(rate(sim, panel, *column) for column in COLUMNS.values())]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    sim = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build/bin/segcom-sim")
    print(HEAD, *(row(sim, panel) for panel in PANELS), sep="\n")


if __name__ == "__main__":
    main()
