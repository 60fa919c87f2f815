//! Boolean systems, puzzles and their census. A census crosses as its JSON.

use eliminant::boolean::{
    Board, BooleanGroebner, BooleanSystem, Census, Counts, Inoue, Singletons,
};
use eliminant::{Context, Error};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::parsed;
use crate::input::{Item, Reading, only};
use crate::value::{Value, tuple};

/// A system for each item, and one more that is zero.
fn read(
    reading: &Reading,
    items: &[Item],
    universe: Option<u32>,
    context: &Context,
) -> Result<Vec<BooleanSystem>, Error> {
    let texts: Vec<_> = items
        .iter()
        .map(Item::text)
        .chain(["0".to_owned()])
        .chain(reading.declarations())
        .collect();
    let texts: Vec<_> = texts.iter().map(String::as_str).collect();
    let mut systems = reading.reader().read_boolean(&texts, universe, context)?;
    reading.note(items.iter(), systems.iter().flat_map(BooleanSystem::warnings));
    systems.truncate(items.len() + 1);
    Ok(systems)
}

fn joined(mut systems: Vec<BooleanSystem>) -> Result<BooleanSystem, Error> {
    let zero = systems.pop().expect("the last one is zero");
    systems.into_iter().try_fold(zero, BooleanSystem::joined)
}

#[pyfunction]
pub fn boolean_groebner<'py>(
    inputs: &Bound<'py, PyAny>,
    universe: Option<u32>,
    order: &str,
    method: &str,
    stratified: bool,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let request =
        BooleanGroebner::new().order(parsed(order)?).method(parsed(method)?).stratified(stratified);
    let mut call = Call::new(options)?;
    let items = call.reading.items(inputs)?;
    call.run(|reading, context| {
        let basis = request.run(&joined(read(reading, &items, universe, context)?)?, context)?;
        let texts = basis.polynomials().iter().map(ToString::to_string);
        Ok(tuple![Value::all(texts), basis.ring().variables(), basis.universe()])
    })
}

#[pyfunction]
pub fn boolean_reduce<'py>(
    target: &Bound<'py, PyAny>,
    inputs: &Bound<'py, PyAny>,
    universe: Option<u32>,
    order: &str,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, order) = (Call::new(options)?, parsed::<eliminant::Order>(order)?);
    let mut items = vec![call.reading.one(target)?];
    items.extend(call.reading.items(inputs)?);
    call.run(|reading, context| {
        let mut systems = read(reading, &items, universe, context)?;
        let target = systems.remove(0);
        let basis = BooleanGroebner::new().order(order.clone()).run(&joined(systems)?, context)?;
        Ok(basis.divide(only(target.polynomials())?, &order, context)?.1.to_string().into())
    })
}

fn outline(found: &Singletons, tree: bool) -> Value {
    tuple![found.invariant, tree.then(|| found.tree()), tree.then(|| found.dot())]
}

#[pyfunction]
pub fn boolean_solve<'py>(
    inputs: &Bound<'py, PyAny>,
    universe: Option<u32>,
    limit: usize,
    tree: bool,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let mut call = Call::new(options)?;
    let items = call.reading.items(inputs)?;
    call.run(|reading, context| {
        let system = joined(read(reading, &items, universe, context)?)?;
        let found = Inoue::new().limit(limit).tree(tree).solve(&system, context)?;
        Ok(tuple![outline(&found, tree), found.solutions, system.ring().variables()])
    })
}

#[derive(FromPyObject)]
pub enum Rules {
    Kind(String),
    /// The size, the blocks, whether diagonals count, and maps of regions.
    Described(usize, Option<[usize; 2]>, bool, Vec<String>),
}

impl Rules {
    fn board(&self) -> Result<Board, Error> {
        match self {
            Self::Kind(kind) => kind.parse(),
            Self::Described(size, blocks, diagonals, regions) => {
                let board =
                    blocks.iter().try_fold(Board::new(*size)?, |board, &[rows, columns]| {
                        board.with_blocks(rows, columns)
                    })?;
                let board = if *diagonals { board.with_diagonals() } else { board };
                regions.iter().try_fold(board, |board, labels| board.with_regions(labels))
            }
        }
    }
}

#[pyfunction]
pub fn puzzle_solve<'py>(
    text: &str,
    rules: Rules,
    method: &str,
    limit: usize,
    tree: bool,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let request = Inoue::new().method(parsed(method)?).limit(limit).tree(tree);
    Call::without_ring(options)?.run(|_, context| {
        let all = rules.board()?.read(text)?.into_par_iter().map(|puzzle| {
            let found = request.solve_puzzle(&puzzle, context)?;
            let solutions = Value::all(found.solutions.iter().map(|digits| Board::line(digits)));
            let title = puzzle.title().map(str::to_owned);
            Ok(tuple![
                outline(&found, tree),
                solutions,
                puzzle.to_string(),
                title,
                puzzle.is_irredundant(context)?
            ])
        });
        all.collect::<Result<_, _>>().map(Value::Tuple)
    })
}

/// A census with nothing counted.
#[pyfunction]
pub fn census_new<'py>(
    rules: Rules,
    clues: Option<usize>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    Call::without_ring(options)?
        .run(|_, context| Ok(Census::new(&rules.board()?, clues, context)?.to_string().into()))
}

#[pyfunction]
pub fn census_shard<'py>(
    empty: &str,
    shard: usize,
    shards: usize,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    Call::without_ring(options)?.run(|_, context| {
        let mut census: Census = empty.parse()?;
        census.run(shard, shards, context, |_| Ok::<_, Error>(()))?;
        Ok(census.to_string().into())
    })
}

/// The figures of all shards together.
#[pyfunction]
pub fn census<'py>(python: Python<'py>, first: &str, others: Vec<String>) -> Outcome<'py> {
    Call::plain(python).run(|_, _| {
        let mut census: Census = first.parse()?;
        others.iter().try_for_each(|other| census.merge(other.parse()?))?;
        if !census.is_complete() {
            return Err(Error::Invalid("a shard of the census is missing".to_owned()));
        }
        let counts =
            |own: Counts| tuple![own.unique, own.irredundant, own.nontrivial, own.max_invariant];
        Ok(tuple![
            counts(census.total()),
            census.boards(),
            Value::all(
                census.by_clues().into_iter().map(|(clues, own)| tuple![clues, counts(own)])
            ),
            Value::all(
                census.invariants().into_iter().map(|(invariant, count)| tuple![invariant, count])
            ),
            census.witness().map(|puzzle| puzzle.to_string()),
        ])
    })
}
