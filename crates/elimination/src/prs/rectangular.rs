//! Rectangular sequences: each polynomial is paired with the next, in a circle, for one variable
//! after another. The results are members with different extraneous factors, which a GCD removes.

use eliminant_arith::{Integer, Stop};
use eliminant_groebner::Error;
use eliminant_poly::{Of, Polynomial};

use super::Bridge;
use super::sequence::Sequence;
use crate::ground::Ground;
use crate::journal::sizes;

/// The origins that are tried, for one at which no generator vanishes.
const ORIGINS: u32 = 4;

/// A member, with its coefficients of the generators at the origin of the eliminated variables.
#[derive(Clone)]
struct Member<C> {
    polynomial: Polynomial<C>,
    coefficients: Vec<Polynomial<C>>,
}

pub struct Rectangle<C> {
    /// The generators at that origin.
    pub constants: Vec<Polynomial<C>>,
    /// Each variable with its sequences.
    pub levels: Vec<(usize, Vec<Sequence<C>>)>,
    /// The members that lack all those variables.
    results: Vec<Member<C>>,
    /// The degree of the generators in each variable.
    degrees: Vec<u32>,
}

/// The pairs of neighbours in a circle of this many.
pub fn neighbours(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..if count > 2 { count } else { count.saturating_sub(1) })
        .map(move |index| [index, (index + 1) % count])
}

impl<D: Ground> Bridge<'_, D> {
    pub(super) fn rectangle(
        &mut self,
        generators: &[Of<D>],
        variables: &[usize],
    ) -> Result<Rectangle<D::Element>, Stop> {
        let domain = self.domain;
        let at = |origin: u32, polynomial: &Of<D>| {
            let value = |index: u32| domain.integer(&Integer::from(origin * (index + 1)));
            variables.iter().zip(0..).fold(polynomial.clone(), |rest, (&variable, index)| {
                rest.substitute(variable, &value(index), domain)
            })
        };
        let origin = (0..ORIGINS)
            .find(|&origin| generators.iter().all(|generator| !at(origin, generator).is_empty()))
            .unwrap_or(0);
        let member = |(index, generator): (usize, &Of<D>)| {
            let entry = |other: usize| {
                Polynomial::constant(
                    domain,
                    generator.layout(),
                    domain.integer(&Integer::from(u8::from(other == index))),
                )
            };
            Member {
                polynomial: generator.clone(),
                coefficients: (0..generators.len()).map(entry).collect(),
            }
        };
        let (mut members, mut levels): (Vec<_>, _) =
            (generators.iter().enumerate().map(member).collect(), Vec::new());
        for &variable in variables {
            let bound: Vec<_> = members
                .extract_if(.., |member| member.polynomial.degree_in(variable) > 0)
                .collect();
            let (name, mut sequences) = (self.journal.names[variable].clone(), Vec::new());
            for pair in neighbours(bound.len()) {
                let [left, right] = pair.map(|index| &bound[index]);
                let sequence = self.sequence(&left.polynomial, &right.polynomial, variable)?;
                let terms = sizes(sequence.elements.iter().map(|element| &element.polynomial));
                self.journal.note(format!(
                    "sequence in {name} of polynomials {} and {}: terms {terms}",
                    pair[0] + 1,
                    pair[1] + 1
                ));
                if !sequence.content.is_constant() {
                    self.journal.show("extraneous factor removed by Theorem 1", &sequence.content);
                }
                let (last, factors) = (
                    &sequence.last().polynomial,
                    sequence.last().cofactors.each_ref().map(|factor| at(origin, factor)),
                );
                if last.degree_in(variable) == 0 {
                    let pairs = left.coefficients.iter().zip(&right.coefficients);
                    let coefficients = pairs
                        .map(|(left, right)| self.combination(&factors, [left, right]))
                        .collect::<Result<_, _>>()?;
                    members.push(Member { polynomial: last.clone(), coefficients });
                } else {
                    self.journal.note(format!("they have a common factor with {name}"));
                }
                sequences.push(sequence);
            }
            levels.push((variable, sequences));
        }
        let widest = |most: Vec<u32>, next: Vec<u32>| {
            most.into_iter().zip(next).map(|(most, next)| most.max(next)).collect()
        };
        let degrees = generators.iter().map(Polynomial::degrees).reduce(widest).unwrap_or_default();
        Ok(Rectangle {
            constants: generators.iter().map(|generator| at(origin, generator)).collect(),
            levels,
            results: members,
            degrees,
        })
    }

    /// The GCD of the results without extraneous factors, if it is a member; else the results.
    ///
    /// By Proposition 1, a common factor of a result's coefficients is extraneous, and one of the
    /// generators at the origin is not.
    pub(super) fn lowest(
        &mut self,
        rectangle: &Rectangle<D::Element>,
    ) -> Result<Vec<Of<D>>, Error> {
        let results: Vec<_> = rectangle
            .results
            .iter()
            .map(|member| self.euclid.normalized(member.polynomial.clone()))
            .collect();
        if results.is_empty() {
            return Ok(results);
        }
        let common = self.gcd(&results)?;
        self.journal.note(format!(
            "results: terms {}; of their GCD: {}",
            sizes(&results),
            common.len()
        ));
        let mut trimmed = Vec::new();
        for member in &rectangle.results {
            let extraneous = self.gcd(&member.coefficients)?;
            trimmed.push(self.euclid.quotient(&member.polynomial, &extraneous)?);
        }
        let (least, needed) = (self.gcd(&trimmed)?, self.gcd(&rectangle.constants)?);
        let missing = self.euclid.gcd(&[&needed, &least])?.1.swap_remove(0);
        let candidates = [self.euclid.normalized(self.multiply(&least, &missing)?), common];
        let Some(index) = self.first_member(&candidates)? else {
            self.journal.note("the check refuses that GCD, so the results stay");
            return Ok(results);
        };
        let extraneous = self.euclid.quotient(&candidates[1], &candidates[0])?;
        if !extraneous.is_constant() {
            let text = [
                "extraneous factor removed by Proposition 1",
                "the check refuses the factor that Proposition 1 would remove",
            ];
            self.journal.show(text[index], &extraneous);
        }
        self.journal.show("lowest member found", &candidates[index]);
        Ok(vec![candidates[index].clone()])
    }

    /// The three conditions of a healthy system, as the sequences show them. For such a system
    /// Theorem 2 proposes that the lowest member generates all that lack the variables.
    pub(super) fn judge_health(
        &mut self,
        rectangle: &Rectangle<D::Element>,
        lowest: &[Of<D>],
        variables: &[usize],
    ) {
        let occurs = |variable: usize| lowest.iter().any(|member| member.degree_in(variable) > 0);
        let others = (0..rectangle.degrees.len())
            .filter(|other| rectangle.degrees[*other] > 0 && !variables.contains(other));
        let lost: Vec<usize> = others.filter(|&other| !occurs(other)).collect();
        let verdict = match lowest {
            [] => format!("not healthy: {} cannot all be eliminated", self.journal.list(variables)),
            _ if !lost.is_empty() => {
                format!("not healthy: {} would be eliminated too", self.journal.list(&lost))
            }
            [_] => "healthy: Theorem 2 proposes that this member is the only one needed".to_owned(),
            _ => "not healthy: the remaining variables are spread over several members".to_owned(),
        };
        self.journal.note(verdict);
    }
}
