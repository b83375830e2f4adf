# SPDX-License-Identifier: GPL-2.0-or-later
"""What to buy for each value in the circuit, and its symbol and footprint in KiCad's libraries."""
import re
from dataclasses import dataclass

TSSOP = {14: "Package_SO:TSSOP-14_4.4x5mm_P0.65mm", 16: "Package_SO:TSSOP-16_4.4x5mm_P0.65mm",
         20: "Package_SO:TSSOP-20_4.4x6.5mm_P0.65mm"}
SOIC = "Package_SO:SOIC-8_3.9x4.9mm_P1.27mm"
SOT23 = "Package_TO_SOT_SMD:SOT-23"
TI = "Texas Instruments"


@dataclass(frozen=True)
class Article:
    symbol: str
    footprint: str
    maker: str
    code: str


def header(rows: int, columns: int, symbol: str = "") -> Article:
    size = f"{rows}x{columns:02}"
    return Article(symbol or f"Connector_Generic:Conn_0{size}{'_Odd_Even' * (rows == 2)}",
                   f"Connector_PinHeader_2.54mm:PinHeader_{size}_P2.54mm_Vertical", "Samtec",
                   f"TSW-1{columns:02}-07-G-{'SD'[rows - 1]}")


def capacitor(size: str, code: str) -> Article:
    metric = {"0603": 1608, "0805": 2012, "1206": 3216, "1210": 3225}[size]
    return Article("Device:C", f"Capacitor_SMD:C_{size}_{metric}Metric", "Murata", code)


def logic(symbol: str, pins: int, *codes: str) -> dict[str, Article]:
    """By the name in the Verilog. Look-alikes of other families will not do."""
    return {re.sub(r"^SN|PWR$|PW,118$", "", code):
            Article(f"74xx:{symbol}", TSSOP[pins], TI if code[0] == "S" else "Nexperia", code)
            for code in codes}


ARTICLES = {
    **logic("74AHCT595", 16, "SN74AHCT595PWR", "74LVC595APW,118"),
    **logic("74LS161", 16, "74LVC161PW,118", "SN74LV161APWR"),
    **logic("74LS02", 14, "SN74AHCT02PWR", "SN74LVC02APWR"),
    **logic("74LS08", 14, "SN74AHCT08PWR", "SN74AHC08PWR"),
    **logic("74LS74", 14, "SN74AHCT74PWR", "SN74LVC74APWR"),
    **logic("74AHCT123", 16, "74AHCT123APW,118", "74AHC123APW,118"),
    **logic("74AHCT541", 20, "SN74AHCT541PWR", "SN74LVC541APWR"),
    # KiCad has only its twin with an active-high output, which has the same pins.
    "TLV809EC26": Article("Power_Supervisor:TLV810EA29DBZ", SOT23, TI, "TLV809EC26DBZR"),
    "TPS3808G01": Article("Power_Supervisor:TPS3808DBV", SOT23 + "-6", TI, "TPS3808G01DBVR"),
    "TPS22917": Article("Power_Management:TPS22917DBV", SOT23 + "-6", TI, "TPS22917DBVR"),
    "74LVC1G17": Article("74xGxx:74LVC1G17", SOT23 + "-5", TI, "SN74LVC1G17DBVR"),
    "AP2112K-3.3": Article("Regulator_Linear:AP2112K-3.3", SOT23 + "-5", "Diodes",
                           "AP2112K-3.3TRG1"),
    "LT3580": Article("Regulator_Switching:LT3580xMS8E",
                      "Package_SO:MSOP-8-1EP_3x3mm_P0.65mm_EP1.68x1.88mm", "Analog Devices",
                      "LT3580EMS8E#PBF"),
    "MCP4725": Article("Analog_DAC:MCP4725xxx-xCH", SOT23 + "-6", "Microchip", "MCP4725A0T-E/CH"),
    "MCP6002": Article("Amplifier_Operational:MCP6002-xSN", SOIC, "Microchip", "MCP6002T-I/SN"),
    "OPA2991": Article("Amplifier_Operational:OPA2197xD", SOIC, TI, "OPA2991IDR"),
    "TSC2007": Article("Driver_Display:TSC2007xPW", TSSOP[16], TI, "TSC2007IPWR"),
    "BSS138": Article("Transistor_FET:BSS138", SOT23, "onsemi", "BSS138LT1G"),
    "AO3400A": Article("Transistor_FET:AO3400A", SOT23, "Alpha & Omega", "AO3400A"),
    # The BAT85 of the hand-built circuits, for surface mounting.
    "BAT85": Article("Device:D_Schottky", "Diode_SMD:D_SOD-323", "Nexperia", "1PS76SB10,115"),
    "MBR0560": Article("Device:D_Schottky", "Diode_SMD:D_SOD-123", "MCC", "MBR0560-TP"),
    "PMEG3020EP": Article("Device:D_Schottky", "Diode_SMD:D_SOD-128", "Nexperia", "PMEG3020EP,115"),
    "47 µH": Article("Device:L", "Inductor_SMD:L_Bourns_SRN6045TA", "Bourns", "SRN6045TA-470M"),
    "100 µH": Article("Device:L", "Inductor_SMD:L_Bourns_SRN6045TA", "Bourns", "SRN6045TA-101M"),
    "8x47 Ω": Article("Device:R_Pack08", "Resistor_SMD:R_Array_Convex_8x0602", "Panasonic",
                      "EXB-2HV470JV"),
    "100 kΩ trimmer": Article("Device:R_Potentiometer_Trim",
                              "Potentiometer_SMD:Potentiometer_Bourns_3224W_Vertical", "Bourns",
                              "3224W-1-104E"),
    # All for 50 V, unless the value names less.
    "47 pF": capacitor("0603", "GRM1885C1H470JA01D"),
    "3.3 nF": capacitor("0603", "GRM1885C1H332JA01D"),
    "5.6 nF": capacitor("0603", "GRM1885C1H562JA01D"),
    "10 nF": capacitor("0603", "GRM1885C1H103JA01D"),
    "100 nF": capacitor("0603", "GRM188R71H104KA93D"),
    "330 nF": capacitor("0805", "GRM219R71H334KA88D"),
    "470 nF 25 V": capacitor("0603", "GRM188R71E474KA12D"),
    "1 µF": capacitor("0805", "GRM21BR71H105KA12L"),
    "10 µF": capacitor("1210", "GRM32ER71H106KA12L"),
    "10 µF 16 V": capacitor("0805", "GRM21BR61C106KE15L"),
    "470 µF 10 V": Article("Device:C_Polarized", "Capacitor_SMD:CP_Elec_8x10", "Panasonic",
                           "EEE-FK1A471P"),
    "strap": header(1, 3, "Jumper:Jumper_3_Open"),
    "link": header(1, 2, "Jumper:Jumper_2_Open"),
    "1x4": header(1, 4), "2x10": header(2, 10), "2x15": header(2, 15),
    "XH-6": Article("Connector_Generic:Conn_01x06",
                    "Connector_JST:JST_XH_B6B-XH-A_1x06_P2.50mm_Vertical", "JST",
                    "B6B-XH-A(LF)(SN)"),
    "2x20 socket": Article("Connector_Generic:Conn_02x20_Odd_Even",
                           "Connector_PinSocket_2.54mm:PinSocket_2x20_P2.54mm_Vertical", "Samtec",
                           "ESQ-120-12-G-D"),
}


def article(value: str) -> Article:
    ohms = re.fullmatch(r"(\d+)\.?(\d*) ([kM]?)Ω", value)
    if not ohms:
        return ARTICLES[value]
    code = f"{ohms[1]}{ohms[3].upper() or 'R'}{ohms[2]}"
    return Article("Device:R", "Resistor_SMD:R_0603_1608Metric", "Yageo", f"RC0603FR-07{code}L")
