//! A folder of pictures, which is kept up to date as their pieces come.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::store::{Store, StoredSet};
use crate::io::report::Problems;
use crate::pictures::{Picture, Piece, Series, Set, Sorter};

/// When more series or bytes than this are in memory, they are all saved and let go.
const MAX_OPEN_SERIES: usize = 256;
const MAX_OPEN_BYTES: usize = 128 << 20;

/// While more pieces may come, a picture's file is written again only when it has grown by this share of the whole.
const REWRITE_STEP: f32 = 0.02;
/// Smaller changes are written this often.
const REWRITE_INTERVAL: Duration = Duration::from_secs(30);

/// One series in memory.
struct OpenSeries {
    sorter: Sorter,
    stored: Vec<StoredSet>,
    /// Whether pieces have come since it was saved.
    is_changed: bool,
    is_full: bool,
}

/// Writes the pictures' files, but not for every new piece.
#[derive(Default)]
struct PictureWriter {
    /// How complete each picture was when its file was written.
    written: BTreeMap<PathBuf, f32>,
    /// Pictures that are newer than their files.
    unwritten: BTreeMap<PathBuf, Vec<u8>>,
}

impl PictureWriter {
    fn offer(&mut self, store: &Store, path: &Path, picture: &mut Picture) -> Result<()> {
        let jpeg = std::mem::take(&mut picture.jpeg);
        let is_near = |written: &f32| (0.0..REWRITE_STEP).contains(&(picture.share - written));
        if !picture.is_complete && self.written.get(path).is_some_and(is_near) {
            self.unwritten.insert(path.to_owned(), jpeg);
            return Ok(());
        }
        self.unwritten.remove(path);
        self.written.insert(path.to_owned(), picture.share);
        store.write_picture(path, &jpeg)
    }

    fn finish(&mut self, store: &Store) -> Result<()> {
        let Self { unwritten, .. } = std::mem::take(self);
        unwritten
            .iter()
            .try_for_each(|(path, jpeg)| store.write_picture(path, jpeg))
    }
}

/// What has become of one set's pieces.
pub enum Outcome {
    /// A file of this many bytes.
    Written(PathBuf, usize, Picture),
    /// This many pieces of this series show nothing yet.
    Waiting(String, usize),
}

/// By the series and the set's number.
pub type Outcomes = BTreeMap<(Series, usize), Vec<Outcome>>;

/// The pictures in one folder.
pub struct PictureFolder {
    folder: PathBuf,
    store: Store,
    /// `None` for a series whose pieces are not taken, as has been reported.
    open: BTreeMap<Series, Option<OpenSeries>>,
    writer: PictureWriter,
    /// When every file was last up to date.
    finished: Instant,
    problems: Problems,
}

impl PictureFolder {
    pub fn open(folder: &Path, problems: Problems) -> Result<Self> {
        Ok(Self {
            folder: folder.to_owned(),
            store: Store::open(folder)?,
            open: BTreeMap::new(),
            writer: PictureWriter::default(),
            finished: Instant::now(),
            problems,
        })
    }

    /// Takes a piece, with its time in seconds since 1970. Nothing is written until `save`.
    pub fn add(&mut self, series: Series, piece: Piece, time: Option<u64>) {
        let slot = self.open.entry(series.clone()).or_insert_with(|| {
            let stored = self
                .store
                .load(&series)
                .inspect_err(|error| self.problems.failure(error))
                .ok()?;
            let sorter = Sorter::new(
                &series,
                stored.iter().map(|stored| stored.set.clone()).collect(),
            );
            Some(OpenSeries {
                sorter,
                stored,
                is_changed: false,
                is_full: false,
            })
        });
        let Some(open) = slot else { return };
        match open.sorter.add(piece, time) {
            Ok(()) => open.is_changed = true,
            Err(_) if open.is_full => {}
            Err(cause) => {
                open.is_full = true;
                self.problems.loss(format_args!(
                    "more pieces of {} are skipped, because {cause}; use another --dir",
                    series.name
                ));
            }
        }
    }

    /// Says that the next pieces are of another pass or log.
    pub fn end_pass(&mut self) {
        self.open
            .values_mut()
            .flatten()
            .for_each(|open| open.sorter.end_pass());
    }

    /// Whether so much is in memory that it should be saved.
    pub fn is_too_large(&self) -> bool {
        self.open.len() > MAX_OPEN_SERIES
            || self
                .open
                .values()
                .flatten()
                .map(|open| open.sorter.bytes())
                .sum::<usize>()
                > MAX_OPEN_BYTES
    }

    /// Writes all that has changed. Returns what has become of each set that has had pieces.
    pub fn save(&mut self) -> Result<Outcomes> {
        let mut outcomes = Outcomes::new();
        for (series, open) in &mut self.open {
            let Some(open) = open.as_mut().filter(|open| open.is_changed) else {
                continue;
            };
            open.is_changed = false;
            let heard = open.sorter.take_heard();
            let sets = open.sorter.sets();
            open.stored
                .resize(open.stored.len().max(sets.len()), StoredSet::default());
            for (number, (set, stored)) in sets.iter().zip(&mut open.stored).enumerate() {
                if **set != stored.set || heard.contains(&number) {
                    let mut destination = Destination {
                        writer: &mut self.writer,
                        folder: &self.folder,
                        store: &self.store,
                        series,
                        number,
                    };
                    outcomes.insert(
                        (series.clone(), number),
                        destination.update(stored, set, open.sorter.pictures_in(&set.pieces))?,
                    );
                }
            }
        }
        if self.is_too_large() {
            self.open.clear();
            self.finish()?;
        } else if self.finished.elapsed() > REWRITE_INTERVAL {
            self.finish()?;
        }
        Ok(outcomes)
    }

    /// Brings every picture's file up to date with what has been saved.
    pub fn finish(&mut self) -> Result<()> {
        self.finished = Instant::now();
        self.writer.finish(&self.store)
    }
}

/// Where one set and its pictures go.
struct Destination<'a> {
    writer: &'a mut PictureWriter,
    folder: &'a Path,
    store: &'a Store,
    series: &'a Series,
    number: usize,
}

impl Destination<'_> {
    /// The pieces are saved first, so that a picture's name is ours before its file exists.
    fn update(
        &mut self,
        stored: &mut StoredSet,
        current: &Set,
        pictures: Vec<Picture>,
    ) -> Result<Vec<Outcome>> {
        let mut set = StoredSet {
            set: current.clone(),
            names: stored.names.clone(),
        };
        for picture in &pictures {
            if !set.names.contains_key(&picture.start) {
                set.names.insert(picture.start, self.free_name(&set));
            }
        }
        if set != *stored {
            self.store.save(self.series, self.number, &set, stored)?;
            *stored = set;
        }
        if pictures.is_empty() {
            return Ok(vec![Outcome::Waiting(
                self.series.name.clone(),
                current.pieces.len(),
            )]);
        }
        let write = |mut picture: Picture| {
            let path = self.folder.join(&stored.names[&picture.start]);
            let bytes = picture.jpeg.len();
            self.writer.offer(self.store, &path, &mut picture)?;
            Ok(Outcome::Written(path, bytes, picture))
        };
        pictures.into_iter().map(write).collect()
    }

    /// A name that no file has, so that nobody else's picture is replaced. Each set counts on from its own number.
    fn free_name(&self, set: &StoredSet) -> String {
        let name = |count: usize| match (self.number, count) {
            (0, 0) => format!("{}.jpg", self.series.name),
            (number, 0) => format!("{}_{}.jpg", self.series.name, number + 1),
            (number, count) => format!("{}_{}_{}.jpg", self.series.name, number + 1, count + 1),
        };
        let is_free = |name: &String| {
            self.folder.join(name).symlink_metadata().is_err()
                && !set.names.values().any(|own| own == name)
        };
        (0..).map(name).find(is_free).unwrap_or_default()
    }
}
