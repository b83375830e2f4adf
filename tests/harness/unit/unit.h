/* SPDX-License-Identifier: GPL-2.0-or-later */
/* cmocka, and panels for tests that need no device tree. */
#ifndef SEGCOM_UNIT_H
#define SEGCOM_UNIT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "plain-panel.h"

/* VLCD/B at which an off pixel of a single scan has 2.1 V RMS. */
static inline double glass_step_mv(const struct segcom_panel *panel)
{
	double b = panel->glass.bias, n = panel->glass.rows;

	return 2100 / sqrt(((b - 2) * (b - 2) + n - 1) / n);
}

#endif
