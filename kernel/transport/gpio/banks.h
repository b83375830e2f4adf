/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Writes pins through the set and clear registers of their GPIO controllers, a whole bank
 * at once. Those registers leave all other pins alone, so no lock is needed.
 */
#ifndef SEGCOM_GPIO_BANKS_H
#define SEGCOM_GPIO_BANKS_H

#include "base/port.h"

#define SEGCOM_GPIO_PINS	64
#define SEGCOM_GPIO_BANKS	4

/**
 * struct segcom_gpio_bank - up to 32 pins of one controller
 * @set: each 1 that is written here takes a pin high
 * @clear: or low
 * @level: any register of it that can be read
 * @bus: it has pins of the bus, which are those that are written together
 * @inverted: its pins that are active low
 * @now: the levels of its pins of the bus
 * @bits: for each four pins of the bus and each value of those, its pins that are active
 */
struct segcom_gpio_bank {
	segcom_register_t *set, *clear, *level;
	bool bus;
	u32 inverted, now;
	u32 bits[SEGCOM_GPIO_PINS / 4][16];
};

/* What takes one pin to its inactive level, or to its active one. */
struct segcom_gpio_line {
	struct segcom_gpio_bank *bank;
	segcom_register_t *to[2];
	u32 bit;
};

/**
 * struct segcom_gpio_banks - all pins of a panel
 * @count: banks in use; 0 if the pins have to go through gpiolib
 * @bus_pins: the bus is the pins below this one
 * @last: the bank that was written last
 * @line: for each pin
 * @bank: those of the bus come first, and the last is never used
 */
struct segcom_gpio_banks {
	u32 count, bus_pins;
	struct segcom_gpio_bank *last;
	struct segcom_gpio_line line[SEGCOM_GPIO_PINS];
	struct segcom_gpio_bank bank[SEGCOM_GPIO_BANKS + 1];
};

/*
 * Adds a pin of a @bank whose registers are known. With a @bit of 0, everything takes
 * its usual time and no pin moves; the pin can then be added again.
 */
void segcom_gpio_banks_add(struct segcom_gpio_banks *banks, u32 pin, struct segcom_gpio_bank *bank,
			   u32 bit, bool inverted);

/* Writes keep their order only within a device. A read waits for those that are queued. */
static __always_inline void segcom_gpio_banks_enter(struct segcom_gpio_banks *banks,
						    struct segcom_gpio_bank *bank)
{
	if (bank != banks->last) {
		segcom_register_read(banks->last->level);
		banks->last = bank;
	}
}

static __always_inline void segcom_gpio_writes(segcom_register_t *to, u32 bit, const u32 times)
{
#pragma GCC unroll 8
	for (u32 i = 0; i < times; i++)
		segcom_register_write(bit, to);
}

/* Written out, so that the bus sets the pace and not the processor. */
static __always_inline void segcom_gpio_burst(segcom_register_t *to, u32 bit, u32 times)
{
	/* Or a caller's loop keeps each bit of it apart, and runs out of registers. */
	OPTIMIZER_HIDE_VAR(times);
	if (times & 1)
		segcom_gpio_writes(to, bit, 1);
	if (times & 2)
		segcom_gpio_writes(to, bit, 2);
	if (times & 4)
		segcom_gpio_writes(to, bit, 4);
	for (times /= 8; times; times--)
		segcom_gpio_writes(to, bit, 8);
}

static __always_inline void segcom_gpio_banks_repeat(struct segcom_gpio_banks *banks, u32 pin,
						     bool level, u32 times)
{
	const struct segcom_gpio_line *line = &banks->line[pin];

	segcom_gpio_banks_enter(banks, line->bank);
	segcom_gpio_burst(line->to[level], line->bit, times);
}

static __always_inline void segcom_gpio_bank_put(struct segcom_gpio_bank *bank, u32 bus_pins,
						 u64 levels)
{
	u32 wanted = bank->inverted ^ bank->bits[0][levels % 16], now = bank->now;

	for (u32 pin = 4; pin < bus_pins; pin += 4) {
		levels /= 16;
		wanted ^= bank->bits[pin / 4][levels % 16];
	}
	bank->now = wanted;
	segcom_register_write(wanted & ~now, bank->set);
	segcom_register_write(now & ~wanted, bank->clear);
}

/* Sets every pin of the bus. It takes two writes to each bank, whatever changes. */
static __always_inline void segcom_gpio_banks_put(struct segcom_gpio_banks *banks, u64 levels)
{
	for (struct segcom_gpio_bank *bank = banks->bank; bank->bus; bank++) {
		segcom_gpio_banks_enter(banks, bank);
		segcom_gpio_bank_put(bank, banks->bus_pins, levels);
	}
}

#endif
