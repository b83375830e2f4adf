# SPDX-License-Identifier: GPL-2.0-or-later
"""Tests of the real modules in a booted kernel, judged from the pins."""
