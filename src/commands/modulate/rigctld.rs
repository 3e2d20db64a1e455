//! PTT through Hamlib's `rigctld`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::io::net;

const TIMEOUT: Duration = Duration::from_secs(3);
const MAX_ANSWER: u64 = 256;

/// A client of rigctld.
pub struct Rigctld {
    address: String,
    uses_data_port: bool,
    connection: Option<Connection>,
}

struct Connection {
    stream: BufReader<TcpStream>,
    /// Whether rigctld was started with `--vfo`, and so expects a VFO name in each command.
    wants_vfo: bool,
}

impl Rigctld {
    /// Creates a client. It connects when PTT is first set.
    pub fn new(address: &str, uses_data_port: bool) -> Self {
        Self {
            address: address.to_owned(),
            uses_data_port,
            connection: None,
        }
    }

    /// Sets PTT. It tries twice, because rigctld may have been restarted since the last command.
    pub fn set(&mut self, on: bool) -> Result<()> {
        self.try_set(on).or_else(|_| self.try_set(on))
    }

    fn try_set(&mut self, on: bool) -> Result<()> {
        let mut connection = match self.connection.take() {
            Some(connection) => connection,
            None => self.connect()?,
        };
        let vfo = if connection.wants_vfo { "currVFO " } else { "" };
        let state = match (on, self.uses_data_port) {
            (false, _) => 0,
            (true, false) => 1,
            (true, true) => 3,
        };
        let answer = connection.ask(&format!("T {vfo}{state}"))?;
        ensure!(
            answer != "RPRT -1",
            "rigctld answered {answer:?}, which means that it does not know how to key this radio. Start it with -P \
             RIG for a CAT command, or with -P RTS or -P DTR and -p DEVICE for a control line"
        );
        ensure!(answer == "RPRT 0", "rigctld answered {answer:?}");
        self.connection = Some(connection);
        Ok(())
    }

    fn connect(&self) -> Result<Connection> {
        let mut connection = Connection::open(&self.address)?;
        match connection.ask("\\chk_vfo").as_deref() {
            // The second form is Hamlib 3's.
            Ok("1" | "CHKVFO 1") => connection.wants_vfo = true,
            Ok(answer) if !answer.is_empty() => {}
            // Some programs that imitate rigctld do not answer this command, so connect again.
            _ => connection = Connection::open(&self.address)?,
        }
        Ok(connection)
    }
}

impl Connection {
    fn open(address: &str) -> Result<Self> {
        let stream = net::connect(address, TIMEOUT)
            .with_context(|| format!("cannot reach rigctld at {address}"))?;
        stream.set_read_timeout(Some(TIMEOUT))?;
        Ok(Self {
            stream: BufReader::new(stream),
            wants_vfo: false,
        })
    }

    fn ask(&mut self, command: &str) -> Result<String> {
        self.stream
            .get_mut()
            .write_all(format!("{command}\n").as_bytes())?;
        let mut answer = String::new();
        (&mut self.stream)
            .take(MAX_ANSWER)
            .read_line(&mut answer)
            .context("rigctld does not answer")?;
        Ok(answer.trim().to_owned())
    }
}
