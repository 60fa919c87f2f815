//! The public interface, where the command does not reach it.

mod approximate;
mod boolean;
mod dialects;
mod eliminate;
mod fields;
mod models;
mod numeric;
mod plot;
mod random;
mod roots;
mod solve;
mod workers;

use eliminant::{Context, Error, Lattice, Number, Reader, System, remainder_sequence};

#[test]
fn arithmetic_keeps_denominators_and_signs() {
    let context = Context::new();
    for modulus in ["0", "7", "2305843009213693951", "618970019642690137449562111"] {
        let text = "x/2 - y/3, -4x^2/5 + 6, (x/2 - y/3)(-4x^2/5 + 6), x/2 - y/3 - 4x^2/5 + 6";
        let system = Reader::new().modulus(modulus).read(text, &context).unwrap();
        let [left, right, product, sum] = system.polynomials() else { panic!() };
        assert_eq!(left.multiply(right, &context).as_ref(), Ok(product));
        assert_eq!(left.add(right, &context).as_ref(), Ok(sum));
        assert_eq!(sum.subtract(right, &context).as_ref(), Ok(left));
        assert_eq!(product.divide(right, &context), Ok(Some(left.clone())));
        assert_eq!(sum.divide(left, &context), Ok(None));
        assert_eq!(left.power(2, &context), left.multiply(left, &context));
        for element in remainder_sequence(left, right, "x", &context).unwrap() {
            let [first, second] = [(0, left), (1, right)]
                .map(|(side, input)| element.cofactors[side].multiply(input, &context).unwrap());
            assert_eq!(first.add(&second, &context), Ok(element.polynomial));
        }
    }
}

#[test]
fn rings_do_not_mix() {
    let [left, right] =
        ["x", "y"].map(|text| text.parse::<System>().unwrap().polynomials()[0].clone());
    assert!(matches!(left.add(&right, &Context::new()), Err(Error::Invalid(_))));
    assert!(System::new(left.ring(), [right]).is_err());
}

#[test]
fn numbers_and_lattices() {
    let number = |text: &str| text.parse::<Number>().unwrap();
    assert_eq!((number("-1.25").to_string(), number("6/3").to_i64()), ("-5/4".into(), Some(2)));
    let lattice = Lattice::new(&[vec![10.into(), 0.into()], vec![7.into(), 1.into()]]).unwrap();
    assert_eq!(
        lattice.near(&[17.into(), 1.into()], &Context::new()),
        Ok(vec![17.into(), 1.into()])
    );
    assert!(Lattice::new(&[vec![number("0.5")]]).is_err());
}

#[test]
fn long_factors_in_two_variables_are_grouped_from_a_few_rows() {
    let (mut source, context) = (random::Source::new(2), Context::new());
    for prime in [0, 3, 5, 32003] {
        // Eisenstein's criterion at y holds for each part.
        let parts = [(0, 31), (2, 40), (0, 23)].map(|(slack, degree)| {
            format!(
                "(x^{degree} + y + y^2*({}) + y^{})",
                source.dense(&["x", "y"], degree - 2),
                degree + slack
            )
        });
        let system =
            random::read(&format!("{}, {}", parts.concat(), parts.join(",")), "x,y", prime);
        let (whole, parts) = system.polynomials().split_first().unwrap();
        let found = eliminant::factor(whole, &context).unwrap().factors;
        assert_eq!(found.len(), 3);
        assert!(parts.iter().all(|part| {
            found.iter().any(|(own, _)| part.divide(own, &context).unwrap().is_some())
        }));
    }
}
