// SPDX-License-Identifier: GPL-2.0-or-later
/* Parses the numbers that users write to a sysfs knob. */

#include "base/number.h"

/* Some programs write a string's NUL along with it. */
static const char *skip_space(const char *text, const char *end)
{
	while (text < end && (!*text || strchr(" \t\r\n", *text)))
		text++;

	return text;
}

int segcom_number_list(const char *text, size_t len, u32 *values, u32 count,
		       struct segcom_error *err)
{
	const char *end = text + len;
	u32 found;

	text = skip_space(text, end);
	for (found = 0; found < count; found++) {
		const char *start;
		u64 value = 0;

		if (found && text < end && *text == ',')
			text = skip_space(text + 1, end);
		for (start = text; text < end && *text >= '0' && *text <= '9'; text++) {
			value = value * 10 + (*text - '0');
			if (value > U32_MAX)
				return segcom_refuse(err, "the number is too large");
		}
		if (text == start)
			break;
		values[found] = value;
		text = skip_space(text, end);
	}

	if (found == count && text == end)
		return 0;
	if (count == 1)
		return segcom_refuse(err, "takes one whole decimal number");

	return segcom_refuse(err, "takes %u whole decimal numbers", count);
}
