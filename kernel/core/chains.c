// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The segments-N and commons-N nodes and their chips.
 *
 * Commons are read first, since they define the scans. Order comes from the
 * numbers alone: applying an overlay reverses the order of nodes.
 */

#include "chips.h"
#include "describe-steps.h"
#include "layout.h"

#define MAX_GENERIC_NS		100000

static const struct segcom_generic_timing cautious_segment = { 250, 100, 80, 80, 150 };
static const struct segcom_generic_timing cautious_common = { 1000, 100, 100, 100, 0 };
/* Those of the EK73217, and time for a row to close. */
static const struct segcom_generic_timing cautious_gate = { 5000, 2500, 700, 700, 3000 };

static const char *const segments_properties[] = { "data-lines", "scan", "shift-register", NULL };
static const char *const commons_properties[] = { "chained-scan", NULL };
static const char *const chip_properties[] = {
	"output-count", "reverse", "outputs", "pixels", "dual",
	"period-ns", "width-ns", "setup-ns", "hold-ns", "latch-ns", NULL
};

struct reader {
	struct segcom_panel *panel;
	const struct segcom_node *display;
	u32 lines_taken;	/* host data lines, as a mask */
	u32 next_row;
	u32 next_column[SEGCOM_MAX_SCANS];
};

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
			segcom_node_refuse(&node, "reg", "another chip is in place %u", reg);
		found = child;
	}

	return found;
}

static int count_chips(const struct segcom_panel *panel, const struct segcom_node *node,
		       struct segcom_chain *chain)
{
	const void *child = NULL;

	chain->first = panel->chips;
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

static int read_model(const struct segcom_panel *panel, const struct segcom_node *node,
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

	for (u32 i = 0; i < panel->chips; i++) {
		const struct segcom_chip_info *other = &segcom_chips[panel->chip[i].model];

		if (info->tft != other->tft)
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
	const struct segcom_generic_timing *base = common ? &cautious_common : &cautious_segment;
	struct segcom_generic_timing *t = &chip->timing;
	u32 outputs = segcom_chips[chip->model].outputs;
	bool generic = !outputs, gate = chip->model == SEGCOM_GENERIC_GATE;

	if (gate)
		base = &cautious_gate;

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
	t->latch_ns = read_generic(node, "segcom,latch-ns", (generic && !common) || gate,
				   MAX_GENERIC_NS, base->latch_ns);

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

static int read_chip(struct segcom_panel *panel, const struct segcom_node *node, bool common,
		     u32 *next)
{
	struct segcom_chip *chip = &panel->chip[panel->chips];

	if (read_model(panel, node, common, chip))
		return -EINVAL;
	segcom_node_allow(node, chip_properties);
	chip->reverse = segcom_node_flag(node, "segcom,reverse");
	chip->dual = segcom_node_flag(node, "segcom,dual");
	if (read_size_and_timing(node, common, chip))
		return -EINVAL;
	panel->tft = segcom_chips[chip->model].tft;
	if (chip->dual && (!common || panel->tft || chip->outputs % 2))
		return segcom_node_refuse(node, "segcom,dual",
					  "only for a common chip with two equal halves");
	panel->chips++;

	return read_bonding(node, common, chip, next);
}

static int read_commons(struct reader *r, const struct segcom_node *node,
			struct segcom_chain *chain)
{
	struct segcom_panel *panel = r->panel;
	u32 lines = 0;

	segcom_node_allow(node, commons_properties);
	chain->scan = panel->scans++;
	chain->chained = segcom_node_flag(node, "segcom,chained-scan");
	panel->chained |= chain->chained;
	if (chain->chained && !chain->scan)
		return segcom_node_refuse(node, "segcom,chained-scan",
					  "the first scan has no scan before it");
	if (count_chips(panel, node, chain))
		return -EINVAL;

	for (u32 reg = 0; reg < chain->chips; reg++) {
		struct segcom_node child = segcom_node_below(node, find_chip(node, reg));
		const struct segcom_chip *chip = &panel->chip[panel->chips];

		if (read_chip(panel, &child, true, &r->next_row))
			return -EINVAL;
		lines += chip->outputs >> chip->dual;
		panel->scan_lines = max(panel->scan_lines, lines);
		if (chip->dual) {
			lines = chip->outputs / 2;
			panel->scans++;
		}
		if (panel->scan_lines > SEGCOM_MAX_ROWS || panel->scans > SEGCOM_MAX_SCANS)
			return segcom_node_refuse(&child, NULL,
						  "a panel may have %u scans of %u lines at most",
						  SEGCOM_MAX_SCANS, SEGCOM_MAX_ROWS);
	}

	return 0;
}

/* The wire format has a place for each of the 48 pins. */
static int read_tft_lines(struct segcom_panel *panel, const struct segcom_node *node,
			  struct segcom_chain *chain)
{
	u32 lines[SEGCOM_TFT_DATA_LINES];
	u32 count = segcom_node_cells(node, "segcom,data-lines", lines, SEGCOM_TFT_DATA_LINES,
				      SEGCOM_TFT_DATA_LINES);

	for (u32 i = 0; i < count; i++)
		if (lines[i] != i)
			segcom_node_refuse(node, "segcom,data-lines", "TFT glass takes them in order");
	if (panel->segment_chains > 1 || panel->common_chains > 1)
		segcom_node_refuse(node, NULL, "TFT glass has one chain of each kind");
	chain->width = SEGCOM_TFT_DATA_LINES / 8;
	panel->data_lines = SEGCOM_TFT_DATA_LINES;

	return segcom_node_status(node);
}

static int read_data_lines(struct reader *r, const struct segcom_node *node,
			   struct segcom_chain *chain)
{
	u32 lines[SEGCOM_MAX_BUS_WIDTH] = { 0, 1, 2, 3 };

	if (r->panel->tft)
		return read_tft_lines(r->panel, node, chain);

	chain->width = segcom_node_cells(node, "segcom,data-lines", lines, 1,
					 SEGCOM_MAX_BUS_WIDTH) ?: 4;
	for (u32 i = 0; i < chain->width; i++) {
		if (lines[i] >= SEGCOM_MAX_DATA_LINES)
			return segcom_node_refuse(node, "segcom,data-lines", "%u is outside 0 to %u",
						  lines[i], SEGCOM_MAX_DATA_LINES - 1);
		if (r->lines_taken & BIT(lines[i]))
			return segcom_node_refuse(node, "segcom,data-lines",
						  "host data line %u is used twice", lines[i]);
		r->lines_taken |= BIT(lines[i]);
		chain->data_line[i] = lines[i];
		r->panel->data_lines = max(r->panel->data_lines, lines[i] + 1);
	}

	return segcom_node_status(node);
}

static int read_segments(struct reader *r, const struct segcom_node *node,
			 struct segcom_chain *chain)
{
	struct segcom_panel *panel = r->panel;

	segcom_node_allow(node, segments_properties);
	chain->scan = segcom_node_u32(node, "segcom,scan", 0, panel->scans - 1, 0);
	chain->shift_register = segcom_node_flag(node, "segcom,shift-register");
	if (read_data_lines(r, node, chain) || count_chips(panel, node, chain))
		return -EINVAL;

	for (u32 reg = 0; reg < chain->chips; reg++) {
		struct segcom_node child = segcom_node_below(node, find_chip(node, reg));
		const struct segcom_chip_info *info;

		if (read_chip(panel, &child, false, &r->next_column[chain->scan]))
			return -EINVAL;
		info = &segcom_chips[panel->chip[panel->chips - 1].model];
		if (!(info->bus_widths & BIT(chain->width)))
			return segcom_node_refuse(node, "segcom,data-lines",
						  "%s takes %s data lines, not %u", info->name,
						  info->bus_widths & BIT(8) ? "4 or 8" : "4",
						  chain->width);
		if (chain->shift_register && info->outputs)
			return segcom_node_refuse(node, "segcom,shift-register",
						  "only for generic chips; %s has an enable chain",
						  info->name);
	}

	if (panel->tft && chain->chips > SEGCOM_TFT_MAX_CHIPS)
		return segcom_node_refuse(node, NULL, "a cascade may have %u LH168R at most",
					  SEGCOM_TFT_MAX_CHIPS);

	panel->clocks = max(panel->clocks, segcom_chain_clocks(panel, chain));
	if (panel->clocks > SEGCOM_MAX_COLUMNS)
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

int segcom_chains_read(struct segcom_panel *panel, const struct segcom_node *display)
{
	struct reader r = { .panel = panel, .display = display };

	if (read_chains(&r, "commons-", panel->commons, &panel->common_chains, read_commons) ||
	    read_chains(&r, "segments-", panel->segments, &panel->segment_chains, read_segments))
		return -EINVAL;

	panel->rows = r.next_row;
	for (u32 scan = 0; scan < panel->scans; scan++)
		panel->columns = max(panel->columns, r.next_column[scan]);

	return segcom_layout_check(panel, display->err);
}
