//! Shares paths among threads, or among other processes.

use eliminant_arith::multimodular::remote::Lanes as Words;
use eliminant_arith::simd::LANES;
use eliminant_arith::{Ball, Context, Integers, Scaled, Share, Stop};
use eliminant_poly::{Job, Of};

use super::arithmetic::{Arithmetic, Doubles, Lanes, Long, Pairs, Reals};
use super::equations::Equations;
use super::groups::Groups;
use super::homotopy::{Family, Homotopy, Path, Point};
use super::track::{End, depth, track};

/// Lanes idle only at the end of a task, so it should have many paths for each.
pub const PATHS_PER_TASK: usize = 256;
/// The contraction that steps aim at in doubles, and at any higher precision.
const AIMS: [f64; 2] = [0.04, 0.01];

/// A rung of the ladder of precisions: doubles, pairs of them, and then twice the bits each time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Rung(pub usize);

impl Rung {
    pub fn bits(self) -> u64 {
        match self.0 {
            0 => Doubles::BITS,
            1 => Pairs::BITS,
            rung => 64 << rung,
        }
    }

    pub fn width(self) -> usize {
        if self.0 < 2 { LANES } else { 1 }
    }
}

/// The ends of some paths, and the work that they took.
pub type Ends = (Vec<End<Vec<Ball>>>, u64);

/// A square system whose paths can be followed.
pub struct Paths {
    pub(super) equations: Equations,
    pub(super) groups: Groups,
    inputs: Vec<Of<Integers>>,
}

impl Paths {
    /// The kind of its job.
    pub const KIND: &str = "paths";

    /// For so many solutions, and a start system with up to `useful` paths.
    pub(super) fn new(
        inputs: Vec<Of<Integers>>,
        equations: Equations,
        solutions: u64,
        useful: u64,
    ) -> Self {
        Self { groups: Groups::new(&equations, solutions, useful), equations, inputs }
    }

    /// About the nanoseconds of one step in all lanes.
    fn step_work(equations: &Equations, rung: Rung) -> u64 {
        let (work, limbs) = (equations.work() + 200, rung.bits() / 64);
        work.saturating_mul([1, 10].get(rung.0).copied().unwrap_or(100 + limbs * limbs / 2))
    }

    /// About the nanoseconds of one path.
    pub(super) fn work(equations: &Equations, rung: Rung) -> u64 {
        Self::step_work(equations, rung).saturating_mul(depth(rung.bits()) as u64)
            / rung.width() as u64
    }

    /// The paths are all arcs, or all from one product.
    pub(super) fn follow(
        &self,
        paths: &[Path],
        rung: Rung,
        context: &Context,
    ) -> Result<Ends, Stop> {
        let workers = context.workers().filter(|_| rung.0 == 0 && paths.len() >= PATHS_PER_TASK);
        let shares = workers.map_or(rayon::current_num_threads(), |workers| workers.count());
        let length = paths.len().div_ceil(shares).max(rung.width());
        let parts: Vec<Ends> = match workers {
            Some(workers) => {
                let answers = workers.run(&self.job(), paths.chunks(length).map(task).collect())?;
                let parts = paths.chunks(length).enumerate();
                parts.map(|(index, paths)| self.read(answers.get(index), paths.len())).collect()
            }
            None => {
                let follow = |paths| match rung.0 {
                    0 => self.follow_in(Lanes::<Doubles>::default(), paths, rung, context),
                    1 => self.follow_in(Lanes::<Pairs>::default(), paths, rung, context),
                    _ => self.follow_in(Long::rough(rung.bits()), paths, rung, context),
                };
                paths
                    .chunks(length.min(PATHS_PER_TASK))
                    .share(1, follow)
                    .collect::<Result<_, _>>()?
            }
        };
        let work = parts.iter().map(|part| part.1).fold(0, u64::saturating_add);
        Ok((parts.into_iter().flat_map(|part| part.0).collect(), work))
    }

    fn follow_in<const W: usize, A: Arithmetic<W>>(
        &self,
        numbers: A,
        paths: &[Path],
        rung: Rung,
        context: &Context,
    ) -> Result<Ends, Stop> {
        let family = Family::new(numbers, &self.equations, &self.groups, paths[0].homotopy);
        let (ends, steps) = track(numbers, family, paths, AIMS[rung.0.min(1)], context)?;
        Ok((ends, steps.saturating_mul(Self::step_work(&self.equations, rung))))
    }

    fn job(&self) -> String {
        let words: Vec<_> = self.groups.of.iter().map(|group| group as _).collect();
        Job::write(Self::KIND, &words, self.inputs.len(), &self.inputs)
    }

    /// The system of the process that wrote `job`.
    pub fn of_job(mut job: Job) -> Result<Self, Stop> {
        let of = (0..job.variables).map(|_| job.word()).collect::<Result<_, _>>()?;
        let equations = Equations::new(&job.inputs);
        let groups = Groups::with(&equations, of)
            .ok_or_else(|| Stop::GaveUp("a worker got a damaged job".to_owned()))?;
        Ok(Self { equations, groups, inputs: job.inputs })
    }

    /// For each path of a task, doubles: its last speed or infinity, and then a point. Every point is
    /// proved before it counts, so a damaged one only costs time.
    pub fn answer(&self, task: &[Words], context: &Context) -> Result<Vec<u8>, Stop> {
        let size = self.equations.size;
        let path = |words: &[Words]| {
            let (&[kind, to, seed, ..], words) = words.split_first().expect("a chunk is not empty");
            let double =
                |&[low, high]: &[u32; 2]| f64::from_bits(u64::from(high) << 32 | u64::from(low));
            let doubles: Vec<f64> = words.as_flattened().as_chunks().0.iter().map(double).collect();
            let homotopy = if kind == 0 {
                Homotopy::Product { seed }
            } else {
                Homotopy::Arc { to: (kind == 2).then_some(to), seed }
            };
            Path { homotopy, start: doubles.as_chunks().0[..size].to_vec() }
        };
        let paths: Vec<_> = task.chunks_exact(1 + size.div_ceil(2)).map(path).collect();
        let (ends, _) = self.follow(&paths, Rung(0), context)?;
        let doubles = ends.into_iter().flat_map(|end| match end {
            End::Lost(speed) => [vec![speed.min(f64::MAX)], vec![0.0; 2 * size]].concat(),
            End::Arrived(point) => {
                [f64::INFINITY].into_iter().chain(rough(&point).into_flattened()).collect()
            }
        });
        Ok(doubles.flat_map(f64::to_le_bytes).collect())
    }

    fn read(&self, answer: Option<&Vec<u8>>, count: usize) -> Ends {
        let doubles =
            answer.iter().flat_map(|bytes| bytes.as_chunks().0).copied().map(f64::from_le_bytes);
        let (doubles, length): (Vec<_>, _) = (doubles.collect(), 1 + 2 * self.equations.size);
        let end = |index: usize| match doubles.get(index * length..(index + 1) * length) {
            Some([f64::INFINITY, point @ ..]) if point.iter().all(|part| part.is_finite()) => {
                End::Arrived(
                    point
                        .as_chunks()
                        .0
                        .iter()
                        .map(|own| Ball::point(own.map(Scaled::from)))
                        .collect(),
                )
            }
            Some([speed, ..]) => End::Lost(*speed),
            _ => End::Lost(0.0),
        };
        ((0..count).map(end).collect(), Self::work(&self.equations, Rung(0)) * count as u64)
    }
}

pub fn rough(point: &[Ball]) -> Point {
    point.iter().map(|value| value.parts().map(Scaled::to_f64)).collect()
}

/// For each path, a row of words for its family, and then rows with the halves of its doubles.
fn task(paths: &[Path]) -> Vec<Words> {
    let mut words = Vec::new();
    for Path { homotopy, start } in paths {
        words.extend(match *homotopy {
            Homotopy::Product { seed } => [0, 0, seed],
            Homotopy::Arc { to, seed } => [1 + u32::from(to.is_some()), to.unwrap_or(0), seed],
        });
        words.resize(words.len().next_multiple_of(LANES), 0);
        let doubles = start.iter().flatten().map(|part| part.to_bits());
        words.extend(doubles.flat_map(|bits| [bits as u32, (bits >> 32) as u32]));
        words.resize(words.len().next_multiple_of(LANES), 0);
    }
    words.as_chunks().0.to_vec()
}
