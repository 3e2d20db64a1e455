//! Reads orbits from two-line elements (TLE), and from OMM as JSON or CSV.

use serde_json::{Map, Value};
use sgp4::Elements;

use super::entries::{BadEntry, Entries, ListError, MAX_CELLS, MAX_ENTRY};
use super::json_list::read_json_list;
use super::{Orbit, Orbits};

/// The length of a line of a TLE, with its checksum.
const TLE_LENGTH: usize = 69;
/// The heading of a CSV is looked for in this many lines.
const HEADING_LINES: usize = 10;

impl Orbits {
    /// Adds the orbits in a file's text, and returns the entries that cannot be used.
    pub fn read(&mut self, text: &str) -> Result<Vec<BadEntry>, ListError> {
        if text.trim_start().starts_with(['[', '{']) {
            return read_json_list(text, |fields| self.add_omm(fields));
        }
        if text.lines().any(|line| line.len() > MAX_ENTRY) {
            return Err(ListError::LongLine);
        }
        let mut first_lines = text.lines().take(HEADING_LINES);
        match first_lines.position(|line| line.to_uppercase().contains("NORAD_CAT_ID")) {
            Some(skipped) => self.read_csv(text, skipped),
            None => self.read_tle(text),
        }
    }

    fn add_omm(&mut self, mut fields: Map<String, Value>) -> Result<(), String> {
        // SatNOGS DB gives its TLEs in JSON.
        if let [name, Some(first), Some(second)] =
            ["tle0", "tle1", "tle2"].map(|key| fields.get(key)?.as_str())
        {
            return self.add_tle(name, first, second);
        }
        // The standard lets a file leave these out, and the motion does not depend on them.
        fields.insert("CLASSIFICATION_TYPE".into(), "U".into());
        for key in [
            "ELEMENT_SET_NO",
            "REV_AT_EPOCH",
            "EPHEMERIS_TYPE",
            "MEAN_MOTION_DOT",
            "MEAN_MOTION_DDOT",
        ] {
            fields.insert(key.into(), 0.into());
        }
        if let Some(Value::String(epoch)) = fields.get_mut("EPOCH") {
            *epoch = epoch.trim_end_matches('Z').replace(' ', "T");
        }
        let elements = serde_json::from_value(fields.into())
            .map_err(|error| format!("not an orbit: {error}"))?;
        self.add(Orbit::new(&elements)?);
        Ok(())
    }

    /// The heading comes after `skipped` lines.
    fn read_csv(&mut self, text: &str, skipped: usize) -> Result<Vec<BadEntry>, ListError> {
        let table = text.splitn(skipped + 1, '\n').last().unwrap_or_default();
        let heading = table.lines().next().unwrap_or_default();
        let delimiter = heading
            .bytes()
            .find(|byte| b",;\t".contains(byte))
            .unwrap_or(b',');
        if table.bytes().filter(|&byte| byte == delimiter).count() > MAX_CELLS {
            return Err(ListError::TooManyCells);
        }
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .trim(csv::Trim::All)
            .flexible(true)
            .from_reader(table.as_bytes());
        let headings = reader.headers().cloned().unwrap_or_default();
        let rows = reader.records().flatten();
        let mut entries = Entries::default();
        for row in rows.filter(|row| row.iter().any(|cell| !cell.is_empty())) {
            let field = |(key, cell): (&str, &str)| {
                // A spreadsheet that separates cells with semicolons writes a decimal comma.
                let number = cell.replace(',', ".");
                let is_number = delimiter == b';' && number.parse::<f64>().is_ok();
                (
                    key.to_uppercase(),
                    if is_number { &number } else { cell }.into(),
                )
            };
            let fields = headings.iter().zip(&row).map(field);
            let outcome = if row.len() == headings.len() {
                self.add_omm(fields.collect())
            } else {
                Err(format!(
                    "it has {} cells under {} headings",
                    row.len(),
                    headings.len()
                ))
            };
            let line = skipped as u64 + row.position().map_or(0, csv::Position::line);
            entries.note(line, outcome)?;
        }
        Ok(entries.bad)
    }

    fn read_tle(&mut self, text: &str) -> Result<Vec<BadEntry>, ListError> {
        // A name may begin with a digit too, but is short.
        let is_line =
            |line: &str, start: &str| line.starts_with(start) && line.len() > TLE_LENGTH / 2;
        let lines = (1..).zip(text.lines().map(str::trim));
        let mut lines = lines
            .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
            .peekable();
        let mut entries = Entries::default();
        let mut name = None;
        while let Some((mut number, line)) = lines.next() {
            let outcome = if is_line(line, "2 ") {
                Err("line 2 of a TLE has no line 1 before it".to_owned())
            } else if !is_line(line, "1 ") {
                if lines.peek().is_some_and(|(_, next)| is_line(next, "1 ")) {
                    name = Some(line);
                    continue;
                }
                Err("this is not a line of a TLE, nor a name before one".to_owned())
            } else if let Some((next, second)) = lines.next_if(|(_, next)| is_line(next, "2 ")) {
                let outcome = self.add_tle(name, line, second);
                if outcome
                    .as_ref()
                    .is_err_and(|cause| cause.contains("line 2"))
                {
                    number = next;
                }
                outcome
            } else {
                Err("line 1 of a TLE has no line 2 after it".to_owned())
            };
            name = None;
            entries.note(number, outcome)?;
        }
        Ok(entries.bad)
    }

    fn add_tle(&mut self, name: Option<&str>, first: &str, second: &str) -> Result<(), String> {
        for (number, line) in [(1, first), (2, second)] {
            if line.len() != TLE_LENGTH
                || !line.is_ascii()
                || !line.ends_with(|last: char| last.is_ascii_digit())
            {
                return Err(format!(
                    "line {number} of a TLE must be {TLE_LENGTH} characters with all their spaces, and end in a digit"
                ));
            }
        }
        let name = name.map(|name| name.strip_prefix("0 ").unwrap_or(name).trim().to_owned());
        let elements = Elements::from_tle(name, first.as_bytes(), second.as_bytes());
        self.add(Orbit::new(&elements.map_err(|error| error.to_string())?)?);
        Ok(())
    }
}
