// SPDX-License-Identifier: GPL-2.0-or-later

#include <strings.h>

#include "sim/capture/map.h"
#include "sim/capture/rates.h"
#include "lib/panel-kind.h"

#define USUAL_BUS	4U

/* The channels that may be data lines, from line 0 up. */
struct candidates {
	u8 channel[SEGCOM_CAPTURE_CHANNELS];
	u32 count;
	u32 moving, first, last;	/* how many move, and the places of the outermost */
	bool labelled;			/* by the user: no analyser calls a channel DB0 */
};

static bool is_stn(const struct segcom_capture *capture)
{
	return !capture->channels.panel || !segcom_is_tft(capture->channels.panel);
}

static void assign(struct segcom_capture *capture, u32 pin, int channel)
{
	if (channel == SEGCOM_NO_CHANNEL || capture->settled & BIT_ULL(pin))
		return;
	capture->channel[pin] = channel;
	capture->wires |= BIT_ULL(pin);
	capture->settled |= BIT_ULL(pin);
}

static void guess(struct segcom_capture *capture, u32 pin, int channel)
{
	u64 before = capture->wires;

	assign(capture, pin, channel);
	capture->guessed |= capture->wires & ~before;
}

u64 segcom_capture_channels(const struct segcom_capture *capture, u64 pins)
{
	u64 channels = 0;

	for (pins &= capture->wires; pins; pins &= pins - 1)
		channels |= BIT_ULL(capture->channel[__builtin_ctzll(pins)]);

	return channels;
}

u64 segcom_capture_spare(const struct segcom_capture *capture)
{
	u32 count = capture->channels.count;

	return (count ? U64_MAX >> (64 - count) : 0) & ~capture->ignored &
	       ~segcom_capture_channels(capture, U64_MAX);
}

static int refuse_channel(const struct segcom_capture *capture, const char *option,
			  const char *name, struct segcom_error *err)
{
	char list[sizeof(err->text)] = "";

	for (u32 i = 0; i < capture->channels.count; i++)
		snprintf(list + strlen(list), sizeof(list) - strlen(list), "%s%s", i ? ", " : "",
			 capture->channels.name[i]);

	return segcom_refuse(err, "%s: %s has no channel '%s', only %s", option, capture->text.name,
			     name, list);
}

static int ignore(struct segcom_capture *capture, struct segcom_error *err)
{
	const char *names = capture->channels.options->ignored;

	for (char *rest = names ? strdupa(names) : NULL; rest;) {
		const char *name = strsep(&rest, ",");
		int channel = segcom_channels_find(&capture->channels, name);

		if (channel == SEGCOM_NO_CHANNEL)
			return refuse_channel(capture, "--ignore", name, err);
		capture->ignored |= BIT_ULL(channel);
	}

	return 0;
}

static int map_by_option(struct segcom_capture *capture, struct segcom_error *err)
{
	const struct segcom_channels *channels = &capture->channels;

	for (u32 i = 0; i < channels->options->mapped; i++) {
		const char *pin_name = channels->options->map[i][0];
		const char *name = channels->options->map[i][1];
		int pin = segcom_pin_by_name(channels->panel, pin_name);
		int channel = segcom_channels_find(channels, name);

		if (pin < 0 && is_stn(capture))
			pin = segcom_pin_by_alias(pin_name);
		if (pin < 0)
			return segcom_refuse(err, "--map: the panel has no pin '%s'", pin_name);
		if (capture->settled & BIT_ULL(pin))
			return segcom_refuse(err, "--map: %s is given twice", pin_name);
		if (channel == SEGCOM_NO_CHANNEL && strcasecmp(name, "none"))
			return refuse_channel(capture, "--map", name, err);
		assign(capture, pin, channel);
		capture->settled |= BIT_ULL(pin);
	}

	return 0;
}

/* The spare channels that have the very names of @pins take them. */
static void map_by_name(struct segcom_capture *capture, u64 pins)
{
	u64 spare = segcom_capture_spare(capture);

	for (u32 i = 0; i < capture->channels.count; i++) {
		int pin = segcom_pin_by_name(capture->channels.panel, capture->channels.name[i]);

		if (pin >= 0 && pins & BIT_ULL(pin) && spare & BIT_ULL(i))
			assign(capture, pin, i);
	}
}

static void map_by_alias(struct segcom_capture *capture)
{
	u64 spare = segcom_capture_spare(capture);

	for (u32 i = 0; i < capture->channels.count; i++) {
		int pin = segcom_pin_by_alias(capture->channels.name[i]);

		if (pin >= 0 && spare & BIT_ULL(i))
			guess(capture, pin, i);
	}
}

static bool names_suffice(const struct segcom_capture *capture, u64 needs)
{
	u64 spare = segcom_capture_spare(capture), found = capture->settled;

	for (u32 i = 0; i < capture->channels.count; i++) {
		int pin = segcom_pin_by_name(capture->channels.panel, capture->channels.name[i]);

		if (pin >= 0 && spare & BIT_ULL(i))
			found |= BIT_ULL(pin);
	}

	return needs & SEGCOM_DATA_WIRES && !(needs & ~found);
}

static int channel_of(const struct segcom_capture *capture, u32 pin)
{
	return capture->wires & BIT_ULL(pin) ? capture->channel[pin] : SEGCOM_NO_CHANNEL;
}

static bool is_labelled_data(const char *name)
{
	return segcom_data_name_order(name) >= 0 && segcom_pin_by_name(NULL, name) < 0;
}

/* If any channel has the name of a data line, the others are not data. */
static void list_candidates(const struct segcom_capture *capture, struct candidates *list)
{
	const struct segcom_channels *channels = &capture->channels;
	u64 spare = segcom_capture_spare(capture);
	int order[SEGCOM_CAPTURE_CHANNELS];
	bool named = false;

	*list = (struct candidates){};
	for (u32 i = 0; i < channels->count; i++) {
		order[i] = spare & BIT_ULL(i) ? segcom_data_name_order(channels->name[i]) : -1;
		named |= order[i] >= 0;
		list->labelled |= order[i] >= 0 && is_labelled_data(channels->name[i]);
	}

	for (u32 i = 0; i < channels->count; i++) {
		u32 place = list->count;

		if (!(spare & BIT_ULL(i)) || (named && order[i] < 0) ||
		    (list->labelled && !is_labelled_data(channels->name[i])))
			continue;
		for (; place && order[list->channel[place - 1]] > order[i]; place--)
			list->channel[place] = list->channel[place - 1];
		list->channel[place] = i;
		list->count++;
	}

	for (u32 place = 0; place < list->count; place++) {
		if (!(capture->moving & BIT_ULL(list->channel[place])))
			continue;
		if (!list->moving++)
			list->first = place;
		list->last = place;
	}
}

static u32 likely_bus_width(const struct candidates *list)
{
	static const u32 widths[] = { 2, 4, 8, 12, SEGCOM_CAPTURE_MAX_BUS };
	u32 least = list->labelled ? list->count : max(list->moving, USUAL_BUS), width = 1;

	for (size_t i = 0; i < ARRAY_SIZE(widths) && width < least && widths[i] <= list->count; i++)
		width = widths[i];

	return width;
}

/* Lines that never move are taken to lie beside those that do, and to be low rather than high. */
static void map_data(struct segcom_capture *capture, const struct candidates *list, u64 pins,
		     u64 high)
{
	u32 width = __builtin_popcountll(pins), place = 0;
	bool scattered = list->moving && list->last - list->first >= width;
	u32 still = width - min(width, list->moving);

	if (scattered)
		place = list->first;
	else if (list->moving && list->last >= width)
		place = list->last + 1 - width;
	while (!scattered && place + width < list->count && high & BIT_ULL(list->channel[place]))
		place++;

	for (; pins && place < list->count; place++) {
		if (scattered && !(capture->moving & BIT_ULL(list->channel[place]))) {
			if (!still)
				continue;
			still--;
		}
		guess(capture, __builtin_ctzll(pins), list->channel[place]);
		pins &= pins - 1;
	}
}

static struct segcom_roles known_roles(const struct segcom_capture *capture)
{
	const struct segcom_panel *panel = capture->channels.panel;
	const enum segcom_clocking *clocking = panel ? &panel->signals.clocking :
						       capture->channels.options->clocking;

	return (struct segcom_roles){
		channel_of(capture, SEGCOM_PIN_XCK2), channel_of(capture, SEGCOM_PIN_YSCL),
		channel_of(capture, SEGCOM_PIN_XECL), channel_of(capture, SEGCOM_PIN_XCK),
		channel_of(capture, SEGCOM_PIN_LP), channel_of(capture, SEGCOM_PIN_FLM),
		channel_of(capture, SEGCOM_PIN_FR),
		.seeks_clocks = !panel || panel->signals.row_line || panel->signals.enable_line,
		.stated = clocking,
		.clocking = clocking ? *clocking : SEGCOM_FALLING_EDGE,
	};
}

static void take_roles(struct segcom_capture *capture, const struct segcom_roles *roles)
{
	guess(capture, SEGCOM_PIN_XCK, roles->xck);
	guess(capture, SEGCOM_PIN_LP, roles->lp);
	guess(capture, SEGCOM_PIN_FLM, roles->flm);
	guess(capture, SEGCOM_PIN_FR, roles->fr);
	guess(capture, SEGCOM_PIN_XCK2, roles->xck2);
	guess(capture, SEGCOM_PIN_YSCL, roles->row);
	guess(capture, SEGCOM_PIN_XECL, roles->enable);
	capture->moving = roles->moving;
	capture->busy = roles->busy;
	capture->either_edge = roles->either_edge;

	/* Which host data lines the further clocks would take does not matter here. */
	capture->signals = (struct segcom_signals){
		.clocking = roles->clocking,
		.second_line = channel_of(capture, SEGCOM_PIN_XCK2) != SEGCOM_NO_CHANNEL,
		.row_line = channel_of(capture, SEGCOM_PIN_YSCL) != SEGCOM_NO_CHANNEL,
		.enable_line = channel_of(capture, SEGCOM_PIN_XECL) != SEGCOM_NO_CHANNEL,
		.enable_words = roles->enable_words,
	};
	if (roles->active_low & segcom_capture_channels(capture, BIT_ULL(SEGCOM_PIN_LP)))
		capture->signals.active_low |= SEGCOM_SIGNAL_LP;
	if (roles->active_low & segcom_capture_channels(capture, BIT_ULL(SEGCOM_PIN_FLM)))
		capture->signals.active_low |= SEGCOM_SIGNAL_FLM;
}

static int map_by_rate(struct segcom_capture *capture, u64 needs, struct segcom_error *err)
{
	struct segcom_roles roles = known_roles(capture);
	u64 spare = segcom_capture_spare(capture), data = needs & SEGCOM_DATA_WIRES;
	struct candidates list;

	if (capture->channels.overflowed && !names_suffice(capture, needs))
		return segcom_refuse(err, "%s: pins are found by their rates among %u channels at most; use --map",
				     capture->text.name, SEGCOM_CAPTURE_CHANNELS);
	for (u32 i = 0; i < capture->channels.count; i++)
		if (is_labelled_data(capture->channels.name[i]))
			spare &= ~BIT_ULL(i);
	if (segcom_rates_recognise(capture, spare, &roles, err))
		return -EINVAL;

	take_roles(capture, &roles);

	list_candidates(capture, &list);
	if (!data && !(capture->settled & SEGCOM_DATA_WIRES))
		data = BIT_ULL(likely_bus_width(&list)) - 1;
	data &= ~capture->settled;
	if (names_suffice(capture, needs))
		return 0;
	if (list.count >= (u32)__builtin_popcountll(data))
		map_data(capture, &list, data, roles.high);

	return 0;
}

static int require(const struct segcom_capture *capture, u64 needs, struct segcom_error *err)
{
	char list[SEGCOM_TFT_PINS * 12], *end = list;

	for (needs &= ~capture->wires; needs; needs &= needs - 1) {
		if (end != list)
			end = stpcpy(end, ", ");
		segcom_pin_name(capture->channels.panel, __builtin_ctzll(needs), end,
				list + sizeof(list) - end);
		end += strlen(end);
	}
	if (end == list)
		return 0;

	return segcom_refuse(err, "%s: the panel needs one-bit wires that the trace lacks: %s; if it has them, use --map",
			     capture->text.name, list);
}

int segcom_capture_map(struct segcom_capture *capture, u64 needs, struct segcom_error *err)
{
	u64 data = needs & SEGCOM_DATA_WIRES;

	if (ignore(capture, err) || map_by_option(capture, err))
		return -EINVAL;

	/* D0 may be only the analyser's name for its first input, so data comes last. */
	if (is_stn(capture)) {
		map_by_name(capture, ~SEGCOM_DATA_WIRES);
		map_by_alias(capture);
		/* Names do not tell the edges and polarities of a panel that is not known. */
		if ((!capture->channels.panel || !names_suffice(capture, needs)) &&
		    map_by_rate(capture, needs, err))
			return -EINVAL;
	}
	map_by_name(capture, is_stn(capture) ? data : U64_MAX);
	if (require(capture, data ? needs : needs | 1, err))
		return -EINVAL;

	return capture->csv && !capture->channels.rate_hz ? segcom_capture_spool(capture, err) : 0;
}

void segcom_capture_print_map(const struct segcom_capture *capture, FILE *file)
{
	const char *comma = "";

	for (u32 i = 0; i < SEGCOM_TFT_PINS; i++) {
		u32 pin = (i + SEGCOM_PIN_XCK) % SEGCOM_TFT_PINS;
		char name[16];

		if (!(capture->wires & BIT_ULL(pin)))
			continue;
		segcom_pin_name(capture->channels.panel, pin, name, sizeof(name));
		fprintf(file, "%s%s=%s", comma, name,
			capture->channels.name[capture->channel[pin]]);
		comma = ",";
	}
}
