# SPDX-License-Identifier: GPL-2.0-or-later
"""Descriptions of panels, and waveforms made without the driver."""
