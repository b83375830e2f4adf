# SPDX-License-Identifier: GPL-2.0-or-later
"""The man pages and the completion keep up with --help, and the symptoms with the simulator."""
import os
import re
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.paths import BUILD, ROOT

each_tool = pytest.mark.parametrize("tool", ["segcomctl", "segcom-sim"])


def output(*command):
    result = subprocess.run(command, capture_output=True, text=True, timeout=300,
                            env={**os.environ, "LC_ALL": "C", "MANWIDTH": "200"})
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def options(text):
    return set(re.findall(r"--[a-z][a-z0-9-]*", text))


def commands(tool):
    """Each with its own --help."""
    names = re.findall(r"^  ([a-z]+) ", output(BUILD / "bin" / tool, "--help"), re.M)
    assert len(names) >= 3
    return {name: output(BUILD / "bin" / tool, name, "--help") for name in names}


def complete(tool, *words):
    script = ('. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
              'read -r _ _ _ _ function _ < <(complete -p "$1"); $function; echo "${COMPREPLY[@]}"')
    return set(output("bash", "-c", script, "bash", ROOT / "tools/completion" / tool, tool,
                      *words).split())


@each_tool
def test_man_page(tool):
    page = output("man", "--warnings", "--no-hyphenation", "-l", ROOT / f"tools/man/{tool}.1")
    for name, usage in commands(tool).items():
        assert re.search(rf"^   {name}\b", page, re.M), name
        assert options(usage) <= options(page)


@each_tool
def test_completion(tool):
    usages = commands(tool)
    assert complete(tool, "") >= set(usages)
    # Some commands share one --help.
    for usage in set(usages.values()):
        offered = [complete(tool, name, "--") for name in usages if usages[name] == usage]
        assert options(usage) <= set().union(*offered)


@pytest.mark.parametrize("words, offered", [
    (("--card", "card1", "set", "v"), {"vlcd_microvolt", "vcom_microvolt"}),
    (("set", "invert", ""), set()),
    (("pattern", "--seconds", "3", "ch"), {"checker", "chips"}),
    (("tune", "gray", "w"), {"wiring"}),
])
def test_completion_of_arguments(words, offered):
    assert complete("segcomctl", *words) == offered


def test_completion_passes_shellcheck():
    assert not output("shellcheck", *(ROOT / "tools/completion").iterdir())


def test_symptoms_are_the_simulators(tmp_path):
    output(sys.executable, ROOT / "tools/generate/symptoms.py", sim.SIM, tmp_path)
    page = (ROOT / "Documentation/troubleshooting.md").read_text()
    names = set(re.findall(r"images/(symptom-[\w-]+\.png)", page))
    assert names == {path.name for path in tmp_path.iterdir()}
    for name in names:
        made, kept = (np.asarray(Image.open(folder / name).convert("RGB"), int)
                      for folder in (tmp_path, ROOT / "Documentation/images"))
        assert abs(made - kept).mean() < 1, name
