// SPDX-License-Identifier: GPL-2.0-or-later
// The outputs of either TFT circuit, on pins as tools/sim/pins.h orders them.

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
.LS(pins[53]), .CPV(pins[54]), .REV(pins[55]), .OE(pins[56])
