// SPDX-License-Identifier: GPL-2.0-or-later
//
// Models of the parts that the netlists use. A port is named p<package pin>_<datasheet name>;
// a name that begins with a digit belongs to that unit of the package, and _N is active low.
// The schematic draws inputs on the left and outputs on the right, in the order given here.
//
// Times are in ns, guaranteed from -40 to 85 C into 50 pF unless a comment says otherwise.
// SLOW picks a package's longest delays instead of its shortest. "Unconfirmed" marks a figure
// that has not been checked against a datasheet. Of the shortest delays only the 74LV161A's has.
//
// An unpowered part drives nothing high, and its registers wake up holding JUNK in every bit.

`timescale 1ns / 1ps

`ifndef JUNK
`define JUNK 1'b1
`endif

// Reports, each time it shrinks, by how much the time from a start to the next stop beats LIMIT.
// Icarus Verilog ignores $setuphold, and that would not tell how near a pass came to failing.
module margin #(parameter real LIMIT = 0) ();
	real started = -1e9, least = 1e6;

	task start;
		started = $realtime;
	endtask

	task stop;
		if ($realtime - started < least) begin
			least = $realtime - started - 0.0005;
			$display("margin %m %0.3f", $realtime - started - LIMIT);
		end
	endtask
endmodule

module data_check #(parameter real SETUP = 0, HOLD = 0, parameter BITS = 1) (
	input on, clock, input [BITS-1:0] data
);
	margin #(SETUP) setup ();
	margin #(HOLD) hold ();

	always @(data) begin
		setup.start;
		if (on) hold.stop;
	end
	always @(posedge clock) if (on) begin
		setup.stop;
		hold.start;
	end
endmodule

// RECOVERY is the time from the end of a clear or preset to the next clock.
module clock_check #(parameter real PULSE = 0, RECOVERY = 0) (input on, clock);
	margin #(PULSE) pulse ();
	margin #(RECOVERY) recovery ();

	always @(posedge on) recovery.start;
	always @(clock) if (on) begin
		pulse.stop;
		pulse.start;
		if (clock) recovery.stop;
	end
endmodule

(* title = "shift register with output latch", housing = "16 pins" *)
module ic595 #(parameter PART = "", SLOW = 0) (
	input p14_SER, p11_SRCLK, p12_RCLK, p10_SRCLR_N, p13_OE_N,
	output p15_QA, p1_QB, p2_QC, p3_QD, p4_QE, p5_QF, p6_QG, p7_QH, p9_QHS,
	input p16_VCC, p8_GND
);
	localparam AHCT = PART == "74AHCT595";
	// 74AHCT595: TI's SN74AHCT595 datasheet. 74LVC595A: unconfirmed.
	localparam real DELAY = !SLOW ? 1.0 : AHCT ? 10.5 : 7.7;
	localparam real SETUP = AHCT ? 3.0 : 2.5, HOLD = AHCT ? 2.0 : 1.5;
	localparam real SHIFT_TO_LATCH = AHCT ? 5.0 : 4.0;
	localparam real PULSE = AHCT ? 5.5 : 4.0, RECOVERY = 4.0;	// unconfirmed

	initial if (!AHCT && PART != "74LVC595A") $fatal(1, "%m: no timing for %0s", PART);

	wire on = p16_VCC & !p8_GND;
	reg [7:0] shift = {8{`JUNK}}, latch = {8{`JUNK}};

	always @(posedge p11_SRCLK or negedge p10_SRCLR_N or negedge on)
		shift <= !on ? {8{`JUNK}} : !p10_SRCLR_N ? 8'd0 : {shift[6:0], p14_SER};
	always @(posedge p12_RCLK or negedge on)
		latch <= !on ? {8{`JUNK}} : shift;
	assign #DELAY {p7_QH, p6_QG, p5_QF, p4_QE, p3_QD, p2_QC, p1_QB, p15_QA} =
		!on ? 8'd0 : p13_OE_N ? 8'bz : latch;
	assign #DELAY p9_QHS = on & shift[7];

	data_check #(SETUP, HOLD) SER (on, p11_SRCLK, p14_SER);
	clock_check #(PULSE, RECOVERY) SRCLK (on & p10_SRCLR_N, p11_SRCLK);
	// A pulse that comes with the supply only latches junk over junk.
	wire #(10, 0) awake = on;
	clock_check #(PULSE) RCLK (awake, p12_RCLK);
	margin #(SHIFT_TO_LATCH) shift_to_latch ();
	margin latch_to_shift ();
	always @(posedge p11_SRCLK) if (on) begin
		latch_to_shift.stop;
		shift_to_latch.start;
	end
	always @(posedge p12_RCLK) if (on) begin
		shift_to_latch.stop;
		latch_to_shift.start;
	end
endmodule

(* title = "4-bit counter with load and clear", housing = "16 pins" *)
module ic161 #(parameter PART = "", SLOW = 0) (
	input p3_A, p4_B, p5_C, p6_D, p9_LOAD_N, p2_CLK, p1_CLR_N, p7_ENP, p10_ENT,
	output p14_QA, p13_QB, p12_QC, p11_QD, p15_RCO,
	input p16_VCC, p8_GND
);
	localparam LV = PART == "74LV161A";
	// 74LV161A at 5 V: Toshiba's datasheet of the equivalent TC74VHC161. 74LVC161: unconfirmed.
	localparam real DELAY = LV ? (SLOW ? 11.5 : 1.0) : (SLOW ? 7.3 : 1.5);
	localparam real CLEAR = LV ? (SLOW ? 12.5 : 1.0) : (SLOW ? 6.4 : 1.5);
	// Both unconfirmed.
	localparam real SETUP = LV ? 4.5 : 2.5, LOAD_SETUP = LV ? 6.0 : 3.0, HOLD = LV ? 1.0 : 0.5;
	localparam real PULSE = LV ? 5.0 : 4.0, RECOVERY = 1.5;

	initial if (!LV && PART != "74LVC161") $fatal(1, "%m: no timing for %0s", PART);

	wire on = p16_VCC & !p8_GND, runs = on & p1_CLR_N;
	wire [3:0] preset = {p6_D, p5_C, p4_B, p3_A};
	reg [3:0] count = {4{`JUNK}}, q = 0;

	always @(on or negedge p1_CLR_N) begin
		count = on & !p1_CLR_N ? 4'd0 : {4{`JUNK}};
		q <= #CLEAR on ? count : 4'd0;
	end
	always @(posedge p2_CLK) if (runs) begin
		count = !p9_LOAD_N ? preset : count + (p7_ENP & p10_ENT);
		q <= #DELAY count;
	end
	assign {p11_QD, p12_QC, p13_QB, p14_QA} = q;
	assign #(SLOW ? 2.0 : 0.0) p15_RCO = &q & p10_ENT;	// unconfirmed

	data_check #(SETUP, HOLD, 4) ABCD (runs, p2_CLK, preset);
	data_check #(LOAD_SETUP, HOLD) LOAD (runs, p2_CLK, p9_LOAD_N);
	data_check #(6.0, HOLD, 2) ENABLE (runs, p2_CLK, {p7_ENP, p10_ENT});	// unconfirmed
	clock_check #(PULSE, RECOVERY) CLK (runs, p2_CLK);
endmodule

module flip_flop #(parameter AHCT = 0, SLOW = 0) (
	input on, d, clock, preset_n, clear_n, output reg q = 0
);
	// 74AHCT74 and 74LVC74A: all unconfirmed.
	localparam real DELAY = !SLOW ? 1.0 : AHCT ? 10.0 : 5.2;
	localparam real CLEAR = !SLOW ? 1.0 : AHCT ? 13.0 : 5.4;
	localparam real SETUP = AHCT ? 5.0 : 3.0, HOLD = AHCT ? 0.0 : 1.0;
	localparam real PULSE = AHCT ? 5.0 : 3.3, RECOVERY = AHCT ? 3.5 : 2.0;

	wire runs = on & preset_n & clear_n;

	always @(on or negedge preset_n or negedge clear_n)
		q <= #CLEAR on & (!preset_n | clear_n & `JUNK);
	always @(posedge clock) if (runs) q <= #DELAY d;

	data_check #(SETUP, HOLD) D (runs, clock, d);
	clock_check #(PULSE, RECOVERY) CLK (runs, clock);
endmodule

(* title = "two D flip-flops", housing = "14 pins" *)
module ic74 #(parameter PART = "", SLOW = 0) (
	input p2_1D, p3_1CLK, p4_1PRE_N, p1_1CLR_N,
	output p5_1Q, p6_1Q_N,
	input p12_2D, p11_2CLK, p10_2PRE_N, p13_2CLR_N,
	output p9_2Q, p8_2Q_N,
	input p14_VCC, p7_GND
);
	localparam AHCT = PART == "74AHCT74";

	initial if (!AHCT && PART != "74LVC74A") $fatal(1, "%m: no timing for %0s", PART);

	wire on = p14_VCC & !p7_GND;

	flip_flop #(AHCT, SLOW) first (on, p2_1D, p3_1CLK, p4_1PRE_N, p1_1CLR_N, p5_1Q);
	flip_flop #(AHCT, SLOW) second (on, p12_2D, p11_2CLK, p10_2PRE_N, p13_2CLR_N, p9_2Q);
	assign {p6_1Q_N, p8_2Q_N} = {2{on}} & ~{p5_1Q, p9_2Q};
endmodule

(* title = "four NOR gates", housing = "14 pins", symbol = "nor" *)
module ic02 #(parameter PART = "", SLOW = 0) (
	input p2_1A, p3_1B, p5_2A, p6_2B, p8_3A, p9_3B, p11_4A, p12_4B,
	output p1_1Y, p4_2Y, p10_3Y, p13_4Y,
	input p14_VCC, p7_GND
);
	localparam AHCT = PART == "74AHCT02";
	// 74AHCT02: 6.5 into 15 pF and 8.5 into 50 pF in onsemi's datasheet of the equivalent
	// MC74VHCT02A. No gate here leaves the board, so this is for 30 pF. 74LVC02A: unconfirmed.
	localparam real DELAY = !SLOW ? 1.0 : AHCT ? 7.4 : 4.4;

	initial if (!AHCT && PART != "74LVC02A") $fatal(1, "%m: no timing for %0s", PART);

	wire on = p14_VCC & !p7_GND;

	assign #DELAY p1_1Y = on & !(p2_1A | p3_1B);
	assign #DELAY p4_2Y = on & !(p5_2A | p6_2B);
	assign #DELAY p10_3Y = on & !(p8_3A | p9_3B);
	assign #DELAY p13_4Y = on & !(p11_4A | p12_4B);
endmodule

// Its output rises 10 ms after the supply has passed 2.64 V, however slowly that comes.
(* title = "reset supervisor", housing = "SOT-23" *)
module supervisor #(parameter PART = "", SLOW = 0) (
	output p2_RESET_N,
	input p3_VCC, p1_GND
);
	localparam real DELAY = SLOW ? 14e6 : 6e6;	// unconfirmed

	wire on = p3_VCC & !p1_GND;
	wire waited;

	assign #(DELAY, 0) waited = on;
	assign p2_RESET_N = waited === 1'b1;
endmodule

(* title = "four AND gates", housing = "14 pins", symbol = "and" *)
module ic08 #(parameter PART = "", SLOW = 0) (
	input p1_1A, p2_1B, p4_2A, p5_2B, p9_3A, p10_3B, p12_4A, p13_4B,
	output p3_1Y, p6_2Y, p8_3Y, p11_4Y,
	input p14_VCC, p7_GND
);
	localparam AHCT = PART == "74AHCT08", LVC = PART == "74LVC08A";
	localparam real DELAY = !SLOW ? 1.0 : AHCT ? 9.0 : LVC ? 4.1 : 14.0;	// unconfirmed

	initial if (!AHCT && !LVC && PART != "74AHC08") $fatal(1, "%m: no timing for %0s", PART);

	wire on = p14_VCC & !p7_GND;

	assign #DELAY p3_1Y = on & p1_1A & p2_1B;
	assign #DELAY p6_2Y = on & p4_2A & p5_2B;
	assign #DELAY p8_3Y = on & p9_3A & p10_3B;
	assign #DELAY p11_4Y = on & p12_4A & p13_4B;
endmodule

(* title = "four NAND gates", housing = "14 pins", symbol = "nand" *)
module ic00 #(parameter PART = "", SLOW = 0) (
	input p1_1A, p2_1B, p4_2A, p5_2B, p9_3A, p10_3B, p12_4A, p13_4B,
	output p3_1Y, p6_2Y, p8_3Y, p11_4Y,
	input p14_VCC, p7_GND
);
	localparam real DELAY = SLOW ? 4.3 : 1.0;	// unconfirmed

	initial if (PART != "74LVC00A") $fatal(1, "%m: no timing for %0s", PART);

	wire on = p14_VCC & !p7_GND;

	assign #DELAY p3_1Y = on & !(p1_1A & p2_1B);
	assign #DELAY p6_2Y = on & !(p4_2A & p5_2B);
	assign #DELAY p8_3Y = on & !(p9_3A & p10_3B);
	assign #DELAY p11_4Y = on & !(p12_4A & p13_4B);
endmodule

(* title = "six Schmitt inverters", housing = "14 pins", symbol = "not" *)
module ic14 #(parameter PART = "", SLOW = 0) (
	input p1_1A, p3_2A, p5_3A, p9_4A, p11_5A, p13_6A,
	output p2_1Y, p4_2Y, p6_3Y, p8_4Y, p10_5Y, p12_6Y,
	input p14_VCC, p7_GND
);
	localparam real DELAY = SLOW ? 6.4 : 1.0;	// unconfirmed

	initial if (PART != "74LVC14A") $fatal(1, "%m: no timing for %0s", PART);

	wire on = p14_VCC & !p7_GND;

	assign #DELAY p2_1Y = on & !p1_1A;
	assign #DELAY p4_2Y = on & !p3_2A;
	assign #DELAY p6_3Y = on & !p5_3A;
	assign #DELAY p8_4Y = on & !p9_4A;
	assign #DELAY p10_5Y = on & !p11_5A;
	assign #DELAY p12_6Y = on & !p13_6A;
endmodule

(* title = "3-to-8 decoder", housing = "16 pins" *)
module ic138 #(parameter PART = "", SLOW = 0) (
	input p1_A, p2_B, p3_C, p6_G1, p4_G2A_N, p5_G2B_N,
	output p15_Y0_N, p14_Y1_N, p13_Y2_N, p12_Y3_N, p11_Y4_N, p10_Y5_N, p9_Y6_N, p7_Y7_N,
	input p16_VCC, p8_GND
);
	localparam real DELAY = SLOW ? 6.7 : 1.0;	// unconfirmed

	initial if (PART != "74LVC138A") $fatal(1, "%m: no timing for %0s", PART);

	wire on = p16_VCC & !p8_GND;
	wire [7:0] chosen = {7'd0, p6_G1 & !p4_G2A_N & !p5_G2B_N} << {p3_C, p2_B, p1_A};

	assign #DELAY {p7_Y7_N, p9_Y6_N, p10_Y5_N, p11_Y4_N, p12_Y3_N, p13_Y2_N, p14_Y1_N, p15_Y0_N} =
		on ? ~chosen : 8'd0;
endmodule

(* title = "eight buffers, without bus hold", housing = "20 pins" *)
module ic541 #(parameter PART = "", SLOW = 0) (
	input p2_A0, p3_A1, p4_A2, p5_A3, p6_A4, p7_A5, p8_A6, p9_A7, p1_OE1_N, p19_OE2_N,
	output p18_Y0, p17_Y1, p16_Y2, p15_Y3, p14_Y4, p13_Y5, p12_Y6, p11_Y7,
	input p20_VCC, p10_GND
);
	localparam AHCT = PART == "74AHCT541";
	localparam real DELAY = !SLOW ? 1.0 : AHCT ? 9.5 : 5.1;	// unconfirmed

	initial if (!AHCT && PART != "74LVC541A") $fatal(1, "%m: no timing for %0s", PART);

	wire on = p20_VCC & !p10_GND;
	wire [7:0] a = {p9_A7, p8_A6, p7_A5, p6_A4, p5_A3, p4_A2, p3_A1, p2_A0};

	assign #DELAY {p11_Y7, p12_Y6, p13_Y5, p14_Y4, p15_Y3, p16_Y2, p17_Y1, p18_Y0} =
		!on ? 8'd0 : p1_OE1_N | p19_OE2_N ? 8'bz : a;
endmodule

module octal_register #(parameter SLOW = 0) (
	input on, clock, clear_n, input [7:0] d, output reg [7:0] q = 0
);
	// The worse of the 74LVC574A and the 74LVC273: all unconfirmed.
	localparam real DELAY = SLOW ? 8.2 : 1.5, SETUP = 2.0, HOLD = 1.5;
	localparam real PULSE = 4.0, RECOVERY = 2.0;

	// A clock that comes up with the supply is no edge.
	wire #(10, 0) awake = on;
	wire runs = awake & clear_n;

	always @(on or negedge clear_n) q <= #DELAY {8{on & clear_n & `JUNK}};
	always @(posedge clock) if (runs) q <= #DELAY d;

	data_check #(SETUP, HOLD, 8) D (runs, clock, d);
	clock_check #(PULSE, RECOVERY) CLK (runs, clock);
endmodule

(* title = "eight D flip-flops", housing = "20 pins" *)
module ic574 #(parameter PART = "", SLOW = 0) (
	input p2_D0, p3_D1, p4_D2, p5_D3, p6_D4, p7_D5, p8_D6, p9_D7, p11_CLK, p1_OE_N,
	output p19_Q0, p18_Q1, p17_Q2, p16_Q3, p15_Q4, p14_Q5, p13_Q6, p12_Q7,
	input p20_VCC, p10_GND
);
	initial if (PART != "74LVC574A") $fatal(1, "%m: no timing for %0s", PART);

	wire [7:0] d = {p9_D7, p8_D6, p7_D5, p6_D4, p5_D3, p4_D2, p3_D1, p2_D0};
	wire [7:0] q;

	octal_register #(SLOW) all (p20_VCC & !p10_GND, p11_CLK, 1'b1, d, q);
	assign {p12_Q7, p13_Q6, p14_Q5, p15_Q4, p16_Q3, p17_Q2, p18_Q1, p19_Q0} =
		p1_OE_N ? 8'bz : q;
endmodule

(* title = "eight D flip-flops with clear", housing = "20 pins" *)
module ic273 #(parameter PART = "", SLOW = 0) (
	input p3_D0, p4_D1, p7_D2, p8_D3, p13_D4, p14_D5, p17_D6, p18_D7, p11_CLK, p1_CLR_N,
	output p2_Q0, p5_Q1, p6_Q2, p9_Q3, p12_Q4, p15_Q5, p16_Q6, p19_Q7,
	input p20_VCC, p10_GND
);
	initial if (PART != "74LVC273") $fatal(1, "%m: no timing for %0s", PART);

	wire [7:0] d = {p18_D7, p17_D6, p14_D5, p13_D4, p8_D3, p7_D2, p4_D1, p3_D0};
	wire [7:0] q;

	octal_register #(SLOW) all (p20_VCC & !p10_GND, p11_CLK, p1_CLR_N, d, q);
	assign {p19_Q7, p16_Q6, p15_Q5, p12_Q4, p9_Q3, p6_Q2, p5_Q1, p2_Q0} = q;
endmodule

// The end of a clear triggers too, and Q wakes up low: TI's SN74AHCT123A datasheet.
module monostable #(parameter real DELAY = 0, PULSE = 0) (
	input on, a_n, b, clear_n, output q
);
	wire runs = on & clear_n, trigger = runs & !a_n & b;
	integer triggers = 0, expired = 0, cleared = 0;

	always @(posedge trigger) begin
		triggers = triggers + 1;
		expired <= #PULSE triggers;
	end
	always @(negedge runs) cleared = triggers;
	assign #DELAY q = expired != triggers && cleared != triggers;
endmodule

// RC1 and RC2 are the products, in seconds, of the parts on each half's timing pins.
(* title = "two retriggerable monostables", housing = "16 pins" *)
module ic123 #(parameter PART = "", SLOW = 0, parameter real RC1 = 0, RC2 = 0, SPREAD = 1) (
	input p15_1RC, p14_1C, p2_1B, p1_1A_N, p3_1CLR_N,
	output p13_1Q, p4_1Q_N,
	input p7_2RC, p6_2C, p10_2B, p9_2A_N, p11_2CLR_N,
	output p5_2Q, p12_2Q_N,
	input p16_VCC, p8_GND
);
	// Unconfirmed: these delays, and a pulse of 1.0 R C. SPREAD is the part's and R's and C's
	// tolerance; it lengthens the first pulse as it shortens the second.
	localparam real DELAY = !SLOW ? 1.0 : PART == "74AHCT123A" ? 17.0 : 30.0;

	initial if (PART != "74AHCT123A" && PART != "74AHC123A")
		$fatal(1, "%m: no timing for %0s", PART);

	wire on = p16_VCC & !p8_GND;

	monostable #(DELAY, RC1 * SPREAD * 1e9) first (on, p1_1A_N, p2_1B, p3_1CLR_N, p13_1Q);
	monostable #(DELAY, RC2 * (2 - SPREAD) * 1e9) second (
		on, p9_2A_N, p10_2B, p11_2CLR_N, p5_2Q);
	assign {p4_1Q_N, p12_2Q_N} = {2{on}} & ~{p13_1Q, p5_2Q};
endmodule

// Pin 1 drives pin 2, on which it charges FARADS. An input switches after 0.1 to 1.45 R C: that
// spans TTL and CMOS thresholds and 20 % of tolerance. BLED says that a diode does the discharging.
(* title = "resistor, 5 %", symbol = "resistor" *)
module resistor #(parameter real OHMS = 0, FARADS = 0, parameter SLOW = 0, BLED = 0) (
	input p1_A, output p2_B
);
	localparam real DELAY = OHMS * FARADS * 1e9 * (SLOW ? 1.45 : 0.1);
	wire charged;

	assign #(DELAY, BLED ? 0 : DELAY) charged = p1_A;

	if (OHMS < 2e3)
		buf (pull1, pull0) (p2_B, charged === 1'b1);
	else
		buf (weak1, weak0) (p2_B, charged === 1'b1);
endmodule

(* title = "eight separate resistors, or single ones", housing = "16 pins", symbol = "pack" *)
module resistor_pack #(parameter real OHMS = 0) (
	input p1_A, p2_B, p3_C, p4_D, p5_E, p6_F, p7_G, p8_H,
	output p16_A, p15_B, p14_C, p13_D, p12_E, p11_F, p10_G, p9_H
);
	assign (pull1, pull0) p16_A = p1_A, p15_B = p2_B, p14_C = p3_C, p13_D = p4_D;
	assign (pull1, pull0) p12_E = p5_E, p11_F = p6_F, p10_G = p7_G, p9_H = p8_H;
endmodule

// Its effect is modelled in the part that charges it.
(* title = "capacitor, X7R or film, 10 %", symbol = "capacitor" *)
module capacitor #(parameter real FARADS = 0) (input p1_A, p2_B);
endmodule

(* title = "Schottky diode", symbol = "diode" *)
module diode #(parameter PART = "") (output p1_ANODE, input p2_CATHODE);
	buf (highz1, pull0) (p1_ANODE, p2_CATHODE);
endmodule

(* title = "strap: pin 2 to pin 1 or to pin 3", housing = "3 pins", symbol = "strap" *)
module strap #(parameter TO_PIN_3 = 0) (input p1_A, p3_B, output p2_COMMON);
	assign p2_COMMON = TO_PIN_3 ? p3_B : p1_A;
endmodule
