/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A module's pins, from the "Connector:" comment of its file, and what each is for. */
#ifndef SEGCOM_OVERLAY_PIN_LIST_H
#define SEGCOM_OVERLAY_PIN_LIST_H

#include "base/error.h"
#include "panel/panel.h"

#define SEGCOM_LIST_PINS	64
#define SEGCOM_ENTRY_BYTES	48

enum segcom_pin_role {
	SEGCOM_ROLE_OTHER,	/* not understood, and so never wired */
	SEGCOM_ROLE_GROUND,
	SEGCOM_ROLE_VDD,
	SEGCOM_ROLE_SUPPLY,
	SEGCOM_ROLE_CONTRAST,
	SEGCOM_ROLE_SIGNAL,
};

struct segcom_listed_pin {
	char entry[SEGCOM_ENTRY_BYTES];	/* as written; empty if the list has no such pin */
	char name[SEGCOM_ENTRY_BYTES];	/* the entry up to its bracket */
	enum segcom_pin_role role;
	double volts;			/* from ground; 0 if none is stated */
	bool names_supply;		/* VEE or VLCD is among its words */
};

/**
 * struct segcom_pin_list - what a file says of its connector
 * @pin: by number
 * @usable: there is a list, and it has no @fault
 * @fault: why the list cannot be trusted, or empty
 */
struct segcom_pin_list {
	struct segcom_listed_pin pin[SEGCOM_LIST_PINS + 1];
	bool usable;
	struct segcom_error fault;
};

/* @text may be NULL. */
void segcom_pin_list_read(struct segcom_pin_list *list, const char *text);
/* The first pin with @role in a usable list, or NULL. */
const struct segcom_listed_pin *segcom_pin_list_find(const struct segcom_pin_list *list,
						     enum segcom_pin_role role);
/* Whether @word is among those in @words, which spaces part; in any letter case. */
bool segcom_word_is_in(const char *word, const char *words);

#endif
