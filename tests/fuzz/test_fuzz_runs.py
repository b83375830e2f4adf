# SPDX-License-Identifier: GPL-2.0-or-later
"""A short run of each fuzzer, from a fixed seed and for a fixed number of inputs."""
import re
import subprocess

import pytest

from fuzz.run import fuzz, summary
from harness.paths import BUILD, ROOT

pytestmark = pytest.mark.slow

RUNS = {"panel": 600, "dtb": 500, "capture": 1500, "points": 5000, "pnm": 5000, "settings": 5000,
        "numbers": 20000}
# Compared values include addresses, which differ from run to run.
REPEATABLE = ["-seed=1", "-use_cmp=0"]


@pytest.fixture(scope="module", autouse=True)
def fuzzers():
    subprocess.run(["make", "-s", "-j2", f"BUILD={BUILD.relative_to(ROOT)}"
                    if BUILD.is_relative_to(ROOT) else f"BUILD={BUILD}", "fuzzers"],
                   cwd=ROOT, check=True)


def run(target, folder, runs):
    result = fuzz(target, folder, f"-runs={runs}", *REPEATABLE)
    assert result.returncode == 0, summary(result.stdout)
    assert int(re.search(r"^Done (\d+) runs", result.stdout, re.M)[1]) >= runs
    return result.stdout


@pytest.mark.parametrize("target", RUNS)
def test_no_finding(tmp_path, target):
    log = run(target, tmp_path, RUNS[target])
    assert any((tmp_path / "corpus").iterdir()), "no input reached anything new"
    if target == "panel":
        scanned = re.findall(r"(\d+) (?:spi|gpio|pru)", log)
        scanned.append(re.search(r"(\d+) dpi; TFT", log)[1])
        assert len(scanned) == 7 and all(map(int, scanned)), "a glass or a transport was left out"
        assert sum(map(int, scanned)) > RUNS[target] / 4
        assert int(re.search(r"(\d+) over 2 s", log)[1]) > RUNS[target] / 50


def test_a_run_repeats(tmp_path):
    corpora = []
    for folder in tmp_path / "first", tmp_path / "second":
        run("panel", folder, 200)
        corpora.append({path.name for path in (folder / "corpus").iterdir()})
    assert corpora[0] and corpora[0] == corpora[1]
