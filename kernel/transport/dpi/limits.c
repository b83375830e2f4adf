// SPDX-License-Identifier: GPL-2.0-or-later
/* The ports' limits, from their drivers: vc4, rp1-dpi and tilcdc. */

#include "transport/dpi/limits.h"

#define KHZ		1000
#define MHZ		1000000
#define MIN_PLL_HZ	MHZ
/* The divider of vc4's pixel clock has 4 whole bits and 8 for a fraction. */
#define MAX_DIVIDER	15
#define FRACTIONS	256

const struct segcom_dpi_limits segcom_dpi_ports[] = {
	{ "bcm2711", "brcm,bcm2835-dpi", "brcm,bcm2711", { 54 * MHZ, 750 * MHZ }, 0, 4096, 4096 },
	{ "bcm2835", "brcm,bcm2835-dpi", NULL, { 19200 * KHZ, 500 * MHZ }, 0, 2048, 4096 },
	{ "rp1", "raspberrypi,rp1dpi", NULL, {}, 0, 4096, 4096 },
	{ "am335x", "ti,am33xx-tilcdc", NULL, {}, 5, 2048, 1024 },
	{}
};

/* A mode's clock is in kHz, and for some dividers the nearest of those gives a fraction. */
static bool can_ask_for(u32 parent_hz, u32 divider)
{
	return div_u64((u64)parent_hz * FRACTIONS, rounddown(parent_hz / divider, KHZ)) ==
	       divider * FRACTIONS;
}

/* A fraction would move every edge by up to a period of the parent. */
u32 segcom_dpi_next_clock(const struct segcom_dpi_limits *limits, u64 hz)
{
	if (hz > SEGCOM_DPI_MAX_HZ)
		return 0;
	if (!limits->parent_hz[0])
		return roundup(max_t(u32, hz, MIN_PLL_HZ), KHZ);

	for (u32 i = 0; i < ARRAY_SIZE(limits->parent_hz); i++) {
		for (u32 divider = MAX_DIVIDER; divider; divider--) {
			u32 rate = limits->parent_hz[i] / divider;

			if (rate >= hz && can_ask_for(limits->parent_hz[i], divider))
				return rate <= SEGCOM_DPI_MAX_HZ ? rate : 0;
		}
	}

	return 0;
}
