# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/segcom,segcom.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: LCD panels made of segment and common driver chips

maintainers:
  - segcom maintainers <maintainers@segcom.invalid>

description: |
  Glass with no controller and no memory, only cascades of segment (column) and
  common (row) drivers that the host feeds line by line. The size follows from
  the cascades. Order comes from the number in a chain's name and from a chip's
  reg, never from the order of nodes.

  A scan is one run of rows through which one first-line marker travels. Each
  commons-N begins a scan, and so does the second half of a chip in dual mode.
  Scans are numbered from 0 as they are met and all run at once.

properties:
  compatible:
    enum:
      - segcom,segcom-dpi
      - segcom,segcom-gpio
      - segcom,segcom-pru
      - segcom,segcom-spi

  reg:
    maxItems: 1

  spi-max-frequency: true

  spi-cs-high: true

  port:
    $ref: /schemas/graph.yaml#/properties/port
    description: DPI transport, the display controller's parallel output.

  segcom,dpi-horizontal-blanking:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      DPI transport, the least pixel clocks between two rows of the port. The
      default is cautious; less lowers the pixel clock, and more gives the
      port time to fetch.
    minimum: 3
    maximum: 1024
    default: 48

  segcom,dpi-vertical-blanking:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      DPI transport, the rows between two frames of the port. A chained scan
      has to hide so many in each of its lines.
    minimum: 3
    maximum: 255
    default: 16

  backlight:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The backlight, which is on while the panel is.

  width-mm:
    description: Width of the glass.

  height-mm:
    description: Height of the glass.

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      How far the glass is mounted counter-clockwise. The driver turns the
      picture for every client; at 90 its top is at the glass's right edge.
    enum: [0, 90, 180, 270]
    default: 0

  vdd-supply:
    description: The logic supply; on first and off last.

  vlcd-supply:
    description:
      The drive supply. A panel that has no /DISPOFF needs one that can be
      switched. A fixed regulator without a GPIO can be if its vin-supply can.

  data-gpios:
    description:
      GPIO transport, host data lines 0, 1 and so on. On TFT glass
      XA0-7, YA, ZA, XB, YB and ZB, then POLA and POLB if they are wired.
    minItems: 1
    maxItems: 50

  xck-gpios:
    description: GPIO transport, the shift clock (CL2, CP, XSCL).
    maxItems: 1

  lp-gpios:
    description: GPIO transport, the latch pulse (CL1, LOAD).
    maxItems: 1

  flm-gpios:
    description: GPIO transport, the first-line marker (S, YD, FRM).
    maxItems: 1

  fr-gpios:
    description:
      GPIO transport, the polarity (M, DF). Without it the module makes its own.
    maxItems: 1

  dispoff-gpios:
    description:
      Asserted means blanked, so the usual /DISPOFF pin is GPIO_ACTIVE_LOW. On
      SPI it replaces the bridge's own output, and the bridge has to hold.
    maxItems: 1

  segcom,no-dispoff:
    type: boolean
    description: The module has no /DISPOFF pin.

  segcom,slow-dispoff:
    type: boolean
    description:
      /DISPOFF also stops the module's converter, so it is not used between
      frames.

  segcom,vdd-microvolt:
    description:
      The logic supply, which picks each chip's speed grade. Without it the
      slowest holds.

  segcom,vlcd-microvolt:
    description: The V0 - V5 that the glass is made for, whatever the polarity.

  segcom,vlcd-range-microvolt:
    description: The least and the most V0 - V5 that the glass may be given.
    minItems: 2
    maxItems: 2

  segcom,vlcd-offset-microvolt:
    description:
      V0 - V5 is the regulator's voltage plus this, which is signed. The default
      is 0, or VDD for a negative rail.
    maxItems: 1

  segcom,thermal-zone:
    $ref: /schemas/types.yaml#/definitions/string
    description: The name of a thermal zone at the glass, which VLCD follows.

  segcom,vlcd-ppm-per-kelvin:
    description: How VLCD follows the temperature, from its value at 25 C.
    minimum: -10000
    maximum: 10000
    default: -1900

  segcom,vlcd-negative:
    type: boolean
    description:
      The drive rail lies below VDD. Implied by SED1640 and KS0786.

  segcom,vlcd-positive:
    type: boolean
    description:
      The drive rail of STN glass lies above ground. Implied by S6B0796 and
      ST8016S. With neither property, the tools say that it is unknown.

  segcom,bias-ratio:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      B of the ladder's 1/B bias. The default is the root of the duty, plus one.
    minimum: 5
    maximum: 64

  segcom,vdd-delay-us:
    description: From VDD to the first signal.
    minimum: 10
    maximum: 2000000
    default: 20000

  segcom,vlcd-on-delay-us:
    description: From VLCD to unblanking.
    minimum: 10
    maximum: 2000000
    default: 20000

  segcom,vlcd-off-delay-us:
    description:
      For VLCD to drain before VDD goes. The default is 250000 for STN glass,
      and 20000 for each supply of TFT glass.
    minimum: 10
    maximum: 2000000

  segcom,refresh-hz:
    description: Frames a second to aim for.
    minimum: 1
    maximum: 1000
    default: 70

  segcom,min-refresh-hz:
    description:
      The panel is not lit if the transport cannot reach this. The default is
      20, or segcom,refresh-hz if that is lower. Stating less than 20 also
      accepts a scan that can leave more DC than the glass takes.
    minimum: 1
    maximum: 1000

  segcom,blank-lines:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The least number of lines a frame with no row selected. SPI needs one, and
      a module that makes its own FR may get more.
    maximum: 62
    default: 0

  segcom,fr-lines:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Lines between flips of FR, up to the line count; 0 is once a frame. The
      default is the largest prime not above the root of the duty.
    maximum: 2110

  segcom,module-fr:
    type: boolean
    description:
      The module makes its own FR, in a way that is not known. Nothing can then
      be promised about the DC of moving pictures.

  segcom,module-fr-lines:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The module makes its own FR by counting this many LP pulses; 0 means that
      it flips with each FLM. Blank lines bring a frame up to an odd multiple of
      this.
    maximum: 65535

  segcom,clocking:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      When generic chips take a word. Two clocks take turns, XCK first, each as
      it falls. The second, like the row and enable clocks after it, is on the
      next free host data line from 4 up.
    enum: [falling-edge, rising-edge, both-edges, two-clocks]
    default: falling-edge

  segcom,lp-active-low:
    type: boolean
    description:
      LP rests high, and latches as it rises.

  segcom,flm-active-low:
    type: boolean
    description:
      FLM rests high.

  segcom,row-clock:
    type: boolean
    description:
      The commons take FLM as a clock of their own falls, halfway through LP.

  segcom,enable-clock:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The segments have an enable clock, which falls after every so many words
      and halfway through LP.
    minimum: 2
    maximum: 8192

  segcom,xck-inverter:
    type: boolean
    description:
      XCK passes an inverter on VDD, so the host sends it as usual.

  segcom,lp-inverter:
    type: boolean
    description:
      LP passes an inverter on VDD, so the host sends it as usual.

  segcom,flm-inverter:
    type: boolean
    description:
      FLM passes an inverter on VDD, so the host sends it as usual.

  segcom,electroluminescent:
    type: boolean
    description:
      The module has no FR, no ladder and no DC to fear, and a driven pixel is
      bright. vlcd-supply feeds its converter.

  segcom,flm-lead-ns:
    description:
      FLM changes at least this long before LP rises. On an electroluminescent
      module the default is the commons' segcom,setup-ns.
    maximum: 100000

  segcom,max-refresh-hz:
    description:
      No frame is shorter than this rate allows. On an electroluminescent module
      the default is segcom,refresh-hz.
    minimum: 1
    maximum: 1000

  segcom,dark-text:
    type: boolean
    description:
      The console is dark text on a light ground, without colours. Other
      pictures are not changed.

  segcom,gray-levels:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: For each colour, made in time alone.
    enum: [2, 4, 8, 16, 32, 64]
    default: 16

  segcom,subpixels:
    $ref: /schemas/types.yaml#/definitions/string
    description: Three columns make a pixel, in this order from the left.
    enum: [rgb, bgr]

  segcom,negative:
    type: boolean
    description: A driven pixel is bright, not dark.

  segcom,bridge-width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The data lines that the SPI bridge was built with. The default is the
      least that fits.
    enum: [4, 8]

  vgl-supply:
    description: TFT glass, the gates' low supply; on after VLS.

  vgh-supply:
    description: TFT glass, the gates' high supply; on last.

  start-gpios:
    description: TFT glass on GPIOs, the start pulse into chip 0.
    maxItems: 1

  cpv-gpios:
    description: TFT glass on GPIOs, the gates' clock.
    maxItems: 1

  oe-gpios:
    description: TFT glass on GPIOs; asserted closes every gate.
    maxItems: 1

  segcom,first-data-edge:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      TFT glass. The CK edge that takes the first pixels, where edge 0 takes the
      start pulse.
    maximum: 2
    default: 1

  segcom,clocks-before-ls:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: TFT glass. The least CK edges between the last pixels and LS.
    maximum: 32
    default: 2

  segcom,swap-ports:
    type: boolean
    description:
      TFT glass. In left shift, port A fills the higher pixel of each pair.

  segcom,gamma-microvolt:
    description:
      TFT glass. The references VH0 to VH256, then VL256 to VL0, at power-up or
      as a fixed ladder makes them. None is above the one before, VLS / 2 lies
      between the halves, and all are 0.2 V inside the rails. The default is the
      chip's own ladder, from 2.5 % to 47.5 % of VLS off each rail.
    minItems: 18
    maxItems: 18

  segcom,vcom-microvolt:
    description:
      TFT glass. The common electrode at power-up, or as resistors set it. The
      default is VLS / 2.
    maxItems: 1

  segcom,vcom-range-microvolt:
    description:
      TFT glass. The least and the most that VCOM may be set to. The default is
      1 V to either side of segcom,vcom-microvolt.
    minItems: 2
    maxItems: 2

  io-channels:
    description: The outputs of DACs.
    minItems: 1
    maxItems: 20

  io-channel-names:
    description:
      What each sets. The 18 references go together, and need a vlcd-supply that
      can be switched.
    minItems: 1
    maxItems: 20
    items:
      enum: [ vh0, vh32, vh64, vh96, vh128, vh160, vh192, vh224, vh256,
              vl256, vl224, vl192, vl160, vl128, vl96, vl64, vl32, vl0,
              vcom, vlcd ]

  segcom,amplifier-gain-ppm:
    $ref: /schemas/types.yaml#/definitions/int32-array
    description:
      Of the amplifiers behind io-channels, one for all or one for each. It is
      negative if they invert. The default is 1000000.
    minItems: 1
    maxItems: 20

  segcom,amplifier-offset-microvolt:
    description:
      What those amplifiers add after their gain, signed; one for all or one for
      each. The default is 0.
    minItems: 1
    maxItems: 20

  ti,prus:
    $ref: /schemas/types.yaml#/definitions/phandle-array
    description: PRU transport, the core.
    maxItems: 1

  firmware-name:
    description: PRU transport; the default is segcom-pru.elf.
    maxItems: 1

  interrupts:
    description: PRU transport, the frame interrupt; a system event from 16 to 31.
    maxItems: 1

  segcom,pru-data-pins:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The bits of R30 for host data lines 0, 1 and so on; by default from bit 0
      up. By default the five bits above the highest are XCK, LP, FLM, FR and
      /DISPOFF. The last two are left alone if the module makes its own FR, and
      if there is dispoff-gpios or no such pin.
    minItems: 1
    maxItems: 16
    items:
      maximum: 15

  segcom,pru-xck-pin:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The bit of R30 for XCK.
    maximum: 15

  segcom,pru-lp-pin:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The bit of R30 for LP.
    maximum: 15

  segcom,pru-flm-pin:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The bit of R30 for FLM.
    maximum: 15

  segcom,pru-fr-pin:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The bit of R30 for FR.
    maximum: 15

  segcom,pru-dispoff-pin:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The bit of R30 for /DISPOFF.
    maximum: 15

patternProperties:
  "^segments-[0-9]+$":
    type: object
    description: A cascade of chips that drive columns.
    additionalProperties: false

    properties:
      "#address-cells":
        const: 1

      "#size-cells":
        const: 0

      segcom,data-lines:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description:
          The host data line wired to the chips' D0, D1 and so
          on; its length is the bus width, which is up to 16 for generic
          chips. The default is <0 1 2 3>. The highest
          data pin carries the first output in fill order. TFT glass takes its
          48 lines in order.
        minItems: 1
        maxItems: 48
        items:
          maximum: 47

      segcom,scan:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: The scan whose rows these columns cross.
        maximum: 15
        default: 0

      segcom,shift-register:
        type: boolean
        description:
          Generic chips only. The chain keeps the last clocks of a line, so
          if another chain is longer, the clocks left over come first.

    patternProperties:
      "^chip@[0-9a-f]+$":
        type: object
        $ref: "#/$defs/chip"
        unevaluatedProperties: false

        properties:
          compatible:
            enum:
              - epson,sed1640
              - samsung,ks0786
              - samsung,s6b0796
              - segcom,generic-segment
              - sharp,lh168r
              - sitronix,st8016s

    required:
      - "#address-cells"
      - "#size-cells"

  "^commons-[0-9]+$":
    type: object
    description: A cascade of chips that drive rows.
    additionalProperties: false

    properties:
      "#address-cells":
        const: 1

      "#size-cells":
        const: 0

      segcom,chained-scan:
        type: boolean
        description:
          The marker comes from the end of the scan before, not
          from FLM.

    patternProperties:
      "^chip@[0-9a-f]+$":
        type: object
        $ref: "#/$defs/chip"
        unevaluatedProperties: false

        properties:
          compatible:
            enum:
              - samsung,s6b0796
              - segcom,generic-common
              - segcom,generic-gate
              - sitronix,st8016s

    required:
      - "#address-cells"
      - "#size-cells"

$defs:
  chip:
    type: object
    additionalProperties: false

    properties:
      compatible: true

      reg:
        description: The place in the cascade; 0 receives data or FLM first.
        maxItems: 1

      segcom,output-count:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Generic chips only, and required for them.
        minimum: 1
        maximum: 8192

      segcom,reverse:
        type: boolean
        description:
          Strapped to fill or scan from its highest output down.

      segcom,dual:
        type: boolean
        description:
          A common chip in dual mode. The half that it scans second takes
          FLM itself.

      segcom,outputs:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description:
          The lowest and highest output bonded to the glass, counted from 1.
          The default is all. Unbonded commons still take a line each.
        minItems: 2
        maxItems: 2

      segcom,pixels:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description:
          The column or row, from 0 at top left, on the lowest and on the
          highest bonded output, evenly spaced between. A column of colour
          glass is one subpixel. By default the bonded outputs, in fill
          order, continue after the highest column of the scan, or the
          highest row of the panel, given out so far.
        minItems: 2
        maxItems: 2

      segcom,period-ns:
        description:
          Generic chips only. The least period of XCK (default 250), or for
          commons of LP (1000).
        minimum: 1
        maximum: 100000

      segcom,width-ns:
        description:
          Generic chips only. The least high and low time of XCK, or for
          commons high time of LP.
        minimum: 1
        maximum: 100000
        default: 100

      segcom,setup-ns:
        description:
          Generic chips only. Of data before XCK falls (default 80), or for
          commons of FLM before LP falls (100).
        minimum: 1
        maximum: 100000

      segcom,hold-ns:
        description:
          Generic chips only. Of data after XCK falls (default 80), or for
          commons of FLM after LP falls (100).
        minimum: 1
        maximum: 100000

      segcom,latch-ns:
        description:
          Generic segments only. The least high time of LP, and time between
          falling edges of XCK and LP. On generic gates, from closing a row to
          LS (default 3000); their other times are those of CPV and STV, with
          defaults of 5000, 2500, 700 and 700.
        minimum: 1
        maximum: 100000
        default: 150

    required:
      - compatible
      - reg

    allOf:
      - if:
          properties:
            compatible:
              contains:
                pattern: "^segcom,generic-"
        then:
          required:
            - segcom,output-count
        else:
          properties:
            segcom,output-count: false

required:
  - compatible

allOf:
  - if:
      properties:
        compatible:
          contains:
            const: segcom,segcom-dpi
    then:
      required:
        - port

  - if:
      properties:
        compatible:
          contains:
            const: segcom,segcom-pru
    then:
      required:
        - ti,prus
        - interrupts

  - if:
      properties:
        compatible:
          contains:
            const: segcom,segcom-spi
    then:
      required:
        - reg
        - spi-max-frequency

  - if:
      properties:
        compatible:
          contains:
            const: segcom,segcom-gpio
    then:
      required:
        - data-gpios
        - xck-gpios
        - lp-gpios
        - flm-gpios
      anyOf:
        - required:
            - dispoff-gpios
        - required:
            - oe-gpios
        - required:
            - vlcd-supply

additionalProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "segcom,segcom-spi";
            reg = <0>;
            spi-max-frequency = <10000000>;
            vdd-supply = <&lcd_logic>;
            vlcd-supply = <&lcd_drive>;
            segcom,vdd-microvolt = <5000000>;

            segments-0 {
                #address-cells = <1>;
                #size-cells = <0>;

                chip@0 {
                    compatible = "sitronix,st8016s";
                    reg = <0>;
                };

                chip@1 {
                    compatible = "sitronix,st8016s";
                    reg = <1>;
                };
            };

            commons-0 {
                #address-cells = <1>;
                #size-cells = <0>;

                chip@0 {
                    compatible = "samsung,s6b0796";
                    reg = <0>;
                };
            };
        };
    };
