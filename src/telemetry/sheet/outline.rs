//! What a sheet's header says, for making definitions from it.

use super::heading::Heading;
use super::row::SensorRow;
use crate::aprs::telemetry::{ANALOG, Channel};
use crate::telemetry::reading::Quantity;
use crate::util::place::Place;

/// A row with its place. The first row of each sheet has that sheet's outline too.
#[derive(Debug, Clone)]
pub struct SheetRow {
    pub place: Place,
    pub values: SensorRow,
    pub outline: Option<Outline>,
}

/// The columns of a sheet.
#[derive(Debug, Clone, Default)]
pub struct Outline {
    pub has_positions: bool,
    pub(super) channels: Vec<(Heading, Channel)>,
}

impl Outline {
    /// The analog channel that has this name, such as `A2`, or whose column has this heading.
    pub fn analog_channel(&self, name: &str) -> Option<Channel> {
        let by_heading = self
            .channels
            .iter()
            .find(|(heading, _)| heading.is_called(name));
        let channel = by_heading
            .map(|&(_, channel)| channel)
            .or_else(|| Channel::try_from(name.to_owned()).ok());
        channel.filter(|channel| channel.bit().is_none())
    }

    /// The names that `analog_channel` knows: the headings, or A1 to A5 for channels that have none.
    pub fn analog_names(&self) -> Vec<String> {
        let labels = self.labels();
        let name = |channel: Channel| match labels.iter().find(|label| label.channel == channel) {
            Some(label) if !label.name.is_empty() => label.name.to_string(),
            _ => channel.name().to_owned(),
        };
        Channel::all().take(ANALOG).map(name).collect()
    }

    /// The names and units that the header gives the channels.
    pub fn labels(&self) -> Vec<Quantity<'static>> {
        let label = |(heading, channel): &(Heading, Channel)| Quantity {
            channel: *channel,
            name: heading.name.clone().into(),
            unit: heading.unit.clone().into(),
        };
        self.channels.iter().map(label).collect()
    }
}
