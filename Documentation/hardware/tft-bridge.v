// SPDX-License-Identifier: GPL-2.0-or-later
//
// The SPI bridge for TFT glass; Documentation/tft-hardware.md explains it.
// This is the source of the wiring table, the parts list and the schematic: run generate.py
// after a change. The comment just above a part is its purpose in the parts list.

`timescale 1ns / 1ps

// Bit n - 1 of SLOW gives Un its longest delays.
(* title = "TFT SPI bridge" *)
module tft_bridge #(parameter SLOW = 0) (
	input GND, HOST_3V3, VDD,
	inout SCLK, MOSI, CS_N,
	output XA0, XA1, XA2, XA3, XA4, XA5, XA6, XA7,
	output YA0, YA1, YA2, YA3, YA4, YA5, YA6, YA7,
	output ZA0, ZA1, ZA2, ZA3, ZA4, ZA5, ZA6, ZA7,
	output XB0, XB1, XB2, XB3, XB4, XB5, XB6, XB7,
	output YB0, YB1, YB2, YB3, YB4, YB5, YB6, YB7,
	output ZB0, ZB1, ZB2, ZB3, ZB4, ZB5, ZB6, ZB7,
	output POLA, POLB, SP, STV, LS, CPV, REV, OE, CK
);
	wire CLOCK, CLOCK_N, SELECTED, CARRY, MID_SLOT, LATE, LATCH, LATCH_N, PRIMED;
	wire IN1, IN2, IN3, IN4, IN5, IN6, IN7, OUT2, OUT3, OUT4, OUT5, OUT6, OUT7;
	wire Q_POLA, Q_POLB, Q_SP, Q_STV, Q_LS, Q_CPV, Q_REV, OPEN, Q_OE, Q_CK;

	// Bits enter at U7, so the first byte of a slot ends up in U1.

	// holds port XA
	ic595 #(.PART("74LVC595A"), .SLOW(SLOW >> 0 & 1)) U1 (
		.p14_SER(IN1), .p11_SRCLK(CLOCK), .p12_RCLK(LATCH),
		.p10_SRCLR_N(VDD), .p13_OE_N(GND), .p9_QHS(),
		.p15_QA(XA0), .p1_QB(XA1), .p2_QC(XA2), .p3_QD(XA3),
		.p4_QE(XA4), .p5_QF(XA5), .p6_QG(XA6), .p7_QH(XA7),
		.p16_VCC(VDD), .p8_GND(GND));

	// holds port YA
	ic595 #(.PART("74LVC595A"), .SLOW(SLOW >> 1 & 1)) U2 (
		.p14_SER(IN2), .p11_SRCLK(CLOCK), .p12_RCLK(LATCH),
		.p10_SRCLR_N(VDD), .p13_OE_N(GND), .p9_QHS(OUT2),
		.p15_QA(YA0), .p1_QB(YA1), .p2_QC(YA2), .p3_QD(YA3),
		.p4_QE(YA4), .p5_QF(YA5), .p6_QG(YA6), .p7_QH(YA7),
		.p16_VCC(VDD), .p8_GND(GND));

	// holds port ZA
	ic595 #(.PART("74LVC595A"), .SLOW(SLOW >> 2 & 1)) U3 (
		.p14_SER(IN3), .p11_SRCLK(CLOCK), .p12_RCLK(LATCH),
		.p10_SRCLR_N(VDD), .p13_OE_N(GND), .p9_QHS(OUT3),
		.p15_QA(ZA0), .p1_QB(ZA1), .p2_QC(ZA2), .p3_QD(ZA3),
		.p4_QE(ZA4), .p5_QF(ZA5), .p6_QG(ZA6), .p7_QH(ZA7),
		.p16_VCC(VDD), .p8_GND(GND));

	// holds port XB
	ic595 #(.PART("74LVC595A"), .SLOW(SLOW >> 3 & 1)) U4 (
		.p14_SER(IN4), .p11_SRCLK(CLOCK), .p12_RCLK(LATCH),
		.p10_SRCLR_N(VDD), .p13_OE_N(GND), .p9_QHS(OUT4),
		.p15_QA(XB0), .p1_QB(XB1), .p2_QC(XB2), .p3_QD(XB3),
		.p4_QE(XB4), .p5_QF(XB5), .p6_QG(XB6), .p7_QH(XB7),
		.p16_VCC(VDD), .p8_GND(GND));

	// holds port YB
	ic595 #(.PART("74LVC595A"), .SLOW(SLOW >> 4 & 1)) U5 (
		.p14_SER(IN5), .p11_SRCLK(CLOCK), .p12_RCLK(LATCH),
		.p10_SRCLR_N(VDD), .p13_OE_N(GND), .p9_QHS(OUT5),
		.p15_QA(YB0), .p1_QB(YB1), .p2_QC(YB2), .p3_QD(YB3),
		.p4_QE(YB4), .p5_QF(YB5), .p6_QG(YB6), .p7_QH(YB7),
		.p16_VCC(VDD), .p8_GND(GND));

	// holds port ZB
	ic595 #(.PART("74LVC595A"), .SLOW(SLOW >> 5 & 1)) U6 (
		.p14_SER(IN6), .p11_SRCLK(CLOCK), .p12_RCLK(LATCH),
		.p10_SRCLR_N(VDD), .p13_OE_N(GND), .p9_QHS(OUT6),
		.p15_QA(ZB0), .p1_QB(ZB1), .p2_QC(ZB2), .p3_QD(ZB3),
		.p4_QE(ZB4), .p5_QF(ZB5), .p6_QG(ZB6), .p7_QH(ZB7),
		.p16_VCC(VDD), .p8_GND(GND));

	// holds the control byte
	ic595 #(.PART("74LVC595A"), .SLOW(SLOW >> 6 & 1)) U7 (
		.p14_SER(IN7), .p11_SRCLK(CLOCK), .p12_RCLK(LATCH),
		.p10_SRCLR_N(VDD), .p13_OE_N(GND), .p9_QHS(OUT7),
		.p15_QA(Q_POLA), .p1_QB(Q_POLB), .p2_QC(Q_SP), .p3_QD(Q_STV),
		.p4_QE(Q_LS), .p5_QF(Q_CPV), .p6_QG(Q_REV), .p7_QH(OPEN),
		.p16_VCC(VDD), .p8_GND(GND));

	// The count rests at 0, where its top bit makes it load 201; bit 56 brings it round to 0.

	// counts the bits of a slot: low half
	ic161 #(.PART("74LVC161"), .SLOW(SLOW >> 7 & 1)) U8 (
		.p3_A(VDD), .p4_B(GND), .p5_C(GND), .p6_D(VDD), .p9_LOAD_N(MID_SLOT),
		.p2_CLK(CLOCK), .p1_CLR_N(SELECTED), .p7_ENP(VDD), .p10_ENT(VDD),
		.p14_QA(), .p13_QB(), .p12_QC(), .p11_QD(), .p15_RCO(CARRY),
		.p16_VCC(VDD), .p8_GND(GND));

	// counts the bits of a slot: high half
	ic161 #(.PART("74LVC161"), .SLOW(SLOW >> 8 & 1)) U9 (
		.p3_A(GND), .p4_B(GND), .p5_C(VDD), .p6_D(VDD), .p9_LOAD_N(MID_SLOT),
		.p2_CLK(CLOCK), .p1_CLR_N(SELECTED), .p7_ENP(CARRY), .p10_ENT(VDD),
		.p14_QA(), .p13_QB(LATE), .p12_QC(), .p11_QD(MID_SLOT), .p15_RCO(),
		.p16_VCC(VDD), .p8_GND(GND));

	// LATCH comes from a flip-flop, so that clearing the count latches no unfinished slot.
	// PRIMED waits for the end of LATCH, when a stale OPEN has left the outputs.

	// makes LATCH, and notes that a slot has come
	ic74 #(.PART("74LVC74A"), .SLOW(SLOW >> 9 & 1)) U10 (
		.p2_1D(MID_SLOT), .p3_1CLK(CLOCK_N), .p4_1PRE_N(SELECTED), .p1_1CLR_N(VDD),
		.p5_1Q(LATCH_N), .p6_1Q_N(LATCH),
		.p12_2D(VDD), .p11_2CLK(LATCH_N), .p10_2PRE_N(VDD), .p13_2CLR_N(SELECTED),
		.p9_2Q(PRIMED), .p8_2Q_N(),
		.p14_VCC(VDD), .p7_GND(GND));

	// buffers MOSI and SCLK, and makes CK
	ic08 #(.PART("74LVC08A"), .SLOW(SLOW >> 10 & 1)) U11 (
		.p1_1A(MOSI), .p2_1B(VDD), .p3_1Y(IN7),
		.p4_2A(SCLK), .p5_2B(VDD), .p6_2Y(CLOCK),
		.p9_3A(LATE), .p10_3B(PRIMED), .p8_3Y(Q_CK),
		.p12_4A(GND), .p13_4B(GND), .p11_4Y(),
		.p14_VCC(VDD), .p7_GND(GND));

	// inverts the clock and chip select, and makes OE
	ic00 #(.PART("74LVC00A"), .SLOW(SLOW >> 11 & 1)) U12 (
		.p1_1A(CLOCK), .p2_1B(VDD), .p3_1Y(CLOCK_N),
		.p4_2A(CS_N), .p5_2B(VDD), .p6_2Y(SELECTED),
		.p9_3A(PRIMED), .p10_3B(OPEN), .p8_3Y(Q_OE),
		.p12_4A(GND), .p13_4B(GND), .p11_4Y(),
		.p14_VCC(VDD), .p7_GND(GND));

	// damps the cable to the panel
	resistor_pack #(.OHMS(47)) RN1 (
		.p1_A(Q_POLA), .p2_B(Q_POLB), .p3_C(Q_SP), .p4_D(Q_STV),
		.p5_E(Q_LS), .p6_F(Q_CPV), .p7_G(Q_REV), .p8_H(Q_OE),
		.p16_A(POLA), .p15_B(POLB), .p14_C(SP), .p13_D(STV),
		.p12_E(LS), .p11_F(CPV), .p10_G(REV), .p9_H(OE));

	// damps the cable to the panel
	resistor #(.OHMS(47)) R1 (.p1_A(Q_CK), .p2_B(CK));
	// keeps the gates closed while VDD rises
	resistor #(.OHMS(10e3)) R2 (.p1_A(VDD), .p2_B(OE));
	// keeps the bridge deselected while the host boots
	resistor #(.OHMS(4.7e3)) R3 (.p1_A(HOST_3V3), .p2_B(CS_N));
	// keeps an undriven input from floating
	resistor #(.OHMS(100e3)) R4 (.p1_A(GND), .p2_B(SCLK));
	// keeps an undriven input from floating
	resistor #(.OHMS(100e3)) R5 (.p1_A(GND), .p2_B(MOSI));

	// A fast 595 can move its output within the next one's hold time. The 5 pF are the pin's
	// and the wire's.

	// gives the next register hold time
	resistor #(.OHMS(2.2e3), .FARADS(5e-12), .SLOW(SLOW >> 1 & 1)) R6 (.p1_A(OUT2), .p2_B(IN1));
	// gives the next register hold time
	resistor #(.OHMS(2.2e3), .FARADS(5e-12), .SLOW(SLOW >> 2 & 1)) R7 (.p1_A(OUT3), .p2_B(IN2));
	// gives the next register hold time
	resistor #(.OHMS(2.2e3), .FARADS(5e-12), .SLOW(SLOW >> 3 & 1)) R8 (.p1_A(OUT4), .p2_B(IN3));
	// gives the next register hold time
	resistor #(.OHMS(2.2e3), .FARADS(5e-12), .SLOW(SLOW >> 4 & 1)) R9 (.p1_A(OUT5), .p2_B(IN4));
	// gives the next register hold time
	resistor #(.OHMS(2.2e3), .FARADS(5e-12), .SLOW(SLOW >> 5 & 1)) R10 (
		.p1_A(OUT6), .p2_B(IN5));

	// gives the next register hold time
	resistor #(.OHMS(2.2e3), .FARADS(5e-12), .SLOW(SLOW >> 6 & 1)) R11 (
		.p1_A(OUT7), .p2_B(IN6));

	// one at the supply pins of each package
	capacitor #(.FARADS(100e-9)) C[1:12] (.p1_A(VDD), .p2_B(GND));
endmodule
