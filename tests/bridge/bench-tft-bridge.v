// SPDX-License-Identifier: GPL-2.0-or-later
// Plays SPI words into the TFT bridge and prints its pins as tools/sim/pins.h orders them.

`timescale 1ps / 1ps

module bench;
	parameter SLOW = 0, DUTY_PERCENT = 50;

	wire vdd, SCLK, MOSI, CS_N;
	wire [56:0] pins;

	spi_host #(DUTY_PERCENT) host (vdd, SCLK, MOSI, CS_N);
	tft_bridge #(.SLOW(SLOW)) board (
		.GND(1'b0), .HOST_3V3(1'b1), .VDD(vdd), .SCLK(SCLK), .MOSI(MOSI), .CS_N(CS_N),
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
endmodule
