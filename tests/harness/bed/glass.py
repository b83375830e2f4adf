# SPDX-License-Identifier: GPL-2.0-or-later
"""Plays what was recorded on a bus into the virtual panel."""
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from ..host import BedError
from ..paths import BUILD
from .capture import Kind, Record
from .tree import Display, compile_overlay

SIM = BUILD / "bin/segcom-sim"
TO_VCD = BUILD / "bed/to-vcd"
# Of all pins low, before the first record.
LEAD_IN_NS = 1000


def draw(display: Display, records: Sequence[Record], output: Path, raw: bool = False,
         instant: bool = False) -> str:
    """
    Writes the glass as it was last lit, or at the very instant of the last record.
    Returns the virtual panel's report if it has found a violation.
    """
    if not records:
        raise BedError(f"nothing has happened on the pins of {display.node}")
    origin_ns = records[0].time_ns - LEAD_IN_NS
    options = ["--raw"] if raw else []
    if instant:
        options += ["--at", str((records[-1].time_ns - records[0].time_ns) / 1e9)]
    with tempfile.TemporaryDirectory(prefix="segcom-") as folder, \
            tempfile.TemporaryFile() as packed:
        tree = compile_overlay([display], Path(folder, "panel.dtbo"))
        picture = Path(folder, "glass.png")
        packed.writelines(record.pack(origin_ns) for record in records if record.kind != Kind.DONE)
        packed.seek(0)
        # A second of trace is tens of megabytes, so it never becomes a file.
        with subprocess.Popen([TO_VCD, str(display.data_lines), str(int(display.hold)), tree],
                              stdin=packed, stdout=subprocess.PIPE) as trace:
            show = subprocess.run([SIM, "show", tree, "-", "-o", picture, *options],
                                  stdin=trace.stdout, stdout=subprocess.PIPE,
                                  stderr=subprocess.STDOUT, text=True)
        if trace.returncode or show.returncode not in (0, 1) or not picture.exists():
            raise BedError(f"the trace could not be played (to-vcd: {trace.returncode}, "
                           f"show: {show.returncode}):\n{show.stdout}")
        output.write_bytes(picture.read_bytes())
    return show.stdout if show.returncode else ""
