//! The characters against each other, against finer grids, and against zeros that are known.

use std::collections::BTreeSet;

use eliminant::{Cells, Character, Context, Number, Plot};

use crate::random::{Source, read};

type Set = BTreeSet<[u16; 3]>;

fn run(text: &str, dimension: usize, plot: Plot) -> Cells {
    plot.run(&read(text, ["x,y", "x,y,z"][dimension - 2], 0), &Context::new()).unwrap()
}

fn within(reach: i64, grid: u32) -> Plot {
    Plot::new().range([[-reach, reach].map(Number::from)]).grid([grid])
}

fn marked(text: &str, dimension: usize, plot: Plot) -> Set {
    let cells = run(text, dimension, plot);
    assert!(cells.undecided().is_empty(), "{text}");
    cells.marked().iter().copied().collect()
}

/// Small coefficients make tangents, singular points and zeros on the grid.
fn awkward(source: &mut Source, dimension: usize) -> String {
    let names = &["x", "y", "z"][..dimension];
    let [first, second] = [(); 2].map(|()| source.sparse(names, 2));
    let centre: Vec<_> =
        names.iter().map(|name| format!("({name} - {}/7)^2", source.small())).collect();
    match source.below(7) {
        0 => format!("{first}^2 + {second}^2"),
        1 => format!("{first}^2 * ({} - 1/10^{})", centre.join("+"), source.below(12)),
        2 => format!("{first}^2 - {}^3", source.sparse(names, 1)),
        3 => format!("{first}, {second}"),
        4 => format!("{first}^2 (1 + x^{}) + ({} - 1/50)^2", 2 * source.below(2), centre.join("+")),
        _ => source.sparse(names, 4) + "+" + &source.sparse(names, 3),
    }
}

#[test]
fn each_character_marks_what_the_last_one_does() {
    let mut source = Source::new(1);
    for round in 0..120 {
        let (dimension, grid) = (2 + round % 2, [4, 9, 8, 5][round % 4]);
        let text = awkward(&mut source, dimension);
        let sets = [Character::Sign, Character::Boundary, Character::Faithful, Character::Interval]
            .map(|character| marked(&text, dimension, within(2, grid).character(character)));
        assert!(sets.windows(2).all(|pair| pair[0].is_subset(&pair[1])), "{text}");
    }
}

#[test]
fn a_cell_is_marked_when_one_of_its_parts_is() {
    let mut source = Source::new(2);
    for round in 0..120 {
        let (dimension, grid, parts) =
            (2 + round % 2, [1, 3, 4][round % 3], [2, 3, 5, 4, 7][round % 5]);
        let text = awkward(&mut source, dimension);
        let fine = marked(&text, dimension, within(2, grid * u32::from(parts)));
        let coarse: Set = fine.iter().map(|cell| cell.map(|index| index / parts)).collect();
        assert_eq!(marked(&text, dimension, within(2, grid)), coarse, "{text}");
    }
}

#[test]
fn a_sphere_marks_the_cells_that_its_radius_reaches() {
    for (square, grid) in [(25, 16), (50, 20), (441, 60)] {
        let (half, mut expected) = (grid / 2, Set::new());
        for cell in (0..grid * grid * grid)
            .map(|index: i64| [index / grid / grid, index / grid % grid, index % grid])
        {
            let sum = |pick: fn(i64, i64) -> i64| {
                cell.iter()
                    .map(|index| pick((index - half).pow(2), (index + 1 - half).pow(2)))
                    .sum::<i64>()
            };
            expected.extend(
                (sum(i64::min)..=sum(i64::max))
                    .contains(&square)
                    .then(|| cell.map(|index| index as u16)),
            );
        }
        for power in [1, 2] {
            assert_eq!(
                marked(
                    &format!("(x^2 + y^2 + z^2 - {square})^{power}"),
                    3,
                    within(half, grid as u32)
                ),
                expected
            );
        }
    }
}

#[test]
fn sparse_powers_mark_the_cells_that_their_sum_reaches() {
    let (total, mut expected) = (2 * 9i128.pow(24), Set::new());
    for cell in (0..27_000).map(|index: i128| [index / 900, index / 30 % 30, index % 30]) {
        let sum = |pick: fn(i128, i128) -> i128| {
            cell.iter().map(|index| pick((index - 15).pow(24), (index - 14).pow(24))).sum::<i128>()
        };
        expected.extend(
            (sum(i128::min)..=sum(i128::max))
                .contains(&total)
                .then(|| cell.map(|index| index as u16)),
        );
    }
    assert_eq!(marked("x^24 + y^24 + z^24 - 2 * 9^24", 3, within(15, 30)), expected);
}

#[test]
fn components_inside_one_voxel_are_found_and_near_misses_are_not() {
    let inside = [
        // The paper's open case, and others that only the singular locus shows.
        "(x^2 + y^2 + z^2 - 1)^2 + x^2",
        "(x^2 + y^2 + z^2 - 1)^2 + (x + 2y - z^2 - 1/3)^2",
        "(x^2 - 2/3)^2 + (y - x)^2 + (z^2 - x y)^4",
        "(x^2 + y^2 + z^2 - 1)^2 + x^2 + x^4",
        "x^2 + z^2 = 1/5, y = 1/7, y z = z/7 + x^2 + z^2 - 1/5",
        // The point lies beside a curve that has no real point.
        "(x - 1/3) (x^2 + y^2 + 1), (y - 1/5) (x^2 + y^2 + 1), z - 1/7",
        "(x - 1/3)^2 + (y - 1/3)^2 + (z - 1/3)^2 - 1/10^60",
    ];
    for text in inside {
        assert_eq!(marked(text, 3, within(6, 3)), Set::from([[1, 1, 1]]), "{text}");
        assert_eq!(
            marked(text, 3, within(6, 3).character(Character::Boundary)),
            Set::new(),
            "{text}"
        );
    }
    for text in ["(x^2 + y^2 + z^2 - 1)^2 + x^2 + 1/10^60", "x^2 + y^2 + z^2 = 1, x = 1 + 1/10^60"]
    {
        assert_eq!(marked(text, 3, within(6, 3)), Set::new(), "{text}");
    }
}

#[test]
fn a_limit_leaves_cells_undecided_and_guesses_none() {
    let cells = run("(x^2 - 2)^2 + (y^2 - 3)^2 + (x^2 - 2)^4", 2, within(2, 4).exact_limit(3));
    assert_eq!((cells.marked().len(), cells.undecided().len()), (0, 4));
    assert_eq!(
        run("(x^2 - 2)^2 + (y^2 - 3)^2 + (x^2 - 2)^4", 2, within(2, 4)).marked(),
        cells.undecided()
    );
}

#[test]
fn precision_follows_a_tiny_window_far_from_the_origin() {
    let ends = ["10^30 - 2/10^30", "10^30 + 2/10^30"].map(|text| text.parse::<Number>().unwrap());
    let moved = marked(
        "((x - 10^30)^2 + (y - 10^30)^2)^2 = ((x - 10^30)^2 - (y - 10^30)^2) 2/10^60",
        2,
        Plot::new().range([ends]).grid([100]),
    );
    assert_eq!(moved, marked("(x^2 + y^2)^2 = 2 (x^2 - y^2)", 2, within(2, 100)));
}

#[test]
fn the_chosen_window_holds_bounded_zeros_at_a_fair_size() {
    for (text, dimension) in [
        ("(x - 1000)^2 + (y + 3)^2 = 1/10^6", 2),
        ("x^2 + 10^6 y^2 = 1", 2),
        ("((x - 5)^2 + y^2) (x^2 + y^2 - 1)", 2),
        ("(x^2 + y^2 + z^2 + 300)^2 = 1600 (x^2 + y^2)", 3),
        ("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1", 3),
    ] {
        let cells = marked(text, dimension, Plot::new().grid([60]));
        let indices = || cells.iter().flat_map(|cell| &cell[..dimension]);
        assert!(
            matches!((indices().min(), indices().max()), (Some(1..15), Some(45..59))),
            "{text}"
        );
    }
    let range = run("y^2 = x^3 - x^2 - 384x - 2772", 2, Plot::new()).range();
    assert!(range[1][1] > 100.into(), "the branch is cut off: {range:?}");
}

/// Its zeros are a line that meets no line of the grid.
#[test]
fn the_limit_bounds_all_work_on_a_heavy_surface() {
    let text =
        "3^25 (3x - 1)^2 (9 + x^2 + z^2)^3 (7 + y^2) + 2^40 (3y - 1)^2 (8 + y^2 + z^2)^3 (5 + x^2)";
    let line: Set = (0..4).map(|layer| [2, 2, layer]).collect();
    let bounded = run(text, 3, within(2, 4).exact_limit(100));
    assert!(bounded.marked().is_empty());
    assert_eq!(bounded.undecided().iter().copied().collect::<Set>(), line);
    assert_eq!(marked(text, 3, within(2, 4).exact_limit(100_000)), line);
}
