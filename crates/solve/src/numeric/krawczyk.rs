//! Proves that a box holds exactly one solution, by the test of Krawczyk, "Newton-Algorithmen zur
//! Bestimmung von Nullstellen mit Fehlerschranken".
//!
//! For any matrix Y, let x − Y·F(x) map a product of disks into its interior, by a bound on its
//! derivative there. Then it contracts, Y is regular, and its one fixed point is a simple zero of F.
//! If the centres are real, so is that zero, since its conjugate is another.

use eliminant_arith::simd::LANES;
use eliminant_arith::{Ball, Context, Scaled, Stop};

use super::arithmetic::{Arithmetic, Doubles, Lanes, Long, Size, solve};
use super::equations::Equations;

/// The bits of a double.
pub const DOUBLE_BITS: u64 = 53;
/// The disks are this many times Newton's step.
const INFLATION: f64 = 8.0;
/// A better Y is worth its cost if so many steps would still be needed with the old one.
const STEPS_PER_INVERSE: f64 = 8.0;

/// A box with exactly one solution, which is simple.
#[derive(Clone)]
pub struct Isolated {
    /// A disk for each unknown of the input.
    pub disks: Vec<Ball>,
    /// If not, the box does not meet its conjugate.
    pub is_real: bool,
    /// The bits that the centre was refined to, relative to its largest coordinate after scaling.
    pub bits: u64,
    /// The bits of the Y that served.
    guard: u64,
}

impl Isolated {
    /// False only if the boxes are apart.
    pub fn meets(&self, other: &Self) -> bool {
        let meet = |(left, right): (&Ball, &Ball)| {
            left.distance(right) <= (left.radius() + right.radius()) * 1.01.into()
        };
        self.disks.iter().zip(&other.disks).all(meet)
    }

    /// True only if the other box is inside, so that a solution there is ours.
    pub fn holds(&self, other: &Self) -> bool {
        let holds = |(outer, inner): (&Ball, &Ball)| {
            (outer.distance(inner) + inner.radius()) * 1.01.into() <= outer.radius()
        };
        self.disks.iter().zip(&other.disks).all(holds)
    }

    pub fn conjugate(&self) -> Self {
        Self { disks: self.disks.iter().cloned().map(Ball::conjugate).collect(), ..*self }
    }

    /// The number of solutions that it stands for.
    pub fn weight(&self) -> usize {
        if self.is_real { 1 } else { 2 }
    }
}

pub struct Prover<'a> {
    equations: &'a Equations,
    doubles: Vec<[f64; 2]>,
    context: &'a Context,
}

impl<'a> Prover<'a> {
    pub fn new(equations: &'a Equations, context: &'a Context) -> Self {
        Self { equations, doubles: equations.coefficients(Lanes::<Doubles>::default()), context }
    }

    /// The solution near a scaled `point`, which was found with `guard` bits. `bits` gives the bits to
    /// refine it to, by whether it is real.
    pub fn isolate(
        &self,
        point: &[Ball],
        guard: u64,
        bits: impl Fn(bool) -> u64,
    ) -> Result<Option<Isolated>, Stop> {
        let doubt = (largest(point) + Scaled::new(1.0, -(guard as i64) / 8))
            * Scaled::new(1.0, -(guard as i64) / 3);
        if point.iter().all(|value| value.parts()[1].abs() <= doubt) {
            let point = point.iter().cloned().map(Ball::real_part).collect();
            if let Some(found) = self.prove(point, guard, bits(true), true)? {
                return Ok(Some(found));
            }
        }
        let found = self.prove(point.to_vec(), guard, bits(false), false)?;
        Ok(found.filter(|found| !found.meets(&found.conjugate())))
    }

    /// A box inside `known`, with at least `bits`, around a solution of these equations.
    pub fn within(&self, known: &Isolated, bits: u64) -> Result<Option<Isolated>, Stop> {
        let point = known.disks.iter().zip(&self.equations.shifts);
        let point: Vec<_> = point
            .map(|(disk, shift)| disk.clone().shifted(-shift).with_radius(Scaled::ZERO))
            .collect();
        for attempt in 0..4 {
            let (guard, bits) = (known.guard << attempt, bits.max(known.bits + 32) << attempt);
            let found = self.prove(point.clone(), guard, bits, known.is_real)?;
            if found.as_ref().is_some_and(|found| known.holds(found)) {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Refines by x − Y·F(x), and then applies the test.
    fn prove(
        &self,
        mut point: Vec<Ball>,
        guard: u64,
        bits: u64,
        is_real: bool,
    ) -> Result<Option<Isolated>, Stop> {
        let Some(mut inverse) = self.inverse(&point, guard) else { return Ok(None) };
        let (mut reached, mut quality, mut stalls) = (0.0, guard, 0);
        let bits = bits.max(guard + guard / 8);
        loop {
            self.context.check()?;
            let precision = bits.min(reached as u64 + 4 * quality) + guard;
            let step = self.step(&inverse, &point, precision);
            let scale = largest(&point) + Scaled::new(1.0, -(bits as i64));
            let accuracy = -(largest(&step) / scale).log2().max(-4.0 * bits as f64);
            let is_noise = step.iter().all(|own| own.size() <= own.radius() * 4.0.into());
            if precision == bits + guard && (accuracy >= bits as f64 || is_noise) {
                let disks = self.test(&inverse, &point, &step, (guard + 16, precision));
                let unscaled = |disks: Vec<Ball>| {
                    let disks = disks.into_iter().zip(&self.equations.shifts);
                    disks.map(|(disk, &shift)| disk.shifted(shift)).collect()
                };
                return Ok(disks.map(|disks| Isolated {
                    disks: unscaled(disks),
                    is_real,
                    bits,
                    guard,
                }));
            }
            let numbers = Long::rough(precision);
            point = point
                .iter()
                .zip(&step)
                .map(|(own, step)| numbers.add(own, &numbers.negate(step)))
                .collect();
            // Near the origin the point shrinks with the step.
            let shrinking =
                ((scale / (largest(&point) + Scaled::new(1.0, -(bits as i64)))).log2()).max(0.0);
            let gain = (accuracy - reached).max(shrinking);
            reached = accuracy.max(0.0);
            stalls += u32::from(gain < 3.0);
            if stalls > 2 {
                return Ok(None);
            } else if gain * STEPS_PER_INVERSE < bits as f64 - reached || shrinking > 8.0 {
                quality = guard.max((reached + gain.max(0.0)) as u64).min(bits);
                let Some(better) = self.inverse(&point, quality) else { return Ok(None) };
                inverse = better;
            }
        }
    }

    /// Y·F(x).
    fn step(&self, inverse: &[Ball], point: &[Ball], precision: u64) -> Vec<Ball> {
        let (equations, numbers, mut monomials) =
            (self.equations, Long::bounded(precision), Vec::new());
        equations.monomials(numbers, point, &mut monomials);
        let value =
            |row| equations.value((numbers, &equations.coefficients), &monomials, row, None);
        let values: Vec<_> = (0..point.len()).map(value).collect();
        inverse.chunks(point.len()).map(|row| numbers.dot(row.iter().zip(&values))).collect()
    }

    /// Disks around `point` that pass the test. They grow a few times, since one coordinate may be far more
    /// accurate than those that it depends on.
    fn test(
        &self,
        inverse: &[Ball],
        point: &[Ball],
        step: &[Ball],
        (bits, precision): (u64, u64),
    ) -> Option<Vec<Ball>> {
        let (equations, size, numbers) = (self.equations, point.len(), Long::bounded(bits));
        let least = largest(step) * Scaled::new(1.0, -8) + Scaled::new(1.0, -4 * precision as i64);
        let mut radii: Vec<_> =
            step.iter().map(|own| (own.reach() + least) * INFLATION.into()).collect();
        let (one, minus_one) = (numbers.number([1.0, 0.0]), numbers.number([-1.0, 0.0]));
        for _ in 0..3 {
            let disks = point
                .iter()
                .zip(&radii)
                .map(|(centre, &radius)| centre.clone().with_radius(radius));
            let (disks, mut monomials): (Vec<_>, _) = (disks.collect(), Vec::new());
            equations.monomials(numbers, &disks, &mut monomials);
            let mut images: Vec<_> = step.iter().map(Ball::reach).collect();
            for (column, &radius) in radii.iter().enumerate() {
                let slope = |row| {
                    equations.value(
                        (numbers, &equations.coefficients),
                        &monomials,
                        row,
                        Some(column),
                    )
                };
                let slopes: Vec<_> = (0..size).map(slope).collect();
                for (row, image) in images.iter_mut().enumerate() {
                    let products = inverse[row * size..].iter().zip(&slopes);
                    let entry =
                        numbers.dot(products.chain((row == column).then_some((&one, &minus_one))));
                    *image = *image + entry.reach() * radius;
                }
            }
            if images.iter().zip(&radii).all(|(&image, &radius)| image * 2.0.into() <= radius) {
                return Some(disks);
            }
            radii = images.into_iter().map(|image| (image + least) * INFLATION.into()).collect();
        }
        None
    }

    /// The inverse of the Jacobian, roughly, row by row.
    fn inverse(&self, point: &[Ball], bits: u64) -> Option<Vec<Ball>> {
        if bits <= DOUBLE_BITS {
            self.inverse_in::<LANES, _>((Lanes::<Doubles>::default(), &self.doubles), point)
        } else {
            self.inverse_in((Long::rough(bits), &self.equations.coefficients), point)
        }
    }

    fn inverse_in<const W: usize, A: Arithmetic<W>>(
        &self,
        (numbers, coefficients): (A, &[A::Coefficient]),
        point: &[Ball],
    ) -> Option<Vec<Ball>> {
        let (size, point): (_, Vec<_>) =
            (point.len(), point.iter().map(|own| numbers.near(own)).collect());
        let floor = A::Size::exp(-0.09 * numbers.bits() as f64);
        let weights: Vec<_> =
            point.iter().map(|own| numbers.sizes(own).map(|size| size + floor)).collect();
        let (mut matrix, mut monomials) = (vec![A::Number::default(); 2 * size * size], Vec::new());
        numbers.run(
            #[inline(always)]
            || {
                self.equations.monomials(numbers, &point, &mut monomials);
                for (index, row) in matrix.chunks_exact_mut(2 * size).enumerate() {
                    for (column, entry) in row[..size].iter_mut().enumerate() {
                        *entry = self.equations.value(
                            (numbers, coefficients),
                            &monomials,
                            index,
                            Some(column),
                        );
                    }
                    row[size + index] = numbers.number([1.0, 0.0]);
                }
                solve(numbers, &mut matrix, &weights, &mut weights.clone());
            },
        );
        matrix
            .chunks(2 * size)
            .flat_map(|row| &row[size..])
            .map(|entry| numbers.ball(entry, 0))
            .collect()
    }
}

fn largest(values: &[Ball]) -> Scaled {
    values.iter().map(Ball::size).fold(Scaled::ZERO, Size::or_above)
}

#[test]
fn only_a_simple_solution_passes_the_test() {
    let context = &Context::new();
    let isolate = |text: &str, point: [[f64; 2]; 2]| {
        let equations = &Equations::new(&eliminant_poly::read::integral(text, "xy"));
        let point = point.iter().zip(&equations.shifts);
        let point: Vec<_> =
            point.map(|(own, shift)| Ball::point(own.map(Scaled::from)).shifted(-shift)).collect();
        let prover = Prover::new(equations, context);
        // The test alone, without refining, must refuse a point that is no solution.
        let passes = prover.inverse(&point, DOUBLE_BITS).is_some_and(|inverse| {
            prover.test(&inverse, &point, &prover.step(&inverse, &point, 99), (99, 99)).is_some()
        });
        (passes, prover.isolate(&point, DOUBLE_BITS, |_| 200).unwrap().map(|found| found.is_real))
    };
    let near = [[1.000001, 0.0], [0.999999, 0.0]];
    assert_eq!(isolate("x^2 - y, x y - 1", near), (true, Some(true)));
    assert_eq!(isolate("x^2 + y, y - 1", [[0.0, 1.000001], [1.0, 0.0]]), (true, Some(false)));
    assert_eq!(isolate("(x - 1)^2, x - y", near), (false, None));
    assert_eq!(isolate("10^30 (x - 1)^2 + 1, x - y", near), (false, None));
    assert_eq!(isolate("x^2 + y^2 + 1, x - y", near), (false, None));
}
