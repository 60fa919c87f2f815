//! A shorter proof for forms that are a regular sequence, as those of most square systems are.
//!
//! No ideal of forms with given degrees is larger, in any degree, than that of a regular sequence.
//! So members whose leading monomials have its Hilbert series are a basis, and no pair needs to
//! reduce to zero. Membership takes one exact reduction for each element: a prime shows which rows
//! span the elements of a degree, given those of lower degrees.

use eliminant_arith::{Context, Field, Integer, Ring, SmallField};
use eliminant_poly::{Builder, Polynomial};

use crate::divisors::Divisors;
use crate::f4::pairs::Pairs;
use crate::halt::Halt;
use crate::hilbert::Series;
use crate::linear::bounded::Prover;
use crate::linear::{Eliminator, Rank, Workspace};
use crate::matrix::MatrixBuilder;
use crate::normal_form::Loaded;
use crate::shapes::widening;

/// Whether `candidate` has the series of a regular sequence with the degrees of `forms`.
pub fn has_series(
    candidate: &[Polynomial<Integer>],
    forms: &[Polynomial<Integer>],
    context: &Context,
) -> Result<bool, Halt> {
    let layout = forms[0].layout();
    if forms.len() > layout.variables() || forms.iter().any(Polynomial::is_constant) {
        return Ok(false);
    }
    let mut powers = Vec::new();
    for (variable, form) in forms.iter().enumerate() {
        let mut terms = Builder::new(layout);
        terms.push_powers(&[(variable, form.degree() as u32)], Integer::from(1))?;
        powers.push(terms.finish(&eliminant_arith::Integers));
    }
    Ok(Series::of(&powers, context)? == Series::of(candidate, context)?)
}

/// Whether the elements of the reduced `candidate`, which are forms and ascend, are shown to lie in
/// the ideal of `forms`. An unlucky prime gives false.
pub fn are_members(
    candidate: &[Polynomial<Integer>],
    forms: &[Polynomial<Integer>],
    field: &SmallField,
    context: &Context,
) -> Result<bool, Halt> {
    widening(candidate.iter().chain(forms), |layout| {
        let Loaded { shapes, leading, tails } = &Loaded::new(layout, candidate, forms);
        let leads: Vec<_> = leading.iter().map(|lead| field.integer(lead)).collect();
        if leads.contains(&0) {
            return Ok(false);
        }
        let image = |(index, tail): (usize, &Vec<Integer>)| {
            let scale = leads.get(index).map_or(1, |lead| field.inverse(lead));
            tail.iter().map(|value| field.multiply(&field.integer(value), &scale)).collect()
        };
        let images: Vec<Vec<_>> = tails.iter().enumerate().map(image).collect();
        let mut prover = Prover::new(leading, tails, context);
        let (mut pairs, mut known) = (Pairs::default(), 0);
        for level in candidate.chunk_by(|left, right| left.degree() == right.degree()) {
            let (degree, end) = (level[0].degree(), known + level.len() as u32);
            let lower = Divisors::new(shapes, (0..known).collect());
            let taken = pairs.take(degree, usize::MAX, shapes, &lower);
            let matrix = |divisors: &Divisors| {
                let mut builder = MatrixBuilder::new(shapes);
                let inputs = (candidate.len() as u32..)
                    .zip(forms)
                    .filter(|(_, form)| form.degree() == degree);
                inputs.for_each(|(element, _)| builder.add_tail(element));
                taken.add_to(&mut builder, layout);
                Ok::<_, Halt>(builder.finish(divisors, context)?.0)
            };
            let modular = Eliminator { field, matrix: &matrix(&lower)?, tails: &images, context };
            let echelon = modular.echelon(
                Rank::Exactly(level.len()),
                &mut Workspace::default(),
                &mut context.random(degree),
            )?;
            // Rows that are independent modulo a prime are so over Q, and then span what holds them.
            let chosen = modular.independent_rows(&echelon)?;
            let whole = matrix(&Divisors::new(shapes, (0..end).collect()))?;
            if chosen.len() != level.len() || !prover.vanishes(&whole.restricted(&chosen))? {
                return Ok(false);
            }
            pairs.insert(shapes, known..end, context)?;
            known = end;
        }
        Ok(true)
    })
}

#[test]
fn spoiled_or_missing_elements_are_refused() {
    let (read, context) =
        (|text| eliminant_poly::read::integral(text, "xyz"), &Context::new().bound_to(&()));
    let forms = read("x^2 - y z, x y - z^2");
    let holds = |text| {
        let (basis, field) = (read(text), &SmallField::new(32003));
        [
            has_series(&basis, &forms, context).unwrap(),
            are_members(&basis, &forms, field, context).unwrap(),
        ]
    };
    assert_eq!(holds("x y - z^2, x^2 - y z, y^2 z - x z^2"), [true, true]);
    assert_eq!(holds("x y - z^2, x^2 - y z"), [false, true]);
    assert_eq!(holds("x y - z^2, x^2 - y z, y^2 z - 32004 x z^2"), [true, false]);
}
