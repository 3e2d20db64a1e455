//! Whole sessions with each thing that takes connections, with any control field at any time among them.

use super::{Mutator, fuzz, lines};
use crate::workdir::hex;

/// With this RTEXT every challenge has the same answer.
const ANDE: &str =
    "run ande-a --set 'WAKE OFF' --set 'MYREMOTE WA4SIR' --set 'RTEXT aaaaaaaa' --replay --for 1h";
const TYPED: &str = "aaaaaa\nBTEXT hello\nSEU\nRTEXT aaaaaaaa\nBLT 1 EVERY 00:01:00\nUIFLOOD SAT,27,ID\nMONITOR MSGS";

fn frame(ssid: u8, is_command: bool, control: u8, text: &[u8]) -> Vec<u8> {
    let address = |call: &[u8], last: u8| {
        let letters = call.iter().map(|letter| letter << 1);
        letters.chain([last]).collect::<Vec<u8>>()
    };
    let (to, from) = if is_command {
        (0xe0, 0x61)
    } else {
        (0x60, 0xe1)
    };
    let info = if control & 1 == 0 {
        [&[0xf0], text, b"\r"].concat()
    } else {
        Vec::new()
    };
    [
        address(b"WA4SIR", to),
        address(b"W1AW  ", from | ssid << 1),
        vec![control],
        info,
    ]
    .concat()
}

fn sessions(mutator: &mut Mutator) -> Vec<u8> {
    const SABM: u8 = 0x3f;
    const DISC: u8 = 0x53;
    let typed = lines(TYPED);
    let mut time = 0.0;
    let mut stream = String::new();
    for ssid in (0..3).cycle().take(200) {
        let mut frames = vec![frame(ssid, true, SABM, b"")];
        for (line, ns) in typed.iter().zip(0..) {
            let control = (ns + 1) << 5 | ns << 1;
            frames.push(frame(
                ssid,
                true,
                control,
                &mutator.record(line, &typed, 0.2),
            ));
        }
        frames.push(frame(ssid, true, DISC, b""));
        for mut bytes in frames {
            if mutator.strikes(0.1) {
                let random = &mut mutator.random;
                let control = random.u8(..) & random.choice([0xff, 0xf5, 0x35, 0xfe]).unwrap();
                bytes = frame(random.u8(..3), random.bool(), control, b"x");
            }
            time += if mutator.strikes(0.03) {
                60.0 * mutator.random.f32()
            } else {
                0.5
            };
            stream += &format!("+{time:.3} {}\n", hex(&bytes));
        }
    }
    stream.into()
}

#[test]
fn the_link_state_machine_and_the_remote_login() {
    let remote = format!("{ANDE} in");
    let targets = [
        (
            "robot --call WA4SIR --replay --for 1h --state state in",
            "WORKED:W1AW-2/0003",
        ),
        (&remote, "BTEXT was"),
        ("run sarex2 --replay --for 1h in", "WORKED:W1AW-2/0003"),
    ];
    fuzz(&targets, sessions);
}

#[test]
fn the_serial_port_during_a_login() {
    let heard =
        "echo +1 'W1AW>WA4SIR <SABM cmd P>:'; echo +5 'W1AW>WA4SIR <I cmd ns=0 nr=1>:wrong<0x0d>'";
    let command = format!("{ANDE} --serial-in in <({heard})");
    let corpus = lines(
        "+2 BTEXT hi\n+2 RTEXT %\n+3 K\n+3 text\n+4 <0x03>MYCALL N0CALL\n+4 RTEXT abc\n+4 SEU",
    );
    fuzz(&[(&command, "+5.000 WA4SIR>W1AW <DISC")], |mutator| {
        mutator.stream(&corpus, 1, 0.3, b"\n")
    });
}

#[test]
fn the_robots_lists() {
    let corpus = lines("+5 WA4SIR>WORKED:B/0002 A/0001\n+5 WA4SIR>HEARD:#0001 B A");
    fuzz(&[("robot reconcile in", "worked,B,0002")], |mutator| {
        mutator.stream(&corpus, 500, 0.7, b"\n")
    });
}
