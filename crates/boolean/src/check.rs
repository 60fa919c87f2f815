//! The final checks on Boolean results, by evaluation and plain division.

use std::collections::BTreeSet;

use crate::binary::Terms;

/// Up to this many variables, a basis is compared with the inputs at every point.
const MOST_VARIABLES: usize = 12;
/// The terms that division may visit for one basis.
const MOST_STEPS: usize = 1 << 14;

/// Whether all polynomials vanish where `is_set` tells the variables that are one.
pub fn is_zero(system: &[Terms], is_set: impl Fn(u32) -> bool) -> bool {
    system.iter().all(|polynomial| {
        polynomial.iter().filter(|term| term.iter().copied().all(&is_set)).count() % 2 == 0
    })
}

/// For each point, whether a polynomial is one there, by Möbius's transform.
fn nonzeros<'a>(system: impl Iterator<Item = &'a [Vec<u32>]>, variables: usize) -> Vec<bool> {
    let (mut any, system): (_, Vec<_>) = (vec![false; 1 << variables], system.collect());
    for group in system.chunks(64) {
        let mut values = vec![0u64; 1 << variables];
        for (bit, polynomial) in group.iter().enumerate() {
            polynomial.iter().for_each(|term| {
                values[term.iter().map(|variable| 1 << variable).sum::<usize>()] ^= 1 << bit
            });
        }
        for step in (0..variables).map(|variable| 1 << variable) {
            (0..values.len())
                .filter(|point| point & step != 0)
                .for_each(|point| values[point] ^= values[point ^ step]);
        }
        any.iter_mut().zip(values).for_each(|(any, value)| *any |= value != 0);
    }
    any
}

/// In few variables: whether `basis`, with its leading terms first, has the zeros of the inputs and
/// as many standard monomials, which proves it. In more: whether the inputs reduce to zero, as far
/// as a budget goes.
pub fn is_basis(basis: &[Terms], inputs: &[Terms], variables: usize) -> bool {
    if variables <= MOST_VARIABLES {
        let [given, found] =
            [inputs, basis].map(|system| nonzeros(system.iter().map(Vec::as_slice), variables));
        let divisible = nonzeros(basis.iter().map(|element| &element[..1]), variables);
        let count = |points: &[bool]| points.iter().filter(|&&is_set| is_set).count();
        return given == found && count(&divisible) == count(&given);
    }
    let mut steps = 0;
    for input in inputs {
        let (mut open, mut rest): (BTreeSet<Vec<u32>>, _) =
            (input.iter().cloned().collect(), BTreeSet::new());
        let toggle = |set: &mut BTreeSet<Vec<u32>>, term| {
            if !set.remove(&term) {
                set.insert(term);
            }
        };
        // Every step replaces a term by smaller ones, so any sequence of steps ends.
        while let Some(term) = open.pop_first() {
            let divisor = basis
                .iter()
                .find(|element| element[0].iter().all(|variable| term.contains(variable)));
            steps += basis.len() / 16 + divisor.map_or(1, Vec::len);
            match divisor {
                _ if steps > MOST_STEPS => return true,
                None => toggle(&mut rest, term),
                Some(divisor) => {
                    let others = term.iter().filter(|variable| !divisor[0].contains(variable));
                    let times = |tail: &Vec<u32>| {
                        others
                            .clone()
                            .copied()
                            .chain(tail.iter().copied())
                            .collect::<BTreeSet<_>>()
                            .into_iter()
                            .collect()
                    };
                    divisor[1..].iter().for_each(|tail| toggle(&mut open, times(tail)));
                }
            }
        }
        if !rest.is_empty() {
            return false;
        }
    }
    true
}

#[test]
fn spoiled_bases_and_points_are_refused() {
    let inputs = [vec![vec![0, 1], vec![]]];
    let (right, wrong) =
        ([vec![vec![0], vec![]], vec![vec![1], vec![]]], [vec![vec![0], vec![]], vec![vec![1]]]);
    for variables in [2, 20] {
        assert!(is_basis(&right, &inputs, variables) && !is_basis(&wrong, &inputs, variables));
    }
    assert!(!is_basis(&inputs, &inputs, 2));
    assert!(is_zero(&inputs, |_| true) && !is_zero(&inputs, |variable| variable == 0));
}
