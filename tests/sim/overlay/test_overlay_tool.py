# SPDX-License-Identifier: GPL-2.0-or-later
"""segcom-overlay: its inputs, its table, and what it does to a board's files."""
import re
import shutil

import pytest
from harness import sim
from harness.host import run
from harness.paths import BUILD, ROOT
from harness.tools.overlay_rig import TOOL, card, cells, display, read_tree, succeed, tool

# Its core clock stands still, so the overlay's line is all that it needs.
PI = ("lm215", "--board", "pi2", "--transport", "spi")
BONE = ("lm215", "--board", "bbb", "--transport", "pru")
CONFIG, UENV = "boot/firmware/config.txt", "boot/uEnv.txt"
LINE = "dtoverlay=segcom-rpi-spi-lm215"
SLOT = "uboot_overlay_addr{}=segcom-bbb-pru0-lm215.dtbo\n"
ON, AUDIO = "enable_uboot_overlays=1\n", "disable_uboot_overlay_audio=1\n"
PANEL = (ROOT / "dts/panels/stn-320x240.dtsi").read_text()
ON_GPIOS = """/dts-v1/;
/ {
    g: gpio { gpio-controller; #gpio-cells = <2>; };
    v: vlcd { compatible = "regulator-fixed"; gpio = <&g 9 0>; };
    display {
        compatible = "segcom,segcom-gpio";
        data-gpios = <&g 0 0>, <&g 1 0>, <&g 2 0>, <&g 3 0>;
        xck-gpios = <&g 4 0>; lp-gpios = <&g 5 0>; flm-gpios = <&g 6 0>;
        vlcd-supply = <&v>;
        rotation = <180>;
        %s
    };
};
""" % PANEL


def files(root):
    return {str(path.relative_to(root)): path.read_bytes()
            for path in root.rglob("*") if path.is_file()}


@pytest.mark.parametrize("args, name, overlay, line", [
    (PI, CONFIG, "boot/firmware/overlays/segcom-rpi-spi-lm215.dtbo", LINE),
    (PI, "boot/config.txt", "boot/overlays/segcom-rpi-spi-lm215.dtbo", LINE),
    (BONE, UENV, "lib/firmware/segcom-bbb-pru0-lm215.dtbo", SLOT.format(4))])
def test_installs_and_leaves_the_boot_file_alone(args, name, overlay, line, tmp_path):
    boot = card(tmp_path, name, "a=1\n")
    assert line in succeed(*args, "--root", tmp_path)
    assert set(files(tmp_path)) == {name, overlay} and boot.read_text() == "a=1\n"
    assert "size: 480x128" in sim.succeed("check", tmp_path / overlay).stdout


@pytest.mark.parametrize("name, old, new", [
    (CONFIG, "", f"{LINE}\n"),
    (CONFIG, "a=1", f"a=1\n{LINE}\n"),
    (CONFIG, "# \xb5\r\na=1", f"# \xb5\r\na=1\r\n{LINE}\r\n"),
    (CONFIG, "[pi5]\na=1\n", f"[pi5]\na=1\n[all]\n{LINE}\n"),
    (CONFIG, "[pi5]\n[all]\n", f"[pi5]\n[all]\n{LINE}\n"),
    (CONFIG, "include more.txt\n", f"include more.txt\n[all]\n{LINE}\n"),
    (CONFIG, f"#{LINE}\n", f"#{LINE}\n{LINE}\n"),
    (CONFIG, f"[none]\n{LINE}", f"[none]\n#{LINE}\n[all]\n{LINE}\n"),
    (CONFIG, f"{LINE}0\ndtoverlay=segcom-mine\n", f"#{LINE}0\ndtoverlay=segcom-mine\n{LINE}\n"),
    (CONFIG, f"{LINE}\n{LINE}\n", f"{LINE}\n#{LINE}\n"),
    (CONFIG, f"{LINE},a=1\r\n[pi5]", None),
    (UENV, "uname_r=6", f"uname_r=6\n{ON}{SLOT.format(4)}{AUDIO}"),
    (UENV, f"{ON}#{AUDIO}uboot_overlay_addr4=a.dtbo\n",
     f"{ON}#{AUDIO}uboot_overlay_addr4=a.dtbo\n{SLOT.format(5)}{AUDIO}"),
    (UENV, f"{ON}{AUDIO}uboot_overlay_addr4=/lib/firmware/segcom-bbb-spi-x.dtbo\n",
     f"{ON}{AUDIO}#uboot_overlay_addr4=/lib/firmware/segcom-bbb-spi-x.dtbo\n{SLOT.format(4)}"),
    (UENV, f"{ON}{AUDIO}{SLOT.format(6)}enable_uboot_overlays=\n",
     f"{ON}{AUDIO}{SLOT.format(6)}enable_uboot_overlays=\n{ON}"),
    (UENV, f"{AUDIO}{SLOT.format(6)}enable_uboot_overlays=0\n", None),
    (UENV, f"{ON}{AUDIO}{SLOT.format(1)}".replace("\n", "\r\n"), None),
])
def test_enable(name, old, new, tmp_path):
    boot = card(tmp_path, name, old)
    for _ in range(2):
        succeed(*(PI if name == CONFIG else BONE), "--root", tmp_path, "--enable")
        assert boot.read_bytes().decode("latin-1") == (new or old)
        copies = [path.read_bytes().decode("latin-1") for path in boot.parent.glob("*.txt.*")]
        assert copies == ([old] if new else [])


def test_a_second_change_keeps_the_first_copy(tmp_path):
    card(tmp_path, CONFIG, "a=1\n")
    stub = card(tmp_path, "boot/config.txt", "moved\n")
    succeed(*PI, "--root", tmp_path, "--enable")
    assert LINE in succeed("generic", *PI[1:], "--root", tmp_path, "--enable").split("comments")[1]
    assert [files(tmp_path)[CONFIG + end].decode() for end in (".segcom-1", ".segcom-2", "")] == [
        "a=1\n", f"a=1\n{LINE}\n", f"a=1\n#{LINE}\ndtoverlay=segcom-rpi-spi\n"]
    assert stub.read_text() == "moved\n"


@pytest.mark.parametrize("args, name, text, named", [
    (PI, UENV, "", "no config.txt"),
    (PI, CONFIG, "a\0=\0", "NUL"),
    (BONE, UENV, "".join(f"uboot_overlay_addr{n}=a.dtbo\n" for n in range(4, 8)), "all taken"),
    (("lm999", *PI[1:]), CONFIG, "", "--list"),
    (("lm8v31", *PI[1:]), CONFIG, "", "data lines"),
    ((*PI, "--rotation", "45"), CONFIG, "", "rotation"),
    ((*PI, "--speed", "100000"), CONFIG, "", "Hz"),
    ((*PI, "-t", "pru"), CONFIG, "", "no PRU"),
    ((*PI, "-b", "pi5", "--mainline"), CONFIG, "", "mainline"),
    (("tft-128x160", *PI[1:], "-t", "gpio"), CONFIG, "", "TFT"),
    (("generic", *BONE[1:]), UENV, "", "parameters"),
    (("lm64p10", *BONE[1:], "-t", "pru0"), UENV, "", "pru-"),
])
def test_refusal_changes_nothing(args, name, text, named, tmp_path):
    card(tmp_path, name, text)
    result = tool(*args, "--root", tmp_path, "--enable")
    assert result.returncode == 1 and named in result.stderr, result.stderr
    assert files(tmp_path) == {name: text.encode()}


def test_boot_file_stays_if_the_overlay_cannot_be_written(tmp_path):
    card(tmp_path, CONFIG, "")
    card(tmp_path, "boot/firmware/overlays", "")
    assert "cannot write" in tool(*PI, "--root", tmp_path, "--enable").stderr
    assert files(tmp_path) == {CONFIG: b"", "boot/firmware/overlays": b""}


@pytest.mark.parametrize("args", [
    (), PI[:1], (*PI, "lm215"), (*PI, "-b", "pi6"), (*PI, "-t", "i2c"), (*PI, "--refresh", "x"),
    (*BONE, "--speed", "1"), (*PI, "--enable", "-o", "-"), ("--list", "lm215")])
def test_wrong_usage(args):
    result = tool(*args)
    assert result.returncode == 2 and "usage:" in result.stderr


def test_options_reach_the_overlay(tmp_path):
    overlay = tmp_path / "o.dtbo"
    succeed("lm64p10", *PI[1:], "--speed", 31000000, "--refresh", 65, "--rotation", 270,
            "-o", overlay)
    tree = read_tree(overlay)
    assert [cells(tree[display(tree)][name]) for name in
            ("spi-max-frequency", "segcom,refresh-hz", "rotation")] == [[31000000], [65], [270]]


def test_file_with_an_odd_name_as_an_editor_saves_it(tmp_path):
    root = tmp_path / "card"
    root.mkdir()
    card(root, CONFIG, "")
    (tmp_path / "more.h").write_text("segcom,gray-levels = <4>;\n")
    path = tmp_path / f'My "LCD",$(x)\n{"y" * 99}.dtsi'
    path.write_text('#include "more.h"\n' + PANEL, "utf-16", newline="\r\n")
    succeed(path, *PI[1:], "--root", root, "--enable")
    line = (root / CONFIG).read_text()
    # The firmware reads 98 characters of a line.
    name = re.fullmatch(r"dtoverlay=([a-z0-9-]{1,88})\n", line)[1]
    assert " 4 gray" in sim.succeed("check", root / f"boot/firmware/overlays/{name}.dtbo").stdout


def test_error_names_the_line_and_the_input_is_never_the_output(tmp_path):
    path = tmp_path / "mine.dtsi"
    path.write_text("\n\nsegcom,negative = = ;\n")
    assert "mine.dtsi:3" in tool(path, *PI[1:], "-o", tmp_path / "o.dtbo").stderr
    path.write_text(PANEL)
    assert tool(path, *PI[1:], "-o", path).returncode == 1 and path.read_text() == PANEL


@pytest.mark.parametrize("as_blob", [False, True])
def test_panel_is_lifted_from_another_host(as_blob, tmp_path):
    """The shape in which segcom-sim identify writes a .dts."""
    path = tmp_path / "found.dts"
    path.write_text(ON_GPIOS)
    if as_blob:
        run("dtc", "-q", "-@", "-o", path.with_suffix(".dtb"), path)
        path = path.with_suffix(".dtb")
    output = succeed(path, *BONE[1:], "-o", tmp_path / "o.dtbo")
    assert " FR " not in output and "/DISPOFF" not in output and " FLM " in output
    before, after = (sim.succeed("check", file).stdout for file in (path, tmp_path / "o.dtbo"))
    assert before.split("chips and")[1] == after.split("chips and")[1]
    assert "turned by 180" in after and "made by the module" in after


@pytest.mark.parametrize("panel, transport, pins", [
    ("dmf-50840", "gpio", "D0 1 D1 2 D2 3 D3 4 XCK 9 LP 8 FLM 6 /DISPOFF 5 GND 11"),
    ("f-51543nfu", "spi", "GND 9 D0 7 D1 6 D2 5 D3 4 XCK 13 LP 14 FLM 15 FR 12 /DISPOFF 3"),
    ("lc79400-320x240", "gpio", "D0 9 D1 10 D2 11 D3 12 XCK 3 LP 2 FLM 1 /DISPOFF 13 GND 7"),
    ("lm215", "spi", "D0 1 D1 2 D2 7 D3 8 XCK 6 LP 5 FLM 3 FR 4"),
    ("lm64p10", "spi", ""),
])
def test_connector_pins(panel, transport, pins, tmp_path):
    output = succeed(panel, "-b", "pi3", "-t", transport, "-o", tmp_path / "o.dtbo")
    signals = output.split("Power,")[0]
    assert " ".join(map(" ".join, re.findall(r"(\S+) +panel, pin (\d+)", signals))) == pins


def test_list_has_the_library():
    names = re.findall(r"^  (\S+)", succeed("--list").split("Boards:")[0], re.M)
    assert set(names) == {"generic", *(path.stem for path in ROOT.glob("dts/panels/*.dtsi"))}


def test_installed_copy_needs_no_checkout(tmp_path):
    top = tmp_path / "a b"
    listed = run("make", "-s", "-C", ROOT, f"BUILD={BUILD}", "-o", TOOL, f"DESTDIR={top}",
                 "PREFIX=/opt/x", "--eval=listed: install-overlay; @echo $(OVERLAY_FILES)",
                 "listed").split()
    assert sorted(listed) == sorted(f"/{name}" for name in files(top))
    moved = shutil.move(top / "opt/x", tmp_path / "moved")
    for panel in ("generic", "lm215"):
        succeed(panel, *PI[1:], "-o", tmp_path / "o.dtbo", program=moved / "bin/segcom-overlay")


def test_man_page_and_completion_have_every_option():
    options = set(re.findall(r"--[a-z-]+[a-z]", succeed("--help"))) | {"--help"}
    page = (ROOT / "tools/man/segcom-overlay.1").read_text().replace("\\-", "-")
    assert set(re.findall(r"--[a-z-]+[a-z]", page)) == options

    def complete(*words):
        return run("bash", "-c", '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                   '_segcom_overlay; echo "${COMPREPLY[@]}"',
                   ROOT / "tools/completion/segcom-overlay", TOOL, *words).split()

    assert set(complete("--")) == options
    assert complete("lm21") == ["lm215"] and complete("--board", "b") == ["bbb"]
