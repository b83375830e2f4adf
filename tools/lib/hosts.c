// SPDX-License-Identifier: GPL-2.0-or-later
/* The boards' limits, from their kernels' drivers. None was measured on a board. */

#include "lib/hosts.h"

/* A write through gpiolib is about 165 instructions, taken as one a cycle. */
#define GPIOLIB_NS(mhz)		(165000 / (mhz))
/* pinctrl-rp1 paces its writes. */
#define RP1_GPIO_NS		200

#define MHZ			1000000
#define BCM2835_MAX_BYTES	65532

static const struct segcom_host hosts[] = {
	{ "pi0", GPIOLIB_NS(1000), 1, 250 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2835" },
	{ "pi02", GPIOLIB_NS(1000), 4, 250 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2835" },
	{ "pi1", GPIOLIB_NS(700), 1, 250 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2835" },
	{ "pi2", GPIOLIB_NS(900), 4, 250 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2835" },
	{ "pi3", GPIOLIB_NS(1200), 4, 250 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2835" },
	{ "pi4", GPIOLIB_NS(1500), 4, 500 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2711" },
	{ "pi5", RP1_GPIO_NS, 4, 200 * MHZ, 2, U32_MAX, true, "rp1" },
	{ "bbb", GPIOLIB_NS(1000), 1, 48 * MHZ, 1, U32_MAX, true, "am335x" },
	{ "pocketbeagle", GPIOLIB_NS(1000), 1, 48 * MHZ, 1, U32_MAX, true, NULL },
};

const struct segcom_host *segcom_host_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(hosts); i++)
		if (!strcmp(hosts[i].name, name))
			return &hosts[i];

	return NULL;
}
