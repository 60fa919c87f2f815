//! Follows paths, one in each lane, and gives a lane the next path when its own ends.
//!
//! The time is −ln τ, so that every scale gets the same care. A step extrapolates the last two points
//! and velocities, and corrects by two steps of Newton's method. How fast those contract sets the
//! length of the next. Nothing here is certain: a path may jump to another, or be lost.

use eliminant_arith::{Ball, Context, Stop};

use super::arithmetic::{Arithmetic, Size, solve};
use super::homotopy::{Family, Path};

/// The start system outweighs the other by e to this power, at first.
const START: f64 = 150.0;
/// A step is refused if its contraction is this many times the aim.
const TOLERANCE: f64 = 4.0;
/// The ends of a path are known to at least this, however ill-conditioned.
const ROUGH: f64 = 3e-5;
/// Steps at the end of a path, each of which doubles the digits twice.
const POLISHES: u32 = 3;

/// Where a path ends.
pub enum End<P> {
    /// At what seems a simple solution.
    Arrived(P),
    /// Short of one, with the logarithm of its last speed. That is low near solutions that the precision
    /// cannot tell apart, and high on the way to infinity.
    Lost(f64),
}

/// The time after which a path is given up.
pub fn depth(bits: u64) -> f64 {
    0.8 * bits as f64
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Idle,
    Start,
    Step,
    /// A try to reach the end at once.
    Leap,
    Polish(u32),
}

#[derive(Clone, Copy)]
struct Lane<S> {
    phase: Phase,
    path: usize,
    time: f64,
    step: f64,
    /// The step that led here; zero at the start.
    last: f64,
    speed: S,
    /// The speed below which a leap is worth a try.
    slow: S,
    tries: u64,
}

/// What Newton's method showed at a step, relative to the coordinates.
struct Measures<S> {
    corrections: [S; 2],
    speed: S,
}

/// The rules of the steps.
struct Rules<S> {
    /// The contraction to aim at.
    aim: f64,
    /// Smaller corrections may be rounding.
    noise: S,
    bits: u64,
}

impl<S: Size> Lane<S> {
    /// τ, and the weights of the way back to the last point, of the velocity, and of the last velocity.
    fn plan(&self) -> (S, [f64; 3]) {
        let (step, share) = (self.step, self.step / self.last);
        match self.phase {
            Phase::Idle | Phase::Polish(_) => (0.0.into(), [0.0; 3]),
            Phase::Start => (S::exp(START), [0.0; 3]),
            Phase::Leap => (0.0.into(), [0.0, 1.0, 0.0]),
            Phase::Step if self.last == 0.0 => {
                (S::exp(-self.time - step), [0.0, step.exp_m1(), 0.0])
            }
            Phase::Step => {
                let (back, ahead) = (share * share * (3.0 + 2.0 * share), step * (1.0 + share));
                (S::exp(-self.time - step), [back, ahead * (1.0 + share), ahead * share])
            }
        }
    }

    /// Whether the new point is kept, and whether the path has ended, and at a solution.
    fn judge(&mut self, measures: Measures<S>, rules: &Rules<S>) -> (bool, Option<bool>) {
        let Measures { corrections: [first, second], speed } = measures;
        let contraction = if second <= rules.noise { 0.0 } else { (second / first).to_f64() };
        let strain = (contraction / rules.aim).or_above(first.to_f64() / (2.0 * rules.aim));
        let holds = strain <= TOLERANCE && speed <= 1e100.into();
        self.tries += 1;
        match self.phase {
            Phase::Idle => return (true, None),
            Phase::Start if !(second <= ROUGH.into() && speed <= 1e100.into()) => {
                return (false, Some(false));
            }
            Phase::Start => {
                (self.phase, self.speed) = (Phase::Step, speed);
                self.step = (-3.0 - speed.ln()).clamp(0.1, START + 10.0);
                return (true, None);
            }
            Phase::Leap if holds && first <= self.speed * 0.5.into() + rules.noise => {
                self.phase = Phase::Polish(1);
                return (true, (second <= rules.noise).then_some(true));
            }
            Phase::Leap => {
                (self.phase, self.slow) = (Phase::Step, self.speed * 0.1.into());
                return (false, None);
            }
            Phase::Polish(count) => {
                self.phase = Phase::Polish(count + 1);
                let is_done = second <= rules.noise || !holds || count == POLISHES;
                return (true, is_done.then_some(second <= ROUGH.into()));
            }
            Phase::Step => {}
        }
        let factor = 0.9 / strain.sqrt().sqrt();
        if holds {
            let fall = (speed / self.speed).to_f64();
            if speed <= self.slow && (speed <= rules.noise || fall * (1.0 + 0.7 * self.step) < 1.0)
            {
                self.phase = Phase::Leap;
            }
            let most = if self.last == 0.0 { 1.0 } else { f64::INFINITY };
            (self.time, self.last, self.speed) = (self.time + self.step, self.step, speed);
            self.step = (self.step * factor.min(2.0)).min(most);
        } else {
            self.step *= if factor > 0.3 { factor.min(0.7) } else { 0.3 };
        }
        let is_stuck = self.step < 0.5 / (rules.bits * rules.bits) as f64
            || self.tries > 16 * rules.bits
            || self.time > depth(rules.bits) && self.phase != Phase::Leap;
        (holds, is_stuck.then_some(false))
    }
}

/// The ends of the paths, and the steps that all lanes took together.
#[expect(clippy::type_complexity)]
pub fn track<const W: usize, A: Arithmetic<W>>(
    numbers: A,
    mut family: Family<W, A>,
    paths: &[Path],
    aim: f64,
    context: &Context,
) -> Result<(Vec<End<Vec<Ball>>>, u64), Stop> {
    let (size, bits, zero) = (paths[0].start.len(), numbers.bits(), A::Size::from(0.0));
    let rules = Rules { aim, noise: A::Size::exp(-0.42 * bits as f64), bits };
    // Coordinates below this are measured absolutely.
    let floor = A::Size::exp(-0.09 * bits as f64);
    let fresh = |phase, path| Lane {
        phase,
        path,
        time: -START,
        step: 0.0,
        last: 0.0,
        speed: zero,
        slow: 0.3.into(),
        tries: 0,
    };
    let mut lanes = [fresh(Phase::Idle, 0); W];
    let first: Vec<_> = paths[0].start.iter().map(|&value| numbers.number(value)).collect();
    // The last, the present and the next point, and the velocities there.
    let (mut points, mut velocities) =
        ([(); 3].map(|()| first.clone()), [(); 3].map(|()| first.clone()));
    let mut matrix = vec![A::Number::default(); size * (size + 2)];
    let (mut weights, mut scales) = (vec![[zero; W]; size], vec![[zero; W]; size]);
    let mut ends: Vec<_> = paths.iter().map(|_| End::Lost(0.0)).collect();
    let (mut waiting, mut steps) = (0..paths.len(), 0);
    loop {
        for (index, lane) in
            lanes.iter_mut().enumerate().filter(|(_, lane)| lane.phase == Phase::Idle)
        {
            let Some(path) = waiting.next() else { break };
            *lane = fresh(Phase::Start, path);
            family.begin(paths[path].homotopy, index);
            for vector in points.iter_mut().chain(&mut velocities) {
                for (value, &start) in vector.iter_mut().zip(&paths[path].start) {
                    numbers.swap(value, &mut numbers.number(start), index);
                }
            }
        }
        if lanes.iter().all(|lane| lane.phase == Phase::Idle) {
            return Ok((ends, steps));
        }
        context.check()?;
        steps += 1;
        let plans = lanes.each_ref().map(Lane::plan);
        let times = plans.map(|plan| plan.0);
        let [back, ahead, behind] = [0, 1, 2].map(|index| plans.map(|plan| plan.1[index].into()));
        let measures = numbers.run(
            #[inline(always)]
            || {
                let ([last, present, next], mut measures) = (&mut points, [[zero; W]; 3]);
                for index in 0..size {
                    let way = numbers.add(&last[index], &numbers.negate(&present[index]));
                    let mut change = numbers.scale(&way, back);
                    change = numbers.add(&change, &numbers.scale(&velocities[1][index], ahead));
                    change = numbers.add(&change, &numbers.scale(&velocities[0][index], behind));
                    next[index] = numbers.add(&present[index], &change);
                    let (before, after) =
                        (numbers.sizes(&present[index]), numbers.sizes(&next[index]));
                    for lane in 0..W {
                        weights[index][lane] = before[lane].or_above(after[lane]) + floor;
                    }
                }
                for round in 0..2 {
                    family.linearize(next, times, &mut matrix);
                    solve(numbers, &mut matrix, &weights, &mut scales);
                    for (index, row) in matrix.chunks_exact(size + 2).enumerate() {
                        next[index] = numbers.add(&next[index], &numbers.negate(&row[size]));
                        velocities[2][index].clone_from(&row[size + 1]);
                        for side in 0..=round {
                            let (sizes, most) =
                                (numbers.sizes(&row[size + side]), &mut measures[round + side]);
                            for lane in 0..W {
                                most[lane] =
                                    most[lane].or_above(sizes[lane] / weights[index][lane]);
                            }
                        }
                    }
                }
                measures
            },
        );
        points.rotate_left(1);
        velocities.rotate_left(1);
        for (index, lane) in lanes.iter_mut().enumerate() {
            let [first, second, speed] = measures.map(|measure| measure[index]);
            let (is_kept, end) =
                lane.judge(Measures { corrections: [first, second], speed }, &rules);
            if let Some(has_arrived) = end {
                let point = points[1].iter().map(|value| numbers.ball(value, index));
                let point = if has_arrived { point.collect() } else { None };
                ends[lane.path] = point.map_or(End::Lost(lane.speed.ln()), End::Arrived);
                lane.phase = Phase::Idle;
            } else if !is_kept {
                for [present, next, last] in [&mut points, &mut velocities] {
                    for ((present, next), last) in present.iter_mut().zip(next).zip(last) {
                        numbers.swap(present, next, index);
                        numbers.swap(present, last, index);
                    }
                }
            }
        }
    }
}
