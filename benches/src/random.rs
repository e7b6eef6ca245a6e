//! A xorshift generator, so that every run has the same documents.

/// Its state, which must not be 0.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % count as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Between `least` and `most` values.
    pub fn list<T>(&mut self, least: usize, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..least + self.below(most - least + 1)).map(|_| make(self)).collect()
    }

    /// A value in one of `odds` cases.
    pub fn one_in<T>(&mut self, odds: usize, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.below(odds) == 0).then(|| make(self))
    }

    /// A number of one to `most` digits, with each length as likely as another.
    pub fn digits(&mut self, most: usize) -> u64 {
        let length = 1 + self.below(most) as u32;
        self.below(10_usize.pow(length)) as u64
    }

    /// Lowercase letters.
    pub fn word(&mut self) -> String {
        self.list(3, 11, |random| char::from(b'a' + random.below(26) as u8)).into_iter().collect()
    }

    pub fn words(&mut self, least: usize, most: usize) -> String {
        self.list(least, most, Self::word).join(" ")
    }

    pub fn url(&mut self) -> String {
        format!("https://{}.example.com/{}", self.word(), self.list(1, 4, Self::word).join("/"))
    }
}
