/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The boards that segcom-overlay knows. */
#ifndef SEGCOM_OVERLAY_BOARDS_H
#define SEGCOM_OVERLAY_BOARDS_H

#include "transport/transports.h"

/* Boards with one header. An empty entry ends each list of pins. */
struct segcom_family {
	const char *name, *title;
	const struct segcom_header_pin *supplies;
	const struct segcom_header_pin *gate_supplies;	/* TFT glass has these as well */
};

struct segcom_board {
	const char *name;
	const struct segcom_family *family;
	bool mainline;		/* mainline's tree for it describes the header */
	const char *title;
	const char *models[4];	/* of segcom_pi_models[], if its core clock moves */
};

extern const struct segcom_family segcom_rpi, segcom_bbb, segcom_pocketbeagle;
/* Ends with an empty entry. */
extern const struct segcom_board segcom_boards[];

const struct segcom_board *segcom_board_find(const char *name);

static inline bool segcom_board_is_pi(const struct segcom_board *board)
{
	return board->family == &segcom_rpi;
}

#endif
