/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The PRU transport's settings from the device tree. */
#ifndef SEGCOM_PRU_DESCRIBE_H
#define SEGCOM_PRU_DESCRIBE_H

#include "panel/describe.h"

enum segcom_pru_pin {
	SEGCOM_PRU_XCK,
	SEGCOM_PRU_LP,
	SEGCOM_PRU_FLM,
	SEGCOM_PRU_FR,
	SEGCOM_PRU_DISPOFF,
	SEGCOM_PRU_PINS
};

struct segcom_pru_config {
	u32 core;				/* the one named, or else one that has the pins */
	u8 data_pin[SEGCOM_MAX_DATA_LINES];	/* bit numbers in R30 */
	u32 pin[SEGCOM_PRU_PINS];		/* masks; 0 if it is not on R30 */
};

static_assert(sizeof(struct segcom_pru_config) <= SEGCOM_CONFIG_BYTES, "too large for a panel");

extern const struct segcom_transport_type segcom_pru_type;

static inline struct segcom_pru_config *segcom_pru_config(const struct segcom_panel *panel)
{
	return (struct segcom_pru_config *)panel->transport.config;
}

void segcom_pru_describe_stn(struct segcom_panel *panel, const struct segcom_node *node);
void segcom_pru_describe_tft(struct segcom_panel *panel, const struct segcom_node *node);

#endif
