# SPDX-License-Identifier: GPL-2.0-or-later
"""The generic overlays' parameters, applied by the rules in Raspberry Pi's documentation."""
import re

import pytest
from harness import sim
from harness.host import run
from harness.paths import ROOT
from harness.tools.overlay_rig import (apply, by_phandle, cells, display, pi_os_tree, read_tree,
                                       succeed)


def set_parameter(overlay, name, value="on"):
    """A target is a phandle, then a property, its kind, and perhaps a table of values."""
    tree = read_tree(overlay)
    for handle, target in re.findall(b"(?s)(....)([^\0]+)\0", tree["/__overrides__"][name]):
        path = by_phandle(tree)[cells(handle)[0]]
        key, kind, table = re.fullmatch(r"([\w,-]+)(:\d+|\?|\[)(?:\{(.*)\})?",
                                        target.decode()).groups()
        text = dict(pair.split("=") for pair in table.split(","))[value] if table else value
        if kind == "[":
            data = bytes.fromhex(text)
        elif kind == "?":
            assert text == "on"
            data = b""
        else:
            at, old = int(kind[1:]), tree[path].get(key, b"")
            data = old[:at].ljust(at, b"\0") + int(text).to_bytes(4, "big") + old[at + 4:]
        run("fdtput", "-tbx", overlay, path, key, *(f"{byte:x}" for byte in data))


def booted(folder, transport, parameters):
    overlay = folder / "o.dtbo"
    succeed("generic", "-b", "rpi", "-t", transport, "-o", overlay)
    for parameter in parameters.split(","):
        set_parameter(overlay, *parameter.split("="))
    return apply(pi_os_tree(folder), overlay)


@pytest.mark.parametrize("transport", ["spi", "gpio"])
@pytest.mark.parametrize("parameters, expected", [
    ("width=240,height=128", ["size: 240x128 ", "duty: 1/128 ", "60 a line on 4 data"]),
    ("width=160,height=64,bus-width=1", ["160 a line on 1 data"]),
    ("width=160,bus-width=2", ["80 a line on 2 data"]),
    ("bus-width=8,bus-width=4", ["80 a line on 4 data"]),
    ("width=640,height=200,bus-width=8", ["size: 640x200 ", "80 a line on 8 data"]),
    ("refresh=55,rotation=90", ["(aim 55;", "screen: 240x320, turned by 90"]),
    ("gray-levels=4,module-fr,vlcd-negative", [" 4 gray", "made by the module", "from VDD"]),
])
def test_parameters(transport, parameters, expected, tmp_path):
    report = sim.succeed("check", booted(tmp_path, transport, parameters)).stdout
    assert [text for text in expected if text not in report] == []


def test_speed_bounds_the_refresh(tmp_path):
    report = sim.succeed("check", booted(tmp_path, "spi", "speed=4000000")).stdout
    # The pixels alone take 320 x 240 bits a frame.
    assert 30 < float(re.search(r"at most ([\d.]+)", report)[1]) < 4e6 / (320 * 240)


def test_flags_reach_the_display(tmp_path):
    tree = read_tree(booted(tmp_path, "gpio", "negative,no-dispoff"))
    assert {"segcom,negative", "segcom,no-dispoff"} <= set(tree[display(tree)])


@pytest.mark.parametrize("parameters, named", [("rotation=45", "rotation"),
                                               ("width=0", "output-count")])
def test_bad_value_is_refused_by_name(parameters, named, tmp_path):
    result = sim.run("check", booted(tmp_path, "spi", parameters))
    assert result.returncode == 1 and named in result.stderr


def test_manual_lists_the_parameters(tmp_path):
    succeed("generic", "-b", "rpi", "-t", "spi", "-o", tmp_path / "o.dtbo")
    section = (ROOT / "Documentation/overlays.md").read_text().split("| Parameter |")[1]
    assert set(re.findall(r"^\| `([\w-]+)` \|", section.split("\n\n")[0], re.M)) == set(
        read_tree(tmp_path / "o.dtbo")["/__overrides__"])
