# SPDX-License-Identifier: GPL-2.0-or-later
"""The tree against its own manual."""
import re

import pytest

from harness.checkout import files
from harness.paths import ROOT

# A folder, and what its files may not include.
LAYERS = {
    "kernel/core/": r'"\.\./|"\w+/',
    "kernel/drm/": r"(spi|gpio|pru)/(wire|bitbang|plan|bridge|mailbox)",
    "kernel/spi/": r"drm/segcom|/gpio/bitbang|/pru/",
    "kernel/gpio/": r"drm/segcom|/spi/|/pru/",
    "kernel/transport/pru/": r"drm/segcom|/spi/|/gpio/",
    "tools/lib/": r'"(sim|ctl|overlay)/',
    "tools/sim/": r'"(ctl|overlay|drm)/',
    "tools/sim/capture/": r'"(spi|gpio|pru)/|"sim/(?!capture/|pins)',
    "tools/sim/pru/": r'"(?!core/(port|error))\w+/',
    "tools/sim/virtual/": r'"(spi|gpio|pru)/|"core/(?!panel|port|error)|"sim/(?!virtual/|pins)',
    "tools/ctl/": r'"(sim|overlay|drm)/',
    "tools/overlay/": r'"(ctl|drm)/|"sim/(?!bus\.h)',
}


@pytest.mark.parametrize("folder", LAYERS)
def test_includes_point_one_way(folder):
    sources = [path for path in files(".c", ".h") if str(path).startswith(folder)]
    assert sources
    assert not [f"{path}: {line}" for path in sources
                for line in re.findall(r"^#include .*", (ROOT / path).read_text(), re.M)
                if re.search(LAYERS[folder], line)]


def test_only_the_port_gives_the_core_kernel_headers():
    assert [str(path) for path in files(".c", ".h") if str(path).startswith("kernel/core/")
            and "#include <" in (ROOT / path).read_text()] == ["kernel/core/port.h"]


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


def test_the_recipes_name_all_code_that_tells_stn_chips_or_transports_apart():
    recipes = (ROOT / "Documentation/extending.md").read_text()
    telling = [str(path) for path in files(".c", ".h") if path.parts[0] != "tests" and re.search(
        r"SEGCOM_(BUS_|S6B0796|ST8016S|SED1640|KS0786)", (ROOT / path).read_text())]
    assert telling
    assert not [path for path in telling if f"`{path}`" not in recipes]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert not [page.name for page in (ROOT / "Documentation").glob("*.md")
                if f"(Documentation/{page.name})" not in readme]
