//! Exact answers about polynomials.
//!
//! # A tour
//!
//! Polynomials are read from text, in nearly any spelling. A [`System`] is a list of them in one
//! [`Ring`], and a [`Context`] says how to run: threads, seed, limits and progress.
//!
//! ```
//! use eliminant::{Context, Groebner, Order, Status, System};
//!
//! let context = Context::new();
//! let system: System = "x^2 + y^2 = 1, x = 2y".parse()?;
//! let basis = Groebner::new().order(Order::LEX).certify(true).run(&system, &context)?;
//!
//! let texts: Vec<String> = basis.polynomials().iter().map(|p| p.to_string()).collect();
//! assert_eq!(texts, ["5*y^2-1", "x-2*y"]);
//! assert_eq!(basis.status(), Status::Proved);
//!
//! let size = basis.size(&context)?;
//! assert_eq!((size.dimension(), size.degree().to_u64()), (Some(0), Some(2)));
//! # Ok::<(), eliminant::Error>(())
//! ```
//!
//! A [`Reader`] chooses the variables and the field. A basis gives normal forms, and so decides
//! membership; cofactors are a certificate that anyone can expand.
//!
//! ```
//! use eliminant::{Context, Groebner, Reader};
//!
//! let context = Context::new();
//! let system = Reader::new().variables(["y", "x"]).modulus(7).read("x y - 1; y^2 - x", &context)?;
//! let basis = Groebner::new().run(&system, &context)?;
//!
//! let cube = system.ring().polynomial("x^3 + 4", &context)?;
//! let remainder = basis.reduce(&cube, &context)?;
//! assert_eq!(remainder.to_string(), "5");
//!
//! // x^3 + 4 = a (x y - 1) + b (y^2 - x) + 5
//! let factors = basis.cofactors_of(&cube, &context)?;
//! assert_eq!(factors.len(), 2);
//! # Ok::<(), eliminant::Error>(())
//! ```
//!
//! [`Eliminate`] removes variables or parameters, and [`Solve`] finds every solution.
//!
//! ```
//! use eliminant::{Context, Eliminate, Solve, System};
//!
//! let context = Context::new();
//! let circle = Eliminate::new().implicitize(&"x = (1-t^2)/(1+t^2), y = 2t/(1+t^2)".parse()?, &context)?;
//! assert_eq!(circle.polynomials()[0].to_string(), "x^2+y^2-1");
//!
//! let system: System = "x^2 + y^2 = 1, 2y = 1".parse()?;
//! let shadow = Eliminate::new().run(&system, &["y"], &context)?;
//! assert_eq!(shadow.polynomials()[0].to_string(), "4*x^2-3");
//!
//! let solutions = Solve::new().digits(6).run(&system, &context)?;
//! let [x, y] = &solutions.points[1].coordinates[..] else { unreachable!() };
//! assert_eq!(x.decimals(6)[0], "0.866025");
//! assert_eq!(y.exact().unwrap().to_string(), "1/2");
//! # Ok::<(), eliminant::Error>(())
//! ```
//!
//! Euclid's side is plain functions, whose results are all proved.
//!
//! ```
//! use eliminant::{Context, System, factor, factor_absolute, gcd, real_roots, resultant};
//!
//! let context = Context::new();
//! let system: System = "x^2 - y^2, x^3 - y^3".parse()?;
//! assert_eq!(gcd(&system, &context)?.divisor.to_string(), "x-y");
//! assert_eq!(factor(&system.polynomials()[1], &context)?.factors.len(), 2);
//!
//! let lines = &factor_absolute(&system.polynomials()[1], &context)?.factors[1];
//! assert_eq!(lines.minimal.as_ref().unwrap().to_string(), "a^2+a+1");
//!
//! let curves: System = "x^2 + y^2 = 4, y = x^2".parse()?;
//! let shadow = resultant(&curves.polynomials()[0], &curves.polynomials()[1], "y", &context)?;
//! let roots = real_roots(&shadow, 6, &context)?;
//! assert_eq!(roots[1].decimal(6), "1.24962");
//! # Ok::<(), eliminant::Error>(())
//! ```
//!
//! [`ApproximateGcd`] finds the common factor of polynomials whose coefficients have errors.
//!
//! ```
//! use eliminant::{ApproximateGcd, Context};
//!
//! let system = "20x^2 + 18x - 27, 29x^2 + 61x + 19".parse()?;
//! let found = ApproximateGcd::new().tolerance(2.into()).run(&system, &Context::new())?.best;
//! assert_eq!(found.divisor.to_string(), "4*x+7");
//! assert_eq!(found.perturbations[1].to_string(), "x^2-2");
//! # Ok::<(), eliminant::Error>(())
//! ```
//!
//! [`Plot`] finds the cells of a grid that a curve or a surface meets, and [`boolean`] has Boolean
//! systems and puzzles. Each starts with an example.
//!
//! The library never prints or exits. Bad input and limits come back as an [`Error`].
//!
//! ```
//! use std::time::Duration;
//! use eliminant::{Context, Error, Groebner, Stop, System};
//!
//! let error = "x + sin(y)".parse::<System>().unwrap_err();
//! assert!(error.to_string().starts_with("line 1, column 5"));
//!
//! let context = Context::new().with_threads(2).with_timeout(Duration::ZERO);
//! let result = Groebner::new().run(&"x^2 - y, x y - 1".parse()?, &context);
//! assert!(matches!(result, Err(Error::Stopped(Stop::Timeout(_)))));
//! # Ok::<(), eliminant::Error>(())
//! ```

pub mod boolean;
#[doc(hidden)]
pub mod bridge;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod jobs;
mod values;

pub use eliminant_arith::{Canceller, Context, Event, Round, Status, Stop};
pub use eliminant_plot::decide::Character;
pub use eliminant_plot::draw::{Format, Style};
pub use eliminant_poly::read::{ReadError, Warning, decode};
pub use eliminant_poly::{BlockOrder, InvalidOrder, Order};
pub use error::Error;
pub use jobs::approx_gcd::{ApproximateGcd, Approximation, Approximations, Norms};
pub use jobs::eliminate::Eliminate;
pub use jobs::factor::absolute::{AbsoluteFactor, AbsoluteFactorization, factor_absolute};
pub use jobs::factor::{Factorization, factor, squarefree};
pub use jobs::formulas::{Classification, Formulas, Region};
pub use jobs::gcd::{Gcd, gcd};
pub use jobs::groebner::{Basis, Groebner, Size, Step};
pub use jobs::ideal::{Component, Decomposition, Ideal, Vanishing};
pub use jobs::lattice::{Lattice, recognize};
pub use jobs::method::Method;
pub use jobs::numeric::{ApproximateBasis, Numeric};
pub use jobs::optimize::{Optimize, Optimum};
pub use jobs::parametric::{Case, Cases, GenericBasis, GenericRemainder, Parametric};
pub use jobs::plot::{Cells, Plot};
pub use jobs::resultant::{Remainder, discriminant, remainder_sequence, resultant};
pub use jobs::roots::{ComplexRoot, RealRoot, complex_roots, real_roots};
pub use jobs::solve::{Coordinate, Representation, Samples, Solution, Solutions, Solve};
pub use values::formula::{Fraction, Part};
pub use values::model::Model;
pub use values::number::Number;
pub use values::parametrization::Parametrization;
pub use values::polynomial::{Polynomial, System};
pub use values::reader::Reader;
pub use values::ring::Ring;
pub use values::write::write_polynomials;
