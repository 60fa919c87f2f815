//! A drawing in Braille characters, each of which has two by four dots.

use std::io::{self, Write};

use super::ticks::{Tick, fitting, ticks};
use super::{Drawing, scene};

/// The dots along the longer side: the grid's own if they are within these.
const LEAST_DOTS: f64 = 64.0;
const MOST_DOTS: f64 = 136.0;
/// A picture of a plot in space has this many.
const SCENE_DOTS: usize = 120;

struct Dots {
    columns: usize,
    /// The dots of each character from the top left, and above them whether it is undecided.
    letters: Vec<u16>,
}

impl Dots {
    fn new([width, height]: [usize; 2]) -> Self {
        Self {
            columns: width.div_ceil(2),
            letters: vec![0; width.div_ceil(2) * height.div_ceil(4)],
        }
    }

    fn set(&mut self, [x, y]: [usize; 2], is_decided: bool) {
        let bit = [[0, 1, 2, 6], [3, 4, 5, 7]][x % 2][y % 4];
        self.letters[y / 4 * self.columns + x / 2] |= 1 << if is_decided { bit } else { 8 };
    }

    fn lines(&self) -> impl ExactSizeIterator<Item = String> {
        let letter = |&dots: &u16| match dots {
            0 => ' ',
            256.. => '?',
            _ => char::from_u32(0x2800 + u32::from(dots)).expect("all patterns are assigned"),
        };
        self.letters.chunks(self.columns).map(move |row| row.iter().map(letter).collect())
    }
}

pub fn write(drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
    let title: String = drawing
        .style
        .title
        .chars()
        .map(|letter| if letter.is_control() { ' ' } else { letter })
        .collect();
    if !title.is_empty() {
        writeln!(out, "{title}")?;
    }
    if drawing.axes.len() == 2 { plane(drawing, out) } else { space(drawing, out) }
}

fn plane(drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
    let (counts, shares) = (drawing.counts(), drawing.proportions());
    let most = counts[0].max(counts[1]);
    let side = (most * (LEAST_DOTS / most).ceil()).min(MOST_DOTS);
    let size = [0, 1].map(|axis| (side * shares[axis]).round() as usize);
    let mut dots = Dots::new(size);
    for (cell, is_decided) in drawing.all() {
        // A cell gets the dots whose centres it holds, and at least one.
        let covered = |axis: usize| {
            let [low, high] = [0.0, 1.0].map(|side| {
                ((f64::from(cell[axis]) + side) * size[axis] as f64 / counts[axis]).round() as usize
            });
            low.min(size[axis] - 1)..high.max(low + 1).min(size[axis])
        };
        covered(0)
            .for_each(|x| covered(1).for_each(|y| dots.set([x, size[1] - 1 - y], is_decided)));
    }
    let (up, across) =
        (ticks(&drawing.axes[1], 5), fitting(&drawing.axes[0], 6, 0.8 * dots.columns as f64));
    let dot = |share: f64, axis: usize| ((share * size[axis] as f64) as usize).min(size[axis] - 1);
    let margin = up
        .iter()
        .map(|tick| &tick.label)
        .chain([&drawing.names[1]])
        .map(|label| label.chars().count())
        .max()
        .unwrap_or(0)
        .min(1000);
    writeln!(out, "{:>margin$} ┌{}┐", drawing.names[1], "─".repeat(dots.columns))?;
    for (row, line) in dots.lines().enumerate() {
        let tick = up.iter().find(|tick| dot(1.0 - tick.share, 1) / 4 == row);
        writeln!(
            out,
            "{:>margin$} {}{line}│",
            tick.map_or("", |tick| &tick.label),
            if tick.is_some() { '┤' } else { '│' }
        )?;
    }
    let column = |tick: &Tick| dot(tick.share, 0) / 2;
    let rule: String = (0..dots.columns)
        .map(|index| if across.iter().any(|tick| column(tick) == index) { '┬' } else { '─' })
        .collect();
    writeln!(out, "{:margin$} └{rule}┘ {}", "", drawing.names[0])?;
    let mut labels = String::new();
    for tick in &across {
        let start = (margin + 2 + column(tick)).saturating_sub(tick.label.chars().count() / 2);
        labels += &(" ".repeat(start.saturating_sub(labels.chars().count()).max(1)) + &tick.label);
    }
    writeln!(out, "{labels}")
}

/// The shaded picture, with its tones as densities of dots.
fn space(drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
    const THRESHOLDS: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    let (tones, mut dots) =
        (drawing.computed(|| scene::tones(drawing, SCENE_DOTS))?, Dots::new([SCENE_DOTS; 2]));
    for (index, tone) in tones.iter().enumerate() {
        let (Some((light, is_decided)), [x, y]) = (*tone, [index % SCENE_DOTS, index / SCENE_DOTS])
        else {
            continue;
        };
        // The outline is always drawn, which keeps points and curves.
        let is_edge = [1, SCENE_DOTS]
            .into_iter()
            .flat_map(|step| [index.wrapping_sub(step), index + step])
            .any(|other| tones.get(other).is_none_or(Option::is_none));
        if is_edge || !is_decided || (light - 0.35) * 24.0 > f64::from(THRESHOLDS[y % 4][x % 4]) {
            dots.set([x, y], is_decided);
        }
    }
    let lines: Vec<_> = dots.lines().map(|line| line.trim_end().to_owned()).collect();
    writeln!(out, "{}", lines.join("\n").trim_matches('\n'))
}
