// SPDX-License-Identifier: GPL-2.0-or-later

#include "contrast.h"

/* From the limits of a Winstar WG320240B0; usual for STN glass. */
#define DEFAULT_PPM_PER_K	-1900
#define MAX_PPM_PER_K		10000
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

void segcom_contrast_read(struct segcom_panel *panel, const struct segcom_node *node)
{
	const char *zone = segcom_node_string(node, "segcom,thermal-zone");
	/* A negative rail is set from ground, and V0 is at VDD. */
	s32 offset_uv = panel->vlcd_negative ? panel->vdd_uv ?: 5500000 : 0;

	panel->vlcd_offset_uv = read_signed(node, "segcom,vlcd-offset-microvolt", MAX_OFFSET_UV,
					    offset_uv);
	panel->vlcd_ppm_per_k = read_signed(node, "segcom,vlcd-ppm-per-kelvin", MAX_PPM_PER_K,
					    DEFAULT_PPM_PER_K);

	if (zone && (!*zone || strlen(zone) >= sizeof(panel->thermal_zone)))
		segcom_node_refuse(node, "segcom,thermal-zone", "must be a name of 1 to %zu characters",
				   sizeof(panel->thermal_zone) - 1);
	else if (zone)
		memcpy(panel->thermal_zone, zone, strlen(zone));

	if ((zone || segcom_has_channel(panel, SEGCOM_CHANNEL_VLCD)) && !panel->vlcd_max_uv)
		segcom_node_refuse(node, "segcom,vlcd-range-microvolt",
				   "missing; VLCD is only ever set within the range of STN glass");
}

u32 segcom_contrast_at(const struct segcom_panel *panel, u32 uv, s32 mc)
{
	s32 from_nominal_mk = clamp_t(s32, mc, COLDEST_MC, HOTTEST_MC) - SEGCOM_CONTRAST_MC;
	u64 factor_ppb = 1000000000LL + panel->vlcd_ppm_per_k * from_nominal_mk;

	return clamp_t(u64, div_u64(uv * factor_ppb, 1000000000), panel->vlcd_min_uv,
		       panel->vlcd_max_uv);
}
