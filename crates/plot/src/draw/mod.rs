//! Pictures, meshes and a viewer of the cells of a plot.

mod canvas;
mod chart;
mod files;
mod mesh;
mod scene;
mod surface;
mod terminal;
mod ticks;
mod viewer;

use std::io::{self, Write};

use eliminant_arith::{Context, Stop};

use crate::decide::{Cells, Character, cells};
use crate::grid::double;
use crate::{Axis, Cell, Whole};
use mesh::Mesh;
use surface::Surface;

type Colour = [u8; 3];
type Vector = [f64; 3];

const MARKED: Colour = [0x1f, 0x4e, 0x9c];
const UNDECIDED: Colour = [0xf0, 0x8c, 0x00];
const INK: Colour = [0x26, 0x26, 0x2b];
const RULES: Colour = [0xe0, 0xe2, 0xe8];

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A drawing in Braille characters.
    Text,
    /// A picture with axes; in space it is shaded.
    Png,
    /// The same as vectors, for a plane only.
    Svg,
    /// A closed mesh in binary STL, for space only.
    Stl,
    /// A closed mesh in Wavefront's format, for space only.
    Obj,
    /// A closed mesh in 3MF, for space only.
    ThreeMf,
    /// A page with a viewer, which needs no network.
    Html,
}

impl Format {
    /// The picture, mesh or page that a file's extension in lower case stands for.
    pub fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension {
            "png" => Self::Png,
            "svg" => Self::Svg,
            "stl" => Self::Stl,
            "obj" => Self::Obj,
            "3mf" => Self::ThreeMf,
            "html" | "htm" => Self::Html,
            _ => return None,
        })
    }
}

/// How to draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Style {
    /// The text above the picture.
    pub title: String,
    /// Whether a picture or mesh in space is rounded off. It still shows every cell.
    pub smooth: bool,
    /// The direction of the eye in degrees: around the third axis from the first, and then upwards.
    pub view: [f64; 2],
}

impl Default for Style {
    fn default() -> Self {
        Self { title: String::new(), smooth: false, view: [-56.0, 24.0] }
    }
}

/// A plot, and all that is needed to draw it.
pub struct Drawing<'a> {
    /// The polynomials.
    pub system: &'a [Whole],
    /// The name of each axis.
    pub names: &'a [String],
    /// The grid.
    pub axes: &'a [Axis],
    /// What was decided.
    pub cells: &'a Cells,
    /// In a plane, more cells, ascending, by the number of solutions that their colour stands for.
    pub shades: &'a [(usize, Vec<crate::Cell>)],
    /// How to draw.
    pub style: &'a Style,
    /// How to run.
    pub context: &'a Context,
}

impl Drawing<'_> {
    /// Writes a format that suits the dimension. An error may wrap a [`Stop`].
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let is_flat = self.axes.len() == 2;
        match format {
            Format::Text => terminal::write(self, out),
            Format::Png if is_flat => chart::Chart::new(self).canvas().write_png(out),
            Format::Png => self.computed(|| scene::picture(self))?.write_png(out),
            Format::Svg => chart::Chart::new(self).write_svg(out),
            Format::Stl => files::stl(self, &self.computed(|| self.mesh())?, out),
            Format::Obj => files::obj(self, &self.computed(|| self.mesh())?, out),
            Format::ThreeMf => files::three_mf(self, &self.computed(|| self.mesh())?, out),
            Format::Html => viewer::write(self, out),
        }
    }

    /// Writes a layer along the third axis as a PNG with a pixel for each cell.
    pub fn write_layer(&self, layer: u16, out: &mut dyn Write) -> io::Result<()> {
        let [width, height, _] = self.counts().map(|count| count as usize);
        let mut pixels = vec![0; width * height];
        for (cell, is_decided) in self.all().filter(|(cell, _)| cell[2] == layer) {
            pixels[(height - 1 - usize::from(cell[1])) * width + usize::from(cell[0])] =
                if is_decided { 255 } else { 128 };
        }
        canvas::write_png([width, height], png::ColorType::Grayscale, &pixels, out)
    }

    fn computed<T: Send>(&self, work: impl FnOnce() -> Result<T, Stop> + Send) -> io::Result<T> {
        self.context.run(work).map_err(io::Error::other)
    }

    /// The cells to draw, and whether each is decided.
    fn all(&self) -> impl Iterator<Item = (Cell, bool)> {
        let Cells { marked, undecided } = self.cells;
        marked.iter().map(|&cell| (cell, true)).chain(undecided.iter().map(|&cell| (cell, false)))
    }

    fn counts(&self) -> Vector {
        std::array::from_fn(|axis| self.axes.get(axis).map_or(1.0, |axis| axis.cells.into()))
    }

    /// The lengths that the sides get, the longest being one. They are true to scale, unless that
    /// would leave a side under a third.
    fn proportions(&self) -> Vector {
        let lengths: Vec<_> = self.axes.iter().map(|axis| &axis.high - &axis.low).collect();
        let longest = lengths.iter().max().expect("there is an axis");
        let shares: Vec<f64> = lengths.iter().map(|length| double(&(length / longest))).collect();
        let is_true = shares.iter().all(|&share| share > 0.33);
        std::array::from_fn(|axis| {
            shares.get(axis).map_or(1.0 / f64::from(self.axes[0].cells), |&share| {
                if is_true { share } else { 1.0 }
            })
        })
    }

    fn mesh(&self) -> Result<Mesh, Stop> {
        let mut mesh = Mesh::of(&self.all().collect::<Vec<_>>(), self.context)?;
        if self.style.smooth {
            mesh.smooth(&Surface::new(self)?, self.counts(), self.context)?;
        }
        Ok(mesh)
    }

    /// The cells that a change of sign shows, in ascending order.
    fn seen_by_sign(&self) -> Result<Vec<Cell>, Stop> {
        let context = self
            .context
            .silent()
            .bound_to(&Vec::from_iter(self.system.iter().map(Whole::fingerprint)));
        match cells(self.system, self.axes, Character::Sign, 0, &context) {
            Ok(cells) => Ok(cells.marked),
            Err(eliminant_groebner::Error::Stop(stop)) => Err(stop),
            Err(other) => unreachable!("signs need no basis, and so cannot end in {other:?}"),
        }
    }
}

/// Text that stays text in XML and HTML. They cannot hold most control characters at all.
fn escaped(text: &str) -> String {
    let escape = |letter: char| match letter {
        // lib3mf reads these by name only.
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        '\'' => "&apos;".to_owned(),
        _ if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') => " ".to_owned(),
        _ => letter.to_string(),
    };
    text.chars().map(escape).collect()
}

fn dot(left: Vector, right: Vector) -> f64 {
    left[0] * right[0] + left[1] * right[1] + left[2] * right[2]
}

fn cross([a, b, c]: Vector, [d, e, f]: Vector) -> Vector {
    [b * f - c * e, c * d - a * f, a * e - b * d]
}

/// `start` plus a multiple of `step`.
fn moved(start: Vector, factor: f64, step: Vector) -> Vector {
    std::array::from_fn(|axis| start[axis] + factor * step[axis])
}

/// The vector of length one, or zero.
fn unit(vector: Vector) -> Vector {
    let length = dot(vector, vector).sqrt();
    if length.is_normal() { vector.map(|part| part / length) } else { [0.0; 3] }
}
