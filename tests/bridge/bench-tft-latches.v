// SPDX-License-Identifier: GPL-2.0-or-later
// Plays R30 into the latch board and prints its pins as tools/sim/pins.h orders them.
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
		.XA0(pins[0]), .XA1(pins[1]), .XA2(pins[2]), .XA3(pins[3]),
		.XA4(pins[4]), .XA5(pins[5]), .XA6(pins[6]), .XA7(pins[7]),
		.YA0(pins[8]), .YA1(pins[9]), .YA2(pins[10]), .YA3(pins[11]),
		.YA4(pins[12]), .YA5(pins[13]), .YA6(pins[14]), .YA7(pins[15]),
		.ZA0(pins[16]), .ZA1(pins[17]), .ZA2(pins[18]), .ZA3(pins[19]),
		.ZA4(pins[20]), .ZA5(pins[21]), .ZA6(pins[22]), .ZA7(pins[23]),
		.XB0(pins[24]), .XB1(pins[25]), .XB2(pins[26]), .XB3(pins[27]),
		.XB4(pins[28]), .XB5(pins[29]), .XB6(pins[30]), .XB7(pins[31]),
		.YB0(pins[32]), .YB1(pins[33]), .YB2(pins[34]), .YB3(pins[35]),
		.YB4(pins[36]), .YB5(pins[37]), .YB6(pins[38]), .YB7(pins[39]),
		.ZB0(pins[40]), .ZB1(pins[41]), .ZB2(pins[42]), .ZB3(pins[43]),
		.ZB4(pins[44]), .ZB5(pins[45]), .ZB6(pins[46]), .ZB7(pins[47]),
		.POLA(pins[48]), .POLB(pins[49]), .SP(pins[50]), .STV(pins[51]), .CK(pins[52]),
		.LS(pins[53]), .CPV(pins[54]), .REV(pins[55]), .OE(pins[56]));

	// Nets are unknown until the models' first delays have passed.
	initial #100000 forever begin
		$display("pins %0d %h", $time, pins);
		@(pins) #0;
	end

	initial while ($fscanf(STDIN, "%d %d %h", at, next_vdd, next_r30) == 3)
		#(at - $time) {vdd, r30} = {next_vdd, next_r30};
endmodule
