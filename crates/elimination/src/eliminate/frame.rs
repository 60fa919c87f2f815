//! The variables that an elimination works in: those that occur, the eliminated ones first.
//!
//! Where only powers of xᵏ occur, xᵏ becomes a variable. The larger ring is free over the smaller,
//! so an ideal has the same members without x in both.

use eliminant_arith::big::traits::Gcd;
use eliminant_arith::{Status, Stop};
use eliminant_groebner::Basis;
use eliminant_poly::{Layout, Order, Polynomial};

use crate::journal::{Journal, Step};

pub struct Frame {
    /// For each variable of the frame, the given one and the power of it that it stands for.
    powers: Vec<(usize, u32)>,
    pub eliminated: usize,
    /// All given variables that stay.
    kept: Vec<usize>,
}

impl Frame {
    pub fn new<C: Clone + Default>(
        inputs: &[Polynomial<C>],
        eliminated: &[usize],
        variables: usize,
        deflates: bool,
    ) -> Self {
        let step = |variable: usize| {
            inputs.iter().flat_map(|input| input.exponents_of(variable)).fold(0, u32::gcd)
        };
        let (gone, kept): (Vec<usize>, Vec<usize>) =
            (0..variables).partition(|variable| eliminated.contains(variable));
        let occurring = |list: &[usize], deflates: bool| -> Vec<_> {
            let steps = list
                .iter()
                .map(|&variable| (variable, step(variable)))
                .filter(|(_, step)| *step > 0);
            steps.map(|(variable, step)| (variable, if deflates { step } else { 1 })).collect()
        };
        let gone = occurring(&gone, deflates);
        Self { eliminated: gone.len(), powers: [gone, occurring(&kept, false)].concat(), kept }
    }

    pub fn journal<C: Clone>(&self, names: &[String]) -> Journal<C> {
        let mut journal = Journal::new(
            &self.powers.iter().map(|power| names[power.0].clone()).collect::<Vec<_>>(),
        );
        for &(variable, step) in self.powers.iter().filter(|power| power.1 > 1) {
            journal.note(format!("only powers of {}^{step} occur", names[variable]));
        }
        journal
    }

    /// The inputs that are not zero.
    pub fn enter<C: Clone>(&self, inputs: &[Polynomial<C>]) -> Result<Vec<Polynomial<C>>, Stop> {
        let layout = Layout::new(self.powers.len(), &Order::GREVLEX);
        let change = |old: &[u32], new: &mut [u32]| {
            new.iter_mut()
                .zip(&self.powers)
                .for_each(|(new, &(variable, step))| *new = old[variable] / step)
        };
        inputs
            .iter()
            .filter(|input| !input.is_empty())
            .map(|input| input.rearranged(&layout, change))
            .collect()
    }

    /// From a basis in the kept variables that occur to one in all of them.
    pub fn leave<C: Clone>(
        &self,
        elements: &[Polynomial<C>],
        status: Status,
    ) -> Result<Basis<C>, Stop> {
        let layout = Layout::new(self.kept.len(), &Order::GREVLEX);
        let places: Vec<usize> = self.powers[self.eliminated..]
            .iter()
            .map(|power| self.kept.partition_point(|&kept| kept < power.0))
            .collect();
        let change = |old: &[u32], new: &mut [u32]| {
            places.iter().zip(old).for_each(|(&place, &old)| new[place] = old)
        };
        let elements = elements.iter().map(|element| element.rearranged(&layout, change));
        Ok(Basis::graded(elements.collect::<Result<_, _>>()?, self.kept.len(), status))
    }

    pub fn copy_steps<C: Clone>(
        &self,
        inner: Journal<C>,
        outer: &mut Journal<C>,
    ) -> Result<(), Stop> {
        let layout = Layout::new(outer.names.len(), &Order::LEX);
        let change = |old: &[u32], new: &mut [u32]| {
            self.powers
                .iter()
                .zip(old)
                .for_each(|(&(variable, step), old)| new[variable] = old * step)
        };
        for Step { text, polynomial } in inner.steps {
            let polynomial =
                polynomial.map(|polynomial| polynomial.rearranged(&layout, change)).transpose()?;
            outer.steps.push(Step { text, polynomial });
        }
        Ok(())
    }
}
