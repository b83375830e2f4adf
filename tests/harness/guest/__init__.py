# SPDX-License-Identifier: GPL-2.0-or-later
"""Panels in a booted guest, as tests use them."""
