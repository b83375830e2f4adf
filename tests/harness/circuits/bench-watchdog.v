// SPDX-License-Identifier: GPL-2.0-or-later
// Puts the watchdog between a script of pin levels (time in ps, levels in hex) and the panel.

`timescale 1ps / 1ps

module bench;
	parameter AT_5V = 1, SLOW = 0, SPREAD_PERCENT = 100;
	// As in tools/sim/pins.h.
	localparam LP = 53, DISPOFF_N = 56, VDD_EN = 57, VLCD_EN = 58;

	reg [63:0] host = 0, next;
	wire lp = host[LP], dispoff_n_in = host[DISPOFF_N], vlcd_en_in = host[VLCD_EN];
	wire dispoff_n, vlcd_en;
	wire [63:0] pins = {5'd0, vlcd_en, host[VDD_EN], dispoff_n, host[DISPOFF_N - 1:0]};

	watchdog #(.AT_5V(AT_5V), .SLOW(SLOW), .SPREAD(SPREAD_PERCENT / 100.0)) board (
		.GND(1'b0), .VDD(host[VDD_EN]), .LP(lp), .DISPOFF_N_IN(dispoff_n_in),
		.VLCD_EN_IN(vlcd_en_in), .DISPOFF_N(dispoff_n), .VLCD_EN(vlcd_en));

	initial #100000 forever begin
		$display("pins %0d %h", $time, pins);
		@(pins) #0;
	end

	time at;

	initial while ($fscanf(32'h8000_0000, "%d %h", at, next) == 2)
		#(at - $time) host = next;
endmodule
