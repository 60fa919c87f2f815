//! Plots of curves and surfaces that miss no point.

use std::io::{self, Write};

use eliminant_arith::{Arrange, Integer, Integers};
use eliminant_plot::decide::{self, Character};
use eliminant_plot::draw::{Drawing, Format, Style};
use eliminant_plot::{Axis, MOST_CELLS};

use eliminant_arith::big::numerator;
use eliminant_parametric::Algebra;
use eliminant_real::{Condition, Problem, count_at};

use crate::values::algebra::{exported, imported, with_algebra};
use crate::values::exact::Exact;
use crate::values::polynomial::bound;
use crate::{Classification, Model, Parametric, Polynomial};
use crate::{Context, Error, Number, Order, Ring, Stop, System};

/// A request for the cells of a grid that the real zeros of a system meet.
///
/// ```
/// use eliminant::{Context, Format, Plot, Style};
///
/// let context = Context::new();
/// let plot = Plot::new().range([[(-1).into(), 1.into()]]).grid([3]);
/// let cells = plot.run(&"x^2 + y^2 = 1/10^40".parse()?, &context)?;
/// assert_eq!(cells.marked(), [[1, 1, 0]]);
///
/// let mut picture = Vec::new();
/// cells.write(Format::Svg, &Style::default(), &mut picture, &context)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plot {
    range: Vec<[Number; 2]>,
    grid: Vec<u32>,
    character: Character,
    exact_limit: u64,
}

impl Default for Plot {
    fn default() -> Self {
        Self {
            range: Vec::new(),
            grid: Vec::new(),
            character: Character::Faithful,
            exact_limit: 2500,
        }
    }
}

impl Plot {
    /// Asks for a faithful plot, in a window that shows the interesting points.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the low and the high end: once for all axes, or for each.
    #[must_use]
    pub fn range(self, range: impl IntoIterator<Item = [Number; 2]>) -> Self {
        Self { range: range.into_iter().collect(), ..self }
    }

    /// Sets the number of cells: once for all axes, or for each. It is 512 in a plane and 128 in
    /// space unless set.
    #[must_use]
    pub fn grid(self, grid: impl IntoIterator<Item = u32>) -> Self {
        Self { grid: grid.into_iter().collect(), ..self }
    }

    /// Sets the rule by which a cell is marked.
    #[must_use]
    pub fn character(self, character: Character) -> Self {
        Self { character, ..self }
    }

    /// Leaves a cell undecided rather than solve a system whose degrees multiply to more than this.
    /// It is 2,500 unless set.
    #[must_use]
    pub fn exact_limit(self, exact_limit: u64) -> Self {
        Self { exact_limit, ..self }
    }

    /// The axes of a system: its variables, with x, y or z added if they are too few for a plane or
    /// for the range and the grid.
    pub fn axes(&self, system: &System) -> Result<Vec<String>, Error> {
        system.ring().coefficients()?;
        let mut names = system.ring().variables().to_vec();
        if let Some(prime) = system.ring().modulus() {
            return Err(Error::Invalid(format!(
                "a plot shows real zeros, and has no meaning modulo {prime}"
            )));
        } else if names.len() > 3 {
            return Err(Error::Invalid(format!(
                "a plot has two or three variables, but the input has {}",
                names.join(", ")
            )));
        }
        let (dimension, usual) =
            (self.range.len().max(self.grid.len()).clamp(2, 3), ["x", "y", "z"].map(String::from));
        let is_usual = names.iter().all(|name| usual.contains(name));
        while names.len() < dimension {
            names.extend(
                usual[usize::from(!is_usual)..]
                    .iter()
                    .chain(&usual)
                    .find(|name| !names.contains(name))
                    .cloned(),
            );
            if is_usual {
                names.arrange();
            }
        }
        Ok(names)
    }

    /// Decides the cells.
    pub fn run(&self, system: &System, context: &Context) -> Result<Cells, Error> {
        let context = &bound(context, system.polynomials());
        let frame = self.frame(system, context)?;
        let Cells { system, axes, .. } = &frame;
        let cells = context
            .run(|| decide::cells(system, axes, self.character, self.exact_limit, context))?;
        Ok(Cells { cells, ..frame })
    }

    /// Finds the cells that meet the real solutions of polynomial equations and inequalities.
    pub fn run_model(&self, model: &Model, context: &Context) -> Result<Cells, Error> {
        if let Some(system) = model.as_system() {
            return self.run(system, context);
        }
        let (mut frame, borders) = (self.frame_of(model, context)?, borders(model));
        let embedded = |(border, own): (&Polynomial, &Condition)| {
            Ok(own.on(border.embedded(&frame.ring, &Order::GREVLEX)?.integral()))
        };
        let conditions = borders
            .iter()
            .zip(&model.conditions)
            .map(embedded)
            .collect::<Result<Vec<_>, Error>>()?;
        frame.cells = with_algebra(&model.system, true, context, &|algebra, _| {
            let (variables, quiet) = (frame.axes.len(), &algebra.context.silent());
            let judge = |axes: &[Axis]| {
                let mut conditions = conditions.clone();
                for (at, axis) in axes.iter().enumerate() {
                    for (end, sign) in [(&axis.low, 1), (&axis.high, -1)] {
                        let scaled = algebra
                            .scaled(&algebra.monomial(variables, at, 1)?, end.to_denominator());
                        let side =
                            algebra.subtract(&scaled, &algebra.constant(variables, numerator(end)));
                        conditions.push(Condition {
                            polynomial: algebra.scaled(&side, sign),
                            is_strict: false,
                        });
                    }
                }
                Algebra::new(algebra.coefficients, true, quiet).within(
                    (20 * self.exact_limit, 20_000 * self.exact_limit),
                    |algebra| {
                        let problem =
                            Problem { algebra, variables, conditions: &conditions, bits: 16 };
                        Ok(!problem.samples(&frame.system, true)?.points.is_empty())
                    },
                )
            };
            let conditions = &Vec::from_iter(
                conditions.iter().map(|own| (own.polynomial.clone(), own.is_strict)),
            );
            let region = decide::Region {
                equations: &frame.system,
                conditions,
                limit: self.exact_limit,
                judge: &judge,
            };
            Ok(region.cells(&frame.axes, algebra.context)?)
        })?;
        Ok(frame)
    }

    fn frame_of(&self, model: &Model, context: &Context) -> Result<Cells, Error> {
        if let Some(system) = model.as_system() {
            return self.frame(system, context);
        }
        if model.helpers() > 0 || self.character != Character::Faithful {
            let why = if model.helpers() > 0 {
                "polynomials, without `!=`, division, roots or angles"
            } else {
                "the character faithful"
            };
            return Err(Error::Invalid(format!("this plot needs {why}")));
        }
        let (ring, equations) = (model.ring(), model.system.polynomials());
        // The window shows the equations or, without any, all borders.
        let shown = match (equations, &self.range[..]) {
            ([], []) => {
                let product = with_algebra(&model.system, false, context, &|algebra, _| {
                    Ok(algebra.product(
                        ring.variables().len(),
                        model.conditions.iter().map(|own| &own.polynomial),
                    )?)
                })?;
                vec![ring.image_of(product)]
            }
            _ => equations.to_vec(),
        };
        let mut frame = self.frame(&System::new(ring, shown)?, context)?;
        frame.system.truncate(equations.len());
        Ok(frame)
    }

    /// The border of a classification by two parameters. Its picture has a colour for each number
    /// of solutions.
    pub fn run_regions(
        &self,
        system: &Parametric,
        found: &Classification,
        context: &Context,
    ) -> Result<Cells, Error> {
        if system.parameters().len() != 2 || self.range.len().max(self.grid.len()) > 2 {
            return Err(Error::Invalid("a picture of regions needs two parameters".to_owned()));
        }
        let (model, ring) = (&system.model, &system.ring().renamed(system.parameters().to_vec()));
        let border = imported(&System::new(ring, found.border.clone())?)?;
        let product = system.run(context, &|algebra, _| Ok(algebra.product(2, &border)?))?;
        let mut plot = self.run(&System::new(ring, [ring.image_of(product)])?, context)?;
        plot.shades = system.run(context, &|algebra, inputs| {
            let problem = Problem {
                algebra,
                variables: model.helpers() + model.sines.len(),
                conditions: &model.conditions,
                bits: 16,
            };
            let mut shades = std::collections::BTreeMap::<usize, Vec<_>>::new();
            // Cells that have no point of the border and touch each other lie in one region.
            for part in decide::parts_off(&plot.cells, &plot.axes)? {
                let corner = [0, 1].map(|at| plot.axes[at].line(part[0][at]));
                if let Some(count) = count_at(&problem, inputs, &corner)? {
                    shades.entry(count).or_default().extend(part);
                }
            }
            shades.values_mut().for_each(|cells| cells.sort_unstable());
            Ok(shades.into_iter().collect())
        })?;
        Ok(plot)
    }

    /// The window and the grid, with no cell marked.
    fn frame(&self, system: &System, context: &Context) -> Result<Cells, Error> {
        let context = &bound(context, system.polynomials());
        let ring = Ring::new(self.axes(system)?, 0u32.into());
        let dimension = ring.variables().len();
        for (what, count) in [("range", self.range.len()), ("grid", self.grid.len())] {
            if count > 1 && count != dimension {
                return Err(Error::Invalid(format!(
                    "the {what} has {count} entries for the {dimension} axes {}",
                    ring.variables().join(", ")
                )));
            }
        }
        if let Some([low, high]) = self.range.iter().find(|[low, high]| low >= high) {
            return Err(Error::Invalid(format!("the range from {low:#} to {high:#} must rise")));
        } else if self.grid.contains(&0) {
            return Err(Error::Invalid(
                "the grid needs at least one cell along each axis".to_owned(),
            ));
        } else if let Some(cells) = self.grid.iter().find(|&&cells| cells > MOST_CELLS) {
            return Err(Stop::Size(format!(
                "{cells} cells along an axis pass the limit of {MOST_CELLS}"
            ))
            .into());
        }
        let embedded = system
            .polynomials()
            .iter()
            .map(|polynomial| polynomial.embedded(&ring, &Order::GREVLEX));
        let system =
            Integers.import_all(&System::new(&ring, embedded.collect::<Result<Vec<_>, _>>()?)?)?;
        context.run(|| {
            let range = match &self.range[..] {
                [] => decide::window(&system, dimension, context)?,
                given => given
                    .iter()
                    .cycle()
                    .take(dimension)
                    .map(|ends| ends.clone().map(|end| end.0))
                    .collect(),
            };
            let grid = self
                .grid
                .iter()
                .copied()
                .cycle()
                .chain(std::iter::repeat(if dimension == 2 { 512 } else { 128 }));
            let axes: Vec<_> = range
                .into_iter()
                .zip(grid)
                .map(|([low, high], cells)| Axis { low, high, cells })
                .collect();
            Ok(Cells { ring, system, axes, cells: decide::Cells::default(), shades: Vec::new() })
        })
    }
}

/// The window and the grid of a plot, with no cell marked.
pub fn frame(plot: &Plot, model: &Model, context: &Context) -> Result<Cells, Error> {
    plot.frame_of(model, context)
}

/// The equations of a model without helpers, and its conditions as text.
pub fn statements(model: &Model) -> (&[Polynomial], Vec<String>) {
    let equations = model.system.polynomials();
    (
        equations,
        if model.conditions.is_empty() {
            Vec::new()
        } else {
            model.rewrite().split_off(equations.len())
        },
    )
}

fn borders(model: &Model) -> Vec<Polynomial> {
    exported(model.ring(), model.conditions.iter().map(|own| own.polynomial.clone()).collect())
}

/// A frame with the marked and the undecided cells that were found for it, each ascending.
pub fn restored(frame: Cells, [marked, undecided]: [Vec<[u16; 3]>; 2]) -> Result<Cells, Error> {
    let size = |axis: usize| frame.axes.get(axis).map_or(1, |axis| axis.cells);
    let is_inside = |cell: &[u16; 3]| (0..3).all(|axis| u32::from(cell[axis]) < size(axis));
    if [&marked, &undecided].iter().any(|cells| !cells.is_sorted() || !cells.iter().all(is_inside))
    {
        return Err(Error::Invalid("the cells must ascend, and lie in the grid".to_owned()));
    }
    Ok(Cells { cells: decide::Cells { marked, undecided }, ..frame })
}

/// The closed cells of a plot. That each is marked or not is proved, but for the undecided ones.
#[derive(Clone, Debug)]
pub struct Cells {
    ring: Ring,
    system: Vec<eliminant_poly::Polynomial<Integer>>,
    axes: Vec<Axis>,
    cells: decide::Cells,
    shades: Vec<(usize, Vec<[u16; 3]>)>,
}

impl Cells {
    /// The ring whose variables are the axes.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The ends of each axis.
    pub fn range(&self) -> Vec<[Number; 2]> {
        self.axes
            .iter()
            .map(|axis| [&axis.low, &axis.high].map(|end| Number(end.clone())))
            .collect()
    }

    /// The number of cells along each axis.
    pub fn grid(&self) -> Vec<u32> {
        self.axes.iter().map(|axis| axis.cells).collect()
    }

    /// The indices of the marked cells, from 0 at the low end, in ascending order. In a plane the
    /// third is 0.
    pub fn marked(&self) -> &[[u16; 3]] {
        &self.cells.marked
    }

    /// The cells that [`Plot::exact_limit`] left open.
    pub fn undecided(&self) -> &[[u16; 3]] {
        &self.cells.undecided
    }

    /// Fails if a format or a style does not suit a plot with this many axes.
    pub fn check(dimension: usize, format: Format, style: &Style) -> Result<(), Error> {
        let fault = match (dimension, format) {
            _ if !style.view.iter().all(|angle| angle.is_finite()) => {
                "the angles of the view must be finite"
            }
            (2, Format::Stl | Format::Obj | Format::ThreeMf) => {
                "a mesh needs three variables; a plane can be PNG, SVG or HTML"
            }
            (3, Format::Svg) => {
                "SVG needs two variables; a plot in space can be PNG, HTML, STL, OBJ or 3MF"
            }
            (2, _) | (_, Format::Html) if style.smooth => {
                "only a picture or a mesh in space can be smooth"
            }
            _ => return Ok(()),
        };
        Err(Error::Invalid(fault.to_owned()))
    }

    /// Writes a picture, a mesh or a viewer. An error may wrap an [`Error`] or a [`Stop`].
    pub fn write(
        &self,
        format: Format,
        style: &Style,
        mut out: impl Write,
        context: &Context,
    ) -> io::Result<()> {
        Self::check(self.axes.len(), format, style)
            .map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
        self.drawing(style, context).write(format, &mut out)
    }

    /// Writes a layer along the third axis as a PNG with a pixel for each cell: white if it is marked,
    /// grey if undecided, and otherwise black.
    pub fn write_layer(&self, layer: u16, mut out: impl Write) -> io::Result<()> {
        self.drawing(&Style::default(), &Context::new()).write_layer(layer, &mut out)
    }

    fn drawing<'a>(&'a self, style: &'a Style, context: &'a Context) -> Drawing<'a> {
        Drawing {
            system: &self.system,
            names: self.ring.variables(),
            axes: &self.axes,
            cells: &self.cells,
            shades: &self.shades,
            style,
            context,
        }
    }
}
