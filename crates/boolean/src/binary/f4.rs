//! F4 with x² = x built in. The pairs with those equations are the products of an element with the
//! variables of its leading monomial, and Gebauer and Möller's criteria thin out the others.

use eliminant_poly::BlockOrder;

use super::matrix::{Echelon, Remainders};
use super::monomial::Monomial;
use super::{Budget, Halt, Terms};

pub fn basis(
    system: &[Terms],
    variables: usize,
    order: BlockOrder,
    budget: &mut Budget,
) -> Result<Vec<Terms>, Halt> {
    match variables.div_ceil(64) {
        ..=1 => Engine::<1>::run(system, order, budget),
        2 => Engine::<2>::run(system, order, budget),
        3..=8 => Engine::<8>::run(system, order, budget),
        _ => Engine::<64>::run(system, order, budget),
    }
}

enum Task<const WORDS: usize> {
    Input(usize),
    /// Two elements, and the least common multiple of their leading monomials.
    Pair([usize; 2], Monomial<WORDS>),
    /// An element, times each variable of its leading monomial.
    Squares(usize),
}

struct Engine<const WORDS: usize> {
    /// Inputs and elements; the monomials of an element descend.
    polynomials: Vec<Vec<Monomial<WORDS>>>,
    /// The elements whose leading monomial no other divides.
    live: Vec<usize>,
    /// Each with its degree.
    tasks: Vec<(u32, Task<WORDS>)>,
    order: BlockOrder,
}

impl<const WORDS: usize> Engine<WORDS> {
    fn run(system: &[Terms], order: BlockOrder, budget: &mut Budget) -> Result<Vec<Terms>, Halt> {
        let polynomials = system
            .iter()
            .map(|terms| terms.iter().map(|term| Monomial::of(term)).collect())
            .collect();
        let tasks = system.iter().enumerate().map(|(index, terms)| {
            (terms.iter().map(Vec::len).max().unwrap_or(0) as u32, Task::Input(index))
        });
        let mut engine = Self { polynomials, live: Vec::new(), tasks: tasks.collect(), order };
        while let Some(degree) = engine.tasks.iter().map(|task| task.0).min() {
            let mut leads = Vec::<Monomial<WORDS>>::new();
            for element in engine.round(degree, budget)? {
                if element[0] == Monomial::ONE {
                    return Ok(vec![vec![Vec::new()]]);
                } else if leads.iter().any(|lead| lead.divides(element[0])) {
                    // After a fall in degree most rows are like this, and their pairs would be wasted.
                    engine.tasks.push((element[0].degree(), Task::Input(engine.polynomials.len())));
                    engine.polynomials.push(element);
                } else {
                    leads.push(element[0]);
                    engine.insert(element, budget)?;
                }
            }
        }
        let tails: Vec<_> = engine
            .live
            .iter()
            .map(|&index| (Monomial::ONE, &engine.polynomials[index][1..]))
            .collect();
        let reduced = engine.reduced(&tails, budget)?;
        let element = |(&index, row): (&usize, &Vec<u64>)| {
            [engine.lead(index)]
                .into_iter()
                .chain(reduced.polynomial(row))
                .map(Monomial::variables)
                .collect()
        };
        Ok(engine.live.iter().zip(&reduced.rows).map(element).collect())
    }

    fn lead(&self, index: usize) -> Monomial<WORDS> {
        self.polynomials[index][0]
    }

    fn reduced(
        &self,
        multiples: &[(Monomial<WORDS>, &[Monomial<WORDS>])],
        budget: &mut Budget,
    ) -> Result<Remainders<WORDS>, Halt> {
        let mut reducers: Vec<_> =
            self.live.iter().map(|&index| &self.polynomials[index][..]).collect();
        reducers.sort_by_key(|terms| (terms[0].degree(), terms.len()));
        Remainders::new(multiples, &reducers, self.order, budget)
    }

    /// The new elements, from the least up.
    fn round(
        &mut self,
        degree: u32,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Monomial<WORDS>>>, Halt> {
        let mut rows = Vec::new();
        for (_, task) in self.tasks.extract_if(.., |task| task.0 == degree) {
            match task {
                Task::Input(index) => rows.push((index, Monomial::ONE)),
                Task::Pair(pair, multiple) => rows.extend(
                    pair.map(|index| (index, multiple.without(self.polynomials[index][0]))),
                ),
                Task::Squares(index) => rows.extend(
                    self.polynomials[index][0]
                        .variables()
                        .into_iter()
                        .map(|variable| (index, Monomial::of(&[variable]))),
                ),
            }
        }
        rows.sort_unstable();
        rows.dedup();
        let mut reduced = self.reduced(
            &rows
                .iter()
                .map(|&(index, factor)| (factor, &self.polynomials[index][..]))
                .collect::<Vec<_>>(),
            budget,
        )?;
        let mut echelon = Echelon::of(std::mem::take(&mut reduced.rows), budget)?;
        echelon.0.sort_unstable_by_key(|row| row.0);
        Ok(echelon.0.iter().rev().map(|(_, row)| reduced.polynomial(row)).collect())
    }

    fn insert(&mut self, element: Vec<Monomial<WORDS>>, budget: &mut Budget) -> Result<(), Halt> {
        let (lead, index, polynomials) = (element[0], self.polynomials.len(), &self.polynomials);
        self.tasks.retain(|(_, task)| match *task {
            Task::Pair(pair, multiple) => {
                !lead.divides(multiple)
                    || pair.iter().any(|&other| polynomials[other][0].times(lead) == multiple)
            }
            Task::Squares(other) => !lead.divides(polynomials[other][0]),
            Task::Input(_) => true,
        });
        // Of pairs with one multiple, a coprime one goes first, and stands for all.
        let pair = |&other: &usize| {
            let multiple = self.lead(other).times(lead);
            (multiple.degree(), self.lead(other).without(lead) != self.lead(other), multiple, other)
        };
        let (mut pairs, mut least) =
            (self.live.iter().map(pair).collect::<Vec<_>>(), Vec::<Monomial<WORDS>>::new());
        pairs.sort_unstable();
        for (degree, is_needed, multiple, other) in pairs {
            if !least.iter().any(|earlier| earlier.divides(multiple)) {
                least.push(multiple);
                self.tasks
                    .extend(is_needed.then_some((degree, Task::Pair([other, index], multiple))));
            }
        }
        // x·(x + g) reduces to g + g², which is zero.
        self.tasks.extend((lead.degree() > 1).then_some((lead.degree() + 1, Task::Squares(index))));
        self.live.retain(|&other| !lead.divides(self.polynomials[other][0]));
        self.live.push(index);
        self.polynomials.push(element);
        budget.spend(self.tasks.len() / 2 + self.live.len() * (8 + least.len() / 16))
    }
}
