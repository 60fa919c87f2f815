//! The quotient by an ideal with finitely many solutions, as a vector space.

use std::sync::Arc;

use eliminant_arith::{Context, Stop};
use eliminant_poly::{Builder, Layout, MonomialTable, Polynomial};

use crate::halt::{Error, Halt};
use crate::hilbert::heads;
use crate::normal_form;
use eliminant_arith::LinearAlgebra;

/// The normal form of a monomial.
#[derive(Clone)]
pub enum Image<C> {
    /// The standard monomial with this index.
    Standard(usize),
    /// Minus the coefficients of the standard monomials, as the tail of a basis element has them.
    Negated(Vec<C>),
}

/// The monomials that no leading monomial divides, by degree. They serve every basis that has
/// those leading monomials.
pub struct Staircase {
    layout: Arc<Layout>,
    standard: MonomialTable,
    leads: MonomialTable,
    origins: Vec<(usize, usize)>,
}

impl Staircase {
    /// The staircase of a reduced basis with `degree` solutions, of which there is at least one.
    pub fn new<C: Clone>(basis: &[Polynomial<C>], degree: usize) -> Result<Self, Stop> {
        // No monomial of a staircase or of its border has a degree above the number of solutions.
        let heads = heads(basis);
        let layout = basis[0].layout().holding(degree as u64)?;
        let loaded = normal_form::Loaded::new(&layout, &heads, &[]);
        let (divisors, mut scratch) = (loaded.divisors(), Vec::new());
        let [mut standard, mut leads] = [(); 2].map(|()| MonomialTable::new(layout.words()));
        for head in &heads {
            leads.insert(head.widened_to(&layout).monomial(0));
        }
        standard.insert(&vec![0; layout.words()]);
        let mut staircase = Self { layout: layout.clone(), standard, leads, origins: Vec::new() };
        for index in 0..degree {
            for variable in 0..layout.variables() {
                let next = staircase.product(variable, index);
                if staircase.standard.find(&next).is_none()
                    && divisors.find(&next, &mut scratch, |_| true).is_none()
                {
                    staircase.standard.insert(&next);
                    staircase.origins.push((variable, index));
                }
            }
        }
        Ok(staircase)
    }

    /// The number of standard monomials. The first is 1.
    pub fn size(&self) -> usize {
        self.standard.len()
    }

    /// Each standard monomial after the first, as a variable times an earlier one.
    pub fn origins(&self) -> &[(usize, usize)] {
        &self.origins
    }

    fn product(&self, variable: usize, index: usize) -> Vec<u64> {
        let mut product = self.standard.get(index as u32).to_vec();
        assert!(self.layout.raise(&mut product, variable, 1), "the layout has room for the border");
        product
    }

    /// The image whose negative has the terms of `form`, without the first few.
    fn negated<C: Clone + Default>(&self, form: &Polynomial<C>, skipped: usize) -> Image<C> {
        let mut row = vec![C::default(); self.size()];
        for (monomial, value) in form.widened_to(&self.layout).terms().skip(skipped) {
            let index = self.standard.find(monomial).expect("the monomial is standard");
            row[index as usize] = value.clone();
        }
        Image::Negated(row)
    }

    /// The normal forms of a linear form times each standard monomial.
    #[inline(never)]
    pub fn form_images<F: LinearAlgebra>(
        &self,
        field: &F,
        basis: &[Polynomial<F::Element>],
        form: &[i64],
        context: &Context,
    ) -> Result<Vec<Image<F::Element>>, Error> {
        context.reserve(3 * self.size() * self.size() * size_of::<F::Element>())?;
        let opposites: Vec<_> = form.iter().map(|value| field.integer(&(-value).into())).collect();
        let product = |index: usize| {
            let mut terms = Builder::new(&self.layout);
            for (variable, value) in opposites.iter().enumerate() {
                terms
                    .push(&self.layout.exponents(&self.product(variable, index)), value.clone())?;
            }
            Ok(terms.finish(field))
        };
        let products = (0..self.size()).map(product).collect::<Result<Vec<_>, Stop>>()?;
        let forms =
            normal_form::modular(field, basis, &products, context).map_err(Halt::into_error)?;
        Ok(forms.into_iter().map(|form| self.negated(&form, 0)).collect())
    }

    /// The normal forms of products, each of a variable and the standard monomial with an index.
    #[inline(never)]
    pub fn images<F: LinearAlgebra>(
        &self,
        field: &F,
        basis: &[Polynomial<F::Element>],
        products: &[(usize, usize)],
        context: &Context,
    ) -> Result<Vec<Image<F::Element>>, Error> {
        let products: Vec<_> =
            products.iter().map(|&(variable, index)| self.product(variable, index)).collect();
        let border = products.iter().filter(|product| self.standard.find(product).is_none());
        context.reserve(border.clone().count() * self.size() * size_of::<F::Element>())?;
        let outside = border.filter(|product| self.leads.find(product).is_none());
        let minus_one = field.negate(&field.one());
        let outside: Vec<_> = outside
            .map(|product| {
                Polynomial::from_parts(&self.layout, product.clone(), vec![minus_one.clone()])
            })
            .collect();
        let forms = normal_form::modular(field, basis, &outside, context);
        let mut forms = forms.map_err(Halt::into_error)?.into_iter();
        let row = |form: &Polynomial<F::Element>, skipped: usize| self.negated(form, skipped);
        let image =
            |product: &Vec<u64>| match (self.standard.find(product), self.leads.find(product)) {
                (Some(index), _) => Image::Standard(index as usize),
                (_, Some(element)) => row(&basis[element as usize], 1),
                _ => row(&forms.next().expect("there is one for each monomial outside"), 0),
            };
        Ok(products.iter().map(image).collect())
    }
}
