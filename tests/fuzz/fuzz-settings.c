// SPDX-License-Identifier: GPL-2.0-or-later
/* Saved settings. What is accepted must come back the same from being saved again. */

#include "ctl/settings.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct segcom_settings first, second;
	struct segcom_error err = {};
	size_t length;
	char *text;
	FILE *file;

	if (segcom_fuzz_refused(segcom_settings_parse(&first, data, size, "input", &err), &err))
		return 0;

	file = open_memstream(&text, &length);
	segcom_fuzz_require(file, "open_memstream() fails");
	segcom_settings_print(&first, file);
	fclose(file);
	segcom_fuzz_require(!segcom_settings_parse(&second, text, length, "saved", &err), err.text);
	segcom_fuzz_require(!memcmp(&first, &second, sizeof(first)), "saving changes the settings");
	free(text);

	return 0;
}
