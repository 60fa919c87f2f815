//! The examples of Sasaki's paper, and the methods of eliminating against each other.

use eliminant::{
    Basis, Context, Eliminate, Error, Groebner, Method, Order, Polynomial, Status, System,
    resultant,
};

use crate::random::{Source, read};

const F2018: &str =
    "x^4*(y+u)+x^2*(y-2*w)+(2*u+w), x^4*(y*u)+x^2*(y+2*w)+(3*u-w), x^4*(y-u)+x^2*(2*y+u)+(u-2*w)";
const ELIMINANT_OF_F2018: &str = "33u^7+23u^6 w-126u^6-55u^5 w^2-343u^5 w+316u^5-12u^4 w^3-130u^4 w^2+544u^4 w-202u^4+32u^3 w^4+218u^3 w^3+548u^3 w^2-128u^3 w+144u^2 w^4+428u^2 w^3-420u^2 w^2+144u w^4-256u w^3-32w^4";

fn by(method: Method, system: &System, variables: &[&str]) -> Result<Basis, Error> {
    Eliminate::new().method(method).run(system, variables, &Context::new())
}

fn texts(basis: &Basis) -> Vec<String> {
    basis.polynomials().iter().map(ToString::to_string).collect()
}

fn shown<'a>(basis: &'a Basis, text: &str) -> Vec<&'a Polynomial> {
    basis
        .steps()
        .iter()
        .filter(|step| step.text.contains(text))
        .flat_map(|step| &step.polynomial)
        .collect()
}

fn says(basis: &Basis, text: &str) -> bool {
    basis.steps().iter().any(|step| step.text.contains(text))
}

fn assert_cofactors(basis: &Basis, system: &System) {
    let context = &Context::new();
    for (element, row) in basis.polynomials().iter().zip(basis.cofactors(context).unwrap()) {
        let products: Vec<_> =
            row.iter().zip(system.polynomials()).map(|(a, f)| format!("({a})*({f})")).collect();
        let difference = format!("{} = {element}", products.join("+"));
        assert!(system.ring().polynomial(&difference, context).unwrap().is_zero(), "{difference}");
    }
}

#[test]
fn sequences_reach_the_two_lowest_elements_of_f2018_before_the_final_step() {
    for prime in [0, 1_073_738_843] {
        let (system, context) = (read(F2018, "x,y,u,w", prime), &Context::new());
        let lex = Groebner::new().order(Order::LEX);
        let (expected, basis) = (
            lex.run(&system, context).unwrap(),
            lex.method(Method::Prs).run(&system, context).unwrap(),
        );
        let polynomial = |text: &str| system.ring().polynomial(text, context).unwrap();
        let eliminant =
            polynomial(&format!("({ELIMINANT_OF_F2018})/{}", if prime == 0 { 1 } else { 33 }));
        assert_eq!(shown(&basis, "removed by Proposition 1"), [&polynomial("u^2")]);
        assert_eq!(shown(&basis, "lowest member"), [&eliminant]);
        assert!(shown(&basis, "removed by Proposition 2").contains(&&polynomial("w^9")));
        assert_eq!(
            shown(&basis, "LCtoW polynomial of degree 1 in y"),
            [&expected.polynomials()[1]]
        );
        // The trick lowers this leading coefficient to w², as in the paper.
        assert_eq!(shown(&basis, "degree 2 in y")[0].terms().next().unwrap().1, [0, 2, 0, 2]);
        assert!(
            says(&basis, "healthy: Theorem 2")
                && basis.steps().last().unwrap().text.starts_with("final")
        );
        assert_eq!((basis.polynomials(), basis.polynomials().len()), (expected.polynomials(), 10));
        assert_eq!(basis.size(context), expected.size(context));
    }
}

#[test]
fn theorem_1_gives_the_eliminants_of_ex_3_to_ex_6() {
    let pair = "X^6*(u+2*v+w)+X^4*(u-2*x-z)+X^2*(v+3*y-z)+(v+2*w+y), X^6*(v-w+2*x)-X^4*(v+y-2*z)+X^2*(w-2*x+y)+(u-v+2*z)";
    let mut text = pair.to_owned();
    for (terms, old, new) in [(445, "z", "w"), (202, "y", "v"), (81, "x", "u"), (28, "", "")] {
        let (system, context) = (text.parse::<System>().unwrap(), &Context::new());
        let basis = by(Method::Prs, &system, &["X"]).unwrap();
        let [lowest] = shown(&basis, "lowest member")[..] else { panic!("{text}") };
        assert_eq!((lowest.term_count(), shown(&basis, "Theorem 1").len()), (terms, 1));
        let resultant = resultant(&system.polynomials()[0], &system.polynomials()[1], "X", context);
        assert!(
            resultant
                .unwrap()
                .divide(&lowest.multiply(lowest, context).unwrap(), context)
                .unwrap()
                .is_some()
        );
        for method in [Method::Auto, Method::F4, Method::Resultant, Method::Interpolation] {
            assert_eq!(by(method, &system, &["X"]).unwrap().polynomials(), basis.polynomials());
        }
        text = text.replace(old, new);
    }
}

#[test]
fn the_counterexamples_to_theorems_1_and_2_get_their_true_ideals() {
    let first = read("w + u x^2 + u, 2u w + w + u x^2", "x,u,w", 0);
    let second = read("u + w x, 2u w - u x - w x^2, y - x", "x,y,u,w", 0);
    for method in [Method::Auto, Method::F4, Method::Prs] {
        assert_eq!(texts(&by(method, &first, &["x"]).unwrap()), ["2*w^2-w", "2*u*w-u"]);
        assert_eq!(texts(&by(method, &second, &["x", "y"]).unwrap()), ["u*w", "u^2"]);
    }
    for method in [Method::Resultant, Method::Interpolation] {
        assert!(matches!(by(method, &first, &["x"]), Err(Error::Invalid(_))));
        assert!(matches!(by(method, &second, &["x", "y"]), Err(Error::Invalid(_))));
    }
}

#[test]
fn unhealthy_and_larger_systems_take_their_own_branches() {
    let cases = [
        ("(x+u)*(x^2-w), (x+u)*(x w-1)", "common factor split off"),
        ("u*(x^2-w), u*(x w-1)", "common factor split off"),
        ("x^2-u, x^3-w, y^2-w, y u-1", "2 disconnected subsystems"),
        ("x y-u, x y-u+1, x+y", "not healthy: u would be eliminated too"),
        ("x y-u, x+y-w", "not healthy: x, y cannot all be eliminated"),
        ("x^2-u, x-w, x^3-2", "not healthy: the remaining variables are spread"),
        ("x+y+z-u, x y-z-w, x z-y-1, y z+x-u w", "triangular step: x, y"),
    ];
    for (text, stage) in cases {
        let system = read(text, "x,y,z,u,w", 0);
        let basis = by(Method::Prs, &system, &["x", "y", "z"]).unwrap();
        assert!(says(&basis, stage), "{text}: {:#?}", basis.steps());
        assert_eq!(texts(&basis), texts(&by(Method::F4, &system, &["x", "y", "z"]).unwrap()));
    }
}

#[test]
fn all_methods_agree_with_a_lex_basis_on_random_systems() {
    let (context, mut interpolated) = (&Context::new(), 0);
    for seed in 0..120 {
        let mut source = Source::new(seed);
        let prime = [0, 0, 2, 7, 32003, (1 << 61) - 1][source.below(6)];
        let names = &["x", "y", "u", "w"][source.below(2)..];
        let gone = &names[..names.len() - 2];
        let count = gone.len() + [1, 1, 1, 0, 2][source.below(5)];
        let inputs: Vec<_> = (0..count).map(|_| source.product(names)).collect();
        let system = read(&inputs.join(","), &names.join(","), prime);
        let lex = Groebner::new().order(Order::LEX).run(&system, context).unwrap();
        let lacking = lex
            .polynomials()
            .iter()
            .map(ToString::to_string)
            .filter(|text| !text.contains(['x', 'y']));
        let kept =
            read(&lacking.chain(["0".to_owned()]).collect::<Vec<_>>().join(","), "u,w", prime);
        let expected = Groebner::new().run(&kept, context).unwrap();
        for method in [
            Method::Auto,
            Method::F4,
            Method::Fglm,
            Method::Prs,
            Method::Resultant,
            Method::Interpolation,
        ] {
            match by(method, &system, gone) {
                Err(Error::Invalid(_))
                    if !matches!(method, Method::Auto | Method::F4 | Method::Prs) =>
                {
                    continue;
                }
                basis => assert_eq!(
                    basis.unwrap().polynomials(),
                    expected.polynomials(),
                    "{method} {inputs:?} mod {prime}"
                ),
            }
            interpolated += usize::from(method == Method::Interpolation);
        }
        let certified = Eliminate::new().certify(true).run(&system, gone, context).unwrap();
        assert_eq!(
            (certified.status(), certified.size(context)),
            (Status::Proved, expected.size(context))
        );
        assert_cofactors(&certified, &system);
    }
    assert!(interpolated > 10);
}

#[test]
fn interpolation_mends_the_special_lines_of_a_small_field() {
    for seed in 0..4 {
        let mut source = Source::new(seed);
        let inputs =
            ["x", "y", "z"].map(|name| format!("{name} = {}", source.dense(&["s", "t"], 3)));
        let system = read(&inputs.join(","), "s,t,x,y,z", 2003);
        let basis = by(Method::Interpolation, &system, &["s", "t"]).unwrap();
        assert_eq!(
            (texts(&basis), basis.status()),
            (texts(&by(Method::F4, &system, &["s", "t"]).unwrap()), Status::Proved)
        );
        assert_cofactors(&basis, &system);
    }
}

#[test]
fn a_dense_system_with_too_few_equations_has_no_relation() {
    let mut source = Source::new(1);
    let names = ["x", "y", "z", "u", "w"];
    let system = read(&[(); 3].map(|()| source.dense(&names, 3)).join(","), &names.join(","), 0);
    let basis = by(Method::Auto, &system, &names[..3]).unwrap();
    assert!(basis.polynomials().is_empty() && says(&basis, "random points"));
}

#[test]
fn implicit_forms_leave_out_base_points_and_repeated_covers() {
    let cases = [
        (
            "x = 2s/(1+s^2+t^2), y = 2t/(1+s^2+t^2), z = (s^2+t^2-1)/(1+s^2+t^2)",
            &["x^2+y^2+z^2-1"][..],
        ),
        ("x = s^2/t, y = t^2/s, z = s", &["x^2*y-z^3"]),
        ("x = t^2 + t^-2, y = t^4 + \\frac{1}{t^4}", &["x^2-y-2"]),
        ("x = (t^2-1)/(t-1), y = 1/(1/t + 1/t^2)", &["x^2-x*y-2*x+1"]),
        ("x = s+t, y = (s+t)^2, z = (s+t)^3", &["y^2-x*z", "x*y-z", "x^2-y"]),
        ("x = 1/2, y = t", &["2*x-1"]),
        ("x = s t, y = s/t", &[]),
    ];
    for (text, expected) in cases {
        for method in [Method::Auto, Method::F4, Method::Prs] {
            let basis = Eliminate::new()
                .method(method)
                .implicitize(&text.parse().unwrap(), &Context::new());
            assert_eq!(texts(&basis.unwrap()), expected, "{method} {text}");
        }
    }
}

#[test]
fn the_bicubic_surface_of_lichtblau_is_interpolated_and_proved() {
    let system = read(
        "-17-27*s+36*s^2-19*s^3-45*s*t^2+81*s^2*t^2-54*s^3*t^2+30*s*t^3-54*s^2*t^3+36*s^3*t^3+10*x,
         198*s-369*s^2*t+246*s^3*t-198*t^2+369*s^2*t^2-246*s^3*t^2+100*y,
         -57-81*s^2+42*s^3+99*t^2-81*s*t^2-108*s^2*t^2+90*s^3*t^2-66*t^3+54*s*t^3+72*s^2*t^3-60*s^3*t^3+40*z",
        "s,t,x,y,z",
        0,
    );
    let basis = by(Method::Auto, &system, &["s", "t"]).unwrap();
    assert!(says(&basis, "interpolation") && says(&basis, "substitution"));
    assert_eq!((basis.polynomials()[0].term_count(), basis.status()), (1045, Status::Proved));
}
