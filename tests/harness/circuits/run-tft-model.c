// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Plays transfers ("TIME_PS HZ HEX" a line) or values of R30 ("TIME_PS 0 HEX") into the
 * C models of the TFT circuits and prints their pins.
 */

#include <stdio.h>

#include "sim/tft-bridge-model.h"

static void print_pins(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	printf("pins %llu %llx\n", (unsigned long long)time_ps, (unsigned long long)levels);
}

int main(void)
{
	struct segcom_sink sink = { .pins = print_pins };
	struct segcom_tft_model model = { .sink = &sink };
	unsigned long long time_ps;
	unsigned int hz;
	char hex[513];

	while (scanf("%llu %u %512s", &time_ps, &hz, hex) == 3) {
		u8 bytes[sizeof(hex) / 2] = { 0 };
		size_t len = strlen(hex) / 2;

		for (size_t i = 0; i < len; i++)
			if (sscanf(hex + 2 * i, "%2hhx", &bytes[i]) != 1)
				return 1;
		if (hz)
			segcom_tft_model_transfer(&model, time_ps, bytes, len, hz);
		else
			segcom_tft_model_r30(&model, time_ps, bytes[0] << 8 | bytes[1]);
	}

	return 0;
}
