/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keys from a terminal or a pipe. A signal that would end the program arrives as a key too. */
#ifndef SEGCOM_CTL_TUNE_KEYS_H
#define SEGCOM_CTL_TUNE_KEYS_H

#include <termios.h>

#include "base/error.h"

/* Ctrl-C, Ctrl-D, q, a signal, or the end of the input. */
#define SEGCOM_KEY_QUIT	(-1)

struct segcom_keys {
	int signals;
	bool terminal, after_return;
	struct termios before;
};

/* The signals stay blocked for good, so that a second one cannot cut the tidying short. */
int segcom_keys_open(struct segcom_keys *keys, struct segcom_error *err);
/* Enter is '\n', the arrows are '+' and '-', and Page Up and Page Down are ']' and '['. */
int segcom_keys_next(struct segcom_keys *keys);
/* A line with a number up to @most, or SEGCOM_KEY_QUIT. */
int segcom_keys_number(struct segcom_keys *keys, u32 most);
void segcom_keys_close(struct segcom_keys *keys);

#endif
