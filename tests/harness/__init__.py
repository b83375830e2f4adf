# SPDX-License-Identifier: GPL-2.0-or-later
"""Everything that tests share. It holds no test."""
