//! Families of sets of variables, as zero-suppressed decision diagrams, after Minato, "Zero-suppressed
//! BDDs for set manipulation in combinatorial problems". A family is a polynomial, by its monomials,
//! or a set of points, by their ones.

use rustc_hash::FxHashMap;

use super::{Budget, Halt, Terms};

/// A node. Equal families are the same one.
pub type Family = u32;
pub const EMPTY: Family = 0;
/// The family of the empty set: the polynomial 1, or the origin.
pub const ONE: Family = 1;

/// A look into two hash tables, in the steps of a budget.
const STEPS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    /// The members of just one: the sum of polynomials.
    Sum,
    Union,
    Intersection,
    /// The points of the second at which the first, a polynomial, is one.
    Ones,
    /// The least polynomial in lex that on the points of the first is one just at the second.
    Interpolate,
}

pub struct Diagram {
    /// The first variable, the members without it, and those with it, less it.
    nodes: Vec<[u32; 3]>,
    unique: FxHashMap<[u32; 3], Family>,
    results: FxHashMap<(Operation, Family, Family), Family>,
}

impl Default for Diagram {
    fn default() -> Self {
        Self {
            nodes: vec![[u32::MAX, EMPTY, EMPTY]; 2],
            unique: FxHashMap::default(),
            results: FxHashMap::default(),
        }
    }
}

impl Diagram {
    pub fn node(&mut self, variable: u32, without: Family, with: Family) -> Family {
        if with == EMPTY {
            return without;
        }
        *self.unique.entry([variable, without, with]).or_insert_with(|| {
            self.nodes.push([variable, without, with]);
            self.nodes.len() as Family - 1
        })
    }

    /// The first variable; past all if there is none.
    pub fn top(&self, family: Family) -> u32 {
        self.nodes[family as usize][0]
    }

    /// The members without and with a variable that is no later than the first.
    pub fn split(&self, family: Family, variable: u32) -> [Family; 2] {
        match self.nodes[family as usize] {
            [top, without, with] if top == variable => [without, with],
            _ => [family, EMPTY],
        }
    }

    /// The family of distinct members.
    pub fn family(&mut self, members: &mut [&[u32]]) -> Family {
        members.sort_unstable();
        self.sorted_family(members, 0)
    }

    fn sorted_family(&mut self, members: &[&[u32]], depth: usize) -> Family {
        let has_empty = members.first().is_some_and(|first| first.len() == depth);
        let groups =
            members[usize::from(has_empty)..].chunk_by(|left, right| left[depth] == right[depth]);
        groups.rev().fold(Family::from(has_empty), |rest, group| {
            let with = self.sorted_family(group, depth + 1);
            self.node(group[0][depth], rest, with)
        })
    }

    /// The members, from the greatest in lex down.
    pub fn members(&self, family: Family, budget: &mut Budget) -> Result<Terms, Halt> {
        let (mut members, mut path, mut waiting) = (Vec::new(), Vec::new(), vec![(family, 0)]);
        while let Some((mut family, depth)) = waiting.pop() {
            path.truncate(depth);
            while family > ONE {
                let [variable, without, with] = self.nodes[family as usize];
                waiting.push((without, path.len()));
                path.push(variable);
                family = with;
            }
            budget.spend(4)?;
            members.extend((family == ONE).then(|| path.clone()));
        }
        Ok(members)
    }

    pub fn apply(
        &mut self,
        operation: Operation,
        left: Family,
        right: Family,
        budget: &mut Budget,
    ) -> Result<Family, Halt> {
        use Operation::{Interpolate, Intersection, Ones, Sum, Union};
        match (operation, left, right) {
            (Sum | Union, EMPTY, other) | (Sum | Union, other, EMPTY) | (Ones, ONE, other) => {
                return Ok(other);
            }
            (_, EMPTY, _) | (_, _, EMPTY) => return Ok(EMPTY),
            (Sum, ..) if left == right => return Ok(EMPTY),
            (Union | Intersection, ..) if left == right => return Ok(left),
            (Interpolate, ..) if left == right => return Ok(ONE),
            (Sum | Union | Intersection, ..) if left > right => {
                return self.apply(operation, right, left, budget);
            }
            _ => {}
        }
        if let Some(&known) = self.results.get(&(operation, left, right)) {
            return Ok(known);
        }
        budget.spend(STEPS)?;
        let variable = self.top(left).min(self.top(right));
        let ([left_without, left_with], [right_without, right_with]) =
            (self.split(left, variable), self.split(right, variable));
        let mut apply = |operation, left, right| self.apply(operation, left, right, budget);
        let (without, with) = match operation {
            Ones => {
                let parts =
                    [apply(Ones, left_without, right_with)?, apply(Ones, left_with, right_with)?];
                (apply(Ones, left_without, right_without)?, apply(Sum, parts[0], parts[1])?)
            }
            // In g + x·h, h is bound only where both values of x give a point, and g takes the rest.
            Interpolate => {
                let (both, either, changes) = (
                    apply(Intersection, left_without, left_with)?,
                    apply(Union, left_without, left_with)?,
                    apply(Sum, right_without, right_with)?,
                );
                let (changes, upper) =
                    (apply(Intersection, changes, both)?, apply(Sum, left_with, both)?);
                let slope = apply(Interpolate, both, changes)?;
                let (wanted, given) =
                    (apply(Intersection, right_with, upper)?, apply(Ones, slope, upper)?);
                let lacking = apply(Sum, wanted, given)?;
                let ones = apply(Union, right_without, lacking)?;
                (apply(Interpolate, either, ones)?, slope)
            }
            _ => (
                apply(operation, left_without, right_without)?,
                apply(operation, left_with, right_with)?,
            ),
        };
        let result = self.node(variable, without, with);
        self.results.insert((operation, left, right), result);
        Ok(result)
    }
}
