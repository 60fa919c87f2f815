//! Reduction on a ladder of precisions; each rung starts from what the last one left.
//!
//! Long entries are first reduced by their leading bits alone, on the fast rung, as Lehmer's GCD
//! does it. An identity matrix beside those bits records the steps and keeps them short.

use eliminant_arith::big::height;
use eliminant_arith::{Context, Dyadic, Integer, Scaled, Stop};

use crate::doubles::{Doubles, ENTRY_BITS};
use crate::exact::Exact;
use crate::{Rows, dot, is_reduced, lll};

/// A basis of the lattice that `rows` generate, proved to be LLL-reduced with δ = 0.99, η = 0.51.
pub fn reduce(rows: Rows, context: &Context) -> Result<Rows, Stop> {
    let mut rows = reduce_roughly(rows, context)?;
    let mut precision = 128;
    while !is_reduced(&rows, context)? {
        lll::run(&mut Exact::<Dyadic>::new(&mut rows, precision), context)?;
        precision *= 2;
    }
    Ok(rows)
}

/// Generators of the same lattice, which are a reduced basis as far as floating point can tell.
pub fn reduce_roughly(mut rows: Rows, context: &Context) -> Result<Rows, Stop> {
    if reduce_on_doubles(&mut rows, context)?
        || lll::run(&mut Exact::<Scaled>::new(&mut rows, 0), context)?
    {
        return Ok(rows);
    }
    let mut precision = 128;
    while !lll::run(&mut Exact::<Dyadic>::new(&mut rows, precision), context)? {
        precision *= 2;
    }
    Ok(rows)
}

/// True if the fast rung finished the job.
fn reduce_on_doubles(rows: &mut Rows, context: &Context) -> Result<bool, Stop> {
    let (mut last_size, width) = (f64::INFINITY, rows.first().map_or(0, Vec::len));
    let double = |value: &Integer, shift: u64| {
        Scaled::from_integer(value, -(shift as i64)).to_f64() as i64 as f64
    };
    let whole =
        |row: &[f64]| row.iter().map(|&value| Integer::from(value as i64)).collect::<Vec<_>>();
    loop {
        let shift = height(rows.iter().flatten()).saturating_sub(ENTRY_BITS);
        if shift == 0 {
            let mut rung = Doubles::new(
                rows.iter().map(|row| row.iter().map(|value| double(value, 0)).collect()).collect(),
            );
            let finished = lll::run(&mut rung, context)?;
            *rows = rung.rows().map(|row| whole(&row[..width])).collect();
            return Ok(finished);
        }
        let size: f64 = rows.iter().map(|row| height(row) as f64).sum();
        if size > last_size - 1.0 {
            return Ok(false);
        }
        last_size = size;
        let count = rows.len();
        let columns: Rows =
            (0..width).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
        let long: Vec<_> = columns.iter().filter(|column| height(*column) > shift).collect();
        let leading = |row: usize| {
            let identity = (0..count).map(|column| f64::from(column == row));
            identity.chain(long.iter().map(|column| double(&column[row], shift))).collect()
        };
        let mut rung = Doubles::new((0..count).map(leading).collect());
        lll::run(&mut rung, context)?;
        let steps = rung.rows().map(|row| whole(&row[..count]));
        *rows =
            steps.map(|step| columns.iter().map(|column| dot(&step, column)).collect()).collect();
    }
}
