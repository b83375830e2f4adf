# SPDX-License-Identifier: GPL-2.0-or-later
import sys

from harness.checkout import assert_silent, files, findings, scripts
from harness.paths import BUILD

TYPED_TESTS = ("tests/harness/bed/", "tests/harness/host.py", "tests/harness/paths.py")


def python_files():
    return sorted({*files(".py"), *scripts("python3")})


def test_shellcheck():
    assert_silent(findings("shellcheck", "--format=gcc", *scripts("sh")))


def test_flake8():
    assert_silent(findings(sys.executable, "-m", "flake8", *python_files()))


def test_mypy():
    """Tests need no annotations. The test bed does, since it is also the demo."""
    typed = [path for path in python_files()
             if path.parts[0] != "tests" or str(path).startswith(TYPED_TESTS)]
    assert_silent(findings(sys.executable, "-m", "mypy", "--strict", "--no-error-summary",
                           "--scripts-are-modules", "--cache-dir", BUILD / "mypy", *typed))
