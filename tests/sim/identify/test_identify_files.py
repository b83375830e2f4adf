# SPDX-License-Identifier: GPL-2.0-or-later
"""Captures as sigrok-cli writes them, and as editors and spreadsheets save them again."""
import pathlib
import re
import subprocess
import zipfile

import numpy as np
import pytest

from harness import sim
from harness.panels.controllers import (PAUSE, RATE, SAMPLES_A_CLOCK, controller, driven, identify,
                                        scene, sigrok)

DOTS = scene(128, 64)
PINS = controller(DOTS, fr=7)
REFRESH = f"{RATE / 64 / (32 * SAMPLES_A_CLOCK + PAUSE):.2f} Hz"
ROWS = np.stack(list(PINS.values()), axis=1).astype(int)
CHANGES = np.flatnonzero(np.diff(ROWS, axis=0, prepend=2).any(axis=1))
# One row a change, in seconds from a trigger.
TIMED = "Time [s]," + ",".join(PINS) + "\n" + "".join(
    f"{(n - 50) / RATE:.9f},{','.join(map(str, ROWS[n]))}\n" for n in CHANGES)
IN_MS = re.sub(r"-?0\.\d+", lambda m: f"{float(m[0]) * 1e3:.6f}", TIMED)


def expect_panel(folder, capture, *args):
    found = identify(folder, capture, *args)
    assert (found["size"], found["refresh"]) == ("128x64", REFRESH)
    assert found["FR period"] == "flips every 7 lines"
    assert np.array_equal(driven(folder, capture, *args), DOTS)


@pytest.mark.parametrize("session", [True, False])
@pytest.mark.parametrize("output", [
    "vcd", "csv", "csv:label=channel", "csv:label=off", "csv:time=true", "csv:value=;",
    "csv:time=true:label=channel:trigger=true", "csv:time=true:label=off",
])
def test_what_sigrok_writes(tmp_path, output, session):
    expect_panel(tmp_path, sigrok(tmp_path, PINS, output, session=session))


@pytest.mark.parametrize("label", ["units", "channel", "off"])
def test_dedup(tmp_path, label):
    expect_panel(tmp_path, sigrok(tmp_path, PINS, f"csv:time=true:dedup=true:label={label}"))


def test_dedup_without_times_is_refused(tmp_path):
    capture = sigrok(tmp_path, PINS, "csv:time=true:dedup=true", session=False)
    assert "without dedup" in sim.run("identify", capture, "-o", tmp_path / "o.dts").stderr


@pytest.mark.parametrize("options", ["label=off", "label=channel", "label=off:time=true"])
def test_without_a_header_the_rate_must_be_given(tmp_path, options):
    capture = sigrok(tmp_path, PINS, f"csv:header=false:{options}", names=range(8))
    result = sim.run("identify", capture, "-o", tmp_path / "o.dts")
    assert result.returncode == 1 and "use --samplerate" in result.stderr
    expect_panel(tmp_path, capture, "--samplerate", "12 MHz")


SAVED = {
    "clean": TIMED,
    "bom": "\ufeff" + TIMED,
    "utf-16": TIMED.encode("utf-16"),
    "utf-16 without a mark": TIMED.encode("utf-16-be"),
    "crlf": TIMED.replace("\n", "\r\n"),
    "cr": TIMED.replace("\n", "\r"),
    "tabs": TIMED.replace(",", "\t"),
    "semicolons and decimal commas": TIMED.replace(",", ";").replace(".", ","),
    "quoted decimal commas": re.sub(r"(-?0)\.(\d+)", r'"\1,\2"', TIMED),
    "title": "Copier, second try,,,,,,,\n\n" + TIMED,
    "empty rows": TIMED.replace("1\n", "1\n,,,,,,,,\n\n"),
    "trailing commas": TIMED.replace("\n", ",\n").rstrip(),
    "microseconds": re.sub(r"-?0\.\d+", lambda m: f"{float(m[0]) * 1e6:.3f}",
                           TIMED.replace("[s]", "(µs)")),
    "a sample's time": TIMED.replace("Time [s]", "Sample Time"),
    "utf-16 beyond ASCII": IN_MS.replace("Time [s]", '"Начало, мс"').encode("utf-16"),
    "a dash before the unit": IN_MS.replace("Time [s]", "time-ms"),
    "a unit in the plural": IN_MS.replace("Time [s]", "Time msecs"),
    "a last column without a name": IN_MS.replace("[s]", "[ms]").replace("\n", ",0\n")
    .replace("D3,0", "D3,"),
}


@pytest.mark.parametrize("name", SAVED)
def test_saved_again(tmp_path, name):
    text = SAVED[name]
    (tmp_path / "c.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    expect_panel(tmp_path, tmp_path / "c.csv")


START = "; Samplerate: 1 MHz\nA,B,C\n0,1,0\n"
MALFORMED = {
    "line 4: 2 fields, where the first row of samples has 3": START + "0,1\n",
    "line 4: '3.3' in column 2 is not 0 or 1": START + "0,3.3,1\n",
    "line 4: 'Total' in column 1": START + "Total,1,1\n",
    "line 4: '#REF!' in column 1": START + "#REF!,1,1\n",
    "line 4: '' in column 1": START.replace(",", ";") + ";1;1\n",
    "names 4 columns, but the samples have 3": START.replace("C", "C,D"),
    "7 in column 1 is not 0 or 1": START + "0,1,0\n" * 5 + "7,0,0\n",
    "4096 bytes at most": START + "0" * 5000,
    "64 channels at most": "0," * 64 + "0\n",
    "64 channels at": "0," * 500 + "0\n",
    "a zero byte": START + "\0",
    "no row so far has levels": "a,b,c\n" * 2000,
    "column 3 has the name of an earlier one": START.replace("C", "a"),
    "earlier than the one before": "Time [s],A,B,C\n0.2,0,0,0\n0.1,0,0,0\n",
    "too few digits": "Time [s],A,B,C\n0.2,0,0,0\n0.2,0,1,0\n",
    "26 days": "Time [s],A,B,C\n0,0,0,0\n1e300,0,1,0\n",
    "damaged or cut short": "PK\3\4",
}


@pytest.mark.parametrize("message", MALFORMED)
def test_malformed_csv(tmp_path, message):
    (tmp_path / "c.csv").write_text(MALFORMED[message])
    result = sim.run("identify", tmp_path / "c.csv", "-o", tmp_path / "o.dts")
    assert result.returncode == 1 and message in result.stderr


def test_pins_are_found_by_name_among_any_number_of_wires(tmp_path):
    capture = sigrok(tmp_path, PINS)
    identify(tmp_path, capture)
    others = "".join(f"$var wire 1 w{n} net{n} $end\n" for n in range(300))
    capture.write_text(capture.read_text().replace("$var", others + "$var", 1))
    assert np.array_equal(driven(tmp_path, capture), DOTS)


def test_a_pipe_is_read_in_bounded_memory(tmp_path):
    rows = "".join(",".join(map(str, row)) + "\n" for row in ROWS[:64 * 140])
    peaks = []
    with subprocess.Popen([sim.SIM, "identify", "-", "-o", "o.dts", "--samplerate", str(RATE)],
                          cwd=tmp_path, text=True, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as process:
        for _ in range(2):
            process.stdin.write(rows * 25)
            status = pathlib.Path(f"/proc/{process.pid}/status").read_text()
            peaks.append(int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]))
        assert "size: 128x64" in process.communicate()[0]
    assert peaks[1] - peaks[0] <= 256


PACKED = ROWS @ (1 << np.arange(len(PINS)))


def rows_of_changes(time):
    return "".join(f"{time(n / RATE)},{','.join(map(str, ROWS[n]))}\n" for n in CHANGES)


EXPORTS = {
    "saleae 2, iso": "Time [s]," + ",".join(PINS) + "\n" + rows_of_changes(
        lambda s: f"2024-05-01T{'23:59' if s < 0.001 else '22:00'}:"
                  + (f"{59.999 + s:012.9f}+02:00" if s < 0.001 else f"{s - 0.001:012.9f}Z")),
    "saleae 1, hex": "Time[s], Data[Hex]\n" + "".join(
        f"{n / RATE:.9f}, {PACKED[n]:X}\n" for n in CHANGES),
    "kingst": "Time[s], " + ", ".join(f"Channel {n}" for n in range(8)) + "\n"
              + rows_of_changes("{:.9f}".format).replace(",", ", "),
    "dsview": "; CSV, generated by libsigrok4DSL\n; Channels (8/16)\n; Sample rate: 12 MHz\n"
              "; Sample count: 1 M Samples\nTime(s), 0, 1, 2, 3, 4, 5, 6, 7\n"
              + rows_of_changes("{:.15g}".format),
    "rigol": f"X,D7-D0,D15-D8,Start,Increment,\nSequence,,,-1.1e-03,{1 / RATE:e}\n" + "".join(
        f"{n},0x{levels:02X},0x00,\n" for n, levels in enumerate(PACKED)),
    "numbers for names": "Time(s),CP,LOAD,FRAME,M,3,2,1,0\n" + rows_of_changes("{:.9f}".format),
    **{heading: f'"{heading}",' + ",".join(PINS) + "\n"
       + rows_of_changes(lambda s, scale=scale: f"{s * scale:.6f}")
       for heading, scale in [("t (ms)", 1e3), ("Zeit/µs", 1e6), ("Время, мс", 1e3),
                              ("时间（毫秒）", 1e3), ("temps en millisecondes", 1e3)]},
}


@pytest.mark.parametrize("name", EXPORTS)
def test_other_analysers_and_languages(tmp_path, name):
    (tmp_path / "c.csv").write_text(EXPORTS[name])
    expect_panel(tmp_path, tmp_path / "c.csv")


def test_an_unknown_unit_of_time_is_refused(tmp_path):
    (tmp_path / "c.csv").write_text(TIMED.replace("[s]", "[min]"))
    result = sim.run("identify", tmp_path / "c.csv", "-o", tmp_path / "o.dts")
    assert result.returncode == 1 and "unit of the times in column 1" in result.stderr


def test_changes_alone_have_no_sample_period(tmp_path):
    """The least step here is half a clock, which as a sample would be too slow."""
    (tmp_path / "c.csv").write_text("Time [s]," + ",".join(PINS) + "\n" + "".join(
        f"{n // 2 * 2 / RATE:.9f},{','.join(map(str, ROWS[n]))}\n"
        for n in range(0, len(ROWS), 2) if (ROWS[n] != ROWS[n - 2]).any()))
    assert "sample faster" not in identify(tmp_path, tmp_path / "c.csv")["text"]


def test_a_sigrok_session(tmp_path):
    sigrok(tmp_path, {**PINS, **{f"spare{n}": PINS["LP"] & False for n in range(3)}})
    session = tmp_path / "capture.sr"
    expect_panel(tmp_path, session)

    whole = session.read_bytes()
    middle = len(whole) // 2
    for damaged in whole[:middle], whole[:middle] + bytes(40) + whole[middle + 40:]:
        session.write_bytes(damaged)
        result = sim.run("identify", session, "-o", tmp_path / "o.dts")
        assert result.returncode == 1 and "damaged" in result.stderr


def test_a_session_that_lacks_a_part_is_refused(tmp_path):
    sigrok(tmp_path, PINS)
    with zipfile.ZipFile(tmp_path / "capture.sr", "a") as session:
        session.writestr("logic-1-9", bytes(16))
    result = sim.run("identify", tmp_path / "capture.sr", "-o", tmp_path / "o.dts")
    assert result.returncode == 1 and "missing" in result.stderr


@pytest.mark.parametrize("heading", ["", "Index"])
def test_a_column_that_counts_samples(tmp_path, heading):
    capture = tmp_path / "capture.csv"
    capture.write_text(",".join([heading, *PINS]) + "\n" + "".join(
        f"{n},{','.join(map(str, row))}\n" for n, row in enumerate(ROWS)))
    expect_panel(tmp_path, capture, "--samplerate", RATE)


@pytest.mark.parametrize("text, cause", [
    (IN_MS, "the unit of the times"), (TIMED.replace("[s]", "[ms]"), "the unit of the times"),
    ("; Sample rate: 12,000,000 Hz\n" + re.sub(r"(?m)^[^,]*,", "", TIMED), "use --samplerate")],
    ids=["too slow", "too fast", "thousands"])
def test_times_that_cannot_be_right(tmp_path, text, cause):
    (tmp_path / "capture.csv").write_text(text)
    result = sim.run("identify", tmp_path / "capture.csv", "-o", tmp_path / "o.dts")
    assert result.returncode == 1 and cause in result.stdout + result.stderr
