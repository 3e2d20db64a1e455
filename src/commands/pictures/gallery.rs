//! A folder of pictures, which is kept up to date as their pieces come.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::store::{Store, StoredRoll};
use crate::io::report::Problems;
use crate::pictures::{Album, Picture, Piece, Pieces, Series};

/// When more series or bytes than this are in memory, they are all saved and let go.
const MAX_OPEN_SERIES: usize = 256;
const MAX_OPEN_BYTES: usize = 128 << 20;

/// One series in memory.
struct OpenSeries {
    album: Album,
    stored: Vec<StoredRoll>,
    /// Whether pieces have come since it was saved.
    has_news: bool,
    is_full: bool,
}

/// What has become of one roll's pieces.
pub enum Outcome {
    /// A file of so many bytes.
    Written(PathBuf, usize, Picture),
    /// So many pieces of this series show nothing yet.
    Waiting(String, usize),
}

/// By the series and the roll's number.
pub type Outcomes = BTreeMap<(Series, usize), Vec<Outcome>>;

/// The pictures in one folder.
pub struct Gallery {
    folder: PathBuf,
    store: Store,
    /// `None` for a series whose pieces are not taken, as has been reported.
    open: BTreeMap<Series, Option<OpenSeries>>,
    problems: Problems,
}

impl Gallery {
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
            let album = Album::new(
                &series,
                stored.iter().map(|roll| roll.pieces.clone()).collect(),
            );
            Some(OpenSeries {
                album,
                stored,
                has_news: false,
                is_full: false,
            })
        });
        let Some(open) = slot else { return };
        match open.album.add(piece) {
            Ok(()) => open.has_news = true,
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
            .for_each(|open| open.album.end_pass());
    }

    /// Whether so much is in memory that it should be saved.
    pub fn is_crowded(&self) -> bool {
        self.open.len() > MAX_OPEN_SERIES
            || self
                .open
                .values()
                .flatten()
                .map(|open| open.album.bytes())
                .sum::<usize>()
                > MAX_OPEN_BYTES
    }

    /// Writes all that has changed. Returns what has become of each roll that has had pieces.
    pub fn save(&mut self) -> Result<Outcomes> {
        let mut outcomes = Outcomes::new();
        for (series, open) in &mut self.open {
            let Some(open) = open.as_mut().filter(|open| open.has_news) else {
                continue;
            };
            open.has_news = false;
            let heard = open.album.take_heard();
            let rolls = open.album.rolls();
            open.stored
                .resize(open.stored.len().max(rolls.len()), StoredRoll::default());
            for (number, (pieces, stored)) in rolls.iter().zip(&mut open.stored).enumerate() {
                if **pieces != stored.pieces || heard.contains(&number) {
                    let shelf = Shelf {
                        folder: &self.folder,
                        store: &self.store,
                        series,
                        number,
                    };
                    outcomes.insert(
                        (series.clone(), number),
                        shelf.update(stored, pieces, open.album.develop(pieces))?,
                    );
                }
            }
        }
        if self.is_crowded() {
            self.open.clear();
        }
        Ok(outcomes)
    }
}

/// Where one roll and its pictures go.
struct Shelf<'a> {
    folder: &'a Path,
    store: &'a Store,
    series: &'a Series,
    number: usize,
}

impl Shelf<'_> {
    /// The pieces are saved first, so that a picture's name is ours before its file exists.
    fn update(
        &self,
        stored: &mut StoredRoll,
        pieces: &Pieces,
        pictures: Vec<Picture>,
    ) -> Result<Vec<Outcome>> {
        let mut roll = StoredRoll {
            pieces: pieces.clone(),
            names: stored.names.clone(),
        };
        for picture in &pictures {
            if !roll.names.contains_key(&picture.start) {
                roll.names.insert(picture.start, self.free_name(&roll));
            }
        }
        if roll != *stored {
            self.store.save(self.series, self.number, &roll)?;
            *stored = roll;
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

    /// A name that no file has, so that nobody else's picture is replaced. Each roll counts on from its own number.
    fn free_name(&self, roll: &StoredRoll) -> String {
        let name = |count: usize| match (self.number, count) {
            (0, 0) => format!("{}.jpg", self.series.name),
            (number, 0) => format!("{}_{}.jpg", self.series.name, number + 1),
            (number, count) => format!("{}_{}_{}.jpg", self.series.name, number + 1, count + 1),
        };
        let is_free = |name: &String| {
            self.folder.join(name).symlink_metadata().is_err()
                && !roll.names.values().any(|own| own == name)
        };
        (0..).map(name).find(is_free).unwrap_or_default()
    }
}
