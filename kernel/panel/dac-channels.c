// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads which DAC channels a panel has, and converts between their codes and microvolts. */

#include "panel/dac-channels.h"

#define PV_PER_UV	1000000
#define LIMIT_UV	1000000000
#define MAX_OFFSET_UV	100000000
#define MAX_GAIN_PPM	50000000
#define MIN_GAIN_PPM	10000

const char *const segcom_channel_names[SEGCOM_CHANNELS] = {
	"vh0", "vh32", "vh64", "vh96", "vh128", "vh160", "vh192", "vh224", "vh256",
	"vl256", "vl224", "vl192", "vl160", "vl128", "vl96", "vl64", "vl32", "vl0", "vcom",
	"vlcd",
};

static u64 magnitude(s64 value)
{
	return value < 0 ? -value : value;
}

/* Which channel each name stands for. Returns how many there are. */
static u32 read_names(const struct segcom_node *node, u8 *channels)
{
	const char *property = "io-channel-names", *name = segcom_node_string(node, property), *end;
	u32 count = 0, seen = 0;
	int len;

	if (!name != !segcom_node_has(node, "io-channels"))
		segcom_node_refuse(node, name ? "io-channels" : property,
				   "missing; the channels and their names go together");
	if (!name)
		return 0;

	node->tree->property(node->tree, node->handle, property, &len);
	for (end = name + len; name < end; name += strlen(name) + 1) {
		u32 i = 0;

		while (i < SEGCOM_CHANNELS && strcmp(name, segcom_channel_names[i]))
			i++;
		if (i == SEGCOM_CHANNELS || seen & BIT(i)) {
			segcom_node_refuse(node, property, "\"%.20s\" is %s", name,
					   i < SEGCOM_CHANNELS ? "listed twice" : "not a known name");
			return 0;
		}
		seen |= BIT(i);
		channels[count++] = i;
	}

	return count;
}

/* One signed number for all @count channels, or one for each. */
static void read_each(const struct segcom_node *node, const char *property, s32 *values, u32 count,
		      s32 fallback, u32 least, u32 most)
{
	u32 cells[SEGCOM_CHANNELS];
	u32 given = segcom_node_cells(node, property, cells, 1, SEGCOM_CHANNELS);

	if (given && (!count || (given != 1 && given != count))) {
		segcom_node_refuse(node, property, "%u numbers for %u io-channels", given, count);
		given = 0;
	}
	for (u32 i = 0; i < count; i++) {
		values[i] = given ? (s32)cells[given == 1 ? 0 : i] : fallback;
		if (magnitude(values[i]) < least || magnitude(values[i]) > most)
			segcom_node_refuse(node, property, "%d is outside %u to %u, of either sign",
					   values[i], least, most);
	}
}

void segcom_channels_read(struct segcom_amplifier *amplifier, const struct segcom_node *node)
{
	s32 gain[SEGCOM_CHANNELS], offset[SEGCOM_CHANNELS];
	u8 channels[SEGCOM_CHANNELS];
	u32 count = read_names(node, channels);

	read_each(node, "segcom,amplifier-gain-ppm", gain, count, SEGCOM_UNITY_PPM, MIN_GAIN_PPM,
		  MAX_GAIN_PPM);
	read_each(node, "segcom,amplifier-offset-microvolt", offset, count, 0, 0, MAX_OFFSET_UV);
	for (u32 i = 0; i < count; i++)
		amplifier[channels[i]] = (struct segcom_amplifier){ gain[i], offset[i] };
}

static s64 divide_closest(s64 n, s64 d)
{
	s64 quotient = div64_u64(magnitude(n) + (magnitude(d) >> 1), magnitude(d));

	return (n < 0) == (d < 0) ? quotient : -quotient;
}

s32 segcom_scale_to_uv(const struct segcom_scale *scale, s32 raw)
{
	s64 steps = (s64)raw + scale->raw_offset;

	if (magnitude(steps) > div64_u64((u64)LIMIT_UV * PV_PER_UV, magnitude(scale->step_pv)))
		return (steps < 0) == (scale->step_pv < 0) ? LIMIT_UV : -LIMIT_UV;

	return divide_closest(steps * scale->step_pv, PV_PER_UV) + scale->offset_uv;
}

s64 segcom_scale_to_raw(const struct segcom_scale *scale, s32 uv)
{
	return divide_closest(((s64)uv - scale->offset_uv) * PV_PER_UV, scale->step_pv) -
	       scale->raw_offset;
}

int segcom_scale_round(const struct segcom_scale *scale, s32 *uv, s32 lo_uv, s32 hi_uv)
{
	s64 raw = segcom_scale_to_raw(scale, *uv);
	int up = scale->step_pv > 0 ? 1 : -1;

	for (int tries = 0; tries < 2 && raw >= scale->raw_min && raw <= scale->raw_max; tries++) {
		s32 made = segcom_scale_to_uv(scale, raw);

		if (made >= lo_uv && made <= hi_uv) {
			*uv = made;
			return 0;
		}
		raw += made < lo_uv ? up : -up;
	}

	return -ERANGE;
}
