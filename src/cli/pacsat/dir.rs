use anyhow::Result;

use super::StoreArg;
use crate::ax25::Call;
use crate::io::output::{self, Content, print};
use crate::io::pacsat::Store;
use crate::pacsat::{Catalogue, Layout};

/// List the files that the store knows of, newest first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat dir --store falcon")]
pub struct Args {
    #[command(flatten)]
    store: StoreArg,
    /// Only the files that are addressed to this call
    #[arg(long)]
    call: Option<Call>,
    /// The output's format
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    to: Layout,
}

pub fn announce(layout: Layout) -> Result<()> {
    output::announce(match layout {
        Layout::Table => Content::Text,
        Layout::Csv => Content::Csv,
        Layout::Json => Content::Json,
    })
}

impl Args {
    pub fn run(self) -> Result<()> {
        announce(self.to)?;
        let store = Store::open(&self.store.store)?;
        let (holdings, mut catalogue) = (store.holdings()?, Catalogue::default());
        for id in holdings.ids() {
            let stored = store.header(id);
            let header = stored.as_ref().or(holdings.header(id));
            if self
                .call
                .is_none_or(|call| header.is_some_and(|header| header.is_for(call)))
            {
                catalogue.add(id, header, holdings.percent(id));
            }
        }
        print(&catalogue.render(self.to))
    }
}
