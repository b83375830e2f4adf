// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * run-model WIDTH HOLD: prints what spi/bridge.h promises, then plays transfers
 * ("TIME_PS HZ HEX" a line) into the C model of the bridge and prints its pins.
 */

#include <stdio.h>
#include <stdlib.h>

#include "sim/bridge-model.h"
#include "transport/spi/bridge.h"

static void print_pins(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	printf("pins %llu %llx\n", (unsigned long long)time_ps, (unsigned long long)levels);
}

int main(int argc, char **argv)
{
	struct segcom_sink sink = { .pins = print_pins };
	struct segcom_bridge_model bridge;
	unsigned long long time_ps;
	unsigned int hz, width;
	u8 bytes[4096];

	if (argc != 3)
		return 2;
	width = atoi(argv[1]);
	segcom_bridge_model_init(&bridge, width, atoi(argv[2]), &sink);

	printf("promise MAX_HZ %d\n", SEGCOM_BRIDGE_MAX_HZ);
	printf("promise SKEW_NS %d\n", SEGCOM_BRIDGE_SKEW_NS);
	printf("promise DATA_AT %d\n", SEGCOM_BRIDGE_DATA_AT(width));
	printf("promise XCK_RISE_AT %d\n", SEGCOM_BRIDGE_XCK_RISE_AT(width));
	printf("promise XCK_FALL_AT %u\n", SEGCOM_BRIDGE_XCK_FALL_AT(width));
	printf("promise CONTROL_AT %d\n", SEGCOM_BRIDGE_CONTROL_AT(width));

	while (scanf("%llu %u ", &time_ps, &hz) == 2) {
		size_t len = 0;

		for (int next; (next = getchar()) != '\n'; len++) {
			ungetc(next, stdin);
			if (len == sizeof(bytes) || scanf("%2hhx", &bytes[len]) != 1)
				return 1;
		}
		segcom_bridge_model_transfer(&bridge, time_ps, bytes, len, hz);
	}

	return 0;
}
