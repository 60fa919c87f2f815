//! Ordinary bases modulo 2, for systems that have x² + x for every variable.

use eliminant_arith::{Context, Stop, WordField, confirm};
use eliminant_poly::{Builder, Layout, Order, Polynomial};

use crate::binary::{self, MOST_VARIABLES, Method, Terms};
use crate::check::is_basis;

/// The reduced basis by ascending leading monomial, or `None` for a system or an order of another
/// kind. All coefficients are one.
pub fn basis(
    inputs: &[Polynomial<u64>],
    variables: usize,
    order: &Order,
    method: Method,
    context: &Context,
) -> Result<Option<Vec<Polynomial<u64>>>, Stop> {
    let mut has_equation = vec![false; variables];
    inputs.iter().filter_map(field_equation).for_each(|variable| has_equation[variable] = true);
    let [(block, _)] = order.sized_blocks(variables)[..] else { return Ok(None) };
    if has_equation.contains(&false) || variables > MOST_VARIABLES {
        return Ok(None);
    }
    let system: Vec<_> = inputs.iter().map(multilinear).collect();
    let found = binary::basis(&system, block, method, context)?;
    confirm(is_basis(&found, &system, variables), "the basis")?;
    let (field, layout, mut basis) =
        (&WordField::new(2), Layout::new(variables, order), Vec::new());
    for element in &found {
        let mut terms = Builder::new(&layout);
        for term in element {
            let powers: Vec<_> = term.iter().map(|&variable| (variable as usize, 1)).collect();
            terms.push_powers(&powers, 1)?;
        }
        match element[0][..] {
            [] => has_equation.fill(false),
            [lead] => has_equation[lead as usize] = false,
            _ => {}
        }
        basis.push(terms.finish(field));
    }
    for variable in (0..variables).filter(|&variable| has_equation[variable]) {
        basis.push(Polynomial::from_dense(field, &layout, variable, vec![0, 1, 1])?);
    }
    let layout = Polynomial::unify(&layout, &mut basis);
    basis.sort_by(|left, right| layout.compare(left.monomial(0), right.monomial(0)));
    Ok(Some(basis))
}

/// The variable x, if the polynomial is x² + x.
fn field_equation(polynomial: &Polynomial<u64>) -> Option<usize> {
    let degrees = (polynomial.len() == 2).then(|| polynomial.degrees())?;
    let variable = degrees.iter().position(|&degree| degree == 2)?;
    (degrees.iter().sum::<u32>() == 2 && polynomial.exponents_of(variable).eq([2, 1]))
        .then_some(variable)
}

fn multilinear(polynomial: &Polynomial<u64>) -> Terms {
    let support = |monomial| {
        let exponents = polynomial.layout().exponents(monomial).into_iter().zip(0..);
        exponents.filter(|&(exponent, _)| exponent > 0).map(|(_, variable)| variable).collect()
    };
    binary::cancelled(polynomial.monomials().map(support).collect())
}
