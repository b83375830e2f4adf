// SPDX-License-Identifier: GPL-2.0-or-later
// Puts the buffers between a script of levels (time in ps, levels in hex) and the panel. The low
// 24 bits are the port's pins.

`timescale 1ps / 1ps

module bench;
	parameter AT_5V = 1, SLOW = 0;
	// As in tools/sim/pins.h.
	localparam DISPOFF_N = 56, VDD_EN = 57, VLCD_EN = 58;

	reg [63:0] host = 0, next;
	wire dispoff_n_in = host[DISPOFF_N];
	wire [15:0] data;
	wire xck, lp, flm, fr, dispoff_n;
	wire [63:0] pins = {5'd0, host[VLCD_EN:VDD_EN], dispoff_n, fr, flm, lp, xck, 36'd0, data};

	dpi_buffers #(.AT_5V(AT_5V), .SLOW(SLOW)) board (
		.HOST_D0(host[0]), .HOST_D1(host[1]), .HOST_D2(host[2]), .HOST_D3(host[3]),
		.HOST_D4(host[4]), .HOST_D5(host[5]), .HOST_D6(host[6]), .HOST_D7(host[7]),
		.HOST_D8(host[8]), .HOST_D9(host[9]), .HOST_D10(host[10]), .HOST_D11(host[11]),
		.HOST_D12(host[12]), .HOST_D13(host[13]), .HOST_D14(host[14]), .HOST_D15(host[15]),
		.D0(data[0]), .D1(data[1]), .D2(data[2]), .D3(data[3]),
		.D4(data[4]), .D5(data[5]), .D6(data[6]), .D7(data[7]),
		.D8(data[8]), .D9(data[9]), .D10(data[10]), .D11(data[11]),
		.D12(data[12]), .D13(data[13]), .D14(data[14]), .D15(data[15]),
		.HOST_XCK(host[16]), .HOST_LP(host[17]), .HOST_FLM(host[18]), .HOST_FR(host[21]),
		.HOST_FR_CLK(host[22]), .HOST_DISPOFF_N(dispoff_n_in),
		.XCK(xck), .LP(lp), .FLM(flm), .FR(fr), .DISPOFF_N(dispoff_n),
		.GND(1'b0), .VDD(host[VDD_EN]));

	initial #100000 forever begin
		$display("pins %0d %h", $time, pins);
		@(pins) #0;
	end

	time at;

	initial while ($fscanf(32'h8000_0000, "%d %h", at, next) == 2)
		#(at - $time) host = next;
endmodule
