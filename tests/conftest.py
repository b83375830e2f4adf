# SPDX-License-Identifier: GPL-2.0-or-later
"""Collects the cmocka programs, makes a skip a failure, and prints the totals last."""
import os
import subprocess

import pytest

from harness.paths import BUILD, ROOT

UNIT_LIMIT_S = 300
LONGEST = ["test_guest_storm", "test_guest_checking", "test_guest_allocations", "test_guest_faults",
           "test_packaging", "test_guest_desktops", "test_guest_kernels", "test_mutants",
           "test_in_tree", "test_guest_conformance", "test_guest_clients", "test_guest_timing",
           "test_bridge_pictures", "test_guest_demo", "test_tft_watchdog", "test_bridge_faults",
           "test_lint_c"]


class UnitFailure(Exception):
    pass


def run_unit(source, **variables):
    return subprocess.run([BUILD / "unit" / source.stem], env={**os.environ, **variables},
                          cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace", timeout=UNIT_LIMIT_S)


class UnitFile(pytest.File):
    def collect(self):
        listing = run_unit(self.path, SEGCOM_UNIT_LIST="1").stdout
        names = [line[5:] for line in listing.splitlines() if line.startswith("case ")]
        if not names:
            raise self.CollectError(f"{self.path.name} lists no cases\n{listing}")
        for number, name in enumerate(names):
            unique = f"{name}[{number}]" if names.count(name) > 1 else name
            yield UnitCase.from_parent(self, name=unique, number=number)


class UnitCase(pytest.Item):
    def __init__(self, *, number, **kwargs):
        super().__init__(**kwargs)
        self.number = number

    def runtest(self):
        result = run_unit(self.path, SEGCOM_UNIT_CASE=str(self.number),
                          CMOCKA_MESSAGE_OUTPUT="STDOUT")
        if result.returncode or "[  PASSED  ] 1 test(s)." not in result.stdout:
            raise UnitFailure(f"{result.stdout}exit status {result.returncode}")

    def repr_failure(self, excinfo):
        if isinstance(excinfo.value, UnitFailure):
            return str(excinfo.value)
        return super().repr_failure(excinfo)

    def reportinfo(self):
        return self.path, 0, self.name


def pytest_collect_file(file_path, parent):
    if file_path.suffix == ".c" and file_path.parent == ROOT / "tests/unit":
        return UnitFile.from_parent(parent, path=file_path)
    return None


def fail_if_skipped(report):
    if report.skipped:
        report.outcome = "failed"
        report.longrepr = f"a test may not be skipped or expected to fail: {report.longrepr}"
        vars(report).pop("wasxfail", None)


@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    fail_if_skipped((yield).get_result())


@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_make_collect_report():
    fail_if_skipped((yield).get_result())


def pytest_addoption(parser):
    parser.addoption("--build-failed", action="store_true",
                     help="count one failure for a program that did not compile")
    parser.addoption("--full-sweeps", action="store_true",
                     help="run all of each long sweep, and not a fixed sample")


@pytest.fixture(scope="session")
def full_sweeps(pytestconfig):
    return pytestconfig.getoption("full_sweeps")


def pytest_collection_modifyitems(config, items):
    """The longest files start first, so that no core is left alone with one at the end."""
    if not config.getoption("full_sweeps"):
        items[:] = [item for item in items if not item.get_closest_marker("outside_sample")]
    items.sort(key=lambda item: LONGEST.index(item.path.stem) if item.path.stem in LONGEST
               else len(LONGEST))


def pytest_sessionfinish(session):
    if session.config.getoption("build_failed") and not session.exitstatus:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if hasattr(config, "workerinput") or not reporter:
        return

    def tests(*outcomes):
        return {report.nodeid for name in outcomes for report in reporter.stats.get(name, [])}

    failed = tests("failed", "error")
    if config.getoption("build_failed"):
        reporter.write_line("FAILED the build: the compiler's messages are at the top")
        failed.add("the build")
    reporter.write_line(f"{len(tests('passed') - failed)} passed, {len(failed)} failed")
