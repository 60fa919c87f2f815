//! Lattice vectors near a target, in exact arithmetic. Babai, "On Lovász' lattice reduction and
//! the nearest lattice point problem"; Schnorr and Euchner, "Lattice basis reduction".

use eliminant_arith::big::RoundingMode::Nearest;
use eliminant_arith::big::traits::{Abs, DivRound};
use eliminant_arith::{Context, Integer, Rational, Stop, confirm};

use crate::orthogonal::Orthogonal;
use crate::{Rows, dot, subtract_multiple};

/// Enumeration takes exponential time, and beyond this rank it takes hours.
const MOST_RANK: usize = 48;

/// The vector that the nearest planes give. The rows must be independent, and should be reduced.
pub fn babai(
    basis: &[Vec<Integer>],
    target: &[Integer],
    context: &Context,
) -> Result<Vec<Integer>, Stop> {
    Ok(babai_all(basis, &[target.to_vec()], context)?.remove(0))
}

/// [`babai`] for many targets, which share the orthogonalization.
pub fn babai_all(
    basis: &[Vec<Integer>],
    targets: &[Vec<Integer>],
    context: &Context,
) -> Result<Rows, Stop> {
    let data = Orthogonal::new(basis, context)?.expect("the rows are independent");
    let nearest = |target: &Vec<Integer>| {
        context.check()?;
        let (mut coordinates, mut vector) =
            (data.coordinates_of(target), vec![Integer::default(); target.len()]);
        for (index, row) in basis.iter().enumerate().rev() {
            let multiple =
                (&coordinates[index]).div_round(&data.determinants[index + 1], Nearest).0;
            subtract_multiple(&mut coordinates, &multiple, &data.coordinates[index]);
            subtract_multiple(&mut vector, &-multiple, row);
        }
        Ok(vector)
    };
    targets.iter().map(nearest).collect()
}

/// A closest vector. The rows must be independent, and should be reduced.
pub fn closest(
    basis: &[Vec<Integer>],
    target: &[Integer],
    context: &Context,
) -> Result<Vec<Integer>, Stop> {
    if basis.len() > MOST_RANK {
        return Err(Stop::Size(format!(
            "the rank passes the limit of {MOST_RANK} for a closest vector"
        )));
    }
    let data = Orthogonal::new(basis, context)?.expect("the rows are independent");
    let mut search = Search { data: &data, path: Vec::new(), best: None, context };
    search.descend(&data.coordinates_of(target), Rational::default())?;
    let mut vector = vec![Integer::default(); target.len()];
    for (multiple, row) in
        search.best.expect("the first descent ends in a vector").1.iter().zip(basis.iter().rev())
    {
        subtract_multiple(&mut vector, &-multiple, row);
    }
    confirm(is_locally_closest(basis, target, &vector, context)?, "the closest vector")?;
    Ok(vector)
}

/// Whether `vector` is in the lattice, and neither Babai's vector nor a step by one row is nearer.
fn is_locally_closest(
    basis: &[Vec<Integer>],
    target: &[Integer],
    vector: &[Integer],
    context: &Context,
) -> Result<bool, Stop> {
    let nearest = babai_all(basis, &[target.to_vec(), vector.to_vec()], context)?;
    let [gap, other] = [vector, &nearest[0]].map(|point| {
        point.iter().zip(target).map(|(own, target)| own - target).collect::<Vec<_>>()
    });
    Ok(nearest[1] == vector
        && dot(&gap, &gap) <= dot(&other, &other)
        && basis.iter().all(|row| dot(&gap, row).abs() << 1u32 <= dot(row, row)))
}

struct Search<'a> {
    data: &'a Orthogonal<'a>,
    /// The multiples so far, from the last row up.
    path: Vec<Integer>,
    best: Option<(Rational, Vec<Integer>)>,
    context: &'a Context,
}

impl Search<'_> {
    /// `rest` has the coordinates of the target less the path, in the rows that are still open.
    fn descend(&mut self, rest: &[Integer], distance: Rational) -> Result<(), Stop> {
        let Some((own, above)) = rest.split_last() else {
            self.best = Some((distance, self.path.clone()));
            return Ok(());
        };
        self.context.check()?;
        let (row, data) = (above.len(), self.data);
        let (unit, scale) =
            (&data.determinants[row + 1], &data.determinants[row + 1] * &data.determinants[row]);
        let nearest = own.div_round(unit, Nearest).0;
        let side = if *own >= &nearest * unit { 1 } else { -1 };
        // The multiples zigzag away from the centre, so their distances only grow.
        for step in 0i64.. {
            let multiple = &nearest
                + Integer::from(side * if step % 2 == 1 { (step + 1) / 2 } else { -step / 2 });
            let gap = own - &multiple * unit;
            let distance = &distance + Rational::from_integers_ref(&(&gap * &gap), &scale);
            if self.best.as_ref().is_some_and(|best| best.0 <= distance) {
                break;
            }
            let mut rest = above.to_vec();
            subtract_multiple(&mut rest, &multiple, &data.coordinates[row]);
            self.path.push(multiple);
            self.descend(&rest, distance)?;
            self.path.pop();
        }
        Ok(())
    }
}

#[test]
fn a_far_or_foreign_vector_is_refused() {
    let row = |row: [i32; 2]| row.map(Integer::from).to_vec();
    let (basis, context) = ([row([3, 0]), row([0, 5])], Context::new());
    let holds = |vector| is_locally_closest(&basis, &row([4, 4]), &row(vector), &context).unwrap();
    assert!(holds([3, 5]) && !holds([6, 5]) && !holds([4, 4]));
}
