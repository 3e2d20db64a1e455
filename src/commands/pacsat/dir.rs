use anyhow::Result;

use super::StoreArg;
use super::storage::Store;
use crate::ax25::Call;
use crate::format::TableFormat;
use crate::io::output::{self, print};
use crate::views::catalogue::Catalogue;

/// List the files in the store's directory, newest first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat dir --store falcon")]
pub struct Args {
    #[command(flatten)]
    store: StoreArg,
    /// Only the files that are addressed to this call
    #[arg(long, value_name = "CALL")]
    dest: Option<Call>,
    /// The output format
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    to: TableFormat,
}

impl Args {
    pub fn run(self) -> Result<()> {
        output::announce(self.to.into())?;
        let store = Store::open(&self.store.store)?;
        let holdings = store.holdings()?;
        let mut catalogue = Catalogue::default();
        for id in holdings.ids() {
            let stored = store.header(id);
            let header = stored.as_ref().or(holdings.header(id));
            let is_for = |call| header.is_some_and(|header| header.is_for(call));
            if self.dest.is_none_or(is_for) {
                catalogue.add(id, header, holdings.percent(id));
            }
        }
        print(&catalogue.render(self.to))
    }
}
