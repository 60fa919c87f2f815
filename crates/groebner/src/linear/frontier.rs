//! The columns that a sparse row has touched and that are still to be visited.

/// A bit set with a second level that marks its non-zero words, so that long gaps are cheap.
pub struct Frontier {
    words: Vec<u64>,
    summary: Vec<u64>,
    /// No summary word before this one has a bit.
    cursor: usize,
}

impl Frontier {
    pub fn new(columns: usize) -> Self {
        let words = columns.div_ceil(64);
        Self { words: vec![0; words], summary: vec![0; words.div_ceil(64)], cursor: 0 }
    }

    #[inline]
    pub fn insert(&mut self, column: usize) {
        self.words[column / 64] |= 1 << (column % 64);
        self.summary[column / 4096] |= 1 << (column / 64 % 64);
    }

    #[inline]
    pub fn insert_all(&mut self, columns: &[u32]) {
        for column in columns.iter().map(|&column| column as usize) {
            if self.words[column / 64] >> (column % 64) & 1 == 0 {
                self.insert(column);
            }
        }
    }

    /// Takes out the least column. Until it returns `None`, no lesser one may be inserted.
    #[inline]
    pub fn pop(&mut self) -> Option<usize> {
        let Some(gap) = self.summary[self.cursor..].iter().position(|&bits| bits != 0) else {
            self.cursor = 0;
            return None;
        };
        self.cursor += gap;
        let summary = &mut self.summary[self.cursor];
        let index = 64 * self.cursor + summary.trailing_zeros() as usize;
        let word = &mut self.words[index];
        let column = 64 * index + word.trailing_zeros() as usize;
        *word &= *word - 1;
        if *word == 0 {
            *summary &= *summary - 1;
        }
        Some(column)
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.words.iter().enumerate().skip(64 * self.cursor).flat_map(|(index, &word)| {
            let rest = |bits: &u64| Some(bits & (bits - 1)).filter(|&bits| bits != 0);
            let bits = std::iter::successors(Some(word).filter(|&bits| bits != 0), rest);
            bits.map(move |bits| 64 * index + bits.trailing_zeros() as usize)
        })
    }
}
