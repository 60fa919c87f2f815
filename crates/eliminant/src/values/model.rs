//! Models: equations and conditions with fractions, roots and angles.

use std::str::FromStr;

use eliminant_arith::big::traits::DivisibleBy;
use eliminant_arith::{Integer, Natural, Rational};
use eliminant_parametric::{Poly, moved};
use eliminant_poly::Polynomial as Sparse;
use eliminant_poly::read::{Helper, Rewrite};
use eliminant_real::Condition;

use crate::{Context, Error, Order, Polynomial, Reader, Ring, System, Warning};

/// A problem as its author writes it: with inequalities, `!=`, division by polynomials, real roots,
/// `abs`, and `sin`, `cos` and `tan` of angles. Every [`System`] is one.
///
/// ```
/// use eliminant::{Context, Model, Solve};
///
/// let model: Model = "sqrt(x + 2) = x".parse()?;
/// let found = Solve::new().run_model(&model, &Context::new())?;
/// assert_eq!(found.points.len(), 1);
/// assert_eq!(found.points[0].coordinates[0].exact(), Some(&2.into()));
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    ring: Ring,
    /// The equations, in the helpers and then the variables. An angle stands for its cosine.
    pub(crate) system: System,
    pub(crate) conditions: Vec<Condition>,
    /// For each variable that is an angle, the place of its sine.
    pub(crate) sines: Vec<Option<usize>>,
    /// A numerator and a denominator.
    pub(crate) objective: Option<(Poly, Natural)>,
    pub(crate) has_roots: bool,
    /// The number of last variables that are parameters.
    pub(crate) parameters: usize,
    definitions: Vec<String>,
    warnings: Vec<Warning>,
}

impl From<System> for Model {
    fn from(system: System) -> Self {
        Self {
            ring: system.ring().clone(),
            sines: vec![None; system.ring().variables().len()],
            warnings: system.warnings().to_vec(),
            system,
            conditions: Vec::new(),
            objective: None,
            has_roots: false,
            parameters: 0,
            definitions: Vec::new(),
        }
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Reader::new().read_model(&[text], None, &Context::new())
    }
}

impl Model {
    pub(crate) fn of_systems(systems: &[System]) -> Result<Self, Error> {
        let polynomials = systems.iter().flat_map(System::polynomials).cloned();
        let warnings = systems.iter().flat_map(System::warnings).cloned().collect();
        Ok(Self { warnings, ..System::new(systems[0].ring(), polynomials)?.into() })
    }

    pub(crate) fn of_rewrite(
        ring: Ring,
        found: Rewrite,
        warnings: Vec<Warning>,
    ) -> Result<Self, Error> {
        let (count, helpers) = (ring.variables().len(), found.helpers.len());
        // Later helpers depend on earlier ones, and so rank higher.
        let place = |at: usize| if at < count { helpers + at } else { helpers + count - 1 - at };
        let (mut names, mut sines) =
            ([ring.variables(), &ring.new_names('h', helpers)].concat(), vec![None; count]);
        for (at, helper) in (count..).zip(&found.helpers) {
            if let Helper::Sine(angle) = *helper {
                (names[at], names[angle]) =
                    (format!("sin({})", names[angle]), format!("cos({})", names[angle]));
                sines[angle] = Some(place(at));
            }
        }
        let shown = Ring::new(names.clone(), 0u32.into());
        let definition = |(name, helper): (&String, &Helper)| match helper {
            Helper::Reciprocal(divisor) => {
                Some(format!("{name} is 1/({})", shown.wrap(divisor.clone())))
            }
            Helper::Root(radicand, degree) => {
                Some(format!("{name} is ({})^(1/{degree})", shown.wrap(radicand.clone())))
            }
            Helper::Sine(_) => None,
        };
        let definitions =
            names[count..].iter().zip(&found.helpers).filter_map(definition).collect();
        let inner =
            ring.renamed(names[count..].iter().rev().chain(&names[..count]).cloned().collect());
        let cleared = |own: &Sparse<Rational>| {
            let (whole, denominator): (Sparse<Integer>, _) = own.clear_denominators();
            if let Some(prime) =
                ring.modulus().filter(|_| (&denominator).divisible_by(ring.characteristic()))
            {
                return Err(Error::Invalid(format!("a denominator is zero modulo {prime}")));
            }
            Ok((moved(&whole, count + helpers, &place)?, denominator))
        };
        let equations = found.equations.iter().map(|own| Ok(inner.image_of(cleared(own)?.0)));
        let condition = |(own, is_strict): &(_, bool)| {
            Ok(Condition { polynomial: cleared(own)?.0, is_strict: *is_strict })
        };
        let model = Self {
            system: System::new(&inner, equations.collect::<Result<Vec<_>, Error>>()?)?,
            conditions: found.conditions.iter().map(condition).collect::<Result<_, Error>>()?,
            objective: found.objective.as_ref().map(cleared).transpose()?,
            has_roots: found.helpers.iter().any(|helper| matches!(helper, Helper::Root(..))),
            ring: ring.clone(),
            sines,
            parameters: 0,
            definitions,
            warnings,
        };
        match ring.modulus().filter(|_| model.is_real() || model.objective.is_some()) {
            Some(prime) => Err(Error::Invalid(format!(
                "inequalities, roots, angles and optima have no meaning modulo {prime}"
            ))),
            None => Ok(model),
        }
    }

    /// The ring of its variables: the unknowns, and then any parameters.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The names of the unknowns.
    pub fn unknowns(&self) -> &[String] {
        &self.ring.variables()[..self.sines.len() - self.parameters]
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        &self.ring.variables()[self.sines.len() - self.parameters..]
    }

    /// Where its text was probably not read as it was meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The system, if the model is no more than polynomial equations.
    pub fn as_system(&self) -> Option<&System> {
        (self.helpers() == 0 && self.conditions.is_empty()).then_some(&self.system)
    }

    /// Whether it has inequalities, roots or angles, and so speaks of real numbers alone.
    pub fn is_real(&self) -> bool {
        self.has_roots || !self.conditions.is_empty() || self.sines.iter().any(Option::is_some)
    }

    /// How it was turned into polynomials, one line for each helper, equation and condition.
    pub fn rewrite(&self) -> Vec<String> {
        let equations = self.system.polynomials().iter().map(|own| format!("{own} = 0"));
        let condition = |own: &Condition| {
            format!(
                "{} {} 0",
                self.system.ring().image_of(own.polynomial.clone()),
                if own.is_strict { ">" } else { ">=" }
            )
        };
        self.definitions
            .iter()
            .cloned()
            .chain(equations)
            .chain(self.conditions.iter().map(condition))
            .collect()
    }

    pub(crate) fn helpers(&self) -> usize {
        self.system.ring().variables().len() - self.sines.len()
    }

    /// The model with these variables for its parameters.
    pub fn with_parameters(&self, names: &[impl AsRef<str>]) -> Result<Self, Error> {
        let parameters = self.places(names)?;
        self.arranged(
            (0..self.sines.len()).filter(|at| !parameters.contains(at)).collect(),
            parameters,
        )
    }

    /// The model with these unknowns, from the greatest down. The other variables are parameters.
    pub fn solving_for(&self, names: &[impl AsRef<str>]) -> Result<Self, Error> {
        let unknowns = self.places(names)?;
        self.arranged(
            unknowns.clone(),
            (0..self.sines.len()).filter(|at| !unknowns.contains(at)).collect(),
        )
    }

    /// The places of `names`. Each must be named once, and occur.
    fn places(&self, names: &[impl AsRef<str>]) -> Result<Vec<usize>, Error> {
        self.ring.coefficients()?;
        let equations = self.system.polynomials().iter().map(|own| own.integral().degrees());
        let degrees = Vec::from_iter(
            equations.chain(self.conditions.iter().map(|own| own.polynomial.degrees())),
        );
        let mut found = Vec::new();
        for name in names.iter().map(AsRef::as_ref) {
            let place = self.ring.variables().iter().position(|own| own == name);
            match place.filter(|&place| degrees.iter().any(|own| own[self.helpers() + place] > 0)) {
                None => return Err(Error::Invalid(format!("`{name}` is in no equation"))),
                Some(place) if found.contains(&place) => {
                    return Err(Error::Invalid(format!("`{name}` is named twice")));
                }
                Some(place) => found.push(place),
            }
        }
        Ok(found)
    }

    pub(crate) fn arranged(
        &self,
        unknowns: Vec<usize>,
        parameters: Vec<usize>,
    ) -> Result<Self, Error> {
        if unknowns.is_empty() {
            return Err(Error::Invalid(
                "every variable is a parameter, so no unknown is left".to_owned(),
            ));
        }
        if let Some(&angle) = parameters.iter().find(|&&at| self.sines[at].is_some()) {
            let name = &self.ring.variables()[angle];
            return Err(Error::Invalid(format!(
                "the angle `{name}` cannot be a parameter; write two parameters for its cosine and sine"
            )));
        }
        let sequence = [&unknowns[..], &parameters].concat();
        let inner = Vec::from_iter(
            (0..self.helpers()).chain(sequence.iter().map(|at| self.helpers() + at)),
        );
        let (ring, place) = (self.system.ring().with_variables(inner.iter().copied()), |at| {
            inner.iter().position(|&own| own == at).unwrap_or(at)
        });
        let equations =
            self.system.polynomials().iter().map(|own| own.embedded(&ring, &Order::GREVLEX));
        let condition = |own: &Condition| Ok(own.on(moved(&own.polynomial, inner.len(), &place)?));
        let objective = |(above, below): &(Poly, Natural)| {
            Ok::<_, Error>((moved(above, inner.len(), &place)?, below.clone()))
        };
        Ok(Self {
            ring: self.ring.with_variables(sequence.iter().copied()),
            system: System::new(&ring, equations.collect::<Result<Vec<Polynomial>, _>>()?)?,
            conditions: self.conditions.iter().map(condition).collect::<Result<_, Error>>()?,
            objective: self.objective.as_ref().map(objective).transpose()?,
            sines: sequence.iter().map(|&at| self.sines[at]).collect(),
            parameters: parameters.len(),
            ..self.clone()
        })
    }
}
