// SPDX-License-Identifier: GPL-2.0-or-later
/* Enables an overlay in the uEnv.txt of BeagleBoard's U-Boot. */

#include "overlay/edit.h"

/* Slots 0 to 3 replace the overlays of capes that U-Boot has detected. */
#define FIRST_SLOT	4
#define SLOTS		8

/* As in U-Boot, the last assignment holds, and any value counts: 0 too. */
static bool is_set(const char *text, const char *key)
{
	struct segcom_edit scan = { .next = text };
	bool set = false;

	while (segcom_edit_next(&scan)) {
		const char *rest = segcom_after(scan.line, key);

		if (rest && *rest == '=')
			set = rest[1];
	}

	return set;
}

static void require_set(struct segcom_edit *edit, const char *text, const char *key)
{
	char line[SEGCOM_LINE_BYTES];

	snprintf(line, sizeof(line), "%s=1", key);
	segcom_edit_require(edit, line, is_set(text, key));
}

/* That overlay gives the PRUs to another driver. */
static bool selects_uio(const char *line)
{
	return segcom_after(line, "uboot_overlay_") && strcasestr(line, "PRU-UIO");
}

static bool frees_other_pins(const struct segcom_edit *edit)
{
	return (segcom_after(edit->line, "disable_uboot_overlay_video=1") ||
		segcom_after(edit->line, "disable_uboot_overlay_audio=1")) &&
	       !(edit->wish->frees && segcom_after(edit->line, edit->wish->frees));
}

int segcom_edit_uenv_txt(struct segcom_edit *edit, struct segcom_error *err)
{
	char line[SEGCOM_LINE_BYTES], file[SEGCOM_LINE_BYTES / 2];
	const char *text = edit->next;
	int slot = -1, taken = 0;
	bool present;

	snprintf(file, sizeof(file), "%s.dtbo", edit->wish->name);
	while (segcom_edit_next(edit)) {
		const char *rest = segcom_after(edit->line, "uboot_overlay_addr");
		bool retire = edit->wish->needs_pru && selects_uio(edit->line);

		if (!retire && rest && *rest >= '0' && *rest < '0' + SLOTS && rest[1] == '=') {
			const char *value = segcom_after(rest + 2, "/lib/firmware/") ?: rest + 2;
			int number = *rest - '0';

			if (number == slot)
				slot = -1;
			if (!strcmp(value, file) && slot < 0)
				slot = number;
			else if (segcom_overlay_is_ours(value))
				retire = true;
			else if (*value)
				taken |= BIT(number);
		}
		if (frees_other_pins(edit))
			segcom_edit_spare(edit);
		if (retire)
			segcom_edit_retire(edit);
		else
			segcom_edit_keep(edit);
	}

	present = slot >= 0;
	for (int number = FIRST_SLOT; slot < 0 && number < SLOTS; number++)
		if (!(taken & BIT(number)))
			slot = number;
	if (slot < 0)
		return segcom_refuse(err, "%s: uboot_overlay_addr%d to %d are all taken; free one",
				     edit->boot->path, FIRST_SLOT, SLOTS - 1);

	require_set(edit, text, "enable_uboot_overlays");
	snprintf(line, sizeof(line), "uboot_overlay_addr%d=%s", slot, file);
	segcom_edit_require(edit, line, present);
	if (edit->wish->frees)
		require_set(edit, text, edit->wish->frees);
	if (is_set(text, "enable_uboot_cape_universal"))
		edit->boot->advice = "Comment out enable_uboot_cape_universal there:\n"
				     "with any value, it holds every header pin.";

	return 0;
}
