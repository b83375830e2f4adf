# SPDX-License-Identifier: GPL-2.0-or-later
"""What the tools know of each board, and boot files as boards really have them."""
import math
import re

import pytest

from harness import sim
from harness.panels import dts
from harness.panels.dts import chain, chip, common, segment
from harness.paths import ROOT
from harness.tools.overlay_rig import (apply, board_trees, by_phandle, card, cells, display,
                                       read_tree, succeed, tool, wiring)

CONFIG, UENV = "boot/firmware/config.txt", "boot/uEnv.txt"
GENERIC = "dtoverlay=segcom-rpi-spi"
LM215 = "dtoverlay=segcom-rpi-spi-lm215\n"


def pinned(model, mhz):
    return f"[{model}]\ncore_freq={mhz}\ncore_freq_min={mhz}\n[all]\n"


def enable(folder, name, old, *args):
    """The new text, which a second run must leave alone."""
    boot = card(folder, name, old)
    texts = []
    for _ in range(2):
        succeed(*args, "--root", folder, "--enable")
        texts.append(boot.read_text())
    assert texts[0] == texts[1]
    return texts[0]


@pytest.mark.parametrize("board, old, added", [
    ("pi4", "", pinned("pi4", 500)), ("pi3", "", pinned("pi3", 250)),
    ("pi02", "", pinned("pi02", 250)), ("pi2", "", ""), ("pi5", "", ""),
    ("rpi", "", pinned("pi0", 250) + pinned("pi3", 250) + pinned("pi4", 500)),
    ("pi4", "hdmi_enable_4kp60=1\n", pinned("pi4", 550)),
    ("pi4", "gpu_freq=600\n", pinned("pi4", 600)),
    ("pi4", "[pi3]\ncore_freq_fixed=1\n", "[all]\n" + pinned("pi4", 500)),
    ("pi4", "core_freq_fixed=1\n", ""), ("pi3", "gpu_freq=250\n", ""),
    ("pi4", "gpu_freq_min=500\n", "")])
def test_enable_pins_the_core_clock(tmp_path, board, old, added):
    assert enable(tmp_path, CONFIG, old, "lm215", "-b", board, "-t", "spi") == old + added + LM215


def test_gpio_needs_no_pinned_clock(tmp_path):
    assert "core_freq" not in enable(tmp_path, CONFIG, "", "lm215", "-b", "pi4", "-t", "gpio")


@pytest.mark.parametrize("panel, old, new", [
    ("generic", f"include a.txt\n{GENERIC},width=640\ndtparam=refresh=60\n",
     f"include a.txt\n#{GENERIC},width=640\n#dtparam=refresh=60\n"
     f"[all]\n{GENERIC},width=640\ndtparam=refresh=60\n"),
    ("lm215", f"dtoverlay=vc4-kms-v3d\n{GENERIC},width=640\ndtparam=speed=16000000,negative\n",
     f"dtoverlay=vc4-kms-v3d\n#{GENERIC},width=640\n#dtparam=speed=16000000,negative\n{LM215}"),
    # vc4-kms-v3d has a parameter "audio" of its own.
    ("lm215", f"dtoverlay=vc4-kms-v3d\n{GENERIC}\ndtparam=width=64,audio=on\ndtparam=spi=on\n"
              "dtoverlay=other\ndtparam=speed=1\n",
     f"dtoverlay=vc4-kms-v3d\n#{GENERIC}\n#dtparam=width=64,audio=on\ndtoverlay=\n"
     f"dtparam=audio=on\ndtparam=spi=on\ndtoverlay=other\ndtparam=speed=1\n{LM215}")])
def test_parameters_stay_with_their_overlay(tmp_path, panel, old, new):
    assert enable(tmp_path, CONFIG, old, panel, "-b", "pi2", "-t", "spi") == new


def test_every_parameter_retires_with_its_overlay(tmp_path):
    text = "".join(path.read_text() for path in (ROOT / "dts/overlays/generic").iterdir())
    names = set(re.findall(r"^\s*([a-z-]+) = <&", text, re.M))
    assert len(names) > 10
    old = GENERIC + "".join(f"\ndtparam={name}=1" for name in names)
    new = enable(tmp_path, CONFIG, old, "lm215", "-b", "pi2", "-t", "spi")
    assert [line for line in new.splitlines(True) if line[0] != "#"] == [LM215]


def test_a_boot_partition_alone(tmp_path):
    assert enable(tmp_path, "config.txt", "", "lm215", "-b", "pi2", "-t", "spi") == LM215
    assert (tmp_path / "overlays/segcom-rpi-spi-lm215.dtbo").exists()


@pytest.mark.parametrize("transport, mark", [("pru", "#"), ("spi", "")])
def test_the_uio_line_goes_if_the_pru_is_needed(tmp_path, transport, mark):
    line = "uboot_overlay_pru=AM335X-PRU-UIO-00A0.dtbo\n"
    assert enable(tmp_path, UENV, line, "lm215", "-b", "bbb", "-t", transport).startswith(
        mark + line)


@pytest.mark.parametrize("value, warned", [("1", True), ("0", True), ("", False)])
def test_u_boot_takes_any_value_as_set(tmp_path, value, warned):
    card(tmp_path, UENV, f"enable_uboot_cape_universal={value}\n")
    said = succeed("lm215", "-b", "bbb", "-t", "spi", "--root", tmp_path)
    assert ("Comment out enable_uboot_cape_universal" in said) == warned


OURS = "overlays/segcom-bbb-spi-lm215.dtbo"


@pytest.mark.parametrize("folder, old, new", [
    ("boot/", "label a\n linux /boot/z\n",
     f"label a\n\tfdtoverlays /boot/{OURS}\n linux /boot/z\n"),
    ("", "DEFAULT b\nLABEL a\n KERNEL /z\nLABEL b\n KERNEL /z",
     f"DEFAULT b\nLABEL a\n KERNEL /z\nLABEL b\n\tfdtoverlays /{OURS}\n KERNEL /z"),
    ("boot/firmware/",
     "label a\nlabel b\n menu default\n fdtoverlays /x.dtbo /overlays/segcom-bbb-gpio-y.dtbo\n",
     "label a\nlabel b\n menu default\n# fdtoverlays /x.dtbo /overlays/segcom-bbb-gpio-y.dtbo\n"
     f"\tfdtoverlays /x.dtbo /{OURS}\n")])
def test_extlinux(tmp_path, folder, old, new):
    assert enable(tmp_path, folder + "extlinux/extlinux.conf", old,
                  "lm215", "-b", "bbb", "-t", "spi") == new
    assert (tmp_path / folder / OURS).exists()


def refresh_hz(tmp_path, panel, board):
    report = sim.succeed("check", sim.panel_file(tmp_path, panel), "--board", board).stdout
    return float(re.search(r"refresh: ([\d.]+)", report)[1]), report


@pytest.mark.parametrize("board, write_ns, share", [
    ("pi5", 25, 0.85), ("pi4", 10, 0.85), ("pi0", 22, 0.5), ("bbb", 179, 0.5)])
def test_gpio_is_planned_for_the_board(tmp_path, board, write_ns, share):
    """
    A line is a wake-up of 15 us and 40 clocks, with a quarter to spare. A clock is two writes
    of data, and enough for XCK to be high and low for 51 ns if each takes a quarter less.
    """
    panel = dts.panel([chain(chip("st8016s"))], [chain(chip("s6b0796"))], "gpio", refresh_hz=500,
                      vdd_microvolt=2500000)
    writes = max(2 + 2 * math.ceil(51 / 0.75 / write_ns), math.ceil(125 / 0.75 / write_ns))
    most = share / 240 / (15e-6 + 40 * writes * 1.25e-9 * write_ns)
    assert 0.9 * most < refresh_hz(tmp_path, panel, board)[0] < most


def test_320x240_reaches_70_hz_on_the_gpios_of_a_pi_zero(tmp_path):
    succeed("stn-320x240", "-b", "pi0", "-t", "gpio", "-o", tmp_path / "o.dtbo")
    assert "refresh: 70.0" in sim.succeed("check", tmp_path / "o.dtbo", "--board", "pi0").stdout


@pytest.mark.parametrize("board, source_mhz, step", [
    ("pi4", 500, 2), ("pi3", 250, 2), ("pi5", 200, 2), ("bbb", 48, 1)])
def test_spi_is_planned_with_the_boards_clocks(tmp_path, board, source_mhz, step):
    panel = dts.panel([chain(segment(320))], [chain(common(240))], refresh_hz=130)
    hz, report = refresh_hz(tmp_path, panel, board)
    divider = source_mhz / float(re.search(r"SCLK ([\d.]+) MHz", report)[1])
    assert divider / step == pytest.approx(round(divider / step), abs=0.002) and 130 <= hz < 132


@pytest.mark.parametrize("board, transport, named", [
    ("pi4", "spi", "65532"), ("bbb", "gpio", "min-refresh-hz")])
def test_what_the_board_will_refuse_is_refused(tmp_path, board, transport, named):
    path = tmp_path / "800x600.dtsi"
    path.write_text(dts.chains("segments", [chain(segment(800), data_lines=list(range(8)))])
                    + dts.chains("commons", [chain(common(600))]))
    result = tool(path, "-b", board, "-t", transport, "-o", tmp_path / "o.dtbo")
    assert result.returncode == 1 and named in result.stderr and not (tmp_path / "o.dtbo").exists()


@pytest.mark.parametrize("panel, transport, strap, watchdog", [
    ("lm215", "spi", "hold", True), ("stn-320x240", "spi", "blank", False),
    ("stn-320x240", "gpio", None, True), ("tft-128x160", "spi", None, True)])
def test_the_table_has_the_strap_and_the_watchdog(tmp_path, panel, transport, strap, watchdog):
    output = succeed(panel, "-b", "pi4", "-t", transport, "-o", tmp_path / "o.dtbo")
    assert re.findall(r"strapped to (\w+)", output) == [strap] * bool(strap)
    assert ("hardware watchdog" in output) == watchdog == ("VLCD_EN   through it" in output)


@pytest.mark.parametrize("panel, taps", [
    ("sp14q002", "V5"), ("lm64k11", "V5"), ("stn-320x240", "ground"), ("kcs057qv1ad", "ground"),
    ("lm64p803", "VDD"), ("sed1640-320x200", "VDD")])
def test_an_unknown_polarity_is_called_so(tmp_path, panel, taps):
    output = succeed(panel, "-b", "pi4", "-t", "spi", "-o", tmp_path / "o.dtbo")
    report = sim.succeed("check", tmp_path / "o.dtbo").stdout
    assert f"taps, from {taps}:" in report
    assert ("polarity: unknown" in report) == (taps == "V5") == ("supply is unknown" in output)


@pytest.mark.parametrize("board, tree, panel, transport, dac, channels", [
    ("pi4", "bcm2711-rpi-4-b", "stn-320x240", "spi", "mcp4725", 1),
    ("pi4", "bcm2711-rpi-4-b", "generic", "gpio", "mcp4725", 1),
    ("pi4", "bcm2711-rpi-4-b", "tft-128x160", "spi", "ad5372", 19),
    ("bbb", "am335x-boneblack", "tft-640x480", "pru", "ad5372", 19),
    ("bbb", "am335x-boneblack", "stn-320x240", "pru", "mcp4725", 1),
    ("pocketbeagle", "am335x-pocketbeagle", "stn-320x240", "spi", "mcp4725", 1)])
def test_a_dac_is_added(tmp_path, board, tree, panel, transport, dac, channels):
    output = succeed(panel, "-b", board, "-t", transport, "--dac", dac, "--amplifier", "-2.5,19",
                     *["--range", "16,24"] * (channels == 1), *["--mainline"] * (board == "pi4"),
                     "-o", tmp_path / "o.dtbo")
    applied = read_tree(apply(board_trees()[tree], tmp_path / "o.dtbo"))
    node = applied[display(applied)]
    handles, outputs = (cells(node["io-channels"])[start::2] for start in (0, 1))
    assert outputs == list(range(channels))
    assert applied[by_phandle(applied)[handles[0]]]["compatible"].endswith(f",{dac}\0".encode())
    assert cells(node["segcom,amplifier-gain-ppm"]) == [2 ** 32 - 2500000]
    assert cells(node["segcom,amplifier-offset-microvolt"]) == [19000000]
    headers = [header for header, _ in wiring(output).values()]
    assert len(set(headers)) == len(headers) and " DAC\n" in output
