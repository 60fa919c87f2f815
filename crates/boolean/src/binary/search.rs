//! All zeros as a diagram, by giving each variable both values in turn. What is left of the equations
//! is often the same on many paths, and is then solved once.

use rustc_hash::FxHashMap;

use super::diagram::{Diagram, EMPTY, Family, ONE, Operation};
use super::{Budget, Halt, Terms};

struct Search<'a> {
    diagram: &'a mut Diagram,
    /// The inputs by their first variable. Before it they are untouched, and no part of a state.
    waiting: Vec<Vec<Family>>,
    known: Vec<FxHashMap<Vec<Family>, Family>>,
}

pub fn zeros(
    system: &[Terms],
    variables: usize,
    diagram: &mut Diagram,
    budget: &mut Budget,
) -> Result<Family, Halt> {
    let mut waiting = vec![Vec::new(); variables];
    for polynomial in system {
        match diagram.family(&mut polynomial.iter().map(Vec::as_slice).collect::<Vec<_>>()) {
            EMPTY => {}
            ONE => return Ok(EMPTY),
            family => waiting[diagram.top(family) as usize].push(family),
        }
    }
    Search { diagram, waiting, known: vec![FxHashMap::default(); variables] }.below(
        0,
        Vec::new(),
        budget,
    )
}

impl Search<'_> {
    /// The zeros in the variables from this one on.
    fn below(
        &mut self,
        variable: usize,
        mut state: Vec<Family>,
        budget: &mut Budget,
    ) -> Result<Family, Halt> {
        state.sort_unstable();
        state.dedup();
        let Some(known) = self.known.get(variable) else { return Ok(ONE) };
        budget.spend(16 + 3 * (state.len() + self.waiting[variable].len()))?;
        if let Some(&zeros) = known.get(&state) {
            return Ok(zeros);
        }
        let mut halves = [EMPTY; 2];
        for (half, is_one) in halves.iter_mut().zip([false, true]) {
            let mut next = Vec::with_capacity(state.len() + self.waiting[variable].len());
            for &polynomial in state.iter().chain(&self.waiting[variable]) {
                let [without, with] = self.diagram.split(polynomial, variable as u32);
                let value = if is_one {
                    self.diagram.apply(Operation::Sum, without, with, budget)?
                } else {
                    without
                };
                next.extend((value != EMPTY).then_some(value));
                if value == ONE {
                    break;
                }
            }
            if next.last() != Some(&ONE) {
                *half = self.below(variable + 1, next, budget)?;
            }
        }
        let zeros = self.diagram.node(variable as u32, halves[0], halves[1]);
        self.known[variable].insert(state, zeros);
        Ok(zeros)
    }
}
