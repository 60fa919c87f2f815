//! Groups of unknowns, and the bound on the number of solutions that they give, after Morgan and
//! Sommese, "A homotopy for solving general polynomial systems that respects m-homogeneous
//! structures".
//!
//! Each equation picks a group and one of as many roots as it has degree there, and each group is
//! picked as often as it has members. The bound is the number of ways. A system that has so many
//! simple solutions has no other, not even a curve, by Bernstein's second theorem.

use std::collections::HashMap;

use super::equations::Equations;

/// The steps of the search for groups that are worth saving one path.
const STEPS_PER_PATH: u64 = 100;

pub struct Groups {
    /// The group of each unknown.
    pub of: Vec<usize>,
    /// The degree of each equation in each group.
    pub degrees: Vec<Vec<u32>>,
    /// The number of solutions of a general system of these degrees, if that fits.
    pub bound: u64,
    /// The ways to go on, by the places that are left in each group.
    ways: HashMap<Vec<u16>, u64>,
}

impl Groups {
    /// The best that a search finds. It ends at `solutions`, and only bounds up to `useful` are worth
    /// its time.
    pub fn new(equations: &Equations, solutions: u64, useful: u64) -> Self {
        let size = equations.size;
        let mut best =
            Self::count(equations, vec![0; size], &mut { u64::MAX }).expect("it has no limit");
        let mut steps = best.bound.min(useful) * STEPS_PER_PATH + 100_000;
        let mut of = apart(equations);
        for _ in 0..2 {
            let Some(mut current) = Self::count(equations, of, &mut steps) else { break };
            let mut tries = 0;
            for change in (0..2 * size * size).cycle() {
                if current.bound.min(best.bound) <= solutions || tries == 2 * size * size {
                    break;
                }
                tries += 1;
                let Some(of) = current.changed(change) else { continue };
                match Self::count(equations, of, &mut steps) {
                    Some(next) if next.bound < current.bound => (current, tries) = (next, 0),
                    Some(_) => {}
                    None => break,
                }
            }
            of = vec![0; size];
            if current.bound < best.bound {
                best = current;
            }
        }
        best
    }

    /// These groups, which a search found elsewhere.
    pub fn with(equations: &Equations, of: Vec<usize>) -> Option<Self> {
        let fits = of.len() == equations.size && of.iter().all(|&group| group < of.len());
        Self::count(equations, fits.then_some(of)?, &mut { u64::MAX })
    }

    /// Merges two groups, or moves an unknown to another or a new one.
    fn changed(&self, change: usize) -> Option<Vec<usize>> {
        let (size, count, mut of) = (self.of.len(), self.degrees[0].len(), self.of.clone());
        let (subject, target) = (change / size, change % size);
        match subject.checked_sub(size) {
            None if target < subject && subject < count => {
                of.iter_mut().filter(|group| **group == subject).for_each(|group| *group = target);
            }
            Some(moved) if target <= count && target != of[moved] => of[moved] = target,
            _ => return None,
        }
        let mut used = of.clone();
        used.sort_unstable();
        used.dedup();
        Some(of.iter().map(|group| used.partition_point(|other| other < group)).collect())
    }

    fn count(equations: &Equations, of: Vec<usize>, steps: &mut u64) -> Option<Self> {
        let count = of.iter().max().map_or(0, |last| last + 1);
        let (mut degrees, mut own) = (vec![vec![0; count]; of.len()], vec![0u32; count]);
        for (support, degrees) in equations.supports.iter().zip(&mut degrees) {
            *steps = steps.checked_sub(1 + support.len() as u64 / 4)?;
            for powers in support {
                powers.iter().for_each(|&(variable, power)| own[of[variable]] += power);
                for &(variable, _) in powers {
                    let group = of[variable];
                    degrees[group] = degrees[group].max(std::mem::take(&mut own[group]));
                }
            }
        }
        let mut groups = Self { of, degrees, bound: 0, ways: HashMap::new() };
        groups.bound = groups.ways_from(0, &mut groups.places(), steps)?;
        Some(groups)
    }

    fn places(&self) -> Vec<u16> {
        let mut places = vec![0; self.degrees[0].len()];
        self.of.iter().for_each(|&group| places[group] += 1);
        places
    }

    fn ways_from(&mut self, row: usize, places: &mut Vec<u16>, steps: &mut u64) -> Option<u64> {
        *steps = steps.checked_sub(1)?;
        if let Some(&ways) = self.ways.get(places) {
            return Some(ways);
        }
        let mut ways = u64::from(row == self.of.len());
        for group in 0..places.len() {
            if places[group] > 0 && self.degrees[row][group] > 0 {
                places[group] -= 1;
                let rest = self.ways_from(row + 1, places, steps)?;
                places[group] += 1;
                ways = ways.saturating_add(rest.saturating_mul(self.degrees[row][group].into()));
            }
        }
        self.ways.insert(places.clone(), ways);
        Some(ways)
    }

    /// The group and the root that each equation picks, in one of the `bound` ways.
    pub fn way(&self, mut index: u64) -> Vec<(usize, u32)> {
        let mut places = self.places();
        let pick = |degrees: &Vec<u32>| {
            for (group, &degree) in degrees.iter().enumerate() {
                if places[group] > 0 && degree > 0 {
                    places[group] -= 1;
                    let ways = self.ways[&places] * u64::from(degree);
                    if index < ways {
                        let root = index % u64::from(degree);
                        index /= u64::from(degree);
                        return (group, root as u32);
                    }
                    index -= ways;
                    places[group] += 1;
                }
            }
            unreachable!("the index is below the bound")
        };
        self.degrees.iter().map(pick).collect()
    }
}

/// Few groups, no two of whose members share a monomial.
fn apart(equations: &Equations) -> Vec<usize> {
    let size = equations.size;
    let mut meets = vec![vec![false; size]; size];
    for powers in equations.supports.iter().flatten() {
        for (left, _) in powers {
            powers.iter().for_each(|(right, _)| meets[*left][*right] = true);
        }
    }
    let mut of: Vec<usize> = Vec::new();
    for meets in meets {
        let is_free =
            |group: &usize| !of.iter().zip(&meets).any(|(own, meets)| *meets && own == group);
        of.extend((0..size).find(is_free));
    }
    of
}

#[test]
fn groups_find_the_bound_of_an_eigenvalue_problem() {
    let text = "x + 2y + 3z - t x, 4x + y + z - t y, x + 5y + 2z - t z, x + y + z - 1";
    let groups = Groups::new(&Equations::new(&eliminant_poly::read::integral(text, "xyzt")), 0, 99);
    let ways: std::collections::HashSet<_> = (0..3).map(|index| groups.way(index)).collect();
    assert_eq!((groups.bound, ways.len()), (3, 3));
}
