//! A folder of pictures, which is kept up to date as their pieces come.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::store::{Store, StoredSet};
use crate::io::report::Problems;
use crate::pictures::{Picture, Piece, Pieces, Series, Sorter};

/// When more series or bytes than this are in memory, they are all saved and let go.
const MAX_OPEN_SERIES: usize = 256;
const MAX_OPEN_BYTES: usize = 128 << 20;

/// One series in memory.
struct OpenSeries {
    sorter: Sorter,
    stored: Vec<StoredSet>,
    /// Whether pieces have come since it was saved.
    is_changed: bool,
    is_full: bool,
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
    problems: Problems,
}

impl PictureFolder {
    pub fn open(folder: &Path, problems: Problems) -> Result<Self> {
        Ok(Self {
            folder: folder.to_owned(),
            store: Store::open(folder)?,
            open: BTreeMap::new(),
            problems,
        })
    }

    /// Takes a piece. Nothing is written until `save`.
    pub fn add(&mut self, series: Series, piece: Piece) {
        let slot = self.open.entry(series.clone()).or_insert_with(|| {
            let stored = self
                .store
                .load(&series)
                .inspect_err(|error| self.problems.failure(error))
                .ok()?;
            let sorter = Sorter::new(
                &series,
                stored.iter().map(|set| set.pieces.clone()).collect(),
            );
            Some(OpenSeries {
                sorter,
                stored,
                is_changed: false,
                is_full: false,
            })
        });
        let Some(open) = slot else { return };
        match open.sorter.add(piece) {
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
            for (number, (pieces, stored)) in sets.iter().zip(&mut open.stored).enumerate() {
                if **pieces != stored.pieces || heard.contains(&number) {
                    let destination = Destination {
                        folder: &self.folder,
                        store: &self.store,
                        series,
                        number,
                    };
                    outcomes.insert(
                        (series.clone(), number),
                        destination.update(stored, pieces, open.sorter.pictures_in(pieces))?,
                    );
                }
            }
        }
        if self.is_too_large() {
            self.open.clear();
        }
        Ok(outcomes)
    }
}

/// Where one set and its pictures go.
struct Destination<'a> {
    folder: &'a Path,
    store: &'a Store,
    series: &'a Series,
    number: usize,
}

impl Destination<'_> {
    /// The pieces are saved first, so that a picture's name is ours before its file exists.
    fn update(
        &self,
        stored: &mut StoredSet,
        pieces: &Pieces,
        pictures: Vec<Picture>,
    ) -> Result<Vec<Outcome>> {
        let mut set = StoredSet {
            pieces: pieces.clone(),
            names: stored.names.clone(),
        };
        for picture in &pictures {
            if !set.names.contains_key(&picture.start) {
                set.names.insert(picture.start, self.free_name(&set));
            }
        }
        if set != *stored {
            self.store.save(self.series, self.number, &set)?;
            *stored = set;
        }
        if pictures.is_empty() {
            return Ok(vec![Outcome::Waiting(
                self.series.name.clone(),
                pieces.len(),
            )]);
        }
        let write = |picture: Picture| {
            let path = self.folder.join(&stored.names[&picture.start]);
            if !std::fs::read(&path).is_ok_and(|old| old == picture.jpeg) {
                self.store.write_picture(&path, &picture.jpeg)?;
            }
            // Only its figures are needed from here on.
            Ok(Outcome::Written(
                path,
                picture.jpeg.len(),
                Picture {
                    jpeg: Vec::new(),
                    ..picture
                },
            ))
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
