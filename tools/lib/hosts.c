// SPDX-License-Identifier: GPL-2.0-or-later
/* The boards' limits, from their kernels' drivers. None was measured on a board. */

#include "lib/hosts.h"

/* A write through gpiolib is about 165 instructions, taken as one a cycle. */
#define GPIOLIB_NS(mhz)		(165000 / (mhz))
/* pinctrl-rp1 paces its writes. */
#define RP1_GPIO_NS		200

#define BCM2835_SPI(mhz)	(mhz) * 1000000, 2, 65532, false
#define RP1_SPI			200000000, 2, U32_MAX, true
#define MCSPI			48000000, 1, U32_MAX, true

static const struct segcom_host hosts[] = {
	{ "pi0", GPIOLIB_NS(1000), 1, BCM2835_SPI(250) },
	{ "pi02", GPIOLIB_NS(1000), 4, BCM2835_SPI(250) },
	{ "pi1", GPIOLIB_NS(700), 1, BCM2835_SPI(250) },
	{ "pi2", GPIOLIB_NS(900), 4, BCM2835_SPI(250) },
	{ "pi3", GPIOLIB_NS(1200), 4, BCM2835_SPI(250) },
	{ "pi4", GPIOLIB_NS(1500), 4, BCM2835_SPI(500) },
	{ "pi5", RP1_GPIO_NS, 4, RP1_SPI },
	{ "bbb", GPIOLIB_NS(1000), 1, MCSPI },
	{ "pocketbeagle", GPIOLIB_NS(1000), 1, MCSPI },
};

const struct segcom_host *segcom_host_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(hosts); i++)
		if (!strcmp(hosts[i].name, name))
			return &hosts[i];

	return NULL;
}
