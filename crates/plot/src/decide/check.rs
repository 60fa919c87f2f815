//! The final check on cells: between two points of the grid with opposite signs, exact bisection
//! finds a cell whose corners differ in sign, and every character must list that.

use eliminant_arith::big::traits::Pow;
use eliminant_arith::{Context, Integer, Stop};

use crate::{Axis, Cell, Whole};

/// The pairs of points that are tried, at most.
const PROBES: usize = 16;
/// Fewer are tried once their terms times their degree pass this.
const MOST_WORK: u64 = 1 << 14;

fn sign(
    polynomial: &Whole,
    axes: &[[Integer; 3]],
    degrees: &[u32],
    point: Cell,
) -> std::cmp::Ordering {
    let numerators: Vec<Integer> = axes
        .iter()
        .zip(point)
        .map(|([start, step, _], index)| start + step * Integer::from(index))
        .collect();
    let term = |(monomial, value): (&[u64], &Integer)| {
        (0..axes.len()).fold(value.clone(), |product, axis| {
            let exponent = polynomial.layout().exponent(monomial, axis);
            product
                * (&numerators[axis]).pow(exponent.into())
                * (&axes[axis][2]).pow((degrees[axis] - exponent).into())
        })
    };
    polynomial.terms().map(term).sum::<Integer>().cmp(&Integer::default())
}

/// False if a cell with a change of sign is found for which `is_listed` does not hold.
pub fn misses_no_crossing(
    polynomial: &Whole,
    axes: &[Axis],
    is_listed: impl Fn(&Cell) -> bool,
    context: &Context,
) -> Result<bool, Stop> {
    let (lines, degrees) =
        (Vec::from_iter(axes.iter().map(|axis| axis.stretch(0, 1, 0))), polynomial.degrees());
    let (sign, mut random) = (|point| sign(polynomial, &lines, &degrees, point), context.random(0));
    let probes = (MOST_WORK / (polynomial.len() as u64 * polynomial.degree()).max(1))
        .clamp(1, PROBES as u64);
    for _ in 0..probes {
        context.check()?;
        let mut ends: [Cell; 2] = [(); 2].map(|()| {
            std::array::from_fn(|axis| {
                axes.get(axis).map_or(0, |axis| random.u16(..=axis.cells as u16))
            })
        });
        let first = sign(ends[0]);
        if first == sign(ends[1]) {
            continue;
        }
        while (0..3).any(|axis| ends[0][axis].abs_diff(ends[1][axis]) > 1) {
            let middle = std::array::from_fn(|axis| ends[0][axis].midpoint(ends[1][axis]));
            ends[usize::from(sign(middle) != first)] = middle;
        }
        let last = |axis: usize| axes.get(axis).map_or(0, |axis| axis.cells as u16 - 1);
        if !is_listed(&std::array::from_fn(|axis| ends[0][axis].min(ends[1][axis]).min(last(axis))))
        {
            return Ok(false);
        }
    }
    Ok(true)
}

#[test]
fn missing_cells_are_noticed() {
    let layout = eliminant_poly::Layout::new(2, &Default::default());
    let line =
        Whole::from_dense(&eliminant_arith::Integers, &layout, 0, vec![(-9).into(), 2.into()])
            .unwrap();
    let axes = [(); 2].map(|()| Axis { low: 0.into(), high: 8.into(), cells: 8 });
    let holds = |column| {
        misses_no_crossing(&line, &axes, |cell| cell[0] == column, &Context::new().bound_to(&()))
            .unwrap()
    };
    assert!(holds(4) && !holds(3));
}
