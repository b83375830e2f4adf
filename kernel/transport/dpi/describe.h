/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The DPI transport's settings from the device tree. */
#ifndef SEGCOM_DPI_DESCRIBE_H
#define SEGCOM_DPI_DESCRIBE_H

#include "panel/describe.h"

#define SEGCOM_DPI_DATA_LINES	16
/* One each for the front porch, the sync pulse and the back porch. */
#define SEGCOM_DPI_MIN_BLANKING	3

/* The least blanking that the port is given: its porches and its sync pulse together. */
struct segcom_dpi_config {
	u32 blank_samples;	/* after each row */
	u32 blank_rows;		/* after the last */
};

static_assert(sizeof(struct segcom_dpi_config) <= SEGCOM_CONFIG_BYTES, "too large for a panel");

extern const struct segcom_transport_type segcom_dpi_type;

static inline struct segcom_dpi_config *segcom_dpi_config(const struct segcom_panel *panel)
{
	return (struct segcom_dpi_config *)panel->transport.config;
}

#endif
