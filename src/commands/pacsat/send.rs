use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::StoreArg;
use super::storage::{MAX_BODY, Store, zipped};
use crate::ax25::Call;
use crate::io::print;
use crate::pacsat::{Envelope, Header, Upload};

/// Queue a file for upload
///
/// The file gets a header and goes into the store's outbox, and its number there is printed. `receive --auto` sends it
/// when the satellite accepts uploads. That command may already be running.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat send --store falcon --call N0CALL --dest W1AW --title Hello outbox/hello.txt")]
pub struct Args {
    /// The file, or - for stdin
    #[arg(default_value = "-")]
    file: PathBuf,
    #[command(flatten)]
    store: StoreArg,
    /// Our call sign
    #[arg(long)]
    call: Call,
    /// The addressee: a call sign, several with spaces between them, or ALL
    #[arg(long, value_name = "CALL", value_parser = item)]
    dest: String,
    /// Its title in the directory [default: the file's name]
    #[arg(long, value_name = "TEXT", value_parser = item)]
    title: Option<String>,
    /// Compress it with PKZIP
    #[arg(long)]
    zip: bool,
}

fn item(text: &str) -> Result<String, &'static str> {
    if (1..=255).contains(&text.len()) {
        Ok(text.to_owned())
    } else {
        Err("an item of a header has 1 to 255 bytes")
    }
}

/// Reads a file or stdin unchanged, without decompressing it.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    };
    let mut body = Vec::new();
    source.take(MAX_BODY + 1).read_to_end(&mut body)?;
    Ok(body)
}

impl Args {
    pub fn run(self) -> Result<()> {
        let name = self.file.file_name().filter(|name| *name != "-");
        let name = name.map_or("message.txt".into(), |name| name.to_string_lossy());
        let mut body =
            read(&self.file).with_context(|| format!("cannot read {}", self.file.display()))?;
        if self.zip && body.len() as u64 <= MAX_BODY {
            body = zipped(&name, &body)?;
        }
        ensure!(
            body.len() as u64 <= MAX_BODY,
            "{name} is larger than the {MAX_BODY} bytes that a PACSAT file can hold"
        );
        let envelope = Envelope {
            id: None,
            source: self.call.as_str(),
            destination: &self.dest.to_ascii_uppercase(),
            title: self.title.as_deref().unwrap_or(&name),
            is_zipped: self.zip,
        };
        let time = jiff::Timestamp::now().as_second().try_into().unwrap_or(0);
        let upload = Upload {
            name: name.to_string(),
            time,
            body,
        };
        let outbox = Store::open_or_create(&self.store.store)?.outbox();
        let number = outbox.add(&Header::wrap(&envelope, &upload))?;
        print(format!("{number}\n").as_bytes())
    }
}
