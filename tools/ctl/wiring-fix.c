// SPDX-License-Identifier: GPL-2.0-or-later
/* What a wiring inquiry has found, as the properties to change. */

#include "ctl/span.h"
#include "ctl/wiring.h"

static void write_chain(FILE *text, const struct segcom_inquiry *wiring, const char *kind,
			const struct segcom_chain *old, const struct segcom_chain *chain)
{
	const struct segcom_chip *fixed = wiring->fixed.wiring.chip;
	bool opened = memcmp(old->data_line, chain->data_line, sizeof(old->data_line));

	if (opened) {
		fprintf(text, "%s-%u {\n\tsegcom,data-lines = <", kind, chain->number);
		for (u32 pin = 0; pin < chain->width; pin++)
			fprintf(text, "%s%u", pin ? " " : "", chain->data_line[pin]);
		fputs(">;\n", text);
	}

	/* A chip without segcom,pixels follows the one before, so one change names them all. */
	for (u32 i = chain->first; i < chain->first + chain->chips; i++) {
		if (fixed[i].pixel == wiring->loaded->wiring.chip[i].pixel)
			continue;
		if (!opened)
			fprintf(text, "%s-%u {\n", kind, chain->number);
		opened = true;
		for (u32 reg = 0; reg < chain->chips; reg++) {
			const struct segcom_chip *chip = &fixed[chain->first + reg];

			fprintf(text, "\tchip@%x { segcom,pixels = <%d %u>; };\n", reg, chip->pixel,
				segcom_chip_pixel(chip, chip->hi));
		}
		break;
	}
	if (opened)
		fputs("};\n", text);
}

char *segcom_wiring_fix(const struct segcom_inquiry *wiring)
{
	const struct segcom_panel *old = wiring->loaded, *fixed = &wiring->fixed;
	char *source = NULL;
	size_t size;
	FILE *text = open_memstream(&source, &size);

	if (!text)
		return NULL;
	for (u32 c = 0; c < fixed->wiring.segment_chains; c++)
		write_chain(text, wiring, "segments", &old->wiring.segments[c],
			    &fixed->wiring.segments[c]);
	for (u32 c = 0; c < fixed->wiring.common_chains; c++)
		write_chain(text, wiring, "commons", &old->wiring.commons[c],
			    &fixed->wiring.commons[c]);
	fclose(text);

	return source;
}
