// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A wrong wire destroys a panel. So a pin gets a role only if all of its name is understood,
 * and a supply pin only if all of its entry is: "+12 V (inverter)" and "VEE (output)" have none.
 */

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "overlay/pin-list.h"

#define MOST_LOGIC_VOLTS	6
#define MOST_VOLTS		1000
#define SUPPLY_NAMES		"VEE VLCD"

bool segcom_word_is_in(const char *word, const char *words)
{
	for (char *rest = strdupa(words); rest;)
		if (!strcasecmp(word, strsep(&rest, " ")))
			return true;

	return false;
}

/* Blanks out the first voltage in @text, such as "-24 V" or "+3.3V", and returns it; or 0. */
static double take_volts(char *text)
{
	for (char *at = text; *at; at++) {
		size_t sign = !!strchr("+-", *at), digits = strspn(at + sign, "0123456789.");
		char *end = at + sign + digits;
		double volts = atof(at);

		end += *end == ' ';
		if ((at > text && isalnum((u8)at[-1])) || !digits || toupper((u8)*end) != 'V' ||
		    isalnum((u8)end[1]) || !(volts > -MOST_VOLTS && volts < MOST_VOLTS))
			continue;
		memset(at, ' ', end + 1 - at);

		return volts;
	}

	return 0;
}

static enum segcom_pin_role role_by_name(const char *name)
{
	if (segcom_word_is_in(name, "GND VSS"))
		return SEGCOM_ROLE_GROUND;
	if (segcom_word_is_in(name, "contrast V0 VO VADJ adjust"))
		return SEGCOM_ROLE_CONTRAST;

	return *name && !strchr(name, ' ') ? SEGCOM_ROLE_SIGNAL : SEGCOM_ROLE_OTHER;
}

static void classify(struct segcom_listed_pin *pin)
{
	char *rest = strdupa(pin->entry), *word;
	u32 words = 0, supply = 0, vdd = 0;
	size_t len = strcspn(pin->entry, "(");

	while (len && pin->entry[len - 1] == ' ')
		len--;
	snprintf(pin->name, sizeof(pin->name), "%.*s", (int)len, pin->entry);

	pin->volts = take_volts(rest);
	while ((word = strsep(&rest, " ()"))) {
		words += !!*word;
		supply += segcom_word_is_in(word, SUPPLY_NAMES);
		vdd += segcom_word_is_in(word, "VDD VCC");
	}
	pin->names_supply = supply;

	if (!words && pin->volts)
		pin->role = pin->volts < 0 || pin->volts > MOST_LOGIC_VOLTS ? SEGCOM_ROLE_SUPPLY :
									      SEGCOM_ROLE_VDD;
	else if (words && (words == supply || words == vdd))
		pin->role = supply ? SEGCOM_ROLE_SUPPLY : SEGCOM_ROLE_VDD;
	else
		pin->role = role_by_name(pin->name);
}

/* One of "5 /DISPOFF (enable)", "14-16 GND" and "4-7 D3-D0". */
static int read_item(struct segcom_pin_list *list, const char *item)
{
	u32 first = 0, last = 0, from, to;
	char bus_name[5], other_name[5];
	const char *entry;
	int used = 0;
	bool bus;

	if (sscanf(item, "%3u-%3u%n", &first, &last, &used) != 2 &&
	    sscanf(item, "%3u%n", &first, &used) == 1)
		last = first;
	entry = item + used + (item[used] == ' ');
	if (!used || item[used] != ' ' || !*entry || first > last || last > SEGCOM_LIST_PINS ||
	    strlen(entry) >= SEGCOM_ENTRY_BYTES)
		return segcom_refuse(&list->fault, "'%.60s' is not like '5 VDD' or '8-11 D0-D3'",
				     item);
	bus = sscanf(entry, "%4[A-Za-z]%2u-%4[A-Za-z]%2u", bus_name, &from, other_name, &to) == 4;
	if (bus && (strcmp(bus_name, other_name) || max(from, to) - min(from, to) != last - first))
		return segcom_refuse(&list->fault, "'%s' has not one name for each pin", item);

	for (u32 number = first; number <= last; number++) {
		struct segcom_listed_pin *pin = &list->pin[number];

		if (*pin->entry)
			return segcom_refuse(&list->fault, "pin %u is named twice", number);
		if (bus)
			snprintf(pin->entry, sizeof(pin->entry), "%s%u", bus_name,
				 from < to ? from + (number - first) : from - (number - first));
		else
			snprintf(pin->entry, sizeof(pin->entry), "%s", entry);
		classify(pin);
	}

	return 0;
}

/* A pin that only states a voltage may be a backlight's, so one with the name comes first. */
static void choose_supply(struct segcom_pin_list *list)
{
	bool named = false;

	for (u32 i = 0; i <= SEGCOM_LIST_PINS; i++)
		named |= list->pin[i].role == SEGCOM_ROLE_SUPPLY && list->pin[i].names_supply;
	for (u32 i = 0; named && i <= SEGCOM_LIST_PINS; i++)
		if (list->pin[i].role == SEGCOM_ROLE_SUPPLY && !list->pin[i].names_supply)
			list->pin[i].role = SEGCOM_ROLE_OTHER;
}

/* All the pins of @role would be joined, so they have to be written alike. */
static void check_alike(struct segcom_pin_list *list, enum segcom_pin_role role)
{
	const struct segcom_listed_pin *first = segcom_pin_list_find(list, role);

	for (u32 i = 0; first && i <= SEGCOM_LIST_PINS; i++) {
		if (list->pin[i].role == role && strcasecmp(list->pin[i].entry, first->entry)) {
			segcom_refuse(&list->fault, "'%s' and '%s' would be joined; add to one of them what it is for, in brackets",
				      first->entry, list->pin[i].entry);
			list->usable = false;
		}
	}
}

/* The list runs over the comment's lines to a full stop. Sheets set a minus as U+2212 or U+2013. */
static void flatten(char *to, const char *at)
{
	for (char *start = to; *at && strncmp(at, "*/", 2); at++) {
		if (*at == '.' && (!at[1] || isspace((u8)at[1]) || at[1] == '*'))
			break;
		if (!strncmp(at, "\xe2\x88\x92", 3) || !strncmp(at, "\xe2\x80\x93", 3)) {
			*to++ = '-';
			at += 2;
		} else if (*at != '*' && !isspace((u8)*at)) {
			*to++ = *at;
		} else if (to > start && to[-1] != ' ') {
			*to++ = ' ';
		}
	}
	*to = '\0';
}

void segcom_pin_list_read(struct segcom_pin_list *list, const char *text)
{
	const char *at = strstr(text ?: "", "Connector:");
	char *flat;

	*list = (struct segcom_pin_list){};
	flat = at ? malloc(strlen(at)) : NULL;
	if (!flat)
		return;
	flatten(flat, at + strlen("Connector:"));

	/* It is read on after a fault, for whatever contradicts the description. */
	list->usable = true;
	for (char *rest = flat, *item; (item = strsep(&rest, ","));) {
		size_t len;

		item += *item == ' ';
		len = strlen(item);
		if (len && item[len - 1] == ' ')
			item[len - 1] = '\0';
		if (read_item(list, item))
			list->usable = false;
	}
	free(flat);

	choose_supply(list);
	check_alike(list, SEGCOM_ROLE_SUPPLY);
	check_alike(list, SEGCOM_ROLE_VDD);
	check_alike(list, SEGCOM_ROLE_CONTRAST);
}

const struct segcom_listed_pin *segcom_pin_list_find(const struct segcom_pin_list *list,
						     enum segcom_pin_role role)
{
	for (u32 i = 0; list->usable && i <= SEGCOM_LIST_PINS; i++)
		if (list->pin[i].role == role)
			return &list->pin[i];

	return NULL;
}
