//! Seeded random polynomials, as text.

use eliminant::{Context, Reader, System};

pub fn read(text: &str, variables: &str, prime: u64) -> System {
    Reader::new().variables([variables]).modulus(prime).read(text, &Context::new()).unwrap()
}

pub struct Source(eliminant_arith::Random);

impl Source {
    pub fn new(seed: u64) -> Self {
        Self(eliminant_arith::Random::with_seed(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.usize(..bound)
    }

    pub fn small(&mut self) -> i64 {
        self.0.i64(-4..=4)
    }

    /// A few terms up to a degree.
    pub fn sparse(&mut self, names: &[&str], degree: usize) -> String {
        let terms = (0..2 + self.below(3)).map(|_| {
            let factors =
                (0..self.below(degree + 1)).map(|_| format!("*{}", names[self.below(names.len())]));
            let monomial: String = factors.collect();
            format!("{}{monomial}", self.small())
        });
        format!("({})", terms.collect::<Vec<_>>().join("+"))
    }

    /// Sometimes a product or a square, which makes components and multiplicities.
    pub fn product(&mut self, names: &[&str]) -> String {
        match self.below(5) {
            0 => self.sparse(names, 1) + &self.sparse(names, 1),
            1 => self.sparse(names, 1) + "^2",
            _ => self.sparse(names, 2),
        }
    }

    /// A number below 2^`bits` in magnitude.
    pub fn number(&mut self, bits: u32) -> String {
        let words = (0..bits)
            .step_by(60)
            .map(|low| format!("{}*2^{low}", self.0.u64(..1 << (bits - low).min(60))));
        format!("({})*({})", words.collect::<Vec<_>>().join("+"), ["1", "-1"][self.below(2)])
    }

    /// All terms up to a degree.
    pub fn dense(&mut self, names: &[&str], degree: usize) -> String {
        self.filled(names, degree, &|source| source.0.i64(1..100).to_string())
    }

    pub fn filled(
        &mut self,
        names: &[&str],
        degree: usize,
        coefficient: &impl Fn(&mut Self) -> String,
    ) -> String {
        let Some((first, rest)) = names.split_first() else { return coefficient(self) };
        let parts = (0..=degree).map(|power| {
            format!("{first}^{power}*({})", self.filled(rest, degree - power, coefficient))
        });
        parts.collect::<Vec<_>>().join("+")
    }
}
