//! The final check that a reduced basis spans the lattice of the rows that were given.

use eliminant_arith::convolution::fourier::random_prime;
use eliminant_arith::{Context, Field, FiniteField, Integer, Ring, Stop, WordField};

/// The rank of the rows modulo the prime, and the product of the pivots of their Gram matrix. For
/// independent rows that is the squared volume, which all bases of a lattice share.
fn measure<'a>(
    field: &WordField,
    rows: impl Iterator<Item = &'a Vec<Integer>>,
    context: &Context,
) -> Result<(usize, u64), Stop> {
    let (mut orthogonal, mut volume) = (Vec::<(Vec<u64>, u64)>::new(), 1);
    for row in rows {
        context.check()?;
        let mut row: Vec<u64> = row.iter().map(|value| field.integer(value)).collect();
        for (earlier, inverse) in &orthogonal {
            let factor = field.negate(&field.multiply(&field.dot(&row, earlier), inverse));
            field.add_combination(&mut row, &[earlier], &[factor]);
        }
        let norm = field.dot(&row, &row);
        if norm != 0 {
            volume = field.multiply(&volume, &norm);
            orthogonal.push((row, field.inverse(&norm)));
        }
    }
    Ok((orthogonal.len(), volume))
}

/// Whether, modulo a random prime, `basis` is independent and spans the space of `rows`, with their
/// volume if they are independent too.
pub fn has_the_span(
    basis: &[Vec<Integer>],
    rows: &[Vec<Integer>],
    context: &Context,
) -> Result<bool, Stop> {
    let field = &WordField::new(random_prime(&mut context.bound_to(rows).random(0)));
    let (found, given) =
        (measure(field, basis.iter(), context)?, measure(field, rows.iter(), context)?);
    let is_whole = rows.first().is_none_or(|row| row.len() == found.0);
    Ok((found.0, given.0) == (basis.len(), basis.len())
        && (given.0 < rows.len() || found == given)
        && (is_whole || measure(field, basis.iter().chain(rows), context)?.0 == basis.len()))
}

#[test]
fn another_lattice_is_refused() {
    let rows = |rows: &[[i32; 3]]| {
        rows.iter().map(|row| row.map(Integer::from).to_vec()).collect::<Vec<_>>()
    };
    let holds = |basis| {
        has_the_span(&rows(basis), &rows(&[[1, 0, 5], [0, 1, 3]]), &Context::new()).unwrap()
    };
    assert!(holds(&[[1, -1, 2], [0, 1, 3]]));
    assert!(
        !holds(&[[2, -2, 4], [0, 1, 3]])
            && !holds(&[[0, 1, 3]])
            && !holds(&[[1, 0, -5], [0, 1, -3]])
    );
}
