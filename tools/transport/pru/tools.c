// SPDX-License-Identifier: GPL-2.0-or-later
/* The PRU transport's entry in the tools, with the header pins that dts/boards gives it. */

#include "transport/pru/plan.h"
#include "transport/pru/tools.h"

static const struct segcom_header_pin bbb_pru0[] = {
	{ "D0", "P9_31", "R30 bit 0" },
	{ "D1", "P9_29", "R30 bit 1" },
	{ "D2", "P9_30", "R30 bit 2" },
	{ "D3", "P9_28", "R30 bit 3" },
	{ "XCK", "P9_27", "R30 bit 5" },
	{ "LP", "P9_42", "R30 bit 4" },
	{ "FLM", "P9_41", "R30 bit 6" },
	{ "FR", "P8_12", "R30 bit 14" },
	{ "/DISPOFF", "P8_11", "R30 bit 15" },
	{}
};

static const struct segcom_header_pin bbb_pru1[] = {
	{ "D0", "P8_45", "R30 bit 0" },
	{ "D1", "P8_46", "R30 bit 1" },
	{ "D2", "P8_43", "R30 bit 2" },
	{ "D3", "P8_44", "R30 bit 3" },
	{ "D4", "P8_41", "R30 bit 4" },
	{ "D5", "P8_42", "R30 bit 5" },
	{ "D6", "P8_39", "R30 bit 6" },
	{ "D7", "P8_40", "R30 bit 7" },
	{ "XCK", "P8_28", "R30 bit 10" },
	{ "LP", "P8_29", "R30 bit 9" },
	{ "FLM", "P8_27", "R30 bit 8" },
	{ "FR", "P8_30", "R30 bit 11" },
	{ "/DISPOFF", "P8_16", "gpio1 14" },
	{}
};

static const struct segcom_header_pin bbb_latches[] = {
	{ "R30_0", "P8_45", "R30 bit 0" },
	{ "R30_1", "P8_46", "R30 bit 1" },
	{ "R30_2", "P8_43", "R30 bit 2" },
	{ "R30_3", "P8_44", "R30 bit 3" },
	{ "R30_4", "P8_41", "R30 bit 4" },
	{ "R30_5", "P8_42", "R30 bit 5" },
	{ "R30_6", "P8_39", "R30 bit 6" },
	{ "R30_7", "P8_40", "R30 bit 7" },
	{ "R30_8", "P8_27", "R30 bit 8" },
	{ "R30_9", "P8_29", "R30 bit 9" },
	{ "R30_10", "P8_28", "R30 bit 10" },
	{}
};

static const struct segcom_header_pin pocketbeagle_pru0[] = {
	{ "D0", "P1_36", "R30 bit 0" },
	{ "D1", "P1_33", "R30 bit 1" },
	{ "D2", "P2_32", "R30 bit 2" },
	{ "D3", "P2_30", "R30 bit 3" },
	{ "XCK", "P2_34", "R30 bit 5" },
	{ "LP", "P1_31", "R30 bit 4" },
	{ "FLM", "P2_28", "R30 bit 6" },
	{ "FR", "P2_24", "R30 bit 14" },
	{ "/DISPOFF", "P2_33", "R30 bit 15" },
	{}
};

static const struct segcom_hookup hookups[] = {
	{ "bbb", "pru0", false, "disable_uboot_overlay_audio", bbb_pru0, NULL, NULL },
	{ "bbb", "pru1", false, "disable_uboot_overlay_video", bbb_pru1, NULL, NULL },
	{ "bbb", "pru1", true, "disable_uboot_overlay_video", bbb_latches, "latch board", NULL },
	{ "pocketbeagle", "pru0", false, NULL, pocketbeagle_pru0, NULL, NULL },
	{}
};

const struct segcom_transport_tools segcom_pru_tools = {
	.type = &segcom_pru_type,
	.new_bus = segcom_sim_pru_new,
	.hookups = hookups,
	.parts = "two buffers (74AHCT541, or 74LVC541A for 3.3 V)",
	.cost = "It takes a PRU core, and its pins from HDMI or from HDMI's sound.",
	.device_bus = "platform",
	.firmware = SEGCOM_PRU_FIRMWARE,
};
