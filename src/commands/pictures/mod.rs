mod folder;
mod store;

use std::cell::RefCell;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::options::{ChainArgs, InputArgs, OutputArgs};
use crate::format::{Direction, Item, Packet, Record, Stamp};
use crate::io::early_end::{self, Reads};
use crate::io::output::{self, Content};
use crate::io::{Source, print, report, stdin};
use crate::pictures::{pieces_in, ssdv};
use crate::util::text::counted;
use folder::{Outcome, Outcomes, PictureFolder};

/// Picture frames that are further apart than this are of different passes.
const PASS_GAP: Duration = Duration::from_secs(20 * 60);
/// The largest JPEG file that is sent, in bytes.
const MAX_PHOTO: u64 = 64 << 20;
/// The memory in use is checked after this many pieces.
const CHECK_INTERVAL: u64 = 256;

/// Make JPEG files from picture frames, or SSDV packets from a JPEG
///
/// Recognises the picture frames of GEOSCAN, USP and SSDV by itself, in any stream of frames or log. Pieces may come in
/// any order, and from several logs, passes and runs. For each picture it prints the path, the size in pixels and in
/// bytes, and how complete it is. With -k those lines go to stderr.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pictures --encode photo.jpg --call N0CALL > packets.txt
  sattnc pictures --dir pictures packets.txt
  sattnc demod --modem auto pass.wav | sattnc pictures -k --dir pictures")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The folder for the pictures, where their pieces are also kept for later runs
    #[arg(long, value_name = "DIR", required_unless_present = "encode")]
    dir: Option<PathBuf>,
    #[command(flatten)]
    chain: ChainArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// Print the SSDV packets of this baseline JPEG, as frames for `sattnc mod`; -k marks them [tx]
    #[arg(long, value_name = "FILE", requires = "call")]
    #[arg(conflicts_with_all = ["dir", "files"], help_heading = "Sending")]
    encode: Option<PathBuf>,
    /// The call sign in the packets, of up to six letters and digits
    #[arg(long, requires = "encode", help_heading = "Sending")]
    call: Option<String>,
    /// The picture's number, from 0 to 255 [default: worked out from the photo]
    #[arg(long, value_name = "N", requires = "encode", help_heading = "Sending")]
    id: Option<u8>,
    /// Write the packets as bytes with nothing between them, as the ssdv program does
    #[arg(long, requires = "encode", conflicts_with_all = ["to", "chain"], help_heading = "Sending")]
    raw: bool,
    /// From 0, which is the smallest, to 7, which loses nothing
    #[arg(long, value_name = "N", default_value_t = 4, requires = "encode")]
    #[arg(value_parser = clap::value_parser!(u8).range(..=7), help_heading = "Sending")]
    quality: u8,
    /// The bytes in a packet, from 64 to 256
    #[arg(long, value_name = "BYTES", default_value_t = 256, requires = "encode")]
    #[arg(value_parser = clap::value_parser!(u16).range(64..=256), help_heading = "Sending")]
    packet_size: u16,
    /// Leave out the Reed-Solomon parity, if the framing corrects errors itself
    #[arg(long, requires = "encode", help_heading = "Sending")]
    no_fec: bool,
}

/// Notices where one pass or log ends and the next begins.
#[derive(Default)]
struct Passes {
    file: Option<Arc<str>>,
    time: Option<Stamp>,
}

impl Passes {
    fn is_new(&mut self, file: &Arc<str>, time: Option<Stamp>) -> bool {
        let is_other_file = self
            .file
            .replace(file.clone())
            .is_some_and(|last| last != *file);
        let times = std::mem::replace(&mut self.time, time).zip(time);
        is_other_file
            || times.is_some_and(|(last, now)| last.elapsed().abs_diff(now.elapsed()) > PASS_GAP)
    }
}

/// Says what has been written: a complete picture at once, and the others at the end.
struct Reporter {
    uses_stdout: bool,
    /// The latest outcome of each set.
    latest: Outcomes,
    said: Vec<PathBuf>,
}

impl Reporter {
    fn take(&mut self, outcomes: Outcomes) -> Result<()> {
        for outcome in outcomes.values().flatten() {
            if matches!(outcome, Outcome::Written(path, _, picture) if picture.is_complete && !self.said.contains(path))
            {
                self.say(outcome)?;
            }
        }
        self.latest.extend(outcomes);
        Ok(())
    }

    fn finish(mut self) -> Result<()> {
        for outcome in std::mem::take(&mut self.latest).values().flatten() {
            if !matches!(outcome, Outcome::Written(path, ..) if self.said.contains(path)) {
                self.say(outcome)?;
            }
        }
        Ok(())
    }

    fn say(&mut self, outcome: &Outcome) -> Result<()> {
        let (path, bytes, picture) = match outcome {
            Outcome::Written(path, bytes, picture) => (path, bytes, picture),
            Outcome::Waiting(name, count) => {
                let pieces = counted(*count as u64, "piece");
                report::note(format_args!(
                    "{name}: kept {pieces}, which cannot be shown until the start of a picture comes"
                ));
                return Ok(());
            }
        };
        let state = match picture.is_complete {
            true => "complete".to_owned(),
            false => format!("incomplete, {} %", ((100.0 * picture.share) as u32).min(99)),
        };
        let line = format!(
            "{}  {}x{}  {bytes} bytes  {state}",
            path.display(),
            picture.width,
            picture.height
        );
        self.said.push(path.clone());
        if self.uses_stdout {
            return print(format!("{line}\n").as_bytes());
        }
        report::log(line);
        Ok(())
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        match (&self.encode, &self.dir) {
            (Some(photo), _) => self.send(photo),
            (None, folder) => self.receive(folder.as_deref().unwrap_or(Path::new("."))),
        }
    }

    fn send(&self, photo: &Path) -> Result<()> {
        let settings = ssdv::Settings {
            call: self.call.as_deref().unwrap_or_default(),
            picture: self.id,
            quality: self.quality,
            has_parity: !self.no_fec,
            packet_size: self.packet_size.into(),
        };
        let mut file = Vec::new();
        let read = Source::open_verbatim(photo)?
            .take(MAX_PHOTO + 1)
            .read_to_end(&mut file);
        if read.with_context(|| format!("cannot read {}", photo.display()))? as u64 > MAX_PHOTO {
            bail!("{} is larger than {} MiB", photo.display(), MAX_PHOTO >> 20);
        }
        let packets = ssdv::encode(&file, &settings)
            .with_context(|| format!("cannot send {}", photo.display()))?;
        report::note(counted(packets.len() as u64, "packet"));
        if self.raw {
            output::announce(Content::Ssdv)?;
            return print(&packets.concat());
        }
        let mut writer = self.output.writer()?;
        for packet in packets {
            writer.write(&Record {
                direction: self.chain.chain.then_some(Direction::Tx),
                ..Record::new(Packet::Raw(packet))
            })?;
        }
        writer.flush()?;
        if photo == Path::new("-") {
            return Ok(());
        }
        super::options::stage::pass_on_stdin(&self.input.reading, &self.chain, &self.output)
    }

    fn receive(&self, folder: &Path) -> Result<()> {
        early_end::on_interruption(Reads::Frames)?;
        let mut reader = self.input.reader()?;
        // Each save writes the whole picture again, so a log is read to its end first.
        reader.idles_rarely = true;
        let writer = RefCell::new(
            self.chain
                .chain
                .then(|| self.output.chain_writer(&self.chain))
                .transpose()?,
        );
        let mut pictures = PictureFolder::open(folder, reader.problems().clone())?;
        let mut reporter = Reporter {
            uses_stdout: !self.chain.chain,
            latest: Outcomes::new(),
            said: Vec::new(),
        };
        let mut save = |pictures: &mut PictureFolder| {
            // The pictures are saved even if the next stage has gone.
            let flushed = writer
                .borrow_mut()
                .as_mut()
                .map_or(Ok(()), |writer| writer.flush());
            reporter.take(pictures.save()?).and(flushed)
        };
        let mut passes = Passes::default();
        let is_pipe = stdin::is_pipe(&self.input.files);
        let mut count = 0_u64;
        while let Some(item) = reader.next_item(|| save(&mut pictures))? {
            if let Some(Err(cause)) = writer
                .borrow_mut()
                .as_mut()
                .map(|writer| writer.write_item(&item.clone().marked(Direction::Rx)))
            {
                reader.reject(cause);
            }
            let Item::Frame(record) = item else { continue };
            // Frames from a pipe that have no time of day are taken to be new.
            let time = match record.time {
                Some(Stamp::Utc(time)) => Some(time),
                _ => is_pipe.then(jiff::Timestamp::now),
            };
            for (series, piece) in record
                .packet
                .to_bytes()
                .map(|frame| pieces_in(&frame))
                .unwrap_or_default()
            {
                if passes.is_new(&reader.place().file, record.time) {
                    pictures.end_pass();
                }
                pictures.add(
                    series,
                    piece,
                    time.and_then(|time| time.as_second().try_into().ok()),
                );
                count += 1;
                if count.is_multiple_of(CHECK_INTERVAL) && pictures.is_too_large() {
                    save(&mut pictures)?;
                }
            }
        }
        save(&mut pictures)?;
        pictures.finish()?;
        reporter.finish()?;
        if count == 0 && reader.has_records() {
            report::note("none of the frames holds a piece of a picture");
        }
        reader.finish()
    }
}
