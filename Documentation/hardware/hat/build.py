# SPDX-License-Identifier: GPL-2.0-or-later
"""Checks the HAT with KiCad, and leaves all that a factory needs in a folder."""
import argparse
import csv
import os
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from netlist import natural

from .catalogue import article
from .circuit import sheets
from .drawing import PROJECT, write_schematic

HERE = Path(__file__).resolve().parent
TEMPLATES = Path("/usr/share/kicad/template")
LAYERS = "F.Cu,In1.Cu,In2.Cu,B.Cu,F.Mask,B.Mask,F.SilkS,B.SilkS,F.Paste,Edge.Cuts"
VARIANTS = {"5v": 0, "3v3": -1}


class Finding(Exception):
    pass


def kicad(work: Path, *words: object) -> None:
    """With KiCad's own libraries, whatever the user has set up."""
    settings = work / "settings/kicad/9.0"
    settings.mkdir(parents=True, exist_ok=True)
    for table in "sym-lib-table", "fp-lib-table":
        shutil.copy(TEMPLATES / table, settings)
    result = subprocess.run(["kicad-cli", *map(str, words)], cwd=work, capture_output=True,
                            text=True, env={**os.environ, "XDG_CONFIG_HOME": f"{work}/settings"})
    if result.returncode:
        reports = "".join(path.read_text() for path in work.glob("*.rpt"))
        raise Finding(f"kicad-cli {words[0]} {words[1]}:\n{result.stdout}{result.stderr}{reports}")


def check(work: Path, board: Path) -> None:
    """The schematic is made from the circuit, so parity holds the board to that, net for net."""
    write_schematic(sheets(), work)
    shutil.copy(HERE / f"{PROJECT}.kicad_pro", work)
    shutil.copy(board, work / f"{PROJECT}.kicad_pcb")
    strict = "--severity-all", "--exit-code-violations"
    kicad(work, "sch", "erc", *strict, "-o", "erc.rpt", f"{PROJECT}.kicad_sch")
    kicad(work, "pcb", "drc", *strict, "--schematic-parity", "-o", "drc.rpt",
          f"{PROJECT}.kicad_pcb")


def write_parts(path: Path, variant: int) -> None:
    alike = defaultdict(list)
    for sheet in sheets():
        for part in sheet.parts:
            alike[part.values[variant]].append(part.ref)
    with path.open("w", newline="", encoding="utf-8") as file:
        rows = csv.writer(file)
        rows.writerow(["Designator", "Quantity", "Value", "Footprint", "Manufacturer", "MPN"])
        for value, refs in sorted(alike.items(), key=lambda each: natural(min(each[1]))):
            about = article(value)
            rows.writerow([",".join(sorted(refs, key=natural)), len(refs), value,
                           about.footprint.split(":")[1], about.maker, about.code])


def export(work: Path, out: Path) -> None:
    board, name = f"{PROJECT}.kicad_pcb", out / PROJECT
    kicad(work, "pcb", "export", "gerbers", "--layers", LAYERS, "--use-drill-file-origin",
          "-o", "gerbers/", board)
    kicad(work, "pcb", "export", "drill", "--drill-origin", "plot", "--excellon-separate-th",
          "-o", "gerbers/", board)
    shutil.make_archive(f"{name}-gerbers", "zip", work / "gerbers")
    kicad(work, "pcb", "export", "pos", "--format", "csv", "--units", "mm",
          "--use-drill-file-origin", "-o", f"{name}-placements.csv", board)
    kicad(work, "pcb", "export", "pdf", "--mode-single", "--layers", "F.Fab,F.SilkS,Edge.Cuts",
          "-o", f"{name}-assembly.pdf", board)
    kicad(work, "sch", "export", "pdf", "-o", f"{name}-schematic.pdf", f"{PROJECT}.kicad_sch")
    kicad(work, "pcb", "render", "--width", 800, "--height", 1100, "--background", "opaque",
          "-o", f"{name}.png", board)
    for variant, index in VARIANTS.items():
        write_parts(Path(f"{name}-parts-{variant}.csv"), index)
    (out / "kicad").mkdir(exist_ok=True)
    for path in work.glob("*.kicad_*"):
        shutil.copy(path, out / "kicad")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--board", type=Path, default=HERE / f"{PROJECT}.kicad_pcb")
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory(prefix="segcom-") as work:
            check(Path(work), arguments.board)
            arguments.folder.mkdir(parents=True, exist_ok=True)
            export(Path(work), arguments.folder.resolve())
    except (Finding, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    print(f"ERC and DRC found nothing. The files are in {arguments.folder}.\n"
          "Nobody has built this board. Read Documentation/hat.md before you order it.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
