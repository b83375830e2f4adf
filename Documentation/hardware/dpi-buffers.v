// SPDX-License-Identifier: GPL-2.0-or-later
//
// The buffers and the flip-flop between a DPI port and a panel; Documentation/dpi.md explains them.
// Run generate.py after a change. The comment just above a part is its purpose in the parts list.

`timescale 1ns / 1ps

// Bit n - 1 of SLOW gives Un its longest delays.
(* title = "DPI buffers" *)
module dpi_buffers #(parameter AT_5V = 1, SLOW = 0) (
	input GND, VDD,
	input HOST_D0, HOST_D1, HOST_D2, HOST_D3, HOST_D4, HOST_D5, HOST_D6, HOST_D7,
	input HOST_D8, HOST_D9, HOST_D10, HOST_D11, HOST_D12, HOST_D13, HOST_D14, HOST_D15,
	input HOST_XCK, HOST_LP, HOST_FLM, HOST_FR, HOST_FR_CLK,
	inout HOST_DISPOFF_N,
	output D0, D1, D2, D3, D4, D5, D6, D7, D8, D9, D10, D11, D12, D13, D14, D15,
	output XCK, LP, FLM, FR, DISPOFF_N
);
	wire Q_D0, Q_D1, Q_D2, Q_D3, Q_D4, Q_D5, Q_D6, Q_D7;
	wire Q_D8, Q_D9, Q_D10, Q_D11, Q_D12, Q_D13, Q_D14, Q_D15;
	wire Q_XCK, Q_LP, Q_FLM, Q_FR, Q_DISPOFF_N;

	// brings D0 to D7 to the panel's level
	ic541 #(.PART(AT_5V ? "74AHCT541" : "74LVC541A"), .SLOW(SLOW >> 0 & 1)) U1 (
		.p2_A0(HOST_D0), .p3_A1(HOST_D1), .p4_A2(HOST_D2), .p5_A3(HOST_D3),
		.p6_A4(HOST_D4), .p7_A5(HOST_D5), .p8_A6(HOST_D6), .p9_A7(HOST_D7),
		.p18_Y0(Q_D0), .p17_Y1(Q_D1), .p16_Y2(Q_D2), .p15_Y3(Q_D3),
		.p14_Y4(Q_D4), .p13_Y5(Q_D5), .p12_Y6(Q_D6), .p11_Y7(Q_D7),
		.p1_OE1_N(GND), .p19_OE2_N(GND), .p20_VCC(VDD), .p10_GND(GND));

	// the same for D8 to D15; not needed up to 8 lines
	ic541 #(.PART(AT_5V ? "74AHCT541" : "74LVC541A"), .SLOW(SLOW >> 1 & 1)) U2 (
		.p2_A0(HOST_D8), .p3_A1(HOST_D9), .p4_A2(HOST_D10), .p5_A3(HOST_D11),
		.p6_A4(HOST_D12), .p7_A5(HOST_D13), .p8_A6(HOST_D14), .p9_A7(HOST_D15),
		.p18_Y0(Q_D8), .p17_Y1(Q_D9), .p16_Y2(Q_D10), .p15_Y3(Q_D11),
		.p14_Y4(Q_D12), .p13_Y5(Q_D13), .p12_Y6(Q_D14), .p11_Y7(Q_D15),
		.p1_OE1_N(GND), .p19_OE2_N(GND), .p20_VCC(VDD), .p10_GND(GND));

	// the same for the control lines
	ic541 #(.PART(AT_5V ? "74AHCT541" : "74LVC541A"), .SLOW(SLOW >> 2 & 1)) U3 (
		.p2_A0(HOST_XCK), .p3_A1(HOST_LP), .p4_A2(HOST_FLM), .p5_A3(HOST_DISPOFF_N),
		.p6_A4(GND), .p7_A5(GND), .p8_A6(GND), .p9_A7(GND),
		.p18_Y0(Q_XCK), .p17_Y1(Q_LP), .p16_Y2(Q_FLM), .p15_Y3(Q_DISPOFF_N),
		.p14_Y4(), .p13_Y5(), .p12_Y6(), .p11_Y7(),
		.p1_OE1_N(GND), .p19_OE2_N(GND), .p20_VCC(VDD), .p10_GND(GND));

	// holds FR while the port's pins are low in blanking; not needed if the module makes FR
	ic74 #(.PART(AT_5V ? "74AHCT74" : "74LVC74A"), .SLOW(SLOW >> 3 & 1)) U4 (
		.p2_1D(HOST_FR), .p3_1CLK(HOST_FR_CLK), .p4_1PRE_N(VDD), .p1_1CLR_N(VDD),
		.p5_1Q(Q_FR), .p6_1Q_N(),
		.p12_2D(GND), .p11_2CLK(GND), .p10_2PRE_N(VDD), .p13_2CLR_N(GND),
		.p9_2Q(), .p8_2Q_N(),
		.p14_VCC(VDD), .p7_GND(GND));

	// damps the cable to the panel
	resistor_pack #(.OHMS(47)) RN1 (
		.p1_A(Q_D0), .p2_B(Q_D1), .p3_C(Q_D2), .p4_D(Q_D3),
		.p5_E(Q_D4), .p6_F(Q_D5), .p7_G(Q_D6), .p8_H(Q_D7),
		.p16_A(D0), .p15_B(D1), .p14_C(D2), .p13_D(D3),
		.p12_E(D4), .p11_F(D5), .p10_G(D6), .p9_H(D7));
	// damps the cable to the panel
	resistor_pack #(.OHMS(47)) RN2 (
		.p1_A(Q_D8), .p2_B(Q_D9), .p3_C(Q_D10), .p4_D(Q_D11),
		.p5_E(Q_D12), .p6_F(Q_D13), .p7_G(Q_D14), .p8_H(Q_D15),
		.p16_A(D8), .p15_B(D9), .p14_C(D10), .p13_D(D11),
		.p12_E(D12), .p11_F(D13), .p10_G(D14), .p9_H(D15));
	// damps the cable to the panel
	resistor_pack #(.OHMS(47)) RN3 (
		.p1_A(Q_XCK), .p2_B(Q_LP), .p3_C(Q_FLM), .p4_D(Q_DISPOFF_N),
		.p5_E(Q_FR), .p6_F(), .p7_G(), .p8_H(),
		.p16_A(XCK), .p15_B(LP), .p14_C(FLM), .p13_D(DISPOFF_N),
		.p12_E(FR), .p11_F(), .p10_G(), .p9_H());

	// keeps the panel blanked while the host boots
	resistor #(.OHMS(4.7e3)) R1 (.p1_A(GND), .p2_B(HOST_DISPOFF_N));
	// one at the supply pins of each of U1 to U4
	capacitor #(.FARADS(100e-9)) C[1:4] (.p1_A(VDD), .p2_B(GND));
endmodule
