//! The classes of boards that differ only by symmetries.

use std::collections::BTreeSet;

use crate::puzzle::Board;

/// All arrangements of the numbers below `size`.
pub fn permutations(size: usize) -> Vec<Vec<usize>> {
    let longer = |shorter: Vec<Vec<usize>>, last: usize| {
        shorter
            .iter()
            .flat_map(|list| {
                (0..=last).map(move |place| [&list[..place], &[last], &list[place..]].concat())
            })
            .collect()
    };
    (0..size).fold(vec![Vec::new()], longer)
}

/// The number of classes among the normal boards, under the symmetries of the square that keep the
/// units, and under all permutations of rows and columns that do.
pub fn classes(board: &Board, normal: &[Vec<u8>]) -> [usize; 2] {
    let size = board.size();
    let units: BTreeSet<u64> =
        board.units().iter().map(|unit| unit.iter().map(|cell| 1 << cell).sum()).collect();
    [vec![(0..size).collect(), (0..size).rev().collect()], permutations(size)].map(|orders| {
        let mut group = Vec::<Vec<usize>>::new();
        for ((rows, columns), steps) in orders
            .iter()
            .flat_map(|rows| orders.iter().map(move |columns| (rows, columns)))
            .flat_map(|pair| [(pair, [size, 1]), (pair, [1, size])])
        {
            let image =
                |cell: usize| rows[cell / size] * steps[0] + columns[cell % size] * steps[1];
            if board.units()[size..]
                .iter()
                .all(|unit| units.contains(&unit.iter().map(|&cell| 1 << image(cell)).sum()))
            {
                group.push((0..size * size).map(image).collect());
            }
        }
        let (mut left, mut count) = (BTreeSet::from_iter(normal.iter().cloned()), 0);
        while let Some(digits) = left.pop_first() {
            for cells in &group {
                let name = |cell: &usize| {
                    cells[..size]
                        .iter()
                        .position(|&first| digits[first] == digits[*cell])
                        .expect("a row has each digit") as u8
                };
                left.remove(&cells.iter().map(name).collect::<Vec<_>>());
            }
            count += 1;
        }
        count
    })
}
