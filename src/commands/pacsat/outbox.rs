use anyhow::Result;
use serde_json::json;

use super::StoreArg;
use super::storage::Store;
use crate::format::TableFormat;
use crate::io::{output, print};
use crate::pacsat::FileId;
use crate::views::table::render_rows;

/// List the letters that are queued for upload, or cancel one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat outbox --store falcon")]
pub struct Args {
    #[command(flatten)]
    store: StoreArg,
    /// Cancel the upload of the letter with this number
    #[arg(long, value_name = "N")]
    cancel: Option<u32>,
    /// The output format
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    to: TableFormat,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let outbox = Store::open(&self.store.store)?.outbox();
        if let Some(number) = self.cancel {
            return outbox.cancel(number);
        }
        output::announce(self.to.into())?;
        let rows = outbox.letters()?.into_iter().map(|letter| {
            let [_, to, title] = letter.header.envelope();
            let progress = letter.progress;
            let state = if letter.is_cancelled && !progress.is_over() {
                json!("cancelled")
            } else {
                json!(progress.state)
            };
            let id = progress.id.map(|id| FileId(id).to_string());
            [
                json!(letter.number),
                state,
                json!(to),
                json!(title),
                json!(letter.header.size()),
                json!(id),
                json!(progress.cause),
            ]
        });
        let columns = ["letter", "state", "to", "title", "size", "id", "cause"];
        print(&render_rows(columns, rows, self.to))
    }
}
