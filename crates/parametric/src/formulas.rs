//! Formulas for the solutions: one for each irreducible part, in square roots where they suffice.

use eliminant_arith::big::traits::{DivisibleBy, FloorSqrt, UnsignedAbs};
use eliminant_arith::{Arrange, Coefficients, Integer, Natural, Status, confirm};
use eliminant_poly::{BlockOrder, Order};

use crate::algebra::{Algebra, Outcome, Poly, moved};
use crate::interpolate::specialized;
use crate::solve::Representation;
use crate::space::Space;

/// The most square roots in a part, which then has 16 solutions.
pub const MOST_ROOTS: usize = 4;

/// Conjugate solutions. Its polynomials are in [`MOST_ROOTS`] helpers and then the parameters.
#[derive(Clone, Debug)]
pub struct Part {
    /// The number of its solutions.
    pub degree: u32,
    /// If square roots do not suffice, the polynomial whose root the first helper is.
    pub minimal: Option<Poly>,
    /// Else the square of each helper, in the earlier ones. Each choice of signs gives a solution.
    pub radicands: Vec<Poly>,
    /// A numerator and a denominator for each unknown.
    pub values: Vec<[Poly; 2]>,
}

impl Part {
    /// Whether its square roots give solutions at which a linear form is a root of `minimal`. As
    /// that is irreducible and has as many roots as there are choices of signs, they give all such.
    pub(crate) fn solves(
        &self,
        algebra: &Algebra,
        inputs: &[Poly],
        (form, minimal): (&[i64], &Poly),
    ) -> Outcome<bool> {
        let (unknowns, variables) = (form.len(), self.values[0][0].layout().variables());
        let (numerators, common) = algebra.over_one_denominator(&self.values)?;
        // In lex with the latest root first, each square is a leading term.
        let reversed = |own: &Poly| {
            moved(own, variables, &|at| if at < MOST_ROOTS { MOST_ROOTS - 1 - at } else { at })
        };
        let relation = |(root, radicand)| {
            reversed(&algebra.subtract(&algebra.monomial(variables, root, 2)?, radicand))
        };
        let relations =
            self.radicands.iter().enumerate().map(relation).collect::<Outcome<Vec<_>>>()?;
        let value = algebra.substituted(
            &algebra.linear(unknowns, form)?,
            (&numerators, &common),
            &|at| at,
        )?;
        let root = algebra.substituted(minimal, (&[value], &common), &|at| at - 1 + MOST_ROOTS);
        let values = inputs.iter().map(|input| {
            algebra.substituted(input, (&numerators, &common), &|at| at + MOST_ROOTS - unknowns)
        });
        let values =
            values.chain([root]).map(|value| reversed(&value?)).collect::<Outcome<Vec<_>>>()?;
        let space = Space { order: Order::LEX, ..Space::new(MOST_ROOTS, variables) };
        Ok(space.remainders(algebra, &relations, &values)?.iter().all(|rest| rest[0].is_empty()))
    }

    /// What its formulas divide by that lacks the helpers, among the variables of `space`.
    pub fn divisors(&self, algebra: &Algebra, space: &Space) -> Outcome<Vec<Poly>> {
        let own = Space::new(MOST_ROOTS, MOST_ROOTS + space.variables - space.unknowns);
        let contents = self.values.iter().map(|value| Ok(own.primitive(algebra, &value[1])?.0));
        let all = contents.chain(self.minimal.iter().map(|minimal| Ok(minimal.leading_in(0))));
        all.map(|divisor: Outcome<_>| {
            moved(&divisor?, space.variables, &|at| at + space.unknowns - MOST_ROOTS)
        })
        .collect()
    }
}

/// The irreducible parts of the solutions of `inputs`, the smallest first. `is_simple` says that no
/// solution is multiple.
pub fn parts(
    algebra: &Algebra,
    inputs: &[Poly],
    found: &Representation,
    is_simple: bool,
) -> Outcome<Vec<Part>> {
    let (unknowns, width) = (found.form.len(), found.minimal.layout().variables());
    let (line, space) = (Space::new(1, width), Space::new(unknowns, unknowns + width - 1));
    let mut factors = algebra.distinct_factors([&found.minimal])?;
    factors.arrange_by_key(|factor| factor.degree_in(0));
    let helped = |own: &Poly| {
        moved(own, width - 1 + MOST_ROOTS, &|at| if at == 0 { 0 } else { at - 1 + MOST_ROOTS })
    };
    let part = |factor: &Poly| {
        let (factor, degree) = (line.primitive(algebra, factor)?.1, factor.degree_in(0));
        if degree > 1
            && degree.is_power_of_two()
            && degree <= 1 << MOST_ROOTS
            && algebra.prime().is_none_or(|prime| *prime != 2)
        {
            let (form, one) = (
                [algebra.linear(space.variables, &found.form)?],
                algebra.constant(space.variables, 1),
            );
            let at_form = |own| algebra.substituted(own, (&form, &one), &|at| at - 1 + unknowns);
            let mut ideal = space.prepared(algebra, inputs)?;
            if factors.len() > 1 || !is_simple {
                ideal.push(at_form(&factor)?);
            }
            for (unknown, numerator) in found.numerators.iter().enumerate().filter(|_| !is_simple) {
                let product = algebra.multiply(
                    &at_form(&found.denominator)?,
                    &algebra.monomial(space.variables, unknown, 1)?,
                )?;
                ideal.push(algebra.subtract(&product, &at_form(numerator)?));
            }
            if let Some(part) = in_roots(&algebra.guessing(), ideal, &space, degree)? {
                let proof = |algebra: &Algebra| {
                    Ok(confirm(part.solves(algebra, inputs, (&found.form, &factor))?, "a formula")?)
                };
                if algebra.proved(proof)?.is_none() {
                    algebra.note(Status::Probable);
                }
                return Ok(part);
            }
        }
        let all = [&found.numerators[..], std::slice::from_ref(&found.denominator)].concat();
        let mut reduced = line.remainders(algebra, std::slice::from_ref(&factor), &all)?;
        let [denominator, scale] = reduced.remove(unknowns);
        let root = [algebra.monomial(width, 0, 1)?, algebra.constant(width, 1)];
        let value = |[above, below]: &[Poly; 2]| {
            let fraction = algebra.cancelled([
                algebra.multiply(above, &scale)?,
                algebra.multiply(below, &denominator)?,
            ])?;
            let excess = algebra.subtract(&fraction[0], &algebra.multiply(&fraction[1], &root[0])?);
            let fraction = if degree > 1 && algebra.divide(&excess, &factor)?.is_some() {
                &root
            } else {
                &fraction
            };
            Ok([helped(&fraction[0])?, helped(&fraction[1])?])
        };
        let values = reduced.iter().map(value).collect::<Outcome<_>>()?;
        let minimal = (degree > 1).then(|| helped(&factor)).transpose()?;
        Ok(Part { degree, minimal, radicands: Vec::new(), values })
    };
    factors.iter().map(part).collect()
}

/// The part with this prime ideal in square roots. They are sought at one point, where it is cheap.
fn in_roots(
    algebra: &Algebra,
    ideal: Vec<Poly>,
    space: &Space,
    degree: u32,
) -> Outcome<Option<Part>> {
    let (unknowns, roots) = (space.unknowns, degree.ilog2() as usize);
    let special = specialized(algebra, &ideal, space, 0)?;
    let coefficients = special.as_ref().map(|own| Coefficients::Word(own.0.clone()));
    let (scout, mut tower) = match (special, &coefficients) {
        (Some((_, ideal)), Some(own)) => {
            (algebra.guessing().over(own), Tower::new(ideal, unknowns, unknowns))
        }
        _ => (algebra.guessing(), Tower::new(ideal.clone(), unknowns, space.variables)),
    };
    let mut route = Vec::new();
    while route.len() < roots {
        let eliminants =
            (0..unknowns).map(|unknown| Ok((unknown, tower.eliminant(&scout, unknown)?)));
        let mut eliminants = eliminants.collect::<Outcome<Vec<_>>>()?;
        eliminants.arrange_by_key(|(unknown, own)| own.degree_in(*unknown));
        let mut steps = eliminants.iter().map(|(unknown, own)| {
            Ok(tower.extended(&scout, *unknown, own)?.map(|next| (*unknown, next)))
        });
        let Some((unknown, next)) = steps.find_map(Outcome::transpose).transpose()? else {
            return Ok(None);
        };
        route.push(unknown);
        tower = next;
    }
    let mut tower = Tower::new(ideal, unknowns, space.variables);
    for unknown in route {
        let Some(next) = tower.extended(algebra, unknown, &tower.eliminant(algebra, unknown)?)?
        else {
            return Ok(None);
        };
        tower = next;
    }
    tower.part(algebra)
}

/// A prime ideal in the unknowns, then square roots from the latest to the first, then the parameters.
struct Tower {
    ideal: Vec<Poly>,
    radicands: Vec<Poly>,
    unknowns: usize,
    variables: usize,
}

impl Tower {
    fn new(ideal: Vec<Poly>, unknowns: usize, variables: usize) -> Self {
        Self { ideal, radicands: Vec::new(), unknowns, variables }
    }

    /// The order with so many unknowns in grevlex, and the rest and the roots in lex.
    fn space(&self, graded: usize) -> Space {
        let unknowns = self.unknowns + self.radicands.len();
        let order = match graded {
            0 => Order::LEX,
            _ => Order::blocks([(BlockOrder::Grevlex, graded)], BlockOrder::Lex),
        };
        Space { unknowns, variables: self.variables, order }
    }

    /// The minimal polynomial of an unknown over the roots.
    fn eliminant(&self, algebra: &Algebra, unknown: usize) -> Outcome<Poly> {
        let last = self.unknowns - 1;
        let swap = |own: &Poly| {
            moved(own, self.variables, &|at| {
                if at == unknown {
                    last
                } else if at == last {
                    unknown
                } else {
                    at
                }
            })
        };
        let swapped = self.ideal.iter().map(swap).collect::<Outcome<Vec<_>>>()?;
        let basis = self.space(last).basis(algebra, &swapped, last)?;
        basis.last().map_or_else(|| Ok(algebra.constant(self.variables, 1)), swap)
    }

    /// The tower with one more root, if `eliminant` is a square minus a radicand that lacks the unknown.
    fn extended(
        &self,
        algebra: &Algebra,
        unknown: usize,
        eliminant: &Poly,
    ) -> Outcome<Option<Self>> {
        let (degree, lead, variables) =
            (eliminant.degree_in(unknown), eliminant.leading_in(unknown), self.variables);
        let space = self.space(0);
        if degree < 2 || degree % 2 == 1 || !space.is_scalar(&lead) {
            return Ok(None);
        }
        let relation = |(index, radicand): (usize, &Poly)| {
            Ok(algebra
                .subtract(&algebra.monomial(variables, space.unknowns - 1 - index, 2)?, radicand))
        };
        let relations =
            self.radicands.iter().enumerate().map(relation).collect::<Outcome<Vec<_>>>()?;
        let reduced = |own: Poly| {
            Outcome::Ok(space.remainders(algebra, &relations, &[own])?.remove(0)[0].clone())
        };
        // The square is completed term by term, as half/scale.
        let (mut half, mut scale) =
            (algebra.monomial(variables, unknown, degree / 2)?, algebra.constant(variables, 1));
        let rest = loop {
            let square = algebra.product(variables, [&lead, &half, &half])?;
            let rest = reduced(
                algebra
                    .subtract(&square, &algebra.product(variables, [eliminant, &scale, &scale])?),
            )?;
            let Some(power) = rest.degree_in(unknown).checked_sub(degree / 2) else { break rest };
            let factor = algebra.scaled(&algebra.multiply(&lead, &scale)?, 2);
            let term = algebra.multiply(
                &rest.leading_in(unknown),
                &algebra.monomial(variables, unknown, power)?,
            )?;
            let next = algebra.subtract(&algebra.multiply(&half, &factor)?, &term);
            [half, scale] = algebra.cancelled([next, algebra.multiply(&scale, &factor)?])?;
        };
        if rest.degree_in(unknown) > 0 || rest.is_empty() {
            return Ok(None);
        }
        // Now half² = rest/lead, and so (half · below)² = above · below.
        let [above, below] = algebra.cancelled([rest, lead])?;
        let (outside, radicand) = without_squares(algebra, &algebra.multiply(&above, &below)?)?;
        let shifted =
            |own: &Poly| moved(own, variables + 1, &|at| at + usize::from(at >= self.unknowns));
        let root = algebra.monomial(variables + 1, self.unknowns, 1)?;
        let mut ideal = self.ideal.iter().map(shifted).collect::<Outcome<Vec<_>>>()?;
        let [above, below] = algebra.cancelled([algebra.multiply(&half, &below)?, outside])?;
        ideal.push(
            algebra.subtract(&algebra.multiply(&root, &shifted(&below)?)?, &shifted(&above)?),
        );
        ideal.push(algebra.subtract(&algebra.multiply(&root, &root)?, &shifted(&radicand)?));
        let radicands =
            self.radicands.iter().chain([&radicand]).map(shifted).collect::<Outcome<_>>()?;
        Ok(Some(Self { ideal, radicands, unknowns: self.unknowns, variables: variables + 1 }))
    }

    /// The formulas, if each unknown is now a polynomial in the roots.
    fn part(&self, algebra: &Algebra) -> Outcome<Option<Part>> {
        let (space, roots) = (self.space(self.unknowns), self.radicands.len());
        let basis = space.basis(algebra, &self.ideal, 0)?;
        let expected = (0..space.unknowns)
            .rev()
            .map(|at| algebra.monomial(space.unknowns, at, 1 + u32::from(at >= self.unknowns)));
        if space.leads(&basis)? != expected.collect::<Outcome<Vec<_>>>()? {
            return Ok(None);
        }
        let width = self.variables - space.unknowns + MOST_ROOTS;
        let place = |at: usize| {
            if at < space.unknowns {
                space.unknowns - 1 - at
            } else {
                at - space.unknowns + MOST_ROOTS
            }
        };
        let value = |(unknown, element): (usize, &Poly)| {
            let below = element.leading_in(unknown);
            let lead = algebra.multiply(&below, &algebra.monomial(self.variables, unknown, 1)?)?;
            Ok([
                moved(&algebra.subtract(&lead, element), width, &place)?,
                moved(&below, width, &place)?,
            ])
        };
        Ok(Some(Part {
            degree: 1 << roots,
            minimal: None,
            radicands: self
                .radicands
                .iter()
                .map(|own| moved(own, width, &place))
                .collect::<Outcome<_>>()?,
            values: basis[roots..].iter().rev().enumerate().map(value).collect::<Outcome<_>>()?,
        }))
    }
}

/// `q` and `rest` with `polynomial` = q²·rest. Squares of large primes may stay in the rest.
fn without_squares(algebra: &Algebra, polynomial: &Poly) -> Outcome<(Poly, Poly)> {
    let mut number = Natural::from(1u32);
    if algebra.prime().is_none() {
        let mut content = polynomial.content().unsigned_abs();
        let mut single = Natural::from(1u32);
        for divisor in (2..1000u32).map(Natural::from) {
            while (&content).divisible_by(&divisor) {
                content /= &divisor;
                match (&single).divisible_by(&divisor) {
                    true => (single, number) = (single / &divisor, number * &divisor),
                    false => single *= &divisor,
                }
            }
        }
        let root = (&content).floor_sqrt();
        if &root * &root == content {
            number *= root;
        }
    }
    let mut outside = algebra.constant(polynomial.layout().variables(), Integer::from(number));
    for (part, multiplicity) in algebra.squarefree(polynomial)? {
        outside = algebra.multiply(&outside, &algebra.power(&part, multiplicity / 2)?)?;
    }
    let rest = algebra.quotient(polynomial, &algebra.multiply(&outside, &outside)?)?;
    Ok((outside, rest))
}
