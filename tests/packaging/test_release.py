# SPDX-License-Identifier: GPL-2.0-or-later
"""What users have written, stored or soldered with a release works; see harness/release.py."""
import json
import os
import subprocess
import tarfile

import numpy as np
import pytest
from PIL import Image

from harness import release, sim
from harness.circuits import bridge_rig, tft_rig
from harness.panels import dts
from harness.paths import BUILD, ROOT
from harness.tools import overlay_rig
from harness.tools.board import Board

RECORD = ROOT / "tests/packaging/releases/dfdaff7"
PROMISES = json.loads((RECORD / "promises.json").read_text())


@pytest.fixture(scope="module")
def names(tmp_path_factory):
    return release.names(ROOT, BUILD / "bin", tmp_path_factory.mktemp("names"))


@pytest.mark.parametrize("kind", PROMISES["names"])
def test_no_name_has_gone(names, kind):
    assert PROMISES["names"][kind]
    assert not set(PROMISES["names"][kind]) - set(names[kind])


@pytest.mark.parametrize("name", PROMISES["overlays"])
def test_a_compiled_overlay_shows_its_picture(tmp_path, name):
    overlay = RECORD / "overlays" / name
    width, height = map(int, PROMISES["overlays"][name]["size"].split("x"))
    picture = sim.noise(width, height, colour="cstn" in name or "tft" in name)
    glass = sim.glass(tmp_path, overlay, sim.trace(tmp_path, overlay, picture, 2))
    assert np.array_equal(glass > 127, picture > 127)


@pytest.mark.parametrize("name", PROMISES["overlays"])
def test_an_overlay_made_again_has_the_same_name_and_header_pins(tmp_path, name):
    promised = PROMISES["overlays"][name]
    output = overlay_rig.succeed(*promised["arguments"], "-o", tmp_path / "new.dtbo")
    assert f"/{promised['installed as']}" in output
    pins = {signal: list(pin) for signal, pin in overlay_rig.wiring(output).items()}
    assert promised["pins"] and promised["pins"].items() <= pins.items()


@pytest.mark.parametrize("name", PROMISES["overlay sources"])
def test_a_source_that_includes_the_library_is_accepted(tmp_path, name):
    (tmp_path / name).write_text(PROMISES["overlay sources"][name])
    assert "refresh:" in sim.succeed("check", tmp_path / name).stdout


@pytest.mark.parametrize("name", release.PANELS)
def test_saved_settings_are_restored(tmp_path, name):
    panel, knobs = release.PANELS[name]
    board = Board(tmp_path)
    board.panel(panel, **dict.fromkeys(knobs, 0))
    board.ctl("restore", RECORD / f"settings/{name}.conf")
    assert {knob: board.ctl("get", knob).strip() for knob in knobs} == {
        knob: str(value) for knob, value in knobs.items()}


def test_a_script_of_command_lines_runs(tmp_path):
    """A script that is run with the release's own tools in PATH passes too."""
    board = Board(tmp_path / "board")
    board.panel()
    board.write("boot/firmware/config.txt", "")
    picture = sim.noise(320, 240)
    Image.fromarray(picture).save(tmp_path / "picture.png")
    (tmp_path / "panel.dts").write_text(dts.qvga(vlcd_off_delay_us=None))
    (tmp_path / "points.csv").write_text("".join(
        f"{volts / 10},{1 / (1 + np.exp(volts / 4 - 7))}\n" for volts in range(2, 58)))
    result = subprocess.run(["sh", "-ex", RECORD / "commands.sh"], cwd=tmp_path, text=True,
                            capture_output=True, timeout=sim.LIMIT_S,
                            env={"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}",
                                 "SEGCOM_ROOT": str(board.top)})
    assert result.returncode == 0, result.stderr
    assert np.array_equal(np.asarray(Image.open(tmp_path / "raw.png")) > 127, picture > 127)
    assert "dtoverlay=segcom-rpi-spi-sp14q002" in (
        board.top / "boot/firmware/config.txt").read_text()


@pytest.mark.parametrize("name", PROMISES["netlists"])
def test_the_circuits_that_users_have_built_are_the_ones_that_are_tested(name):
    """By tests/circuits; or below, from the record's copy, if the circuit has changed since."""
    folder = RECORD if name == "bridge.v" else ROOT / "Documentation/hardware"
    assert release.netlist_digest(folder / name) == PROMISES["netlists"][name]


@pytest.mark.parametrize("slow", [0, bridge_rig.SLOWEST])
@pytest.mark.parametrize("name", bridge_rig.SMALL)
def test_the_released_bridge_decodes_what_the_driver_sends(tmp_path, name, slow):
    panel, hz = bridge_rig.SMALL[name]
    run = bridge_rig.Run(tmp_path, panel, 2, hz)
    run.assert_shows_the_picture(run.play(slow=slow, netlists=RECORD))


@pytest.mark.parametrize("name", PROMISES["wires"])
def test_the_circuits_decode_what_the_release_sent(tmp_path, name):
    with tarfile.open(RECORD / "wires.tar.xz") as archive:
        archive.extractall(tmp_path)
    wire = PROMISES["wires"][name]
    if wire["circuit"] == "bridge":
        # The release took VDD away after 20 ms, which suits only a rail that falls by then.
        panel = tmp_path / name / "panel.dts"
        panel.write_text(panel.read_text().replace(
            "segcom,vdd-microvolt", "segcom,vlcd-off-delay-us = <20000>; segcom,vdd-microvolt"))
        recording = bridge_rig.Recording(tmp_path / name, wire["width"], wire["hold"])
        wave = recording.play(slow=bridge_rig.SLOWEST)
    else:
        recording = tft_rig.Recording(tmp_path / name)
        play = recording.play_spi if wire["circuit"] == "tft-bridge" else recording.play_r30
        wave = play(tft_rig.SLOWEST)
    recording.assert_shows_the_picture(wave)
