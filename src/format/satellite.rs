//! The satellite that sent a frame.

use std::borrow::Cow;

/// A satellite. Text holds only its number.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Satellite {
    pub norad: u32,
    pub name: Option<String>,
    /// The name of its layout in satnogs-decoders.
    pub decoder: Option<String>,
}

impl Satellite {
    /// One of which only the number is known.
    pub fn numbered(norad: u32) -> Self {
        Self {
            norad,
            ..Self::default()
        }
    }

    /// Its name, or else its number.
    pub fn label(&self) -> Cow<'_, str> {
        self.name
            .as_deref()
            .map_or_else(|| self.norad.to_string().into(), Cow::Borrowed)
    }

    /// The words by which a user can choose it. A name such as `OSCAR 7 (AO-7)` gives both of its parts too.
    pub fn words(&self) -> Vec<Cow<'_, str>> {
        let mut words = vec![
            self.norad.to_string().into(),
            format!("{:05}", self.norad).into(),
        ];
        if let Some(name) = &self.name {
            words.push(name.into());
            words.extend(name.split(['(', ')']).map(|part| part.trim().into()));
        }
        words
    }
}
