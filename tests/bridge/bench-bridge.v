// SPDX-License-Identifier: GPL-2.0-or-later
// Plays a script of SPI words into the bridge and prints its pins as tools/sim/pins.h orders them.
// A line of the script is: time in ps, step, value in hex, bits, clock period in ps.

`timescale 1ps / 1ps

module bench;
	parameter WIDTH = 4, HOLD = 0, AT_5V = 1, SLOW = 0, DUTY_PERCENT = 50;
	localparam SET_VDD = 0, SET_CS = 1, SEND = 2, STDIN = 32'h8000_0000;

	reg vdd = 0, sclk = 0, mosi = 0, cs = 1'bz;
	wire SCLK = sclk, MOSI = mosi, CS_N = cs;
	wire [7:0] d;
	wire xck, lp, flm, fr, dispoff_n;
	wire [7:0] used = WIDTH == 8 ? d : d[3:0];
	wire [63:0] pins = {7'd0, dispoff_n, fr, flm, lp, xck, 44'd0, used};

	bridge #(.WIDTH(WIDTH), .HOLD(HOLD), .AT_5V(AT_5V), .SLOW(SLOW)) board (
		.GND(1'b0), .HOST_3V3(1'b1), .VDD(vdd), .SCLK(SCLK), .MOSI(MOSI), .CS_N(CS_N),
		.D0(d[0]), .D1(d[1]), .D2(d[2]), .D3(d[3]),
		.D4(d[4]), .D5(d[5]), .D6(d[6]), .D7(d[7]),
		.XCK(xck), .LP(lp), .FLM(flm), .FR(fr), .DISPOFF_N(dispoff_n));

	// Nets are unknown until the models' first delays have passed.
	initial #100000 forever begin
		$display("pins %0d %h", $time, pins);
		@(pins) #0;
	end

	time at, low, high;
	integer step, value, bits;
	real period;

	initial while ($fscanf(STDIN, "%d %d %h %d %f", at, step, value, bits, period) == 5) begin
		if (at > $time) #(at - $time);
		if (step == SET_VDD) vdd = value;
		if (step == SET_CS) cs = value;
		high = period * DUTY_PERCENT / 100;
		low = $floor(period) - high;
		if (step == SEND) repeat (bits) begin
			bits = bits - 1;
			mosi = value[bits];
			#low sclk = 1;
			#high sclk = 0;
		end
	end
endmodule
