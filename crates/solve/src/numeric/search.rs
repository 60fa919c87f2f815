//! Finds proved boxes until they are as many as the simple solutions.
//!
//! Where groups give a start system with few paths, those are followed. Else monodromy finds starts,
//! after Duff, Hill, Jensen, Lee, Leykin and Sommars, "Solving polynomial systems via homotopy
//! continuation and monodromy": the solutions of F = c form one family, so arcs between two values of
//! c lead from any of them to all. Paths that give nothing go again at higher precisions, the likeliest
//! first. Each round doubles the work that each of these ways may have.

use eliminant_arith::{Arrange, Ball, Context, Random, Scaled, Share, Stop};

use super::homotopy::{Homotopy, Point, node, starts};
use super::krawczyk::{Isolated, Prover};
use super::paths::{PATHS_PER_TASK, Paths, Rung, rough};
use super::table::Table;
use super::track::End;

/// Monodromy takes about this many paths for each solution.
pub const PATHS_PER_SOLUTION: u64 = 12;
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
    homotopy: Homotopy,
    start: Point,
    /// The lower, the likelier it is to give one.
    rank: f64,
}

/// An arc between the two nodes, with the solutions at each that have been carried along it.
struct Edge {
    seed: u32,
    carried: [Vec<bool>; 2],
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
    nodes: [(u32, Table); 2],
    edges: Vec<Edge>,
    /// Arcs from the first node to the system itself, and how many solutions each has carried.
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
        let first = random.u32(..u32::MAX);
        let nodes = [first, first + 1].map(|seed| {
            let mut table = Table::default();
            table.insert(node(seed, paths.equations.size));
            (seed, table)
        });
        let mut search = Self {
            paths,
            prover,
            bits,
            wanted,
            found: Vec::new(),
            count: 0,
            seen: Default::default(),
            waiting: Default::default(),
            nodes,
            edges: Vec::new(),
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
        let mut paths = PATHS_PER_SOLUTION * self.wanted as u64 + PATHS_PER_TASK as u64;
        let (mut credits, mut passes) = ([0u64; RUNGS], 0);
        while !self.is_over() {
            let allowance = paths.saturating_mul(each);
            if bound <= paths {
                self.pass(passes == 0)?;
                passes += 1;
            }
            if bound > paths || passes > 2 {
                self.monodromy(self.work.saturating_add(allowance))?;
            }
            for (rung, credit) in credits.iter_mut().enumerate().skip(1) {
                *credit = self.retry(Rung(rung), credit.saturating_add(allowance / 2))?;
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
            let starts = starts(groups, seed, first..groups.bound.min(first + wave as u64));
            self.finish(Homotopy::Product { seed }, starts, keeps_suspects)?;
        }
        Ok(())
    }

    /// Carries solutions between the nodes and on to the system. An arc is added when none is left to carry.
    fn monodromy(&mut self, limit: u64) -> Result<(), Stop> {
        while !self.is_over() && self.work < limit {
            let before = self.work;
            for edge in 0..self.edges.len() {
                self.carry(edge, 0)?;
                self.carry(edge, 1)?;
            }
            for exit in 0..self.exits.len() {
                let ((seed, done), (from, known)) = (self.exits[exit], &self.nodes[0]);
                // A few paths would leave lanes idle, so they wait while more may come.
                if known.points.len() >= done + if self.work == before { 1 } else { 64 }
                    && !self.is_over()
                {
                    self.exits[exit].1 = known.points.len();
                    let homotopy = Homotopy::Arc { from: *from, to: None, seed };
                    self.finish(homotopy, known.points[done..].to_vec(), exit == 0)?;
                }
            }
            if self.work == before {
                for _ in 0..if self.edges.is_empty() { 3 } else { 1 } {
                    self.edges
                        .push(Edge { seed: self.random.u32(..), carried: Default::default() });
                }
                self.exits.push((self.random.u32(..), 0));
            }
        }
        Ok(())
    }

    fn carry(&mut self, edge: usize, side: usize) -> Result<(), Stop> {
        if self.is_over() {
            return Ok(());
        }
        let (Edge { seed, carried }, (from, known)) = (&mut self.edges[edge], &self.nodes[side]);
        carried[side].resize(known.points.len(), false);
        let fresh = known.points.iter().zip(&mut carried[side]);
        let starts: Vec<_> = fresh
            .filter_map(|(point, done)| (!std::mem::replace(done, true)).then(|| point.clone()))
            .collect();
        let homotopy = Homotopy::Arc { from: *from, to: Some(self.nodes[1 - side].0), seed: *seed };
        let (ends, work) = self.paths.follow(homotopy, &starts, Rung(0), self.context)?;
        self.work += work;
        for end in ends {
            if let End::Arrived(point) = end {
                let (index, carried) =
                    (self.nodes[1 - side].1.insert(rough(&point)), &mut carried[1 - side]);
                carried.resize(carried.len().max(index + 1), false);
                carried[index] = true;
            }
        }
        Ok(())
    }

    /// Follows paths to the system in doubles, and proves the ends that are new.
    fn finish(
        &mut self,
        homotopy: Homotopy,
        starts: Vec<Point>,
        keeps_suspects: bool,
    ) -> Result<(), Stop> {
        let (ends, work) = self.paths.follow(homotopy, &starts, Rung(0), self.context)?;
        self.work += work;
        let (mut suspects, mut new) = (Vec::new(), Vec::new());
        for (end, start) in ends.into_iter().zip(starts) {
            let path = Suspect { homotopy, start, rank: f64::NEG_INFINITY };
            match end {
                End::Lost(rank) => suspects.push(Suspect { rank, ..path }),
                End::Arrived(point) => {
                    let ((table, owners), near) = (&mut self.seen, rough(&point));
                    let mirrored: Point =
                        near.iter().map(|&[real, imaginary]| [real, -imaginary]).collect();
                    let is_paired = table.find(&mirrored).is_some();
                    match owners.get_mut(table.insert(near)) {
                        // One of the two has jumped, or their ends are too close to tell apart.
                        Some(owner) if owner.homotopy == homotopy => {
                            suspects.extend([owner.clone(), path])
                        }
                        Some(owner) => *owner = path,
                        None => {
                            owners.push(path.clone());
                            new.extend((!is_paired).then_some((point, path)));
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
            taken.arrange_by_key(|path| path.homotopy);
            for paths in taken.chunk_by(|left, right| left.homotopy == right.homotopy) {
                let starts: Vec<_> = paths.iter().map(|path| path.start.clone()).collect();
                let (ends, work) =
                    self.paths.follow(paths[0].homotopy, &starts, rung, self.context)?;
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
