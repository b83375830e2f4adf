// SPDX-License-Identifier: GPL-2.0-or-later
// Plays a script of SPI words into the bridge and prints its pins as tools/sim/pins.h orders them.

`timescale 1ps / 1ps

module bench;
	parameter WIDTH = 4, HOLD = 0, AT_5V = 1, SLOW = 0, DUTY_PERCENT = 50;

	wire vdd, SCLK, MOSI, CS_N;
	wire [7:0] d;
	wire xck, lp, flm, fr, dispoff_n;
	wire [7:0] used = WIDTH == 8 ? d : d[3:0];
	wire [63:0] pins = {7'd0, dispoff_n, fr, flm, lp, xck, 44'd0, used};

	spi_host #(DUTY_PERCENT) host (vdd, SCLK, MOSI, CS_N);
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
endmodule
