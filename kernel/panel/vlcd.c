// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the properties of the drive voltage VLCD, and corrects it for the temperature. */

#include "panel/vlcd.h"

/* From the limits of a Winstar WG320240B0; usual for STN glass. */
#define DEFAULT_PPM_PER_K	-1900
#define MAX_PPM_PER_K		10000
#define MIN_VLCD_UV		1000000
#define MAX_VLCD_UV		60000000
#define MAX_OFFSET_UV		20000000
/* Beyond what any glass works at, so a reading there is a broken sensor. */
#define COLDEST_MC		-40000
#define HOTTEST_MC		100000

static s32 read_signed(const struct segcom_node *node, const char *name, s32 most, s32 fallback)
{
	s32 value = segcom_node_u32(node, name, 0, U32_MAX, fallback);

	if (value < -most || value > most)
		segcom_node_refuse(node, name, "%d is outside %d to %d", value, -most, most);

	return value;
}

static void read_range(struct segcom_vlcd *vlcd, const struct segcom_node *node)
{
	u32 range[2];

	if (!segcom_node_cells(node, "segcom,vlcd-range-microvolt", range, 2, 2))
		return;

	vlcd->min_uv = range[0];
	vlcd->max_uv = range[1];
	if (range[0] < MIN_VLCD_UV || range[0] > range[1] || range[1] > MAX_VLCD_UV)
		segcom_node_refuse(node, "segcom,vlcd-range-microvolt",
				   "<%u %u> is not a rising range within %u to %u", range[0],
				   range[1], MIN_VLCD_UV, MAX_VLCD_UV);
	if (vlcd->uv && (vlcd->uv < range[0] || vlcd->uv > range[1]))
		segcom_node_refuse(node, "segcom,vlcd-microvolt",
				   "%u is outside segcom,vlcd-range-microvolt", vlcd->uv);
}

void segcom_vlcd_read(struct segcom_vlcd *vlcd, const struct segcom_node *node, bool negative,
		      u32 vdd_uv, const struct segcom_amplifier *amplifier)
{
	const char *zone = segcom_node_string(node, "segcom,thermal-zone");

	if (segcom_node_cells(node, "segcom,vlcd-microvolt", &vlcd->uv, 1, 1) && (s32)vlcd->uv < 0)
		segcom_node_refuse(node, "segcom,vlcd-microvolt",
				   "is V0 - V5, which is positive; for a rail below ground, add VDD to its size and give segcom,vlcd-negative");
	vlcd->uv = segcom_node_u32(node, "segcom,vlcd-microvolt", MIN_VLCD_UV, MAX_VLCD_UV, 0);
	read_range(vlcd, node);
	vlcd->negative = segcom_node_flag(node, "segcom,vlcd-negative") || negative;
	/* A negative rail is set from ground, and V0 is at VDD. */
	vlcd->offset_uv = read_signed(node, "segcom,vlcd-offset-microvolt", MAX_OFFSET_UV,
				      vlcd->negative ? vdd_uv ?: 5500000 : 0);
	vlcd->ppm_per_k = read_signed(node, "segcom,vlcd-ppm-per-kelvin", MAX_PPM_PER_K,
				      DEFAULT_PPM_PER_K);

	if (zone && (!*zone || strlen(zone) >= sizeof(vlcd->thermal_zone)))
		segcom_node_refuse(node, "segcom,thermal-zone", "must be a name of 1 to %zu characters",
				   sizeof(vlcd->thermal_zone) - 1);
	else if (zone)
		memcpy(vlcd->thermal_zone, zone, strlen(zone));

	if ((zone || amplifier->gain_ppm) && !vlcd->max_uv)
		segcom_node_refuse(node, "segcom,vlcd-range-microvolt",
				   "missing; VLCD is only ever set within the range of STN glass");
}

u32 segcom_vlcd_at(const struct segcom_vlcd *vlcd, u32 uv, s32 mc)
{
	s32 from_nominal_mk = clamp_t(s32, mc, COLDEST_MC, HOTTEST_MC) - SEGCOM_VLCD_NOMINAL_MC;
	u64 factor_ppb = 1000000000LL + vlcd->ppm_per_k * from_nominal_mk;

	return clamp_t(u64, div_u64(uv * factor_ppb, 1000000000), vlcd->min_uv, vlcd->max_uv);
}
