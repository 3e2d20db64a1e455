//! The times that logs give to their frames.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::properties::seeded;
use crate::workdir::{Workdir, sattnc};

/// The start of each frame's time, when each of these stands before a frame.
fn times(options: &str, prefixes: &[&str], length: usize) -> Vec<String> {
    let log: String = prefixes
        .iter()
        .map(|prefix| format!("{prefix} A>B:x\n"))
        .collect();
    let lines = sattnc(&format!("convert {options}"), log).lines();
    lines
        .iter()
        .map(|line| line.chars().take(length).collect())
        .collect()
}

#[test]
fn a_zone_of_two_digits_counts_and_a_signal_strength_does_not() {
    let prefixes = [
        "2026-03-14 07:00:00 -03:",
        "2026-03-14 13:00:00 +03",
        "2026-03-14 20:00:00 +10",
        "2026-03-14 10:00:00 -12 dB",
        "2026-03-14 10:00:00 -97",
    ];
    assert_eq!(times("", &prefixes, 13), ["2026-03-14T10"; 5]);
    let doubtful = "2026-03-14 10:00:00 -11";
    sattnc("convert", format!("{doubtful} A>B:x")).says(0, "-11 after a time is taken as its zone");
    assert_eq!(times("--timezone UTC", &[doubtful], 13), ["2026-03-14T10"]);
}

#[test]
fn lines_out_of_order_around_new_year_keep_their_years() {
    let prefixes = [
        "Dec 31 23:59:58",
        "Jan  1 00:00:00",
        "Dec 31 23:59:59",
        "Jan  1 00:00:01",
        "Dec 20 10:00:00",
    ];
    assert_eq!(
        times("--year 2025", &prefixes, 4),
        ["2025", "2026", "2025", "2026", "2026"]
    );
}

#[test]
fn a_year_that_could_stand_at_either_end_is_never_guessed_in_silence() {
    for date in ["26/03/04 10:00:00", "26.03.04 10:00:00"] {
        sattnc("convert --strict", format!("{date} A>B:x")).says(0, "is taken as 2004-03-26");
    }
    for date in [
        "26/03/04 10:00:00",
        "26.03.04 10:00:00",
        "26-03-04 10:00:00",
    ] {
        assert_eq!(times("--date-order ymd", &[date], 10), ["2026-03-04"]);
        let run = sattnc("convert --date-order dmy", format!("{date} A>B:x"));
        assert!(run.err.is_empty() && run.out().starts_with("2004-03-26"));
    }
}

#[test]
fn a_comment_that_holds_only_a_time_is_that_of_the_next_frame() {
    let log = "# 2026-03-04 10:00:00\nA>B:1\nA>B:2\n# started 2026-03-04 10:00:00\nA>B:3\n# 145825000 Hz\nA>B:4\n";
    assert_eq!(
        sattnc("convert", log).lines(),
        ["2026-03-04T10:00:00.000Z A>B:1", "A>B:2", "A>B:3", "A>B:4"]
    );
}

/// A log in one style, of which some frames are telemetry.
fn any_log() -> impl Strategy<Value = String> {
    let styles = [
        "MON DAY 10:00:00 pi gate[7]: ",
        "DAY/NUM/2026 10:00:00 ",
        "NUM-DAY-2026 10:00:00 ",
        "DAY/NUM/26 10:00:00 ",
        "2026-NUM-DAY 10:00:00 -03: ",
        "# 2026-NUM-DAY 10:00:00\n",
        "[0.1 2026-NUM-DAY 10:00:00] ",
    ];
    let infos = [
        "T#001,1,2,3,4,5,00000000",
        ">status",
        ">W1AW>APRS:T#009,9\nW1AW>APRS:T#009,9",
    ];
    let line = (0..12usize, 1..=28, select(infos.to_vec()));
    (select(styles.to_vec()), vec(line, 1..30)).prop_map(|(style, lines)| {
        let mut log = String::new();
        for (month, day, info) in lines {
            let prefix = style
                .replace(
                    "MON",
                    &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * month..][..3],
                )
                .replace("NUM", &format!("{:02}", month + 1))
                .replace("DAY", &format!("{day:02}"));
            log += &format!("{prefix}N0CALL>APRS:{info}\n");
        }
        log + "N0CALL>APRS:T#002,1\n"
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    /// `tlm-decode` skips most lines unread, and `convert` reads them all.
    #[test]
    fn the_fast_path_and_the_full_reader_give_the_same_samples(log in any_log(), has_year in any::<bool>()) {
        let year = if has_year { "--year 2025" } else { "" };
        let fast = sattnc(&format!("tlm-decode {year}"), &log).text();
        let full = Workdir::new().pipe(&format!("sattnc convert {year} | sattnc tlm-decode"), &log).text();
        prop_assert_eq!(fast, full);
    }
}
