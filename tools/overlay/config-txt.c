// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Enables an overlay in a Raspberry Pi's config.txt, with the settings that it needs.
 *
 * A dtparam= line belongs to the overlay above it, and falls back on the base tree for
 * parameters that this does not have. So ours move and retire with their overlay, and
 * the others must not come under another one.
 */

#include <strings.h>

#include "lib/core-clock.h"
#include "overlay/edit.h"

#define MAX_CARRIED	16
#define VC4		"vc4-kms-v3d"
#define FIRMWARE_VC4	"vc4-fkms-v3d"

/**
 * struct scope - where a pass over the file stands
 * @filtered: a filter may hide this line
 * @for_pi5: it is for a Pi 5 alone
 * @has_vc4: the display driver is enabled on a line that none hides
 * @uart_off: the last word on the serial console is no, on such a line
 * @present: the overlay is enabled on a line that none hides
 * @retiring: the last overlay has become a comment
 * @orphaned: and nothing has yet ended the scope of the overlay before it
 * @carrying: it was a hidden line for the wanted overlay
 * @carried: that line and its parameters, for the end of the file
 * @carried_count: how many
 */
struct scope {
	bool filtered, for_pi5, has_vc4, uart_off, present, retiring, orphaned, carrying;
	char carried[MAX_CARRIED][SEGCOM_LINE_BYTES + 16];
	u32 carried_count;
};

/* Those of dts/overlays/generic. */
static bool is_our_parameter(const char *setting)
{
	static const char *const names[] = {
		"width", "height", "bus-width", "speed", "refresh", "rotation", "gray-levels",
		"module-fr", "no-dispoff", "vlcd-negative", "negative",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		const char *rest = segcom_after(setting, names[i]);

		if (rest && strchr("=,", *rest))
			return true;
	}

	return false;
}

static void carry(struct scope *scope, const char *prefix, const char *text)
{
	if (scope->carrying && scope->carried_count < MAX_CARRIED)
		snprintf(scope->carried[scope->carried_count++], sizeof(scope->carried[0]), "%s%s",
			 prefix, text);
}

static void overlay_line(struct segcom_edit *edit, struct scope *scope, const char *value)
{
	const char *rest = segcom_after(value, edit->wish->name);
	bool wanted = rest && strchr(",: \t", *rest);
	bool stays = wanted && !scope->filtered && !scope->present;

	scope->present |= stays;
	scope->retiring = !stays && segcom_overlay_is_ours(value);
	scope->orphaned = scope->retiring;
	scope->carrying = wanted && !stays;
	if (scope->carrying)
		scope->carried_count = 0;
	carry(scope, "", edit->line);

	if (scope->retiring)
		segcom_edit_retire(edit);
	else
		segcom_edit_keep(edit);
}

static bool has_parameter(const char *value, const char *name)
{
	for (const char *at = strpbrk(value, ",:"); at; at = strchr(at + 1, ',')) {
		const char *rest = segcom_after(at + 1, name);

		if (rest && (!*rest || *rest == ','))
			return true;
	}

	return false;
}

/* The line stays in its place, and so under its filter and above its dtparam= lines. */
static void vc4_line(struct segcom_edit *edit, struct scope *scope, const char *value)
{
	bool firmware = segcom_after(value, FIRMWARE_VC4);
	bool right = !firmware && has_parameter(value, "nohdmi");
	char line[SEGCOM_LINE_BYTES + 32];

	scope->has_vc4 |= !scope->filtered;
	scope->retiring = false;
	scope->carrying = false;
	if (right)
		segcom_edit_keep(edit);
	else
		segcom_edit_retire(edit);
	snprintf(line, sizeof(line), "dtoverlay=%s%s%s", firmware ? VC4 : "",
		 firmware ? value + strcspn(value, ",:") : value, right ? "" : ",nohdmi");
	segcom_edit_require(edit, line, right);
}

static void retired_parameters(struct segcom_edit *edit, struct scope *scope, const char *settings)
{
	char lists[2][SEGCOM_LINE_BYTES + 1] = {}, *others = lists[false], *ours = lists[true];

	for (const char *at = settings; *at; at += *at == ',') {
		char *list = lists[is_our_parameter(at)];
		int len = strcspn(at, ",");

		sprintf(list + strlen(list), "%s%.*s", *list ? "," : "", len, at);
		at += len;
	}

	if (*ours) {
		segcom_edit_retire(edit);
		carry(scope, "dtparam=", ours);
	}
	if (*others && scope->orphaned)
		segcom_edit_append(edit, "dtoverlay=");
	scope->orphaned &= !*others;
	if (!*ours)
		segcom_edit_keep(edit);
	else if (*others)
		segcom_edit_append(edit, "dtparam=%s", others);
}

static void end_filters(struct segcom_edit *edit, struct scope *scope)
{
	if (scope->filtered)
		segcom_edit_append(edit, "[all]");
	scope->filtered = false;
}

/* Under a model's filter, so that the card still suits another. */
static void pin_core_clock(struct segcom_edit *edit, struct scope *scope, const char *compatible)
{
	const struct segcom_pi_model *model = segcom_pi_models;
	struct segcom_core_clock clock;
	char line[32];

	while (strcmp(model->compatible, compatible))
		model++;
	clock = segcom_core_clock_read(model, edit->boot->old.bytes ?: "", edit->boot->home);
	if (!clock.pin_mhz)
		return;

	end_filters(edit, scope);
	segcom_edit_require(edit, strrchr(model->filters, '['), false);
	snprintf(line, sizeof(line), "core_freq=%ld", clock.pin_mhz);
	segcom_edit_require(edit, line, false);
	snprintf(line, sizeof(line), "core_freq_min=%ld", clock.pin_mhz);
	segcom_edit_require(edit, line, false);
	segcom_edit_require(edit, "[all]", false);
}

int segcom_edit_config_txt(struct segcom_edit *edit, struct segcom_error *err)
{
	char line[SEGCOM_LINE_BYTES];
	struct scope scope = {};

	while (segcom_edit_next(edit)) {
		const char *overlay = segcom_after(edit->line, "dtoverlay=") ?:
				      segcom_after(edit->line, "device_tree_overlay=");
		const char *settings = segcom_after(edit->line, "dtparam=") ?:
				       segcom_after(edit->line, "device_tree_param=");

		/* A filter holds until [all], and an included file may leave one behind. */
		if (*edit->line == '[')
			scope.filtered = strncasecmp(edit->line, "[all]", 5);
		else if (segcom_after(edit->line, "include "))
			scope.filtered = true;
		if (*edit->line == '[')
			scope.for_pi5 = !strncasecmp(edit->line, "[pi5", 4) ||
					!strncasecmp(edit->line, "[cm5", 4);
		if (segcom_after(edit->line, "enable_uart="))
			scope.uart_off = !scope.filtered && !strcmp(edit->line, "enable_uart=0");
		if ((!edit->wish->takes_uart && !strcmp(edit->line, "enable_uart=0")) ||
		    (!edit->wish->needs_vc4 && overlay && segcom_after(overlay, VC4) &&
		     has_parameter(overlay, "nohdmi")))
			segcom_edit_spare(edit);

		if (overlay && edit->wish->needs_vc4 && !scope.for_pi5 &&
		    (segcom_after(overlay, VC4) || segcom_after(overlay, FIRMWARE_VC4)))
			vc4_line(edit, &scope, overlay);
		else if (overlay)
			overlay_line(edit, &scope, overlay);
		else if (settings && scope.retiring)
			retired_parameters(edit, &scope, settings);
		else
			segcom_edit_keep(edit);
	}
	if (scope.carried_count == MAX_CARRIED)
		return segcom_refuse(err, "%s: %s has too many dtparam= lines to move; put it under [all]",
				     edit->boot->path, edit->wish->name);

	for (u32 i = 0; edit->wish->pins_clock && edit->wish->board->models[i]; i++)
		pin_core_clock(edit, &scope, edit->wish->board->models[i]);
	if (edit->wish->needs_vc4 && !scope.has_vc4) {
		end_filters(edit, &scope);
		segcom_edit_require(edit, "dtoverlay=" VC4 ",nohdmi", false);
	}
	if (edit->wish->takes_uart && !scope.uart_off)
		end_filters(edit, &scope);
	if (edit->wish->takes_uart)
		segcom_edit_require(edit, "enable_uart=0", scope.uart_off);
	if (!scope.present)
		end_filters(edit, &scope);
	for (u32 i = 0; !scope.present && i < scope.carried_count; i++)
		segcom_edit_require(edit, scope.carried[i], false);
	snprintf(line, sizeof(line), "dtoverlay=%s", edit->wish->name);
	if (scope.present || !scope.carried_count)
		segcom_edit_require(edit, line, scope.present);

	return 0;
}
