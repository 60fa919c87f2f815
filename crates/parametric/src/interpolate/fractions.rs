//! The whole result modulo one prime: first the few denominators, then the numerators.
//!
//! On the line from a fixed point s to any point x, an output is a fraction in one variable. Its
//! denominator D gives D(x)/D(s), which is a polynomial in x that can be interpolated like any other.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use eliminant_arith::simd::{LANES, Pack};
use eliminant_arith::{
    Carrier, Context, Field, FiniteField, Integer, PrimeLanes, Random, Ring, Share, Stop, WordField,
};
use eliminant_euclid::Euclid;
use eliminant_euclid::interpolation::{Shape, Values, random_point};
use eliminant_euclid::univariate::{
    PointTree, Recurrence, divide, divide_exactly, evaluate, inverses, monic, product, scaled,
    subtract, trimmed,
};
use eliminant_groebner::Error;
use eliminant_poly::{Builder, Layout, Order};

use super::probe::{Evaluator, Probe, Template};
use super::support::{Image, Interpolator, Point, SMALL_GRID, Source, Sparse, Support};

/// Fractions whose degrees add up to more are left to other methods.
const MOST_DEGREE: usize = 1 << 13;

/// For each factor, its power in a denominator.
type Powers = Vec<u32>;

/// The part of one element's denominator that earlier factors do not explain.
struct Stage {
    element: usize,
    known: Powers,
    /// So many of its first coefficients show that part. Later ones tend to have higher degrees.
    coefficients: usize,
    /// The degrees of the numerator and of that part.
    degrees: [usize; 2],
}

/// What the first prime has shown.
pub struct Plan {
    /// Each with the multiplicities of its square-free parts, which are the next factors.
    stages: Vec<(Stage, Support, Vec<u32>)>,
    powers: Vec<Powers>,
    degree: u64,
    /// The coefficients of all elements, with denominators cleared.
    pub numerators: Support,
}

impl Plan {
    /// The parts of denominators modulo the first prime.
    pub fn denominators(&self) -> impl Iterator<Item = &Image> {
        self.stages.iter().map(|stage| &stage.1.first[0])
    }
}

/// The work modulo one prime.
pub struct Modular<'a> {
    template: &'a Template,
    probe: &'a Probe,
    field: WordField,
    lanes: PrimeLanes,
    inputs: Evaluator<Pack>,
    /// The parameters, and then the factors of denominators that are known.
    factors: Vec<Image>,
    points: &'a AtomicU64,
    context: &'a Context,
    quiet: Context,
}

impl<'a> Modular<'a> {
    /// `points` counts the work, for the observer.
    pub fn new(
        (template, probe): (&'a Template, &'a Probe),
        prime: u32,
        points: &'a AtomicU64,
        context: &'a Context,
    ) -> Result<Self, Stop> {
        let (field, lanes) = (WordField::new(prime.into()), PrimeLanes::new([prime; LANES]));
        let inputs = template.coefficients.map(|value: &Integer| lanes.integer(value));
        let parameter = |index| {
            let mut term = Builder::new(&Layout::new(template.parameters, &Order::GREVLEX));
            term.push_powers(&[(index, 1)], 1)?;
            Ok(term.finish(&field))
        };
        let factors = (0..template.parameters).map(parameter).collect::<Result<_, Stop>>()?;
        let quiet = context.silent();
        Ok(Self { template, probe, field, lanes, inputs, factors, points, context, quiet })
    }

    /// At each point, the coefficients of the `elements` times their denominators. With `weights`,
    /// only one combination of the coefficients of each.
    fn source<'b>(
        &'b self,
        elements: &'b [(usize, &Powers)],
        weights: Option<&'b [u64]>,
        degree: u64,
    ) -> impl Fn(&[Point]) -> Values<WordField> + Sync + 'b {
        let lanes = &self.lanes;
        let is_used =
            |at: usize| elements.iter().any(|own| own.1.get(at).is_some_and(|&power| power > 0));
        let used = self
            .factors
            .iter()
            .enumerate()
            .map(|(at, own)| own.slice(0..own.len() * usize::from(is_used(at))));
        let factors = Evaluator::new(&Vec::from_iter(used)).map(|&value| lanes.pack(|_| value));
        let weights = weights.map(|all| Vec::from_iter(all.iter().map(|&own| lanes.pack(|_| own))));
        let batch = move |points: &[Point]| -> Values<WordField> {
            self.context.check()?;
            let coordinate = |at: usize| lanes.pack(|lane| points[lane % points.len()][at]);
            let point = Vec::from_iter((0..self.template.parameters).map(coordinate));
            let inputs = (lanes, self.inputs.at(lanes, &point));
            let rows = match self.probe.replay(self.template, inputs, &self.quiet) {
                Ok(Some(rows)) => rows,
                Err(Error::Stop(stop)) => return Err(stop),
                _ => return Ok(None),
            };
            let (factors, mut outputs) = (factors.at(lanes, &point), Vec::new());
            for &(element, powers) in elements {
                let used = factors.iter().zip(powers).filter(|own| *own.1 > 0);
                let scale = used.fold(lanes.one(), |scale, (factor, &power)| {
                    lanes.multiply(&scale, &lanes.power(factor, power.into()))
                });
                let Some(weights) = &weights else {
                    outputs.extend(rows[element].iter().map(|value| lanes.multiply(value, &scale)));
                    continue;
                };
                let mut sum = Default::default();
                rows[element]
                    .iter()
                    .zip(weights)
                    .for_each(|(own, by)| lanes.accumulate(&mut sum, own, by));
                outputs.push(lanes.multiply(&lanes.take(&mut sum), &scale));
            }
            let lane = |lane| outputs.iter().map(|value| lanes.unpack(value, lane)).collect();
            Ok(Some((0..points.len()).map(lane).collect()))
        };
        move |points| {
            let least = 1 + 100_000 / self.probe.work() as usize;
            let batches = points.chunks(LANES).share(least, &batch);
            let batches = batches.collect::<Result<Option<Vec<_>>, Stop>>()?;
            let before = self.points.fetch_add(points.len() as u64, Relaxed);
            let now = before + points.len() as u64;
            if before >> 14 != now >> 14 || before == 0 {
                self.context.report_sampled(degree, now);
            }
            Ok(batches.map(|batches| batches.into_iter().flatten().collect()))
        }
    }

    fn weights(&self, count: usize, random: &mut Random) -> Vec<u64> {
        let most = self.probe.sample.iter().map(Vec::len).max().unwrap_or(0);
        random_point(&self.field, most.min(count), &[], random)
    }

    fn along(&self, start: &[u64], direction: &[u64], node: u64) -> Point {
        let step = |(at, by)| self.field.add(at, &self.field.multiply(by, &node));
        start.iter().zip(direction).map(step).collect()
    }

    /// Finds the denominators and all terms. `None` means bad luck.
    pub fn discover(mut self, random: &mut Random) -> Result<Option<Plan>, Stop> {
        let (field, context, parameters) =
            (&self.field.clone(), self.context, self.template.parameters);
        let line = [(); 2].map(|()| random_point(field, parameters, &[], random));
        let none = Powers::new();
        let elements = Vec::from_iter((0..self.probe.sample.len()).map(|element| (element, &none)));
        let Some(mut fractions) = self.on_line(&line, &elements, usize::MAX, random)? else {
            return Ok(None);
        };
        let (mut powers, mut stages) = (vec![Powers::new(); fractions.len()], Vec::new());
        loop {
            for factor in &self.factors[powers.first().map_or(0, Vec::len)..] {
                let nodes = random_point(field, factor.degree() as usize + 1, &[], random);
                let evaluator = Evaluator::new(std::slice::from_ref(factor));
                let value = |&node| evaluator.at(field, &self.along(&line[0], &line[1], node))[0];
                let values = Vec::from_iter(nodes.iter().map(value));
                let restricted = PointTree::new(field, &nodes).interpolate(&values).map(trimmed);
                let Some(restricted) = restricted.filter(|own| own.len() > 1) else {
                    return Ok(None);
                };
                for ((_, denominator), powers) in fractions.iter_mut().zip(&mut powers) {
                    let mut power = 0;
                    while let Some(rest) = divide_exactly(field, denominator, &restricted) {
                        (*denominator, power) = (rest, power + 1);
                    }
                    powers.push(power);
                }
            }
            let open = (0..fractions.len()).filter(|&at| fractions[at].1.len() > 1);
            let Some(element) = open.min_by_key(|&at| (fractions[at].1.len(), fractions[at].0))
            else {
                break;
            };
            let degrees = [fractions[element].0, fractions[element].1.len() - 1];
            let mut stage = Stage {
                element,
                known: powers[element].clone(),
                coefficients: usize::MAX,
                degrees,
            };
            if degrees[0] > degrees[1] + 4 && parameters > 1 {
                let own = self
                    .on_line(&line, &[(element, &stage.known)], 3, random)?
                    .map(|mut own| own.remove(0));
                if let Some((above, _)) = own.filter(|own| own.1.len() == degrees[1] + 1) {
                    (stage.coefficients, stage.degrees[0]) = (3, above);
                }
            }
            let Some(support) = self.denominator(&stage, None, random)? else { return Ok(None) };
            if support.first[0].degree() != degrees[1] as u64 || stages.len() > 2 * fractions.len()
            {
                return Ok(None);
            }
            let multiplicities = self.adopt(&support.first[0])?;
            stages.push((stage, support, multiplicities));
        }
        let degree = fractions.iter().map(|own| own.0).max().unwrap_or(0) as u64;
        let elements = Vec::from_iter(powers.iter().enumerate());
        let outputs = self.probe.sample.iter().map(Vec::len).sum();
        let source = &self.source(&elements, None, degree);
        let found = Interpolator { field, source, random, context }
            .discover((outputs, parameters, degree))?;
        Ok(found.map(|numerators| Plan { stages, powers: powers.clone(), degree, numerators }))
    }

    /// The parts of denominators, in the sequence of their stages. They are the images of `known`
    /// ones, if there are any. `None` means bad luck.
    pub fn denominators(
        &mut self,
        plan: &Plan,
        known: &[Vec<Integer>],
        random: &mut Random,
    ) -> Result<Option<Vec<Image>>, Stop> {
        let mut all = Vec::new();
        for (index, (stage, support, multiplicities)) in plan.stages.iter().enumerate() {
            let found =
                match known.get(index) {
                    Some(own) => Some(vec![support.first[0].with_coefficients(
                        own.iter().map(|own| self.field.integer(own)).collect(),
                    )]),
                    None => self.denominator(stage, Some(support), random)?.map(|own| own.first),
                };
            match found.filter(|found| {
                found[0].len() == support.first[0].len() && !found[0].coefficients().contains(&0)
            }) {
                Some(found) if self.adopt(&found[0])? == *multiplicities => all.extend(found),
                _ => return Ok(None),
            }
        }
        Ok(Some(all))
    }

    /// After [`Self::denominators`], the coefficients of all elements. `None` means bad luck.
    pub fn numerators(&self, plan: &Plan, random: &mut Random) -> Result<Option<Vec<Image>>, Stop> {
        let elements = Vec::from_iter(plan.powers.iter().enumerate());
        let source = &self.source(&elements, None, plan.degree);
        Interpolator { field: &self.field, source, random, context: self.context }
            .again(&plan.numerators)
    }

    /// Takes the square-free parts for factors. Unlike irreducible ones, they are the same over Q.
    fn adopt(&mut self, denominator: &Image) -> Result<Vec<u32>, Stop> {
        let parts = Euclid::new(&self.field, &self.quiet).squarefree(denominator)?.factors;
        let (parts, multiplicities): (Vec<_>, _) = parts.into_iter().unzip();
        self.factors.extend(parts);
        Ok(multiplicities)
    }

    /// For so many first `coefficients` of each element on a line, the greatest degree of a
    /// numerator, and the common denominator.
    #[expect(clippy::type_complexity)]
    fn on_line(
        &self,
        [start, direction]: &[Point; 2],
        elements: &[(usize, &Powers)],
        coefficients: usize,
        random: &mut Random,
    ) -> Result<Option<Vec<(usize, Vec<u64>)>>, Stop> {
        let (field, weights) = (&self.field, self.weights(coefficients, random));
        let source = self.source(elements, Some(&weights), 0);
        let (mut nodes, mut rows) = (Vec::new(), Vec::<Vec<u64>>::new());
        let mut found = vec![None; elements.len()];
        while found.contains(&None) && nodes.len() < MOST_DEGREE {
            let more = random_point(field, nodes.len().max(16), &[], random);
            let points = more.iter().map(|&node| self.along(start, direction, node));
            let Some(values) = source(&Vec::from_iter(points))? else { return Ok(None) };
            nodes.extend(more);
            rows.extend(values);
            let linear = Vec::from_iter(nodes.iter().map(|node| [field.negate(node), 1]));
            let modulus = product(field, &Vec::from_iter(linear.iter().map(|own| &own[..])));
            let tree = PointTree::new(field, &nodes);
            for (at, fraction) in found.iter_mut().enumerate().filter(|own| own.1.is_none()) {
                self.context.check()?;
                let values = Vec::from_iter(rows.iter().map(|row| row[at]));
                let Some(residue) = tree.interpolate(&values) else { return Ok(None) };
                *fraction = reconstructed(field, [modulus.clone(), trimmed(residue)]);
            }
        }
        Ok(found.into_iter().collect())
    }

    /// The part of a denominator that a stage is about. Its `support` is known after the first prime.
    fn denominator(
        &self,
        stage: &Stage,
        support: Option<&Support>,
        random: &mut Random,
    ) -> Result<Option<Support>, Stop> {
        let (field, [above, below]) = (&self.field, stage.degrees);
        let start = random_point(field, self.template.parameters, &[], random);
        let nodes = random_point(field, above + below + 3, &[], random);
        // With these weights, the sums of value · nodeᵏ obey the denominator as a recurrence.
        let distances = nodes.iter().enumerate().map(|(at, node)| {
            let others = nodes[..at].iter().chain(&nodes[at + 1..]);
            others.fold(1, |all, other| field.multiply(&all, &field.subtract(node, other)))
        });
        let Some(first) = inverses(field, &Vec::from_iter(distances)) else { return Ok(None) };
        let next = |row: &Vec<u64>| {
            Some(row.iter().zip(&nodes).map(|(own, node)| field.multiply(own, node)).collect())
        };
        let rows = Vec::from_iter(std::iter::successors(Some(first), next).take(2 * below + 2));

        let (elements, weights) =
            ([(stage.element, &stage.known)], self.weights(stage.coefficients, random));
        let outputs = self.source(&elements, Some(&weights), below as u64);
        let restriction = |line: &[Vec<u64>]| {
            let line = Vec::from_iter(line.iter().map(|own| own[0]));
            let mut recurrence = Recurrence::new(field);
            recurrence.extend(field, &[rows.iter().map(|row| field.dot(row, &line)).collect()]);
            let found = recurrence.settled().filter(|own| own.len() == below + 1 && own[0] != 0)?;
            Some(scaled(field, found, field.inverse(&found[0])))
        };
        let on_lines = |directions: Vec<Point>| -> Values<WordField> {
            let line = |direction: &Point| {
                Vec::from_iter(nodes.iter().map(|&node| self.along(&start, direction, node)))
            };
            let values = outputs(&Vec::from_iter(directions.iter().flat_map(line)))?;
            Ok(values
                .and_then(|values| values.chunks(nodes.len()).share(64, restriction).collect()))
        };
        let at_points: Source = &|points| {
            let direction = |point: &Point| {
                point.iter().zip(&start).map(|(to, from)| field.subtract(to, from)).collect()
            };
            let lines = on_lines(points.iter().map(direction).collect())?;
            Ok(lines.map(|lines| lines.iter().map(|own| vec![evaluate(field, own, &1)]).collect()))
        };

        // A line shows all homogeneous parts about its start at once, which is best for a dense polynomial.
        let (context, degrees) = (self.context, vec![below as u32; start.len() - 1]);
        let lines = Shape::count(&degrees, below as u64);
        let mut sparse = Interpolator { field, source: at_points, random, context };
        match support {
            Some(known) if (known.first[0].len() as f64) < lines => {
                return Ok(sparse.again(known)?.map(Support::of));
            }
            None if lines > SMALL_GRID / 8.0 => {
                let Some(bounds) = sparse.degrees(start.len(), below)? else { return Ok(None) };
                match sparse.sparse(1, &bounds, if lines < 1e7 { lines / 3.0 } else { f64::MAX })? {
                    Sparse::Found(support) => return Ok(Some(support)),
                    Sparse::Unlucky => return Ok(None),
                    Sparse::TooMany => {}
                }
            }
            _ => {}
        }
        let source: Source =
            &|slopes| on_lines(slopes.iter().map(|own| [&[1], &own[..]].concat()).collect());
        let mut dense = Interpolator { field, source, random, context };
        let shape = dense.shape(&degrees, below as u64)?;
        let Some(parts) = dense.on_grid(&shape, &degrees, below + 1)? else { return Ok(None) };
        Ok(self.shifted(&parts, &start)?.map(|own| Support::of(vec![own])))
    }

    /// The polynomial whose homogeneous `parts` about `start` are given, each with one for its first variable.
    fn shifted(&self, parts: &[Image], start: &[u64]) -> Result<Option<Image>, Stop> {
        let (field, layout) = (&self.field, &Layout::new(start.len(), &Order::GREVLEX));
        let mut sum = Builder::new(layout);
        for (degree, part) in (0u64..).zip(parts) {
            for (monomial, &value) in part.terms() {
                let Some(rest) = degree.checked_sub(part.layout().degree(monomial)) else {
                    return Ok(None);
                };
                sum.push(
                    &[&[rest as u32], &part.layout().exponents(monomial)[..]].concat(),
                    value,
                )?;
            }
        }
        let mut whole = sum.finish(field);
        for (variable, from) in start.iter().enumerate() {
            let step = Image::from_dense(field, layout, variable, vec![field.negate(from), 1])?;
            let (mut powers, degree) =
                (whole.coefficients_in(variable, |_| true), whole.degree_in(variable));
            whole = Image::zero(layout);
            for power in (0..=degree).rev() {
                whole = whole.multiply(&step, field, self.context)?;
                whole = powers.remove(&power).iter().fold(whole, |sum, own| sum.add(own, field));
            }
        }
        Ok(Some(whole))
    }
}

/// The degree of the numerator and the denominator of the fraction that has a residue, if its
/// degrees leave two values to spare. Euclid's algorithm shows it by a quotient of degree three.
fn reconstructed(
    field: &WordField,
    [mut high, mut low]: [Vec<u64>; 2],
) -> Option<(usize, Vec<u64>)> {
    let (mut before, mut denominator) = (Vec::new(), vec![1]);
    while !low.is_empty() {
        if high.len() >= low.len() + 3 {
            return Some((low.len() - 1, monic(field, denominator)));
        }
        let (quotient, rest) = divide(field, &high, &low);
        let next = subtract(field, before, &field.convolve(&quotient, &denominator));
        (high, low, before, denominator) = (low, trimmed(rest), denominator, next);
    }
    None
}
