//! Inputs for the tests.

use eliminant_arith::{Context, Field, Integer, Numbers, Random, Rationals};
use eliminant_groebner::Options;
use eliminant_poly::read::Source;
use eliminant_poly::{Layout, Polynomial};

pub const ORDERS: [&str; 5] = ["grevlex", "grlex", "lex", "grevlex:1,grevlex", "lex:2,grlex"];

pub fn options(variables: usize, order: &str) -> Options {
    Options { variables, order: order.parse().unwrap(), ..Options::default() }
}

/// Reads polynomials in x0, x1, …
pub fn read<F: Field + Numbers>(
    field: &F,
    text: &str,
    options: &Options,
) -> Vec<Polynomial<F::Element>> {
    let names: Vec<String> = (0..options.variables).map(|index| format!("x{index}")).collect();
    let layout = Layout::new(options.variables, &options.order);
    Source::plain(text).polynomials(field, &names, &layout, &Context::new().bound_to(&())).unwrap()
}

pub fn read_integral(text: &str, options: &Options) -> Vec<Polynomial<Integer>> {
    read(&Rationals, text, options)
        .iter()
        .map(|polynomial| polynomial.clear_denominators().0)
        .collect()
}

/// A few short polynomials in three variables.
pub fn random(random: &mut Random, degree: usize) -> String {
    let mut polynomials = Vec::new();
    for _ in 0..random.usize(2..5).min(random.usize(3..5)) {
        let terms = (0..random.usize(2..5)).map(|_| {
            let factors: String =
                (0..random.usize(0..=degree)).map(|_| format!("*x{}", random.u8(..3))).collect();
            format!("{}{factors}", random.i32(-9..10))
        });
        polynomials.push(terms.collect::<Vec<_>>().join("+"));
    }
    polynomials.join(",")
}

pub fn cyclic(n: usize) -> String {
    let product = |start: usize, length: usize| {
        (0..length).map(|k| format!("x{} ", (start + k) % n)).collect::<String>()
    };
    let sum =
        |length| (0..n).map(|start| product(start, length)).collect::<Vec<_>>().join("+") + ",";
    (1..n).map(sum).collect::<String>() + &product(0, n) + "-1"
}

/// In n + 1 variables, with 2ⁿ solutions.
pub fn katsura(n: i32) -> String {
    let products = |m: i32| {
        (-n..=n)
            .filter(move |i| (m - i).abs() <= n)
            .map(move |i| format!("+x{} x{}", i.abs(), (m - i).abs()))
    };
    let equations: String =
        (0..n).map(|m| products(m).collect::<String>() + &format!("-x{m},")).collect();
    equations + &(-n..=n).map(|i| format!("+x{}", i.abs())).collect::<String>() + "-1"
}

/// With 3ⁿ − 2n solutions, and very sparse matrices.
pub fn noon(n: usize) -> String {
    let squares = |i| (0..n).filter(|&j| j != i).map(|j| format!("+x{j}^2")).collect::<String>();
    (0..n).map(|i| format!("10 x{i} ({}) - 11 x{i} + 10,", squares(i))).collect()
}
