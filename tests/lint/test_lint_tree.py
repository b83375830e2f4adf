# SPDX-License-Identifier: GPL-2.0-or-later
"""The tree against its own manual."""
import graphlib
import re

import pytest

from harness.checkout import files
from harness.paths import ROOT

# A folder, and what its files may include besides its own; a prefix of each path.
BASE = ("base/",)
PANEL = (*BASE, "panel/")
GLASS = (*PANEL, "picture/", "scan/")
PORTABLE = (*GLASS, "stn/", "tft/", "neon/")
TRANSPORTS = [path.name for path in sorted((ROOT / "kernel/transport").iterdir())]
TOOL = (*PORTABLE, "lib/", "transport/transports.h")
LAYERS = {
    "kernel/base/": (),
    "kernel/panel/": BASE,
    "kernel/neon/": PANEL,
    "kernel/picture/": (*PANEL, "neon/"),
    "kernel/scan/": PANEL,
    "kernel/stn/": GLASS,
    "kernel/tft/": GLASS,
    "kernel/dac/": (),
    "kernel/drm/": (*GLASS, "tft/references.h"),
    **{f"kernel/transport/{name}/": (*PORTABLE, "drm/transport.h")
       for name in TRANSPORTS},
    **{f"tools/transport/{name}/": (*TOOL, "sim/") for name in TRANSPORTS},
    "tools/lib/": TOOL,
    "tools/sim/": (*TOOL, "transport/spi/bridge.h"),
    "tools/sim/capture/": (*PANEL, "lib/", "sim/pins.h"),
    "tools/sim/pru/": BASE,
    "tools/sim/virtual/": (*BASE, "panel/panel.h", "lib/", "sim/pins.h"),
    "tools/ctl/": TOOL,
    "tools/overlay/": (*TOOL, "sim/capture/pin-names.h"),
}


def sources_in(folder):
    sources = {str(path): (ROOT / path).read_text() for path in files(".c", ".h")
               if str(path).startswith(folder)}
    assert sources
    return sources


@pytest.mark.parametrize("folder", LAYERS)
def test_includes_point_one_way(folder):
    allowed = (folder.partition("/")[2], *LAYERS[folder])
    assert not [f"{path}: {name}" for path, text in sources_in(folder).items()
                for name in re.findall(r'^#include "(.*)"', text, re.M)
                if "/" in name and not name.startswith(allowed)]


def test_only_the_port_gives_portable_code_the_kernel():
    assert [path for path, text in sources_in("kernel/").items()
            if "#include <" in text and not path.startswith(("kernel/drm/", "kernel/dac/"))
            and not re.search("/(kms|of)/", path) and not path.endswith(("/module.c", "/compat.h"))
            ] == ["kernel/base/port.h"]


def test_at_most_ten_places_ask_for_the_kind_of_glass():
    """They may ask for its kind, or for a field of its table that only one kind has."""
    asking = r"SEGCOM_GLASS_(STN|TFT) *[=!]=|[=!]= *SEGCOM_GLASS_|case SEGCOM_GLASS_|" \
             r"(glass|info)(->|\.)(kind(?! =\s)|knobs|drain_frames)\b|(if \(|\? *)[\w>.-]*tft\."
    places = [f"{path}: {line}" for path, text in sources_in("kernel/").items()
              for line in text.splitlines() if re.search(asking, line)]
    assert 0 < len(places) <= 10


def test_the_files_of_the_module_call_each_other_one_way():
    """A function that is named anywhere in another file counts as called from there."""
    sources = {path: text for path, text in sources_in("kernel/drm/").items()
               if path.endswith(".c")}
    defined = {path: set(re.findall(r"^(?!static|EXPORT)\w[^(=\n]*\b(segcom_\w+)(?:\(| = )", text,
                                    re.M)) for path, text in sources.items()}
    calls = {path: {other for other, names in defined.items()
                    if other != path and names & set(re.findall(r"\w+", text))}
             for path, text in sources.items()}
    assert "kernel/drm/display.c" in calls["kernel/drm/sysfs.c"]
    graphlib.TopologicalSorter(calls).prepare()


@pytest.mark.parametrize("name", TRANSPORTS)
def test_a_transport_is_named_only_in_its_folders_and_in_one_list(name):
    naming = {path for top in ("kernel/", "tools/") for path, text in sources_in(top).items()
              if re.search(rf"\bsegcom_{name}_(type|config|tools)\b", text)}
    assert {path for path in naming if f"/transport/{name}/" not in path} == {
        "tools/transport/transports.c"}


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


def test_links_lead_somewhere():
    links = [(page, ROOT / (page.parent / name if name else page), anchor) for page in files(".md")
             for name, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)",
                                            (ROOT / page).read_text())]
    assert links
    assert not [(page, target, anchor) for page, target, anchor in links
                if not target.exists() or (anchor and anchor not in anchors(target))]


def test_the_files_that_the_manual_names_exist():
    """Capitals stand for a name of the reader's."""
    named = [(page, path) for page in files(".md") for path in re.findall(
        r"`((?:kernel|tools|tests|dts)/[a-z0-9_./-]*)`", (ROOT / page).read_text())]
    assert named
    assert not [(page, path) for page, path in named if not (ROOT / path).exists()]


def test_the_recipes_name_all_code_that_tells_stn_chips_apart():
    recipes = (ROOT / "Documentation/architecture.md").read_text()
    telling = [str(path) for path in files(".c", ".h") if path.parts[0] != "tests" and re.search(
        r"SEGCOM_(S6B0796|ST8016S|SED1640|KS0786)", (ROOT / path).read_text())]
    assert telling
    assert not [path for path in telling if f"`{path}`" not in recipes]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert not [page.name for page in (ROOT / "Documentation").glob("*.md")
                if f"(Documentation/{page.name})" not in readme]
