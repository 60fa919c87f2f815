//! Systems with parameters.

use eliminant::{Error, Format, Fraction, Ideal, Model, Order, Parametric, Part, Style};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::{invalid, parsed};
use crate::input::only;
use crate::jobs::groebner::dimension;
use crate::jobs::plot::{self, Window};
use crate::jobs::solve::{coordinate, representation};
use crate::value::{Value, tuple};
use crate::workers::Spread;

/// The parameters, the unknowns, and whether to certify.
type Given<'py> = (Option<Bound<'py, PyAny>>, Option<Bound<'py, PyAny>>, bool);

struct Roles {
    parameters: Option<Vec<String>>,
    unknowns: Option<Vec<String>>,
    certify: bool,
}

impl Roles {
    fn read(call: &mut Call, (parameters, unknowns, certify): Given) -> PyResult<Self> {
        let mut names =
            |own: Option<Bound<PyAny>>| own.map(|own| call.reading.names(&own)).transpose();
        let roles = Self { parameters: names(parameters)?, unknowns: names(unknowns)?, certify };
        match roles
            .parameters
            .iter()
            .flatten()
            .find(|name| roles.unknowns.iter().flatten().any(|own| own == *name))
        {
            Some(name) => Err(invalid(format!("`{name}` is both an unknown and a parameter"))),
            None => Ok(roles),
        }
    }

    fn apply(&self, model: impl Into<Model>) -> Result<Parametric, Error> {
        let mut model =
            model.into().with_parameters(self.parameters.as_deref().unwrap_or_default())?;
        if let Some(unknowns) = &self.unknowns {
            model = model.solving_for(unknowns)?;
        }
        Ok(Parametric::of_model(model).certify(self.certify))
    }
}

pub fn fraction(own: Fraction) -> Value {
    let factors = own
        .factors
        .iter()
        .map(|(factor, power)| tuple![factor.clone(), eliminant::Number::from(*power)]);
    tuple![own.to_string(), own.unit.clone(), Value::all(factors)]
}

fn fractions(all: Vec<Fraction>) -> Value {
    Value::all(all.into_iter().map(fraction))
}

pub fn part(own: Part) -> Value {
    let conditions =
        own.conditions.into_iter().map(|(value, is_strict)| tuple![fraction(value), is_strict]);
    tuple![
        own.degree,
        own.helpers,
        fractions(own.radicands),
        own.minimal,
        fractions(own.values),
        Value::all(conditions)
    ]
}

/// The basis in an order or, if some names are `eliminated`, of the consequences without them.
#[pyfunction]
pub fn generic_basis<'py>(
    inputs: &Bound<'py, PyAny>,
    order: &str,
    eliminated: Option<Bound<'py, PyAny>>,
    roles: Given<'py>,
    spread: Spread,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, order): (_, Order) = (Call::new(options)?.spread(spread), parsed(order)?);
    let (items, roles) = (call.reading.items(inputs)?, Roles::read(&mut call, roles)?);
    let eliminated = eliminated.map(|own| call.reading.names(&own)).transpose()?;
    call.run(|reading, context| {
        let system = roles.apply(reading.system(&items, context)?)?;
        let found = match &eliminated {
            Some(names) => system.eliminate(names, context)?,
            None => system.groebner(&order, context)?,
        };
        Ok(tuple![
            found.polynomials,
            found.status,
            found.ring.variables(),
            found.ring.modulus(),
            order.to_string(),
            dimension(&found.size),
            found.size.degree().clone(),
            Value::None,
            Value::Tuple(Vec::new()),
            Value::None,
            system.parameters(),
            found.assumes,
        ])
    })
}

/// The normal form in an order or, without one, whether the polynomial vanishes at all solutions.
#[pyfunction]
pub fn generic_reduce<'py>(
    polynomial: &Bound<'py, PyAny>,
    inputs: &Bound<'py, PyAny>,
    order: Option<&str>,
    roles: Given<'py>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, order): (_, Option<Order>) =
        (Call::new(options)?, order.map(parsed).transpose()?);
    let (target, items) = ([call.reading.one(polynomial)?], call.reading.items(inputs)?);
    let roles = Roles::read(&mut call, roles)?;
    call.run(|reading, context| {
        let [target, system] = reading.systems([&target, &items], context)?;
        let target = only(target.polynomials())?;
        let found = match (&order, roles.parameters.is_some() || roles.unknowns.is_some()) {
            (Some(order), _) => {
                let found = roles.apply(system)?.reduce(target, order, context)?;
                return Ok(tuple![found.numerator, found.status, found.denominator, found.assumes]);
            }
            (_, true) => roles.apply(system)?.vanishes(target, context)?,
            _ => Ideal::new(&system).certify(roles.certify).vanishes(target, context)?,
        };
        Ok(tuple![found.holds, found.unless, found.is_vacuous, found.status])
    })
}

#[pyfunction]
pub fn formulas<'py>(
    inputs: &Bound<'py, PyAny>,
    roles: Given<'py>,
    spread: Spread,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let mut call = Call::new(options)?.spread(spread);
    call.reading.is_model = true;
    let (items, roles) = (call.reading.items(inputs)?, Roles::read(&mut call, roles)?);
    call.run(|reading, context| {
        let system = roles.apply(reading.model(&items, None, context)?)?;
        let found = system.solve(context)?;
        Ok(tuple![
            system.unknowns(),
            system.parameters(),
            found.status,
            dimension(&found.size),
            found.size.degree().clone(),
            found.free_variables,
            found.assumes,
            found.representation.map(representation),
            found.names,
            Value::all(found.parts.into_iter().map(part)),
            Value::all(items.iter().map(|item| item.text())),
            system.ring().polynomial("0", context)?,
        ])
    })
}

#[pyfunction]
pub fn cases<'py>(
    inputs: &Bound<'py, PyAny>,
    order: &str,
    roles: Given<'py>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, order) = (Call::new(options)?, parsed(order)?);
    let (items, roles) = (call.reading.items(inputs)?, Roles::read(&mut call, roles)?);
    call.run(|reading, context| {
        let found = roles.apply(reading.system(&items, context)?)?.cases(&order, context)?;
        let case = |own: eliminant::Case| {
            tuple![
                own.zero,
                fractions(own.nonzero),
                own.basis,
                dimension(&own.size),
                own.size.degree().clone(),
                fractions(own.values)
            ]
        };
        Ok(tuple![Value::all(found.cases.into_iter().map(case)), found.status])
    })
}

/// The classification or, given a window and an extension, the contents of its picture.
#[pyfunction]
pub fn classify<'py>(
    inputs: &Bound<'py, PyAny>,
    roles: Given<'py>,
    picture: Option<(Window<'py>, String)>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let mut call = Call::new(options)?;
    call.reading.is_model = true;
    let (items, roles) = (call.reading.items(inputs)?, Roles::read(&mut call, roles)?);
    let picture = picture.map(|(window, extension)| match &extension[..] {
        "png" => Ok((plot::request(window)?, Format::Png)),
        "svg" => Ok((plot::request(window)?, Format::Svg)),
        _ => Err(invalid(format!("regions cannot be drawn as `{extension}`; choose png or svg"))),
    });
    let picture = picture.transpose()?;
    call.run(|reading, context| {
        let system = roles.apply(reading.model(&items, None, context)?)?;
        let found = system.classify(context)?;
        if let Some((request, format)) = &picture {
            return plot::contents(
                &request.run_regions(&system, &found, context)?,
                *format,
                &Style::default(),
                context,
            );
        }
        Ok(tuple![
            system.parameters(),
            found.border,
            found.status,
            Value::all(found.regions.into_iter().map(|own| tuple![own.sample, own.count])),
            Value::all(found.ends.into_iter().map(|own| coordinate(own, 15))),
            Value::all(items.iter().map(|item| item.text())),
        ])
    })
}
