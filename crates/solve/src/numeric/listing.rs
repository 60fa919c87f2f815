//! From proved boxes to the points of the answer, with the exact values that the other route gives.

use std::collections::{BTreeMap, BTreeSet};

use eliminant_arith::simd::LANES;
use eliminant_arith::{Ball, Integers, Primes, Rational, Share, Status, Stop};
use eliminant_groebner::Error;
use eliminant_poly::Of;

use super::zeros::Boxes;
use crate::plan::{Part, Plan};
use crate::point::{
    Point, SURPRISE_BITS, accurate_bits, exact_coordinate, lacking, sides, suspect, testing_bits,
};

/// The batches of primes that look for one with few solutions in its field, before the exact
/// representation has to tell which solutions are rational.
const MOST_BATCHES: u32 = 16;
/// The bits that the primes of a batch have together.
const BATCH_BITS: f64 = (31 * LANES) as f64;
/// A fraction shows in a ball that has twice its bits and these: what `suspect` wants to spare, and
/// some for rounding.
const SHOWING_BITS: f64 = (SURPRISE_BITS + 8) as f64;

pub struct Listing<'a> {
    pub boxes: Boxes<'a>,
    /// The plan of the square system.
    pub plan: &'a Plan,
    /// The places of the solutions to list, and the coordinates that are known exactly.
    pub listed: BTreeMap<usize, Vec<Option<Rational>>>,
    /// That of all that is said of them.
    pub status: Status,
}

impl Listing<'_> {
    /// Makes each coordinate exact or accurate. False if the primes were unlucky.
    pub fn settle(&mut self, bits: u64) -> Result<bool, Stop> {
        loop {
            let open = |(&place, known): (&usize, &Vec<Option<Rational>>)| {
                let disks = self.boxes.all[place].disks.iter().zip(known);
                let guess = |(disk, known): (&Ball, &Option<Rational>)| {
                    let is_inside = |value: &Rational| crate::point::may_be(disk, value);
                    known.clone().or_else(|| suspect(disk, testing_bits(bits)).filter(is_inside))
                };
                Some((disks.map(guess).collect::<Vec<_>>(), place))
                    .filter(|(guess, _)| guess != known)
            };
            let mut patterns: BTreeMap<_, Vec<usize>> = BTreeMap::new();
            for (values, place) in self.listed.iter().share(8, open).flatten() {
                patterns.entry(values).or_default().push(place);
            }
            if !self.decide(patterns)? {
                return Ok(false);
            }
            let mut short = Vec::new();
            for (&place, known) in &self.listed {
                let own = &self.boxes.all[place];
                let open = own.disks.iter().zip(known).filter(|(_, known)| known.is_none());
                let more =
                    open.filter_map(|(disk, _)| lacking(disk, accurate_bits(bits), own.bits)).max();
                short.extend(more.map(|more| (place, own.bits + more)));
            }
            if short.is_empty() {
                return Ok(true);
            }
            let (places, wanted): (Vec<_>, Vec<_>) = short.into_iter().unzip();
            let most = wanted.into_iter().max().unwrap_or(0);
            self.boxes.refine(&places, |own| most.min(3 * own.bits).max(accurate_bits(bits)))?;
        }
    }

    /// Decides, for the solutions at some places, whether they have the values that they seem to.
    fn decide(
        &mut self,
        patterns: BTreeMap<Vec<Option<Rational>>, Vec<usize>>,
    ) -> Result<bool, Stop> {
        let mut doubts: BTreeMap<(usize, &Rational), BTreeSet<usize>> = BTreeMap::new();
        for (values, places) in &patterns {
            for place in self.boxes.having(values, places)? {
                self.listed.insert(place, values.clone());
            }
            for (variable, value) in values.iter().enumerate() {
                let Some(value) = value else { continue };
                let open = places.iter().filter(|place| self.listed[place][variable].is_none());
                open.for_each(|&place| {
                    _ = doubts.entry((variable, value)).or_default().insert(place)
                });
            }
        }
        for ((variable, value), places) in doubts {
            let line = self.boxes.line(variable, value)?;
            let Some(zeros) = self.zeros(&line, &places)? else { return Ok(false) };
            for place in zeros {
                self.listed.get_mut(&place).expect("it is listed")[variable] = Some(value.clone());
            }
        }
        Ok(true)
    }

    /// The places, among these, where a polynomial vanishes. `None` if the primes were unlucky.
    fn zeros(
        &mut self,
        polynomial: &Of<Integers>,
        places: &BTreeSet<usize>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let (count, polynomials) =
            (self.plan.zeros(polynomial, self.boxes.context)?, std::slice::from_ref(polynomial));
        let Some(mut zeros) = self.boxes.zeros(polynomials, count)? else { return Ok(None) };
        zeros.retain(|place| places.contains(place));
        if self.status == Status::Proved {
            self.status = self.boxes.prove_zeros(polynomials, &zeros)?;
        }
        Ok(Some(zeros))
    }

    /// Finds the rational solutions whose numbers are too long to show in their boxes. Each gives a
    /// solution in every field of `plan`, so one with no others there ends the search. Solutions of
    /// low degree, as symmetry gives them, can leave no such field.
    pub fn find_rational(&mut self, plan: &Plan, primes: &mut Primes) -> Result<bool, Error> {
        let context = self.boxes.context;
        let is_open = |listing: &Self, place: &usize| {
            listing.boxes.all[*place].is_real && listing.listed[place].contains(&None)
        };
        let (mut most, mut batches) = (usize::MAX, 0);
        loop {
            let open: Vec<usize> =
                self.listed.keys().copied().filter(|place| is_open(self, place)).collect();
            let real = self.listed.keys().filter(|&&place| self.boxes.all[place].is_real).count();
            if open.is_empty() || most <= real - open.len() {
                return Ok(true);
            } else if self.are_heights_cheaper(open.len(), plan, batches) {
                self.decide_by_heights(&open)?;
                return Ok(true);
            } else if batches > MOST_BATCHES {
                let Some(whole) = plan.lift(Part::Whole, primes, context)? else {
                    return Ok(false);
                };
                for values in whole.rational_points(context)? {
                    self.adopt(values, &open)?;
                }
                return Ok(true);
            }
            most = most.min(plan.in_fields((batches > 0).then_some(&mut *primes), context)?);
            if most > real - open.len() && batches.is_power_of_two() {
                self.boxes.refine(&open, |own| 2 * own.bits)?;
                self.adopt_suspects(&open)?;
            }
            batches += 1;
        }
    }

    /// Whether [`Self::decide_by_heights`] for so many boxes costs less than what would follow the
    /// `batches` so far: a few times as many, or after the last the exact representation.
    fn are_heights_cheaper(&self, count: usize, plan: &Plan, batches: u32) -> bool {
        let (bezout, total) = self.boxes.bounds();
        let work = count as f64 * self.boxes.equations.work() as f64 * (total / 32.0).powf(1.5);
        let lifting = total * plan.simple() as f64 / bezout / BATCH_BITS;
        let more = f64::from(4 * batches).max(if batches > MOST_BATCHES { lifting } else { 0.0 });
        batches > 1 && work <= more * plan.work as f64
    }

    /// Refines the boxes at these places until a rational solution of any possible height would show.
    fn decide_by_heights(&mut self, places: &[usize]) -> Result<(), Stop> {
        let enough = 2.0 * self.boxes.bounds().1 + SHOWING_BITS;
        let mut coarse = places.to_vec();
        while !coarse.is_empty() {
            self.boxes.refine(&coarse, |own| (enough as u64 + 64).max(own.bits + own.bits / 2))?;
            let is_wide = |disk: &Ball| disk.radius().log2() > -enough;
            coarse.retain(|&place| self.boxes.all[place].disks.iter().any(is_wide));
        }
        self.adopt_suspects(places)
    }

    /// Records the rational solutions that show in the boxes at these places.
    fn adopt_suspects(&mut self, places: &[usize]) -> Result<(), Stop> {
        let guess = |&place: &usize| {
            let own = &self.boxes.all[place];
            let values = own.disks.iter().zip(&self.listed[&place]);
            values
                .map(|(disk, known)| known.clone().or_else(|| suspect(disk, own.bits)))
                .collect::<Option<Vec<_>>>()
        };
        for (values, &place) in places.iter().share(1, guess).zip(places) {
            values.map(|values| self.adopt(values, &[place])).transpose()?;
        }
        Ok(())
    }

    /// Records a rational point, if it is the solution at one of these places.
    fn adopt(&mut self, values: Vec<Rational>, places: &[usize]) -> Result<(), Stop> {
        let is_near = |&place: &usize| {
            self.boxes.all[place]
                .disks
                .iter()
                .zip(&values)
                .all(|(disk, value)| crate::point::may_be(disk, value))
        };
        let near: Vec<usize> = places.iter().copied().filter(is_near).collect();
        let values: Vec<_> = values.into_iter().map(Some).collect();
        for place in self.boxes.having(&values, &near)? {
            self.listed.insert(place, values.clone());
        }
        Ok(())
    }

    /// The settled points, with the conjugates of those that are not real.
    pub fn points(&self, bits: u64) -> Vec<Point> {
        let point = |(&place, known): (&usize, &Vec<Option<Rational>>)| {
            let own = &self.boxes.all[place];
            let coordinate = |(disk, known): (&Ball, &Option<Rational>)| {
                known.clone().map_or_else(|| sides(disk, bits), exact_coordinate)
            };
            Point::with_conjugate(
                own.disks.iter().zip(known).map(coordinate).collect(),
                own.is_real,
                1,
            )
        };
        self.listed.iter().share(8, point).flatten().collect()
    }
}
