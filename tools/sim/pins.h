/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The wires at a panel's connector, and whatever listens to them. */
#ifndef SEGCOM_PINS_H
#define SEGCOM_PINS_H

#include "base/port.h"

/* Bit numbers in a set of pin levels. Host data line n is bit n. */
enum segcom_pin {
	SEGCOM_PIN_XCK2 = 48,	/* the second shift clock, which few modules have */
	SEGCOM_PIN_YSCL,	/* likewise a row clock */
	SEGCOM_PIN_XECL,	/* and an enable clock */
	SEGCOM_PIN_XCK = 52,
	SEGCOM_PIN_LP,
	SEGCOM_PIN_FLM,
	SEGCOM_PIN_FR,
	SEGCOM_PIN_DISPOFF_N,
	SEGCOM_PIN_VDD_EN,
	SEGCOM_PIN_VLCD_EN,
	SEGCOM_PINS
};

/* On TFT glass bits 0 to 47 are XA0-7, YA0-7, ZA0-7, XB0-7, YB0-7 and ZB0-7; VLCD_EN is VLS's. */
enum segcom_tft_pin {
	SEGCOM_PIN_POLA = 48,
	SEGCOM_PIN_POLB,
	SEGCOM_PIN_SP,		/* named SPOI if chip 0 shifts right, else SPIO */
	SEGCOM_PIN_STV,
	SEGCOM_PIN_CK,
	SEGCOM_PIN_LS,
	SEGCOM_PIN_CPV,
	SEGCOM_PIN_REV,
	SEGCOM_PIN_OE,		/* high closes every gate */
	SEGCOM_PIN_VGL_EN = SEGCOM_PINS,
	SEGCOM_PIN_VGH_EN,
	SEGCOM_TFT_PINS
};

#define SEGCOM_DATA_WIRES	(BIT_ULL(SEGCOM_PIN_XCK2) - 1)
#define SEGCOM_CLOCK_WIRES	(BIT_ULL(SEGCOM_PIN_XECL + 1) - BIT_ULL(SEGCOM_PIN_XCK2))

#define SEGCOM_PS_PER_NS	1000ULL

/* Is told the levels of all pins from @time_ps on. Time never goes back. */
struct segcom_sink {
	void (*pins)(struct segcom_sink *sink, u64 time_ps, u64 levels);
};

#endif
