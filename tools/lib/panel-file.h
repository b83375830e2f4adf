/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_PANEL_FILE_H
#define SEGCOM_PANEL_FILE_H

#include "panel/describe.h"

/* Reads the first display node of a .dts, .dtb or .dtbo and checks it as the driver would. */
int segcom_panel_load(struct segcom_panel *panel, const char *path, struct segcom_error *err);

#endif
