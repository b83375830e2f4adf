// SPDX-License-Identifier: GPL-2.0-or-later
// Plays SPI words into the TFT bridge and prints its pins.

`timescale 1ps / 1ps

module bench;
	parameter SLOW = 0, DUTY_PERCENT = 50;

	wire vdd, SCLK, MOSI, CS_N;
	wire [56:0] pins;

	spi_host #(DUTY_PERCENT) host (vdd, SCLK, MOSI, CS_N);
	tft_bridge #(.SLOW(SLOW)) board (
		.GND(1'b0), .HOST_3V3(1'b1), .VDD(vdd), .SCLK(SCLK), .MOSI(MOSI), .CS_N(CS_N),
`include "tests/harness/circuits/tft-pins.vh"
	);

	// Nets are unknown until the models' first delays have passed.
	initial #100000 forever begin
		$display("pins %0d %h", $time, pins);
		@(pins) #0;
	end
endmodule
