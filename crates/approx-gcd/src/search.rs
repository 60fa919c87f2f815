//! The search over degrees and over unknown digits.

use eliminant_arith::{Context, Event, Integer, Integers, Stop};
use eliminant_euclid::Euclid;
use eliminant_poly::{Of, Polynomial};

use crate::digits::Digits;
use crate::errors::{CONVINCING_BITS, largest};
use crate::exact::offer_exact_divisors;
use crate::fast::Degree;
use crate::frame::{Frame, Outline};
use crate::judge::{Answer, Judge, Request};
use crate::plan::{divisor_of_degree, plan};
use crate::{Approximation, Findings, digitwise};

/// More inputs than two join in finding the divisor while they have at most this many unknowns.
const LEADING_UNKNOWNS: f64 = 120.0;

/// How many of the first inputs find the divisor.
pub(crate) fn leaders(outline: &Outline, inputs: usize) -> usize {
    (3..=inputs)
        .take_while(|&count| outline.unknowns(count) <= LEADING_UNKNOWNS)
        .last()
        .unwrap_or(2)
}

struct Search<'a> {
    inputs: &'a [Of<Integers>],
    request: &'a Request,
    context: &'a Context,
}

impl Search<'_> {
    /// For the paper's method, the sets of digits to try.
    fn patterns(&self) -> Vec<Option<Digits>> {
        let Some(Digits { base, .. }) =
            self.request.digits.as_ref().filter(|digits| digits.positions.is_empty())
        else {
            return vec![self.request.digits.clone()];
        };
        let most = largest(self.inputs.iter().flat_map(Polynomial::coefficients));
        let units = std::iter::successors(Some(Integer::from(1)), |unit| Some(unit * base))
            .take_while(|unit| *unit <= most);
        (0..units.count() as u32)
            .map(|position| Some(Digits { base: base.clone(), positions: vec![position] }))
            .collect()
    }

    fn check(&self, degree: u64) -> Result<(), Stop> {
        if self.request.digitwise {
            return digitwise::check(self.inputs, self.request.digits.as_ref(), degree);
        }
        let outline = Outline::new(self.inputs, degree);
        outline.check(leaders(&outline, self.inputs.len()))
    }

    /// The best answer of one degree, with its surplus.
    fn at(
        &self,
        degree: u64,
        is_hurried: bool,
    ) -> Result<Option<(Approximation<Integer>, f64)>, Stop> {
        let Self { inputs, request, context } = *self;
        let (frame, open) = (&Frame::new(inputs, degree)?, request.errors());
        let prefers_short = request.few_terms || open.base.is_some();
        let mut judge = Judge {
            errors: open.clone(),
            is_hurried,
            enough: f64::INFINITY,
            prefers_short,
            best: None,
        };
        if request.few_terms && !request.digitwise {
            offer_exact_divisors(inputs, frame, &mut judge, context)?;
        }
        if request.digitwise {
            for digits in self.patterns() {
                judge.errors = digits
                    .as_ref()
                    .map_or_else(|| open.clone(), |digits| open.clone().in_digits(digits));
                if !judge.is_convinced() {
                    digitwise::search(inputs, frame, digits.as_ref(), &mut judge, context)?;
                }
            }
        } else {
            let mut search =
                Degree::new(frame, leaders(&Outline::new(inputs, degree), inputs.len()), context);
            for errors in open.base.as_ref().map_or_else(
                || Ok(vec![open.clone()]),
                |base| search.hypotheses(&open, base, is_hurried),
            )? {
                judge.errors = errors;
                if !judge.is_convinced() {
                    search.search(&mut judge)?;
                }
            }
        }
        let Some(Answer { divisor, cofactors, surplus, .. }) = judge.best else { return Ok(None) };
        let (divisor, cofactors) = frame.polynomials(&divisor, &cofactors)?;
        Ok(self.checked(divisor, cofactors)?.map(|found| (found, surplus)))
    }

    /// The answer with a primitive divisor, if its perturbations are allowed. They are computed
    /// anew, from the polynomials alone.
    fn checked(
        &self,
        divisor: Of<Integers>,
        cofactors: Vec<Of<Integers>>,
    ) -> Result<Option<Approximation<Integer>>, Stop> {
        let (content, errors) = (divisor.content(), self.request.errors());
        let cofactors =
            cofactors.into_iter().map(|cofactor| cofactor.scale(&content, &Integers)).collect();
        let found = Approximation::new(
            &Integers,
            self.inputs,
            divisor.primitive(),
            cofactors,
            self.context,
        )?;
        Ok(Some(found).filter(|found| found.changes().all(|change| errors.allows(change))))
    }

    /// A divisor of the wanted degree can also be a factor of a greater one.
    fn inside_a_greater(&self, degree: u64) -> Result<Option<Approximation<Integer>>, Stop> {
        let highest = self.inputs.iter().map(Polynomial::degree).min().unwrap_or(0);
        for greater in (degree + 1..=highest).rev().filter(|&greater| self.check(greater).is_ok()) {
            let Some((found, _)) = self.at(greater, false)? else { continue };
            if let Some(divisor) = divisor_of_degree(&found.divisor, degree, self.context)? {
                let rest =
                    Euclid::new(&Integers, self.context).quotient(&found.divisor, &divisor)?;
                let cofactors = found
                    .cofactors
                    .iter()
                    .map(|cofactor| cofactor.multiply(&rest, &Integers, self.context));
                return self.checked(divisor, cofactors.collect::<Result<_, _>>()?);
            }
        }
        Ok(None)
    }
}

/// Searches at least two polynomials in grevlex, none of them zero, from the highest degree down.
pub fn over_integers(
    inputs: &[Of<Integers>],
    request: &Request,
    context: &Context,
) -> Result<Findings<Integer>, Stop> {
    let (search, errors) = (Search { inputs, request, context }, request.errors());
    let (degrees, exact) = plan(inputs, request.degree, context)?;
    let lowest = degrees[0] + u64::from(exact.is_some());
    let open = (lowest..=degrees[1])
        .filter(|_| errors.bound.as_ref().is_none_or(|bound| *bound >= errors.step));
    open.clone().try_for_each(|degree| search.check(degree))?;
    context.report(Event::Stage("searching the degrees"));
    let (mut found, lists_all) = (Vec::new(), errors.bound.is_none() && errors.base.is_none());
    // Unknown digits make many hypotheses, so a quick look at all comes before a long one at any.
    let passes =
        if errors.base.is_some() && !request.digitwise { &[true, false][..] } else { &[false] };
    for (&is_hurried, degree) in
        passes.iter().flat_map(|pass| open.clone().rev().map(move |degree| (pass, degree)))
    {
        found.extend(search.at(degree, is_hurried)?);
        if !lists_all
            && found
                .last()
                .is_some_and(|(_, surplus)| errors.base.is_none() || *surplus >= CONVINCING_BITS)
        {
            break;
        }
    }
    // Changing nothing explains more than any accident, and less than a convincing greater divisor.
    found.extend(
        exact
            .filter(|_| lists_all || errors.base.is_some() || found.is_empty())
            .map(|exact| (exact, CONVINCING_BITS)),
    );
    if found.is_empty()
        && !lists_all
        && open.count() > 0
        && let Some(degree) = request.degree
    {
        found.extend(search.inside_a_greater(degree)?.map(|inner| (inner, 0.0)));
    }
    let best = if request.digitwise && lists_all {
        // The paper's outer loop: the tolerance rises tenfold until some degree is within it.
        let decade = |change: Integer| {
            if change <= 1u32 { 0 } else { (change - Integer::from(1)).to_string().len() }
        };
        (0..found.len()).min_by_key(|&index| decade(largest(found[index].0.changes())))
    } else {
        (0..found.len()).rev().max_by(|&left, &right| found[left].1.total_cmp(&found[right].1))
    };
    let best = best.unwrap_or(0);
    let mut candidates: Vec<_> = found.into_iter().map(|(candidate, _)| candidate).collect();
    if !lists_all && !candidates.is_empty() {
        return Ok(Findings { candidates: vec![candidates.swap_remove(best)], best: 0, degrees });
    }
    Ok(Findings { candidates, best, degrees })
}
