/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The four supplies of a TFT panel and its references, and the order that they must keep. */
#ifndef SEGCOM_VIRTUAL_TFT_SUPPLIES_H
#define SEGCOM_VIRTUAL_TFT_SUPPLIES_H

#include "sim/virtual/board.h"

#define SEGCOM_TFT_POWER_WIRES \
	(SEGCOM_WIRE(VDD_EN) | SEGCOM_WIRE(VLCD_EN) | SEGCOM_WIRE(VGL_EN) | SEGCOM_WIRE(VGH_EN))

/* The power wires that @panel has. */
u64 segcom_tft_supplies_wired(const struct segcom_panel *panel);
/* A supply that is not among the @switched follows the one before it. */
u64 segcom_tft_supplies_apply(u64 switched, u64 levels);
/* Judges the board's present instant. */
void segcom_tft_supplies_check(u64 switched, struct segcom_board *board);
/* To be called when VLS comes on. */
void segcom_tft_supplies_check_references(struct segcom_board *board);

#endif
