# SPDX-License-Identifier: GPL-2.0-or-later
"""segcom-sim identify on imitated controllers and on the driver's own traces."""
import re
import runpy

import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.panels.controllers import (PAUSE, RATE, SAMPLES_A_CLOCK, controller, driven, identify,
                                        scene, sigrok)
from harness.paths import ROOT

TREE = runpy.run_path(ROOT / "tools/generate/panel_table.py")["tree"]
SMALL = scene(160, 80)

CONTROLLERS = {
    "plain": (320, 240, "single", {}),
    "epson": (320, 240, "single", dict(style="epson", blank=2, fr=242)),
    "long marker, no FR": (240, 64, "single", dict(style="long", blank=1, fr=0)),
    "LP on dummy clocks": (160, 80, "single", dict(style="dummy", idle=4, fr=1)),
    "leading clocks": (160, 80, "single", dict(lead=3)),
    "one line": (128, 64, "single", dict(width=1)),
    "eight lines": (240, 128, "single", dict(width=8)),
    "unusual size": (136, 70, "single", {}),
    "dual": (640, 200, "dual", dict(scans=2, fr=0, style="epson")),
    "colour, idle clocks": (320, 240, "colour", dict(width=8, idle=4, blank=1, style="long")),
    "dual colour": (160, 128, "dual-colour", dict(width=8, scans=2)),
}


def anonymous(pins):
    """The names that an analyser gives its inputs."""
    return [f"D{n}" for n in range(len(pins))]


@pytest.mark.parametrize("name", CONTROLLERS)
def test_controller_with_unnamed_channels(tmp_path, name):
    width, height, layout, options = CONTROLLERS[name]
    dots = scene(width, height, "colour" in layout)
    pins = controller(dots, **options)
    capture = sigrok(tmp_path, pins, names=anonymous(pins))
    blank, fr = options.get("blank", 0), options.get("fr", 13)
    lines = height // options.get("scans", 1) + blank
    clocks = dots[0].size // options.get("width", 4) + options.get("idle", options.get("lead", 0))

    found = identify(tmp_path, capture)

    assert found["channels"] == ",".join(f"{pin}=D{n}" for n, pin in enumerate(pins))
    assert (found["size"], found["layout"]) == (f"{width}x{height}", layout)
    assert int(found["bus width"]) == options.get("width", 4) * options.get("scans", 1)
    assert int(found["blank lines"]) == blank
    assert found["refresh"] == f"{RATE / lines / (clocks * SAMPLES_A_CLOCK + PAUSE):.2f} Hz"
    assert found["FR period"] == {0: "no FR", lines: "flips every frame"}.get(
        fr, f"flips every {fr} lines")
    assert Image.open(tmp_path / "found.png").width >= width
    sim.succeed("check", tmp_path / "found.dts")
    assert np.array_equal(driven(tmp_path, capture), dots)


@pytest.mark.parametrize("name, transport, layout", [
    ("pg320240wrm", "spi", "single"), ("sed1640-320x200", "gpio", "single"),
    ("lm64p803", "spi", "dual"), ("kcs057qv1ad", "gpio", "colour"), ("lm215", "spi", "quadrants"),
])
def test_library_panel(tmp_path, name, transport, layout):
    path = ROOT / f"dts/panels/{name}.dtsi"
    size = re.search(r"(\d+)x(\d+)", path.read_text())
    dots = scene(int(size[1]), int(size[2]), layout == "colour")
    picture = (dots if layout == "colour" else ~dots) * 255
    trace = sim.trace(tmp_path, TREE(path, transport), picture, 2)

    found = identify(tmp_path, trace)

    assert (found["size"], found["layout"]) == (size[0], layout)
    sim.succeed("check", tmp_path / "found.dts")
    assert np.array_equal(driven(tmp_path, trace), dots)


@pytest.mark.parametrize("name, layout", [("stn-320x240", "single"), ("cstn-320x240", "colour")])
def test_dithered_gray_does_not_mislead(tmp_path, name, layout):
    ramp = np.tile(np.linspace(0, 255, 320), (240, 1))
    trace = sim.trace(tmp_path, TREE(ROOT / f"dts/panels/{name}.dtsi", "spi"), ramp, 2)
    found = identify(tmp_path, trace)
    assert (found["size"], found["layout"]) == ("320x240", layout)
    assert "--leftmost high" in found["text"]


def test_times_are_those_of_the_controller(tmp_path):
    identify(tmp_path, sigrok(tmp_path, controller(SMALL), rate=10_000_000))
    times = re.findall(r"(\w+)-ns = <(\d+)>", (tmp_path / "found.dts").read_text())
    assert times[:5] == [("period", "400"), ("width", "200"), ("setup", "200"), ("hold", "200"),
                         ("latch", "300")]


@pytest.mark.parametrize("names", [
    "CL2 CL1 FLM M DB0 DB1 DB2 DB3", "CP LOAD FRM DF DI1 DI2 DI3 DI4",
    "cp2 cp1 S FR UD0 UD1 UD2 UD3", "XSCL LP YD WF D4 D5 D6 D7",
])
def test_usual_names_in_any_order(tmp_path, names):
    pins = dict(reversed(list(zip(names.split(), controller(SMALL).values()))))
    capture = sigrok(tmp_path, pins)
    assert re.findall(r"=(\w+)", identify(tmp_path, capture)["channels"]) == names.split()
    assert np.array_equal(driven(tmp_path, capture), SMALL)


def test_spare_channels_and_map(tmp_path):
    pins = controller(SMALL)
    high = np.ones_like(pins["LP"])
    order = {"on": high, **{pin: pins[pin] for pin in "D0 FLM D1 D2 LP D3 FR XCK".split()},
             "off": ~high}
    capture = sigrok(tmp_path, order, names=[f"Channel {n}" for n in range(10)], output="csv")

    assert re.findall(r"\d+(?=,|$)", identify(tmp_path, capture)["channels"]) == list("85271346")
    assert np.array_equal(driven(tmp_path, capture), SMALL)
    swapped = driven(tmp_path, capture, "--map", "D3=Channel 4,D2=Channel 6")
    assert np.array_equal(swapped[:, 0::4], SMALL[:, 1::4])
    assert identify(tmp_path, capture, "--map", "M=none",
                    "--ignore", "Channel 7")["FR period"] == "no FR"


@pytest.mark.parametrize("style", ["plain", "epson", "long"])
@pytest.mark.parametrize("rows, columns", [(slice(None), 159), (slice(None), slice(0, None, 32)),
                                           (7, slice(None)), (slice(40), slice(None))])
def test_pictures_whose_data_looks_like_a_control_signal(tmp_path, style, rows, columns):
    dots = np.zeros_like(SMALL)
    dots[rows, columns] = True
    pins = controller(dots, style=style)
    pins = {pin: pins[pin] for pin in "D0 D1 D2 D3 FR FLM LP XCK".split()}
    found = identify(tmp_path, sigrok(tmp_path, pins, names=anonymous(pins), session=False))
    assert found["channels"] == "XCK=D7,LP=D6,FLM=D5,FR=D4,D0=D0,D1=D1,D2=D2,D3=D3"
    assert ("never moves: check" in found["text"]) == (columns != slice(None))


def test_the_picture_tells_the_order_of_the_data_lines(tmp_path):
    dots = scene(320, 200)
    pins = controller(dots, scans=2)
    capture = sigrok(tmp_path, pins, names=[*pins][:4] + [f"D{7 - n}" for n in range(8)])
    text = identify(tmp_path, capture)["text"]
    assert "--leftmost low" in text and "--upper high" in text and "single (640x100)" in text
    assert np.array_equal(driven(tmp_path, capture), dots)


@pytest.mark.parametrize("options, size", [
    ("--layout single", "320x40"), ("--blank-lines 3", "160x74"), ("--idle-clocks 2", "152x80"),
    ("--layout dual --lead-clocks 1", "156x80"),
    ("--bus-width 4 --layout single --ignore D4,D5,D6,D7", "160x40"),
])
def test_options_overrule_the_guess(tmp_path, options, size):
    capture = sigrok(tmp_path, controller(SMALL, scans=2), session=False)
    assert identify(tmp_path, capture, *options.split())["size"] == size


def test_a_missing_data_line_is_noticed(tmp_path):
    pins = controller(SMALL)
    del pins["D3"]
    result = sim.run("identify", sigrok(tmp_path, pins), "-o", tmp_path / "found.dts")
    assert result.returncode == 1 and "channel D2 moves, but fits no signal" in result.stdout


def test_fragment_fits_a_board(tmp_path):
    sim.succeed("identify", sigrok(tmp_path, controller(SMALL)), "-o", tmp_path / "mine.dtsi")
    result = sim.check(tmp_path, '/dts-v1/;\n/plugin/;\n'
                       f'#define SEGCOM_PANEL "{tmp_path}/mine.dtsi"\n'
                       '#include "boards/rpi-spi.dtsi"\n')
    assert result.returncode == 0 and "160x80" in result.stdout


@pytest.mark.parametrize("exact, setup_ns, broken", [
    (False, 300, False), (False, 301, True), (True, 200, False), (True, 201, True),
])
def test_a_limit_is_broken_only_beyond_the_sample_period(tmp_path, exact, setup_ns, broken):
    """Data is set up two samples of 100 ns before the clock falls."""
    capture = sigrok(tmp_path, controller(SMALL), rate=10_000_000)
    identify(tmp_path, capture)
    if exact:
        capture.write_text(re.sub("Acquisition.*", "", capture.read_text()))
    panel = (tmp_path / "found.dts").read_text().replace("setup-ns = <200>",
                                                         f"setup-ns = <{setup_ns}>", 1)
    result = sim.run("show", sim.panel_file(tmp_path, panel), capture, "-o", tmp_path / "o.png")
    assert (result.returncode, "tDS" in result.stdout) == (broken, broken)


@pytest.mark.parametrize("samples, arguments, status, message", [
    (9000, "", 1, "no whole frame"),
    (None, "--map XCK=clock", 1, "no channel 'clock', only XCK, LP"),
    (None, "--map Q=LP", 1, "no pin 'Q'"),
    (None, "--map CP=XCK,XCK=LP", 1, "given twice"),
    (None, "--map D1=D0", 1, "lacks: D0"),
    (None, "--map D0=D0,D2=D2", 1, "from D0 up"),
    (None, "--map XCK", 2, "takes PIN=CHANNEL"),
    (None, "--samplerate fast", 2, "--samplerate takes"),
    (None, "--layout round", 2, "no layout 'round'"),
    (None, "--bus-width 8", 1, "lacks: D4"),
    (None, "--idle-clocks 40", 1, "no panel with these options"),
    (None, "--picture {}/found.dts", 1, "would overwrite the description"),
    (None, "--picture {}/capture.vcd", 1, "would overwrite the capture"),
    (None, "--picture {}/no/such.png", 1, "No such file"),
])
def test_refusal_harms_nothing(tmp_path, samples, arguments, status, message):
    pins = {pin: levels[:samples] for pin, levels in controller(SMALL).items()}
    capture = sigrok(tmp_path, pins, session=False)
    (tmp_path / "found.dts").write_text("precious")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    result = sim.run("identify", capture, "-o", tmp_path / "found.dts",
                     *arguments.format(tmp_path).split())

    assert result.returncode == status and message in result.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
