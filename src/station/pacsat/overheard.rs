//! Reports what a satellite sends to any station: its queue, its replies, and its side of uploads.

use serde_json::json;

use crate::ax25::{Call, Frame, FrameType};
use crate::pacsat::ftl0::{BBS_SSID, Ftl0Packet};
use crate::pacsat::{Downlink, QueueState};
use crate::station::Action;

/// Parses the FTL0 packet in an I frame from a BBS. Servers send exactly one packet in each frame.
pub fn packet_in(frame: &Frame) -> Option<Ftl0Packet> {
    if frame.control.kind() != Some(FrameType::I) || frame.source().ssid() != Some(BBS_SSID) {
        return None;
    }
    let mut info = frame.info().to_vec();
    Ftl0Packet::take(&mut info).filter(|_| info.is_empty())
}

/// Builds the event to print for a packet that the satellite sent to `call`.
pub fn packet_event(packet: &Ftl0Packet, call: Call) -> Option<Action> {
    let call = call.as_str();
    Some(match *packet {
        Ftl0Packet::Login(_) => Action::printed(
            format!("login {call}"),
            json!({"event": "login", "call": call}),
        ),
        Ftl0Packet::Go { id, offset } => Action::printed(
            format!("go {call}: file {id} from byte {offset}"),
            json!({"event": "go", "call": call, "id": id.to_string(), "offset": offset}),
        ),
        Ftl0Packet::Ack => Action::printed(
            format!("ack {call}: the file is stored"),
            json!({"event": "ack", "call": call}),
        ),
        Ftl0Packet::Error(refusal) | Ftl0Packet::Nak(refusal) => Action::printed(
            format!("refused {call}: {refusal}"),
            json!({"event": "refused", "call": call, "error": refusal.0, "cause": refusal.to_string()}),
        ),
        _ => return None,
    })
}

/// Builds the event to print for a queue status, an uplink status or a reply.
pub fn status_of(downlink: &Downlink) -> Option<Action> {
    Some(match downlink {
        Downlink::Queue(state, stations) => {
            let state = match state {
                QueueState::Open => "open",
                QueueState::Full => "full",
                QueueState::Shut => "shut",
            };
            let list = if stations.is_empty() {
                "empty".to_owned()
            } else {
                stations.join(" ")
            };
            Action::printed(
                format!("queue {state}: {list}"),
                json!({"event": "queue", "state": state, "stations": stations}),
            )
        }
        Downlink::Uplink(text) => Action::printed(
            format!("uplink: {text}"),
            json!({"event": "uplink", "text": text}),
        ),
        Downlink::Reply(call, Ok(())) => Action::printed(
            format!("OK {call}"),
            json!({"event": "ok", "call": call.as_str()}),
        ),
        Downlink::Reply(call, Err(error)) => Action::printed(
            format!("NO {error} {call}"),
            json!({"event": "no", "call": call.as_str(), "error": error}),
        ),
        Downlink::Broadcast(_) | Downlink::Damaged => return None,
    })
}
