# SPDX-License-Identifier: GPL-2.0-or-later
"""The binding, and every shipped tree against it."""
import re
import shutil

import pytest

from harness.bed.kernel import fetch_source
from harness.bed.tree import Display, compile_overlay, compile_tree
from harness.checkout import assert_silent, files, findings
from harness.host import run
from harness.paths import ROOT
from harness.tools.overlay_rig import succeed

BINDINGS = "Documentation/devicetree/bindings"
BINDING = "display/segcom,segcom.yaml"
GPIO_CONTROLLER = "gpio-controller; #gpio-cells = <2>; #interrupt-cells = <2>;"
SHIPPED = [path for path in files(".dts", ".dtsi", ".dtso") if path.parts[0] == "dts"]


@pytest.fixture(scope="module")
def bindings(tmp_path_factory):
    """Ours among those of the kernel that it refers to, as if it had been merged."""
    folder = tmp_path_factory.mktemp("bindings") / "bindings"
    shutil.copytree(ROOT / BINDINGS, folder)
    waiting = list(folder.rglob("*.yaml"))
    while waiting:
        schema = waiting.pop()
        for name in re.findall(r"\$ref: \"?([\w/,.-]+\.yaml)", schema.read_text()):
            target = (folder / name.removeprefix("/schemas/") if name.startswith("/")
                      else (schema.parent / name).resolve())
            source = fetch_source() / BINDINGS / target.relative_to(folder)
            if source.exists() and not target.exists():
                target.parent.mkdir(parents=True, exist_ok=True)
                waiting.append(target)
                shutil.copy(source, target)
    return folder


@pytest.fixture(scope="module")
def validate(bindings):
    schema = bindings.parent / "schema.json"
    run("dt-mk-schema", "-j", "-o", schema, bindings)

    def complaints(tree):
        text = findings("dt-validate", "-s", schema, "-l", "segcom", "--show-matched", tree)
        # It says nothing about a node that no schema selects, so make sure that ours was.
        text, matches = re.subn(r".*matched on schema\(s\)\n(\t.*\n)+", "", text)
        assert matches, f"no node in {tree.name} was checked\n{text}"
        return text

    return complaints


def applied(overlay):
    """
    A whole tree with the overlay in it: dt-validate cannot size a list of GPIOs without their
    controller. The board is made up, with just the nodes that the overlay asks for.
    """
    source = run("dtc", "-q", "-O", "dts", overlay)
    fixups = run("fdtget", "-p", overlay, "/__fixups__") if "__fixups__" in source else ""
    nodes = [f"{label}: {label.replace('_', '-')} {{ #address-cells = <1>; #size-cells = <0>; "
             f"{'interrupt-controller; #interrupt-cells = <3>;' if 'intc' in label else ''}"
             f"{GPIO_CONTROLLER if 'gpio' in label else ''} }};"
             for label in fixups.split()]
    for path in re.findall(r'target-path = "(.*)"', source):
        names = [name for name in path.split("/") if name]
        nodes.append("".join(f"{name} {{ " for name in names) + "}; " * len(names))
    board = overlay.with_name("board.dts")
    board.write_text("/dts-v1/;\n/ { };\n" + "".join(f"/ {{ {node} }};\n" for node in nodes))
    tree = overlay.with_name("applied.dtb")
    run("fdtoverlay", "-i", compile_tree(board, board.with_suffix(".dtb")), "-o", tree, overlay)
    return tree


def wired(description, transport, folder):
    return applied(compile_overlay([Display("lint", transport, description)], folder / "t.dtbo"))


def test_binding_is_a_valid_schema(bindings):
    assert_silent(findings("dt-doc-validate", "-u", bindings, bindings / BINDING))


def test_examples_in_the_binding(bindings, validate, tmp_path):
    source = tmp_path / "examples.dts"
    source.write_text(run("dt-extract-example", bindings / BINDING))
    assert_silent(validate(compile_tree(source, tmp_path / "examples.dtb",
                                        fetch_source() / "include")))


ONLY_BY_THE_TOOL = {
    "dac-ad5372": "tft-128x160 -b pi4 -t spi --dac ad5372 --amplifier 2,0",
    "dac-mcp4725": "stn-320x240 -b pi4 -t spi --dac mcp4725 --amplifier 3,16 --range 18,25",
    **dict.fromkeys(["hat", "sensor-lm75", "backlight-gpio"], "f-51543nfu --hat"),
    "touch-tsc2007": "f-51543nfu -b bbb -t pru --touch --backlight --dark-text",
    **{f"pocketbeagle-{name}": f"st8016s-320x160 -b pocketbeagle -t {name}"
       for name in ("spi", "gpio", "pru0")}}


@pytest.mark.parametrize("path", SHIPPED, ids=str)
def test_shipped_tree(validate, path, tmp_path):
    if path.stem in ONLY_BY_THE_TOOL:
        succeed(*ONLY_BY_THE_TOOL[path.stem].split(), "-o", tmp_path / "o.dtbo")
        tree = applied(tmp_path / "o.dtbo")
    elif path.suffix == ".dtsi":
        if path.parts[1] != "panels":
            # A part of some tree, and checked with it.
            assert any(path.name in (ROOT / other).read_text() for other in SHIPPED)
            return
        tree = wired(f'\n#include "{path.relative_to("dts")}"\n', "spi", tmp_path)
    else:
        tree = compile_tree(ROOT / path, tmp_path / "shipped.dtb")
    assert_silent(validate(applied(tree) if path.suffix == ".dtso" else tree))


GOOD = """
    /* display */
    segments-0 {
        #address-cells = <1>; #size-cells = <0>; /* chain */
        chip@0 { compatible = "sitronix,st8016s"; reg = <0>; /* chip */ };
    };
    commons-0 {
        #address-cells = <1>; #size-cells = <0>;
        chip@0 { compatible = "samsung,s6b0796"; reg = <0>; };
    };
"""


@pytest.mark.parametrize("transport", ["spi", "gpio"])
def test_the_tree_that_the_bad_ones_come_from_is_good(validate, transport, tmp_path):
    assert_silent(validate(wired(GOOD, transport, tmp_path)))


@pytest.mark.parametrize("old, new, named", [
    ("/* display */", "segcom,gray-levels = <3>;", "segcom,gray-levels"),
    ("/* display */", "segcom,refresh = <70>;", "segcom,refresh"),
    ("/* display */", 'segcom,subpixels = "grb";', "segcom,subpixels"),
    ("/* display */", "rotation = <45>;", "rotation"),
    ("/* chain */", "segcom,chained-scan;", "segcom,chained-scan"),
    ("/* chip */", "segcom,backwards;", "segcom,backwards"),
    ("sitronix,st8016s", "sitronix,st9999", "sitronix,st9999"),
    ("sitronix,st8016s", "segcom,generic-segment", "segcom,output-count"),
    ("samsung,s6b0796", "epson,sed1640", "epson,sed1640"),
    ("commons-0", "rows-0", "rows-0"),
])
def test_bad_tree_fails(validate, old, new, named, tmp_path):
    assert named in validate(wired(GOOD.replace(old, new), "spi", tmp_path))
