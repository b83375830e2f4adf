# SPDX-License-Identifier: GPL-2.0-or-later
"""Style, static analysis and device-tree schemas, as tests."""
