//! The digipeater.

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use super::{Action, Now, Stage};
use crate::ax25::{Address, Call, Frame, FrameError, MAX_HOPS};
use crate::util::recent::Recent;

/// How many repeated frames are remembered. A 9600 baud channel carries this many short frames in ten minutes.
const REMEMBERED: usize = 30_000;

/// When a digipeater puts its own call into an n-N path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Identify {
    /// Always
    Id,
    /// Never
    Noid,
    /// Only as the first digipeater
    First,
}

/// A next hop in a UI frame's path that makes us repeat the frame.
#[derive(Debug, Clone, PartialEq)]
pub enum Hop {
    /// This name exactly.
    Alias(Call),
    /// `NAMEn-N`, which counts down.
    Counted(Call),
}

/// How frames for one kind of hop are repeated.
#[derive(Debug, Clone, PartialEq)]
pub struct Rule {
    pub hop: Hop,
    pub identify: Identify,
    /// How long after a repeat the same frame is dropped.
    pub duplicates: Duration,
}

/// Which frames routed through our own call are repeated.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Direct {
    All,
    UiOnly,
    Off,
}

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("it has no path")]
    NoPath,
    #[error("its path is used up")]
    UsedUp,
    #[error("it is our own")]
    Own,
    #[error("we have repeated it before")]
    Loop,
    #[error("the next hop, {0}, is not ours")]
    NotOurs(Call),
    #[error("only UI frames go through {0}")]
    NotUi(Call),
    #[error("{0} has no hops left")]
    Exhausted(Call),
    #[error("{0} asks for more than {1} hops")]
    TooFar(Call, u8),
    #[error("it is a duplicate of one repeated {:.1} s before", .0.as_secs_f32())]
    Duplicate(Duration),
    #[error(transparent)]
    Illegal(#[from] FrameError),
}

/// The stage that repeats frames.
pub struct Digipeater {
    pub call: Call,
    /// A second name that counts as our own call, and is marked rather than replaced.
    pub own_alias: Option<Call>,
    pub direct: Direct,
    pub rules: Vec<Rule>,
    pub max_hops: u8,
    pub explain: bool,
    repeated: Recent<u64, Now>,
    hasher: RandomState,
}

impl Digipeater {
    /// Creates a digipeater with these rules. It also repeats every frame that is routed through its own call.
    pub fn new(call: Call, rules: Vec<Rule>) -> Self {
        let repeated = Recent::new(REMEMBERED);
        let hasher = RandomState::new();
        Self {
            call,
            own_alias: None,
            direct: Direct::All,
            rules,
            max_hops: 7,
            explain: false,
            repeated,
            hasher,
        }
    }

    fn repeat(&mut self, now: Now, heard: &Frame) -> Result<Frame, Refusal> {
        let used = heard.hops_used();
        let is_us = |address: &Address| address.call.to_uppercase() == self.call;
        let next = match heard.path.get(used) {
            _ if heard.path.is_empty() => return Err(Refusal::NoPath),
            _ if is_us(&heard.source) => return Err(Refusal::Own),
            _ if heard.path[..used].iter().any(is_us) => return Err(Refusal::Loop),
            next => next.ok_or(Refusal::UsedUp)?.call.to_uppercase(),
        };
        let is_ui = heard.is_ui();
        // Some digipeaters and gateways add or drop a line end or spaces.
        let info = heard.info.trim_ascii_end();
        let content = (heard.source(), heard.destination(), info);
        let key = self.hasher.hash_one(content);
        let mut frame = heard.clone();

        if (next == self.call || Some(next) == self.own_alias) && self.direct != Direct::Off {
            if !is_ui && self.direct == Direct::UiOnly {
                return Err(Refusal::NotUi(next));
            }
            // The sender named us, so this is no flood, and a second copy is a retry that must get through.
            frame.path[used].marked = true;
        } else {
            let rule = self.rules.iter().find(|rule| rule.hop.matches(next));
            let rule = rule.ok_or(Refusal::NotOurs(next))?;
            if !is_ui {
                return Err(Refusal::NotUi(next));
            }
            self.take_hop(&mut frame.path, used, rule)?;
            let age = self.repeated.get(&key).map(|earlier| now.since(earlier));
            if let Some(age) = age.filter(|&age| age < rule.duplicates) {
                return Err(Refusal::Duplicate(age));
            }
        }
        frame.to_bytes()?;
        if is_ui {
            self.repeated.insert(key, now);
        }
        Ok(frame)
    }

    fn take_hop(&self, path: &mut Vec<Address>, at: usize, rule: &Rule) -> Result<(), Refusal> {
        let next = path[at].call;
        let identify = match rule.identify {
            Identify::Id => true,
            Identify::Noid => false,
            Identify::First => at == 0,
        };
        if let Hop::Alias(_) = rule.hop {
            path[at] = Address::new(if identify { self.call } else { next }, true);
            return Ok(());
        }
        let left = next
            .ssid()
            .and_then(|left| left.checked_sub(1))
            .ok_or(Refusal::Exhausted(next))?;
        if left >= self.max_hops || hops_asked(next) > Some(self.max_hops) {
            return Err(Refusal::TooFar(next, self.max_hops));
        }
        path[at].call = next.with_ssid(left);
        path[at].marked = left == 0;
        if identify && path.len() < MAX_HOPS {
            path.insert(at, Address::new(self.call, true));
        }
        Ok(())
    }
}

/// The n of `NAMEn-N`.
fn hops_asked(hop: Call) -> Option<u8> {
    let digit = hop.base().bytes().last()?;
    (b'1'..=b'7').contains(&digit).then(|| digit - b'0')
}

impl Hop {
    fn matches(&self, next: Call) -> bool {
        match self {
            Self::Alias(alias) => next == *alias,
            // A name that ends in a digit, such as WIDE1, stands for that n alone.
            Self::Counted(name) => {
                let has_n = name.base().ends_with(|last: char| last.is_ascii_digit());
                let added = next.base().strip_prefix(name.base()).map(str::len);
                hops_asked(next).is_some() && added == Some(if has_n { 0 } else { 1 })
            }
        }
    }
}

impl Stage for Digipeater {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let mut actions = Vec::new();
        match self.repeat(now, frame) {
            Ok(repeat) => {
                if self.explain {
                    let hop = frame.path[frame.hops_used()].call;
                    actions.push(Action::logged(format!("repeated for {hop}: {frame}")));
                }
                actions.push(Action::Send(repeat));
            }
            Err(refusal) if self.explain => actions.push(Action::logged(format!(
                "not repeated, as {refusal}: {frame}"
            ))),
            Err(_) => {}
        }
        actions
    }

    fn compares_frames(&self) -> bool {
        true
    }
}
