// SPDX-License-Identifier: GPL-2.0-or-later
//
// Blanks the panel and then cuts VLCD when LP stops; Documentation/bridge.md explains it.
// Run generate.py after a change. The comment just above a part is its purpose in the parts list.

`timescale 1ns / 1ps

// SPREAD, from 0.8 to 1.2, is the tolerance of the two time-outs.
(* title = "Watchdog" *)
module watchdog #(parameter AT_5V = 1, SLOW = 0, parameter real SPREAD = 1) (
	input GND, VDD,
	inout LP, DISPOFF_N_IN, VLCD_EN_IN,
	output DISPOFF_N, VLCD_EN
);
	// 30 V on a stuck row for 3.3 ms averages 50 mV over 2 s, which is what glass may have.
	localparam real BLANK_OHMS = 27e3, CUT_OHMS = 330e3, TIMER_FARADS = 100e-9;
	localparam real SETTLE_FARADS = 1e-6;

	wire BLANK_RC, CUT_RC, MAY_SHOW, MAY_DRIVE, SETTLED, BLEED, SHOW;

	// times the silence on LP: first half to blank, second half to cut VLCD
	ic123 #(.PART(AT_5V ? "74AHCT123A" : "74AHC123A"), .SLOW(SLOW), .SPREAD(SPREAD),
		.RC1(BLANK_OHMS * TIMER_FARADS), .RC2(CUT_OHMS * TIMER_FARADS)) U11 (
		.p15_1RC(BLANK_RC), .p14_1C(GND), .p2_1B(LP), .p1_1A_N(GND), .p3_1CLR_N(SETTLED),
		.p13_1Q(MAY_SHOW), .p4_1Q_N(),
		.p7_2RC(CUT_RC), .p6_2C(GND), .p10_2B(LP), .p9_2A_N(GND), .p11_2CLR_N(VDD),
		.p5_2Q(MAY_DRIVE), .p12_2Q_N(),
		.p16_VCC(VDD), .p8_GND(GND));

	// lets the host's two signals through while LP runs
	ic08 #(.PART(AT_5V ? "74AHCT08" : "74AHC08"), .SLOW(SLOW)) U12 (
		.p1_1A(MAY_SHOW), .p2_1B(DISPOFF_N_IN), .p3_1Y(SHOW),
		.p4_2A(MAY_DRIVE), .p5_2B(VLCD_EN_IN), .p6_2Y(VLCD_EN),
		.p9_3A(GND), .p10_3B(GND), .p8_3Y(),
		.p12_4A(GND), .p13_4B(GND), .p11_4Y(),
		.p14_VCC(VDD), .p7_GND(GND));

	// sets the time to blank
	resistor #(.OHMS(BLANK_OHMS)) R11 (.p1_A(VDD), .p2_B(BLANK_RC));
	// sets the time to blank
	capacitor #(.FARADS(TIMER_FARADS)) C13 (.p1_A(BLANK_RC), .p2_B(GND));
	// sets the time to cut VLCD
	resistor #(.OHMS(CUT_OHMS)) R12 (.p1_A(VDD), .p2_B(CUT_RC));
	// sets the time to cut VLCD
	capacitor #(.FARADS(TIMER_FARADS)) C14 (.p1_A(CUT_RC), .p2_B(GND));

	// A host that comes back after a cut does not know of it, and would light the panel on a
	// rising VLCD. U11's clear input is a Schmitt trigger, so it takes the slow edge.

	// keeps the panel blanked until VLCD has settled
	resistor #(.OHMS(220e3), .FARADS(SETTLE_FARADS), .SLOW(SLOW), .BLED(1)) R13 (
		.p1_A(VLCD_EN), .p2_B(SETTLED));
	// keeps the panel blanked until VLCD has settled
	capacitor #(.FARADS(SETTLE_FARADS)) C15 (.p1_A(SETTLED), .p2_B(GND));
	// empties C15 when VLCD is cut
	diode #(.PART("BAT85")) CR11 (.p1_ANODE(SETTLED), .p2_CATHODE(BLEED));
	// limits the current in CR11
	resistor #(.OHMS(330)) R14 (.p1_A(VLCD_EN), .p2_B(BLEED));

	// damps the cable to the panel
	resistor #(.OHMS(47)) R15 (.p1_A(SHOW), .p2_B(DISPOFF_N));
	// holds the line low while nothing drives it
	resistor #(.OHMS(4.7e3)) R16 (.p1_A(GND), .p2_B(LP));
	// holds the line low while nothing drives it
	resistor #(.OHMS(4.7e3)) R17 (.p1_A(GND), .p2_B(DISPOFF_N_IN));
	// holds the line low while nothing drives it
	resistor #(.OHMS(4.7e3)) R18 (.p1_A(GND), .p2_B(VLCD_EN_IN));
	// holds the line low while nothing drives it
	resistor #(.OHMS(10e3)) R19 (.p1_A(GND), .p2_B(DISPOFF_N));
	// holds the line low while nothing drives it
	resistor #(.OHMS(10e3)) R20 (.p1_A(GND), .p2_B(VLCD_EN));

	// at the supply pins of U11
	capacitor #(.FARADS(100e-9)) C11 (.p1_A(VDD), .p2_B(GND));
	// at the supply pins of U12
	capacitor #(.FARADS(100e-9)) C12 (.p1_A(VDD), .p2_B(GND));
endmodule
