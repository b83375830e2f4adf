// SPDX-License-Identifier: GPL-2.0-or-later
/* Chooses the file of dts/boards that wires a panel to a board. */

#include <ctype.h>

#include "overlay/hookups.h"

const struct segcom_transport_tools *segcom_transport_named(const char *name)
{
	for (u32 i = 0; segcom_transports[i]; i++) {
		const struct segcom_transport_tools *transport = segcom_transports[i];

		if (!strcmp(transport->type->name, name))
			return transport;
		for (const struct segcom_hookup *h = transport->hookups; h->name; h++)
			if (!strcmp(h->name, name))
				return transport;
	}

	return NULL;
}

const struct segcom_hookup *segcom_hookup_next(const struct segcom_family *family,
					       const char *name, bool tft,
					       const struct segcom_hookup *previous)
{
	const struct segcom_transport_tools *transport = segcom_transport_named(name);
	bool any = !strcmp(transport->type->name, name);

	for (const struct segcom_hookup *h = previous ? previous + 1 : transport->hookups; h->name;
	     h++)
		if (!strcmp(h->family, family->name) && h->tft == tft &&
		    (any || !strcmp(h->name, name)))
			return h;

	return NULL;
}

/* The first hookup of each transport that has one, as "spi or gpio". */
static const char *list_hookups(const struct segcom_family *family, bool tft, char *text,
				size_t size)
{
	size_t len = 0;

	*text = '\0';
	for (u32 i = 0; segcom_transports[i] && len < size; i++) {
		const struct segcom_hookup *h;

		h = segcom_hookup_next(family, segcom_transports[i]->type->name, tft, NULL);
		if (h)
			len += snprintf(text + len, size - len, "%s%s", len ? " or " : "", h->name);
	}

	return text;
}

int segcom_hookup_refuse(const struct segcom_family *family, const char *name, bool tft,
			 struct segcom_error *err)
{
	char first[64], second[64];

	if (tft)
		return segcom_refuse(err, "TFT glass is wired by %s on a %s, and by %s on a %s",
				     list_hookups(&segcom_rpi, true, first, sizeof(first)),
				     segcom_rpi.title,
				     list_hookups(&segcom_bbb, true, second, sizeof(second)),
				     segcom_bbb.title);

	snprintf(first, sizeof(first), "%s", segcom_transport_named(name)->type->name);
	for (char *letter = first; *letter; letter++)
		*letter = toupper(*letter);

	return segcom_refuse(err, "a %s has no %s; use %s", family->title, first,
			     list_hookups(family, false, second, sizeof(second)));
}
