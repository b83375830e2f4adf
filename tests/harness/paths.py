# SPDX-License-Identifier: GPL-2.0-or-later
"""Where things are."""
import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BED = ROOT / "tests/harness/bed"
BUILD = ROOT / os.environ.get("SEGCOM_BUILD", "build")
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").resolve() / "segcom"
