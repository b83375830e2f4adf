/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The boards, and the files of dts/boards that wire a panel to each. */
#ifndef SEGCOM_OVERLAY_BOARDS_H
#define SEGCOM_OVERLAY_BOARDS_H

#include "core/port.h"

struct segcom_board {
	const char *name;
	const char *family;	/* "rpi" or "bbb" */
	bool mainline;		/* mainline's tree for it describes the header */
	const char *title;
};

struct segcom_header_pin {
	const char *signal, *header, *function;
};

/**
 * struct segcom_hookup - one file of dts/boards
 * @family: as in &struct segcom_board
 * @transport: spi, gpio, pru0 or pru1
 * @tft: it is for TFT glass
 * @frees: the setting of uEnv.txt that frees its pins, or NULL
 * @pins: lists of the pins that it uses; an empty entry ends each
 */
struct segcom_hookup {
	const char *family, *transport;
	bool tft;
	const char *frees;
	const struct segcom_header_pin *pins[4];
};

/* Ends with an empty entry. */
extern const struct segcom_board segcom_boards[];

const struct segcom_board *segcom_board_find(const char *name);
const struct segcom_hookup *segcom_hookup_find(const struct segcom_board *board,
					       const char *transport, bool tft);

static inline bool segcom_board_is_pi(const struct segcom_board *board)
{
	return !strcmp(board->family, "rpi");
}

#endif
