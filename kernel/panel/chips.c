// SPDX-License-Identifier: GPL-2.0-or-later
/* The supported chips with the limits of their datasheets, and the timing that follows. */

#include "panel/chips.h"

/* S6B0796 and ST8016S in common mode, at any supply. */
#define COMMON_TWLP_NS		250
#define COMMON_TSU_NS		30	/* also covers tWLPH */
#define COMMON_TH_NS		50

/* Only S6B0796 and ST8016S state these; the others get them too. */
#define TSD_NS			100
#define TWDL_NS			1200

/* Outputs take up to 1.2 us (tPD) to move, which must stay a small part of a line. */
#define MIN_LINE_NS		5000

const struct segcom_chip_info segcom_chips[SEGCOM_MODELS] = {
	[SEGCOM_S6B0796] = {
		.compatible = "samsung,s6b0796",
		.name = "S6B0796",
		.family = SEGCOM_FAMILY_S6B0796,
		.outputs = 240,
		.bus_widths = BIT(4) | BIT(8),
		.common = true,
		.dual = true,
		.vdd_max_uv = 5500000,
		.vlcd_min_uv = 15000000,
		.vlcd_max_uv = 32000000,
		.grades = {
			/* VDD, TWCK, TWCKH, TWCKL, TDS, TDH, TWLPH, TSL, TLS, TLH */
			{ 4500000, 50, 15, 15, 10, 12, 15, 30, 25, 25, 0, 0 },
			{ 3000000, 66, 23, 23, 15, 23, 30, 50, 30, 30, 0, 0 },
			{ 2400000, 82, 28, 28, 20, 23, 30, 65, 30, 30, 0, 0 },
		},
		.straps = {
			.segment = "S/C=H", .common = "S/C=L",
			.forward = "L/R=H (in EIO1, out EIO2)",
			.reverse = "L/R=L (in EIO2, out EIO1)",
			.bus4 = "MD=H", .bus8 = "MD=L",
			.single = "MD=L", .dual = "MD=H, FLM also to DI7",
			.first_enable = "enable input low",
		},
	},
	[SEGCOM_ST8016S] = {
		.compatible = "sitronix,st8016s",
		.name = "ST8016S",
		.family = SEGCOM_FAMILY_S6B0796,
		.outputs = 160,
		.bus_widths = BIT(4) | BIT(8),
		.common = true,
		.dual = true,
		.vdd_max_uv = 5500000,
		.vlcd_min_uv = 15000000,
		.vlcd_max_uv = 30000000,
		.max_tap_uv = 10000000,
		/* The AC tables, which are slower than the front page claims. */
		.grades = {
			/* VDD, tWCK, tWCKH, tWCKL, tDS, tDH, tWLPH, tSL, tLS, tLH */
			{ 4500000, 66, 23, 23, 15, 23, 30, 50, 30, 30, 0, 0 },
			{ 3000000, 82, 28, 28, 20, 23, 30, 51, 30, 30, 0, 0 },
			{ 2500000, 125, 51, 51, 30, 40, 51, 51, 51, 51, 0, 0 },
		},
		.straps = {
			.segment = "S/C=H", .common = "S/C=L",
			.forward = "L/R=H (in EIO1, out EIO2)",
			.reverse = "L/R=L (in EIO2, out EIO1)",
			.bus4 = "MD=L", .bus8 = "MD=H",
			.single = "MD=L", .dual = "MD=H, FLM also to DI7",
			.first_enable = "enable input low",
		},
	},
	[SEGCOM_SED1640] = {
		.compatible = "epson,sed1640",
		.name = "SED1640",
		.family = SEGCOM_FAMILY_SED1640,
		.outputs = 80,
		.bus_widths = BIT(4),
		.vlcd_negative = true,
		.vdd_max_uv = 5500000,
		.vlcd_min_uv = 12000000,
		.vlcd_max_uv = 28000000,
		.min_bias = 6,		/* V2 within 3/9 of V5 */
		.fr_window_ns = 900,	/* tDF */
		.grades = {
			/* VDD, tC, tWCH, tWCL, tDS, tDH, tWLH, -, -, tLH, tER + tSUE */
			{ 4500000, 100, 30, 30, 30, 20, 40, 0, 0, 40, 90 + 35, 0 },
			{ 3000000, 133, 50, 50, 50, 30, 65, 0, 0, 65, 150 + 40, 0 },
			{ 2700000, 153, 50, 50, 50, 30, 75, 0, 0, 75, 150 + 50, 0 },
		},
		.straps = {
			.forward = "SHL=H (in EIO1, out EIO2)",
			.reverse = "SHL=L (in EIO2, out EIO1)",
			.first_enable = "enable input high",
		},
	},
	[SEGCOM_KS0786] = {
		.compatible = "samsung,ks0786",
		.name = "KS0786",
		.family = SEGCOM_FAMILY_KS0786,
		.outputs = 80,
		.bus_widths = BIT(4),
		.vlcd_negative = true,
		.vdd_max_uv = 5500000,
		.vlcd_min_uv = 10000000,
		.vlcd_max_uv = 33000000,
		.grades = {
			/* VDD, 1/fCLK2, tcWH, tcWL, tDSU, tDH, tw1, tSL2, tLS1, tLS2, -, duty */
			{ 4500000, 125, 45, 45, 20, 20, 45, 45, 45, 10, 0, 400 },
			{ 2700000, 154, 60, 60, 20, 20, 60, 60, 60, 10, 0, 300 },
		},
		/* The datasheet's direction table is empty; this follows from the pad layout. */
		.straps = {
			.forward = "SHL=L (in EO, out EI; direction assumed)",
			.reverse = "SHL=H (in EI, out EO; direction assumed)",
			.first_enable = "enable input low",
		},
	},
	[SEGCOM_GENERIC_SEGMENT] = {
		.compatible = "segcom,generic-segment",
		.name = "generic segment",
		.bus_widths = BIT(SEGCOM_MAX_BUS_WIDTH + 1) - BIT(1),
		.default_timing = { 250, 100, 80, 80, 150 },
	},
	[SEGCOM_GENERIC_COMMON] = {
		.compatible = "segcom,generic-common",
		.name = "generic common",
		.common = true,
		.dual = true,
		.default_timing = { 1000, 100, 100, 100, 0 },
	},
	[SEGCOM_LH168R] = {
		.compatible = "sharp,lh168r",
		.name = "LH168R",
		.family = SEGCOM_FAMILY_LH168R,
		.outputs = 384,
		.bus_widths = BIT(6),
		.kind = SEGCOM_GLASS_TFT,
		.max_cascade = 10,
		.vdd_max_uv = 3600000,
		.vlcd_min_uv = 8000000,
		.vlcd_max_uv = 13000000,
		/* It samples as CK rises, so data is set up while CK is low. */
		.grades = {
			/* VCC, 1/fCK, tCWH, tCWL, tSUD, tHD, -, -, -, tHLS */
			{ 2700000, 16, 4, 4, 4, 2, 0, 0, 0, 7, 0, 0 },
			{ 2500000, 25, 8, 8, 6, 6, 0, 0, 0, 7, 0, 0 },
		},
		.straps = {
			.forward = "LBR=H (in SPOI, out SPIO)",
			.reverse = "LBR=L (in SPIO, out SPOI)",
		},
	},
	[SEGCOM_GENERIC_GATE] = {
		.compatible = "segcom,generic-gate",
		.name = "generic gate",
		.common = true,
		.kind = SEGCOM_GLASS_TFT,
		/* Those of the EK73217, and time for a row to close. */
		.default_timing = { 5000, 2500, 700, 700, 3000 },
	},
};

const struct segcom_grade *segcom_chip_slowest(const struct segcom_chip_info *info)
{
	u32 i = ARRAY_SIZE(info->grades) - 1;

	while (i && !info->grades[i].vdd_min_uv)
		i--;

	return &info->grades[i];
}

const struct segcom_grade *segcom_chip_grade(const struct segcom_chip_info *info, u32 vdd_uv)
{
	const struct segcom_grade *grade = info->grades;
	const struct segcom_grade *slowest = segcom_chip_slowest(info);

	if (!vdd_uv)
		return slowest;
	if (vdd_uv < slowest->vdd_min_uv || vdd_uv > info->vdd_max_uv)
		return NULL;
	while (vdd_uv < grade->vdd_min_uv)
		grade++;

	return grade;
}

bool segcom_chips_need_negative_vlcd(const struct segcom_wiring *wiring)
{
	for (u32 i = 0; i < wiring->chips; i++)
		if (segcom_chips[wiring->chip[i].model].vlcd_negative)
			return true;

	return false;
}

static void raise_to(u32 *ns, u32 limit)
{
	*ns = max(*ns, limit);
}

static void add_segment(struct segcom_timing *t, const struct segcom_chip *chip, u32 vdd_uv)
{
	const struct segcom_chip_info *info = &segcom_chips[chip->model];
	const struct segcom_generic_timing *generic = &chip->timing;
	const struct segcom_grade *grade;

	if (!info->outputs) {
		raise_to(&t->xck_period, generic->period_ns);
		raise_to(&t->xck_high, generic->width_ns);
		raise_to(&t->xck_low, generic->width_ns);
		raise_to(&t->setup, generic->setup_ns);
		raise_to(&t->hold, generic->hold_ns);
		raise_to(&t->lp_high, generic->latch_ns);
		raise_to(&t->lp_after, generic->latch_ns);
		return;
	}

	grade = segcom_chip_grade(info, vdd_uv);
	raise_to(&t->xck_period, grade->twck);
	raise_to(&t->xck_high, grade->twckh);
	raise_to(&t->xck_low, grade->twckl);
	raise_to(&t->setup, grade->tds);
	raise_to(&t->hold, grade->tdh);
	raise_to(&t->lp_high, grade->twlph);
	/* The datasheets' figures are lost; a parked clock meets any reading of these. */
	raise_to(&t->lp_before, grade->tsl);
	raise_to(&t->lp_after, grade->tls);
	raise_to(&t->lp_after, grade->tlh);
	raise_to(&t->lp_after, grade->enable_reset);
	raise_to(&t->fr_window, info->fr_window_ns);
}

static void add_common(struct segcom_timing *t, const struct segcom_chip *chip)
{
	raise_to(&t->line, chip->timing.period_ns);
	raise_to(&t->lp_high, chip->timing.width_ns);
	raise_to(&t->lp_high, chip->timing.setup_ns);
	raise_to(&t->lp_after, chip->timing.hold_ns);

	if (segcom_chips[chip->model].outputs) {
		raise_to(&t->line, COMMON_TWLP_NS);
		raise_to(&t->lp_high, COMMON_TSU_NS);
		raise_to(&t->lp_after, COMMON_TH_NS);
	}
}

void segcom_chips_timing(const struct segcom_wiring *wiring, u32 vdd_uv,
			 struct segcom_timing *timing)
{
	/* The common chains' chips come first. */
	u32 commons = wiring->segments[0].first;

	*timing = (struct segcom_timing){
		.line = MIN_LINE_NS, .blank = TWDL_NS, .unblank = TSD_NS
	};

	for (u32 i = 0; i < commons; i++)
		add_common(timing, &wiring->chip[i]);
	for (u32 i = commons; i < wiring->chips; i++)
		add_segment(timing, &wiring->chip[i], vdd_uv);
}
EXPORT_SYMBOL_GPL(segcom_chips_timing);
