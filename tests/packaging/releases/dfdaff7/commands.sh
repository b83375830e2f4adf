#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# Command lines as this release takes them. test_release.py provides the inputs and a made-up board.

segcom-sim check panel.dts --gpio-ns 40
segcom-sim trace panel.dts picture.png --frames 3 -o t.vcd
segcom-sim trace panel.dts picture.png picture.png --invert --dither --frames 2 --spi-hz 7000000 \
	--spi-bytes bytes.txt --output other.vcd
segcom-sim show panel.dts t.vcd --raw -o raw.png
segcom-sim show panel.dts t.vcd --vlcd 22 --scale 2 --area 0,0,8,8 --output glass.png
segcom-sim show panel.dts - --at 0.1 --animate film.png --frames 2 --slow 10 -o glass.png <t.vcd
segcom-sim identify t.vcd --layout single --leftmost high --bus-width 4 --picture found.png \
	-o found.dts
segcom-sim check found.dts

segcom-overlay --list
segcom-overlay stn-320x240 -b bbb -t pru -o pru.dtbo
segcom-sim trace pru.dtbo picture.png --frames 2 --ddr-ns 300 --ddr-max-ns 900 --r30 r30.txt \
	-o pru.vcd
segcom-overlay panel.dts --board pi4 --transport gpio --mainline --output gpio.dtbo
segcom-overlay sp14q002 --board pi3 --transport spi --speed 8000000 --refresh 65 --rotation 180 \
	--root "$SEGCOM_ROOT" --enable

segcomctl status
segcomctl --card card1 status --json
segcomctl set fr_lines 7
segcomctl save
segcomctl save settings.conf
segcomctl set fr_lines 9
segcomctl restore settings.conf
segcomctl restore --if-saved
test "$(segcomctl get fr_lines)" = 7
segcomctl show picture.png --panel panel.dts -o shown.png
for name in ramps checker crosstalk edges chips white black gray; do
	segcomctl pattern $name --panel panel.dts --output pattern.png
done
segcomctl gamma curve "$(seq -s , 11700000 -600000 1500000)"
segcomctl gamma fit points.csv --target 2.2 --vls-microvolt 12000000 --plot plot.svg
