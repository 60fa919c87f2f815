//! Polynomials in the unknowns over the fractions in the parameters, with denominators cleared.

use std::collections::BTreeMap;

use eliminant_arith::{Arrange, Integer, Integers, Status};
use eliminant_groebner::{Basis, Options, Size};
use eliminant_poly::{BlockOrder, Builder, Layout, Order};

use crate::algebra::{Algebra, Outcome, Poly, QUICK};
use crate::interpolate::{self, Wanted};

/// Which variables are unknowns, and their order.
#[derive(Clone, Debug)]
pub struct Space {
    /// The first so many variables are unknowns.
    pub unknowns: usize,
    /// All variables, with the parameters.
    pub variables: usize,
    /// The order of the monomials in the unknowns. It consists of blocks.
    pub order: Order,
}

/// The exponents of the unknowns and the coefficient of each term, under keys that sort as they do.
type Terms = BTreeMap<Vec<i64>, (Vec<u32>, Poly)>;

fn divides(divisor: &[u32], multiple: &[u32]) -> bool {
    divisor.iter().zip(multiple).all(|(low, high)| low <= high)
}

impl Space {
    /// The space in grevlex.
    pub fn new(unknowns: usize, variables: usize) -> Self {
        Self { unknowns, variables, order: Order::GREVLEX }
    }

    /// The order on all variables that compares the unknowns first.
    pub fn block_order(&self) -> Order {
        match self.unknowns == self.variables {
            true => self.order.clone(),
            _ if self.unknowns == 0 => Order::GREVLEX,
            false => Order::blocks(self.order.sized_blocks(self.unknowns), BlockOrder::Grevlex),
        }
    }

    fn key(&self, mut exponents: &[u32]) -> Vec<i64> {
        let mut key = Vec::new();
        for (kind, size) in self.order.sized_blocks(self.unknowns) {
            let block = exponents.split_off(..size).unwrap_or_default().iter();
            let block = block.map(|&exponent| i64::from(exponent));
            key.extend((kind != BlockOrder::Lex).then(|| block.clone().sum::<i64>()));
            match kind {
                BlockOrder::Grevlex => key.extend(block.rev().map(|exponent| -exponent)),
                _ => key.extend(block),
            }
        }
        key
    }

    fn split(&self, polynomial: &Poly) -> Outcome<Terms> {
        let layout = Layout::new(self.variables, &Order::GREVLEX);
        let mut groups: BTreeMap<Vec<u32>, Builder<Integer>> = BTreeMap::new();
        for (monomial, value) in polynomial.terms() {
            let mut exponents = polynomial.layout().exponents(monomial);
            let own = exponents[..self.unknowns].to_vec();
            exponents[..self.unknowns].fill(0);
            let group = groups.entry(own).or_insert_with(|| Builder::new(&layout));
            group.push(&exponents, value.clone())?;
        }
        let entry =
            |(own, sum): (Vec<u32>, Builder<_>)| (self.key(&own), (own, sum.finish(&Integers)));
        Ok(groups.into_iter().map(entry).collect())
    }

    /// The exponents of the unknowns and the coefficient of each term, from the leading one down.
    pub fn terms(&self, polynomial: &Poly) -> Outcome<Vec<(Vec<u32>, Poly)>> {
        Ok(self.split(polynomial)?.into_values().rev().collect())
    }

    /// The leading term of a polynomial that is not zero.
    pub fn lead(&self, polynomial: &Poly) -> Outcome<(Vec<u32>, Poly)> {
        Ok(self.terms(polynomial)?.swap_remove(0))
    }

    /// The sum of terms.
    pub fn joined(&self, terms: impl IntoIterator<Item = (Vec<u32>, Poly)>) -> Outcome<Poly> {
        let mut sum = Builder::new(&Layout::new(self.variables, &Order::GREVLEX));
        for (exponents, coefficient) in terms {
            let powers: Vec<_> = exponents.into_iter().enumerate().collect();
            for (monomial, value) in coefficient.terms() {
                sum.push_multiple(coefficient.layout(), monomial, &powers, value.clone())?;
            }
        }
        Ok(sum.finish(&Integers))
    }

    /// Whether no unknown occurs.
    pub fn is_scalar(&self, polynomial: &Poly) -> bool {
        polynomial.degrees()[..self.unknowns].iter().all(|&degree| degree == 0)
    }

    /// The common divisor of the coefficients of a polynomial that is not zero, and the rest,
    /// whose leading number is positive or one.
    pub fn primitive(&self, algebra: &Algebra, polynomial: &Poly) -> Outcome<(Poly, Poly)> {
        let (exponents, mut coefficients): (Vec<_>, Vec<_>) =
            self.terms(polynomial)?.into_iter().unzip();
        let mut content = algebra.constant(self.variables, 1);
        if !coefficients.iter().any(Poly::is_constant) {
            (content, coefficients) = algebra.gcd(&coefficients)?;
        }
        let rest = self.joined(exponents.into_iter().zip(coefficients))?;
        Ok((content, self.normalized(algebra, &rest)?))
    }

    fn normalized(&self, algebra: &Algebra, polynomial: &Poly) -> Outcome<Poly> {
        let ordered = polynomial.in_layout(&Layout::new(self.variables, &self.block_order()))?;
        Ok(algebra.normalized(ordered).in_layout(&Layout::new(self.variables, &Order::GREVLEX))?)
    }

    /// The normal form of each target by `reducers`, as a numerator and a denominator that has no
    /// unknowns. The denominator divides a product of leading coefficients.
    pub fn remainders(
        &self,
        algebra: &Algebra,
        reducers: &[Poly],
        targets: &[Poly],
    ) -> Outcome<Vec<[Poly; 2]>> {
        let reducers: Vec<_> =
            reducers.iter().map(|own| self.terms(own)).collect::<Outcome<_>>()?;
        targets.iter().map(|target| self.remainder(algebra, &reducers, target)).collect()
    }

    fn remainder(
        &self,
        algebra: &Algebra,
        reducers: &[Vec<(Vec<u32>, Poly)>],
        target: &Poly,
    ) -> Outcome<[Poly; 2]> {
        let (mut rest, mut done) = (self.split(target)?, Vec::new());
        let one = algebra.constant(self.variables, 1);
        let mut denominator = one.clone();
        while let Some((_, (exponents, coefficient))) = rest.pop_last() {
            let fitting = reducers.iter().filter(|own| divides(&own[0].0, &exponents));
            let Some(reducer) = fitting.min_by_key(|own| (own[0].1.len(), own.len())) else {
                done.push((exponents, coefficient));
                continue;
            };
            algebra.spend(1)?;
            let (lead, mut factor) = (&reducer[0], coefficient);
            if lead.1 != one {
                let scale;
                [factor, scale] = algebra.cancelled([factor, lead.1.clone()])?;
                let others = rest.values_mut().chain(&mut done).map(|term| &mut term.1);
                for other in others.chain([&mut denominator]).filter(|_| scale != one) {
                    *other = algebra.multiply(other, &scale)?;
                }
            }
            for (own, value) in &reducer[1..] {
                let sums = own.iter().zip(&exponents).zip(&lead.0);
                let own: Vec<u32> = sums.map(|((own, high), low)| own + (high - low)).collect();
                let (key, product) = (self.key(&own), algebra.multiply(&factor, value)?);
                let sum = match rest.remove(&key) {
                    Some((_, earlier)) => algebra.subtract(&earlier, &product),
                    None => algebra.scaled(&product, -1),
                };
                rest.extend((!sum.is_empty()).then_some((key, (own, sum))));
            }
        }
        Ok([self.joined(done)?, denominator])
    }

    /// The elements, ascending, whose leading monomial is a multiple of no other's. Among equals
    /// the one with the simplest coefficient stays.
    pub fn minimal(&self, elements: &[Poly]) -> Outcome<Vec<Poly>> {
        let mut leads: Vec<_> =
            elements.iter().map(|own| Ok((self.lead(own)?, own))).collect::<Outcome<_>>()?;
        leads.arrange_by_key(|((lead, value), _)| (self.key(lead), value.degree(), value.len()));
        let mut kept: Vec<(Vec<u32>, &Poly)> = Vec::new();
        for ((lead, _), element) in leads {
            if !kept.iter().any(|other| divides(&other.0, &lead)) {
                kept.push((lead, element));
            }
        }
        Ok(kept.into_iter().map(|own| own.1.clone()).collect())
    }

    /// The reduced basis from a minimal one that ascends.
    pub fn interreduced(&self, algebra: &Algebra, minimal: &[Poly]) -> Outcome<Vec<Poly>> {
        let (mut reduced, mut reducers) = (Vec::new(), Vec::new());
        for element in minimal {
            let [rest, _] = self.remainder(algebra, &reducers, element)?;
            let rest = self.primitive(algebra, &rest)?.1;
            reducers.push(self.terms(&rest)?);
            reduced.push(rest);
        }
        Ok(reduced)
    }

    /// The basis over the polynomials in the parameters, in grevlex. It is one over their fractions too.
    pub fn block_basis(&self, algebra: &Algebra, inputs: &[Poly]) -> Outcome<Vec<Poly>> {
        let options =
            Options { variables: self.variables, order: self.block_order(), ..Options::default() };
        let elements = algebra.basis_by(inputs, &options)?.elements;
        Ok(Poly::all_in_order(&elements, self.variables, &Order::GREVLEX)?)
    }

    /// The inputs that are not zero, without common divisors of their coefficients.
    pub fn prepared(&self, algebra: &Algebra, inputs: &[Poly]) -> Outcome<Vec<Poly>> {
        let inputs = inputs.iter().filter(|input| !input.is_empty());
        inputs.map(|input| Ok(self.primitive(algebra, input)?.1)).collect()
    }

    /// The reduced basis, without the elements that have one of the first `eliminated` unknowns.
    pub fn basis(
        &self,
        algebra: &Algebra,
        inputs: &[Poly],
        eliminated: usize,
    ) -> Outcome<Vec<Poly>> {
        let inputs = &self.prepared(algebra, inputs)?;
        let by_blocks = |algebra: &Algebra| {
            let mut elements = self.block_basis(algebra, inputs)?;
            elements.retain(|own| own.degrees()[..eliminated].iter().all(|&degree| degree == 0));
            match self.unknowns == self.variables {
                true => Ok(elements),
                false => self.interreduced(algebra, &self.minimal(&elements)?),
            }
        };
        if self.unknowns == self.variables || inputs.len() < 2 {
            return by_blocks(algebra);
        }
        let is_doubtful = algebra.status() != Status::Proved && !algebra.certify;
        let quick = if is_doubtful {
            algebra.within(QUICK, by_blocks)?
        } else {
            algebra.proved(by_blocks)?
        };
        if let Some(basis) = quick {
            return Ok(basis);
        }
        match interpolate::polynomials(algebra, inputs, self, Wanted::Basis { eliminated })? {
            Some(basis) => Ok(basis),
            None => by_blocks(algebra),
        }
    }

    /// The leading monomials of a basis, as polynomials in the unknowns alone.
    pub fn leads(&self, basis: &[Poly]) -> Outcome<Vec<Poly>> {
        let monomial = |element| {
            let mut term = Builder::new(&Layout::new(self.unknowns, &Order::GREVLEX));
            term.push(&self.lead(element)?.0, Integer::from(1))?;
            Ok(term.finish(&Integers))
        };
        basis.iter().map(monomial).collect()
    }

    /// The dimension and degree for almost all values, and as many free unknowns as the dimension.
    pub fn size(&self, algebra: &Algebra, inputs: &[Poly]) -> Outcome<(Size, Vec<usize>)> {
        let (graded, inputs) =
            (Self::new(self.unknowns, self.variables), &self.prepared(algebra, inputs)?);
        let exactly = |algebra: &Algebra| {
            graded.leads(&graded.minimal(&graded.block_basis(algebra, inputs)?)?)
        };
        let leads = match algebra.proved(exactly)? {
            Some(leads) => leads,
            None => interpolate::leads(algebra, inputs, &graded)?
                .map_or_else(|| exactly(algebra), Ok)?,
        };
        self.size_for(algebra, leads)
    }

    /// The same from the leading monomials of a grevlex basis.
    pub fn size_for(&self, algebra: &Algebra, leads: Vec<Poly>) -> Outcome<(Size, Vec<usize>)> {
        let basis = Basis::graded(leads, self.unknowns, Status::Proved);
        Ok((basis.size(algebra.context)?, basis.free_variables(algebra.context)?))
    }

    /// The irreducible polynomials in the parameters by which `inputs` were divided to get `basis`.
    pub fn divisors(
        &self,
        algebra: &Algebra,
        inputs: &[Poly],
        basis: &[Poly],
    ) -> Outcome<Vec<Poly>> {
        let inputs = inputs.iter().filter(|input| !input.is_empty());
        let contents = inputs.map(|input| Ok(self.primitive(algebra, input)?.0));
        let leads = basis.iter().map(|element| Ok(self.lead(element)?.1));
        algebra.distinct_factors(&contents.chain(leads).collect::<Outcome<Vec<_>>>()?)
    }
}
