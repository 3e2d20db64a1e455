//! What comes from the other end of a socket: AGW clients' messages and an APRS-IS server's feed.

use std::io::Write;
use std::net::{TcpListener, TcpStream};

use super::{Mutator, example, lines, rounds};
use crate::agw::{self, Client};
use crate::workdir::{Workdir, accept, unhex};

const HEADER_BEFORE_LENGTH: usize = 28;

/// One message of each kind that a client may send.
fn agw_messages() -> Vec<Vec<u8>> {
    let path = [&[2], &b"WIDE1-1\0\0\0RS0ISS\0\0\0\0"[..]].concat();
    let raw = unhex("0082a0a4a64040e09c60868298986103f03e726177");
    let kinds: [(u8, &[u8]); 16] = [
        (b'R', b""),
        (b'G', b""),
        (b'g', b""),
        (b'X', b""),
        (b'm', b""),
        (b'k', b""),
        (b'M', b">plain"),
        (b'V', &[&path[..], b">via"].concat()),
        (b'K', &raw),
        (b'C', b""),
        (b'D', b"hello\r"),
        (b'Y', b""),
        (b'y', b""),
        (b'd', b""),
        (b'v', &path),
        (b'x', b""),
    ];
    kinds
        .map(|(kind, data)| agw::message(kind, "N0CALL", "W1AW", data))
        .to_vec()
}

/// Mostly the length is put right again, so that the stream stays in step and later messages are read too.
fn damaged(mutator: &mut Mutator, message: &[u8], corpus: &[Vec<u8>]) -> Vec<u8> {
    let mut message = mutator.record(message, corpus, 0.5);
    if !mutator.strikes(0.01) {
        message.resize(message.len().max(agw::HEADER), 0);
        let length = (message.len() - agw::HEADER) as u64;
        message[HEADER_BEFORE_LENGTH..agw::HEADER].copy_from_slice(&length.to_le_bytes());
    }
    message
}

#[test]
fn agw_clients() {
    let corpus = agw_messages();
    for round in rounds() {
        let mut mutator = Mutator::for_round(round);
        let (engine, address) = agw::engine(&Workdir::new());
        for _ in 0..20 {
            let session: Vec<u8> = corpus
                .iter()
                .flat_map(|message| damaged(&mut mutator, message, &corpus))
                .collect();
            let mut client = TcpStream::connect(&address).unwrap();
            // It is no fault to drop a client that sends nonsense.
            let _ = client.write_all(&session);
            let _ = client.shutdown(std::net::Shutdown::Write);
            let _ = std::io::copy(&mut client, &mut std::io::sink());
        }
        if round == 0 {
            engine.wait_for_output("N0CALL>W1AW,WIDE1-1,RS0ISS:>via");
        }
        Client::new(&address).send(b'M', "N0CALL", "APRS", b">still serving");
        engine.wait_for_output("N0CALL>APRS:>still serving");
    }
}

#[test]
fn the_aprs_is_feed() {
    let remarks =
        "# aprsc 2.1 20 Dec 2026 10:00:00 GMT TEST\n# logresp N0CALL unverified, server TEST\n";
    let feed =
        "W1AW>APRS,TCPIP*,qAC,T2TEST:!4903.50N/07201.75W-\nK1ABC>APRS,qAR,W1AW:}A>B,C*:T#001,1,2\n";
    let corpus = lines(&[remarks, feed, &example("data/frames.txt")].concat());
    for round in rounds() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let gate = Workdir::new().start(&format!(
            "exec sattnc igate --call N0CALL --filter m/50 --server {address}"
        ));
        let mut server = accept(&listener);
        server.write_all(remarks.as_bytes()).unwrap();
        server
            .write_all(&Mutator::for_round(round).stream(&corpus, 3000, 0.7, b"\r\n"))
            .unwrap();
        server
            .write_all(b"\r\nW1AW>APRS:>still reading\r\n")
            .unwrap();
        gate.wait_for_output("[rx] W1AW>APRS:>still reading");
    }
}
