//! Proves that rows reduce to zero over Q, by arithmetic modulo primes.
//!
//! Modulo a product M of primes, a row a is a sum of qⱼ times reducers Rⱼ. For integers nⱼ that are
//! congruent to d·qⱼ, the entries of d·a − Σ nⱼ·Rⱼ are multiples of M. If the sizes of all these numbers
//! keep the entries below M, they are zero. That is so once d is the denominator of the true quotients
//! and the primes are enough. No choice of primes can make it wrong.

use eliminant_arith::big::height;
use eliminant_arith::big::traits::{One, SignificantBits};
use eliminant_arith::multimodular::{Batch, Fractions, congruent};
use eliminant_arith::simd::{LANES, Pack, Wide};
use eliminant_arith::{
    Context, Field, Integer, LinearAlgebra, Natural, PrimeLanes, Primes, Random, Reducers, Ring,
    Share, Stop,
};

use super::frontier::Frontier;
use crate::matrix::{Matrix, Row};
use crate::shapes::Element;

/// Rows that a thread takes at a time. They share their memory and their guess at the denominator.
const ROWS_PER_TASK: usize = 16;

/// The elements modulo eight primes, none of which divides a leading coefficient.
struct Image {
    lanes: PrimeLanes,
    inverses: Vec<Pack>,
    tails: Vec<Vec<Pack>>,
}

/// The reducers that a row met, and for each image their quotients.
type Quotients = (Vec<Element>, Vec<Vec<Pack>>);

/// Elements over Z, which lead with `leading` and not with one.
pub struct Prover<'a> {
    leading: &'a [Integer],
    tails: &'a [Vec<Integer>],
    heights: Vec<u64>,
    context: &'a Context,
    primes: Primes,
    images: Vec<Image>,
    denominator: Natural,
}

impl<'a> Prover<'a> {
    pub fn new(leading: &'a [Integer], tails: &'a [Vec<Integer>], context: &'a Context) -> Self {
        let heights = tails
            .iter()
            .enumerate()
            .map(|(index, tail)| height(tail.iter().chain(leading.get(index))));
        let primes = Primes::new(Random::with_seed(0)).avoiding(leading);
        Self {
            leading,
            tails,
            heights: heights.collect(),
            context,
            primes,
            images: Vec::new(),
            denominator: Natural::ONE,
        }
    }

    /// Whether every row reduces to zero.
    pub fn vanishes(&mut self, matrix: &Matrix) -> Result<bool, Stop> {
        let used = matrix.reducers.iter().chain(&matrix.rows);
        let bits = used.map(|row| self.heights[row.element as usize]).max().unwrap_or(0);
        self.grow(1 + bits as usize / (31 * LANES))?;
        // Rows come in growing portions, so that few are lost when the primes turn out too few.
        let (mut rest, mut count) = (matrix.rows.clone(), 1);
        while !rest.is_empty() {
            let rows = rest.split_off(rest.len().saturating_sub(count));
            let Some(open) = self.unproved(matrix, &rows)? else { return Ok(false) };
            count = (2 * count).min(2 * ROWS_PER_TASK * rayon::current_num_threads());
            if !open.is_empty() {
                if rows.len() == 1 {
                    self.grow(self.images.len() + 1 + self.images.len() / 8)?;
                }
                count = 1;
                rest.extend(open);
            }
        }
        Ok(true)
    }

    fn grow(&mut self, count: usize) -> Result<(), Stop> {
        while self.images.len() < count {
            self.context
                .reserve(self.tails.iter().map(Vec::len).sum::<usize>() * size_of::<Pack>())?;
            let lanes = PrimeLanes::new([(); LANES].map(|()| self.primes.draw()));
            let inverses =
                self.leading.iter().map(|lead| lanes.inverse(&lanes.integer(lead))).collect();
            let tails = self
                .tails
                .iter()
                .share(8, |tail| tail.iter().map(|value| lanes.integer(value)).collect());
            self.images.push(Image { inverses, tails: tails.collect(), lanes });
        }
        Ok(())
    }

    /// The rows that the primes are too few for; `None` if a row does not vanish.
    fn unproved(&mut self, matrix: &Matrix, rows: &[Row]) -> Result<Option<Vec<Row>>, Stop> {
        let share = rows.len().div_ceil(rayon::current_num_threads());
        let found = rows.chunks(share).share(1, |rows| self.quotients(matrix, rows));
        let Some(found) = found.collect::<Result<Option<Vec<_>>, Stop>>()? else { return Ok(None) };
        let (met, mut quotients): (Vec<_>, Vec<_>) = found.into_iter().flatten().unzip();
        let batch = |(index, image): (usize, &Image)| Batch {
            lanes: PrimeLanes::new(std::array::from_fn(|lane| image.lanes.prime(lane))),
            vectors: quotients.iter_mut().map(|own| std::mem::take(&mut own[index])).collect(),
        };
        let batches: Vec<_> = self.images.iter().enumerate().map(batch).collect();
        let (modulus, vectors) = congruent(&batches, &self.denominator, self.context)?;
        let mut open = Vec::new();
        for ((row, met), vector) in rows.iter().zip(met).zip(vectors) {
            match vector.filter(|own| self.bits(row, &met, own) < modulus.significant_bits()) {
                Some(vector) => self.denominator = vector.denominator,
                None => open.push(*row),
            }
        }
        Ok(Some(open))
    }

    /// A bound on the bits of an entry of d·a − Σ nⱼ·Rⱼ.
    fn bits(&self, row: &Row, met: &[Element], vector: &Fractions) -> u64 {
        let factors = vector.numerators.iter().map(SignificantBits::significant_bits).zip(met);
        let own = (vector.denominator.significant_bits(), &row.element);
        let products =
            factors.chain([own]).map(|(bits, &element)| bits + self.heights[element as usize]);
        products.max().unwrap_or(0) + (met.len() + 1).significant_bits()
    }

    /// `None` if a row does not vanish modulo some prime.
    fn quotients(&self, matrix: &Matrix, rows: &[Row]) -> Result<Option<Vec<Quotients>>, Stop> {
        let mut sums = vec![vec![Wide::default(); matrix.columns()]; self.images.len()];
        let (mut frontier, mut found) = (Frontier::new(matrix.columns()), Vec::new());
        let mut values = vec![Pack::default(); self.images.len()];
        for row in rows {
            self.context.check()?;
            for (image, sums) in self.images.iter().zip(&mut sums) {
                image.subtract(sums, matrix, row, [-1; LANES]);
                if let Some(lead) = row.lead() {
                    image.lanes.deposit(
                        sums,
                        lead as usize,
                        &image.lanes.integer(&self.leading[row.element as usize]),
                    );
                }
            }
            row.lead().into_iter().for_each(|lead| frontier.insert(lead as usize));
            frontier.insert_all(matrix.group(row.group, row.start));
            let (mut met, mut quotients) = (Vec::new(), vec![Vec::new(); self.images.len()]);
            while let Some(column) = frontier.pop() {
                for ((image, sums), value) in self.images.iter().zip(&mut sums).zip(&mut values) {
                    *value = image.lanes.take(&mut sums[column]);
                }
                if values.iter().all(|value| *value == Pack::default()) {
                    continue;
                }
                let Ok(reducer) = matrix.reducer(column) else { return Ok(None) };
                for (index, image) in self.images.iter().enumerate() {
                    let quotient = image
                        .lanes
                        .multiply(&values[index], &image.inverses[reducer.element as usize]);
                    image.subtract(&mut sums[index], matrix, reducer, quotient);
                    quotients[index].push(quotient);
                }
                met.push(reducer.element);
                frontier.insert_all(matrix.group(reducer.group, reducer.start));
            }
            found.push((met, quotients));
        }
        Ok(Some(found))
    }
}

impl Image {
    /// Subtracts a multiple of the tail of a row.
    fn subtract(&self, sums: &mut [Wide], matrix: &Matrix, row: &Row, multiplier: Pack) {
        let (columns, values) = matrix.tail(row, &self.tails);
        let reducers = Reducers {
            columns,
            first_column: 0,
            rows: &[values],
            offset: 0,
            multipliers: &[multiplier],
        };
        self.lanes.scatter_row(sums, &reducers);
    }
}

#[test]
fn an_error_that_the_first_primes_cannot_see_is_found() {
    let mut primes = Primes::new(Random::with_seed(0));
    let product: Natural = (0..2 * LANES).map(|_| Natural::from(primes.draw())).product();
    let vanishes = |row: &str| {
        let (read, context) = (eliminant_poly::read::integral, &Context::new());
        let (basis, rows) = (read("x - 10, 5y - 2", "xy"), read(row, "xy"));
        let loaded =
            crate::normal_form::Loaded::new(&basis[0].layout().widened().unwrap(), &basis, &rows);
        let matrix = loaded.matrix(context).unwrap().0;
        Prover::new(&loaded.leading, &loaded.tails, context).vanishes(&matrix).unwrap()
    };
    assert!(vanishes("x^200 (5y - 2)^2 + 25x y^2 - 40") && !vanishes("25x y^2 - 41"));
    // Its coefficients are digits, and its remainder is the product.
    let digits = product.to_string();
    let terms =
        digits.chars().rev().enumerate().map(|(power, digit)| format!("+ {digit} x^{power}"));
    let row: String = terms.collect();
    assert!(!vanishes(&row) && vanishes(&format!("{row} - {product}")));
}
