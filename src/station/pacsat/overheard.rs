//! What a satellite's BBS is heard to say to the stations that upload.

use serde_json::json;

use crate::ax25::{Call, Frame, Kind};
use crate::pacsat::ftl0::{BBS_SSID, Packet};
use crate::station::Action;

/// Servers send one packet in each frame.
pub fn packet_in(frame: &Frame) -> Option<Packet> {
    if frame.control.kind() != Some(Kind::I) || frame.source().ssid() != Some(BBS_SSID) {
        return None;
    }
    let mut info = frame.info().to_vec();
    Packet::take(&mut info).filter(|_| info.is_empty())
}

pub fn news_of(packet: &Packet, call: Call) -> Option<Action> {
    let call = call.as_str();
    Some(match *packet {
        Packet::Login(_) => Action::tell(
            format!("login {call}"),
            json!({"event": "login", "call": call}),
        ),
        Packet::Go { id, offset } => Action::tell(
            format!("go {call}: file {id} from byte {offset}"),
            json!({"event": "go", "call": call, "id": id.to_string(), "offset": offset}),
        ),
        Packet::Ack => Action::tell(
            format!("ack {call}: the file is stored"),
            json!({"event": "ack", "call": call}),
        ),
        Packet::Error(refusal) | Packet::Nak(refusal) => Action::tell(
            format!("refused {call}: {refusal}"),
            json!({"event": "refused", "call": call, "error": refusal.0, "cause": refusal.to_string()}),
        ),
        _ => return None,
    })
}
