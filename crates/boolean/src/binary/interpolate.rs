//! The basis of the ideal of a set of points.
//!
//! In lex it comes from the diagram, after Brickenstein and Dreyer, "Gröbner-free normal forms for
//! Boolean polynomials". In a graded order it takes linear algebra, after Möller and Buchberger, "The
//! construction of multivariate polynomials with preassigned zeros".

use eliminant_arith::Arrange;
use eliminant_poly::BlockOrder;
use rustc_hash::{FxHashMap, FxHashSet};

use super::diagram::{Diagram, EMPTY, Family, ONE, Operation};
use super::matrix::Echelon;
use super::{Budget, Halt, Terms};
use crate::all_ones;

pub fn basis(
    diagram: &mut Diagram,
    points: Family,
    variables: usize,
    order: BlockOrder,
    budget: &mut Budget,
) -> Result<Vec<Terms>, Halt> {
    if order != BlockOrder::Lex {
        // Listing the points first must not take all memory.
        let points =
            diagram.members(points, &mut Budget { left: 64 * budget.left.isqrt(), ..*budget })?;
        return graded(&points, variables, order, budget);
    }
    let leads = leads(diagram, points, 0..variables as u32, &mut FxHashMap::default(), budget)?;
    let element = |lead: Vec<u32>| {
        let monomial = diagram.family(&mut [&lead]);
        let ones = diagram.apply(Operation::Ones, monomial, points, budget)?;
        let tail = diagram.apply(Operation::Interpolate, points, ones, budget)?;
        Ok([lead].into_iter().chain(diagram.members(tail, budget)?).collect())
    };
    leads.into_iter().map(element).collect()
}

fn leads(
    diagram: &mut Diagram,
    points: Family,
    variables: std::ops::Range<u32>,
    known: &mut Known,
    budget: &mut Budget,
) -> Result<Terms, Halt> {
    let family = lead_family(diagram, points, variables, known, budget)?;
    diagram.members(family, budget)
}

type Known = FxHashMap<(Family, u32), Family>;

/// A monomial m is standard if it is so for the projection of the points along x, and x·m if it is so
/// for those that have two points above them.
fn lead_family(
    diagram: &mut Diagram,
    points: Family,
    variables: std::ops::Range<u32>,
    known: &mut Known,
    budget: &mut Budget,
) -> Result<Family, Halt> {
    if points == EMPTY || variables.is_empty() {
        return Ok(if points == EMPTY { ONE } else { EMPTY });
    } else if let Some(&leads) = known.get(&(points, variables.start)) {
        return Ok(leads);
    }
    budget.spend(16)?;
    let [without, with] = diagram.split(points, variables.start);
    let mut halves = [EMPTY; 2];
    for (half, operation) in halves.iter_mut().zip([Operation::Union, Operation::Intersection]) {
        let points = diagram.apply(operation, without, with, budget)?;
        *half = lead_family(diagram, points, variables.start + 1..variables.end, known, budget)?;
    }
    let shared = diagram.apply(Operation::Intersection, halves[0], halves[1], budget)?;
    let new = diagram.apply(Operation::Sum, halves[1], shared, budget)?;
    let leads = diagram.node(variables.start, halves[0], new);
    known.insert((points, variables.start), leads);
    Ok(leads)
}

/// A row has the values of a monomial, and then the standard monomials that it is a sum of.
fn graded(
    points: &Terms,
    variables: usize,
    order: BlockOrder,
    budget: &mut Budget,
) -> Result<Vec<Terms>, Halt> {
    let words = (points.len() + 1).div_ceil(64);
    let mut columns = vec![vec![0u64; words]; variables];
    for (index, point) in points.iter().enumerate() {
        point
            .iter()
            .for_each(|&variable| columns[variable as usize][index / 64] |= 1 << (index % 64));
    }
    let (mut echelon, mut standard, mut basis, mut candidates) =
        (Echelon::default(), Terms::new(), Vec::new(), vec![Vec::<u32>::new()]);
    while !candidates.is_empty() {
        match order {
            BlockOrder::Grevlex => {
                candidates.arrange_by(|left, right| right.iter().rev().cmp(left.iter().rev()))
            }
            _ => candidates.arrange_by(|left, right| right.cmp(left)),
        }
        let first = standard.len();
        for monomial in candidates {
            let mut row = vec![0u64; 2 * words];
            (0..words).for_each(|word| {
                row[word] = monomial.iter().fold(
                    !(u64::MAX.checked_shl((points.len() - 64 * word).min(64) as u32).unwrap_or(0)),
                    |all, &variable| all & columns[variable as usize][word],
                )
            });
            echelon.reduce(&mut row, budget)?;
            if row[..words].iter().all(|&word| word == 0) {
                basis.push(
                    [monomial]
                        .into_iter()
                        .chain(all_ones(&row[words..]).map(|index| standard[index].clone()))
                        .collect(),
                );
            } else {
                row[words + standard.len() / 64] |= 1 << (standard.len() % 64);
                echelon.insert(row, budget)?;
                standard.push(monomial);
            }
        }
        let last: FxHashSet<_> = standard[first..].iter().collect();
        let longer = standard[first..].iter().flat_map(|monomial| {
            (monomial.last().map_or(0, |last| last + 1)..variables as u32)
                .map(move |variable| [monomial, &[variable][..]].concat())
        });
        budget.spend(8 * last.len() * variables)?;
        candidates = longer
            .filter(|monomial| {
                (0..monomial.len()).all(|skipped| {
                    last.contains(&[&monomial[..skipped], &monomial[skipped + 1..]].concat())
                })
            })
            .collect();
    }
    Ok(basis)
}
