//! `--explain`: one frame as a tree.

use anyhow::{Result, bail};

use super::entries::Entries;
use super::layouts::other_way_hint;
use crate::io::output::print;
use crate::telemetry::{Archive, Body, FrameDecoder, FrameSettings, Verdict};
use crate::util::patterns::Patterns;

/// Prints the frame with this number. The frames that `archive` admits are counted, from 1.
pub fn explain(
    settings: &FrameSettings,
    number: u64,
    mut archive: Archive,
    mut entries: Entries,
) -> Result<()> {
    let mut count = 0;
    let mut others = 0;
    while let Some(mut entry) = entries.next(|| Ok(()))? {
        if !archive.admit(&mut entry) {
            others += 1;
            continue;
        }
        count += 1;
        let (true, Body::Frame(frame)) = (count == number, &entry.body) else {
            continue;
        };
        let (tree, verdict) =
            FrameDecoder::new(settings, &Patterns::default()).explain(frame, entry.sender());
        print(tree.as_bytes())?;
        let place = entries.reader.place();
        return match verdict {
            None | Some(Verdict::Decoded(_)) => Ok(()),
            Some(Verdict::Misfit {
                cause,
                fits_other_way: true,
            }) => {
                bail!("{place}: {cause}; {}", other_way_hint(settings, true))
            }
            Some(Verdict::Misfit { cause, .. }) => bail!("{place}: {cause}"),
            Some(Verdict::NoLayout(_)) => {
                bail!("{place}: no layout matches this frame: name one with --ksy FILE")
            }
            Some(Verdict::Ambiguous(names)) => {
                bail!("{place}: the layouts {names} match this frame equally: name one with --ksy")
            }
        };
    }
    if others > 0 {
        bail!(
            "there is no frame {number}: the input has {count} that are selected, and {others} that are not"
        );
    }
    bail!("there is no frame {number}: the input has {count}")
}
