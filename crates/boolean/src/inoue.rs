//! Inoue's algorithm for the solutions in which every variable is a set of one element: Algorithms 17
//! and 18 of the paper, with the tree of Definition 20.

use std::sync::Arc;

use eliminant_arith::{Context, Stop};
use eliminant_poly::BlockOrder;
use rayon::prelude::*;

use crate::binary::{self, Method, Terms};

/// A variable and an element, both from 0. It stands for the solution polynomial x + {e}.
pub type Assignment = (usize, usize);

/// An ideal, as far as the algorithm looks at it.
pub trait Ideal: Clone {
    /// The elements of the universe.
    fn universe(&self) -> usize;
    /// Adds solution polynomials. False if the ideal then has a constant.
    fn add(&mut self, assignments: &[Assignment]) -> Result<bool, Stop>;
    /// True if a component has x + 1, and false if it has x.
    fn forced(&self, element: usize, variable: usize) -> Option<bool>;
}

/// An ideal by the Gröbner bases of its components. By Theorem 19, they show all that is asked.
#[derive(Clone)]
pub struct Bases<'a> {
    components: Vec<Component>,
    order: BlockOrder,
    context: &'a Context,
}

#[derive(Clone)]
struct Component {
    /// The basis or the inputs, whichever is shorter, but for `forced`.
    generators: Arc<Vec<Terms>>,
    /// Empty until the first basis is known.
    forced: Vec<Option<bool>>,
    variables: usize,
}

impl<'a> Bases<'a> {
    /// The ideal whose components these generate.
    pub fn new(
        components: Vec<Vec<Terms>>,
        variables: usize,
        order: BlockOrder,
        context: &'a Context,
    ) -> Self {
        let component = |generators| Component {
            generators: Arc::new(generators),
            forced: Vec::new(),
            variables,
        };
        Self { components: components.into_iter().map(component).collect(), order, context }
    }
}

impl Ideal for Bases<'_> {
    fn universe(&self) -> usize {
        self.components.len()
    }

    fn add(&mut self, assignments: &[Assignment]) -> Result<bool, Stop> {
        let (order, context) = (self.order, &self.context.silent());
        let update =
            |(element, Component { generators, forced, variables }): (usize, &mut Component)| {
                let wanted =
                    assignments.iter().map(|&(variable, value)| (variable, value == element));
                if !forced.is_empty()
                    && wanted.clone().all(|(variable, value)| forced[variable] == Some(value))
                {
                    return Ok(true);
                }
                let known = forced
                    .iter()
                    .enumerate()
                    .filter_map(|(variable, value)| Some((variable, (*value)?)));
                let units = known
                    .chain(wanted)
                    .map(|(variable, value)| binary::unit(variable as u32, value));
                let basis = binary::basis(
                    &generators.iter().cloned().chain(units).collect::<Vec<_>>(),
                    order,
                    Method::Auto,
                    context,
                )?;
                *forced = vec![None; *variables];
                basis
                    .iter()
                    .filter_map(binary::as_unit)
                    .for_each(|(variable, value)| forced[variable as usize] = Some(value));
                let (is_proper, length) =
                    (basis.iter().all(|element| !element[0].is_empty()), |system: &[Terms]| {
                        system.iter().map(Vec::len).sum::<usize>()
                    });
                if length(&basis) < length(generators) {
                    *generators = Arc::new(basis);
                }
                Ok(is_proper)
            };
        self.components
            .par_iter_mut()
            .enumerate()
            .map(update)
            .try_reduce(|| true, |left, right| Ok(left && right))
    }

    fn forced(&self, element: usize, variable: usize) -> Option<bool> {
        self.components[element].forced[variable]
    }
}

/// What a node of the tree is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The ideal has a constant.
    Contradiction,
    /// Every variable is determined.
    Solution,
    /// The children try the values of one variable.
    Branch,
}

/// A node below the root: an ideal after its ASPTransform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// From 1 for the child of the root.
    pub depth: usize,
    /// The value that was tried; none for that child.
    pub tried: Option<Assignment>,
    /// The determined variables; none are counted in a contradiction.
    pub determined: usize,
    /// What it is.
    pub outcome: Outcome,
}

/// The result of the algorithm.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tree {
    /// The element of each variable, for each solution in the sequence of the search.
    pub solutions: Vec<Vec<u8>>,
    /// Nodes, leaves and depth; `None` if there are more solutions than were wanted.
    pub invariant: Option<[u64; 3]>,
    /// Parents before their children, if they were wanted.
    pub nodes: Vec<Node>,
}

/// How to search.
pub struct Search<'a> {
    /// All variables, the least first.
    pub variables: &'a [usize],
    /// The most solutions.
    pub limit: usize,
    /// Whether to keep the nodes.
    pub records: bool,
    /// How to run.
    pub context: &'a Context,
}

impl Search<'_> {
    /// The tree of an ideal whose universe has at least two elements.
    pub fn run(&self, ideal: impl Ideal) -> Result<Tree, Stop> {
        let mut tree = Tree { invariant: Some([1, 0, 0]), ..Tree::default() };
        self.visit(ideal, None, 1, &mut tree)?;
        Ok(tree)
    }

    fn visit(
        &self,
        mut ideal: impl Ideal,
        tried: Option<Assignment>,
        depth: usize,
        tree: &mut Tree,
    ) -> Result<(), Stop> {
        let is_proper = self.transform(&mut ideal, tried)?;
        let open: Vec<_> = self
            .variables
            .iter()
            .copied()
            .filter(|&variable| is_proper && possible(&ideal, variable).nth(1).is_some())
            .collect();
        let outcome = match (is_proper, open.first()) {
            (false, _) => Outcome::Contradiction,
            (_, None) => Outcome::Solution,
            _ => Outcome::Branch,
        };
        let is_leaf = u64::from(outcome != Outcome::Branch);
        let grown = tree.invariant.map(|[nodes, leaves, deepest]| {
            [nodes + 1, leaves + is_leaf, deepest.max(depth as u64)]
        });
        tree.invariant =
            grown.filter(|_| outcome != Outcome::Solution || tree.solutions.len() < self.limit);
        if tree.invariant.is_none() {
            return Ok(());
        }
        let determined = if is_proper { self.variables.len() - open.len() } else { 0 };
        tree.nodes.extend(self.records.then_some(Node { depth, tried, determined, outcome }));
        if outcome == Outcome::Solution {
            tree.solutions.push(
                (0..self.variables.len())
                    .flat_map(|variable| possible(&ideal, variable))
                    .map(|element| element as u8)
                    .collect(),
            );
        }
        for (variable, element) in open.iter().take(1).flat_map(|&variable| {
            possible(&ideal, variable).map(move |element| (variable, element))
        }) {
            if tree.invariant.is_some() {
                self.visit(ideal.clone(), Some((variable, element)), depth + 1, tree)?;
            }
        }
        Ok(())
    }

    /// ASPTransform, after an assignment. False if it ends in a constant.
    fn transform(&self, ideal: &mut impl Ideal, tried: Option<Assignment>) -> Result<bool, Stop> {
        let mut assignments: Vec<_> = tried.into_iter().collect();
        while ideal.add(&assignments)? {
            self.context.check()?;
            assignments.clear();
            for &variable in self.variables {
                let (first_type, left) = (
                    (0..ideal.universe())
                        .find(|&element| ideal.forced(element, variable) == Some(true)),
                    possible(ideal, variable).count(),
                );
                // Of the second type, all components but one have x. If all have, any element will do.
                let second_type =
                    (left <= 1).then(|| possible(ideal, variable).next().unwrap_or(0));
                let is_determined = first_type.is_some() && left == 1;
                assignments.extend(
                    first_type
                        .or(second_type)
                        .filter(|_| !is_determined)
                        .map(|element| (variable, element)),
                );
            }
            if assignments.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The elements whose component lacks x. After an ASPTransform, these are the possible values.
fn possible(ideal: &impl Ideal, variable: usize) -> impl Iterator<Item = usize> {
    (0..ideal.universe()).filter(move |&element| ideal.forced(element, variable) != Some(false))
}
