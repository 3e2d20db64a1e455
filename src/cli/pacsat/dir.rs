use anyhow::Result;

use super::StoreArg;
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
    /// The output's format
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    to: Layout,
}

impl Args {
    pub fn run(self) -> Result<()> {
        output::announce(match self.to {
            Layout::Table => Content::Text,
            Layout::Csv => Content::Csv,
            Layout::Json => Content::Json,
        })?;
        let store = Store::open(&self.store.store)?;
        let (holdings, mut catalogue) = (store.holdings()?, Catalogue::default());
        for id in holdings.ids() {
            catalogue.add(
                id,
                store.header(id).as_ref().or(holdings.header(id)),
                holdings.percent(id),
            );
        }
        print(&catalogue.render(self.to))
    }
}
