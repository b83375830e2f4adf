# SPDX-License-Identifier: GPL-2.0-or-later
import hashlib

import pytest

from harness.bed.kernel import ARMMP, DRIVER, PRU_DRIVER, STAND_INS, WITHOUT_DACS, fetch_source
from harness.checkout import assert_silent, files, findings
from harness.paths import CACHE, ROOT

# What checkpatch may not hold against each kind of file, and why.
USER_SPACE = {
    "PREFER_KERNEL_TYPES": "libraries' interfaces have uint32_t and the like",
    "CAMELCASE": "libdrm and cmocka have such names",
    "STRCPY": "there is no strscpy()",
    "SSCANF_TO_KSTRTO": "there is no kstrtouint()",
    "LONG_LINE_STRING": "it lets printk()'s messages stay whole, but does not know printf()",
    "EMBEDDED_FUNCTION_NAME": "a command's function has the name that users know it by",
}
IGNORED = {
    "kernel": ["LONG_LINE_STRING"],  # Messages stay whole, and not all go through printk().
    "console": ["CONST_STRUCT"],  # Its fb_ops are a copy of the helper's, made at run time.
    "user-space": [*USER_SPACE],
    # It defines the kernel's own types and macros for the tools, the way the kernel does.
    "host-header": [*USER_SPACE, "PREFER_DEFINED_ATTRIBUTE_MACRO", "NEW_TYPEDEFS", "EXPORT_SYMBOL",
                    "COMPLEX_MACRO", "MACRO_ARG_REUSE"],
}


def kind_of(path):
    if path.name == "console.c":
        return "console"
    if str(path).startswith(("kernel/", "tests/harness/bed/module/", "tests/harness/bed/pruss/")):
        return "kernel"
    return "host-header" if path.name == "segcom-host.h" else "user-space"


def passed_mark(checkpatch, ignored, path):
    """It judges each file alone and slowly, so one that has passed is not judged again."""
    digest = hashlib.sha256(repr((checkpatch, ignored, path)).encode() + (ROOT / path).read_bytes())
    (CACHE / "checkpatch").mkdir(exist_ok=True)
    return CACHE / "checkpatch" / digest.hexdigest()


@pytest.mark.parametrize("kind", IGNORED)
def test_checkpatch(kind, tmp_path):
    """It leaves a cache where it runs, so it runs among links to the checkout's folders."""
    checkpatch = fetch_source() / "scripts/checkpatch.pl"
    marks = {path: passed_mark(checkpatch, IGNORED[kind], path)
             for path in files(".c", ".h") if kind_of(path) == kind}
    assert marks
    sources = [path for path, mark in marks.items() if not mark.exists()] or [min(marks)]
    for top in {path.parts[0] for path in sources}:
        (tmp_path / top).symlink_to(ROOT / top)
    assert_silent(findings("perl", checkpatch, "--strict",
                           "--no-tree", "--terse", "--no-summary", "--show-types",
                           *(f"--ignore={name}" for name in IGNORED[kind]), "--file",
                           *sources, cwd=tmp_path))
    for path in sources:
        marks[path].touch()


@pytest.mark.parametrize("kind, define", [("kernel", "__KERNEL__"), ("user-space", "_GNU_SOURCE")])
def test_cppcheck(kind, define):
    assert_silent(findings(
        "cppcheck", "--quiet", "--enable=warning,performance,portability", "--inline-suppr",
        "--error-exitcode=1", "--template=gcc", "--library=gnu,posix",
        "--library=tests/lint/kernel.cfg", f"-D{define}", "-Ikernel", "-Itools", "-Itools/lib",
        "-Itests",
        *(path for path in files(".c") if kind_of(path) == kind)))


@pytest.mark.parametrize("modules", [DRIVER, PRU_DRIVER, STAND_INS],
                         ids=lambda modules: modules.name)
def test_modules_pass_sparse_and_extra_warnings(modules, tmp_path):
    assert_silent(modules.compile(ARMMP.fetch(), tmp_path, "W=1", "C=1", "KCFLAGS=-Werror",
                                  *WITHOUT_DACS))
    assert list(tmp_path.glob("*.ko"))
