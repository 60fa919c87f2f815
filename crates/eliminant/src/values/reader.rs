//! From texts to systems: choosing the ring.

use std::collections::HashSet;
use std::sync::Arc;

use eliminant_arith::{Arrange, Natural};
use eliminant_poly::read::{Hints, Source, limits, natural_order, variable_list};

use crate::boolean::BooleanSystem;
use crate::values::extension::{Extension, unsupported};
use crate::{Context, Error, Model, Parametrization, ReadError, Ring, System, Warning};

/// Reads polynomials, also as other systems write them. What is set here overrides what a text
/// declares. Each result lists its `warnings`.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    variables: Option<String>,
    modulus: Option<String>,
    extension: Option<String>,
}

/// Texts whose ring is chosen, with the warnings about each.
struct Opened<'a> {
    sources: Vec<Source<'a>>,
    ring: Ring,
    warnings: Vec<Vec<Warning>>,
}

impl Reader {
    /// Reads over Q, with the variables in natural order, unless the text declares otherwise.
    pub fn new() -> Self {
        Self::default()
    }

    /// The variables, from the greatest down. Any other name in the text is an error.
    #[must_use]
    pub fn variables(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let names: Vec<String> = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
        Self { variables: Some(names.join(",")), ..self }
    }

    /// Reads modulo a prime, given as an integer or as its decimal digits; 0 stands for Q.
    #[must_use]
    pub fn modulus(self, prime: impl ToString) -> Self {
        Self { modulus: Some(prime.to_string()), ..self }
    }

    /// Adjoins a root of an irreducible polynomial in one name, such as `a^2 - 2`. That name is then
    /// no variable, but a number in coefficients. Bases, elimination, GCDs, factors and resultants
    /// work over such a field.
    ///
    /// ```
    /// use eliminant::{Context, Reader, factor};
    ///
    /// let context = Context::new();
    /// let system = Reader::new().extension("i^2 + 1").read("x^2 + y^2", &context)?;
    /// let found = factor(&system.polynomials()[0], &context)?;
    /// assert_eq!(found.factors[0].0.to_string(), "x-i*y");
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    #[must_use]
    pub fn extension(self, minimal: impl ToString) -> Self {
        Self { extension: Some(minimal.to_string()), ..self }
    }

    /// Reads a list of polynomials.
    pub fn read(&self, text: &str, context: &Context) -> Result<System, Error> {
        Ok(self.read_together(&[text], context)?.remove(0))
    }

    /// Reads several texts into one ring, which has the variables of them all.
    pub fn read_together(&self, texts: &[&str], context: &Context) -> Result<Vec<System>, Error> {
        let Opened { sources, ring, warnings } = self.open(texts, Hints::default(), context)?;
        let lists = each(&sources, |source| ring.read(source, context))?;
        let system = |(polynomials, warnings)| {
            let mut system = System::new(&ring, polynomials)?;
            system.warnings = warnings;
            Ok(system)
        };
        lists.into_iter().zip(warnings).map(system).collect()
    }

    /// Reads one model from all these texts, and the expression to optimize if there is one.
    pub fn read_model(
        &self,
        texts: &[&str],
        objective: Option<&str>,
        context: &Context,
    ) -> Result<Model, Error> {
        let plain = match objective.is_none().then(|| self.read_together(texts, context)) {
            Some(Ok(systems)) if !systems.is_empty() => return Model::of_systems(&systems),
            Some(Err(error)) if error.stop().is_some() || !matches!(error, Error::Read { .. }) => {
                return Err(error);
            }
            other => other.and_then(Result::err),
        };
        let texts = &Vec::from_iter(texts.iter().copied().chain(objective));
        let read = || {
            let Opened { sources, ring, warnings } =
                self.open(texts, Hints { is_model: true, ..Hints::default() }, context)?;
            ring.coefficients()?;
            let rewrite = Source::model(
                &sources,
                objective.is_some(),
                (ring.variables(), ring.characteristic()),
                context,
            );
            Model::of_rewrite(
                ring,
                rewrite.map_err(|(text, error)| Error::Read { text, error })?,
                warnings.concat(),
            )
        };
        // A text that is no more than a faulty system gets the error of one.
        let is_plain = |text: &&str| !Source::may_be_model(text);
        match (texts.iter().all(is_plain), plain) {
            (true, Some(error)) => Err(error),
            (_, Some(error)) => {
                read().and_then(|own| if own.as_system().is_some() { Err(error) } else { Ok(own) })
            }
            _ => read(),
        }
    }

    /// Reads one parametrization from the equations of all these texts.
    pub fn read_parametrization(
        &self,
        texts: &[&str],
        context: &Context,
    ) -> Result<Parametrization, Error> {
        self.extension.iter().try_for_each(|minimal| Err(unsupported(minimal)))?;
        let Opened { sources, ring, warnings } = self.open(texts, Hints::default(), context)?;
        Ok(Parametrization {
            warnings: warnings.concat(),
            ..Parametrization::read(&ring, &sources, context)?
        })
    }

    /// Reads several texts of Boolean polynomials into one ring. A coefficient is a subset of the numbers
    /// from 1 to the universe, such as `{1,3}`. The universe is 1, unless it is given or a line such as
    /// `# universe: 3` declares it.
    pub fn read_boolean(
        &self,
        texts: &[&str],
        universe: Option<u32>,
        context: &Context,
    ) -> Result<Vec<BooleanSystem>, Error> {
        self.extension.iter().try_for_each(|minimal| Err(unsupported(minimal)))?;
        let universe = BooleanSystem::universe_of(texts, universe)?;
        let Opened { sources, ring, warnings } =
            self.open(texts, Hints { universe: Some(universe), ..Hints::default() }, context)?;
        ring.coefficients()?;
        if let Some(prime) = ring.modulus().filter(|prime| *prime > 2.into()) {
            return Err(Error::Invalid(format!(
                "Boolean polynomials have no meaning modulo {prime}"
            )));
        }
        let ring = Ring::new(ring.variables().to_vec(), 2u32.into());
        let systems =
            each(&sources, |source| BooleanSystem::read(&ring, universe, source, context))?;
        let warned =
            |(system, warnings): (Result<BooleanSystem, _>, _)| Ok(system?.with_warnings(warnings));
        systems.into_iter().zip(warnings).map(warned).collect()
    }

    fn open<'a>(
        &self,
        texts: &'a [&str],
        hints: Hints,
        context: &Context,
    ) -> Result<Opened<'a>, Error> {
        let given =
            self.variables.as_deref().map(variable_list).transpose().map_err(
                |error| match error.stop() {
                    Some(stop) => stop.clone().into(),
                    None => Error::Invalid(format!("in the list of variables, at {error}")),
                },
            )?;
        let generators = self
            .extension
            .iter()
            .flat_map(|text| Source::plain(text).names(context).unwrap_or_default());
        let known: Vec<String> = given.iter().flatten().cloned().chain(generators).collect();
        let sources =
            each(texts, |text| Source::new(text, Hints { declared: &known, ..hints }, context))?;
        let characteristic = self.characteristic(&sources)?;
        let extension = self.adjoined(&sources, &characteristic, context)?;
        let listed = sources.iter().filter_map(Source::variables).flatten();
        let generator = extension.as_ref().map(Extension::generator);
        let declared: HashSet<&str> =
            known.iter().chain(listed).chain(generator).map(String::as_str).collect();
        let mut names = given.map_or_else(|| names(&sources, context), Ok)?;
        names.retain(|name| Some(name) != generator);
        let all: Vec<_> = names.iter().chain(generator).cloned().collect();
        let warnings = Source::warnings(&sources, &all, &|name| declared.contains(name));
        Ok(Opened {
            ring: Ring::extended(names, characteristic, extension.map(Arc::new)),
            warnings,
            sources,
        })
    }

    fn adjoined(
        &self,
        sources: &[Source],
        characteristic: &Natural,
        context: &Context,
    ) -> Result<Option<Extension>, Error> {
        let declared =
            sources.iter().filter_map(Source::extension).filter(|_| self.extension.is_none());
        let mut found: Option<Extension> = None;
        for text in self.extension.as_deref().into_iter().chain(declared) {
            let (source, context) = (Source::plain(text), &context.silent());
            let located = |error: ReadError| match error.stop() {
                Some(stop) => stop.clone().into(),
                None => Error::Invalid(format!("in the extension, at {error}")),
            };
            let ring = Ring::new(source.names(context).map_err(located)?, characteristic.clone());
            let own = Extension::new(
                &System::new(&ring, ring.read(&source, context).map_err(located)?)?,
                |polynomial| Ok(crate::factor(polynomial, context)?.factors),
            )?;
            if let Some(other) = found.as_ref().filter(|other| other.minimal != own.minimal) {
                return Err(Error::Invalid(format!(
                    "the inputs declare different extensions, {} and {}",
                    other.minimal, own.minimal
                )));
            }
            found = Some(own);
        }
        Ok(found)
    }

    fn characteristic(&self, sources: &[Source]) -> Result<Natural, Error> {
        if let Some(digits) = &self.modulus {
            return limits::characteristic(digits)?.map_err(Error::Invalid);
        }
        let mut declared = sources.iter().filter_map(|source| source.characteristic());
        let first = declared.next().cloned().unwrap_or_default();
        match declared.find(|&other| *other != first) {
            Some(other) => Err(Error::Invalid(format!(
                "the inputs declare different characteristics, {first} and {other}"
            ))),
            None => Ok(first),
        }
    }
}

/// Declared names come first, in their sequence, and then the others in natural order.
fn names(sources: &[Source], context: &Context) -> Result<Vec<String>, Error> {
    let undeclared = |source: &Source| match source.variables() {
        Some(_) => Ok(Vec::new()),
        None => source.names(context),
    };
    let mut found = each(sources, undeclared)?.concat();
    found.arrange_by(|left, right| natural_order(left, right));
    let (declared, mut seen) = (sources.iter().flat_map(Source::sequence).cloned(), HashSet::new());
    let names: Vec<String> =
        declared.chain(found).filter(|name| seen.insert(name.clone())).collect();
    limits::variables(names.len())?;
    Ok(names)
}

/// Applies `read` to each text, and notes in an error which one it was.
pub(crate) fn each<'a, T, U>(
    texts: &'a [T],
    read: impl Fn(&'a T) -> Result<U, ReadError>,
) -> Result<Vec<U>, Error> {
    let results = texts.iter().map(read).enumerate();
    results.map(|(text, result)| result.map_err(|error| Error::Read { text, error })).collect()
}
