// SPDX-License-Identifier: GPL-2.0-or-later
// Plays a script from standard input as an SPI controller and a switch for VDD.
// A line of the script is: time in ps, step, value in hex, bits, clock period in ps.

`timescale 1ps / 1ps

module spi_host #(parameter DUTY_PERCENT = 50) (vdd, sclk, mosi, cs);
	output reg vdd = 0, sclk = 0, mosi = 0, cs = 1'bz;
	localparam SET_VDD = 0, SET_CS = 1, SEND = 2, STDIN = 32'h8000_0000;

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
