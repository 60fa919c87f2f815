//! Variables that are rational functions of parameters.
//!
//! Their relations form a prime ideal, whose members substitution recognizes. The rank of the
//! Jacobian at any point bounds its dimension from below. So if that rank is one less than the
//! number of variables, an irreducible member generates the ideal, however it was found.

use eliminant_arith::{Context, FiniteField, Stop};
use eliminant_euclid::Euclid;
use eliminant_euclid::interpolation::monomial_values;
use eliminant_euclid::univariate::{Dense, add_multiple, leading, trimmed};
use eliminant_poly::{Builder, Layout, Of, Order, Polynomial};

use crate::compose::{Polynomials, compose};
use crate::ground::Ground;

/// In a small field, many points miss the generic rank.
const RANK_POINTS: usize = 8;

pub struct Graph<'a, D: Ground> {
    domain: &'a D,
    context: &'a Context,
    /// Coprime numerators and denominators, in the parameters.
    fractions: Vec<[Of<D>; 2]>,
    /// The numerators over the least common denominator, and then that.
    projective: Vec<Of<D>>,
    rank: usize,
}

impl<'a, D: Ground> Graph<'a, D> {
    /// There is at least one fraction.
    pub fn new(
        domain: &'a D,
        fractions: &[[Of<D>; 2]],
        context: &'a Context,
    ) -> Result<Self, Stop> {
        let (mut euclid, mut reduced) = (Euclid::new(domain, context), Vec::new());
        let mut common = Polynomial::constant(domain, fractions[0][0].layout(), domain.one());
        for [numerator, denominator] in fractions {
            let fraction: [Of<D>; 2] =
                euclid.gcd(&[numerator, denominator])?.1.try_into().expect("there are two");
            common =
                common.multiply(&euclid.gcd(&[&fraction[1], &common])?.1[0], domain, context)?;
            reduced.push(fraction);
        }
        let widened = |[numerator, denominator]: &[Of<D>; 2]| {
            numerator.multiply(&euclid.quotient(&common, denominator)?, domain, context)
        };
        let mut projective = reduced.iter().map(widened).collect::<Result<Vec<_>, _>>()?;
        projective.push(common);
        let mut graph = Self { domain, context, fractions: reduced, projective, rank: 0 };
        graph.rank = graph.jacobian_rank();
        Ok(graph)
    }

    /// The graph of inputs that each say c·u + p(x) = 0 for another of the variables u that stay.
    pub fn recognize(
        domain: &'a D,
        inputs: &[Of<D>],
        eliminated: usize,
        context: &'a Context,
    ) -> Result<Option<Self>, Stop> {
        if eliminated == 0
            || inputs.is_empty()
            || inputs[0].layout().variables() != eliminated + inputs.len()
        {
            return Ok(None);
        }
        let (layout, mut fractions) =
            (Layout::new(eliminated, &Order::GREVLEX), vec![None; inputs.len()]);
        for input in inputs {
            let degrees = input.degrees();
            let mut kept = (eliminated..degrees.len()).filter(|&variable| degrees[variable] > 0);
            let (Some(variable), None) = (kept.next(), kept.next()) else { return Ok(None) };
            let factor = input.leading_in(variable);
            if degrees[variable] > 1 || !factor.is_constant() {
                return Ok(None);
            }
            let rest = input
                .substitute(variable, &D::Element::default(), domain)
                .map(|value| domain.negate(value));
            fractions[variable - eliminated] =
                Some([rest.in_layout(&layout)?, factor.in_layout(&layout)?]);
        }
        let fractions: Option<Vec<_>> = fractions.into_iter().collect();
        fractions.map(|fractions| Self::new(domain, &fractions, context)).transpose()
    }

    pub fn parameters(&self) -> usize {
        self.projective[0].layout().variables()
    }

    /// The equations in the parameters, the inverse of the denominator and the variables. That
    /// inverse keeps out the base points, above which any values would do.
    pub fn ideal(&self) -> Result<Vec<Of<D>>, Stop> {
        let (domain, inverse) = (self.domain, self.parameters());
        let layout = Layout::new(inverse + 1 + self.fractions.len(), &Order::GREVLEX);
        let equation = |variable: usize, numerator: &Of<D>, denominator: &Of<D>| {
            let mut term = Builder::new(&layout);
            term.push_powers(&[(variable, 1)], domain.one())?;
            let product = denominator.in_layout(&layout)?.multiply(
                &term.finish(domain),
                domain,
                self.context,
            )?;
            Ok(product.subtract(&numerator.in_layout(&layout)?, domain))
        };
        let mut ideal: Vec<_> = self
            .fractions
            .iter()
            .zip(inverse + 1..)
            .map(|([above, below], variable)| equation(variable, above, below))
            .collect();
        let common = leading(&self.projective);
        if !common.is_constant() {
            let one = Polynomial::constant(domain, common.layout(), domain.one());
            ideal.push(equation(inverse, &one, &self.radical(common)?));
        }
        ideal.into_iter().collect()
    }

    fn radical(&self, polynomial: &Of<D>) -> Result<Of<D>, Stop> {
        let one = Polynomial::constant(self.domain, polynomial.layout(), self.domain.one());
        let parts = Euclid::new(self.domain, self.context).squarefree(polynomial)?.factors;
        parts
            .iter()
            .try_fold(one, |product, (part, _)| product.multiply(part, self.domain, self.context))
    }

    /// For two functions of one parameter, the resultant of their equations is a power of the curve.
    pub fn plane_curve(&self) -> Result<Option<Of<D>>, Stop> {
        let is_moving = |fraction: &[Of<D>; 2]| fraction.iter().any(|part| !part.is_constant());
        if self.parameters() != 1
            || self.fractions.len() != 2
            || !self.fractions.iter().all(is_moving)
        {
            return Ok(None);
        }
        let ideal = self.ideal()?;
        let power = Euclid::new(self.domain, self.context).resultant(&ideal[0], &ideal[1], 0)?;
        let layout = Layout::new(2, &Order::GREVLEX);
        self.radical(&power)?
            .rearranged(&layout, |old, new| new.copy_from_slice(&old[2..]))
            .map(Some)
    }

    /// The greatest rank at some random points.
    fn jacobian_rank(&self) -> usize {
        let (domain, mut random) = (self.domain, self.context.random(self.fractions.len() as u64));
        let mut rank = 0;
        for _ in 0..RANK_POINTS {
            let field = &domain.image_field(&mut random);
            let point: Vec<_> = (0..self.parameters()).map(|_| field.sample(&mut random)).collect();
            let at = |polynomial: &Of<D>| {
                let values: Vec<_> = polynomial
                    .coefficients()
                    .iter()
                    .map(|value| domain.image(field, value))
                    .collect();
                field.dot(&values, &monomial_values(field, polynomial, &point))
            };
            // The cone over the image has one dimension more, and the values are its last tangent.
            let tangents = (0..point.len()).map(|parameter| {
                self.projective.iter().map(|part| at(&part.derivative(parameter, domain))).collect()
            });
            let rows = tangents.chain([self.projective.iter().map(at).collect()]);
            rank = rank.max(rank_of(field, rows).saturating_sub(1));
            if rank == self.parameters().min(self.fractions.len()) {
                break;
            }
        }
        rank
    }

    /// Whether the variables are proved to be independent.
    pub fn is_dominant(&self) -> bool {
        self.rank == self.fractions.len()
    }

    /// Whether polynomials in the variables vanish on the graph.
    pub fn satisfies(&self, equations: &[Of<D>]) -> Result<bool, Stop> {
        let (domain, common) = (self.domain, leading(&self.projective));
        let algebra = Polynomials(domain, common.layout(), self.context);
        let (count, wider) =
            (self.fractions.len(), Layout::new(self.projective.len(), &Order::GREVLEX));
        for equation in equations {
            let mut form = equation.homogenized(&wider)?;
            let mut values = &self.projective[..];
            if common.is_constant() {
                form = form.substitute(count, &common.coefficients()[0], domain);
                values = &values[..count];
            }
            if !compose(&algebra, &form, values)?.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether these equations, if they hold, are proved to generate all relations.
    pub fn needs_no_more_than(&self, equations: &[Of<D>]) -> Result<bool, Stop> {
        match equations {
            [] => Ok(self.is_dominant()),
            [only] if self.rank + 1 == self.fractions.len() => Ok(matches!(
                Euclid::new(self.domain, self.context).factor(only)?.factors[..],
                [(_, 1)]
            )),
            _ => Ok(false),
        }
    }
}

fn rank_of<F: FiniteField>(field: &F, rows: impl Iterator<Item = Dense<F>>) -> usize {
    let mut echelon: Vec<Dense<F>> = Vec::new();
    for mut row in rows.map(trimmed) {
        while let Some(pivot) = echelon.iter().find(|pivot| pivot.len() == row.len()) {
            let factor = field.multiply(leading(&row), &field.inverse(leading(pivot)));
            row = add_multiple(field, row, field.negate(&factor), pivot);
        }
        echelon.extend((!row.is_empty()).then_some(row));
    }
    echelon.len()
}

#[test]
fn wrong_equations_fail_and_insufficient_ones_are_not_proved() {
    use eliminant_poly::read::integral as read;
    let (domain, context) = (&eliminant_arith::Integers, &Context::new().bound_to(&()));
    let graph = |text| Graph::recognize(domain, &read(text, "txyz"), 1, context).unwrap().unwrap();
    let (cubic, on_it) = (graph("x - t, 2y - t^2, z - t^3"), read("x^2 - 2y", "xyz"));
    assert!(cubic.satisfies(&on_it).unwrap() && !cubic.needs_no_more_than(&on_it).unwrap());
    assert!(!cubic.satisfies(&read("x^2 - y", "xyz")).unwrap());
    let parabola =
        Graph::recognize(domain, &read("x - t, y - t^2", "txy"), 1, context).unwrap().unwrap();
    assert!(parabola.needs_no_more_than(&read("x^2 - y", "xy")).unwrap());
    assert!(!parabola.needs_no_more_than(&read("x^3 - x y", "xy")).unwrap());
}
