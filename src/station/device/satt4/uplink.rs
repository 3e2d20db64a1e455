//! The ground's commands to a SATT4: `!OUT $XX`, and the extensions that its document proposes.

/// What a message to the board can ask for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Command {
    Outputs(u8),
    Bank(usize),
    /// 0 turns telemetry off, and 1 turns it on. Any other digit turns it on with a period of 10 s times the digit.
    Telemetry(u8),
    Digipeater(bool),
    StatusBeacon(bool),
    Gps(bool),
}

/// Why a command is not obeyed.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Rejection {
    #[error("it is no command")]
    Unknown,
    #[error("its password is wrong")]
    Password,
}

/// Parses a command. `None` if the message is not meant as one. The password follows the command's two characters.
pub fn read(text: &[u8], password: &[u8]) -> Option<Result<Command, Rejection>> {
    let (word, rest) = text.split_at_checked(4)?;
    word.eq_ignore_ascii_case(b"!OUT").then(|| {
        let [b'$', first, second, given @ ..] = rest.trim_ascii() else {
            return Err(Rejection::Unknown);
        };
        let command = match (first.to_ascii_uppercase(), second.wrapping_sub(b'0')) {
            (b'K', bank @ 0..=1) => Command::Bank(bank.into()),
            (b'T', digit @ 0..=9) => Command::Telemetry(digit),
            (b'U', on @ 0..=1) => Command::Digipeater(on == 1),
            (b'S', on @ 0..=1) => Command::StatusBeacon(on == 1),
            (b'G', on @ 0..=1) => Command::Gps(on == 1),
            _ => Command::Outputs(
                crate::util::hex::byte([*first, *second]).ok_or(Rejection::Unknown)?,
            ),
        };
        if given.trim_ascii() == password {
            Ok(command)
        } else {
            Err(Rejection::Password)
        }
    })
}
