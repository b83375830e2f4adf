// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Reads the segments-N and commons-N nodes and their chips.
 *
 * Commons are read first, since they define the scans. Order comes from the
 * numbers alone: applying an overlay reverses the order of nodes.
 */

#include "panel/chips.h"
#include "panel/describe-steps.h"
#include "panel/glass.h"
#include "panel/layout.h"

#define MAX_GENERIC_NS		100000

static const char *const segments_properties[] = {
	"segcom,data-lines", "segcom,scan", "segcom,shift-register", NULL
};

static const char *const commons_properties[] = { "segcom,chained-scan", NULL };

static const char *const chip_properties[] = {
	"segcom,output-count", "segcom,reverse", "segcom,outputs", "segcom,pixels", "segcom,dual",
	"segcom,period-ns", "segcom,width-ns", "segcom,setup-ns", "segcom,hold-ns",
	"segcom,latch-ns", NULL
};

struct reader {
	struct segcom_wiring *wiring;
	struct segcom_glass *glass;
	const struct segcom_node *display;
	u32 next_column[SEGCOM_MAX_SCANS];
};

static void allow(const struct segcom_node *node, const char *const *properties)
{
	segcom_node_allow(node, &properties, 1);
}

/* N if @name is @prefix and a decimal N, or -1. */
static int chain_number(const char *name, const char *prefix)
{
	int number = 0;

	if (strncmp(name, prefix, strlen(prefix)))
		return -1;
	name += strlen(prefix);
	if (!*name || strlen(name) > 4)
		return -1;
	for (; *name; name++) {
		if (*name < '0' || *name > '9')
			return -1;
		number = number * 10 + *name - '0';
	}

	return number;
}

/* The chain with the lowest number above *@number, which is updated. */
static const void *next_chain(const struct segcom_node *display, const char *prefix, int *number)
{
	const void *child = NULL, *best = NULL;
	int after = *number;

	while ((child = segcom_node_child(display, child))) {
		struct segcom_node node = segcom_node_below(display, child);
		const char *name = display->tree->name(display->tree, child);
		int n = chain_number(name, prefix);

		if (n < 0 && !strncmp(name, prefix, 3))
			segcom_node_refuse(&node, NULL, "a chain is named %s0, %s1 and so on",
					   prefix, prefix);
		if (best && n == *number)
			segcom_node_refuse(&node, NULL, "another chain has the number %d", n);
		if (n > after && (!best || n < *number)) {
			best = child;
			*number = n;
		}
	}

	return best;
}

static const void *find_chip(const struct segcom_node *chain, u32 reg)
{
	const void *child = NULL, *found = NULL;

	while ((child = segcom_node_child(chain, child))) {
		struct segcom_node node = segcom_node_below(chain, child);

		if (segcom_node_u32(&node, "reg", 0, U32_MAX, 0) != reg)
			continue;
		if (found)
			segcom_node_refuse(&node, "reg", "another chip has reg %u", reg);
		found = child;
	}

	return found;
}

static int count_chips(const struct segcom_wiring *wiring, const struct segcom_node *node,
		       struct segcom_chain *chain)
{
	const void *child = NULL;

	chain->first = wiring->chips;
	while ((child = segcom_node_child(node, child)))
		if (chain->first + ++chain->chips > SEGCOM_MAX_CHIPS)
			return segcom_node_refuse(node, NULL, "a panel may have %u chips at most",
						  SEGCOM_MAX_CHIPS);
	if (!chain->chips)
		return segcom_node_refuse(node, NULL, "has no chip");

	while ((child = segcom_node_child(node, child))) {
		struct segcom_node chip = segcom_node_below(node, child);
		u32 reg = segcom_node_u32(&chip, "reg", 0, U32_MAX, 0);

		if (!segcom_node_has(&chip, "reg"))
			segcom_node_refuse(&chip, "reg", "missing; it is the place in the cascade");
		if (reg >= chain->chips)
			segcom_node_refuse(&chip, "reg",
					   "%u leaves a gap: this chain's places are 0 to %u",
					   reg, chain->chips - 1);
		find_chip(node, reg);
	}

	return segcom_node_status(node);
}

static int read_model(const struct segcom_wiring *wiring, const struct segcom_node *node,
		      bool common, struct segcom_chip *chip)
{
	const struct segcom_chip_info *info;
	u32 model = 0;

	while (model < SEGCOM_MODELS &&
	       !segcom_node_lists(node, "compatible", segcom_chips[model].compatible))
		model++;
	if (model == SEGCOM_MODELS)
		return segcom_node_refuse(node, "compatible", "\"%.40s\" is not a known chip",
					  segcom_node_string(node, "compatible") ?: "");
	chip->model = model;
	info = &segcom_chips[model];

	if (common ? !info->common : !info->bus_widths)
		return segcom_node_refuse(node, "compatible", "%s cannot drive %s", info->name,
					  common ? "commons" : "segments");

	for (u32 i = 0; i < wiring->chips; i++) {
		const struct segcom_chip_info *other = &segcom_chips[wiring->chip[i].model];

		if (info->kind != other->kind)
			return segcom_node_refuse(node, "compatible",
						  "%s and %s cannot share a panel: one is for TFT glass",
						  info->name, other->name);
		if (info->family && other->family && info->family != other->family)
			return segcom_node_refuse(node, "compatible",
						  "%s and %s cannot share a panel: their enable polarity, FR sense or blanking rail differ",
						  info->name, other->name);
	}

	return 0;
}

static u32 read_generic(const struct segcom_node *node, const char *name, bool applies,
			u32 most, u32 fallback)
{
	if (applies)
		return segcom_node_u32(node, name, 1, most, fallback);
	if (segcom_node_has(node, name))
		segcom_node_refuse(node, name, "only for generic chips, and not for this one");

	return 0;
}

static int read_size_and_timing(const struct segcom_node *node, bool common,
				struct segcom_chip *chip)
{
	const struct segcom_generic_timing *base = &segcom_chips[chip->model].default_timing;
	struct segcom_generic_timing *t = &chip->timing;
	u32 outputs = segcom_chips[chip->model].outputs;
	bool generic = !outputs;

	chip->outputs = read_generic(node, "segcom,output-count", generic,
				     common ? SEGCOM_MAX_ROWS : SEGCOM_MAX_COLUMNS, 0) ?: outputs;
	if (!chip->outputs)
		segcom_node_refuse(node, "segcom,output-count", "missing; a generic chip needs it");

	t->period_ns = read_generic(node, "segcom,period-ns", generic, MAX_GENERIC_NS,
				    base->period_ns);
	t->width_ns = read_generic(node, "segcom,width-ns", generic, MAX_GENERIC_NS,
				   base->width_ns);
	t->setup_ns = read_generic(node, "segcom,setup-ns", generic, MAX_GENERIC_NS,
				   base->setup_ns);
	t->hold_ns = read_generic(node, "segcom,hold-ns", generic, MAX_GENERIC_NS, base->hold_ns);
	t->latch_ns = read_generic(node, "segcom,latch-ns", base->latch_ns, MAX_GENERIC_NS,
				   base->latch_ns);

	return segcom_node_status(node);
}

/* @next is the first column or row that has not been given out. */
static int read_bonding(const struct segcom_node *node, bool common, struct segcom_chip *chip,
			u32 *next)
{
	u32 limit = common ? SEGCOM_MAX_ROWS : SEGCOM_MAX_COLUMNS;
	u32 outputs[2] = { 1, chip->outputs }, pixels[2];
	s32 steps, span;

	segcom_node_cells(node, "segcom,outputs", outputs, 2, 2);
	if (!outputs[0] || outputs[0] > outputs[1] || outputs[1] > chip->outputs)
		return segcom_node_refuse(node, "segcom,outputs",
					  "<%u %u> is not a rising range within 1 to %u",
					  outputs[0], outputs[1], chip->outputs);
	chip->lo = outputs[0];
	chip->hi = outputs[1];
	steps = chip->hi - chip->lo;

	pixels[chip->reverse] = *next;
	pixels[!chip->reverse] = *next + steps;
	segcom_node_cells(node, "segcom,pixels", pixels, 2, 2);
	if (max(pixels[0], pixels[1]) >= limit)
		return segcom_node_refuse(node, "segcom,pixels", "a panel may have %u %s at most",
					  limit, common ? "rows" : "columns");

	span = (s32)pixels[1] - (s32)pixels[0];
	if (steps ? !span || span % steps : span)
		return segcom_node_refuse(node, "segcom,pixels",
					  "<%u %u> cannot be spread evenly over %d outputs",
					  pixels[0], pixels[1], steps + 1);
	chip->pixel = pixels[0];
	chip->step = steps ? span / steps : 1;
	*next = max(*next, max(pixels[0], pixels[1]) + 1);

	return segcom_node_status(node);
}

static int read_chip(struct reader *r, const struct segcom_node *node, bool common, u32 *next)
{
	struct segcom_wiring *wiring = r->wiring;
	struct segcom_chip *chip = &wiring->chip[wiring->chips];

	if (read_model(wiring, node, common, chip))
		return -EINVAL;
	allow(node, chip_properties);
	chip->reverse = segcom_node_flag(node, "segcom,reverse");
	chip->dual = segcom_node_flag(node, "segcom,dual");
	if (read_size_and_timing(node, common, chip))
		return -EINVAL;
	r->glass->kind = segcom_chips[chip->model].kind;
	if (chip->dual && (!common || !segcom_chips[chip->model].dual || chip->outputs % 2))
		return segcom_node_refuse(node, "segcom,dual",
					  "only for a common chip with two equal halves");
	wiring->chips++;

	return read_bonding(node, common, chip, next);
}

static int read_commons(struct reader *r, const struct segcom_node *node,
			struct segcom_chain *chain)
{
	struct segcom_wiring *wiring = r->wiring;
	u32 lines = 0;

	allow(node, commons_properties);
	chain->scan = wiring->scans++;
	chain->chained = segcom_node_flag(node, "segcom,chained-scan");
	wiring->chained |= chain->chained;
	if (chain->chained && !chain->scan)
		return segcom_node_refuse(node, "segcom,chained-scan",
					  "the first scan has no scan before it");
	if (count_chips(wiring, node, chain))
		return -EINVAL;

	for (u32 reg = 0; reg < chain->chips; reg++) {
		struct segcom_node child = segcom_node_below(node, find_chip(node, reg));
		const struct segcom_chip *chip = &wiring->chip[wiring->chips];

		if (read_chip(r, &child, true, &r->glass->rows))
			return -EINVAL;
		lines += chip->outputs >> chip->dual;
		wiring->scan_lines = max(wiring->scan_lines, lines);
		if (chip->dual) {
			lines = chip->outputs / 2;
			wiring->scans++;
		}
		if (wiring->scan_lines > SEGCOM_MAX_ROWS || wiring->scans > SEGCOM_MAX_SCANS)
			return segcom_node_refuse(&child, NULL,
						  "a panel may have %u scans of %u lines at most",
						  SEGCOM_MAX_SCANS, SEGCOM_MAX_ROWS);
	}

	return 0;
}

static int read_segments(struct reader *r, const struct segcom_node *node,
			 struct segcom_chain *chain)
{
	struct segcom_wiring *wiring = r->wiring;

	allow(node, segments_properties);
	chain->scan = segcom_node_u32(node, "segcom,scan", 0, wiring->scans - 1, 0);
	chain->shift_register = segcom_node_flag(node, "segcom,shift-register");
	if (segcom_glass_ops(r->glass)->read_data_lines(wiring, node, chain) ||
	    count_chips(wiring, node, chain))
		return -EINVAL;

	for (u32 reg = 0; reg < chain->chips; reg++) {
		struct segcom_node child = segcom_node_below(node, find_chip(node, reg));
		const struct segcom_chip_info *info;

		if (read_chip(r, &child, false, &r->next_column[chain->scan]))
			return -EINVAL;
		info = &segcom_chips[wiring->chip[wiring->chips - 1].model];
		if (!(info->bus_widths & BIT(chain->width)))
			return segcom_node_refuse(node, "segcom,data-lines",
						  "%s takes %s data lines, not %u", info->name,
						  info->bus_widths & BIT(8) ? "4 or 8" : "4",
						  chain->width);
		if (chain->shift_register && info->outputs)
			return segcom_node_refuse(node, "segcom,shift-register",
						  "only for generic chips; %s has an enable chain",
						  info->name);
		if (info->max_cascade && chain->chips > info->max_cascade)
			return segcom_node_refuse(node, NULL, "a cascade may have %u %s at most",
						  info->max_cascade, info->name);
	}

	wiring->clocks = max(wiring->clocks, segcom_chain_clocks(wiring, chain));
	if (wiring->clocks > SEGCOM_MAX_COLUMNS)
		return segcom_node_refuse(node, NULL, "a line may take %u clocks at most",
					  SEGCOM_MAX_COLUMNS);

	return 0;
}

static int read_chains(struct reader *r, const char *prefix, struct segcom_chain *chains,
		       u32 *count, int (*read_chain)(struct reader *r,
						     const struct segcom_node *node,
						     struct segcom_chain *chain))
{
	const void *handle;
	int number = -1;

	while ((handle = next_chain(r->display, prefix, &number))) {
		struct segcom_node node = segcom_node_below(r->display, handle);

		if (*count == SEGCOM_MAX_CHAINS)
			return segcom_node_refuse(&node, NULL,
						  "a panel may have %u chains of a kind at most",
						  SEGCOM_MAX_CHAINS);
		chains[*count].number = number;
		if (read_chain(r, &node, &chains[(*count)++]))
			return -EINVAL;
	}
	if (!*count)
		segcom_node_refuse(r->display, NULL, "has no %s0 node", prefix);

	return segcom_node_status(r->display);
}

int segcom_chains_read(struct segcom_wiring *wiring, struct segcom_glass *glass,
		       const struct segcom_node *display)
{
	struct reader r = { .wiring = wiring, .glass = glass, .display = display };

	if (read_chains(&r, "commons-", wiring->commons, &wiring->common_chains, read_commons) ||
	    read_chains(&r, "segments-", wiring->segments, &wiring->segment_chains, read_segments))
		return -EINVAL;

	for (u32 scan = 0; scan < wiring->scans; scan++)
		glass->columns = max(glass->columns, r.next_column[scan]);

	return 0;
}
