// SPDX-License-Identifier: GPL-2.0-or-later
//
// The latch board between a PRU and TFT glass; Documentation/tft-hardware.md explains it.
// This is the source of the wiring table, the parts list and the schematic: run generate.py
// after a change. The comment just above a part is its purpose in the parts list.

`timescale 1ns / 1ps

// Bit n - 1 of SLOW gives Un its longest delays.
(* title = "TFT latch board" *)
module tft_latches #(parameter SLOW = 0) (
	input GND, VDD,
	inout R30_0, R30_1, R30_2, R30_3, R30_4, R30_5, R30_6, R30_7, R30_8, R30_9, R30_10,
	output XA0, XA1, XA2, XA3, XA4, XA5, XA6, XA7,
	output YA0, YA1, YA2, YA3, YA4, YA5, YA6, YA7,
	output ZA0, ZA1, ZA2, ZA3, ZA4, ZA5, ZA6, ZA7,
	output XB0, XB1, XB2, XB3, XB4, XB5, XB6, XB7,
	output YB0, YB1, YB2, YB3, YB4, YB5, YB6, YB7,
	output ZB0, ZB1, ZB2, ZB3, ZB4, ZB5, ZB6, ZB7,
	output POLA, POLB, SP, STV, LS, CPV, REV, OE, CK
);
	wire B0, B1, B2, B3, B4, B5, B6, B7, AWAKE, ASLEEP, CLEAR_N;
	wire BYTE0_N, BYTE1_N, BYTE2_N, BYTE3_N, BYTE4_N, BYTE5_N, BYTE6_N;
	wire Q_POLA, Q_POLB, Q_SP, Q_STV, Q_LS, Q_CPV, Q_REV, OPEN, Q_OE, Q_CK;

	// holds port XA
	ic574 #(.PART("74LVC574A"), .SLOW(SLOW >> 0 & 1)) U1 (
		.p2_D0(B0), .p3_D1(B1), .p4_D2(B2), .p5_D3(B3),
		.p6_D4(B4), .p7_D5(B5), .p8_D6(B6), .p9_D7(B7),
		.p19_Q0(XA0), .p18_Q1(XA1), .p17_Q2(XA2), .p16_Q3(XA3),
		.p15_Q4(XA4), .p14_Q5(XA5), .p13_Q6(XA6), .p12_Q7(XA7),
		.p11_CLK(BYTE0_N), .p1_OE_N(GND),
		.p20_VCC(VDD), .p10_GND(GND));

	// holds port YA
	ic574 #(.PART("74LVC574A"), .SLOW(SLOW >> 1 & 1)) U2 (
		.p2_D0(B0), .p3_D1(B1), .p4_D2(B2), .p5_D3(B3),
		.p6_D4(B4), .p7_D5(B5), .p8_D6(B6), .p9_D7(B7),
		.p19_Q0(YA0), .p18_Q1(YA1), .p17_Q2(YA2), .p16_Q3(YA3),
		.p15_Q4(YA4), .p14_Q5(YA5), .p13_Q6(YA6), .p12_Q7(YA7),
		.p11_CLK(BYTE1_N), .p1_OE_N(GND),
		.p20_VCC(VDD), .p10_GND(GND));

	// holds port ZA
	ic574 #(.PART("74LVC574A"), .SLOW(SLOW >> 2 & 1)) U3 (
		.p2_D0(B0), .p3_D1(B1), .p4_D2(B2), .p5_D3(B3),
		.p6_D4(B4), .p7_D5(B5), .p8_D6(B6), .p9_D7(B7),
		.p19_Q0(ZA0), .p18_Q1(ZA1), .p17_Q2(ZA2), .p16_Q3(ZA3),
		.p15_Q4(ZA4), .p14_Q5(ZA5), .p13_Q6(ZA6), .p12_Q7(ZA7),
		.p11_CLK(BYTE2_N), .p1_OE_N(GND),
		.p20_VCC(VDD), .p10_GND(GND));

	// holds port XB
	ic574 #(.PART("74LVC574A"), .SLOW(SLOW >> 3 & 1)) U4 (
		.p2_D0(B0), .p3_D1(B1), .p4_D2(B2), .p5_D3(B3),
		.p6_D4(B4), .p7_D5(B5), .p8_D6(B6), .p9_D7(B7),
		.p19_Q0(XB0), .p18_Q1(XB1), .p17_Q2(XB2), .p16_Q3(XB3),
		.p15_Q4(XB4), .p14_Q5(XB5), .p13_Q6(XB6), .p12_Q7(XB7),
		.p11_CLK(BYTE3_N), .p1_OE_N(GND),
		.p20_VCC(VDD), .p10_GND(GND));

	// holds port YB
	ic574 #(.PART("74LVC574A"), .SLOW(SLOW >> 4 & 1)) U5 (
		.p2_D0(B0), .p3_D1(B1), .p4_D2(B2), .p5_D3(B3),
		.p6_D4(B4), .p7_D5(B5), .p8_D6(B6), .p9_D7(B7),
		.p19_Q0(YB0), .p18_Q1(YB1), .p17_Q2(YB2), .p16_Q3(YB3),
		.p15_Q4(YB4), .p14_Q5(YB5), .p13_Q6(YB6), .p12_Q7(YB7),
		.p11_CLK(BYTE4_N), .p1_OE_N(GND),
		.p20_VCC(VDD), .p10_GND(GND));

	// holds port ZB
	ic574 #(.PART("74LVC574A"), .SLOW(SLOW >> 5 & 1)) U6 (
		.p2_D0(B0), .p3_D1(B1), .p4_D2(B2), .p5_D3(B3),
		.p6_D4(B4), .p7_D5(B5), .p8_D6(B6), .p9_D7(B7),
		.p19_Q0(ZB0), .p18_Q1(ZB1), .p17_Q2(ZB2), .p16_Q3(ZB3),
		.p15_Q4(ZB4), .p14_Q5(ZB5), .p13_Q6(ZB6), .p12_Q7(ZB7),
		.p11_CLK(BYTE5_N), .p1_OE_N(GND),
		.p20_VCC(VDD), .p10_GND(GND));

	// holds the control byte; wakes up clear
	ic273 #(.PART("74LVC273"), .SLOW(SLOW >> 6 & 1)) U7 (
		.p3_D0(B0), .p4_D1(B1), .p7_D2(B2), .p8_D3(B3),
		.p13_D4(B4), .p14_D5(B5), .p17_D6(B6), .p18_D7(B7),
		.p2_Q0(Q_POLA), .p5_Q1(Q_POLB), .p6_Q2(Q_SP), .p9_Q3(Q_STV),
		.p12_Q4(Q_LS), .p15_Q5(Q_CPV), .p16_Q6(Q_REV), .p19_Q7(OPEN),
		.p11_CLK(BYTE6_N), .p1_CLR_N(CLEAR_N),
		.p20_VCC(VDD), .p10_GND(GND));

	// is the only load on the boot straps
	ic541 #(.PART("74LVC541A"), .SLOW(SLOW >> 7 & 1)) U8 (
		.p2_A0(R30_0), .p3_A1(R30_1), .p4_A2(R30_2), .p5_A3(R30_3),
		.p6_A4(R30_4), .p7_A5(R30_5), .p8_A6(R30_6), .p9_A7(R30_7),
		.p18_Y0(B0), .p17_Y1(B1), .p16_Y2(B2), .p15_Y3(B3),
		.p14_Y4(B4), .p13_Y5(B5), .p12_Y6(B6), .p11_Y7(B7),
		.p1_OE1_N(GND), .p19_OE2_N(GND),
		.p20_VCC(VDD), .p10_GND(GND));

	// The address pins are no boot straps, and a buffer in them would use up the hold time.

	// clocks one latch after another, then CK
	ic138 #(.PART("74LVC138A"), .SLOW(SLOW >> 8 & 1)) U9 (
		.p1_A(R30_8), .p2_B(R30_9), .p3_C(R30_10),
		.p6_G1(VDD), .p4_G2A_N(GND), .p5_G2B_N(GND),
		.p15_Y0_N(BYTE0_N), .p14_Y1_N(BYTE1_N), .p13_Y2_N(BYTE3_N), .p12_Y3_N(BYTE2_N),
		.p11_Y4_N(Q_CK), .p10_Y5_N(BYTE6_N), .p9_Y6_N(BYTE4_N), .p7_Y7_N(BYTE5_N),
		.p16_VCC(VDD), .p8_GND(GND));

	// makes OE, and squares the power-on clear
	ic14 #(.PART("74LVC14A"), .SLOW(SLOW >> 9 & 1)) U10 (
		.p1_1A(OPEN), .p2_1Y(Q_OE),
		.p3_2A(AWAKE), .p4_2Y(ASLEEP), .p5_3A(ASLEEP), .p6_3Y(CLEAR_N),
		.p9_4A(GND), .p8_4Y(), .p11_5A(GND), .p10_5Y(),
		.p13_6A(GND), .p12_6Y(),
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
	// holds the address at 0 while the host boots
	resistor #(.OHMS(10e3)) R3 (.p1_A(GND), .p2_B(R30_8));
	// holds the address at 0 while the host boots
	resistor #(.OHMS(10e3)) R4 (.p1_A(GND), .p2_B(R30_9));
	// holds the address at 0 while the host boots
	resistor #(.OHMS(10e3)) R5 (.p1_A(GND), .p2_B(R30_10));
	// power-on clear
	resistor #(.OHMS(10e3), .FARADS(1e-6), .SLOW(SLOW >> 9 & 1), .BLED(1)) R6 (
		.p1_A(VDD), .p2_B(AWAKE));

	// power-on clear
	capacitor #(.FARADS(1e-6)) C11 (.p1_A(AWAKE), .p2_B(GND));
	// empties C11 when VDD goes
	diode #(.PART("BAT85")) CR1 (.p1_ANODE(AWAKE), .p2_CATHODE(VDD));

	// one at the supply pins of each package
	capacitor #(.FARADS(100e-9)) C[1:10] (.p1_A(VDD), .p2_B(GND));
endmodule
