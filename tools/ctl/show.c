// SPDX-License-Identifier: GPL-2.0-or-later
/* segcomctl show and pattern. */

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "ctl/commands.h"
#include "ctl/pattern.h"
#include "ctl/screen.h"
#include "lib/cli.h"
#include "lib/panel-file.h"
#include "lib/paths.h"
#include "lib/photo.h"
#include "lib/scale.h"

#define MAX_SECONDS	86400

struct request {
	const char *subject, *output, *panel_file;
	u32 seconds;
	const struct segcom_pattern *pattern;	/* or else: */
	struct segcom_image image;
	struct segcom_panel panel;
};

static void parse_request(int argc, char **argv, struct request *request, const char *subject)
{
	static const struct option options[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "panel", required_argument, NULL, 'p' },
		{ "seconds", required_argument, NULL, 's' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	const char *usage = segcom_ctl_usage;
	int option;

	while ((option = segcom_cli_option(argc, argv, "ho:", options, usage)) != -1) {
		if (option == 'o')
			request->output = optarg;
		else if (option == 'p')
			request->panel_file = optarg;
		else
			request->seconds = segcom_cli_argument("--seconds", 1, MAX_SECONDS, usage);
	}
	if (optind != argc - 1)
		exit(segcom_cli_misuse(usage, "%s takes one %s", argv[0], subject));
	if (request->panel_file && !request->output)
		exit(segcom_cli_misuse(usage, "--panel needs -o"));
	request->subject = argv[optind];
}

static void draw(const struct request *request, struct segcom_image *canvas)
{
	if (request->pattern)
		request->pattern->draw(canvas, &request->panel);
	else
		segcom_canvas_fit(canvas, &request->image);
}

static int to_file(const struct request *request, struct segcom_error *err)
{
	struct segcom_image canvas;
	int ret;

	if ((request->panel_file && segcom_path_overwrites(request->output, request->panel_file)) ||
	    (!request->pattern && segcom_path_overwrites(request->output, request->subject)))
		return segcom_refuse(err, "%s: the output would replace an input", request->output);

	segcom_canvas_init(&canvas, &request->panel);
	draw(request, &canvas);
	ret = segcom_canvas_save(&canvas, request->output, err);
	free(canvas.pixels);

	return ret;
}

/* Input that has ended, as in a background job, leaves only the signals to wait for. */
static void linger(u32 seconds)
{
	struct pollfd waits[2] = {
		{ .events = POLLIN }, { .fd = seconds ? -1 : STDIN_FILENO, .events = POLLIN },
	};
	sigset_t ending;
	char key = 0;

	sigemptyset(&ending);
	sigaddset(&ending, SIGINT);
	sigaddset(&ending, SIGTERM);
	sigaddset(&ending, SIGHUP);
	waits[0].fd = signalfd(-1, &ending, SFD_CLOEXEC);
	if (waits[0].fd >= 0)
		sigprocmask(SIG_BLOCK, &ending, NULL);
	if (!seconds)
		fputs("Showing; Enter or Ctrl-C ends it.\n", stderr);

	while (key != '\n' && poll(waits, 2, seconds ? (int)seconds * 1000 : -1) > 0 &&
	       !waits[0].revents)
		if (read(STDIN_FILENO, &key, 1) != 1)
			waits[1].fd = -1;
	close(waits[0].fd);
}

static int to_screen(const struct request *request, const struct segcom_card *card,
		     struct segcom_error *err)
{
	struct segcom_screen screen;
	int ret;

	if (segcom_screen_open(&screen, card, err))
		return -EINVAL;
	draw(request, &screen.canvas);
	ret = segcom_screen_present(&screen, err);
	if (!ret)
		linger(request->seconds);
	segcom_screen_close(&screen);

	return ret;
}

static int deliver(struct request *request, struct segcom_error *err)
{
	struct segcom_card card;

	if (request->panel_file)
		return segcom_panel_load(&request->panel, request->panel_file, err) ?:
		       to_file(request, err);
	if (segcom_card_find(&card, err) || segcom_card_describe(&card, &request->panel, err))
		return -EINVAL;

	return request->output ? to_file(request, err) : to_screen(request, &card, err);
}

int segcom_ctl_show(int argc, char **argv)
{
	struct request request = {};
	struct segcom_error err;
	int ret;

	parse_request(argc, argv, &request, "picture");
	if (segcom_photo_load(&request.image, request.subject, &err))
		return segcom_cli_fail("%s", err.text);
	ret = deliver(&request, &err);
	free(request.image.pixels);

	return ret ? segcom_cli_fail("%s", err.text) : SEGCOM_EXIT_OK;
}

int segcom_ctl_pattern(int argc, char **argv)
{
	struct request request = {};
	struct segcom_error err;

	parse_request(argc, argv, &request, "name");
	request.pattern = segcom_pattern_find(request.subject);
	if (!request.pattern)
		return segcom_cli_misuse(segcom_ctl_usage, "no pattern is named '%s'",
					 request.subject);

	return deliver(&request, &err) ? segcom_cli_fail("%s", err.text) : SEGCOM_EXIT_OK;
}
