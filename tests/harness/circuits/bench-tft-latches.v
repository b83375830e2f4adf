// SPDX-License-Identifier: GPL-2.0-or-later
// Plays R30 into the latch board and prints its pins.
// A line of the script is: time in ps, VDD, R30 in hex.

`timescale 1ps / 1ps

module bench;
	parameter SLOW = 0;
	localparam STDIN = 32'h8000_0000;

	reg vdd = 0, next_vdd;
	reg [10:0] r30 = 0, next_r30;
	wire [10:0] pads = r30;
	wire [56:0] pins;
	time at;

	tft_latches #(.SLOW(SLOW)) board (
		.GND(1'b0), .VDD(vdd),
		.R30_0(pads[0]), .R30_1(pads[1]), .R30_2(pads[2]), .R30_3(pads[3]), .R30_4(pads[4]),
		.R30_5(pads[5]), .R30_6(pads[6]), .R30_7(pads[7]), .R30_8(pads[8]), .R30_9(pads[9]),
		.R30_10(pads[10]),
`include "tests/harness/circuits/tft-pins.vh"
	);

	// Nets are unknown until the models' first delays have passed.
	initial #100000 forever begin
		$display("pins %0d %h", $time, pins);
		@(pins) #0;
	end

	initial while ($fscanf(STDIN, "%d %d %h", at, next_vdd, next_r30) == 3)
		#(at - $time) {vdd, r30} = {next_vdd, next_r30};
endmodule
