//! The KPC-3+'s commands, from its User's Guide. Those after PTEXT are ANDE's and ours.

use crate::format::Parameter;
use crate::station::device::{Device, value};

/// The KPC-3+'s commands, with their factory defaults.
pub const DEVICE: Device = Device {
    name: "kpc3",
    commands: &[
        ("MYcall", "NOCALL"),
        ("MYAlias", ""),
        ("MYPbbs", ""),
        ("MYRemote", ""),
        ("Unproto", "CQ"),
        ("DIGipeat", "ON"),
        ("UIDigi", "OFF"),
        ("UIFlood", ""),
        ("UITrace", ""),
        ("Beacon", "EVERY 0"),
        ("BText", ""),
        ("TELemetry", "0"),
        ("BLT", ""),
        ("LT", ""),
        ("LTP", ""),
        ("Monitor", "ON"),
        ("CONOk", "ON"),
        ("CMSg", "OFF"),
        ("CText", ""),
        ("FRack", "4"),
        ("RETry", "10"),
        ("TXdelay", "30"),
        ("PBbs", "100"),
        ("RText", ""),
        ("PText", ""),
        ("MYAPrs", ""),
        ("APRSack", "OFF"),
        ("ACKSTYLE", "STANDARD"),
        ("WAKE", "OFF"),
        ("CURRENTS", "0 120 750"),
    ],
    hardware: "8bitconv ABaud ANalog AUtolf AUTOCr AX25l2v2 AXDelay AXHang BKondel BREak BUDlist BUDCalls \
        CANline CANPac CD CHeck CMdtime COMmand CONList CONMode CONPerm CPactime CR CRSup CStamp CTRl CWid \
        CWIDText DAMA DAMAChck DAytime DAYStr DAYTWeak DAYUse DBldisc DELete DWait Echo EQualize EScape FIlter \
        Flow FUlldup GPSHead GPSInit GPSPort GPSTime HBaud HEAderln HEADERLIne HId HText INtface KNTimer LCok \
        LEDs LFadd LFSuppress LGetchar LList LTRack MAll MAXframe MAXUsers MBeacon MCOM MCon MHEADer MRPt \
        MResp MStamp MXmit MYDrop MYGate MYNode NDWild NEwmode NOmode NText NUcr NULf NUMNodes Paclen PACTime \
        PARity PASs PASSAll PBForwrd PBHeaders PBHOld PBKillfw PBList PBLO PBMail PBPerson PBRevers PBSize \
        PBUsers PERSist PID PMode POLl RANge REDispla RELink RIng RNrtime SCReenl SEndpac SLottime STARt \
        STATShrt STOp STReamsw STREAMCa STREAMEv SUPlist SUPCalls SWP TRACe TRFlow TRIes TXFlow UIDUpe UIDWait \
        USers Xflow XKChksum XKPolled XMITLvl XMitok XOff XON",
    has_receiver: true,
    txdelay: |settings| Ok(Parameter::TICK * settings.get("TXDELAY", value::number(0..=255))?),
    build: super::build,
};
