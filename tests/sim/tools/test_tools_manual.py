# SPDX-License-Identifier: GPL-2.0-or-later
"""Every command and example that the manual prints is run, as far as it can be without a board."""
import os
import re
import subprocess

import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.panels import dts
from harness.panels.controllers import controller, scene, sigrok
from harness.paths import BUILD, ROOT
from harness.tools.overlay_rig import card

PAGES = [ROOT / "README.md", *sorted((ROOT / "Documentation").glob("*.md"))]
# These need a board, or are run in the guests and chroots of other tests.
ELSEWHERE = re.compile(r"(reboot|apt|modprobe|insmod|modetest|ls -d /sys|fbi|/usr/lib/xorg|xsetroot"
                       r"|mkdir -p -m 700 /run|XDG_|SDL_|sigrok-cli -d|tools/examples/"
                       r"|.*drivers/gpu/drm)")
NEEDS_A_PANEL = re.compile(r"segcomctl (?!gamma)|.*--apply")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
    return [re.sub(r"^sudo |\s+# .*| &$", "", line) for line in lines]


def lay_out_files(folder, page):
    """Those that the manual takes its reader to have."""
    (folder / "dts").symlink_to(ROOT / "dts")
    (folder / "root").mkdir()
    card(folder / "root", "boot/firmware/config.txt", "dtoverlay=vc4-kms-v3d\n")
    card(folder / "root", "boot/uEnv.txt", "uname_r=6.12\n")
    (folder / "root/boot/firmware/overlays").mkdir()
    Image.fromarray(sim.noise(320, 240)).save(folder / "picture.png")
    (folder / "points.csv").write_text("".join(
        f"{volts},{250 / (1 + (volts / 2.4) ** 6) + 0.4}\n" for volts in np.arange(0, 6, 0.25)))
    if page.name == "virtual-panel.md":
        sim.trace(folder, dts.qvga(), sim.noise(320, 240), 40)
    elif page.name == "dpi.md":
        Image.fromarray(sim.noise(640, 480)).save(folder / "a.png")
        sim.succeed("trace", "cstn-640x480-dual", folder / "a.png", "--frames", 2, "-o",
                    folder / "capture.vcd")
    elif page.name == "identify.md":
        sigrok(folder, controller(scene(128, 64)))


@pytest.mark.parametrize("page", filter(commands, PAGES), ids=lambda page: page.name)
def test_commands(tmp_path, page):
    lay_out_files(tmp_path, page)
    targets = subprocess.check_output(["make", "-s", "-C", ROOT, "help"], text=True)
    environment = {**os.environ, "SEGCOM_ROOT": str(tmp_path / "root"),
                   "PATH": f"{BUILD.resolve() / 'bin'}:{os.environ['PATH']}"}
    for command in commands(page):
        if command.startswith("make"):
            assert f"make {[*command.split(), 'all'][1]} " in targets
        elif not ELSEWHERE.match(command):
            result = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=tmp_path,
                                    env=environment, stdin=subprocess.DEVNULL, text=True,
                                    capture_output=True, timeout=300)
            # Without a panel, 1 shows that it was understood; wrong usage is 2.
            assert result.returncode == bool(NEEDS_A_PANEL.match(command)), command + result.stderr


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "dts")],
                         ids=lambda page: page.name)
def test_examples(tmp_path, page):
    for example in blocks(page, "dts"):
        if "commons-0" in example:
            (tmp_path / "mine.dtsi").write_text(example)
            sim.succeed("check", tmp_path / "mine.dtsi")
        else:
            subprocess.run(["dtc", "-q", "-@", "-o", tmp_path / "example.dtbo", "-"], check=True,
                           input=f"/dts-v1/; /plugin/; &display {{ {example} }};", text=True)


def test_the_manual_is_short():
    assert sum(len(page.read_text().split()) for page in PAGES) <= 30_000
