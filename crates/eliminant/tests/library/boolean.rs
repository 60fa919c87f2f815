//! Boolean bases against brute force and the engine for fields, and the two engines for puzzles.

use std::collections::{BTreeMap, BTreeSet};

use eliminant::boolean::{Board, BooleanGroebner, BooleanPolynomial, BooleanSystem, Census, Inoue};
use eliminant::{Context, Error, Groebner, Method, Order, Reader};

use crate::random::{Source, read};

const ORDERS: [Order; 3] = [Order::LEX, Order::GRLEX, Order::GREVLEX];

fn names(count: usize) -> Vec<String> {
    (0..count).map(|index| format!("x{index}")).collect()
}

fn system(text: &str, variables: usize, universe: u32) -> BooleanSystem {
    Reader::new()
        .variables(names(variables))
        .read_boolean(&[text], Some(universe), &Context::new())
        .unwrap()
        .remove(0)
}

fn random(source: &mut Source, variables: usize, universe: u32, equations: usize) -> String {
    let term = |source: &mut Source| {
        let set: Vec<_> = (1..=universe)
            .filter(|_| source.below(4) > 0)
            .map(|element| element.to_string())
            .collect();
        let factors: String =
            (0..source.below(4)).map(|_| format!("*x{}", source.below(variables))).collect();
        if universe == 1 {
            format!("1{factors}")
        } else {
            format!("{{{}}}{factors}", set.join(","))
        }
    };
    (0..equations)
        .map(|_| (0..2 + source.below(6)).map(|_| term(source)).collect::<Vec<_>>().join("+"))
        .collect::<Vec<_>>()
        .join(",")
}

/// The value of one component at the point whose ones are the bits of a number.
fn value(polynomial: &BooleanPolynomial, element: u32, point: u32) -> bool {
    polynomial
        .terms()
        .filter(|(set, variables)| {
            set.contains(&element) && variables.iter().all(|variable| point >> variable & 1 == 1)
        })
        .count()
        % 2
        == 1
}

fn zeros(system: &BooleanSystem, element: u32) -> Vec<u32> {
    (0..1 << system.ring().variables().len())
        .filter(|&point| {
            system.polynomials().iter().all(|polynomial| !value(polynomial, element, point))
        })
        .collect()
}

#[test]
fn bases_have_the_zeros_and_as_many_standard_monomials() {
    let (context, mut source) = (Context::new(), Source::new(1));
    for round in 0..150 {
        let (variables, universe, order) =
            (2 + round % 7, 1 + round as u32 % 4, &ORDERS[round % 3]);
        let text = random(&mut source, variables, universe, 1 + round % 5);
        let (system, request) =
            (system(&text, variables, universe), BooleanGroebner::new().order(order.clone()));
        let [basis, by_f4, by_zeros] = [Method::Auto, Method::F4, Method::Zeros]
            .map(|method| request.clone().method(method).run(&system, &context).unwrap());
        assert!(basis == by_f4 && basis == by_zeros, "{text}");
        let heads: Vec<_> =
            basis.polynomials().iter().map(|element| element.terms().next().unwrap()).collect();
        assert_eq!(
            heads.iter().map(|(_, variables)| variables).collect::<BTreeSet<_>>().len(),
            heads.len(),
            "not stratified: {text}"
        );
        for element in 1..=universe {
            let is_standard = |&monomial: &u32| {
                !heads.iter().any(|(set, lead)| {
                    set.contains(&element)
                        && lead.iter().all(|variable| monomial >> variable & 1 == 1)
                })
            };
            assert_eq!(zeros(&basis, element), zeros(&system, element), "{text}");
            assert_eq!(
                (0..1 << variables).filter(is_standard).count(),
                zeros(&system, element).len(),
                "{text}"
            );
        }
        let reduced = request.clone().stratified(false).run(&system, &context).unwrap();
        assert_eq!(request.run(&reduced, &context), Ok(basis));
    }
}

#[test]
fn larger_bases_are_those_of_the_engine_for_fields() {
    let (context, mut source) = (Context::new(), Source::new(2));
    for round in 0..18 {
        let (variables, order) = ([13, 17, 19][round / 6], &ORDERS[1 + round % 2]);
        let text = random(&mut source, variables, 1, variables - 4);
        let squares: Vec<_> =
            names(variables).iter().map(|name| format!("{name}^2+{name}")).collect();
        let over_a_field = Groebner::new()
            .order(order.clone())
            .run(
                &read(&format!("{text},{}", squares.join(",")), &names(variables).join(","), 2),
                &context,
            )
            .unwrap();
        let expected: Vec<_> = over_a_field
            .polynomials()
            .iter()
            .map(ToString::to_string)
            .filter(|text| !text.contains('^'))
            .collect();
        for method in [Method::F4, Method::Zeros] {
            let basis = BooleanGroebner::new()
                .order(order.clone())
                .method(method)
                .run(&system(&text, variables, 1), &context)
                .unwrap();
            assert_eq!(
                basis.polynomials().iter().map(ToString::to_string).collect::<Vec<_>>(),
                expected,
                "{method}: {text}"
            );
        }
    }
}

#[test]
fn many_variables_whose_zeros_have_no_small_diagram() {
    for half in [40, 150, 600] {
        let text: Vec<_> = (0..half)
            .map(|index| {
                format!("x{index} + x{} x{}", 2 * half - 1 - index, half + (7 * index) % half)
            })
            .collect();
        let basis = BooleanGroebner::new()
            .run(&system(&text.join(","), 2 * half, 1), &Context::new())
            .unwrap();
        assert_eq!(basis.polynomials().len(), half);
    }
}

#[test]
fn division_gives_an_identity_and_by_a_basis_decides_membership() {
    let (context, mut source) = (Context::new(), Source::new(3));
    for round in 0..60 {
        let (divisors, order) = (system(&random(&mut source, 4, 3, 2), 4, 3), &ORDERS[round % 3]);
        let dividend = system(&random(&mut source, 4, 3, 1), 4, 3).polynomials()[0].clone();
        let (quotients, remainder) = divisors.divide(&dividend, order, &context).unwrap();
        let basis = BooleanGroebner::new().order(order.clone()).run(&divisors, &context).unwrap();
        let form = basis.divide(&dividend, order, &context).unwrap().1;
        for element in 1..=3 {
            for point in 0..16 {
                let products = quotients.polynomials().iter().zip(divisors.polynomials()).map(
                    |(left, right)| value(left, element, point) && value(right, element, point),
                );
                assert_eq!(
                    products.fold(value(&remainder, element, point), |sum, term| sum ^ term),
                    value(&dividend, element, point)
                );
            }
            let is_member = zeros(&divisors, element)
                .into_iter()
                .all(|point| !value(&dividend, element, point));
            assert_eq!(form.terms().all(|(set, _)| !set.contains(&element)), is_member);
        }
    }
}

#[test]
fn inoue_finds_every_singleton_solution() {
    let (context, mut source, mut total) = (Context::new(), Source::new(4), 0);
    for round in 0..120 {
        let (universe, text) =
            (1 + round % 3, random(&mut source, 4, 1 + round % 3, 1 + round as usize % 2));
        let (system, values) =
            (system(&text, 4, universe), if universe == 1 { 0..2 } else { 1..universe + 1 });
        let all = (0..values.len().pow(4)).map(|number| {
            (0..4)
                .rev()
                .map(|place| {
                    values.start as u8 + (number / values.len().pow(place) % values.len()) as u8
                })
                .collect::<Vec<_>>()
        });
        let point = |tuple: &[u8], element: u32| {
            tuple
                .iter()
                .enumerate()
                .map(|(variable, &own)| u32::from(u32::from(own) == element) << variable)
                .sum()
        };
        let expected: Vec<_> = all
            .filter(|tuple| {
                (1..=universe)
                    .all(|element| zeros(&system, element).contains(&point(tuple, element)))
            })
            .collect();
        assert_eq!(Inoue::new().solve(&system, &context).unwrap().solutions, expected, "{text}");
        total += expected.len();
    }
    assert!(total > 300);
}

#[test]
fn both_engines_grow_the_same_trees() {
    let (context, mut source) = (Context::new(), Source::new(5));
    let boards = [("4doku", 1), ("diagonal5", 2), ("diagonal6", 4), ("sudoku", 25)]
        .map(|(kind, clues)| (kind.parse::<Board>().unwrap(), clues));
    let irregular = Board::new(5).unwrap().with_regions("aaabb/aacbb/dcccb/ddcee/ddeee").unwrap();
    for (board, least) in boards.into_iter().chain([(irregular, 3)]) {
        let cells = board.size().pow(2);
        let solutions = Inoue::new()
            .limit(40)
            .solve_puzzle(&board.read(&".".repeat(cells)).unwrap()[0], &context)
            .unwrap()
            .solutions;
        for round in 0..8 {
            let (solution, mut digits) =
                (&solutions[source.below(solutions.len())], vec![0; cells]);
            (0..least + 2 * round)
                .map(|_| source.below(cells))
                .for_each(|cell| digits[cell] = solution[cell]);
            digits[source.below(cells)] = (round % 3 / 2) as u8;
            let puzzle = board.read(&Board::line(&digits)).unwrap().remove(0);
            let [fast, general] = [Method::Auto, Method::Groebner].map(|method| {
                Inoue::new()
                    .method(method)
                    .limit(6)
                    .tree(true)
                    .solve_puzzle(&puzzle, &context)
                    .unwrap()
            });
            assert_eq!(fast, general, "{puzzle}");
            assert_eq!(
                Inoue::new().limit(6).solve(&puzzle.ideal().unwrap(), &context).unwrap().invariant,
                fast.invariant
            );
        }
    }
}

fn census(board: &Board, clues: Option<usize>) -> Census {
    let mut census = Census::new(board, clues, &Context::new()).unwrap();
    census.run(1, 1, &Context::new(), |_| Ok::<_, Error>(())).unwrap();
    census
}

#[test]
fn the_papers_counts() {
    let five = census(&"diagonal5".parse().unwrap(), None);
    let total = five.total();
    assert_eq!(
        (five.classes(), total.unique, total.irredundant, total.nontrivial),
        ([8, 3, 2], 31_390_048_320, 7_639_680, 1920)
    );
    let six = census(&"diagonal6".parse().unwrap(), Some(5));
    assert_eq!((six.total().unique, six.total().nontrivial), (44_542_080, 10_540_800));
    let witness = Inoue::new()
        .method(Method::Groebner)
        .solve_puzzle(&six.witness().unwrap(), &Context::new())
        .unwrap();
    assert_eq!(
        (witness.invariant, six.total().max_invariant),
        (Some([21, 12, 6]), Some([21, 12, 6]))
    );
}

#[test]
fn a_census_agrees_with_solving_each_puzzle() {
    let (context, board) = (Context::new(), Board::new(4).unwrap().with_diagonals());
    let normal = Inoue::new()
        .solve_puzzle(&board.read("1234............").unwrap()[0], &context)
        .unwrap()
        .solutions;
    let (mut invariants, mut irredundant) = (BTreeMap::new(), 0);
    for (solution, cells) in normal.iter().flat_map(|solution| {
        (0..1u32 << 16).filter(|cells| cells.count_ones() == 4).map(move |cells| (solution, cells))
    }) {
        let digits: Vec<_> = solution
            .iter()
            .enumerate()
            .map(|(cell, digit)| digit * (cells >> cell & 1) as u8)
            .collect();
        let puzzle = board.read(&Board::line(&digits)).unwrap().remove(0);
        if let Some(invariant) =
            Inoue::new().limit(1).solve_puzzle(&puzzle, &context).unwrap().invariant
        {
            *invariants.entry(invariant).or_insert(0) += 24;
            irredundant += 24 * u128::from(puzzle.is_irredundant(&context).unwrap());
        }
    }
    let (some, all) = (census(&board, Some(4)), census(&board, None));
    assert_eq!(
        (some.invariants(), some.total().irredundant),
        (Vec::from_iter(invariants), irredundant)
    );
    assert!(all.by_clues().contains(&(4, some.total())));
}

#[test]
fn a_census_goes_on_from_any_checkpoint_and_refuses_a_damaged_one() {
    let (context, board) = (Context::new(), "4doku".parse().unwrap());
    let (mut broken, mut stored) = (Census::new(&board, None, &context).unwrap(), Vec::new());
    let keep = |census: &Census| {
        (
            stored.push(census.to_string()),
            if stored.len() < 3 { Ok(()) } else { Err(Error::Invalid("killed".into())) },
        )
            .1
    };
    assert!(broken.run(1, 1, &context, keep).is_err());
    let mut resumed: Census = stored[1].parse().unwrap();
    assert!(!resumed.is_complete() && resumed.clone().merge(stored[0].parse().unwrap()).is_err());
    resumed.run(1, 1, &context, |_| Ok::<_, Error>(())).unwrap();
    assert_eq!(resumed, census(&board, None));
    for (old, new) in [("census_version\":1", "census_version\":2"), ("null,12", "null,11")] {
        assert!(stored[0].contains(old) && stored[0].replace(old, new).parse::<Census>().is_err());
    }
}

#[test]
fn version_1_of_a_census_still_opens() {
    let mut stored: Census = include_str!("census-1.json").parse().unwrap();
    stored.run(1, 1, &Context::new(), |_| Ok::<_, Error>(())).unwrap();
    assert_eq!(stored, census(&"4doku".parse().unwrap(), None));
}
