// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The boards' limits, from their kernels' drivers. The times of a GPIO write are those that
 * owners have published for square waves from user space. None was measured here.
 */

#include "lib/hosts.h"

#define MHZ			1000000
#define BCM2835_MAX_BYTES	65532

static const struct segcom_host hosts[] = {
	{ "pi0", 22, 32, 1000, 1, 250 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2835" },
	{ "pi02", 8, 32, 1000, 4, 250 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2835" },
	{ "pi1", 22, 32, 700, 1, 250 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2835" },
	{ "pi2", 12, 32, 900, 4, 250 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2835" },
	{ "pi3", 8, 32, 1200, 4, 250 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2835" },
	{ "pi4", 10, 32, 1500, 4, 500 * MHZ, 2, BCM2835_MAX_BYTES, false, "bcm2711" },
	{ "pi5", 25, 32, 2400, 4, 200 * MHZ, 2, U32_MAX, true, "rp1" },
	{ "bbb", 179, 4, 1000, 1, 48 * MHZ, 1, U32_MAX, true, "am335x" },
	{ "pocketbeagle", 179, 5, 1000, 1, 48 * MHZ, 1, U32_MAX, true, NULL },
};

const struct segcom_host *segcom_host_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(hosts); i++)
		if (!strcmp(hosts[i].name, name))
			return &hosts[i];

	return NULL;
}
