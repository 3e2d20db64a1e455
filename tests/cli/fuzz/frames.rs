use super::{example, fuzz, lines};
use crate::workdir::{ROOT, sattnc};

#[test]
fn text_json_and_logs() {
    let frames =
        example("data/frames.txt") + "+1.5 [rx] A>B,C* <I cmd ns=1 nr=2 P pid=f0>:x<0x0d>\n";
    let written =
        ["json", "hex"].map(|format| sattnc(&format!("convert --to {format}"), &frames).out());
    let logs = "fm W1AW to APRS via WIDE2-1 ctl UI^ pid=F0(Text) len 5 12:00:01\n>test\n\
        AFSK1200: fm W1AW-0 to APRS-0 via WIDE2-1 UI^ pid=F0\n>test\n[0.3 12:00:01] W1AW>APRS:>test\n\
        2012-03-04 05:06:07 EST: W1AW>APRS,qAR,K1ABC:}K1A>APRS,TCPIP*:>x [Duplicate position packet]\n\
        W1AW>APRS [03/04/12  05:06:07]: <UI>:\n>test\n# 1330837567  Sun Mar 04 05:06:07 UTC 2012\n\
        1:Fm W1AW To APRS Via WIDE2-1 <UI pid=F0 Len=5 >[05:06:07R]\n>test\n20120304050607,W1AW>APRS:>test\n\
        Wed Mar  4 10:00:00 PM CET 2026 pi app[7]: [0] A>B:(I cmd, n(s)=0, n(r)=0, p=0, pid=0xf0)x\n\
        14/03/2026 1773482400.123 A>B: <<I01>>:\nx\n";
    let logs = [
        logs.into(),
        example("data/archive/gateway.log"),
        example("data/archive/internet.txt"),
    ];
    let corpus = lines(&[frames, written.concat(), logs.concat()].concat());
    let targets = [
        ("convert in", "2012-03-04T10:06:07.000Z W1AW>APRS"),
        ("convert --to json --timezone Pacific/Apia in", "\">test\""),
        ("convert --to kiss in", ">test"),
        ("kiss encode --time in", ">test"),
        ("digi --call N1X --explain in", "W1AW>APRS,N1X,WIDE2*:>test"),
    ];
    fuzz(&targets, |mutator| {
        mutator.stream(&corpus, 5000, 0.7, b"\n")
    });
}

#[test]
fn kiss() {
    let text = "2026-01-01T00:00:00Z A>B,C*:<0xc0><0xdb>x\nA>B <SABM cmd P>:\n";
    let bytes = sattnc("kiss encode --time", text).ok().bytes;
    let mut corpus: Vec<Vec<u8>> = bytes.split(|&byte| byte == 0xc0).map(Vec::from).collect();
    corpus.extend([vec![1, 30], vec![0xff]]);
    let targets = [
        ("kiss decode in", "2026-01-01T00:00:00.000Z A>B,C*:"),
        ("convert --to json in", "<0xc0><0xdb>x"),
        ("convert --from kiss --to kiss in", "x"),
    ];
    fuzz(&targets, |mutator| {
        mutator.stream(&corpus, 5000, 0.7, &[0xc0])
    });
}

#[test]
fn telemetry() {
    let samples = "N0CALL-11>APRS:T#MIC199,000,255,073,123,01101001,0010,1\nN0CALL-11>APRS:T#5,1.5,-2,3e2\n\
        N0CALL-11>APRS:!4903.50N/07201.75W-|ss1122334455!\"|\nN0CALL-11>T2SP0W:`c_Vm6hk/`\"49}|!!!!|\n";
    let corpus = [
        example("data/balloon.defs"),
        example("data/archive/gateway.log"),
        samples.into(),
    ];
    let corpus = lines(&corpus.concat());
    let targets = [
        (
            "tlm-decode --plot plot.svg --unique --save-defs defs in",
            "7544,A1,Battery",
        ),
        (
            "tlm-decode --backfill --to json --cal ande --call N0CALL-11 in",
            "\"seq\":7544",
        ),
        (
            "tlm-decode --to wide --cal psat --call N0CALL-11 in",
            ",7544,",
        ),
        ("tlm-decode --to table in", "APRS TELEMETRY"),
        (
            "tlm-encode --call N0CALL-11 --style base91 --defs in --send-defs 1 2 3 4 5",
            "|!\"!5",
        ),
    ];
    fuzz(&targets, |mutator| {
        mutator.stream(&corpus, 2000, 0.7, b"\n")
    });
}

#[test]
fn other_programs_logs_and_archives() {
    for folder in ["logs", "packed"] {
        let files = std::fs::read_dir(format!("{ROOT}/tests/data/{folder}")).unwrap();
        let mut files: Vec<Vec<u8>> = files
            .map(|entry| std::fs::read(entry.unwrap().path()).unwrap())
            .collect();
        files.retain(|file| !file.starts_with(b"chan,"));
        files.sort();
        fuzz(&[("convert in", ">")], |mutator| {
            let file = mutator.random.choice(&files).unwrap();
            mutator.record(file, &files, 1.0)
        });
    }
}

#[test]
fn aprs() {
    let corpus = lines(
        "A>APRS:@092345z4903.50N/07201.75W>088/036/A=001234 !W36!|!!!\"!#|
        A>APRS:=49  .  S/072  .  E#PHG5132
        A>APRS:=/5L!!<*e7>7P[!w!~!
        A>S32UVT:`(_fn\"Oj/\"4T}
        A>GPS:$GPGGA,102705,5157.9762,N,00029.3256,W,1,04,2.0,75.7,M,47.6,M,,
        A>GPS:$GPRMC,063909,A,3349.4302,N,11700.3721,W,43.022,89.3,291099,13.6,E
        A>APRS:;LEADER   *092345z4903.50N/07201.75W_220/004g005t-07h00b09900
        A>APRS:)AID #2!4903.50N/07201.75WA
        A>APRS:_10090556c220s004g005t077r000p000P000h50b09900L123s010
        A>APRS:$ULTW0031003702CE0069----000086A00001----011901CC00000005
        GATE>APRS:}W1AW>APRS,TCPIP,GATE*::WU2Z     :Testing{003
        A>APRS:T#005,199,000,255,073,123,01101001",
    );
    let targets = [
        ("aprs in", "LEADER"),
        ("aprs --to json --unique in", "\"latitude\":49.5"),
        ("aprs --to kml in", "-72.75"),
        ("tlm-decode --with-position in", "altitude"),
    ];
    fuzz(&targets, |mutator| {
        mutator.stream(&corpus, 5000, 0.7, b"\n")
    });
}
