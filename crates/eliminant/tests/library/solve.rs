//! Planted solutions, searches of whole fields, and representations put back into their systems.

use eliminant::{Context, Method, Number, Solutions, Solve, Status, System};

use crate::random::{Source, read};

/// Over Q, the numeric route must give the very same boxes.
fn solve(request: Solve, system: &System) -> Solutions {
    let solutions = request.clone().method(Method::Exact).run(system, &Context::new()).unwrap();
    if system.ring().modulus().is_none() {
        let other = by_paths(request, system);
        assert_eq!(
            (&other.points, &other.size),
            (&solutions.points, &solutions.size),
            "{system:?}"
        );
    }
    solutions
}

fn by_paths(request: Solve, system: &System) -> Solutions {
    request.method(Method::Numeric).points_only(true).run(system, &Context::new()).unwrap()
}

/// The real solutions, each with its multiplicity last.
fn table(solutions: &Solutions, digits: u32) -> Vec<String> {
    let rows = solutions.points.iter().filter(|point| point.is_real).map(|point| {
        let cells = point
            .coordinates
            .iter()
            .map(|c| c.exact().map_or_else(|| c.decimals(digits)[0].clone(), Number::to_string));
        format!("{} ({})", cells.collect::<Vec<_>>().join(" "), point.multiplicity)
    });
    rows.collect()
}

#[test]
fn planted_grids_come_back_with_their_multiplicities() {
    for seed in 0..40 {
        let mut source = Source::new(seed);
        // Roots in u = x + a·y and in y, so that fat points and shared coordinates are the rule.
        let slope = source.small();
        let [first, second] = [(); 2].map(|()| {
            let roots = (0..=source.below(3)).map(|_| (source.small(), 1 + source.below(3)));
            roots.collect::<std::collections::BTreeMap<_, _>>()
        });
        let product = |form: &str, roots: &std::collections::BTreeMap<i64, usize>| -> String {
            roots.iter().map(|(root, power)| format!("({form} - {root})^{power}")).collect()
        };
        let (f, g) = (product(&format!("x + {slope}y"), &first), product("y", &second));
        let system = read(&format!("{f}(x^2 + 1) + x*{g}, {g}, y*{g}"), "x,y", 0);
        let mut expected: Vec<_> = first
            .iter()
            .flat_map(|(u, m)| second.iter().map(move |(y, n)| (u - slope * y, y, m * n)))
            .collect();
        expected.sort_unstable();
        let expected: Vec<_> = expected.iter().map(|(x, y, m)| format!("{x} {y} ({m})")).collect();
        let solutions = solve(Solve::new().complex(true).certify(seed % 4 == 0), &system);
        assert_eq!(table(&solutions, 15), expected, "{system:?}");
        assert!(seed % 4 != 0 || solutions.status == Status::Proved);
        let total: u32 = solutions.points.iter().map(|point| point.multiplicity).sum();
        assert_eq!(solutions.size.degree().to_u64(), Some(total.into()));
    }
}

#[test]
fn solutions_that_share_the_last_variable_are_neither_hidden_nor_averaged() {
    let hidden = read("x*(x-1), y^2*(x-1) + x y", "x,y", 0);
    assert_eq!(table(&solve(Solve::new(), &hidden), 3), ["0 0 (2)", "1 0 (1)"]);
    let averaged = read("x^3 - x, y^2", "x,y", 0);
    assert_eq!(table(&solve(Solve::new(), &averaged), 3), ["-1 0 (2)", "0 0 (2)", "1 0 (2)"]);
}

#[test]
fn zeros_and_fractions_are_exact_beside_irrational_coordinates() {
    let system = read("(x^2-2)*(x^2-3), y = (x^2-2)*x, 7z = x^2", "x,y,z", 0);
    let expected =
        ["-1.73 -1.73 3/7 (1)", "-1.41 0 2/7 (1)", "1.41 0 2/7 (1)", "1.73 1.73 3/7 (1)"];
    assert_eq!(table(&solve(Solve::new().digits(3), &system), 3), expected);
    let near = read("x^2 = 2, y = 1/3 + x/10^90, z = x/10^90", "x,y,z", 0);
    assert_eq!(table(&solve(Solve::new().digits(3), &near), 3)[1], "1.41 0.333 1.41e-90 (1)");
    let long = read("(x - 5^200/3^300)*(x^2 - 2), y = x^2", "x,y", 0);
    let exact = solve(Solve::new(), &long).points[1].coordinates[1].exact().cloned();
    assert_eq!(exact, "5^400/3^600".parse().ok());
}

#[test]
fn heights_find_a_long_fraction_where_every_prime_has_other_solutions() {
    let context = &Context::new().with_observer(|event| {
        assert!(!matches!(event, eliminant::Event::Stage("lifting to Q")));
    });
    for power in [20, 400, 2000] {
        let fraction = format!("(4^{power} + 1)/(4^{power} + 3)");
        // One of 2, 3 and 6 is a square modulo each prime.
        let text = format!("(x - {fraction})*(x^2 - 2)*(x^2 - 3)*(x^2 - 6), y = x + 1");
        let request = Solve::new().method(Method::Numeric).points_only(true);
        let points = request.run(&read(&text, "x,y", 0), context).unwrap().points;
        let exact = points.iter().filter_map(|point| point.coordinates[0].exact().cloned());
        assert_eq!((points.len(), Vec::from_iter(exact)), (7, vec![fraction.parse().unwrap()]));
    }
}

#[test]
fn boxes_of_a_cluster_are_disjoint_and_hold_their_solutions() {
    let system = read("x^2 = 2, (y - x)*(y - x - 1/10^70)", "x,y", 0);
    let points = Solve::new().digits(5).run(&system, &Context::new()).unwrap().points;
    let mut sides: Vec<_> = points.iter().map(|point| &point.coordinates[1].real).collect();
    sides.sort();
    assert!(sides.len() == 4 && sides.windows(2).all(|pair| pair[0][1] < pair[1][0]));
    let squares = sides[2].each_ref().map(|end| format!("({end})^2").parse::<Number>().unwrap());
    assert!(squares[0] < 2.into() && squares[1] > 2.into());
}

#[test]
fn representations_satisfy_their_systems() {
    let (context, mut source) = (&Context::new(), Source::new(3));
    let names = ["a", "b", "c", "d"];
    let cyclic = "a+b+c+d+e, a b+b c+c d+d e+e a, a b c+b c d+c d e+d e a+e a b, a b c d+b c d e+c d e a+d e a b+e a b c, a b c d e-1";
    let dense = [(); 4].map(|()| source.dense(&names, 2)).join(",");
    for (text, variables, prime, count) in
        [(cyclic, "a,b,c,d,e", 0, 70), (cyclic, "a,b,c,d,e", 32003, 70), (&dense, "a,b,c,d", 0, 16)]
    {
        let system = read(text, variables, prime);
        let found = solve(Solve::new(), &system).representation.unwrap();
        assert_eq!(found.minimal.terms().next().unwrap().1, [count]);
        for input in system.polynomials() {
            let degree: u32 = input.terms().next().unwrap().1.iter().sum();
            let terms = input.terms().map(|(value, exponents)| {
                let factors = found
                    .numerators
                    .iter()
                    .zip(&exponents)
                    .map(|(numerator, power)| format!("({numerator})^{power}"));
                format!(
                    "{value}{}({})^{}",
                    factors.collect::<String>(),
                    found.denominator,
                    degree - exponents.iter().sum::<u32>()
                )
            });
            let value = found
                .minimal
                .ring()
                .polynomial(&terms.collect::<Vec<_>>().join("+"), context)
                .unwrap();
            assert!(value.divide(&found.minimal, context).unwrap().is_some());
        }
    }
}

#[test]
fn a_large_system_is_proved_by_reaching_the_bound_of_bezout() {
    let (mut source, names) = (Source::new(4), ["a", "b", "c", "d", "e"]);
    let inputs = [3, 3, 3, 3, 3].map(|degree| source.dense(&names, degree)).join(",");
    let modular = solve(Solve::new(), &read(&inputs, &names.join(","), 2_147_483_647));
    assert_eq!(modular.representation.unwrap().minimal.terms().next().unwrap().1, [243]);
    let inputs = [3, 3, 3, 3].map(|degree| source.dense(&names[1..], degree)).join(",");
    let system = read(&inputs, &names[1..].join(","), 0);
    let [plain, certified] =
        [false, true].map(|certify| solve(Solve::new().complex(true).certify(certify), &system));
    assert_eq!((plain.status, certified.status), (Status::Probable, Status::Proved));
    assert_eq!((plain.points.len(), &plain.points), (81, &certified.points));
}

#[test]
fn points_modulo_a_prime_are_those_that_a_search_finds() {
    let mut solved = 0;
    for seed in 0..80 {
        let mut source = Source::new(seed);
        let prime = [2, 3, 5, 13][source.below(4)];
        let system =
            read(&[(); 3].map(|()| source.product(&["x", "y", "z"])).join(","), "x,y,z", prime);
        let solutions = solve(Solve::new(), &system);
        let Some(0) = solutions.size.dimension() else { continue };
        let vanishes = |point: &[u64; 3]| {
            system.polynomials().iter().all(|input| {
                let term = |(value, powers): (Number, Vec<u32>)| {
                    (0..3).fold(value.to_u64().unwrap(), |all, i| all * point[i].pow(powers[i]))
                };
                input.terms().map(term).sum::<u64>() % prime == 0
            })
        };
        let points = (0..prime.pow(3))
            .map(|code| [code / prime / prime, code / prime % prime, code % prime]);
        let expected: Vec<_> = points
            .filter(vanishes)
            .map(|point| point.map(|value| Number::from(value as i64)))
            .collect();
        assert_eq!(solutions.residues, expected, "{system:?}");
        solved += expected.len();
    }
    assert!(solved > 20);
}

#[test]
fn free_variables_are_as_many_as_the_dimension() {
    // Taking z first, as a greedy choice would, leaves no second one.
    let solutions = solve(Solve::new(), &read("x z, y z", "x,y,z", 0));
    assert_eq!(
        (solutions.size.dimension(), &solutions.free_variables[..]),
        (Some(2), &["x", "y"].map(String::from)[..])
    );
    assert!(solutions.points.is_empty() && solutions.representation.is_none());
}

#[test]
fn the_routes_agree_on_sparse_and_badly_scaled_systems() {
    let (names, mut listed) = (["x", "y", "z"], 0);
    for seed in 0..60 {
        let mut source = Source::new(seed);
        let mut equation = || {
            let scale = if seed % 3 == 0 { source.below(12) } else { 0 };
            format!("{} + 10^{scale}*{}", source.product(&names), source.sparse(&names, 2))
        };
        let system = read(&[(); 3].map(|()| equation()).join(","), "x,y,z", 0);
        listed += solve(Solve::new().complex(seed % 2 == 0), &system).points.len();
    }
    assert!(listed > 100);
}

#[test]
fn a_solution_that_nearly_meets_a_further_equation_is_left_out() {
    let system = read("(x^2 - 2)(x^2 - 3), y = x^3, (x^2 - 2)(x^2 - 3 + 1/10^60)", "x,y", 0);
    assert_eq!(
        table(&solve(Solve::new().digits(3), &system), 3),
        ["-1.41 -2.83 (1)", "1.41 2.83 (1)"]
    );
    assert_eq!(by_paths(Solve::new().certify(true), &system).status, Status::Proved);
}

#[test]
fn paths_prove_each_point_and_the_count_where_it_reaches_a_bound() {
    let (mut source, names) = (Source::new(5), ["a", "b", "c", "d"]);
    let mut linear =
        |names: &[&str]| format!("({})", source.filled(names, 1, &|own| own.number(150)));
    // Six solutions are all that equations of degree one in each pair can have.
    let mut bilinear = || [(); 3].map(|()| linear(&names[..2]) + &linear(&names[2..])).join("+");
    let system = read(&[(); 4].map(|()| bilinear()).join(","), "a,b,c,d", 0);
    let found = by_paths(Solve::new().complex(true), &system);
    assert_eq!((found.points.len(), found.status, found.representation), (6, Status::Proved, None));

    let text = include_str!("../../../../examples/platform.txt");
    let found = by_paths(Solve::new(), &text.parse().unwrap());
    assert_eq!((found.points.len(), found.size.degree().to_u64()), (8, Some(40)));
    assert_eq!((found.existence, found.status), (Status::Proved, Status::Probable));
}

#[test]
fn monodromy_finds_what_no_start_system_could() {
    // Four solutions, where the bounds of all groupings are in the hundreds.
    let line = |k: usize| format!("(x{k} - {k}*t + 1)");
    let hidden = (1..9).map(|k| format!("{} + {}*(t + x{k} + x{})", line(k), line(k - 1), k - 1));
    let text = format!("{}, {}, x8^2*x3^2 + x5 = 7", line(0), hidden.collect::<Vec<_>>().join(","));
    assert_eq!(solve(Solve::new().complex(true), &text.parse().unwrap()).points.len(), 4);
}
