# SPDX-License-Identifier: GPL-2.0-or-later
"""The test bed: a real kernel with the real modules, in an emulator."""
