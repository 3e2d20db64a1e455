//! Damages good input in the ways that parsers trip over.

use fastrand::Rng;

/// What parsers trip over, between spaces.
const TOKENS: &str = "0 -1 1 255 256 65535 4294967295 4294967296 18446744073709551615 99999999999999999999 \
    1e308 1e-320 -0 NaN inf . , ,, : ; > < * | { } [ ] \" ' \\ / # $ % + - = é 💥 \0 \r \n \t \
    <0x <0xff> <0x0d> T# |!!!!| EQNS. PARM. 9999-12-31T23:59:60Z 0000-00-00 +3162240000 24:00:00 \
    [rx] [tx] null EVERY AFTER VIA ON OFF";

pub struct Mutator {
    pub random: Rng,
    /// Off in the first round, which shows that the input is good and reaches its code.
    is_on: bool,
}

impl Mutator {
    pub fn for_round(round: u64) -> Self {
        Self {
            random: Rng::with_seed(round),
            is_on: round > 0,
        }
    }

    /// Whether to do something that has this chance.
    pub fn strikes(&mut self, chance: f32) -> bool {
        self.is_on && self.random.f32() < chance
    }

    /// The sample, with this chance of having been changed.
    pub fn record(&mut self, sample: &[u8], others: &[Vec<u8>], chance: f32) -> Vec<u8> {
        if self.strikes(chance) {
            self.mutate(sample, others)
        } else {
            sample.to_vec()
        }
    }

    /// About this many records, in whole rounds of the corpus, each followed by `separator`.
    pub fn stream(
        &mut self,
        corpus: &[Vec<u8>],
        count: usize,
        chance: f32,
        separator: &[u8],
    ) -> Vec<u8> {
        let mut stream = Vec::new();
        for sample in corpus
            .iter()
            .cycle()
            .take(count.next_multiple_of(corpus.len()))
        {
            stream.extend(self.record(sample, corpus, chance));
            stream.extend(separator);
        }
        stream
    }

    /// One of the files, with a line or two of it changed.
    pub fn one_of(&mut self, files: &[Vec<Vec<u8>>]) -> Vec<u8> {
        let file = if self.is_on {
            self.random.choice(files).unwrap()
        } else {
            &files[0]
        };
        self.stream(file, file.len(), 1.5 / file.len() as f32, b"\n")
    }

    fn mutate(&mut self, sample: &[u8], others: &[Vec<u8>]) -> Vec<u8> {
        let tokens: Vec<&str> = TOKENS.split(' ').chain([" "]).collect();
        let mut bytes = sample.to_vec();
        for _ in 0..self.random.usize(1..4) {
            let at = self.random.usize(..=bytes.len());
            let end = (at + self.random.usize(..5)).min(bytes.len());
            let digits = bytes[at..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit())
                .count();
            let other = self.random.choice(others).unwrap();
            let (span, new) = match self.random.u8(..8) {
                0 => (at..end, Vec::new()),
                1 => (at..end, (at..end).map(|_| self.random.u8(..)).collect()),
                2 => (
                    at..end,
                    vec![
                        self.random
                            .choice([0, 1, 0x7f, 0x80, 0xc0, 0xdb, 0xff])
                            .unwrap();
                        end - at
                    ],
                ),
                3 => (at..at, bytes[at..end].repeat(self.random.usize(..80))),
                4 => (
                    at..bytes.len(),
                    other[self.random.usize(..=other.len())..].to_vec(),
                ),
                _ => (
                    at..at + digits,
                    self.random.choice(&tokens).unwrap().as_bytes().to_vec(),
                ),
            };
            bytes.splice(span, new);
        }
        bytes
    }
}
