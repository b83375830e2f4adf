// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "ctl/tune-keys.h"
#include "lib/cli.h"

#define ESCAPE	0x1b
#define DELETE	0x7f

int segcom_keys_open(struct segcom_keys *keys, struct segcom_error *err)
{
	static const int endings[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM };
	struct termios raw;
	sigset_t set;

	*keys = (struct segcom_keys){};
	sigemptyset(&set);
	for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
		sigaddset(&set, endings[i]);
	keys->signals = signalfd(-1, &set, SFD_CLOEXEC);
	if (keys->signals < 0)
		return segcom_refuse(err, "cannot catch signals: %s", strerror(errno));
	sigprocmask(SIG_BLOCK, &set, NULL);

	keys->terminal = !tcgetattr(STDIN_FILENO, &keys->before);
	if (!keys->terminal)
		return 0;
	raw = keys->before;
	raw.c_lflag &= ~(ICANON | ECHO);
	raw.c_cc[VMIN] = 1;
	raw.c_cc[VTIME] = 0;
	/* A suspended program would leave a trial value on the glass. */
	raw.c_cc[VSUSP] = _POSIX_VDISABLE;
	tcsetattr(STDIN_FILENO, TCSANOW, &raw);

	return 0;
}

static int next_byte(const struct segcom_keys *keys)
{
	struct pollfd fds[] = { { keys->signals, POLLIN, 0 }, { STDIN_FILENO, POLLIN, 0 } };
	u8 byte;

	fflush(stdout);
	if (TEMP_FAILURE_RETRY(poll(fds, ARRAY_SIZE(fds), -1)) < 0 || fds[0].revents ||
	    read(STDIN_FILENO, &byte, 1) != 1 || byte == CTRL('c') || byte == CTRL('d'))
		return SEGCOM_KEY_QUIT;

	return byte;
}

/* What follows an escape; 0 for a key that has no meaning here. */
static int next_sequence(const struct segcom_keys *keys)
{
	int byte = next_byte(keys), first;

	if (byte != '[' && byte != 'O')
		return byte;
	first = next_byte(keys);
	for (byte = first; byte >= '0' && byte <= '?';)
		byte = next_byte(keys);

	switch (byte) {
	case 'A':
	case 'C':
		return '+';
	case 'B':
	case 'D':
		return '-';
	case '~':
		return first == '5' ? ']' : first == '6' ? '[' : 0;
	default:
		return byte < 0 ? byte : 0;
	}
}

int segcom_keys_next(struct segcom_keys *keys)
{
	int key = next_byte(keys);

	if (key == '\n' && keys->after_return)
		key = next_byte(keys);
	if (key == ESCAPE)
		key = next_sequence(keys);
	keys->after_return = key == '\r';

	return key == 'q' ? SEGCOM_KEY_QUIT : key == '\r' ? '\n' : key;
}

int segcom_keys_number(struct segcom_keys *keys, u32 most)
{
	for (;;) {
		char text[16] = "";
		size_t length = 0;
		u32 number;
		int key;

		printf("1 to %u, or 0 if none fits: ", most);
		while ((key = segcom_keys_next(keys)) != '\n') {
			if (key == SEGCOM_KEY_QUIT)
				return key;
			if ((key == DELETE || key == '\b') && length) {
				text[--length] = '\0';
				fputs("\b \b", stdout);
			} else if (isgraph(key) && length < sizeof(text) - 1) {
				text[length++] = key;
				putchar(key);
			}
		}
		putchar('\n');
		if (segcom_cli_number(text, 0, most, &number))
			return number;
	}
}

void segcom_keys_close(struct segcom_keys *keys)
{
	if (keys->terminal)
		tcsetattr(STDIN_FILENO, TCSANOW, &keys->before);
	close(keys->signals);
}
