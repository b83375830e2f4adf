// SPDX-License-Identifier: GPL-2.0-or-later

#include "sim/capture/map.h"
#include "sim/identify/report.h"
#include "stn/signals.h"

/* With fewer changes along its lines, a picture does not show what its bits mean. */
#define LEAST_DETAIL	64
/* No controller scans outside these. */
#define LEAST_HZ	5
#define MOST_HZ		5000

static void print_signals(const struct segcom_signals *signals, FILE *file)
{
	static const char *const taken[SEGCOM_CLOCKINGS] = {
		[SEGCOM_RISING_EDGE] = "as XCK rises",
		[SEGCOM_BOTH_EDGES] = "at both edges of XCK",
		[SEGCOM_TWO_CLOCKS] = "as XCK and XCK2 fall in turn",
	};

	if (signals->clocking)
		fprintf(file, "clocking: %s; data is taken %s\n",
			segcom_clocking_names[signals->clocking], taken[signals->clocking]);
	if (signals->active_low & SEGCOM_SIGNAL_LP)
		fputs("LP: active low\n", file);
	if (signals->active_low & SEGCOM_SIGNAL_FLM)
		fputs("FLM: active low\n", file);
	if (signals->row_line)
		fputs("row clock: YSCL takes FLM\n", file);
	if (signals->enable_line)
		fprintf(file, "enable clock: XECL falls after every %u words\n",
			signals->enable_words);
}

void segcom_report_findings(const struct segcom_identification *job, FILE *file)
{
	const struct segcom_measurement *m = &job->m;
	u64 sample_ps = job->capture->channels.sample_ps;

	fputs("channels: ", file);
	segcom_capture_print_map(job->capture, file);
	fprintf(file, "\nsize: %ux%u\nlayout: %s\nbus width: %u\n", job->guess.width,
		job->guess.height, job->guess.layout->name, m->bus_width);
	if (job->capture->channels.time_unit_ps)
		fprintf(file, "times: column 1, in units of %g s\n",
			job->capture->channels.time_unit_ps / 1e12);
	fprintf(file, "refresh: %.2f Hz\nlines: %u\nblank lines: %d\nclocks: %u\n", m->refresh_hz,
		m->frame.lines, job->guess.is.blank_lines, m->clocks);
	print_signals(&m->signals, file);
	if (!m->fr_lines)
		fputs("FR period: no FR\n", file);
	else if (m->fr_lines == m->frame.lines)
		fputs("FR period: flips every frame\n", file);
	else
		fprintf(file, "FR period: flips every %u lines\n", m->fr_lines);
	if ((u64)m->least_ps[SEGCOM_LEAST_XCK_PERIOD] < 5 * sample_ps / 2)
		fputs("warning: XCK has under three samples a period, so clocks may be lost; sample faster\n",
		      file);
}

static void print_other_layouts(const struct segcom_identification *job, FILE *file)
{
	struct segcom_choices choices = job->given;
	struct segcom_guess other;
	const char *lead = "; or";

	fprintf(file, "  --layout %s", job->guess.layout->name);
	for (choices.layout = 0; choices.layout < SEGCOM_LAYOUTS; choices.layout++) {
		if (choices.layout == job->guess.is.layout ||
		    !segcom_guess(&other, &job->m, &choices))
			continue;
		fprintf(file, "%s %s (%ux%u)", lead, other.layout->name, other.width, other.height);
		lead = ",";
	}
	fputc('\n', file);
}

void segcom_report_doubts(const struct segcom_identification *job, FILE *file)
{
	const struct segcom_choices *given = &job->given, *is = &job->guess.is;
	const struct segcom_measurement *m = &job->m;

	fprintf(file, "Pins alone cannot tell these. If %s looks wrong, change them:\n",
		job->picture);
	if (given->layout == SEGCOM_OPEN)
		print_other_layouts(job, file);
	if (given->low_leftmost == SEGCOM_OPEN && job->guess.chain_width > 1)
		fprintf(file, "  --leftmost %s; the other mirrors each group of %u columns\n",
			is->low_leftmost ? "low" : "high", job->guess.chain_width);
	if (given->high_upper == SEGCOM_OPEN && job->guess.layout->scans > 1)
		fprintf(file, "  --upper %s; the other swaps the halves\n",
			is->high_upper ? "high" : "low");
	if (given->blank_lines == SEGCOM_OPEN)
		fprintf(file, "  --blank-lines %d; a blank line looks like an empty row\n",
			is->blank_lines);
	if (given->idle_clocks == SEGCOM_OPEN || given->lead_clocks == SEGCOM_OPEN)
		fprintf(file, "  --idle-clocks %d --lead-clocks %d; these look like empty columns\n",
			is->idle_clocks, is->lead_clocks);
	if (!job->bus_width)
		fprintf(file, "  --bus-width %u; a data line that never moves looks like a spare channel\n",
			m->bus_width);
	for (u32 line = 0; line < m->bus_width; line++)
		if (m->still & BIT_ULL(line))
			fprintf(file, "  D%u never moves: check its probe, or capture a busier picture\n",
				line);
	if (job->capture->either_edge)
		fputs("  --clocking falling-edge; the data is the same at both edges, so rising-edge would fit too\n",
		      file);
	if (!(job->capture->wires & BIT_ULL(SEGCOM_PIN_DISPOFF_N)))
		fputs("  No /DISPOFF was captured. If the module has no such pin, add segcom,no-dispoff, or DC can ruin it.\n",
		      file);
	if (m->no_dispoff)
		fputs("  VLCD is switched while /DISPOFF is high, so the module is taken to have no such pin.\n",
		      file);
	if (!m->fr_lines && job->capture->wires & BIT_ULL(SEGCOM_PIN_FR))
		fputs("  FR never moves, so the module is taken to make its own. If it has that pin, check the probe and capture again, or DC will ruin it.\n",
		      file);
	else if (!m->fr_lines)
		fputs("  The module is taken to make its own FR. If it has an M pin, capture that too.\n",
		      file);
	fputs("  The supplies' voltages and polarity must be measured on the original board.\n",
	      file);
}

static bool has_second_latch(const struct segcom_measurement *m)
{
	u32 empty = 0;

	for (u32 line = 0; line < m->clocked_lines; line++)
		empty += !m->frame.clocks[line];

	return empty > 1 && empty * 3 > m->clocked_lines;
}

/*
 * Two lines that carry one pixel change together, as neighbours do and halves do not. But they
 * never differ, or else they do so over whole areas, where neighbours would be fine stripes.
 */
static bool has_gray_bits(const struct segcom_measurement *m)
{
	u32 changes = 0, together = 0, mixed = 0, flat = 0;

	for (u32 line = 1; m->bus_width == 2 && line < m->clocked_lines; line++) {
		const u16 *word = m->frame.word[line], *above = m->frame.word[line - 1];

		for (u32 i = 1; i < min(m->frame.clocks[line], m->frame.clocks[line - 1]); i++) {
			bool differ = (word[i] ^ word[i] >> 1) & 1;

			changes += word[i] != word[i - 1];
			together += (word[i] ^ word[i - 1]) == 3;
			mixed += differ;
			flat += differ && word[i] == word[i - 1] && word[i] == above[i];
		}
	}

	return changes >= LEAST_DETAIL && together * 5 > changes &&
	       (mixed * 50 < changes || flat * 2 > mixed);
}

u32 segcom_report_unexplained(const struct segcom_identification *job, FILE *file)
{
	const struct segcom_capture *capture = job->capture;
	u64 left = capture->busy & segcom_capture_spare(capture);
	u32 count = __builtin_popcountll(left), still = __builtin_popcount(job->m.still);

	for (; left; left &= left - 1)
		fprintf(file, "unexplained: channel %s moves, but fits no signal; give it a pin with --map, or --ignore it\n",
			capture->channels.name[__builtin_ctzll(left)]);
	if (!job->bus_width && capture->guessed & 1 && job->m.bus_width > 4 && still >= 3 &&
	    ++count)
		fprintf(file, "unexplained: %u channels move like data, which is no usual bus; give --bus-width, or --ignore some\n",
			job->m.bus_width - still);
	if ((job->m.refresh_hz < LEAST_HZ || job->m.refresh_hz > MOST_HZ) && ++count)
		fprintf(file, "unexplained: no panel runs at %.3g Hz; check the sample rate and the unit of the times\n",
			job->m.refresh_hz);
	if (has_second_latch(&job->m) && ++count)
		fputs("unexplained: every other LP has no line of its own, which is not supported\n",
		      file);
	if (job->given.layout == SEGCOM_OPEN && has_gray_bits(&job->m) && ++count)
		fputs("unexplained: both data lines seem to carry one pixel; several bits a pixel are not supported. If they do not, give --layout\n",
		      file);

	return count;
}
