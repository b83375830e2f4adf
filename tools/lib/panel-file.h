/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_PANEL_FILE_H
#define SEGCOM_PANEL_FILE_H

#include "panel/describe.h"

/*
 * Reads the first display node of a .dts, .dtb or .dtbo and checks it as the driver would.
 * A library's name or a .dtsi is put on the first of SPI, DPI and GPIO that can carry it.
 */
int segcom_panel_load(struct segcom_panel *panel, const char *name, struct segcom_error *err);

#endif
