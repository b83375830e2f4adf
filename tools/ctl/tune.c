// SPDX-License-Identifier: GPL-2.0-or-later
/* segcomctl tune: one setting after another, each under a pattern that shows it. */

#include <math.h>
#include <stdlib.h>

#include "scan/fr.h"
#include "ctl/commands.h"
#include "ctl/pattern.h"
#include "ctl/screen.h"
#include "ctl/settings.h"
#include "ctl/tune-keys.h"
#include "ctl/wiring.h"
#include "lib/cli.h"
#include "lib/panel-kind.h"

#define BIG_STEP	10
/* The gray curve is a power of the old one, and its setting is 100 over the exponent. */
#define GRAY_UNCHANGED	100
#define GRAY_DARKEST	30
#define GRAY_LIGHTEST	300

static const char usage[] =
	"usage: segcomctl tune [STEP]... [-o FILE]\n"
	"Shows a pattern for each setting and lets you turn it from the keyboard.\n"
	"STEP is contrast, fr_lines, refresh, gray or vcom; by default all that the panel has.\n"
	"The step wiring asks what you see, and prints the fix for a scrambled picture.\n"
	"  -o, --output FILE  write each pattern to this PNG, and leave the display alone\n"
	"Ctrl-C puts the old values back.\n";

enum step_id { WIRING, CONTRAST, FR_LINES, REFRESH, GRAY_CURVE, VCOM, STEPS };

/**
 * struct step - a setting
 * @name: on the command line
 * @knob: its file; NULL for the gray curve
 * @pattern: NULL for that of VCOM
 * @stride: what a key adds
 * @advice: what to look for
 */
static const struct step {
	const char *name, *knob, *pattern;
	u32 stride;
	const char *advice;
} steps[STEPS] = {
	[WIRING] = { .name = "wiring" },
	[CONTRAST] = { "contrast", "vlcd_microvolt", "ramps", 50000,
		       "Make black and white differ most, with the end steps still distinct." },
	[FR_LINES] = { "fr_lines", "fr_lines", "crosstalk", 1,
		       "Make the shadows of the bars faintest, with no bands rolling through." },
	[REFRESH] = { "refresh", "refresh_hz", "ramps", 1,
		      "Find the lowest rate at which the grays stand still." },
	[GRAY_CURVE] = { "gray", NULL, "ramps", 5,
			 "Make the steps look even from black to white; more is lighter." },
	[VCOM] = { "vcom", "vcom_microvolt", NULL, 10000, "Make the flicker least." },
};

struct session {
	struct segcom_card card;
	struct segcom_panel panel;
	struct segcom_screen screen;
	struct segcom_keys keys;
	struct segcom_error err;
	const char *output;
	struct segcom_lut old_lut;
	u32 old[STEPS];
	bool touched[STEPS];
};

static int present(struct session *s)
{
	return s->output ? segcom_canvas_save(&s->screen.canvas, s->output, &s->err) :
			   segcom_screen_present(&s->screen, &s->err);
}

/* Gray on the columns of one polarity alone, or dot inversion would hide the flicker. */
static void draw_one_polarity(struct segcom_image *canvas, const struct segcom_panel *panel)
{
	static const u32 mono[] = { 0x808080, 0 }, colour[] = { 0x800080, 0x008000 };
	const u32 *tones = panel->glass.subpixels == SEGCOM_MONO ? mono : colour;

	for (u32 y = 0; y < panel->glass.rows; y++)
		for (int x = 0; x < (int)segcom_glass_width(&panel->glass); x++)
			segcom_canvas_fill_glass(canvas, panel, x, y, 1, 1, tones[(x + y) % 2]);
}

/* Why the step cannot be taken, or NULL. */
static const char *obstacle(const struct session *s, enum step_id id)
{
	if (segcom_is_tft(&s->panel) && (id == CONTRAST || id == FR_LINES))
		return "it is for STN glass";
	if (!segcom_is_tft(&s->panel) && id == VCOM)
		return "it is for TFT glass";
	if (id == FR_LINES && s->panel.scan.module_fr)
		return "the module makes its own FR";
	if (id == GRAY_CURVE && s->output)
		return "the gray curve needs the display, which --output leaves alone";

	return NULL;
}

static u32 clamp_value(const struct segcom_panel *panel, enum step_id id, s64 value)
{
	const u32 range[STEPS][2] = {
		[CONTRAST] = { panel->vlcd.min_uv, panel->vlcd.max_uv },
		[FR_LINES] = { 0, panel->wiring.scan_lines + panel->scan.blank_lines },
		[REFRESH] = { panel->scan.min_refresh_hz, SEGCOM_MAX_REFRESH_HZ },
		[GRAY_CURVE] = { GRAY_DARKEST, GRAY_LIGHTEST },
		[VCOM] = { panel->gamma.vcom_min_uv, panel->gamma.vcom_max_uv },
	};

	return max_t(s64, range[id][0], min_t(s64, value, range[id][1]));
}

/* Bends the picture ahead of the old table, so that a fitted one keeps its corrections. */
static int set_gray(struct session *s, u32 value, struct segcom_error *err)
{
	const u32 top = SEGCOM_LUT_SIZE - 1;
	struct segcom_lut lut = s->old_lut;

	for (u32 i = 0; value != GRAY_UNCHANGED && i <= top; i++) {
		double at = top * pow((double)i / top, (double)GRAY_UNCHANGED / value);
		u32 below = min_t(u32, at, top - 1);

		lut.present = true;
		for (u32 c = 0; c < ARRAY_SIZE(lut.entry); c++) {
			const u16 *old = &s->old_lut.entry[c][below];

			lut.entry[c][i] = lround(old[0] + (old[1] - old[0]) * (at - below));
		}
	}

	return segcom_kms_write_lut(&s->screen.kms, &lut, err);
}

static int set_value(struct session *s, enum step_id id, u32 value, struct segcom_error *err)
{
	char text[16];

	if (!steps[id].knob)
		return set_gray(s, value, err);
	snprintf(text, sizeof(text), "%u\n", value);

	return segcom_card_set(&s->card, steps[id].knob, text, err);
}

static int read_old(struct session *s, enum step_id id)
{
	char text[SEGCOM_KNOB_BYTES];

	if (!steps[id].knob) {
		s->old[id] = GRAY_UNCHANGED;
		return segcom_kms_read_lut(&s->screen.kms, &s->old_lut, &s->err);
	}
	if (segcom_card_get(&s->card, steps[id].knob, text, &s->err))
		return -EINVAL;
	text[strcspn(text, "\n")] = '\0';
	if (!segcom_cli_number(text, 0, U32_MAX, &s->old[id]))
		return segcom_refuse(&s->err, "%s: '%.40s' is no number", steps[id].knob, text);

	return 0;
}

/* The value is counted here and not read back, or a DAC's rounding would swallow small steps. */
static int turn(struct session *s, enum step_id id)
{
	const struct step *step = &steps[id];
	u32 value = s->old[id];

	for (;;) {
		struct segcom_error why;
		s64 wanted = value;
		int key;

		printf(s->keys.terminal ? "\r  %s = %-10u" : "  %s = %u\n",
		       step->knob ?: step->name, value);
		key = segcom_keys_next(&s->keys);
		if (key == SEGCOM_KEY_QUIT)
			return -ECANCELED;
		if (key == '\n')
			return 0;
		if (key == '+' || key == '=' || key == ']')
			wanted += step->stride * (key == ']' ? BIG_STEP : 1);
		if (key == '-' || key == '[')
			wanted -= step->stride * (key == '[' ? BIG_STEP : 1);
		if (wanted != value)
			wanted = clamp_value(&s->panel, id, wanted);
		if (key == 'r')
			wanted = s->old[id];
		if (wanted == value)
			continue;

		if (set_value(s, id, wanted, &why)) {
			printf("\n%s\n", why.text);
			continue;
		}
		value = wanted;
		s->touched[id] = value != s->old[id];
	}
}

static int take_step(struct session *s, enum step_id id)
{
	const struct step *step = &steps[id];
	int key;

	if (step->pattern)
		segcom_pattern_find(step->pattern)->draw(&s->screen.canvas, &s->panel);
	else
		draw_one_polarity(&s->screen.canvas, &s->panel);
	if (present(s))
		return -EINVAL;
	printf("\n%s: %s\n", step->name, step->advice);

	if (!step->knob || segcom_card_has(&s->card, step->knob))
		return read_old(s, id) ?: turn(s, id);

	puts("  The driver cannot set this voltage. Turn its pot slowly, then press Enter.");
	do {
		key = segcom_keys_next(&s->keys);
	} while (key != '\n' && key != SEGCOM_KEY_QUIT);

	return key == '\n' ? 0 : -ECANCELED;
}

static int ask_user(void *context, const struct segcom_image *picture, const char *question,
		    u32 choices)
{
	struct session *s = context;

	memcpy(s->screen.canvas.pixels, picture->pixels,
	       sizeof(u32) * picture->width * picture->height);
	if (present(s))
		return -EINVAL;
	printf("\n%s\n", question);

	return segcom_keys_number(&s->keys, choices);
}

static int check_wiring(struct session *s)
{
	struct segcom_inquiry wiring = { .loaded = &s->panel, .ask = ask_user, .context = s };
	char *fix;
	int ret;

	puts("wiring: Answer with a number and Enter. A magnifier helps with the dashes.");
	ret = segcom_wiring_find(&wiring, &s->err);
	if (ret)
		return s->err.text[0] ? -EINVAL : ret;
	fix = segcom_wiring_fix(&wiring);
	if (!fix)
		return segcom_refuse(&s->err, "out of memory");

	if (wiring.skipped)
		printf("\nThis panel's layout rules out %u of the checks.\n", wiring.skipped);
	if (*fix)
		printf("\nSet these properties in %s, rebuild the overlay and reboot:\n\n%s",
		       s->panel.name, fix);
	else
		puts("\nWhat you saw agrees with the description.");
	free(fix);

	return 0;
}

/* Tries every one, whatever becomes of the others. */
static bool put_back(struct session *s)
{
	bool all = true;

	for (int id = STEPS - 1; id >= 0; id--) {
		struct segcom_error why;

		if (s->touched[id] && set_value(s, id, s->old[id], &why)) {
			segcom_cli_fail("%s; its old value was %u", why.text, s->old[id]);
			all = false;
		}
	}

	return all;
}

static bool any(const bool *flags)
{
	return memchr(flags, 1, STEPS);
}

/* Takes the steps, and returns what is to become of the values: 's', 'k', 'u', or an error. */
static int guide(struct session *s, const bool *chosen)
{
	bool explained = false;
	int ret = chosen[WIRING] ? check_wiring(s) : 0;

	for (enum step_id id = CONTRAST; !ret && id < STEPS; id++) {
		if (!chosen[id])
			continue;
		if (!explained)
			puts("+ and - or the arrows turn, ] and [ ten times as far; r resets, Enter goes on.\n"
			     "q or Ctrl-C leaves, and puts the old values back.");
		explained = true;
		ret = take_step(s, id);
	}
	if (ret || !any(s->touched))
		return ret ?: 'k';

	fputs("\ns saves these values for every boot, k keeps them until then, u undoes them: ",
	      stdout);
	do {
		ret = segcom_keys_next(&s->keys);
	} while (ret != 's' && ret != 'k' && ret != 'u' && ret != SEGCOM_KEY_QUIT);

	return ret == SEGCOM_KEY_QUIT ? -ECANCELED : ret;
}

static int open_session(struct session *s, bool *chosen)
{
	bool named = any(chosen);

	if (segcom_card_find(&s->card, &s->err) ||
	    segcom_card_describe(&s->card, &s->panel, &s->err))
		return -EINVAL;
	for (enum step_id id = CONTRAST; id < STEPS; id++) {
		const char *why = obstacle(s, id);

		if (chosen[id] && why)
			return segcom_refuse(&s->err, "cannot tune %s: %s", steps[id].name, why);
		chosen[id] |= !named && !why;
	}

	if (!s->output)
		return segcom_screen_open(&s->screen, &s->card, &s->err);
	segcom_canvas_init(&s->screen.canvas, &s->panel);

	return 0;
}

static int run_session(struct session *s, bool *chosen)
{
	bool restored = true;
	int end;

	if (open_session(s, chosen))
		return segcom_cli_fail("%s", s->err.text);
	end = segcom_keys_open(&s->keys, &s->err);
	if (!end) {
		end = guide(s, chosen);
		/* Before any output, which may block on a connection that has died. */
		if (end < 0 || end == 'u')
			restored = put_back(s);
		segcom_keys_close(&s->keys);
		putchar('\n');
		fflush(stdout);
	}
	if (s->output)
		free(s->screen.canvas.pixels);
	else
		segcom_screen_close(&s->screen);

	if (!restored)
		return SEGCOM_EXIT_REFUSED;
	if (end < 0)
		return segcom_cli_fail("%s", end != -ECANCELED ? s->err.text :
				       "stopped; the old values are back");
	if (end == 's' && segcom_settings_save(&s->card, NULL, &s->err))
		return segcom_cli_fail("%s; the values are set, but not saved", s->err.text);

	return SEGCOM_EXIT_OK;
}

int segcom_ctl_tune(int argc, char **argv)
{
	static const struct option options[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct session session = {};
	bool chosen[STEPS] = {};

	while (segcom_cli_option(argc, argv, "o:h", options, usage) == 'o')
		session.output = optarg;
	if (session.output && !strcmp(session.output, "-"))
		return segcom_cli_misuse(usage, "standard output is for the questions; name a file");

	for (int i = optind; i < argc; i++) {
		u32 id = 0;

		while (id < STEPS && strcmp(argv[i], steps[id].name))
			id++;
		if (id == STEPS)
			return segcom_cli_misuse(usage, "'%s' is no step", argv[i]);
		chosen[id] = true;
	}

	return run_session(&session, chosen);
}
