//! Finds proved boxes until they are as many as the simple solutions.
//!
//! Where groups give a start system with few paths, those are followed. Else monodromy finds starts,
//! after Duff, Hill, Jensen, Lee, Leykin and Sommars, "Solving polynomial systems via homotopy
//! continuation and monodromy": the solutions of F = c form one family, so loops of c lead from any
//! of them to all. Paths that give nothing go again at higher precisions, the likeliest
//! first. Each round doubles the work that each of these ways may have.

use eliminant_arith::{Arrange, Ball, Context, Random, Scaled, Share, Stop};

use super::homotopy::{Homotopy, Path, Point, SPREADS, node, starts};
use super::krawczyk::{Isolated, Prover};
use super::paths::{PATHS_PER_TASK, Paths, Rung, rough};
use super::table::Table;
use super::track::End;

/// A product is used if it has at most this many paths for each solution. Monodromy needs fewer as a rule, but
/// may look long for the last solutions. Fitted on platforms and reaction networks.
pub const PATHS_PER_SOLUTION: u64 = 12;
/// So many paths keep the lanes busy.
const MANY: usize = 64;
/// A search with more petals has solutions that are hard to reach.
const PATIENT_PETALS: usize = 6;
/// The highest has 16,384 bits.
const RUNGS: usize = 9;
/// The most paths that wait at one rung.
const MOST_WAITING: usize = 1 << 16;
/// Without a budget, the search ends when it has found nothing for this many times its earlier work,
/// and for some seconds.
const PATIENCE: (u64, u64) = (32, 1 << 34);

/// A path that has not given a solution of its own.
#[derive(Clone)]
struct Suspect {
    path: Path,
    /// The lower, the likelier it is to give one.
    rank: f64,
}

/// Arcs from the base to a node and back, and how many solutions at the base have gone along them.
struct Petal {
    node: u32,
    seeds: [u32; 2],
    done: usize,
}

pub struct Search<'a> {
    paths: &'a Paths,
    prover: &'a Prover<'a>,
    /// The bits for a solution, by whether it is real.
    bits: &'a (dyn Fn(bool) -> u64 + Sync),
    wanted: usize,
    /// One of each conjugate pair, with the real part of a linear form and a bound on its error.
    found: Vec<([Scaled; 2], Isolated)>,
    count: usize,
    /// The ends in doubles, and for each the last path that led there.
    seen: (Table, Vec<Suspect>),
    /// The suspects that wait for each rung.
    waiting: [Vec<Suspect>; RUNGS],
    /// A node, and the known solutions of F = its value.
    base: (u32, Table),
    petals: Vec<Petal>,
    /// Arcs from the base to the system itself, and how many solutions have gone along each.
    exits: Vec<(u32, usize)>,
    work: u64,
    /// The work at the last find.
    progress: u64,
    budget: Option<u64>,
    random: Random,
    context: &'a Context,
}

impl<'a> Search<'a> {
    /// The `wanted` simple solutions, up to conjugation. `None` if the search stalls or passes its budget.
    pub fn run(
        (paths, prover): (&'a Paths, &'a Prover<'a>),
        wanted: usize,
        bits: &'a (dyn Fn(bool) -> u64 + Sync),
        budget: Option<u64>,
        context: &'a Context,
    ) -> Result<Option<Vec<Isolated>>, Stop> {
        let mut random = context.random(wanted as u64);
        let base = (random.u32(..) / SPREADS * SPREADS, Table::default());
        let mut search = Self {
            paths,
            prover,
            bits,
            wanted,
            found: Vec::new(),
            count: 0,
            seen: Default::default(),
            waiting: Default::default(),
            base,
            petals: Vec::new(),
            exits: Vec::new(),
            work: 0,
            progress: 0,
            budget,
            random,
            context,
        };
        search.rounds()?;
        Ok((search.count == wanted).then(|| search.found.into_iter().map(|own| own.1).collect()))
    }

    fn is_over(&self) -> bool {
        let limit = self.budget.unwrap_or(self.progress.saturating_mul(PATIENCE.0).max(PATIENCE.1));
        self.count >= self.wanted || self.work > limit
    }

    fn rounds(&mut self) -> Result<(), Stop> {
        let (bound, each) = (self.paths.groups.bound, Paths::work(&self.paths.equations, Rung(0)));
        let mut paths = PATHS_PER_SOLUTION * self.wanted as u64 + 64;
        let (mut credits, mut passes) = ([0u64; RUNGS], 0);
        while !self.is_over() {
            let (allowance, before) = (paths.saturating_mul(each), self.count);
            if bound <= paths && passes < 2 {
                self.pass(passes == 0)?;
                passes += 1;
            } else {
                // Once all paths of a product are known, what they lack is precision.
                self.monodromy(self.work.saturating_add(allowance >> (2 * passes)))?;
            }
            for (rung, credit) in credits.iter_mut().enumerate().skip(1) {
                let share =
                    if self.count > before && passes == 0 { allowance / 16 } else { allowance };
                *credit = self.retry(Rung(rung), credit.saturating_add(share))?;
            }
            paths = paths.saturating_mul(2);
        }
        Ok(())
    }

    /// Follows all paths from a new start system.
    fn pass(&mut self, keeps_suspects: bool) -> Result<(), Stop> {
        let (seed, groups) = (self.random.u32(..), &self.paths.groups);
        let shares = self.context.workers().map_or(0, |workers| 8 * workers.count());
        let wave = PATHS_PER_TASK * (2 * rayon::current_num_threads()).max(shares);
        for first in (0..groups.bound).step_by(wave) {
            if self.is_over() {
                break;
            }
            self.finish(
                starts(groups, seed, first..groups.bound.min(first + wave as u64)),
                keeps_suspects,
            )?;
        }
        Ok(())
    }

    /// Sends the solutions at the base round the petals, and on to the system. When all have gone, it adds a
    /// petal that reaches further, since some solutions meet only at other scales.
    fn monodromy(&mut self, limit: u64) -> Result<(), Stop> {
        let size = self.paths.equations.size;
        while !self.is_over() && self.work < limit {
            let (base, known) = (self.base.0, self.base.1.points.len());
            let arcs = |to, seed, done: usize| {
                let homotopy = Homotopy::Arc { to, seed };
                self.base.1.points[done..]
                    .iter()
                    .map(move |start| Path { homotopy, start: start.clone() })
            };
            if let Some(exit) = self.exits.iter().position(|exit| exit.1 + MANY <= known) {
                let (seed, done) = self.exits[exit];
                self.exits[exit].1 = known;
                self.finish(arcs(None, seed, done).collect(), exit == 0)?;
                continue;
            }
            let (mut outward, mut seeds) = (Vec::new(), Vec::new());
            for petal in self.petals.iter_mut().filter(|petal| petal.done < known) {
                if outward.len() < MANY {
                    outward.extend(arcs(
                        Some(petal.node),
                        petal.seeds[0],
                        std::mem::replace(&mut petal.done, known),
                    ));
                    seeds.resize(outward.len(), petal.seeds[1]);
                }
            }
            let mut inward = Vec::new();
            if !outward.is_empty() {
                let back = |(end, seed)| {
                    Some(Path { homotopy: Homotopy::Arc { to: Some(base), seed }, start: end? })
                };
                inward.extend(self.carry(&outward)?.into_iter().zip(seeds).filter_map(back));
            } else if let Some(exit) = self.exits.iter().position(|exit| exit.1 < known) {
                let (seed, done) = self.exits[exit];
                self.exits[exit].1 = known;
                self.finish(arcs(None, seed, done).collect(), exit == 0)?;
            } else {
                let (spread, random) = (self.petals.len() as u32 * 3 % SPREADS, &mut self.random);
                let mut somewhere = || random.u32(..) / SPREADS * SPREADS + spread;
                self.petals.push(Petal {
                    node: somewhere(),
                    seeds: [somewhere(), somewhere()],
                    done: 0,
                });
                if self.petals.len() % 4 == 1 {
                    self.exits.push((somewhere(), 0));
                }
                // Any point solves F = c for some c, and so leads to a solution at the base.
                let fresh = |_| Path {
                    homotopy: Homotopy::Arc { to: Some(base), seed: somewhere() },
                    start: node(somewhere(), size),
                };
                inward.extend((0..(self.wanted / 2).clamp(8, MANY)).map(fresh));
            }
            for point in self.carry(&inward)?.into_iter().flatten() {
                self.base.1.insert(point);
            }
        }
        Ok(())
    }

    /// The ends of arcs that should all arrive. In a long search, those that doubles lose go again.
    fn carry(&mut self, paths: &[Path]) -> Result<Vec<Option<Point>>, Stop> {
        let mut points = vec![None; paths.len()];
        for rung in [Rung(0), Rung(1)] {
            let open: Vec<usize> =
                (0..paths.len()).filter(|&index| points[index].is_none()).collect();
            if rung.0 == 0 || self.petals.len() > PATIENT_PETALS {
                let paths: Vec<_> = open.iter().map(|&index| paths[index].clone()).collect();
                let (ends, work) = self.paths.follow(&paths, rung, self.context)?;
                self.work += work;
                for (index, end) in open.into_iter().zip(ends) {
                    if let End::Arrived(point) = end {
                        points[index] = Some(rough(&point));
                    }
                }
            }
        }
        Ok(points)
    }

    /// Follows paths to the system in doubles, and proves the ends that are new.
    fn finish(&mut self, paths: Vec<Path>, keeps_suspects: bool) -> Result<(), Stop> {
        let (ends, work) = self.paths.follow(&paths, Rung(0), self.context)?;
        self.work += work;
        let (mut suspects, mut new) = (Vec::new(), Vec::new());
        for (end, path) in ends.into_iter().zip(paths) {
            let own = Suspect { path, rank: f64::NEG_INFINITY };
            match end {
                End::Lost(rank) => suspects.push(Suspect { rank, ..own }),
                End::Arrived(point) => {
                    let ((table, owners), near) = (&mut self.seen, rough(&point));
                    let mirrored: Point =
                        near.iter().map(|&[real, imaginary]| [real, -imaginary]).collect();
                    let is_paired = table.find(&mirrored).is_some();
                    match owners.get_mut(table.insert(near)) {
                        // One of the two has jumped, or their ends are too close to tell apart.
                        Some(owner) if owner.path.homotopy == own.path.homotopy => {
                            suspects.extend([owner.clone(), own])
                        }
                        Some(owner) => *owner = own,
                        None => {
                            owners.push(own.clone());
                            new.extend((!is_paired).then_some((point, own)));
                        }
                    }
                }
            }
        }
        let failed = self.admit(new, Rung(0))?;
        self.wait(suspects.into_iter().filter(|_| keeps_suspects).chain(failed), Rung(1));
        Ok(())
    }

    fn wait(&mut self, suspects: impl IntoIterator<Item = Suspect>, rung: Rung) {
        let Some(waiting) = self.waiting.get_mut(rung.0) else { return };
        waiting.extend(suspects);
        if waiting.len() > 2 * MOST_WAITING {
            waiting.arrange_by(|left, right| left.rank.total_cmp(&right.rank));
            waiting.truncate(MOST_WAITING);
        }
    }

    /// Follows suspects at a rung while `credit` lasts, and gives what is left of it.
    fn retry(&mut self, rung: Rung, mut credit: u64) -> Result<u64, Stop> {
        let mut batch = rung.width() * rayon::current_num_threads();
        let each = Paths::work(&self.paths.equations, rung);
        self.waiting[rung.0].arrange_by(|left, right| right.rank.total_cmp(&left.rank));
        while !self.is_over() && credit >= each && !self.waiting[rung.0].is_empty() {
            let waiting = &mut self.waiting[rung.0];
            let mut taken = waiting.split_off(waiting.len().saturating_sub(batch));
            taken.arrange_by_key(|own| own.path.homotopy);
            for paths in taken.chunk_by(|left, right| left.path.homotopy == right.path.homotopy) {
                let plain: Vec<_> = paths.iter().map(|own| own.path.clone()).collect();
                let (ends, work) = self.paths.follow(&plain, rung, self.context)?;
                (self.work, credit) = (self.work.saturating_add(work), credit.saturating_sub(work));
                let (mut lost, mut arrived) = (Vec::new(), Vec::new());
                for (end, path) in ends.into_iter().zip(paths.iter().cloned()) {
                    match end {
                        End::Lost(rank) => lost.push(Suspect { rank, ..path }),
                        End::Arrived(point) => arrived.push((point, path)),
                    }
                }
                lost.extend(self.admit(arrived, rung)?);
                self.wait(lost, Rung(rung.0 + 1));
            }
            batch = (2 * batch).min(1 + (credit / each) as usize).max(rung.width());
        }
        Ok(credit)
    }

    /// Proves ends, and keeps those that are new. The result is the paths of the others.
    fn admit(&mut self, ends: Vec<(Vec<Ball>, Suspect)>, rung: Rung) -> Result<Vec<Suspect>, Stop> {
        let (prover, bits, mut failed) = (self.prover, self.bits, Vec::new());
        let proofs = ends.iter().share(1, |(point, _)| prover.isolate(point, rung.bits(), bits));
        for (proof, (_, path)) in proofs.zip(ends) {
            let Some(proved) = proof? else {
                failed.push(path);
                continue;
            };
            let ([value, doubt], mirrored) = (projection(&proved), proved.conjugate());
            let is_known = self.found.iter().any(|([other, spread], known)| {
                (value - *other).abs() <= doubt + *spread
                    && (known.meets(&proved) || known.meets(&mirrored))
            });
            if is_known {
                failed.push(Suspect { rank: 0.0, ..path });
            } else {
                (self.count, self.progress) = (self.count + proved.weight(), self.work);
                self.found.push(([value, doubt], proved));
            }
        }
        self.context.report_found(self.count, self.wanted);
        Ok(failed)
    }
}

/// The real part of a linear form on a box, and a bound on its error.
fn projection(found: &Isolated) -> [Scaled; 2] {
    found.disks.iter().zip(1..).fold([Scaled::ZERO; 2], |[value, doubt], (disk, place)| {
        let weight = Scaled::from((f64::from(place) * 0.618_034).fract());
        [
            value + disk.parts()[0] * weight,
            doubt + disk.radius() * 2.0.into() + disk.size() * 1e-12.into(),
        ]
    })
}
