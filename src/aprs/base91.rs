//! Base 91 numbers. The digits are the characters from `!` to `{`, most significant first.

/// Decodes a number of up to four digits.
pub fn read(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |number, &digit| {
        (b'!'..=b'{')
            .contains(&digit)
            .then(|| number * 91 + u32::from(digit - b'!'))
    })
}

/// Encodes a number with the given count of digits.
pub fn write(number: u32, digits: u32) -> String {
    (0..digits)
        .rev()
        .map(|place| char::from(b'!' + (number / 91u32.pow(place) % 91) as u8))
        .collect()
}
