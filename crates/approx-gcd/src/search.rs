//! The search over degrees and over unknown digits, and the choice among candidates.

use eliminant_arith::{Context, Event, Integer, Integers, Stop};
use eliminant_euclid::Euclid;
use eliminant_poly::{Of, Polynomial};

use crate::content::offer_exact_divisors;
use crate::digits::Digits;
use crate::errors::{CONVINCING_BITS, Errors, bits, largest, length};
use crate::fast::Degree;
use crate::frame::{Frame, Outline};
use crate::{Approximation, Findings, digitwise};

/// More inputs than two join in finding the divisor while they have at most this many unknowns.
const LEADING_UNKNOWNS: f64 = 120.0;

/// What to search for.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The greatest change to a coefficient.
    pub tolerance: Option<Integer>,
    /// The digits that may be wrong; without positions, they are to be found.
    pub digits: Option<Digits>,
    /// The degree of the divisor.
    pub degree: Option<u64>,
    /// Use the paper's lattices.
    pub digitwise: bool,
    /// Prefer few changes to small ones.
    pub few_terms: bool,
}

impl Request {
    pub(crate) fn errors(&self) -> Errors {
        let errors = Errors::within(self.tolerance.clone());
        match &self.digits {
            None => errors,
            Some(digits) if digits.positions.is_empty() => {
                Errors { base: Some(digits.base.clone()), ..errors }
            }
            Some(digits) => errors.in_digits(digits),
        }
    }
}

struct Answer {
    divisor: Vec<Integer>,
    cofactors: Vec<Integer>,
    /// The greatest change, and the length of all.
    size: (Integer, f64),
    /// The bits by which it is shorter than the inputs.
    surplus: f64,
}

/// Keeps the best allowed answer of one degree.
pub(crate) struct Judge {
    pub errors: Errors,
    /// Only the first candidate of each kind is to be tried.
    pub is_hurried: bool,
    /// The base-2 logarithm of a length that the errors need not pass.
    pub enough: f64,
    /// The answer that is shortest to write wins, and not the nearest. Where any digits may be
    /// wrong, a change to many low ones is small but explains nothing.
    prefers_short: bool,
    best: Option<Answer>,
}

impl Judge {
    pub fn offer(&mut self, frame: &Frame, divisor: Vec<Integer>, cofactors: Vec<Integer>) {
        let inputs = 0..frame.inputs();
        let changes =
            frame.by_cofactors(&cofactors).residual(frame.values(inputs.clone()), &divisor);
        let is_used =
            |input: usize| cofactors[frame.unknowns(input)].iter().any(|value| *value != 0u32);
        if !frame.has_degree(&divisor)
            || !inputs.clone().all(is_used)
            || !changes.iter().all(|change| self.errors.allows(change))
        {
            return;
        }
        let saved = inputs.map(|input| {
            bits(frame.values(input..input + 1)) - bits(&cofactors[frame.unknowns(input)])
        });
        let surplus = saved.sum::<f64>() - bits(&divisor) - self.errors.bits(&changes);
        let answer = Answer {
            divisor,
            cofactors,
            size: (largest(&changes), length(&changes).log2()),
            surplus,
        };
        let is_better = |best: &Answer| {
            if self.prefers_short { surplus > best.surplus } else { answer.size < best.size }
        };
        if (surplus > 0.0 || self.errors.base.is_none()) && self.best.as_ref().is_none_or(is_better)
        {
            self.best = Some(answer);
        }
    }

    pub fn has_answer(&self) -> bool {
        self.best.is_some()
    }

    /// Whether a candidate with this rank in its lattice may have a lattice in its second stage.
    pub fn is_thorough(&self, index: usize) -> bool {
        index < if self.errors.scattered.is_some() { 1 } else { 3 } && !self.is_hurried
    }

    /// With wrong digits far apart, each further candidate would cost a large lattice.
    pub fn is_convinced(&self) -> bool {
        let is_enough = self.errors.scattered.is_some() && self.errors.base.is_none();
        self.best.as_ref().is_some_and(|best| {
            is_enough || best.surplus >= CONVINCING_BITS && best.size.1 <= self.enough
        })
    }
}

/// How many of the first inputs find the divisor.
pub(crate) fn leaders(outline: &Outline, inputs: usize) -> usize {
    (3..=inputs)
        .take_while(|&count| outline.unknowns(count) <= LEADING_UNKNOWNS)
        .last()
        .unwrap_or(2)
}

/// The degrees to search, from the lowest to the highest, and the exact GCD if it ends the search.
pub(crate) fn plan(
    inputs: &[Of<Integers>],
    degree: Option<u64>,
    context: &Context,
) -> Result<([u64; 2], Option<Approximation<Integer>>), Stop> {
    let highest = inputs.iter().map(Polynomial::degree).min().unwrap_or(0);
    let (divisor, _) = Euclid::new(&Integers, context).gcd(&inputs.iter().collect::<Vec<_>>())?;
    let exact = match degree {
        _ if divisor.is_constant() => None,
        None => Some(divisor.primitive()),
        Some(degree) => divisor_of_degree(&divisor, degree, context)?,
    };
    let lowest = degree.unwrap_or(exact.as_ref().map_or(1, Polynomial::degree));
    let exact = exact.map(|divisor| {
        let cofactors = inputs
            .iter()
            .map(|input| Euclid::new(&Integers, context).quotient(input, &divisor))
            .collect::<Result<_, _>>()?;
        Approximation::new(&Integers, inputs, divisor, cofactors, context)
    });
    Ok(([lowest, degree.unwrap_or(highest).min(highest)], exact.transpose()?))
}

/// A primitive divisor of exactly this degree.
pub(crate) fn divisor_of_degree(
    polynomial: &Of<Integers>,
    degree: u64,
    context: &Context,
) -> Result<Option<Of<Integers>>, Stop> {
    if polynomial.degree() <= degree {
        return Ok((polynomial.degree() == degree).then(|| polynomial.clone().primitive()));
    }
    let mut reached = std::collections::BTreeMap::from([(
        0,
        Polynomial::constant(&Integers, polynomial.layout(), 1.into()),
    )]);
    for (factor, multiplicity) in Euclid::new(&Integers, context).factor(polynomial)?.factors {
        for _ in 0..u64::from(multiplicity).min(degree) {
            for (sum, product) in reached.clone() {
                if sum + factor.degree() <= degree
                    && !reached.contains_key(&(sum + factor.degree()))
                {
                    reached.insert(
                        sum + factor.degree(),
                        product.multiply(&factor, &Integers, context)?,
                    );
                }
            }
        }
    }
    Ok(reached.remove(&degree))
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
