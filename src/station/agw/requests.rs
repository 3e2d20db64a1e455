//! What the engine does for each kind of message from a client.

use super::message::{Message, read_call};
use super::{Ends, Engine, Local, Session};
use crate::ax25::{Call, Ending, Frame, Link, LinkEvent, Multiplexer, PID_TEXT};
use crate::station::{Now, StreamId};

/// The version that we report. Clients choose their features by it, so it is that of a late AGWPE release.
const VERSION: [u32; 2] = [2005, 127];
const PORTS: &str = "1;Port1 sattnc;\0";
const MAX_CALLS: usize = 256;
/// The limits on incoming connections to one call sign, and on all connections when a client asks for another.
const MAX_CALLERS: usize = 32;
const MAX_SESSIONS: usize = 256;
/// The speeds that have a code in a port's capabilities.
const BAUDS: [u32; 4] = [1200, 2400, 4800, 9600];

type Served = Result<(), String>;

fn ends_of(request: &Message) -> Result<Ends, String> {
    Ok(Ends {
        local: read_call(&request.from)?,
        remote: read_call(&request.to)?,
    })
}

impl Engine {
    /// Does what a client asks, or says why not.
    pub(super) fn serve(&mut self, now: Now, id: StreamId, request: &Message) -> Served {
        let served = self.carry_out(now, id, request);
        // A client that connects or disconnects waits for an answer, and "disconnected" is the only way to refuse.
        if served.is_err() && b"Ccvd".contains(&request.kind) {
            self.write(id, &request.reply(b'd', "DISCONNECTED From Station"));
        }
        served
    }

    fn carry_out(&mut self, now: Now, id: StreamId, request: &Message) -> Served {
        match request.kind {
            b'R' => self.write(id, &request.answer(VERSION.map(u32::to_le_bytes).concat())),
            b'G' => self.write(id, &request.answer(PORTS)),
            // A login is ignored. The listening address decides who may connect.
            b'P' => {}
            b'm' | b'k' => {
                if let Some(client) = self.clients.get_mut(&id) {
                    let wants = if request.kind == b'm' {
                        &mut client.wants_monitor
                    } else {
                        &mut client.wants_raw
                    };
                    *wants = !*wants;
                }
            }
            b'X' => {
                let registered = self.register(id, request);
                self.write(id, &request.answer([u8::from(registered.is_ok())]));
                registered?;
            }
            b'x' => {
                if let Some(local) = self.locals.get_mut(&read_call(&request.from)?)
                    && local.listener == Some(id)
                {
                    local.stop_listening();
                }
            }
            _ if request.port != 0 => {
                let port = u32::from(request.port) + 1;
                return Err(format!("there is no port {port}, only port 1"));
            }
            _ => self.serve_port(now, id, request)?,
        }
        Ok(())
    }

    fn serve_port(&mut self, now: Now, id: StreamId, request: &Message) -> Served {
        match request.kind {
            b'g' => self.write(id, &request.answer(self.capabilities())),
            b'y' => {
                let waiting = self.on_air.iter().filter(|&&end| end > now.elapsed).count();
                self.write(id, &request.answer((waiting as u32).to_le_bytes()));
            }
            b'Y' => {
                // For a connection that came in, some clients name the caller first.
                let ends = ends_of(request)?;
                let reversed = Ends {
                    local: ends.remote,
                    remote: ends.local,
                };
                let mut backlog_of = |ends| Some(self.link(ends)?.backlog() as u32);
                let backlog = backlog_of(ends).or_else(|| backlog_of(reversed));
                self.write(id, &request.answer(backlog.unwrap_or(0).to_le_bytes()));
            }
            b'M' => self.send_unproto(now, request, &[], &request.data)?,
            b'V' => {
                let (path, info) = request.split_path()?;
                self.send_unproto(now, request, &path, info)?;
            }
            b'K' => {
                let frame = request.data.get(1..).and_then(Frame::from_bytes);
                self.send(now, frame.ok_or("it is not an AX.25 frame")?)?;
            }
            b'C' | b'c' => self.connect(now, id, request, &[])?,
            b'v' => self.connect(now, id, request, &request.split_path()?.0)?,
            b'D' => {
                let link = self.own_link(id, ends_of(request)?)?;
                link.send(now.elapsed, &request.data);
            }
            b'd' => self.disconnect(now, id, ends_of(request)?)?,
            _ => return Err("sattnc does not have that kind of message".to_owned()),
        }
        Ok(())
    }

    /// The answer to `g`: the speed's code; traffic (unknown); TXDELAY, TXTAIL, persistence and slot time (usual
    /// values, as we do not control the transmitter); the window; the connection count; and a byte count (always 0).
    fn capabilities(&self) -> [u8; 12] {
        let speed = BAUDS.iter().rposition(|&baud| baud <= self.parameters.baud);
        let speed = speed.unwrap_or(0) as u8;
        let connections = u8::try_from(self.sessions.len()).unwrap_or(u8::MAX);
        [speed, 0xff, 30, 0, 63, 10, 4, connections, 0, 0, 0, 0]
    }

    fn local(&mut self, call: Call) -> Result<&mut Local, String> {
        if self.locals.len() >= MAX_CALLS && !self.locals.contains_key(&call) {
            return Err(format!("the limit is {MAX_CALLS} call signs"));
        }
        Ok(self.locals.entry(call).or_insert_with(|| Local {
            multiplexer: Multiplexer::new(call, 0, self.parameters),
            listener: None,
        }))
    }

    fn register(&mut self, id: StreamId, request: &Message) -> Served {
        let call = read_call(&request.from)?;
        let local = self.local(call)?;
        if *local.listener.get_or_insert(id) != id {
            return Err(format!("another client has {call}"));
        }
        local.multiplexer.capacity = MAX_CALLERS;
        Ok(())
    }

    fn connect(&mut self, now: Now, id: StreamId, request: &Message, path: &[Call]) -> Served {
        let ends = ends_of(request)?;
        if let Some(session) = self.sessions.get(&ends) {
            if session.client != id {
                let Ends { local, remote } = ends;
                return Err(format!("{local} is connected to {remote} already"));
            }
            // The client has asked twice. If its call is still in progress, the answer to that is coming.
            if !session.is_calling {
                self.write(id, &request.reply(b'C', "CONNECTED With Station"));
            }
            return Ok(());
        }
        if self.sessions.len() >= MAX_SESSIONS {
            return Err(format!("the limit is {MAX_SESSIONS} connections"));
        }
        // With `C` and `v`, clients leave an arbitrary value in the PID field.
        let pid = if request.kind == b'c' {
            request.pid_or_text()
        } else {
            PID_TEXT
        };
        let multiplexer = &mut self.local(ends.local)?.multiplexer;
        multiplexer.connect(now.elapsed, ends.remote, path, pid);
        let session = Session {
            client: id,
            pid,
            is_calling: true,
        };
        self.sessions.insert(ends, session);
        Ok(())
    }

    fn own_link(&mut self, id: StreamId, ends: Ends) -> Result<&mut Link, String> {
        let session = self.sessions.get(&ends);
        let is_own = session.is_some_and(|session| session.client == id);
        let link = self.link(ends).filter(|_| is_own);
        link.ok_or_else(|| "it has no such connection".to_owned())
    }

    /// Ends a connection after its data is delivered. A call that is still in progress is cancelled at once.
    fn disconnect(&mut self, now: Now, id: StreamId, ends: Ends) -> Served {
        let link = self.own_link(id, ends)?;
        link.cancel();
        if link.is_closed() {
            self.take_event(ends, LinkEvent::Closed(Ending::Released));
        } else {
            link.close(now.elapsed);
        }
        Ok(())
    }

    fn send_unproto(&mut self, now: Now, request: &Message, path: &[Call], info: &[u8]) -> Served {
        let ends = ends_of(request)?;
        let mut frame = Frame::ui(ends.local, ends.remote, path, info);
        frame.pid = Some(request.pid_or_text());
        self.send(now, frame)
    }

    fn send(&mut self, now: Now, frame: Frame) -> Served {
        frame.to_bytes().map_err(|cause| cause.to_string())?;
        self.transmit(now, frame);
        Ok(())
    }
}
