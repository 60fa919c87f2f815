//! Reading and printing.

use eliminant_arith::{Context, Rational, Rationals, SmallField, Stop};
use eliminant_poly::read::{Hints, ReadError, Source, decode, natural_order};
use eliminant_poly::{Builder, Layout, Order, Polynomial, Printer};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn read(text: &str) -> Result<(Vec<String>, Vec<Polynomial<Rational>>), ReadError> {
    let context = Context::new();
    let source = Source::new(text, Hints::default(), &context)?;
    let mut found = source.names(&context)?;
    found.sort_by(|left, right| natural_order(left, right));
    let names = source.variables().map_or(found, <[_]>::to_vec);
    let list = source.polynomials(
        &Rationals,
        &names,
        &Layout::new(names.len(), &Order::GREVLEX),
        &context,
    )?;
    Ok((names, list))
}

fn printed(text: &str) -> String {
    let (names, list) = read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    list.iter().map(|p| Printer::new(&names).text(&Rationals, p)).collect::<Vec<_>>().join(", ")
}

#[test]
fn every_spelling_gives_the_same_polynomial() {
    for text in [
        "3*x**2*y - y/2 + 1",
        "3 x^2 y - 1/2 y + 1",
        "3x^2y - .5y + 1.",
        "3*x*x*y + 1 = y/2",
        "3*x^(1+1)*y + 1 == 5e-1*y",
        "3·x²·y − y÷2 + 1",
        "3×x^{2}\u{a0}y – 2^-1 y + x⁰",
        r"$3x^{2} \cdot y - \frac{1}{2}y + \left(1\right)$",
        r"\frac{6x^2y - y + 2}{\frac{4}{2}}",
        "[3*x^2*y - y/2 + 1];",
        "{3 x^2 y - y/2 + 1 == 0}",
        "\u{feff}# a curve\r\n\r\n3*x^2*y - y/2 + 1  # note\r\n",
        "3*x^2*y -\n\n y/2\r+ 1,\n",
        "-(-3*x^2*y) - y/2 - -1^2",
        "3(x+1)(x-1)y + y(5/2) + 1",
        "x, y\n0\n3*x^2*y-1/2*y\n+1",
    ] {
        assert_eq!(printed(text), "3*x^2*y-1/2*y+1", "{text}");
    }
}

#[test]
fn lists_and_names() {
    assert_eq!(printed("x\ny; z,\n[w]*2"), "x, y, z, 2*w");
    assert_eq!(printed("x10 + x2 + xy + x"), "x+x2+x10+xy");
    assert_eq!(
        printed(r"a_{1} + b[2,3] + c(1)(2) + \alpha + d₁ + θ"),
        "a_1+alpha+b[2,3]+c(1)(2)+d1+θ"
    );
    assert_eq!(printed("{x+1}^2"), "x^2+2*x+1");
    assert_eq!(printed("x^2^3, 2e+x, 0^0, x-x"), "x^8, 2*e+x, 1, 0");
    assert_eq!(printed("[]"), "");
}

#[test]
fn a_minus_starts_a_polynomial_only_in_a_list_by_lines() {
    assert_eq!(printed("x\n-y\r\n-2"), "x, -y, -2");
    for text in ["x\n- y", "x\n -y", "x\n-y,", "(x\n-y)", "x+\n-y", "x,y\n0\nx\n-y"] {
        assert_eq!(printed(text), "x-y", "{text}");
    }
}

#[test]
fn headers_declare_the_ring() {
    for text in ["y, x\n7\nx+y", "# vars: y, x\n# mod: 7\nx+y", "\ny,x \r\n\r\n 7\r\nx+y,\r\n"] {
        let source = Source::new(text, Hints::default(), &Context::new()).unwrap();
        assert_eq!(
            (source.variables().unwrap().to_vec(), source.characteristic().unwrap().clone()),
            (vec!["y".into(), "x".into()], 7u32.into())
        );
    }
    assert_eq!(printed("x,\n7,\ny"), "x, 7, y");
    assert_eq!(printed("x\n7"), "x, 7");
}

#[test]
fn faults_name_their_place_and_cause() {
    for (text, line, column, cause) in [
        ("x +\n (y + 1", 2, 2, "never closed"),
        ("2 (x, y)", 1, 5, "`,` cannot stand inside"),
        ("2 (x = y)", 1, 6, "`=` cannot stand inside"),
        ("x + 1)", 1, 6, "closes nothing"),
        ("(x + 1]", 1, 7, "does not match"),
        ("x\r\nsin(x)", 2, 1, "`sin` is a function"),
        ("sqrt(2) x", 1, 1, "`sqrt` is a function"),
        ("f(x) = x", 1, 1, "called like a function"),
        ("é^-1", 1, 2, "negative exponent"),
        ("x^y", 1, 3, "whole number"),
        ("x^(1/2)", 1, 5, "whole exponent"),
        ("x/(2-2)", 1, 3, "division by zero"),
        ("1/x", 1, 3, "division by a variable"),
        ("x = y = 1", 1, 7, "one `=`"),
        ("1 000 x", 1, 3, "two numbers"),
        ("2e-1 + e", 1, 1, "could be a number"),
        ("x + x(2)", 1, 5, "could be a variable"),
        ("x,,y", 1, 3, "found `,`"),
        ("x *", 1, 4, "end of the input"),
        ("x > 0", 1, 3, "inequality"),
        ("xⁿ", 1, 2, "unexpected character"),
        ("x\n4\nx+1", 2, 1, "not prime"),
        ("x,x\n5\nx", 1, 3, "declared twice"),
        ("x\n5\ny", 3, 1, "`y` is not among"),
        ("# mod: 5\nx,\n# mod: 7\ny", 3, 1, "contradicts"),
        ("# nothing\n", 2, 1, "no polynomial"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.to_string().contains(cause) && error.stop().is_none(), "{text}: {error}");
        assert_eq!((error.line(), error.column()), (line, column), "{text}");
    }
}

#[test]
fn limits_refuse_before_the_work() {
    let many: Vec<String> = (0..10_001).map(|index| format!("x{index}")).collect();
    for text in [
        "(".repeat(10_001) + "x",
        "x^".to_owned() + &"1^".repeat(200) + "1",
        "(a+b+c+d+e+f+1)^9999".into(),
        "(x+1)^2000000000".into(),
        "x^2147483648".into(),
        "x^2147483647*y".into(),
        "(x^65536)^65536".into(),
        "3^999999999".into(),
        "1e99999999999999999999".into(),
        many.join("+"),
    ] {
        assert!(matches!(read(&text).unwrap_err().stop(), Some(Stop::Size(_))), "{text:.40}");
    }
}

#[test]
fn real_use_is_within_the_limits() {
    let terms = |text: &str| read(text).unwrap().1[0].len();
    assert_eq!(terms(&("(".repeat(9_999) + "x" + &")".repeat(9_999))), 1);
    assert_eq!(terms(&("1+x*(".repeat(300) + "1" + &")".repeat(300))), 301);
    assert_eq!(terms("(x+1)^3000"), 3001);
    assert_eq!(terms("(1+x+y+z+t)^12"), 1820);
    assert_eq!(printed("x^2147483647 + 1^2000000000"), "x^2147483647+1");
}

#[test]
fn exponents_stay_integers_modulo_a_prime() {
    let (field, names) = (SmallField::new(5), ["x".to_owned()]);
    let read = |text| {
        Source::plain(text).polynomials(
            &field,
            &names,
            &Layout::new(1, &Order::LEX),
            &Context::new(),
        )
    };
    assert_eq!(
        Printer::new(&names).text(&field, &read("(x+1)^(2*5) - 0.5").unwrap()[0]),
        "x^10+2*x^5+3"
    );
    assert!(read("x/10").unwrap_err().to_string().contains("modulo 5"));
    assert!(read("0.2x").unwrap_err().to_string().contains("modulo 5"));
}

#[test]
fn encodings() {
    let text = "x² − 1\r\n";
    for mark in ["", "\u{feff}"] {
        let units = || mark.encode_utf16().chain(text.encode_utf16());
        assert_eq!(decode(&units().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap(), text);
        assert_eq!(decode(&units().flat_map(u16::to_be_bytes).collect::<Vec<_>>()).unwrap(), text);
        assert_eq!(decode([mark, text].concat().as_bytes()).unwrap(), text);
    }
    assert_eq!(printed(&decode(b"# Gr\xf6bner\nx").unwrap()), "x");
    assert_eq!(decode(b"1\nx\xb2").unwrap_err().line(), 2);
}

fn polynomial() -> impl Strategy<Value = Polynomial<Rational>> {
    let exponent = prop_oneof![4 => 0..4u32, 1 => 100..200u32, 1 => 60_000..70_000u32];
    let term = (prop::array::uniform3(exponent), -3..4i64, any::<i64>(), 1..4i64);
    prop::collection::vec(term, 0..8).prop_map(|terms| {
        let mut sum = Builder::new(&Layout::new(3, &Order::GREVLEX));
        for (exponents, small, large, below) in terms {
            let value = Rational::from_signeds(small, below)
                * Rational::from(if large % 3 == 0 { large } else { 1 });
            sum.push(&exponents, value).unwrap();
        }
        sum.finish(&Rationals)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn printed_polynomials_read_back(left in polynomial(), right in polynomial()) {
        let names = ["x", "y[1]", "θ"].map(String::from);
        let text = |polynomial| Printer::new(&names).text(&Rationals, polynomial);
        let list = format!("# vars: x, y[1], θ\n{0},\n({0})*({1}) - ({1})^3", text(&left), text(&right));
        let context = Context::new();
        let square = right.multiply(&right, &Rationals, &context).unwrap();
        let other = left.subtract(&square, &Rationals).multiply(&right, &Rationals, &context).unwrap();
        prop_assert_eq!(read(&list).unwrap().1, [left.clone(), other]);
    }

    #[test]
    fn any_text_is_read_or_refused(
        text in prop_oneof![
            r"\PC{0,20}",
            r"([xye0-3 \n]|[-+*/^=.,;#_(){}\[\]]|\*\*|\\frac|\\|²|⁻|₁|·){0,16}",
            r"([xy1-3]{1,2}[-+*/^ ,]\(?){0,4}[xy1]\){0,2}",
        ],
    ) {
        match read(&text) {
            Ok((_, list)) if list.is_empty() => {}
            Ok(_) => prop_assert_eq!(printed(&printed(&text)), printed(&text)),
            Err(error) => prop_assert!(error.line() <= 1 + text.matches(['\n', '\r']).count()),
        }
    }

    #[test]
    fn any_bytes_are_decoded_or_refused(bytes in prop::collection::vec(any::<u8>(), 0..12)) {
        let length = decode(&bytes).map_or_else(|error| error.column() - 1, |text| text.chars().count());
        prop_assert!(length <= bytes.len());
    }
}
