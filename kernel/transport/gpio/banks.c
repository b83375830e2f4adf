// SPDX-License-Identifier: GPL-2.0-or-later
/* Fills in the tables from a panel's pins to the bits of their banks. */

#include "transport/gpio/banks.h"

void segcom_gpio_banks_add(struct segcom_gpio_banks *banks, u32 pin, struct segcom_gpio_bank *bank,
			   u32 bit, bool inverted)
{
	banks->line[pin] = (struct segcom_gpio_line){
		.bank = bank,
		.to = { inverted ? bank->set : bank->clear, inverted ? bank->clear : bank->set },
		.bit = bit,
	};
	banks->count = max_t(u32, banks->count, bank - banks->bank + 1);
	banks->last = bank;
	if (pin >= banks->bus_pins)
		return;

	bank->bus = true;
	bank->inverted |= inverted ? bit : 0;
	bank->now = bank->inverted;
	for (u32 value = 0; value < 16; value++)
		if (value & BIT(pin % 4))
			bank->bits[pin / 4][value] |= bit;
}
