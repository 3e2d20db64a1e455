//! The report of `compare`, and its plot.

use serde_json::{Value, json};

use super::plot::{Across, Chart, Series};
use super::table::render_rows;
use crate::format::{TableFormat, json_line};
use crate::logs::comparison::{Comparison, Counts, Fault};
use crate::util::number::rounded;
use crate::util::text::counted;

/// The text shows this many frames for each kind of fault.
const SHOWN: usize = 10;
const FAULTS: [(Fault, &str); 4] = [
    (Fault::Lost, "lost"),
    (Fault::Changed, "changed"),
    (Fault::Duplicated, "duplicated"),
    (Fault::NeverSent, "never_sent"),
];
const COLUMNS: [&str; 9] = [
    "noise",
    "sent",
    "lost",
    "changed",
    "duplicated",
    "never_sent",
    "error_rate",
    "low",
    "high",
];

fn percent(share: f64) -> String {
    format!("{} %", rounded(100.0 * share, 2))
}

fn cells(noise: Option<f32>, counts: &Counts, format: TableFormat) -> [Value; 9] {
    let share = |share: f64| match format {
        TableFormat::Table => percent(share).into(),
        TableFormat::Csv | TableFormat::Json => json!(rounded(share, 6)),
    };
    let [low, high] = counts.interval();
    [
        json!(noise.map(|decibels| rounded(decibels.into(), 2))),
        counts.sent.into(),
        counts.lost.into(),
        counts.changed.into(),
        counts.duplicated.into(),
        counts.never_sent.into(),
        share(counts.error_rate()),
        share(low),
        share(high),
    ]
}

fn frames_with<'a>(result: &'a Comparison, fault: Fault) -> impl Iterator<Item = &'a str> {
    result
        .faults
        .iter()
        .filter(move |found| found.0 == fault)
        .map(|found| found.1)
}

/// The whole report. CSV has a row for each level, and then one for all the frames.
pub fn report(result: &Comparison, format: TableFormat) -> Vec<u8> {
    let levels = result
        .levels
        .iter()
        .map(|(noise, counts)| cells(Some(*noise), counts, format));
    let total = cells(None, &result.total, format);
    let mut out = Vec::new();
    match format {
        TableFormat::Csv => out = render_rows(COLUMNS, levels.chain([total]), format),
        TableFormat::Json => {
            let object = |cells: [Value; 9]| Value::from_iter(COLUMNS.into_iter().zip(cells));
            let mut all = Value::from_iter(COLUMNS.into_iter().zip(total).skip(1));
            all["threshold"] = json!(result.threshold().map(|decibels| rounded(decibels, 2)));
            all["levels"] = levels.map(object).collect();
            all["frames"] = FAULTS
                .iter()
                .map(|&(fault, name)| (name, Value::from_iter(frames_with(result, fault))))
                .collect();
            json_line::write(&all, &mut out);
        }
        TableFormat::Table => {
            for (fault, name) in FAULTS {
                // A sweep is meant to lose frames.
                if fault != Fault::Lost || result.levels.is_empty() {
                    for frame in frames_with(result, fault).take(SHOWN) {
                        out.extend(format!("{}: {frame}\n", name.replace('_', " ")).bytes());
                    }
                }
            }
            if !result.levels.is_empty() {
                out.extend(render_rows(COLUMNS, levels, format));
            }
            out.extend(summary(result).bytes());
        }
    }
    out
}

fn summary(result: &Comparison) -> String {
    let Counts {
        sent,
        lost,
        changed,
        duplicated,
        never_sent,
    } = result.total;
    let [low, high] = result.total.interval().map(percent);
    let conclusion = match result.threshold() {
        _ if result.levels.is_empty() => format!(
            "packet error rate: {}, and from {low} to {high} with 95 % confidence",
            percent(result.total.error_rate())
        ),
        Some(decibels) => {
            format!("threshold: half of the frames arrive at {decibels:.1} dB")
        }
        None => "threshold: it is outside this sweep".to_owned(),
    };
    format!(
        "{} sent: {lost} lost, {changed} changed, {duplicated} duplicated; {never_sent} heard but never \
         sent\n{conclusion}\n",
        counted(sent, "frame")
    )
}

/// The error rate against the level of a sweep.
pub fn chart(result: &Comparison) -> Chart {
    let point = |noise: f32, share: f64| [noise.into(), 100.0 * share];
    let levels = result.levels.iter();
    let rates: Vec<_> = levels
        .clone()
        .map(|(noise, counts)| point(*noise, counts.error_rate()))
        .collect();
    let bars =
        levels.map(|(noise, counts)| counts.interval().map(|share| point(*noise, share)).into());
    Chart {
        title: match result.threshold() {
            Some(decibels) => format!("Packet error rate, with the threshold at {decibels:.1} dB"),
            None => "Packet error rate".to_owned(),
        },
        across: Across::Values("Eb/N0, or SNR for LoRa, dB"),
        y_name: "frames lost or changed, %",
        series: vec![
            Series {
                name: "95 % confidence".to_owned(),
                lines: bars.collect(),
                is_grey: true,
                ..Series::default()
            },
            Series {
                name: "measured".to_owned(),
                lines: vec![rates.clone()],
                dots: rates,
                is_grey: false,
            },
        ],
    }
}
