/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a board's boot loader looks, and what its config.txt or uEnv.txt must say. */
#ifndef SEGCOM_OVERLAY_BOOT_H
#define SEGCOM_OVERLAY_BOOT_H

#include "lib/input.h"
#include "overlay/boards.h"

/**
 * struct segcom_boot - a boot file and the change to it; starts as zero
 * @path: the file
 * @folder: where overlays go
 * @old: its text, which is empty if it was not loaded
 * @new: that text with the overlay enabled
 * @lines: the lines that enable the overlay, whether it has them or not
 * @retired: its lines for other overlays of ours, which want the same pins
 * @universal: it asks for a tree whose helper nodes hold every header pin
 */
struct segcom_boot {
	char path[PATH_MAX + 32], folder[PATH_MAX + 32];
	struct segcom_input old, new, lines, retired;
	bool universal;
};

int segcom_boot_load(struct segcom_boot *boot, const struct segcom_board *board, const char *root,
		     struct segcom_error *err);
/* Touches no file. */
int segcom_boot_plan(struct segcom_boot *boot, const struct segcom_board *board,
		     const struct segcom_hookup *hookup, const char *name,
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
