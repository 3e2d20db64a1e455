//! Numbers as the printable characters from `!` to `{`, most significant first.

/// The number that up to four digits spell.
pub fn read(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |number, &digit| {
        (b'!'..=b'{')
            .contains(&digit)
            .then(|| number * 91 + u32::from(digit - b'!'))
    })
}

/// A number in so many digits.
pub fn write(number: u32, digits: u32) -> String {
    (0..digits)
        .rev()
        .map(|place| char::from(b'!' + (number / 91u32.pow(place) % 91) as u8))
        .collect()
}
