# SPDX-License-Identifier: GPL-2.0-or-later
"""The HAT: its circuit, and what checks and exports it. Documentation/hat.md describes it."""
