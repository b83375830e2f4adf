/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A panel as its device-tree node describes it, with defaults filled in.
 *
 * This is the only thing that the driver and the virtual panel share, so it
 * says what is wired to what and nothing about how a chip behaves.
 */
#ifndef SEGCOM_PANEL_H
#define SEGCOM_PANEL_H

#include "base/port.h"

struct segcom_transport_type;

#define SEGCOM_MAX_COLUMNS	8192
#define SEGCOM_MAX_ROWS		2048
#define SEGCOM_MAX_CHIPS	128
#define SEGCOM_MAX_CHAINS	16	/* of each kind */
#define SEGCOM_MAX_SCANS	16
#define SEGCOM_MAX_DATA_LINES	32
#define SEGCOM_MAX_BUS_WIDTH	16	/* of one chain */
#define SEGCOM_TFT_DATA_LINES	48
#define SEGCOM_REFERENCES	18
#define SEGCOM_MAX_GRAY_BITS	6
#define SEGCOM_DEFAULT_VLS_UV	12000000
#define SEGCOM_MAX_REFRESH_HZ	1000
/* At this rate a single frame can be 37 mV of DC over two seconds; the glass takes 50. */
#define SEGCOM_DEFAULT_MIN_HZ	20
#define SEGCOM_MAX_BLANK_LINES	62
/* A frame may need one blank line for its pause and one to balance a module's FR. */
#define SEGCOM_MAX_LINES	(SEGCOM_MAX_ROWS + SEGCOM_MAX_BLANK_LINES + 2)

enum segcom_glass_kind {
	SEGCOM_GLASS_STN,
	SEGCOM_GLASS_TFT,
	SEGCOM_GLASS_KINDS
};

enum segcom_model {
	SEGCOM_S6B0796,
	SEGCOM_ST8016S,
	SEGCOM_SED1640,
	SEGCOM_KS0786,
	SEGCOM_GENERIC_SEGMENT,
	SEGCOM_GENERIC_COMMON,
	SEGCOM_LH168R,
	SEGCOM_GENERIC_GATE,
	SEGCOM_MODELS
};

enum segcom_subpixels {
	SEGCOM_MONO,
	SEGCOM_RGB,
	SEGCOM_BGR,
};

/* The voltages that a DAC may make. The references come first, from the highest. */
enum segcom_channel {
	SEGCOM_CHANNEL_VH0,
	SEGCOM_CHANNEL_VCOM = SEGCOM_REFERENCES,
	SEGCOM_CHANNEL_VLCD,
	SEGCOM_CHANNELS
};

#define SEGCOM_UNITY_PPM	1000000

/* Makes gain times the DAC's voltage, plus the offset. The gain is 0 where there is no DAC. */
struct segcom_amplifier {
	s32 gain_ppm, offset_uv;
};

/* The drive supplies, in the order in which they come on. STN glass has only the first. */
enum segcom_rail {
	SEGCOM_RAIL_VLCD,
	SEGCOM_RAIL_VGL,
	SEGCOM_RAIL_VGH,
	SEGCOM_RAILS
};

/* What the panel's /DISPOFF pin is good for. */
enum segcom_dispoff {
	SEGCOM_DISPOFF_FAST,	/* blanks at once; may be used in every frame */
	SEGCOM_DISPOFF_SLOW,	/* also stops the module's converter */
	SEGCOM_DISPOFF_NONE,	/* there is no such pin: the chips are never blanked */
};

/**
 * struct segcom_generic_timing - the least times of a generic chip
 * @period_ns: segment: of XCK; common: of LP
 * @width_ns: segment: XCK high, and XCK low; common: LP high
 * @setup_ns: segment: data before XCK falls; common: FLM before LP falls
 * @hold_ns: the same, after that edge
 * @latch_ns: segment: LP high, and from a falling XCK to a falling LP or back;
 *	gate: from closing a row to LS
 *
 * A gate chip is like a common one, with CPV's rise for LP's fall and STV for FLM;
 * its @width_ns is for CPV high and for CPV low.
 */
struct segcom_generic_timing {
	u32 period_ns;
	u32 width_ns;
	u32 setup_ns;
	u32 hold_ns;
	u32 latch_ns;
};

/**
 * struct segcom_chip - one driver chip
 * @model: which chip
 * @outputs: how many outputs it has
 * @lo: the lowest output that is bonded to the glass, counted from 1
 * @hi: the highest
 * @pixel: the glass column or row on output @lo
 * @step: what each further output adds to @pixel; may be negative
 * @reverse: it fills or scans from its highest output down
 * @dual: a common chip in dual mode
 * @timing: generic chips only
 */
struct segcom_chip {
	enum segcom_model model;
	u32 outputs;
	u32 lo, hi;
	s32 pixel, step;
	bool reverse;
	bool dual;
	struct segcom_generic_timing timing;
};

/**
 * struct segcom_chain - a cascade of chips
 * @number: the N in its name
 * @first: index of its chip 0 in &segcom_wiring.chip; the others follow
 * @chips: how many
 * @scan: segments: the scan whose rows it crosses; commons: the scan that it begins
 * @width: segments: the bus width. A generic chip takes outputs / @width
 *	clocks, rounded up, and drops what is left of the last one. On TFT glass
 *	it is 6, the outputs that a clock fills, and @data_line is not used.
 * @data_line: segments: the host data line on the chips' D0, D1, ...
 * @shift_register: segments: keeps the last clocks of a line, not the first
 * @chained: commons: takes its marker from the end of scan @scan - 1, not FLM
 */
struct segcom_chain {
	u32 number;
	u32 first, chips;
	u32 scan;
	u32 width;
	u8 data_line[SEGCOM_MAX_BUS_WIDTH];
	bool shift_register;
	bool chained;
};

/**
 * struct segcom_wiring - the chips, and which host line and which electrode each is on
 * @chip: the common chains' chips, and then the segment chains'
 * @segments: the chains that drive the columns
 * @commons: the chains that drive the rows
 * @chips: entries in @chip
 * @segment_chains: entries in @segments
 * @common_chains: entries in @commons
 * @scans: groups of rows that are scanned at the same time
 * @scan_lines: common outputs in the longest scan, bonded or not
 * @data_lines: the highest host data line in use, by a chain or by a further clock, plus one
 * @used_lines: STN glass: the host data lines that chains are on, as a mask
 * @clocks: XCK pulses that the longest chain takes
 * @chained: some scan takes its marker from the scan before it
 */
struct segcom_wiring {
	struct segcom_chip chip[SEGCOM_MAX_CHIPS];
	struct segcom_chain segments[SEGCOM_MAX_CHAINS];
	struct segcom_chain commons[SEGCOM_MAX_CHAINS];
	u32 chips, segment_chains, common_chains;
	u32 scans, scan_lines;
	u32 data_lines, used_lines;
	u32 clocks;
	bool chained;
};

/* A data line at a clock is one column, whether or not the glass has it. */
static inline u32 segcom_bus_columns(const struct segcom_wiring *wiring)
{
	return wiring->clocks * hweight32(wiring->used_lines);
}

struct segcom_glass {
	enum segcom_glass_kind kind;
	u32 columns, rows;	/* a colour pixel is three columns */
	enum segcom_subpixels subpixels;
	bool negative;		/* a driven pixel is bright */
	bool dark_text;		/* the console is dark on light */
	bool electroluminescent;	/* it has STN's signals, but no FR, ladder or DC */
	u32 rotation;
	u32 width_mm, height_mm;
	u32 bias;		/* B of 1/B bias; never 0 */
};

/* What can be switched, and how long it takes. */
struct segcom_supplies {
	u32 vdd_uv;		/* 0 if not given: the slowest grade holds */
	u32 rails;		/* how many of &enum segcom_rail the glass has */
	bool vdd_switched, vlcd_switched, vgl_switched, vgh_switched;
	u32 vlcd_links;		/* vin-supply links from vlcd-supply up to its switch */
	bool vlcd_with_vdd;	/* that switch feeds VDD too */
	u32 vdd_delay_us, vlcd_on_delay_us, vlcd_off_delay_us;
	bool vlcd_off_delay_stated;
	enum segcom_dispoff dispoff;
	bool dispoff_gpio;	/* /DISPOFF comes from dispoff-gpios */
	bool dispoff_inverted;	/* that is high to blank; only the tools need to know */
};

/* The drive voltage: V0 - V5 of STN glass, or VLS of TFT glass. */
struct segcom_vlcd {
	u32 uv;			/* what the glass is made for; 0 if not given */
	u32 min_uv, max_uv;	/* what it may be set to; 0 if not given */
	s32 offset_uv;		/* it is the regulator's voltage plus this */
	s32 ppm_per_k;
	char thermal_zone[20];	/* empty if it does not follow the temperature */
	bool negative;		/* the drive rail lies below VDD */
	bool positive;		/* it is known to lie above ground */
};

/* How the panel is to be scanned, until a knob says otherwise. */
struct segcom_scan_settings {
	u32 refresh_hz, min_refresh_hz;
	u32 max_refresh_hz;	/* 0 if there is none */
	bool risks_dc;		/* a minimum rate below the default was stated */
	u32 blank_lines;
	u32 gray_levels;
	u32 fr_lines;
	bool module_fr;		/* the module makes FR and has no pin for it */
	u32 module_fr_lines;	/* it flips every so many LP pulses; 0: with each FLM */
	bool module_fr_known;	/* that was stated, not assumed */
};

/* When a module takes a word from the data lines. */
enum segcom_clocking {
	SEGCOM_FALLING_EDGE,
	SEGCOM_RISING_EDGE,
	SEGCOM_BOTH_EDGES,
	SEGCOM_TWO_CLOCKS,	/* as XCK and a second clock fall in turn */
};

#define SEGCOM_CLOCKINGS	(SEGCOM_TWO_CLOCKS + 1)

#define SEGCOM_SIGNAL_XCK	BIT(0)
#define SEGCOM_SIGNAL_LP	BIT(1)
#define SEGCOM_SIGNAL_FLM	BIT(2)

/**
 * struct segcom_signals - how an STN module's connector differs from the usual; all zero if not
 * @clocking: when it takes a word
 * @active_low: the signals that rest high
 * @inverters: the signals that pass an inverter on their way from the host
 * @second_line: the host data line of the second shift clock, as a mask; or 0
 * @row_line: likewise of the row clock, which takes FLM in LP's place
 * @enable_line: likewise of the enable clock
 * @enable_words: that clock falls after every so many words
 * @flm_lead_ns: FLM changes at least so long before LP rises
 */
struct segcom_signals {
	enum segcom_clocking clocking;
	u32 active_low, inverters;
	u32 second_line, row_line, enable_line;
	u32 enable_words;
	u32 flm_lead_ns;
};

static inline bool segcom_signals_are_usual(const struct segcom_signals *signals)
{
	return !signals->clocking && !signals->active_low && !signals->row_line &&
	       !signals->enable_line;
}

/* How the LH168R of TFT glass take their data. */
struct segcom_tft_inputs {
	u32 first_data_edge;	/* counted from the CK edge that takes the start pulse, as 0 */
	u32 clocks_before_ls;	/* CK edges between the last data's and LS */
	bool swap_ports;	/* in left shift port A fills the higher pixel of a pair */
	bool has_pol;		/* POLA and POLB are wired */
};

/* The reference voltages of TFT glass. */
struct segcom_gamma_voltages {
	u32 reference_uv[SEGCOM_REFERENCES];	/* VH0 to VH256, then VL256 to VL0 */
	u32 vcom_uv, vcom_min_uv, vcom_max_uv;
};

#define SEGCOM_CONFIG_BYTES	128

/* The transport that the node names. Only that transport knows what @config holds. */
struct segcom_transport_settings {
	const struct segcom_transport_type *type;
	u64 config[SEGCOM_CONFIG_BYTES / sizeof(u64)];
};

struct segcom_panel {
	char name[64];		/* of the display node, for messages */
	struct segcom_wiring wiring;
	struct segcom_glass glass;
	struct segcom_supplies supplies;
	struct segcom_vlcd vlcd;
	struct segcom_scan_settings scan;
	struct segcom_signals signals;
	struct segcom_tft_inputs tft;
	struct segcom_gamma_voltages gamma;
	struct segcom_amplifier amplifier[SEGCOM_CHANNELS];
	struct segcom_transport_settings transport;
};

#endif
