# SPDX-License-Identifier: GPL-2.0-or-later
"""The tree against its own manual."""
import re

import pytest

from bed.paths import ROOT

from .checkout import files

# A folder, and what its files may not include.
LAYERS = {
    "kernel/core/": r'"\.\./|"\w+/',
    "kernel/drm/": r"(spi|gpio|pru)/(wire|bitbang|plan|bridge|mailbox)",
    "kernel/spi/": r"drm/segcom|/gpio/bitbang|/pru/",
    "kernel/gpio/": r"drm/segcom|/spi/|/pru/",
    "kernel/pru/": r"drm/segcom|/spi/|/gpio/",
    "tools/lib/": r'"(sim|ctl|overlay)/',
    "tools/sim/": r'"(ctl|overlay|drm)/',
    "tools/sim/virtual/": r'"(spi|gpio|pru)/|"core/(?!panel|port|error)|"sim/(bus|driver)',
    "tools/ctl/": r'"(sim|overlay)/',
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


def test_links_lead_somewhere():
    links = [(page, target) for page in files(".md")
             for target in re.findall(r"\]\((?!\w+:|#)([^)#]+)", (ROOT / page).read_text())]
    assert links
    assert not [link for link in links if not (ROOT / link[0].parent / link[1]).exists()]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert not [page.name for page in (ROOT / "Documentation").glob("*.md")
                if f"(Documentation/{page.name})" not in readme]
