//! Puzzles of Sudoku type: boards, their ideals, and two engines for Inoue's algorithm on them.

mod board;
mod placements;
mod read;

use eliminant_arith::{Context, Ring, Stop, confirm};
use eliminant_poly::{BlockOrder, Polynomial};

pub use board::{Board, MOST_SIZE};
pub use placements::placements;
pub use read::{read, symbol};

use crate::inoue::{Bases, Search, Tree};
use crate::sets::{Set, Sets, layout};
use placements::Placements;

/// The digit of each cell, from 0, row by row.
pub type Clues = Vec<Option<u8>>;

/// The generators of section 4 in lex. The first cell is the least variable, and so the last.
pub fn ideal(board: &Board, clues: &Clues) -> Result<Vec<Polynomial<Set>>, Stop> {
    let (sets, layout) = (Sets(board.size() as u32), layout(clues.len(), BlockOrder::Lex));
    let term = |cells: &[usize]| {
        (sets.one(), cells.iter().map(|cell| (clues.len() - 1 - cell) as u32).collect::<Vec<_>>())
    };
    let sums = board
        .units()
        .iter()
        .map(|unit| unit.iter().map(|&cell| term(&[cell])).chain([term(&[])]).collect::<Vec<_>>());
    let pairs = (0..clues.len()).flat_map(|cell| (0..cell).map(move |other| [other, cell]));
    let products = pairs
        .filter(|pair| board.units().iter().any(|unit| pair.iter().all(|cell| unit.contains(cell))))
        .map(|pair| vec![term(&pair)]);
    let given = clues
        .iter()
        .enumerate()
        .filter_map(|(cell, digit)| Some(vec![term(&[cell]), (1 << (*digit)?, Vec::new())]));
    sums.chain(products).chain(given).map(|terms| sets.polynomial(&layout, terms)).collect()
}

/// How to solve.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    /// Whether to use Gröbner bases, and not placements. The trees are the same.
    pub by_bases: bool,
    /// The most solutions.
    pub limit: usize,
    /// Whether to keep the nodes of the tree.
    pub records: bool,
}

/// The tree of a puzzle, with cells for variables. Its solutions ascend.
pub fn solve(
    board: &Board,
    clues: &Clues,
    request: Request,
    context: &Context,
) -> Result<Tree, Stop> {
    let tree = search(board, clues, request, context)?;
    confirm(tree.solutions.iter().all(|cells| is_solution(board, clues, cells)), "the solutions")
        .map(|()| tree)
}

/// Whether the cells keep the clues, and each unit has every digit.
fn is_solution(board: &Board, clues: &Clues, cells: &[u8]) -> bool {
    let digits =
        |unit: &Vec<usize>| unit.iter().fold(0u32, |digits, &cell| digits | 1 << cells[cell]);
    clues.iter().zip(cells).all(|(clue, digit)| clue.is_none_or(|clue| clue == *digit))
        && board.units().iter().all(|unit| digits(unit) == (1 << board.size()) - 1)
}

fn search(
    board: &Board,
    clues: &Clues,
    Request { by_bases, limit, records }: Request,
    context: &Context,
) -> Result<Tree, Stop> {
    let (count, mut cells) = (clues.len(), Vec::from_iter(0..clues.len()));
    if !by_bases {
        return Search { variables: &cells, limit, records, context }
            .run(Placements::new(board, clues, context)?);
    }
    cells.reverse();
    let components = Sets(board.size() as u32).components(&ideal(board, clues)?);
    let mut tree = Search { variables: &cells, limit, records, context }.run(Bases::new(
        components,
        count,
        BlockOrder::Lex,
        context,
    ))?;
    tree.solutions.iter_mut().for_each(|solution| solution.reverse());
    tree.nodes
        .iter_mut()
        .flat_map(|node| &mut node.tried)
        .for_each(|(variable, _)| *variable = cells[*variable]);
    Ok(tree)
}

/// Whether a puzzle with one solution has more without any one of its clues.
pub fn is_irredundant(board: &Board, clues: &Clues, context: &Context) -> Result<bool, Stop> {
    for cell in (0..clues.len()).filter(|&cell| clues[cell].is_some()) {
        let mut fewer = clues.clone();
        fewer[cell] = None;
        if solve(board, &fewer, Request { by_bases: false, limit: 1, records: false }, context)?
            .invariant
            .is_some()
        {
            return Ok(false);
        }
    }
    Ok(true)
}

#[test]
fn a_spoiled_solution_is_refused() {
    let holds = |cells| is_solution(&Board::new(2, []), &vec![Some(0), None, None, None], cells);
    assert!(holds(&[0, 1, 1, 0]) && !holds(&[1, 0, 0, 1]) && !holds(&[0, 1, 0, 1]));
}
