//! The recordings that a command line names, each with its SigMF metadata if it has any.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::io::audio::names::unpacked;
use crate::io::audio::sigmf::{DATA_ENDING, META_ENDING, Metadata};
use crate::io::{Inputs, Source};

/// A file of samples.
pub struct Recording {
    pub source: Source,
    /// `None` if it is not SigMF.
    pub metadata: Option<Result<Metadata>>,
}

/// SigMF's samples have no file of metadata.
#[derive(Debug, thiserror::Error)]
#[error("{0} has no {META_ENDING} beside it")]
pub struct NoMetadata(String);

/// An iterator over the recordings.
pub struct Pairing {
    inputs: Inputs,
    /// The metadata that has been read, by the name of its samples.
    known: HashMap<String, Result<Metadata>>,
    /// Samples from an archive whose metadata has not come yet, in temporary files.
    waiting: Vec<Source>,
}

impl Pairing {
    /// Either file of a SigMF pair stands for its samples, and both for them once.
    pub fn new(named: &[PathBuf]) -> Result<Self> {
        let mut known = HashMap::new();
        let mut paths = Vec::new();
        for path in named {
            match read_if_metadata(path) {
                Some((data, metadata)) => {
                    paths.extend(Some(PathBuf::from(&data)).filter(|data| !named.contains(data)));
                    known.insert(data, metadata);
                }
                None => paths.push(path.clone()),
            }
        }
        let inputs = Inputs::new(&paths)?;
        // In a folder, only the metadata shows which other file is its dataset.
        known.extend(
            inputs
                .paths()
                .iter()
                .filter_map(|path| read_if_metadata(path)),
        );
        Ok(Self {
            inputs,
            known,
            waiting: Vec::new(),
        })
    }

    /// As `Inputs::are_several`.
    pub fn are_several(&self) -> bool {
        self.inputs.are_several()
    }

    fn pair(&mut self, source: Source) -> Recording {
        let name = unpacked(&source.name);
        let mut metadata = self.known.remove(name);
        if metadata.is_none() && source.is_file && !source.is_member {
            let beside = Path::new(name).with_extension(&META_ENDING[1..]);
            if beside.exists() {
                let found = read_if_metadata(&beside).filter(|(data, _)| data == name);
                metadata = found.map(|(_, metadata)| metadata);
            } else if name.ends_with(DATA_ENDING) {
                metadata = Some(Err(NoMetadata(name.to_owned()).into()));
            }
        }
        Recording { source, metadata }
    }

    /// Takes a file of the input. Returns the recording that it is, or that it completes.
    fn take(&mut self, source: Source) -> Result<Option<Recording>> {
        let name = source.name.clone();
        if name.ends_with(META_ENDING) {
            if !source.is_member {
                return Ok(None);
            }
            let (data, metadata) = with_data_name(&name, Metadata::read(source));
            let place = self
                .waiting
                .iter()
                .position(|source| unpacked(&source.name) == data);
            self.known.insert(data, metadata);
            let source = place.map(|place| self.waiting.remove(place));
            return Ok(source.map(|source| self.pair(source)));
        }
        let data = unpacked(&name);
        if source.is_member && data.ends_with(DATA_ENDING) && !self.known.contains_key(data) {
            self.waiting.push(Source::new(&name, source.into_file()?));
            return Ok(None);
        }
        Ok(Some(self.pair(source)))
    }
}

impl Iterator for Pairing {
    type Item = Result<Recording>;

    fn next(&mut self) -> Option<Result<Recording>> {
        while let Some(source) = self.inputs.next() {
            if let Some(recording) = source.and_then(|source| self.take(source)).transpose() {
                return Some(recording);
            }
        }
        let source = self.waiting.pop()?;
        let metadata = Some(Err(NoMetadata(source.name.to_string()).into()));
        Some(Ok(Recording { source, metadata }))
    }
}

/// The name of the samples and their metadata, if this is a file of SigMF metadata.
fn read_if_metadata(path: &Path) -> Option<(String, Result<Metadata>)> {
    let name = path.to_str().filter(|name| name.ends_with(META_ENDING))?;
    Some(with_data_name(
        name,
        Source::open(path).and_then(Metadata::read),
    ))
}

fn with_data_name(meta_name: &str, metadata: Result<Metadata>) -> (String, Result<Metadata>) {
    let dataset = metadata
        .as_ref()
        .ok()
        .and_then(|metadata| metadata.dataset.as_ref());
    let data = match dataset {
        Some(dataset) => Path::new(meta_name).with_file_name(dataset),
        None => Path::new(meta_name).with_extension(&DATA_ENDING[1..]),
    };
    (data.to_string_lossy().into_owned(), metadata)
}
