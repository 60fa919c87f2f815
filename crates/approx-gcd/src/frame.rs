//! The inputs as vectors, for a divisor of one degree, and the matrices of their products.
//!
//! Monomials ascend in lex, as in the paper. They are all those up to a total degree, unless the
//! degrees in single variables leave fewer than half as many.

use std::ops::Range;
use std::sync::Arc;

use eliminant_arith::{Integer, Integers, Stop};
use eliminant_euclid::interpolation::Shape;
use eliminant_poly::{Builder, Layout, MonomialTable, Of};

use crate::matrix::Matrix;

/// The most coefficients of a divisor and its cofactors together.
pub const MOST_UNKNOWNS: usize = 1500;
/// The most entries of the subresultant matrix of two inputs.
const MOST_ENTRIES: f64 = 2e7;

/// A bound on each exponent and on their sum.
#[derive(Clone)]
struct Bounds(Vec<u32>, u64);

impl Bounds {
    fn count(&self) -> f64 {
        Shape::count(&self.0, self.1)
    }

    fn times(&self, other: &Self) -> Self {
        Self(
            self.0.iter().zip(&other.0).map(|(left, right)| left + right).collect(),
            self.1 + other.1,
        )
    }

    fn monomials(&self, layout: &Layout) -> MonomialTable {
        let (mut table, mut exponents, mut packed) =
            (MonomialTable::new(layout.words()), vec![0; self.0.len()], vec![0; layout.words()]);
        let mut degree = 0;
        loop {
            assert!(layout.pack(&exponents, &mut packed), "the layout has room for products");
            table.insert(&packed);
            let carried = exponents.iter_mut().zip(&self.0).rev().find_map(|(exponent, &most)| {
                if *exponent < most && degree < self.1 {
                    return Some(exponent);
                }
                degree -= u64::from(std::mem::take(exponent));
                None
            });
            let Some(exponent) = carried else { return table };
            (*exponent, degree) = (*exponent + 1, degree + 1);
        }
    }
}

/// The sizes of a frame, which are known before it is built.
pub struct Outline {
    divisor: Bounds,
    cofactors: Vec<Bounds>,
}

impl Outline {
    /// For inputs of at least this degree.
    pub fn new(inputs: &[Of<Integers>], degree: u64) -> Self {
        let mut boxes: Vec<_> =
            inputs.iter().map(|input| Bounds(input.degrees(), input.degree())).collect();
        let occurs = |variable: usize| boxes.iter().any(|bounds| bounds.0[variable] > 0);
        let simplex = |bounds: &Bounds| {
            Bounds(
                (0..bounds.0.len())
                    .map(|variable| if occurs(variable) { bounds.1 as u32 } else { 0 })
                    .collect(),
                bounds.1,
            )
        };
        let simplices: Vec<_> = boxes.iter().map(simplex).collect();
        let size = |list: &[Bounds]| list.iter().map(Bounds::count).sum::<f64>();
        if 2.0 * size(&boxes) >= size(&simplices) {
            boxes = simplices;
        }
        let least = (0..boxes[0].0.len())
            .map(|variable| boxes.iter().map(|bounds| bounds.0[variable]).min().unwrap_or(0));
        let divisor = Bounds(least.collect(), degree);
        Self {
            divisor,
            cofactors: boxes
                .into_iter()
                .map(|bounds| Bounds(bounds.0, bounds.1 - degree))
                .collect(),
        }
    }

    /// The coefficients of the divisor and of the first `count` cofactors.
    pub fn unknowns(&self, count: usize) -> f64 {
        self.divisor.count() + self.cofactors[..count].iter().map(Bounds::count).sum::<f64>()
    }

    fn cross(&self, other: usize) -> Bounds {
        self.cofactors[0].times(&self.cofactors[other]).times(&self.divisor)
    }

    /// The rows and columns of the subresultant matrix of the first `count` inputs.
    pub fn subresultant(&self, count: usize) -> (f64, f64) {
        (
            self.unknowns(count) - self.divisor.count(),
            (1..count).map(|other| self.cross(other).count()).sum(),
        )
    }

    /// The coefficients of all inputs.
    pub fn coefficients(&self) -> f64 {
        self.cofactors.iter().map(|cofactor| cofactor.times(&self.divisor).count()).sum()
    }

    pub fn check(&self, count: usize) -> Result<(), Stop> {
        let (degree, (rows, columns)) = (self.divisor.1, self.subresultant(count));
        let unknowns =
            self.cofactors.iter().map(Bounds::count).fold(self.unknowns(count), f64::max);
        let excess = match (unknowns > MOST_UNKNOWNS as f64, rows * columns > MOST_ENTRIES) {
            (true, _) => {
                format!("{unknowns:.0} unknown coefficients, past the limit of {MOST_UNKNOWNS}")
            }
            (_, true) => {
                format!("{:.1e} entries, past the limit of {MOST_ENTRIES:e}", rows * columns)
            }
            _ => return Ok(()),
        };
        Err(Stop::Size(format!("the lattice for a GCD of degree {degree} has {excess}")))
    }
}

/// One input.
struct Block {
    cofactor: MonomialTable,
    support: MonomialTable,
    /// For each monomial of the divisor, the places of its products with those of the cofactor.
    products: Vec<Vec<u32>>,
    /// Its place among the coefficients of all inputs, and that of its cofactor.
    columns: Range<usize>,
    unknowns: Range<usize>,
}

pub struct Frame {
    pub degree: u64,
    outline: Outline,
    layout: Arc<Layout>,
    divisor: MonomialTable,
    blocks: Vec<Block>,
    /// The coefficients of all inputs, one after another.
    values: Vec<Integer>,
}

/// The places of the products of each of `factors` with `others`.
fn products(
    target: &mut MonomialTable,
    factors: &MonomialTable,
    others: &MonomialTable,
) -> Vec<Vec<u32>> {
    let places = |factor: u32| {
        let mut places = vec![0; others.len()];
        target.insert_products(factors.get(factor), others.words(), &mut places);
        places
    };
    (0..factors.len() as u32).map(places).collect()
}

/// The coefficient of each of `monomials`, if the polynomial has no others.
fn coefficients(
    layout: &Arc<Layout>,
    monomials: &MonomialTable,
    polynomial: &Of<Integers>,
) -> Option<Vec<Integer>> {
    let (mut vector, mut packed) =
        (vec![Integer::default(); monomials.len()], vec![0; layout.words()]);
    for (monomial, value) in polynomial.terms() {
        layout.pack(&polynomial.layout().exponents(monomial), &mut packed).then_some(())?;
        vector[monomials.find(&packed)? as usize] = value.clone();
    }
    Some(vector)
}

impl Frame {
    /// The frame of inputs in grevlex, which have at least this degree.
    pub fn new(inputs: &[Of<Integers>], degree: u64) -> Result<Self, Stop> {
        let outline = Outline::new(inputs, degree);
        let layout = inputs[0]
            .layout()
            .holding(2 * inputs.iter().map(|input| input.degree()).max().unwrap_or(0))?;
        let (divisor, mut blocks, mut values, mut unknowns) =
            (outline.divisor.monomials(&layout), Vec::new(), Vec::new(), 0);
        for (input, bounds) in inputs.iter().zip(&outline.cofactors) {
            let (cofactor, mut support) =
                (bounds.monomials(&layout), bounds.times(&outline.divisor).monomials(&layout));
            let (products, start) = (products(&mut support, &divisor, &cofactor), values.len());
            values
                .extend(coefficients(&layout, &support, input).expect("the bounds hold the input"));
            unknowns += cofactor.len();
            blocks.push(Block {
                unknowns: unknowns - cofactor.len()..unknowns,
                columns: start..values.len(),
                cofactor,
                support,
                products,
            });
        }
        Ok(Self { degree, outline, layout, divisor, blocks, values })
    }

    pub fn divisor_terms(&self) -> usize {
        self.divisor.len()
    }

    pub fn inputs(&self) -> usize {
        self.blocks.len()
    }

    /// The coefficients of some of the inputs.
    pub fn values(&self, inputs: Range<usize>) -> &[Integer] {
        &self.values
            [self.blocks[inputs.start].columns.start..self.blocks[inputs.end - 1].columns.end]
    }

    /// The place of a cofactor among the coefficients of all cofactors.
    pub fn unknowns(&self, input: usize) -> Range<usize> {
        self.blocks[input].unknowns.clone()
    }

    /// The subresultant mapping of the first `count` inputs: (t₀, t₁, …) to the t₀·fⱼ + tⱼ·f₀.
    pub fn subresultant(&self, count: usize) -> Matrix {
        let (mut matrix, first) =
            (Matrix::new(self.blocks[count - 1].unknowns.end, 0), &self.blocks[0]);
        for (index, other) in self.blocks.iter().enumerate().take(count).skip(1) {
            let mut target = self.outline.cross(index).monomials(&self.layout);
            for (own, partner) in [(first, other), (other, first)] {
                let places = products(&mut target, &own.cofactor, &partner.support);
                matrix.place(
                    (own.unknowns.start, matrix.width),
                    &self.values[partner.columns.clone()],
                    places.into_iter().map(Vec::into_iter),
                );
            }
            matrix.width += target.len();
        }
        matrix
    }

    /// The cofactors that a vector of that mapping's kernel stands for.
    pub fn cofactors_of(&self, mut vector: Vec<Integer>) -> Vec<Integer> {
        vector[self.blocks[0].unknowns.end..].iter_mut().for_each(|value| *value = -&*value);
        vector
    }

    /// The inputs that these cofactors are for.
    pub fn count_of(&self, cofactors: &[Integer]) -> usize {
        self.blocks.partition_point(|block| block.unknowns.end <= cofactors.len())
    }

    /// Takes a divisor to its products with the cofactors of the first inputs.
    pub fn by_cofactors(&self, cofactors: &[Integer]) -> Matrix {
        let blocks = &self.blocks[..self.count_of(cofactors)];
        let mut matrix = Matrix::new(self.divisor.len(), blocks[blocks.len() - 1].columns.end);
        for Block { columns, unknowns, products, .. } in blocks {
            matrix.place(
                (0, columns.start),
                &cofactors[unknowns.clone()],
                products.iter().map(|places| places.iter().copied()),
            );
        }
        matrix
    }

    /// Takes the cofactors of some inputs to their products with the divisor.
    pub fn by_divisor(&self, divisor: &[Integer], inputs: Range<usize>) -> Matrix {
        let (first, last) = (&self.blocks[inputs.start], &self.blocks[inputs.end - 1]);
        let mut matrix = Matrix::new(
            last.unknowns.end - first.unknowns.start,
            last.columns.end - first.columns.start,
        );
        for Block { columns, unknowns, products, .. } in &self.blocks[inputs] {
            let places =
                (0..unknowns.len()).map(|term| products.iter().map(move |places| places[term]));
            matrix.place(
                (unknowns.start - first.unknowns.start, columns.start - first.columns.start),
                divisor,
                places,
            );
        }
        matrix
    }

    /// Whether a divisor has the full degree.
    pub fn has_degree(&self, divisor: &[Integer]) -> bool {
        divisor.iter().zip(0..).any(|(value, index)| {
            *value != 0u32 && self.layout.degree(self.divisor.get(index)) == self.degree
        })
    }

    fn polynomial(
        &self,
        monomials: &MonomialTable,
        values: &[Integer],
    ) -> Result<Of<Integers>, Stop> {
        let mut terms = Builder::new(&self.layout);
        values.iter().zip(0..).try_for_each(|(value, index)| {
            terms.push_multiple(&self.layout, monomials.get(index), &[], value.clone())
        })?;
        Ok(terms.finish(&Integers))
    }

    /// The divisor and the cofactors as polynomials.
    pub fn polynomials(
        &self,
        divisor: &[Integer],
        cofactors: &[Integer],
    ) -> Result<(Of<Integers>, Vec<Of<Integers>>), Stop> {
        let cofactors = self
            .blocks
            .iter()
            .map(|block| self.polynomial(&block.cofactor, &cofactors[block.unknowns.clone()]));
        Ok((self.polynomial(&self.divisor, divisor)?, cofactors.collect::<Result<_, _>>()?))
    }

    /// The coefficients of one cofactor for each input, if their monomials fit.
    pub fn vector(&self, cofactors: &[Of<Integers>]) -> Option<Vec<Integer>> {
        let vectors = self
            .blocks
            .iter()
            .zip(cofactors)
            .map(|(block, cofactor)| coefficients(&self.layout, &block.cofactor, cofactor));
        Some(vectors.collect::<Option<Vec<_>>>()?.concat())
    }

    pub fn divisor_vector(&self, divisor: &Of<Integers>) -> Option<Vec<Integer>> {
        coefficients(&self.layout, &self.divisor, divisor)
    }
}
