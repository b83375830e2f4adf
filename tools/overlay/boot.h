/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a board's boot loader looks, and what its boot file must say. */
#ifndef SEGCOM_OVERLAY_BOOT_H
#define SEGCOM_OVERLAY_BOOT_H

#include "lib/input.h"
#include "overlay/boards.h"

/**
 * struct segcom_boot_wish - what a boot file is to bring about
 * @board: the board
 * @name: of the overlay
 * @frees: see &struct segcom_hookup
 * @needs_pru: no other driver may have the PRUs
 * @pins_clock: a Raspberry Pi's core clock has to stand still
 * @needs_vc4: its display driver has to be enabled, without HDMI
 * @takes_uart: the pins of its serial console are needed
 */
struct segcom_boot_wish {
	const struct segcom_board *board;
	const char *name, *frees;
	bool needs_pru, pins_clock, needs_vc4, takes_uart;
};

/**
 * struct segcom_boot - a boot file and the change to it; starts as zero
 * @place: which kind of file it is, and where; NULL if none was loaded
 * @path: the file
 * @home: the folder that holds it
 * @folder: where overlays go
 * @old: its text, which is empty if it was not loaded
 * @new: that text with the overlay enabled
 * @lines: the lines that enable the overlay, whether it has them or not
 * @retired: its lines that are in the way
 * @spare: its lines that turn something off for the sake of another kind of overlay
 * @advice: what else the user has to do there, or NULL
 */
struct segcom_boot {
	const struct segcom_boot_place *place;
	char path[PATH_MAX + 64], home[PATH_MAX + 64], folder[PATH_MAX + 64];
	struct segcom_input old, new, lines, retired, spare;
	const char *advice;
};

int segcom_boot_load(struct segcom_boot *boot, const struct segcom_board *board, const char *root,
		     struct segcom_error *err);
/* Touches no file. */
int segcom_boot_plan(struct segcom_boot *boot, const struct segcom_boot_wish *wish,
		     struct segcom_error *err);
bool segcom_boot_changes(const struct segcom_boot *boot);
/* Keeps the old file under a name that is not yet taken, which it leaves in @copy. */
int segcom_boot_save(const struct segcom_boot *boot, char *copy, size_t size,
		     struct segcom_error *err);
void segcom_boot_free(struct segcom_boot *boot);

/* Whole or not at all, even if the power goes. */
int segcom_boot_write(const char *path, const struct segcom_input *content,
		      struct segcom_error *err);

#endif
