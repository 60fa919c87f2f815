//! Bases, elimination and solving.

use eliminant::{
    Basis, Context, Coordinate, Eliminate, Error, Groebner, Parametrization, Size, Solve, bridge,
};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::parsed;
use crate::input::{Item, only};
use crate::value::{Value, tuple};
use crate::workers::Spread;

/// The method, whether to certify, the precision, and whether to give cofactors.
type Request = (String, bool, Option<u32>, bool);

fn basis_request(order: &str, (method, certify, precision, _): &Request) -> PyResult<Groebner> {
    let request = Groebner::new().order(parsed(order)?).method(parsed(method)?).certify(*certify);
    Ok(precision.iter().copied().fold(request, Groebner::precision))
}

fn elimination_request((method, certify, precision, _): &Request) -> PyResult<Eliminate> {
    let request = Eliminate::new().method(parsed(method)?).certify(*certify);
    Ok(precision.iter().copied().fold(request, Eliminate::precision))
}

fn dimension(size: &Size) -> eliminant::Number {
    size.dimension().map_or(-1, |dimension| dimension as i64).into()
}

fn basis(found: &Basis, (.., cofactors): &Request, context: &Context) -> Result<Value, Error> {
    let (ring, size) = (found.ring(), found.size(context)?);
    Ok(tuple![
        found.polynomials(),
        found.status(),
        ring.variables(),
        ring.modulus(),
        found.order().to_string(),
        dimension(&size),
        size.degree().clone(),
        cofactors.then(|| found.cofactors(context)).transpose()?,
        Value::all(found.steps().iter().map(ToString::to_string)),
    ])
}

#[pyfunction]
pub fn groebner<'py>(
    inputs: &Bound<'py, PyAny>,
    order: &str,
    request: Request,
    spread: Spread,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, groebner) =
        (Call::new(options)?.spread(spread), basis_request(order, &request)?);
    let items = call.reading.items(inputs)?;
    call.run(|reading, context| {
        basis(&groebner.run(&reading.system(&items, context)?, context)?, &request, context)
    })
}

#[pyfunction]
pub fn reduce<'py>(
    target: &Bound<'py, PyAny>,
    inputs: &Bound<'py, PyAny>,
    order: &str,
    request: Request,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, groebner) = (Call::new(options)?, basis_request(order, &request)?);
    let (target, items) = ([call.reading.one(target)?], call.reading.items(inputs)?);
    call.run(|reading, context| {
        let [target, system] = reading.systems([&target, &items], context)?;
        let (target, found) = (only(target.polynomials())?, groebner.run(&system, context)?);
        let cofactors = request.3.then(|| found.cofactors_of(target, context)).transpose()?;
        Ok(tuple![found.reduce(target, context)?, found.status(), cofactors])
    })
}

#[pyfunction]
pub fn normal_form<'py>(
    target: &Bound<'py, PyAny>,
    elements: &Bound<'py, PyAny>,
    order: &str,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, order) = (Call::new(options)?, parsed(order)?);
    let (target, items) = ([call.reading.one(target)?], call.reading.items(elements)?);
    call.run(|reading, context| {
        let [target, basis] = reading.systems([&target, &items], context)?;
        Ok(bridge::normal_form(basis.polynomials(), &order, only(target.polynomials())?, context)?
            .into())
    })
}

#[pyfunction]
pub fn eliminate<'py>(
    inputs: &Bound<'py, PyAny>,
    names: &Bound<'py, PyAny>,
    request: Request,
    spread: Spread,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, eliminate) =
        (Call::new(options)?.spread(spread), elimination_request(&request)?);
    let (items, names) = (call.reading.items(inputs)?, call.reading.names(names)?);
    call.run(|reading, context| {
        basis(
            &eliminate.run(&reading.system(&items, context)?, &names, context)?,
            &request,
            context,
        )
    })
}

/// Takes equations, or else coordinates and their values.
#[pyfunction]
pub fn implicitize<'py>(
    inputs: &Bound<'py, PyAny>,
    values: Option<Vec<Bound<'py, PyAny>>>,
    request: Request,
    spread: Spread,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, eliminate) =
        (Call::new(options)?.spread(spread), elimination_request(&request)?);
    let items = call.reading.items(inputs)?;
    let mut texts: Vec<_> = items.iter().map(Item::text).collect();
    for (text, value) in texts.iter_mut().zip(values.iter().flatten()) {
        *text += &format!(" = {}", call.reading.one(value)?.text());
    }
    let is_text = values.is_none();
    call.run(|reading, context| {
        let texts: Vec<_> = texts.iter().map(String::as_str).collect();
        let given = reading.reader().read_parametrization(&texts, context)?;
        reading.note(items.iter().filter(|_| is_text), given.warnings().iter());
        basis(&eliminate.implicitize(&given, context)?, &request, context)
    })
}

#[pyfunction]
pub fn patches<'py>(text: &str, request: Request, options: Options<'_, 'py>) -> Outcome<'py> {
    use rayon::prelude::*;
    let eliminate = elimination_request(&request)?;
    Call::without_ring(options)?.run(|_, context| {
        let surfaces = Parametrization::patches(text, context)?.into_par_iter();
        let all = surfaces
            .map(|surface| basis(&eliminate.implicitize(&surface, context)?, &request, context));
        all.collect::<Result<_, _>>().map(Value::Tuple)
    })
}

#[pyfunction]
pub fn solve<'py>(
    inputs: &Bound<'py, PyAny>,
    digits: u32,
    complex: bool,
    certify: bool,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let mut call = Call::new(options)?;
    let items = call.reading.items(inputs)?;
    call.run(|reading, context| {
        let system = reading.system(&items, context)?;
        let found =
            Solve::new().digits(digits).complex(complex).certify(certify).run(&system, context)?;
        let coordinate = |own: Coordinate| {
            let is_exact = own.exact().is_some();
            tuple![
                if is_exact { Default::default() } else { own.decimals(digits) },
                own.real,
                own.imaginary
            ]
        };
        let points = found.points.into_iter().map(|point| {
            tuple![
                Value::all(point.coordinates.into_iter().map(coordinate)),
                point.is_real,
                point.multiplicity
            ]
        });
        Ok(tuple![
            system.ring().variables(),
            found.status,
            dimension(&found.size),
            found.size.degree().clone(),
            found.free_variables,
            found.representation.map(|own| tuple![
                own.form,
                own.minimal,
                own.denominator,
                own.numerators
            ]),
            Value::all(points),
            found.residues,
            // It brings the symbols along.
            system.ring().polynomial("0", context)?,
        ])
    })
}
