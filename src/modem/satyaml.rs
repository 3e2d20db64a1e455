//! A satellite's transmitters, as gr-satellites describes them in SatYAML.

use super::fec::{Codeblock, Convolutional};
use super::framing::FramingOptions;
use super::transport::Transport;
use super::{FAMILIES, Framing, Mode, RATES};
use crate::util::yaml::{self, Error, Node};

/// gr-satellites' tones, where a description gives none.
const AF_CARRIER: f32 = 1700.0;
const DEVIATION: f32 = 500.0;
/// BEESAT-9 always sends 32 blocks of 18 bytes.
const BEESAT_9_BYTES: usize = 32 * 18;
const MAX_INTERLEAVE: usize = 8;
/// Each may need a demodulator of its own.
const MAX_TRANSMITTERS: usize = 64;

/// What a file says of its satellite.
pub struct SatelliteDescription {
    pub name: Option<String>,
    pub norad: Option<u32>,
    pub transmitters: Vec<ListedTransmitter>,
}

/// One of a satellite's transmitters.
pub struct ListedTransmitter {
    pub name: String,
    pub line: usize,
    /// In hertz.
    pub frequency: Option<f64>,
    /// Its mode, or why we have none for it.
    pub mode: Result<Mode, String>,
    /// How its frames carry packets, if they do so in a way that we know.
    pub transport: Option<Transport>,
}

/// Reads a file. A transmitter that cannot be received is listed with the reason, and is no error.
pub fn read(text: &str) -> Result<SatelliteDescription, Error> {
    let root = yaml::load(text, yaml::DuplicateKeys::LastWins)?;
    let list = root.get("transmitters");
    let list =
        list.ok_or_else(|| root.error("there are no `transmitters`, so this is not SatYAML"))?;
    let word = |node: &Node, key: &str| Some(node.get(key)?.scalar()?.trim().to_owned());
    let read_one = |(name, description): &(Node, Node)| {
        Ok(ListedTransmitter {
            name: name.text("a transmitter's name")?.to_owned(),
            line: name.line,
            frequency: description
                .get("frequency")
                .map(frequency)
                .transpose()?
                .flatten(),
            mode: mode(description),
            transport: transport(&root, description),
        })
    };
    let entries = list.entries("`transmitters`")?;
    if entries.len() > MAX_TRANSMITTERS {
        let count = entries.len();
        return Err(list.error(format!(
            "it has {count} transmitters, and the limit is {MAX_TRANSMITTERS}"
        )));
    }
    Ok(SatelliteDescription {
        name: word(&root, "name"),
        norad: root.get("norad").map(norad).transpose()?.flatten(),
        transmitters: entries.iter().map(read_one).collect::<Result<_, _>>()?,
    })
}

/// The text of a value with no separators, unless it was left empty.
fn number_in(node: &Node) -> Option<String> {
    let text = node.scalar()?.trim().replace('_', "");
    (!text.is_empty()).then_some(text)
}

fn frequency(node: &Node) -> Result<Option<f64>, Error> {
    match number_in(node).map(|text| text.parse()) {
        None => Ok(None),
        Some(Ok(hertz)) if (1e5..1e12).contains(&hertz) => Ok(Some(hertz)),
        Some(_) => Err(node.error("the frequency must be in hertz, as 435.6e+6")),
    }
}

fn norad(node: &Node) -> Result<Option<u32>, Error> {
    let number = number_in(node).map(|text| text.parse()).transpose();
    number.map_err(|_| node.error("`norad` must be a whole number"))
}

fn transport(root: &Node, transmitter: &Node) -> Option<Transport> {
    let name = transmitter.get("transports")?.list()?.first()?.scalar()?;
    let keys = root.get("transports")?.get(name)?;
    let virtual_channels = || -> Option<Vec<u8>> {
        let listed = keys.get("virtual_channels")?.list()?;
        listed
            .iter()
            .map(|channel| channel.scalar()?.parse::<u8>().ok())
            .collect()
    };
    let protocol = Description(keys).word("protocol")?;
    let (header, virtual_channels) = match protocol.as_str() {
        "kiss" | "kiss no control byte" => (0, None),
        "kiss ks-1q" => (3, None),
        "tm kiss" => (6, Some(virtual_channels()?)),
        "tm short kiss" => (5, Some(virtual_channels()?)),
        _ => return None,
    };
    Some(Transport {
        header,
        has_command_byte: protocol == "kiss",
        virtual_channels,
    })
}

/// A transmitter's keys.
struct Description<'a>(&'a Node);

impl Description<'_> {
    /// In lower case.
    fn word(&self, key: &str) -> Option<String> {
        self.0
            .get(key)
            .map(|value| value.scalar().unwrap_or("a list").trim().to_lowercase())
    }

    fn needed(&self, key: &str) -> Result<String, String> {
        self.word(key).ok_or_else(|| format!("it has no `{key}`"))
    }

    fn number(&self, key: &str) -> Result<Option<f32>, String> {
        let parse = |text: String| {
            text.replace('_', "")
                .parse()
                .ok()
                .filter(|number: &f32| number.is_finite())
        };
        self.word(key)
            .map(|text| parse(text).ok_or_else(|| self.unknown(key, "a number")))
            .transpose()
    }

    fn count(
        &self,
        key: &str,
        counts: std::ops::RangeInclusive<usize>,
    ) -> Result<Option<usize>, String> {
        let wanted = format!("a whole number from {} to {}", counts.start(), counts.end());
        let check = |number: f32| {
            Some(number as usize).filter(|count| number.fract() == 0.0 && counts.contains(count))
        };
        self.number(key)?
            .map(|number| check(number).ok_or_else(|| self.unknown(key, &wanted)))
            .transpose()
    }

    fn unknown(&self, key: &str, wanted: &str) -> String {
        let given = self.0.get(key).and_then(Node::scalar).unwrap_or_default();
        format!("its {key} {given:?} is not {wanted}")
    }

    /// Which of the words it is, if the key is there.
    fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<Option<T>, String> {
        let find = |word: String| {
            let choice = choices
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(&word));
            choice
                .map(|&(_, value)| value)
                .ok_or_else(|| self.unknown(key, "supported"))
        };
        self.word(key).map(find).transpose()
    }
}

fn mode(node: &Node) -> Result<Mode, String> {
    let description = Description(node);
    let mut framing = framing(&description)?;
    let baud = description
        .number("baudrate")?
        .ok_or("it has no `baudrate`")?
        .round() as u32;
    let deviation = description.number("deviation")?;
    let modulation = description.needed("modulation")?;
    let mut mode = match modulation.as_str() {
        "afsk" => {
            let carrier = description.number("af_carrier")?.unwrap_or(AF_CARRIER);
            let mut deviation = deviation.unwrap_or(DEVIATION);
            // NRZI has no polarity, and packet radio calls the lower tone the mark.
            if framing.is_ax25() {
                deviation = -deviation.abs();
            }
            Mode::afsk(baud, carrier + deviation, carrier - deviation)
        }
        "fsk" => Mode::fsk(baud),
        "bpsk" | "dbpsk" => Mode::bpsk(baud),
        _ => return Err(description.unknown("modulation", "supported")),
    };
    framing.options.is_differential = modulation == "dbpsk";
    framing.options.is_inverted = modulation == "fsk" && deviation.is_some_and(|hertz| hertz < 0.0);
    mode.framing = framing;
    mode.scrambled = description.needed("framing")? == "ax.25 g3ruh";
    mode.check(*RATES.end())
        .map_err(|error| error.to_string())?;
    Ok(mode)
}

fn framing(description: &Description) -> Result<Framing, String> {
    let mut options = FramingOptions {
        is_unrandomised: description
            .choice("scrambler", &[("CCSDS", false), ("none", true)])?
            .unwrap_or(false),
        ..FramingOptions::default()
    };
    let given = description.needed("framing")?;
    let name = match given.as_str() {
        "ax.25" | "ax.25 g3ruh" => "ax25",
        "ax100 asm+golay" => "ax100-asm",
        "ax100 reed solomon" => "ax100-rs",
        "u482c" => "u482c",
        "usp" => "usp",
        "light-1" => "light1",
        "geoscan" => {
            options.frame_size = description.count("frame size", 3..=255)?;
            "geoscan"
        }
        "ao-40 fec" | "ao-40 fec short" | "ao-40 fec crc-16-arc" | "ao-40 fec crc-16-arc short" => {
            options.frame_size = Some(if given.ends_with("short") { 128 } else { 256 });
            options.has_crc = Some(given.contains("crc"));
            "ao40"
        }
        "ccsds reed-solomon" | "ccsds concatenated" => {
            read_ccsds(description, given.ends_with("concatenated"), &mut options)?;
            "ccsds"
        }
        "beesat-9" => {
            options.frame_size = Some(BEESAT_9_BYTES);
            "mobitex-nx"
        }
        "mrc-100 ra" => "mrc100",
        "smog-1 ra" | "smog-p ra" => {
            options.frame_size = description.choice("frame size", &[("128", 128), ("256", 256)])?;
            if given == "smog-1 ra" {
                "smog1"
            } else {
                "smogp"
            }
        }
        "ngham no reed solomon" => "ngham",
        "ccsds uncoded" => return Err("nothing would check the frames of CCSDS Uncoded".to_owned()),
        _ => {
            let family = FAMILIES
                .iter()
                .find(|family| family.title.eq_ignore_ascii_case(&given));
            family
                .filter(|family| family.name != "ccsds")
                .ok_or_else(|| description.unknown("framing", "supported"))?
                .name
        }
    };
    let framing = Framing::named(name).unwrap_or_default();
    Ok(Framing { options, ..framing })
}

fn read_ccsds(
    description: &Description,
    is_concatenated: bool,
    options: &mut FramingOptions,
) -> Result<(), String> {
    let basis = description.choice("RS basis", &[("dual", true), ("conventional", false)])?;
    options.is_dual = basis.ok_or("it has no `RS basis`")?;
    options.is_precoded = description
        .choice("precoding", &[("differential", true), ("none", false)])?
        .unwrap_or(false);
    let interleave = description
        .count("RS interleaving", 1..=MAX_INTERLEAVE)?
        .unwrap_or(1);
    let size = description
        .count("frame size", interleave..=Codeblock::DATA * interleave)?
        .unwrap_or(Codeblock::DATA);
    if !size.is_multiple_of(interleave) {
        return Err(format!(
            "its frame size of {size} is not a multiple of its interleaving"
        ));
    }
    options.interleave = Some(interleave);
    options.frame_size = Some(size);
    if is_concatenated {
        let code = |is_g2_first, is_g2_inverted| Convolutional {
            is_g2_first,
            is_g2_inverted,
        };
        let codes = [
            ("CCSDS", code(false, true)),
            ("NASA-DSN", code(true, true)),
            ("CCSDS uninverted", code(false, false)),
            ("NASA-DSN uninverted", code(true, false)),
        ];
        options.convolutional = Some(
            description
                .choice("convolutional", &codes)?
                .unwrap_or_default(),
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mode_of(keys: &str) -> Result<Mode, String> {
        read(&format!("transmitters: {{one: {{{keys}}}}}"))
            .unwrap()
            .transmitters
            .remove(0)
            .mode
    }

    #[test]
    fn a_negative_deviation_makes_a_one_the_lower_tone() {
        let mode = mode_of(
            "framing: U482C, modulation: AFSK, baudrate: 4.8e+3, af_carrier: 3600, deviation: -1200",
        );
        assert_eq!(
            mode,
            Ok(Mode::afsk(4800, 2400.0, 4800.0).with_framing(Framing::named("u482c").unwrap()))
        );
    }

    #[test]
    fn what_cannot_be_received_is_explained() {
        for (keys, cause) in [
            (
                "framing: S-NET, modulation: AFSK, baudrate: 1200",
                "framing \"S-NET\"",
            ),
            (
                "framing: AO-40 FEC, modulation: DBPSK Manchester, baudrate: 400",
                "\"DBPSK Manchester\"",
            ),
            (
                "framing: USP, modulation: FSK, baudrate: 100000",
                "100000 baud",
            ),
            (
                "framing: USP, modulation: FSK, baudrate: fast",
                "\"fast\" is not a number",
            ),
            (
                "framing: CCSDS Concatenated, modulation: FSK, baudrate: 9600",
                "RS basis",
            ),
            (
                "framing: CCSDS Reed-Solomon, RS basis: dual, frame size: 224",
                "from 1 to 223",
            ),
        ] {
            assert!(mode_of(keys).unwrap_err().contains(cause), "{keys}");
        }
    }
}
