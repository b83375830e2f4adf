// SPDX-License-Identifier: GPL-2.0-or-later
//
// The SPI bridge for 4 or 8 data lines; Documentation/bridge.md explains it. This is the source
// of the wiring table, the parts list and the schematic: run generate.py after a change.
// The comment just above a part is its purpose in the parts list.

`timescale 1ns / 1ps

// Bit n - 1 of SLOW gives Un its longest delays.
(* title = "SPI bridge" *)
module bridge #(parameter WIDTH = 4, HOLD = 0, AT_5V = 1, SLOW = 0) (
	input GND, HOST_3V3, VDD,
	inout SCLK, MOSI, CS_N,
	output D0, D1, D2, D3, D4, D5, D6, D7, XCK, LP, FLM, FR, DISPOFF_N
);
	localparam real WAKE_FARADS = 1e-6;

	wire SELECTED, MID_SLOT, SLOT_END, SLOT_START, FLAG, LOAD_N, CLEAR_N, AWAKE;
	wire COUNT_B, COUNT_C, NARROW, HALF, XCK_CLEAR_N;
	wire Q0, Q1, Q2, Q3, Q4, Q5, Q6, Q7, Q_XCK, Q_LP, Q_FLM, Q_FR, Q_DISPOFF_N;

	// gathers a payload and holds it on the data lines
	ic595 #(.PART(AT_5V ? "74AHCT595" : "74LVC595A"), .SLOW(SLOW >> 0 & 1)) U1 (
		.p14_SER(MOSI), .p11_SRCLK(SCLK), .p12_RCLK(SLOT_END),
		.p10_SRCLR_N(VDD), .p13_OE_N(GND),
		.p15_QA(Q0), .p1_QB(Q1), .p2_QC(Q2), .p3_QD(Q3),
		.p4_QE(Q4), .p5_QF(Q5), .p6_QG(Q6), .p7_QH(Q7), .p9_QHS(),
		.p16_VCC(VDD), .p8_GND(GND));

	// It rests at 0, where its own top bit makes it load 8 or 12, and counts on round to 0.
	// On 5 V it would need TTL inputs, and the 74ACT161's clamp diodes would back-power it.

	// counts the bits of a slot; runs on the host's 3.3 V
	ic161 #(.PART("74LVC161"), .SLOW(SLOW >> 1 & 1)) U2 (
		.p3_A(GND), .p4_B(GND), .p5_C(NARROW), .p6_D(HOST_3V3), .p9_LOAD_N(MID_SLOT),
		.p2_CLK(SCLK), .p1_CLR_N(SELECTED), .p7_ENP(HOST_3V3), .p10_ENT(HOST_3V3),
		.p14_QA(), .p13_QB(COUNT_B), .p12_QC(COUNT_C), .p11_QD(MID_SLOT), .p15_RCO(),
		.p16_VCC(HOST_3V3), .p8_GND(GND));

	// SLOT_END waits for SCLK to fall, so U1 latches half a period from either shift.

	// makes the two slot clocks and the clears
	ic02 #(.PART(AT_5V ? "74AHCT02" : "74LVC02A"), .SLOW(SLOW >> 2 & 1)) U3 (
		.p2_1A(SCLK), .p3_1B(MID_SLOT), .p1_1Y(SLOT_END),
		.p5_2A(SLOT_END), .p6_2B(CS_N), .p4_2Y(SLOT_START),
		.p8_3A(HALF), .p9_3B(CS_N), .p10_3Y(XCK_CLEAR_N),
		.p11_4A(CS_N), .p12_4B(GND), .p13_4Y(SELECTED),
		.p14_VCC(VDD), .p7_GND(GND));

	// Between transfers the flag is set and XCK is clear, so a first slot finds no work.

	// holds the flag, and makes XCK
	ic74 #(.PART(AT_5V ? "74AHCT74" : "74LVC74A"), .SLOW(SLOW >> 3 & 1)) U4 (
		.p2_1D(MOSI), .p3_1CLK(SLOT_START), .p4_1PRE_N(SELECTED), .p1_1CLR_N(VDD),
		.p5_1Q(FLAG), .p6_1Q_N(),
		.p12_2D(FLAG), .p11_2CLK(SLOT_END), .p10_2PRE_N(VDD), .p13_2CLR_N(XCK_CLEAR_N),
		.p9_2Q(Q_XCK), .p8_2Q_N(),
		.p14_VCC(VDD), .p7_GND(GND));

	// holds LP, FLM, FR and /DISPOFF; never counts
	ic161 #(.PART(AT_5V ? "74LV161A" : "74LVC161"), .SLOW(SLOW >> 4 & 1)) U5 (
		.p3_A(Q0), .p4_B(Q1), .p5_C(Q2), .p6_D(Q3), .p9_LOAD_N(LOAD_N),
		.p2_CLK(SLOT_START), .p1_CLR_N(CLEAR_N), .p7_ENP(GND), .p10_ENT(GND),
		.p14_QA(Q_LP), .p13_QB(Q_FLM), .p12_QC(Q_FR), .p11_QD(Q_DISPOFF_N), .p15_RCO(),
		.p16_VCC(VDD), .p8_GND(GND));

	// 1-2 for 4 data lines, 2-3 for 8
	strap #(.TO_PIN_3(WIDTH == 8)) JP1 (.p1_A(HOST_3V3), .p3_B(GND), .p2_COMMON(NARROW));
	// 1-2 for 4 data lines, 2-3 for 8
	strap #(.TO_PIN_3(WIDTH == 8)) JP2 (.p1_A(COUNT_B), .p3_B(COUNT_C), .p2_COMMON(HALF));
	// 1-2 to blank between transfers, 2-3 to hold
	strap #(.TO_PIN_3(HOLD)) JP3 (.p1_A(SELECTED), .p3_B(AWAKE), .p2_COMMON(CLEAR_N));

	// damps the cable to the panel
	resistor_pack #(.OHMS(47)) RN1 (
		.p1_A(Q0), .p2_B(Q1), .p3_C(Q2), .p4_D(Q3),
		.p5_E(Q4), .p6_F(Q5), .p7_G(Q6), .p8_H(Q7),
		.p16_A(D0), .p15_B(D1), .p14_C(D2), .p13_D(D3),
		.p12_E(D4), .p11_F(D5), .p10_G(D6), .p9_H(D7));
	// damps the cable to the panel
	resistor_pack #(.OHMS(47)) RN2 (
		.p1_A(Q_LP), .p2_B(Q_FLM), .p3_C(Q_FR), .p4_D(Q_DISPOFF_N),
		.p5_E(Q_XCK), .p6_F(), .p7_G(), .p8_H(),
		.p16_A(LP), .p15_B(FLM), .p14_C(FR), .p13_D(DISPOFF_N),
		.p12_E(XCK), .p11_F(), .p10_G(), .p9_H());

	// keeps the bridge deselected while the host boots
	resistor #(.OHMS(4.7e3)) R1 (.p1_A(HOST_3V3), .p2_B(CS_N));
	// keeps an undriven input from floating
	resistor #(.OHMS(100e3)) R2 (.p1_A(GND), .p2_B(SCLK));
	// keeps an undriven input from floating
	resistor #(.OHMS(100e3)) R3 (.p1_A(GND), .p2_B(MOSI));
	// keeps U2 cleared while VDD is off
	resistor #(.OHMS(100e3)) R4 (.p1_A(GND), .p2_B(SELECTED));
	// keeps the panel blanked while VDD rises
	resistor #(.OHMS(10e3)) R5 (.p1_A(GND), .p2_B(DISPOFF_N));

	// The flag changes on the edge on which U5 reads it. The 5 pF are the pin's and the wire's.

	// gives U5 hold time
	resistor #(.OHMS(1.5e3), .FARADS(5e-12), .SLOW(SLOW >> 3 & 1)) R6 (
		.p1_A(FLAG), .p2_B(LOAD_N));

	// power-on clear; only for hold
	resistor #(.OHMS(10e3), .FARADS(WAKE_FARADS), .SLOW(SLOW >> 4 & 1), .BLED(1)) R7 (
		.p1_A(VDD), .p2_B(AWAKE));
	// power-on clear; only for hold
	capacitor #(.FARADS(WAKE_FARADS)) C6 (.p1_A(AWAKE), .p2_B(GND));
	// empties C6 when VDD goes; only for hold
	diode #(.PART("BAT85")) CR1 (.p1_ANODE(AWAKE), .p2_CATHODE(VDD));

	// at the supply pins of U1
	capacitor #(.FARADS(100e-9)) C1 (.p1_A(VDD), .p2_B(GND));
	// at the supply pins of U2
	capacitor #(.FARADS(100e-9)) C2 (.p1_A(HOST_3V3), .p2_B(GND));
	// at the supply pins of U3
	capacitor #(.FARADS(100e-9)) C3 (.p1_A(VDD), .p2_B(GND));
	// at the supply pins of U4
	capacitor #(.FARADS(100e-9)) C4 (.p1_A(VDD), .p2_B(GND));
	// at the supply pins of U5
	capacitor #(.FARADS(100e-9)) C5 (.p1_A(VDD), .p2_B(GND));
endmodule
