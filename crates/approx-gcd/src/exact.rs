//! Candidates from the inputs that have no error.

use eliminant_arith::{Context, Integer, Integers, Stop};
use eliminant_euclid::Euclid;
use eliminant_poly::Of;

use crate::frame::Frame;
use crate::judge::Judge;
use crate::plan::divisor_of_degree;
use crate::squares::sparsest;

/// The inputs whose exact divisors are tried.
const EXACT_SOURCES: usize = 8;

/// A few extra terms leave some inputs exact, however large they are. So exact divisors of one or
/// two inputs are candidates, with the cofactors that leave the fewest terms over.
pub(crate) fn offer_exact_divisors(
    inputs: &[Of<Integers>],
    frame: &Frame,
    judge: &mut Judge,
    context: &Context,
) -> Result<(), Stop> {
    let (sources, mut tried) = (&inputs[..inputs.len().min(EXACT_SOURCES)], Vec::new());
    for (left, right) in sources
        .iter()
        .enumerate()
        .flat_map(|(index, left)| sources[index..].iter().map(move |right| (left, right)))
    {
        let (common, _) = Euclid::new(&Integers, context).gcd(&[left, right])?;
        let divisor = divisor_of_degree(&common, frame.degree, context)?
            .and_then(|divisor| frame.divisor_vector(&divisor));
        let Some(divisor) = divisor.filter(|divisor| !tried.contains(divisor)) else { continue };
        let cofactor = |input: usize| {
            let (matrix, target) =
                (frame.by_divisor(&divisor, input..input + 1), frame.values(input..input + 1));
            let mut factors = vec![Integer::default(); matrix.rows.len()];
            // Each round gains the bits that doubles carry.
            for _ in 0..1 + eliminant_arith::big::height(target) / 24 {
                let Some(step) = sparsest(&matrix, &matrix.residual(target, &factors)) else {
                    break;
                };
                factors.iter_mut().zip(step.rounded(0)).for_each(|(factor, step)| *factor += step);
            }
            factors
        };
        judge.offer(frame, divisor.clone(), (0..inputs.len()).flat_map(cofactor).collect());
        tried.push(divisor);
    }
    Ok(())
}
