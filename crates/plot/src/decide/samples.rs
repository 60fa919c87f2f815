//! Finitely many real zeros of a system in two or three variables, with one on each bounded
//! connected component.
//!
//! Such a component has a point where a coordinate is greatest. On an irreducible hypersurface, the
//! derivatives by the other coordinates vanish there, which lowers the dimension. What is left in
//! space is a curve: the singular locus, where the paper stops. Its points come from two projections.

use eliminant_arith::{Arrange, Context, Integer, Integers, Random, Status, Stop};
use eliminant_elimination::compose::{Polynomials, compose};
use eliminant_euclid::Euclid;
use eliminant_groebner::{Error, Options, rational};
use eliminant_poly::{Builder, Layout, Order, Polynomial};
use eliminant_solve::{self as solve, Representation};

use super::components::{common_factor, factors, radical};
use crate::Whole;

pub struct Sampler<'a> {
    /// Whether the points must be proved to be all.
    certify: bool,
    /// A system that may have more complex solutions than this is not solved.
    limit: u64,
    context: &'a Context,
    /// The bases that have been dealt with.
    seen: Vec<Vec<Whole>>,
    /// The samples are the real points of these.
    pub found: Vec<Representation>,
    /// Whether no component can lack a sample.
    pub is_complete: bool,
}

impl<'a> Sampler<'a> {
    pub fn new(certify: bool, limit: u64, context: &'a Context) -> Self {
        Self { certify, limit, context, seen: Vec::new(), found: Vec::new(), is_complete: true }
    }

    /// Adds the samples of a system.
    pub fn add(&mut self, mut system: Vec<Whole>) -> Result<(), Error> {
        system.retain(|polynomial| !polynomial.is_empty());
        let variables = system.first().map_or(1, |first| first.layout().variables());
        // With a variable missing, every component holds a line.
        let occurs =
            |variable: usize| system.iter().any(|polynomial| polynomial.degree_in(variable) > 0);
        if !(0..variables).all(occurs) || system.iter().any(Polynomial::is_constant) {
            return Ok(());
        }
        let (common, rest) = common_factor(&system, self.context)?;
        if !common.is_constant() {
            for factor in factors(&common, self.context)? {
                let slopes = (1..variables).map(|variable| factor.derivative(variable, &Integers));
                self.add(slopes.chain([factor.clone()]).collect())?;
            }
            return self.add(rest);
        } else if self.split(&system)? {
            return Ok(());
        }
        system.arrange_by_key(Polynomial::degree);
        if system
            .iter()
            .cycle()
            .take(variables)
            .fold(1, |count, polynomial| polynomial.degree().saturating_mul(count))
            > self.limit
        {
            self.is_complete = false;
            return Ok(());
        }
        if variables == 2 { self.solve(&system) } else { self.add_curve(system) }
    }

    /// Takes the factors of a polynomial one by one, if any of them has several.
    fn split(&mut self, system: &[Whole]) -> Result<bool, Error> {
        for (index, polynomial) in system.iter().enumerate() {
            let factors = factors(polynomial, self.context)?;
            if factors[0].degree() < polynomial.degree() {
                for factor in factors {
                    self.add([&system[..index], &[factor], &system[index + 1..]].concat())?;
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For a system with finitely many complex solutions.
    fn solve(&mut self, system: &[Whole]) -> Result<(), Error> {
        let solved = solve::representation(
            system,
            system[0].layout().variables(),
            self.certify,
            self.context,
        )?;
        self.is_complete &= solved.status == Status::Proved
            && solved.size.dimension.is_none_or(|dimension| dimension == 0);
        self.found.extend(
            solved.representation.filter(|_| solved.status == Status::Proved || !self.certify),
        );
        Ok(())
    }

    /// For coprime polynomials in three variables, the least first.
    fn add_curve(&mut self, system: Vec<Whole>) -> Result<(), Error> {
        let basis = rational::basis(
            &system,
            &Options { variables: 3, certify: self.certify, ..Options::default() },
            self.context,
        )?;
        if self.seen.contains(&basis.elements) {
            return Ok(());
        }
        self.seen.push(basis.elements.clone());
        match basis.size(self.context)?.dimension {
            None => return Ok(()),
            Some(0) => return self.solve(&system),
            Some(_) if self.split(&basis.elements)? => return Ok(()),
            Some(_) => {}
        }
        let (system, mut random) = (
            if basis.elements.len() <= system.len() { basis.elements } else { system },
            Random::with_seed(0),
        );
        for reach in 0.. {
            if let Some(conditions) =
                conditions(&system, [(); 4].map(|()| random.i64(-reach..=reach)), self.context)?
            {
                return conditions
                    .into_iter()
                    .try_for_each(|further| self.solve(&[system.clone(), further].concat()));
            }
        }
        unreachable!("nearly all coordinates are good ones")
    }
}

/// Conditions that each leave finitely many points of a curve, among them that of greatest X on each
/// bounded component. `None` if the coordinates X, Y, Z of this shear are special.
///
/// Where the projections to (X, Y) and to (X, Z) are both smooth graphs over X, so is a branch of the
/// curve, and X goes on rising. An isolated complex point lies on no branch. But the resultant with a
/// generic combination of the equations vanishes at it, even without its factor for the curve.
fn conditions(
    system: &[Whole],
    [a, b, c, e]: [i64; 4],
    context: &Context,
) -> Result<Option<Vec<Vec<Whole>>>, Stop> {
    let (layout, narrow) = (Layout::new(4, &Order::GREVLEX), Layout::new(3, &Order::GREVLEX));
    let changed = |polynomial: &Whole, rows: [[i64; 3]; 3], layout| {
        let value = |row: [i64; 3]| {
            let mut sum = Builder::new(layout);
            (0..3).try_for_each(|variable| {
                sum.push_powers(&[(variable, 1)], Integer::from(row[variable]))
            })?;
            Ok(sum.finish(&Integers))
        };
        let values = rows.into_iter().map(value).collect::<Result<Vec<_>, Stop>>()?;
        compose(&Polynomials(&Integers, layout, context), &polynomial.in_layout(&narrow)?, &values)
    };
    let forward = [[1, a, b], [0, 1, c], [0, e, 1 + e * c]];
    let backward = [[1, b * e - a * (1 + c * e), a * c - b], [0, 1 + c * e, -c], [0, -e, 1]];
    let moved = system
        .iter()
        .map(|polynomial| changed(polynomial, forward, &layout))
        .collect::<Result<Vec<_>, _>>()?;
    if [1, 2]
        .into_iter()
        .any(|variable| u64::from(moved[0].degree_in(variable)) < moved[0].degree())
    {
        return Ok(None);
    }
    let combination = Polynomial::from_coefficients(
        &Integers,
        &layout,
        3,
        (0..).zip(moved[1..].iter().cloned()),
    )?;
    let mut all = Vec::new();
    for (eliminated, kept) in [(2, 1), (1, 2)] {
        let resultant =
            Euclid::new(&Integers, context).resultant(&moved[0], &combination, eliminated)?;
        let (curve, isolated) = common_factor(
            &resultant.coefficients_in(3, |_| true).into_values().collect::<Vec<_>>(),
            context,
        )?;
        let curve = radical(&curve, context)?;
        let critical = vec![curve.derivative(kept, &Integers), curve];
        if !common_factor(&critical, context)?.0.is_constant() {
            return Ok(None);
        }
        all.push(critical);
        all.extend((kept == 1).then_some(isolated));
    }
    let restored = |list: Vec<Whole>| {
        list.iter().map(|polynomial| changed(polynomial, backward, &narrow)).collect()
    };
    all.into_iter().map(restored).collect::<Result<_, _>>().map(Some)
}
