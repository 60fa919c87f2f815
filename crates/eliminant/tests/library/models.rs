//! Models, parameters and components through the public interface.

use eliminant::{Context, Ideal, Model, Parametric, Plot, Reader, Solve, Status, System};

fn points(text: &str) -> Vec<String> {
    let found = Solve::new()
        .digits(5)
        .degrees(true)
        .run_model(&text.parse().unwrap(), &Context::new())
        .unwrap();
    let shown = |own: &eliminant::Coordinate| {
        own.exact().map_or_else(|| own.decimals(5)[0].clone(), ToString::to_string)
    };
    let all = found.samples.map_or(found.points, |own| own.points);
    all.iter().map(|point| Vec::from_iter(point.coordinates.iter().map(shown)).join(" ")).collect()
}

#[test]
fn a_model_has_just_the_solutions_that_it_means() {
    for (text, expected) in [
        ("(x^2 - 1)/(x - 1) = 2", &[][..]),
        ("1/(1/x) = 0", &[]),
        ("x^-2 = 4", &["-1/2", "1/2"]),
        ("x^(3/2) = 8", &["4"]),
        ("cbrt(x) = -2", &["-8"]),
        ("x = sqrt(2) + √3", &["3.1463"]),
        ("abs(x - 1) = 2x", &["1/3"]),
        ("x*y = 0, x + y = 1, x ≠ 0", &["1 0"]),
        ("tan(t) = 1, sin(t) < 0", &["-135.00"]),
        ("sin^2(t) = 0", &["0", "180"]),
        ("cos(a - b) = 1, 2 sin(b) = 1, cos(a) > 0", &["30 30"]),
        ("\\frac{1}{x} = \\sqrt{x}, 0 \\le x", &["1"]),
        ("x^2 + y^2 <= 0", &["0 0"]),
    ] {
        assert_eq!(points(text), expected, "{text}");
    }
}

#[test]
fn what_is_not_algebraic_is_refused_with_its_place() {
    for text in
        ["x = cos(x)", "exp(x) > 2", "sin(x/2) = 0", "sin(x*y) = 1", "2^(x/2) = 3", "sin(1) = x"]
    {
        let error = text.parse::<Model>().unwrap_err().to_string();
        assert!(error.contains("not algebraic") && error.contains("column"), "{text}: {error}");
    }
    let deep = format!("{}x{} > 0", "(".repeat(5000), ")".repeat(5000));
    assert!(deep.parse::<Model>().unwrap_err().stop().is_some());
}

#[test]
fn a_name_in_no_equation_is_refused() {
    let system: System = "a*x = 1".parse().unwrap();
    assert_eq!(Parametric::new(&system, &["b"]).unwrap_err().to_string(), "`b` is in no equation");
    assert!(Parametric::new(&system, &["a", "x"]).is_err());
}

#[test]
fn small_formulas_are_proved_unasked() {
    let system = "x^2 + y^2 = r^2, (x - d)^2 + y^2 = s^2".parse().unwrap();
    let found =
        Parametric::solving_for(&system, &["x", "y"]).unwrap().solve(&Context::new()).unwrap();
    assert_eq!((found.status, found.parts[0].radicands.len()), (Status::Proved, 1));
    assert_eq!(found.parts[0].values[0].to_string(), "(d^2+r^2-s^2)/(2*d)");
}

#[test]
fn an_isolated_point_shows_beside_a_line() {
    let (system, context) = ("x*(x - 1), x*(y - 2)".parse().unwrap(), Context::new());
    let components =
        Solve::new().describe(true).run(&system, &context).unwrap().components.unwrap();
    assert_eq!(components[0].formulas.as_ref().unwrap()[0].1.to_string(), "0");
    assert_eq!(components[1].points[0].coordinates[1].exact(), Some(&2.into()));
    assert_eq!(Ideal::new(&system).decompose(&context).unwrap().components.len(), 2);
}

#[test]
fn a_plot_keeps_a_speck_and_drops_what_only_touches_an_open_set() {
    let cells = |text: &str| {
        let plot = Plot::new().range([[0.into(), 4.into()]]).grid([4]);
        let found = plot.run_model(&text.parse().unwrap(), &Context::new()).unwrap();
        assert!(found.undecided().is_empty());
        found.marked().to_vec()
    };
    assert_eq!(cells("(x - 5/2)^2 + (y - 1/3)^2 < 1/10^30"), [[2, 0, 0]]);
    assert_eq!(cells("x^2 + y^2 < 1"), [[0, 0, 0]]);
    assert_eq!(cells("x^2 + y^2 <= 1"), [[0, 0, 0], [0, 1, 0], [1, 0, 0]]);
    assert!(cells("y > x + 1/1000, y < x").is_empty());
}

#[test]
fn a_divisor_is_taken_modulo_the_prime_before_it_is_made_monic() {
    let count = |text: &str| {
        let model = Reader::new().modulus(7).read_model(&[text], None, &Context::new());
        model.map(|own| Solve::new().run_model(&own, &Context::new()).unwrap().residues.len()).ok()
    };
    let texts = [
        "x = 1, 7x != 0",
        "x = 1, 7 != 0",
        "x = 1, y = 7/(7x + 7)",
        "x^2 = 1, 7x + 1 != 0",
        "7(x/7) = 1, x != 0",
    ];
    assert_eq!(texts.map(count), [Some(0), Some(0), Some(0), Some(2), None]);
}

#[test]
fn a_normal_form_with_parameters_works_modulo_a_prime() {
    let context = &Context::new();
    let system = Reader::new().modulus(7).read("2x = a", context).unwrap();
    let target = system.ring().polynomial("x", context).unwrap();
    let found =
        Parametric::new(&system, &["a"]).unwrap().reduce(&target, &Default::default(), context);
    assert_eq!(found.unwrap().numerator.to_string(), "4*a");
}

#[test]
fn helpers_add_nothing_to_a_degree_with_parameters() {
    let model = "x*y = a, x + y != 0".parse::<Model>().unwrap().with_parameters(&["a"]).unwrap();
    assert_eq!(
        *Parametric::of_model(model).solve(&Context::new()).unwrap().size.degree(),
        2.into()
    );
}

#[test]
fn nested_fractions_are_read_once_and_none_hides_in_an_angle() {
    assert!(format!("x = {}x{}", "1/(".repeat(80), ")".repeat(80)).parse::<Model>().is_ok());
    assert!("sin(t + 1/t - 1/t) = 1".parse::<Model>().is_err());
}
