# SPDX-License-Identifier: GPL-2.0-or-later
"""What the tools leave behind: when they are interrupted, and where they may not write."""
import os
import signal
import subprocess
import time

import pytest
from PIL import Image

from harness import sim
from harness.panels import dts


def trace_command(folder, frames):
    Image.new("L", (320, 240), 128).save(folder / "gray.png")
    return [sim.SIM, "trace", sim.panel_file(folder, dts.qvga()), folder / "gray.png",
            "--frames", str(frames), "-o", folder / "out.vcd"]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interruption_leaves_nothing(tmp_path, ending):
    (tmp_path / "out.vcd").write_text("old")
    with subprocess.Popen(trace_command(tmp_path, 1000),
                          preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL)) as process:
        while not list(tmp_path.glob("out.vcd.*")):
            assert process.poll() is None
            time.sleep(0.001)
        process.send_signal(ending)
    assert process.returncode == -ending
    assert {path.name for path in tmp_path.iterdir()} == {"gray.png", "panel.dts", "out.vcd"}
    assert (tmp_path / "out.vcd").read_text() == "old"


def test_tmpdir_is_honoured(tmp_path):
    def run():
        return subprocess.run(trace_command(tmp_path, 1), capture_output=True, text=True,
                              env={**os.environ, "TMPDIR": str(tmp_path / "scratch")})
    assert "TMPDIR" in run().stderr
    (tmp_path / "scratch").mkdir()
    assert run().returncode == 0 and not list((tmp_path / "scratch").iterdir())


def test_a_read_only_output_stays(tmp_path):
    (tmp_path / "out.vcd").write_text("old")
    (tmp_path / "out.vcd").chmod(0o444)
    result = subprocess.run(trace_command(tmp_path, 1), capture_output=True, text=True)
    assert result.returncode == 1 and "Permission denied" in result.stderr
    assert (tmp_path / "out.vcd").read_text() == "old"


def test_a_link_to_a_new_file_stays(tmp_path):
    (tmp_path / "out.vcd").symlink_to("elsewhere")
    subprocess.run(trace_command(tmp_path, 1), check=True)
    assert (tmp_path / "out.vcd").is_symlink() and "$var" in (tmp_path / "elsewhere").read_text()


def test_standard_input_is_not_overwritten(tmp_path):
    subprocess.run(trace_command(tmp_path, 3), check=True)
    capture = tmp_path / "out.vcd"
    before = capture.read_bytes()
    with capture.open() as file:
        result = subprocess.run([sim.SIM, "identify", "-", "-o", capture], stdin=file,
                                capture_output=True, text=True)
    assert "would overwrite" in result.stderr and capture.read_bytes() == before
