// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A device tree from a fuzzer's bytes. Each byte is a choice, and most choices
 * keep the description valid, so that mutation gets as far as the waveform.
 * The last step spoils some properties, for the sake of the refusals.
 */

#include <libfdt.h>

#include "panel/dac-channels.h"
#include "panel/chips.h"
#include "fuzz.h"

enum phandle { GPIO = 1, SWITCHED, FIXED, PRU0, PRU1 };

struct builder {
	void *fdt;
	const u8 *data, *end;
	enum { ON_SPI, ON_GPIO, ON_PRU, ON_DPI } bus;
	enum segcom_model segment, common;
	bool tft;
	u32 scans, data_lines;
};

static u32 byte(struct builder *b)
{
	return b->data < b->end ? *b->data++ : 0;
}

/* True once in @n times, and never when the bytes have run out. */
static bool one_in(struct builder *b, u32 n)
{
	return byte(b) % n == n - 1;
}

/* From @lo to @hi, with every order of magnitude and both ends likely. */
static u32 number(struct builder *b, u32 lo, u32 hi)
{
	u32 shift = byte(b) % 12, share = byte(b);

	return lo + ((u64)(hi - lo) * share / 255 >> (shift < 4 ? 0 : shift - 3));
}

static void set_cells(struct builder *b, int node, const char *name, const u32 *cells, u32 count)
{
	fdt_setprop_empty(b->fdt, node, name);
	for (u32 i = 0; i < count; i++)
		fdt_appendprop_u32(b->fdt, node, name, cells[i]);
}

static void set_pair(struct builder *b, int node, const char *name, u32 first, u32 second)
{
	const u32 cells[] = { first, second };

	set_cells(b, node, name, cells, 2);
}

static void set_gpios(struct builder *b, int node, const char *name, u32 count)
{
	for (u32 i = 0; i < count; i++) {
		const fdt32_t cells[] = { cpu_to_fdt32(GPIO), cpu_to_fdt32(i), 0 };

		fdt_appendprop(b->fdt, node, name, cells, sizeof(cells));
	}
}

static void maybe_u32(struct builder *b, int node, const char *name, u32 n, u32 lo, u32 hi)
{
	bool wanted = one_in(b, n);
	u32 value = number(b, lo, hi);

	if (wanted)
		fdt_setprop_u32(b->fdt, node, name, value);
}

static bool maybe_flag(struct builder *b, int node, const char *name, u32 n)
{
	return one_in(b, n) && !fdt_setprop_empty(b->fdt, node, name);
}

static int add_node(struct builder *b, int parent, const char *prefix, u32 n)
{
	char name[32];

	snprintf(name, sizeof(name), "%s%u", prefix, n);

	return fdt_add_subnode(b->fdt, parent, name);
}

static int add_target(struct builder *b, const char *name, enum phandle phandle)
{
	int node = fdt_add_subnode(b->fdt, 0, name);

	fdt_setprop_u32(b->fdt, node, "phandle", phandle);

	return node;
}

static void add_board(struct builder *b)
{
	fdt_setprop_u32(b->fdt, add_target(b, "gpio", GPIO), "#gpio-cells", 2);
	fdt_setprop_string(b->fdt, add_target(b, "fixed", FIXED), "compatible", "regulator-fixed");
	add_target(b, "switched", SWITCHED);
	add_target(b, "pru@34000", PRU0);
	add_target(b, "pru@38000", PRU1);
}

/* Returns how many scans the chip adds. Chains that are given the same bytes fit each other. */
static u32 add_chip(struct builder *b, int chain, u32 reg, bool common)
{
	enum segcom_model model = common ? b->common : b->segment;
	int node = add_node(b, chain, "chip@", reg);
	u32 outputs;

	if (one_in(b, 16))
		model = byte(b) % SEGCOM_MODELS;
	outputs = segcom_chips[model].outputs;
	fdt_setprop_string(b->fdt, node, "compatible", segcom_chips[model].compatible);
	fdt_setprop_u32(b->fdt, node, "reg", reg);
	if (!outputs) {
		outputs = one_in(b, 32) ? number(b, 1, SEGCOM_MAX_COLUMNS) : 1 + byte(b) % 48;
		fdt_setprop_u32(b->fdt, node, "segcom,output-count", outputs);
		maybe_u32(b, node, "segcom,period-ns", 4, 1, 100000);
		maybe_u32(b, node, "segcom,width-ns", 4, 1, 100000);
		maybe_u32(b, node, "segcom,setup-ns", 4, 1, 100000);
		maybe_u32(b, node, "segcom,hold-ns", 4, 1, 100000);
		if (!common || b->tft)
			maybe_u32(b, node, "segcom,latch-ns", 4, 1, 100000);
	}
	maybe_flag(b, node, "segcom,reverse", 2);
	if (one_in(b, 4)) {
		u32 lo = number(b, 1, outputs), hi = number(b, lo, outputs);

		set_pair(b, node, "segcom,outputs", lo, hi);
		if (!reg && one_in(b, 4))
			set_pair(b, node, "segcom,pixels", hi - lo, 0);
	}

	return common && !b->tft && !(outputs % 2) && maybe_flag(b, node, "segcom,dual", 8);
}

static u32 add_chips(struct builder *b, int chain, bool common)
{
	u32 chips = one_in(b, 4) ? number(b, 2, 12) : 1, scans = 0;

	for (u32 reg = 0; reg < chips; reg++)
		scans += add_chip(b, chain, reg, common);

	return scans;
}

static void add_commons(struct builder *b, int display)
{
	u32 chains = !b->tft && one_in(b, 4) ? number(b, 2, 5) : 1;

	for (u32 n = 0; n < chains; n++) {
		int chain = add_node(b, display, "commons-", n);

		if (n)
			maybe_flag(b, chain, "segcom,chained-scan", 2);
		b->scans += 1 + add_chips(b, chain, true);
	}
}

static void add_segments(struct builder *b, int display, u32 n, u32 scan)
{
	int chain = add_node(b, display, "segments-", n);
	u32 lines[SEGCOM_MAX_BUS_WIDTH], width = one_in(b, 4) ? 8 : 4;
	bool reverse = one_in(b, 2);

	if (b->segment == SEGCOM_GENERIC_SEGMENT) {
		width = one_in(b, 2) ? number(b, 1, SEGCOM_MAX_BUS_WIDTH) : width;
		maybe_flag(b, chain, "segcom,shift-register", 4);
	}
	b->data_lines += one_in(b, 16);
	for (u32 i = 0; i < width; i++)
		lines[reverse ? width - 1 - i : i] = b->data_lines++;
	if (!b->tft)
		set_cells(b, chain, "segcom,data-lines", lines, width);
	fdt_setprop_u32(b->fdt, chain, "segcom,scan", scan);
	add_chips(b, chain, false);
}

static void add_chains(struct builder *b, int display)
{
	u32 sides = !b->tft && one_in(b, 8) ? 2 : 1;
	const u8 *same;

	add_commons(b, display);
	same = b->data;
	for (u32 n = 0; n < min(b->scans * sides, SEGCOM_MAX_CHAINS + 1U); n++) {
		if (n % sides == 0)
			b->data = same;
		add_segments(b, display, n, n / sides);
	}
}

static void set_supplies(struct builder *b, int node)
{
	static const char *const names[] = {
		"vdd-supply", "vlcd-supply", "vgl-supply", "vgh-supply"
	};

	for (u32 i = 0; i < (b->tft ? 4 : 2); i++) {
		u32 kind = byte(b) % 8;

		if (kind < 7)
			fdt_setprop_u32(b->fdt, node, names[i], kind < 6 ? SWITCHED : FIXED);
	}
	maybe_u32(b, node, "segcom,vdd-microvolt", 2, 2400000, b->tft ? 3600000 : 5500000);
	if (b->tft)
		maybe_u32(b, node, "segcom,vlcd-microvolt", 4, 8000000, 13000000);
	else
		maybe_u32(b, node, "segcom,vlcd-microvolt", 4, 10000000, 60000000);
	maybe_u32(b, node, "segcom,vdd-delay-us", 2, 10, 100000);
	maybe_u32(b, node, "segcom,vlcd-on-delay-us", 2, 10, 2000000);
	maybe_u32(b, node, "segcom,vlcd-off-delay-us", 2, 10, 100000);
}

static void set_scan(struct builder *b, int node)
{
	u32 most_hz = one_in(b, 4) ? 70 : SEGCOM_MAX_REFRESH_HZ;

	fdt_setprop_u32(b->fdt, node, "segcom,refresh-hz", most_hz - number(b, 0, most_hz - 1));
	maybe_u32(b, node, "segcom,min-refresh-hz", 8, 1, 70);
	maybe_u32(b, node, "segcom,blank-lines", 4, 0, SEGCOM_MAX_BLANK_LINES);
	fdt_setprop_u32(b->fdt, node, "segcom,gray-levels", 2 << byte(b) % 6);
	fdt_setprop_u32(b->fdt, node, "rotation", byte(b) % 4 * 90);
	maybe_flag(b, node, "segcom,negative", 2);
	if (one_in(b, 8))
		fdt_setprop_string(b->fdt, node, "segcom,subpixels", one_in(b, 2) ? "bgr" : "rgb");
}

static void set_channels(struct builder *b, int node, u32 first, u32 last)
{
	fdt_setprop_u32(b->fdt, node, "io-channels", FIXED);
	for (u32 i = first; i <= last; i++)
		fdt_appendprop_string(b->fdt, node, "io-channel-names", segcom_channel_names[i]);
	maybe_u32(b, node, "segcom,amplifier-gain-ppm", 2, 0, U32_MAX);
	maybe_u32(b, node, "segcom,amplifier-offset-microvolt", 2, 0, U32_MAX);
}

static void set_stn(struct builder *b, int node)
{
	maybe_u32(b, node, "segcom,bias-ratio", 8, 5, 64);
	maybe_u32(b, node, "segcom,fr-lines", 4, 0, 64);
	maybe_u32(b, node, "segcom,module-fr-lines", 8, 0, one_in(b, 4) ? 65535 : 255);
	maybe_flag(b, node, "segcom,module-fr", 8);
	maybe_flag(b, node, "segcom,vlcd-negative", 16);
	if (!maybe_flag(b, node, "segcom,no-dispoff", 8))
		maybe_flag(b, node, "segcom,slow-dispoff", 4);
	set_gpios(b, node, "dispoff-gpios",
		  one_in(b, 4) != (b->bus == ON_GPIO || b->bus == ON_DPI));
	if (!one_in(b, 16))
		return;

	set_pair(b, node, "segcom,vlcd-range-microvolt", 15000000, number(b, 15000000, 60000000));
	fdt_setprop_string(b->fdt, node, "segcom,thermal-zone", "glass");
	maybe_u32(b, node, "segcom,vlcd-ppm-per-kelvin", 2, 0, 20000);
	maybe_u32(b, node, "segcom,vlcd-offset-microvolt", 2, 0, U32_MAX);
	set_channels(b, node, SEGCOM_CHANNEL_VLCD, SEGCOM_CHANNEL_VLCD);
}

static void set_tft(struct builder *b, int node)
{
	u32 uv[SEGCOM_REFERENCES];

	maybe_u32(b, node, "segcom,first-data-edge", 2, 0, 2);
	maybe_u32(b, node, "segcom,clocks-before-ls", 2, 0, 32);
	maybe_u32(b, node, "segcom,vcom-microvolt", 8, 0, 13000000);
	maybe_flag(b, node, "segcom,swap-ports", 2);
	if (one_in(b, 8))
		set_channels(b, node, SEGCOM_CHANNEL_VH0, SEGCOM_CHANNEL_VCOM);
	if (!one_in(b, 8))
		return;

	for (u32 i = 0; i < SEGCOM_REFERENCES; i++)
		uv[i] = 11400000 - 640000 * i + 3000 * byte(b);
	set_cells(b, node, "segcom,gamma-microvolt", uv, SEGCOM_REFERENCES);
}

static void set_spi(struct builder *b, int node)
{
	fdt_setprop_u32(b->fdt, node, "spi-max-frequency", 50000000 - number(b, 0, 49999000));
}

static void set_dpi(struct builder *b, int node)
{
	maybe_u32(b, node, "segcom,dpi-horizontal-blanking", 2, 3, 1024);
	maybe_u32(b, node, "segcom,dpi-vertical-blanking", 2, 3, one_in(b, 4) ? 255 : 16);
}

static void set_gpio(struct builder *b, int node)
{
	set_gpios(b, node, "data-gpios",
		  b->tft ? SEGCOM_TFT_DATA_LINES + 2 * one_in(b, 2) : b->data_lines);
	set_gpios(b, node, "xck-gpios", 1);
	set_gpios(b, node, "lp-gpios", 1);
	set_gpios(b, node, "flm-gpios", 1);
	set_gpios(b, node, "fr-gpios", !one_in(b, 8));
	set_gpios(b, node, "start-gpios", b->tft);
	set_gpios(b, node, "cpv-gpios", b->tft);
	set_gpios(b, node, "oe-gpios", b->tft);
}

/* The pins are PRU1's fourteen, turned by any amount. */
static void set_pru(struct builder *b, int node)
{
	static const char *const names[] = {
		"segcom,pru-xck-pin", "segcom,pru-lp-pin", "segcom,pru-flm-pin",
		"segcom,pru-fr-pin", "segcom,pru-dispoff-pin",
	};
	u32 pin = byte(b);

	fdt_setprop_u32(b->fdt, node, "ti,prus", one_in(b, 8) ? PRU0 + 2 * one_in(b, 2) : PRU1);
	if (b->tft || !one_in(b, 2))
		return;
	for (u32 i = 0; i < b->data_lines; i++)
		fdt_appendprop_u32(b->fdt, node, "segcom,pru-data-pins", pin++ % 14);
	for (u32 i = 0; i < ARRAY_SIZE(names); i++)
		fdt_setprop_u32(b->fdt, node, names[i], pin++ % 14);
}

/* Removes one property, or gives it the input's own bytes; or renames its node. */
static void spoil(struct builder *b)
{
	u32 skip = byte(b), how = byte(b);
	int node = 0, property, len;
	const char *found = NULL;
	char name[64], value[16] = "";

	for (u32 i = byte(b) % 16; i && fdt_next_node(b->fdt, node, NULL) >= 0; i--)
		node = fdt_next_node(b->fdt, node, NULL);
	fdt_for_each_property_offset(property, b->fdt, node) {
		fdt_getprop_by_offset(b->fdt, property, &found, &len);
		if (!skip--)
			break;
	}
	if (!found)
		return;
	snprintf(name, sizeof(name), "%s", found);
	len = how % 2 ? sizeof(fdt32_t) : byte(b) % sizeof(value);
	for (int i = 0; i < len; i++)
		value[i] = byte(b);

	if (how % 8 == 0)
		fdt_delprop(b->fdt, node, name);
	else if (how % 8 == 2)
		fdt_set_name(b->fdt, node, value);
	else
		fdt_setprop(b->fdt, node, name, value, len);
}

void segcom_fuzz_tree(void *fdt, const u8 *data, size_t size)
{
	static const char *const compatibles[] = {
		"segcom,segcom-spi", "segcom,segcom-gpio", "segcom,segcom-pru", "segcom,segcom-dpi"
	};
	static void (*const set_transport[])(struct builder *b, int node) = {
		set_spi, set_gpio, set_pru, set_dpi
	};
	static const enum segcom_model pairs[][2] = {
		{ SEGCOM_GENERIC_SEGMENT, SEGCOM_GENERIC_COMMON },
		{ SEGCOM_GENERIC_SEGMENT, SEGCOM_GENERIC_COMMON },
		{ SEGCOM_S6B0796, SEGCOM_GENERIC_COMMON }, { SEGCOM_ST8016S, SEGCOM_S6B0796 },
		{ SEGCOM_GENERIC_SEGMENT, SEGCOM_ST8016S },
		{ SEGCOM_SED1640, SEGCOM_GENERIC_COMMON },
		{ SEGCOM_KS0786, SEGCOM_GENERIC_COMMON }, { SEGCOM_LH168R, SEGCOM_GENERIC_GATE },
	};
	struct builder b = { .fdt = fdt, .data = data, .end = data + size };
	const enum segcom_model *pair = pairs[byte(&b) % ARRAY_SIZE(pairs)];
	int display;

	b.bus = byte(&b) % ARRAY_SIZE(compatibles);
	b.segment = pair[0];
	b.common = pair[1];
	b.tft = segcom_chips[b.segment].kind == SEGCOM_GLASS_TFT;

	fdt_create_empty_tree(fdt, SEGCOM_FUZZ_TREE_BYTES);
	add_board(&b);
	display = add_node(&b, 0, "display@", 0);
	fdt_setprop_string(fdt, display, "compatible", compatibles[b.bus]);
	set_supplies(&b, display);
	set_scan(&b, display);
	(b.tft ? set_tft : set_stn)(&b, display);
	add_chains(&b, display);
	set_transport[b.bus](&b, display);

	while (one_in(&b, 8))
		spoil(&b);
	fdt_pack(fdt);
}
