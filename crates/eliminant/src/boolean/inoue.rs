//! Inoue's algorithm, and its tree as text.

use eliminant_arith::Arrange;
use eliminant_boolean::check::is_zero;
use eliminant_boolean::inoue::{Bases, Node, Outcome, Search, Tree};
use eliminant_boolean::puzzle::{self, Request};

use super::system::plain;
use super::{BooleanSystem, Puzzle};
use crate::{Context, Error, Method, Order};

/// A request for the solutions in which every variable is a set of one element.
#[derive(Clone, Debug)]
pub struct Inoue {
    order: Order,
    method: Method,
    limit: usize,
    tree: bool,
}

impl Default for Inoue {
    fn default() -> Self {
        Self { order: Order::LEX, method: Method::Auto, limit: 1000, tree: false }
    }
}

/// What Inoue's algorithm found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Singletons {
    /// The element of each variable or cell, from 1, for each solution in ascending order. In a universe
    /// of one element it is the value, 0 or 1.
    pub solutions: Vec<Vec<u8>>,
    /// The nodes, the leaves and the depth of the tree; `None` if the limit cut it short.
    pub invariant: Option<[u64; 3]>,
    /// The depth and the text of each node, parents first.
    nodes: Vec<(usize, String)>,
}

impl Inoue {
    /// Asks for up to 1,000 solutions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the order of the bases. The result does not depend on it.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// With [`Method::Groebner`], a puzzle is solved as any other system. The result is the same.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the most solutions.
    #[must_use]
    pub fn limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// Keeps the tree, for [`Singletons::tree`] and [`Singletons::dot`].
    #[must_use]
    pub fn tree(self, tree: bool) -> Self {
        Self { tree, ..self }
    }

    fn by_bases(&self) -> Result<bool, Error> {
        match self.method {
            Method::Auto | Method::Groebner => Ok(self.method == Method::Groebner),
            other => Err(Error::Invalid(format!("Inoue's algorithm has no method {other}"))),
        }
    }

    /// Branches on the least variable, which is the last. With a universe of one element, it finds all
    /// solutions over GF(2): a second element without equations then stands for 0.
    pub fn solve(&self, system: &BooleanSystem, context: &Context) -> Result<Singletons, Error> {
        self.by_bases()?;
        let (names, is_binary, mut components) = (
            system.ring().variables(),
            system.universe() == 1,
            system.sets.components(&system.terms()),
        );
        components.extend(is_binary.then(Vec::new));
        let (ideal, variables) = (
            Bases::new(components.clone(), names.len(), plain(&self.order)?, context),
            Vec::from_iter((0..names.len()).rev()),
        );
        let tree = context.run(|| {
            Search { variables: &variables, limit: self.limit, records: self.tree, context }
                .run(ideal)
        })?;
        let holds = |solution: &Vec<u8>| {
            let mut parts = components.iter().zip(0..);
            parts.all(|(system, element)| {
                is_zero(system, |variable| solution[variable as usize] == element)
            })
        };
        eliminant_arith::confirm(tree.solutions.iter().all(holds), "the solutions")?;
        Ok(Singletons::new(
            tree,
            names,
            |element| if is_binary { 1 - element } else { element + 1 },
        ))
    }

    /// Branches on the first open cell.
    pub fn solve_puzzle(&self, puzzle: &Puzzle, context: &Context) -> Result<Singletons, Error> {
        let request = Request { by_bases: self.by_bases()?, limit: self.limit, records: self.tree };
        let tree =
            context.run(|| puzzle::solve(&puzzle.board.0, &puzzle.clues, request, context))?;
        Ok(Singletons::new(
            tree,
            &if self.tree { puzzle.board.names() } else { Vec::new() },
            |digit| digit + 1,
        ))
    }
}

impl Singletons {
    fn new(
        Tree { mut solutions, invariant, nodes }: Tree,
        names: &[String],
        shown: impl Fn(u8) -> u8,
    ) -> Self {
        solutions.iter_mut().flatten().for_each(|element| *element = shown(*element));
        solutions.arrange();
        let text = |Node { depth, tried, determined, outcome }: Node| {
            let tried = tried.map_or("ASPTransform".to_owned(), |(variable, element)| {
                format!("{} = {}", names[variable], shown(element as u8))
            });
            let outcome = match outcome {
                Outcome::Contradiction => "contradiction".to_owned(),
                Outcome::Solution => "solution".to_owned(),
                Outcome::Branch => format!("{determined} of {} determined", names.len()),
            };
            (depth, format!("{tried}: {outcome}"))
        };
        Self {
            solutions,
            invariant,
            nodes: [(0, "the ideal".to_owned())]
                .into_iter()
                .chain(nodes.into_iter().map(text))
                .collect(),
        }
    }

    /// The tree with a line for each node, indented by its depth. It is the root alone unless it was kept.
    pub fn tree(&self) -> String {
        self.nodes.iter().map(|(depth, text)| format!("{}{text}\n", "  ".repeat(*depth))).collect()
    }

    /// The same for Graphviz.
    pub fn dot(&self) -> String {
        let (mut dot, mut path) = ("digraph inoue {\n  node [shape=box];\n".to_owned(), Vec::new());
        for (index, (depth, text)) in self.nodes.iter().enumerate() {
            path.truncate(*depth);
            // No name has a quote or a backslash.
            dot += &format!("  {index} [label=\"{}\"];\n", text.replace(": ", "\\n"));
            dot.extend(path.last().map(|parent| format!("  {parent} -> {index};\n")));
            path.push(index);
        }
        dot + "}\n"
    }
}
