# SPDX-License-Identifier: GPL-2.0-or-later
"""Traces as other programs write them, broken ones, and the command line."""
import pathlib
import re
import subprocess

import pytest

from harness.panels.waveform import Shown, Wave, noise, small
from harness.sim import SIM

PICTURE = noise(16, 8)
TRACE = Wave().play(PICTURE).vcd()
HEADER, BODY = TRACE.split("$enddefinitions $end\n")
HEADER += "$enddefinitions $end\n"


def rescaled(unit, convert):
    return re.sub(r"^#(\d+)", lambda m: f"#{convert(int(m[1]))}", TRACE.replace("1ns", unit),
                  flags=re.M)


def simulator_style():
    header = HEADER.replace("$scope module panel $end", """$date today $end $version 1 $end
        $scope module tb $end $var reg 8 ! count [7:0] $end $var real 64 # volts $end
        $var wire 1 lp lp $end $var wire 4 $ D0 [3:0] $end $scope module panel $end
        $scope module inner $end $var wire 1 ~ LP $end $upscope $end""")
    start = "#0\n$dumpvars x% z& bxxxx ! r0.5 # 1~ 1lp b1111 $ $end\n$comment #9 1% $end\n"
    return header + start + BODY.replace("\n#", "\nb1010 !\n#")


VARIANTS = {
    "crlf": TRACE.replace("\n", "\r\n"),
    "bom": "\ufeff" + TRACE,
    "utf-16": TRACE.encode("utf-16"),
    "no last newline": TRACE.rstrip(),
    "ps": rescaled("\n\t1 ps\n", lambda ns: ns * 1000),
    "100 fs": rescaled("100fs", lambda ns: ns * 10_000),
    "100 ns": rescaled("100 ns", lambda ns: ns // 100),
    "sigrok": "META samplerate: 1000000000\n" + HEADER + re.sub(r"\n(?!#)", " ", BODY),
    "simulator": simulator_style(),
    "x and z for low": HEADER + BODY.replace("\n0%", "\nx%").replace("\n0&", "\nZ&"),
    "bits as vectors": HEADER + re.sub(r"^([01])", r"b\1 ", BODY, flags=re.M),
    "long identifiers": re.sub(r"^(\$var wire 1 |[01])", r"\1id", TRACE, flags=re.M),
    "bits of a bus": re.sub(r" D(\d) ", r" d [\1] ", TRACE),
    "words across the buffer's end": HEADER + " " * (256 * 1024 - 700) + BODY,
}


@pytest.mark.parametrize("name", VARIANTS)
def test_same_result_however_written(tmp_path, name):
    plain = Shown(tmp_path, small(), TRACE)
    shown = Shown(tmp_path, small(), VARIANTS[name]).expect().expect_picture(PICTURE)
    assert shown.out == plain.out


def test_trace_from_icarus(tmp_path):
    """The same edges from a test bench, whose wires start as x and pass into a submodule."""
    wave = Wave().play(PICTURE)
    wires = ", ".join(wave.wires)
    edges = sorted(wave.edges, key=lambda edge: edge[0])
    steps = "".join(f"#{at - before[0]} {wire} = {level}; count = count + 1;\n"
                    for before, (at, wire, level) in zip(edges[:1] + edges, edges))
    (tmp_path / "tb.v").write_text(f"""`timescale 1ns / 10ps
        module glass(input {wires}); endmodule
        module tb; reg {wires}; integer count = 0; glass panel({wires});
        initial begin $dumpfile("tb.vcd"); $dumpvars; #5; {steps} end endmodule""")
    for command in ["iverilog", "-o", "tb", "tb.v"], ["vvp", "tb"]:
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)

    Shown(tmp_path, small(), (tmp_path / "tb.vcd").read_text()).expect().expect_picture(PICTURE)


MALFORMED = {
    "the file is empty": "",
    "line 1: '?PNG' does not belong in the header": b"\x89PNG\r\n",
    "this is not a VCD file": bytes(300_000),
    "ends before $enddefinitions": "$timescale 1ns $end",
    "before the $end of the command on line 2": "\n$comment and so\non",
    "has no $timescale": TRACE.replace("$timescale 1ns $end", ""),
    "$timescale must be": TRACE.replace("1ns", "1 week"),
    "$timescale must be a whole": TRACE.replace("1ns", "0ns"),
    "$var needs": TRACE.replace("1 % D0", "1"),
    "lacks: D1, FLM": re.sub(r"1( . (FLM|D1) )", r"2\1", TRACE),
    "no value changes": HEADER + "#0\n",
    "line 18: '#4' is earlier": HEADER + "#5\n1%\n#4\n",
    "'#1.5' is not a time": HEADER + "#1.5\n",
    "'#-1' is not a time": HEADER + "#-1\n",
    "'#18446744073709551617' is too late": HEADER + "#18446744073709551617\n",
    "'#9000000000000000' is too late": HEADER + "#9000000000000000\n",
    "'1?' names no wire": TRACE + "1?\n",
    "'1' names no wire": TRACE + "1",
    "'2%' is neither": TRACE + "2%\n",
    "ends within a value change": TRACE + "b01",
}


@pytest.mark.parametrize("message", MALFORMED)
def test_malformed_trace_is_refused_and_harms_nothing(tmp_path, message):
    (tmp_path / "glass.png").write_text("precious")

    shown = Shown(tmp_path, small(), MALFORMED[message])

    assert shown.status == 1 and message in shown.err
    assert shown.path.read_text() == "precious"
    assert {path.name for path in tmp_path.iterdir()} == {"glass.png", "panel.dts"}


@pytest.mark.parametrize("arguments, status, message", [
    ("p.dts t.vcd", 2, "-o must name"),
    ("p.dts -o o.png", 2, "a panel and a trace"),
    ("p.dts t.vcd -o", 2, "-o needs a value"),
    ("p.dts t.vcd -o o.png --colour", 2, "unknown option '--colour'"),
    ("p.dts t.vcd -o o.png --vlcd 12,5", 2, "--vlcd takes"),
    ("p.dts t.vcd -o o.png --vlcd nan", 2, "--vlcd takes"),
    ("p.dts t.vcd -o o.png --at -1", 2, "--at takes"),
    ("p.dts t.vcd -o o.png --scale 0", 2, "--scale takes"),
    ("p.dts t.vcd -o o.png --scale 2 --raw", 2, "takes no --scale"),
    ("p.dts none.vcd -o o.png", 1, "none.vcd: No such file"),
    ("p.dts . -o o.png", 1, "Is a directory"),
    ("p.dts t.vcd -o ./t.vcd", 1, "would overwrite an input"),
    ("p.dts t.vcd -o /dev/full", 1, "No space left"),
    ("p.dts t.vcd -o -", 0, "frames: 1"),
])
def test_command_line(tmp_path, arguments, status, message):
    (tmp_path / "p.dts").write_text(small())
    (tmp_path / "t.vcd").write_text(TRACE)

    result = subprocess.run([SIM, "show", *arguments.split()], cwd=tmp_path, capture_output=True)

    assert result.returncode == status and message in result.stderr.decode()
    assert result.stdout.startswith(b"\x89PNG") == (status == 0)
    assert (tmp_path / "t.vcd").read_text() == TRACE


def test_memory_does_not_grow(tmp_path):
    """The peak after 300 frames and after 3,000, each line with a violation in it."""
    (tmp_path / "p.dts").write_text(small())
    wave = Wave(setup=1, line=500_000).power_up()
    start = wave.now
    opening = wave.vcd()
    wave.frame(PICTURE).frame(PICTURE)
    parts = re.split(r"^#(\d+)$", wave.vcd(), flags=re.M)
    changes = [(int(at), text) for at, text in zip(parts[1::2], parts[2::2]) if int(at) > start]
    peaks = []

    with subprocess.Popen([SIM, "show", "p.dts", "-", "-o", "o.png"], cwd=tmp_path, text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as show:
        show.stdin.write(opening)
        for pair in range(1500):
            offset = pair * (wave.now - start)
            show.stdin.write("".join(f"#{at + offset}{text}" for at, text in changes))
            if pair in (150, 1499):
                status = pathlib.Path(f"/proc/{show.pid}/status").read_text()
                peaks.append(int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]))
        out = show.communicate()[0]

    assert "tDS" in out and "frames: 2999" in out and len(out.splitlines()) < 10
    assert peaks[1] - peaks[0] <= 256
