//! The default method, for one degree.
//!
//! The cofactors (t, s) of f and g have s·f − t·g ≡ 0 modulo the step, and that difference is small.
//! So they are short in the *congruence lattice*, which has no rows for digits. Where they are not
//! among its shortest vectors, or where it is large, divisor or cofactors come from their directions.

use eliminant_arith::big::traits::{Pow, SignificantBits};
use eliminant_arith::big::{content, height};
use eliminant_arith::{Context, Integer, Scaled, Stop};
use eliminant_lattice::{reduce_roughly, short_vectors};

use crate::digits::Digits;
use crate::direction::{Line, along};
use crate::errors::{Errors, length};
use crate::frame::Frame;
use crate::judge::Judge;
use crate::kernel::{Kernel, solve, triangular};
use crate::matrix::Matrix;
use crate::nearest::{MOST_RANK, Runs, quotient};
use crate::newton::Fit;
use crate::squares::{Floats, Squares};

/// Up to this rank the congruence lattice takes a millisecond or two, and goes first.
const SMALL_RANK: usize = 48;
/// The reduced vectors whose combinations are tried.
const COMBINED: usize = 10;
/// The candidates of one lattice: for small inputs, and at least. A search that does not know the
/// errors cannot rule out degrees, and takes fewer.
const CANDIDATES: [usize; 2] = [400, 6];

/// What all hypotheses on the errors share.
pub struct Degree<'a> {
    frame: &'a Frame,
    /// The first inputs, which find the divisor for all.
    leaders: usize,
    mapping: Matrix,
    least: (Scaled, Floats),
    fit: Option<Option<Fit>>,
    context: &'a Context,
}

impl<'a> Degree<'a> {
    pub fn new(frame: &'a Frame, leaders: usize, context: &'a Context) -> Self {
        let mapping = frame.subresultant(leaders);
        Self { frame, leaders, least: Squares::new(&mapping).least(), mapping, fit: None, context }
    }

    fn values(&self) -> &'a [Integer] {
        self.frame.values(0..self.leaders)
    }

    /// Offers candidates to the judge until it is convinced.
    pub fn search(&mut self, judge: &mut Judge) -> Result<(), Stop> {
        let (errors, count) = (&judge.errors.clone(), self.values().len() as f64);
        // The errors change the mapping by at most their sum, so it was not singular without them.
        let bound = errors.bound.as_ref().map(|bound| Scaled::from_integer(bound, 0));
        if bound.is_some_and(|bound| self.least.0 > bound * (count * self.leaders as f64).into()) {
            return Ok(());
        }
        let Some(kernels) = Kernel::all(&self.mapping, errors, self.context)? else {
            return Ok(());
        };
        // Under a loose bound, the first allowed answer can be far from the nearest.
        judge.enough = f64::INFINITY;
        if errors.bound.as_ref().is_none_or(|bound| *bound > &errors.step << 4u32) {
            let noise = self.noise()?.map(|noise| noise + Scaled::from_integer(&errors.step, 0));
            // An estimate from few values can be far too low.
            let slack = 1.5 + 8.0 / self.freedom();
            judge.enough =
                noise.map_or(f64::INFINITY, |noise| noise.log2() + count.log2() / 2.0 + slack);
        }
        let rank = Runs::new(errors).rank(self.mapping.rows.len(), self.mapping.width);
        if rank <= SMALL_RANK {
            self.by_lattice(&kernels, judge)?;
        }
        let is_hopeless = !judge.is_convinced() && self.by_directions(&kernels, judge)?;
        if (SMALL_RANK + 1..=MOST_RANK).contains(&rank)
            && bound.is_some()
            && !judge.is_hurried
            && !is_hopeless
            && !judge.is_convinced()
        {
            self.by_lattice(&kernels, judge)?;
        }
        Ok(())
    }

    /// How many candidates to take from a lattice: first one alone, which is nearly always the
    /// answer and needs no enumeration, and then more unless the judge is in a hurry.
    fn counts(&self, judge: &Judge) -> impl Iterator<Item = usize> + use<> {
        let cost = self.values().len()
            * self.mapping.rows.len()
            * (1 + height(self.values()) as usize / 64);
        let [most, least] = CANDIDATES;
        let is_pruned = judge.errors.bound.is_some() && judge.errors.base.is_none();
        let more = if is_pruned {
            (2_000_000 / cost).clamp(least, most)
        } else {
            (40_000 / cost).clamp(least, most / 8)
        };
        [1, more].into_iter().take(if judge.is_hurried { 1 } else { 2 })
    }

    fn by_lattice(&self, kernels: &[Kernel], judge: &mut Judge) -> Result<(), Stop> {
        let (step, size) = (&judge.errors.step, self.mapping.rows.len());
        let rows =
            triangular(kernels.iter().flat_map(|kernel| kernel.generators(step)), size, step)
                .into_iter()
                .map(|row| {
                    let image =
                        self.mapping.combine(&row).into_iter().map(|value| value / step).collect();
                    (row, image)
                });
        let basis = reduce_roughly(Runs::new(&judge.errors).lattice(rows), self.context)?;
        for count in self.counts(judge) {
            let vectors = short_vectors(&basis[..basis.len().min(COMBINED)], count, self.context)?;
            for (index, mut vector) in vectors.into_iter().enumerate().skip(usize::from(count > 1))
            {
                vector.truncate(size);
                self.offer_cofactors(
                    self.frame.cofactors_of(vector),
                    judge.is_thorough(index),
                    judge,
                )?;
                if judge.is_convinced() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// The size of one error, if all are alike, by the fit. That absorbs the share of its unknowns.
    fn noise(&mut self) -> Result<Option<Scaled>, Stop> {
        let values = self.values();
        if self.fit.is_none() {
            self.fit =
                Some(Fit::new(self.frame, &self.least.1, height(values) + 48, self.context)?);
        }
        Ok(self.fit.iter().flatten().next().map(|fit| fit.distance / self.freedom().sqrt().into()))
    }

    /// The coefficients less the unknowns, one of which is only a scale.
    fn freedom(&self) -> f64 {
        (self.values().len() + 1)
            .saturating_sub(self.frame.divisor_terms() + self.mapping.rows.len())
            .max(1) as f64
    }

    /// True if even the real numbers have no divisor within the bound.
    fn by_directions(&mut self, kernels: &[Kernel], judge: &mut Judge) -> Result<bool, Stop> {
        let (Some(noise), Some(Some(fit))) = (self.noise()?, &self.fit) else { return Ok(false) };
        let (frame, values, errors, context) =
            (self.frame, self.values(), judge.errors.clone(), self.context);
        let root = Scaled::from((values.len() as f64).sqrt());
        if errors
            .bound
            .as_ref()
            .is_some_and(|bound| fit.distance > Scaled::from_integer(bound, 2) * root)
        {
            return Ok(true);
        }
        let noise = noise + Scaled::from_integer(&errors.step, -2);
        let bits = ((length(values) / (noise * root)).log2() - 1.0).max(0.0) as u64;
        let (mut divisors, mut cofactors) = (Vec::new(), Vec::new());
        for (power, vector) in kernels.iter().filter_map(Kernel::line) {
            let vector = frame.cofactors_of(vector.to_vec());
            let divisor =
                solve(&frame.by_cofactors(&vector), values, std::slice::from_ref(&power), context)?;
            divisors.extend(divisor.and_then(|divisor| Line::new(power.clone(), &divisor)));
            cofactors.extend(Line::new(power, &vector));
        }
        for count in self.counts(judge) {
            for (real, lines, is_divisor) in
                [(&fit.divisor, &divisors, true), (&fit.cofactors, &cofactors, false)]
            {
                for (index, vector) in
                    along(real, bits, lines, count, context)?.into_iter().enumerate()
                {
                    match is_divisor {
                        true => {
                            self.offer_divisor(vector, Vec::new(), judge.is_thorough(index), judge)?
                        }
                        false => self.offer_cofactors(vector, judge.is_thorough(index), judge)?,
                    }
                    if judge.is_convinced() {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(false)
    }

    fn offer_cofactors(
        &self,
        cofactors: Vec<Integer>,
        thorough: bool,
        judge: &mut Judge,
    ) -> Result<(), Stop> {
        let Some((cofactors, _)) = primitive(cofactors) else { return Ok(()) };
        let found = quotient(
            &self.frame.by_cofactors(&cofactors),
            self.values(),
            &judge.errors,
            thorough,
            self.context,
        )?;
        let Some((divisor, content)) = found.and_then(primitive) else { return Ok(()) };
        self.offer_divisor(
            divisor.clone(),
            crate::kernel::scaled(&cofactors, &content),
            thorough,
            judge,
        )?;
        // The cofactors that this divisor asks for can be better still.
        if judge.is_convinced() {
            Ok(())
        } else {
            self.offer_divisor(divisor, Vec::new(), thorough, judge)
        }
    }

    /// Finds the cofactors that are missing after the given ones.
    fn offer_divisor(
        &self,
        divisor: Vec<Integer>,
        mut cofactors: Vec<Integer>,
        thorough: bool,
        judge: &mut Judge,
    ) -> Result<(), Stop> {
        for input in self.frame.count_of(&cofactors)..self.frame.inputs() {
            let (matrix, target) = (
                self.frame.by_divisor(&divisor, input..input + 1),
                self.frame.values(input..input + 1),
            );
            let Some(cofactor) = quotient(&matrix, target, &judge.errors, thorough, self.context)?
            else {
                return Ok(());
            };
            cofactors.extend(cofactor);
        }
        judge.offer(self.frame, divisor, cofactors);
        Ok(())
    }

    /// The errors to try if only their base is known. The mapping shows how many low digits can be
    /// trusted at most, and the fit shows about where the highest wrong one is. Single digits come first.
    pub fn hypotheses(
        &mut self,
        open: &Errors,
        base: &Integer,
        single: bool,
    ) -> Result<Vec<Errors>, Stop> {
        let width = (height(self.values()) / (base.significant_bits() - 1)) as u32 + 1;
        let mut depth = Integer::from(1);
        for power in open.clone().above(base, width).powers {
            let short = power.shortened();
            let reached = Kernel::of(&self.mapping, &short, self.context)?.depth();
            depth *= if reached == short.value {
                Kernel::of(&self.mapping, &power, self.context)?.depth()
            } else {
                reached
            };
        }
        let trusted = (0..width)
            .take_while(|&count| &depth % base.pow(u64::from(count) + 1) == 0u32)
            .count() as u32;

        // A digit can agree by chance, in a small base more than one.
        let spare = (8 / (base.significant_bits() as u32 - 1)).clamp(1, 4);
        let lows = (trusted.saturating_sub(spare)..=trusted).rev();
        let digits = |positions| open.clone().in_digits(&Digits { base: base.clone(), positions });
        let mut list: Vec<Errors> = lows.clone().map(|low| digits(vec![low])).collect();
        if !single {
            let noise = self.noise()?.map_or(0.0, |noise| noise.log2().max(0.0));
            let highest = (noise / Scaled::from_integer(base, 0).log2()) as u32;
            list.extend(lows.clone().map(|low| open.clone().above(base, low)));
            list.extend(
                lows.filter(|low| highest > low + 1).take(1).map(|low| digits(vec![low, highest])),
            );
        }
        Ok(list)
    }
}

/// The vector over its content, and that; `None` for zero.
pub fn primitive(vector: Vec<Integer>) -> Option<(Vec<Integer>, Integer)> {
    let content = Some(Integer::from(content(&vector))).filter(|content| *content != 0u32)?;
    Some((vector.into_iter().map(|value| value / &content).collect(), content))
}
