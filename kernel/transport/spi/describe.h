/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The SPI transport's settings from the device tree. */
#ifndef SEGCOM_SPI_DESCRIBE_H
#define SEGCOM_SPI_DESCRIBE_H

#include "panel/describe.h"

struct segcom_spi_config {
	u32 max_hz;
	u32 bridge_width;	/* data lines of the bridge for STN glass */
};

static_assert(sizeof(struct segcom_spi_config) <= SEGCOM_CONFIG_BYTES, "too large for a panel");

extern const struct segcom_transport_type segcom_spi_type;

static inline struct segcom_spi_config *segcom_spi_config(const struct segcom_panel *panel)
{
	return (struct segcom_spi_config *)panel->transport.config;
}

#endif
