//! The monomials that an element has been multiplied by, whose multiples need no turn of their own.

use eliminant_poly::Layout;

/// A minimal set of monomials without their degrees.
#[derive(Default)]
pub struct Factors {
    /// Those that are variables, as a support. Most are.
    pub variables: u128,
    supports: Vec<u128>,
    others: Vec<u64>,
}

impl Factors {
    /// Adds a monomial, unless one divides it.
    #[inline(always)]
    pub fn insert(&mut self, layout: &Layout, factor: &[u64]) -> bool {
        let (support, size) = (layout.support(factor), factor.len());
        let divides = |(index, known): (usize, &u128)| {
            known & !support == 0 && layout.divides(&self.others[index * size..][..size], factor)
        };
        let is_new =
            support & self.variables == 0 && !self.supports.iter().enumerate().any(divides);
        if is_new {
            self.replace(layout, factor, support);
        }
        is_new
    }

    fn replace(&mut self, layout: &Layout, factor: &[u64], support: u128) {
        let size = factor.len();
        for index in (0..self.supports.len()).rev() {
            if support & !self.supports[index] == 0
                && layout.divides(factor, &self.others[index * size..][..size])
            {
                self.supports.swap_remove(index);
                self.others.copy_within(self.supports.len() * size.., index * size);
                self.others.truncate(self.supports.len() * size);
            }
        }
        if is_variable(layout, factor) {
            self.variables |= support;
        } else {
            self.supports.push(support);
            self.others.extend_from_slice(factor);
        }
    }

    /// Whether one that was added is still there.
    pub fn keeps(&self, layout: &Layout, factor: &[u64]) -> bool {
        is_variable(layout, factor) || self.others.chunks(factor.len()).any(|known| known == factor)
    }
}

fn is_variable(layout: &Layout, monomial: &[u64]) -> bool {
    layout.has_exact_supports()
        && layout.support(monomial).is_power_of_two()
        && monomial.iter().all(|word| word & !layout.units() == 0)
}
