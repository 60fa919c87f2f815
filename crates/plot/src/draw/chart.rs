//! A plot in the plane, with frame and labels, as pixels or as SVG.

use std::io::{self, Write};

use super::canvas::{Canvas, Mark, Point, text_width};
use super::ticks::{fitting, ticks};
use super::{Colour, Drawing, INK, MARKED, RULES, UNDECIDED, escaped};

/// The longer side of the frame, in pixels.
const SIDE: f64 = 1024.0;
/// Smaller cells are drawn this large, so that a single one can be seen.
const LEAST_DOT: f64 = 3.5;
/// And this large if they have no others around them.
const LONE_DOT: f64 = 9.0;
const LABEL: f64 = 22.0;
/// Light colours that differ also to those who confuse red and green. More shades repeat them, darker.
const SHADES: [Colour; 6] = [
    [232, 232, 232],
    [153, 221, 255],
    [238, 221, 136],
    [255, 170, 187],
    [187, 204, 51],
    [238, 136, 102],
];
const LEGEND_COLUMNS: usize = 5;

pub struct Chart {
    size: Point,
    rules: Vec<Mark>,
    /// Columns of cells by their corners, and their colour.
    runs: Vec<(Colour, Vec<[Point; 2]>)>,
    frame: Vec<Mark>,
}

impl Chart {
    pub fn new(drawing: &Drawing) -> Self {
        let ([width, height, _], title) =
            (drawing.proportions().map(|share| (share * SIDE).round()), &drawing.style.title);
        let (across, up) = (
            fitting(&drawing.axes[0], 10, width / (0.64 * LABEL)),
            ticks(&drawing.axes[1], (height / 100.0) as u32),
        );
        let widest =
            up.iter().map(|tick| text_width(&tick.label, LABEL)).fold(0.0, f64::max).min(SIDE);
        let name = text_width(&drawing.names[1], LABEL + 4.0).min(SIDE / 4.0);
        let overhang =
            across.last().map_or(0.0, |tick| text_width(&tick.label, LABEL) / 2.0).min(SIDE);
        let (left, top) =
            ((widest + name + 54.0).round(), if title.is_empty() { 32.0 } else { 72.0 });
        let (right, bottom) = (left + width, top + height);
        let size = [
            (right + overhang.max(16.0) + 16.0).round(),
            bottom + 92.0 + 40.0 * drawing.shades.len().div_ceil(LEGEND_COLUMNS) as f64,
        ];
        let line = |from: Point, to: Point, colour: Colour| Mark::Line {
            ends: [from, to],
            colour,
            width: 1.5,
        };
        let (mut rules, mut frame) = (Vec::new(), vec![Mark::title(title, size[0])]);
        for tick in across {
            let x = left + tick.share * width;
            rules.push(line([x, top], [x, bottom], RULES));
            frame.extend([
                line([x, bottom], [x, bottom + 8.0], INK),
                Mark::text([x, bottom + 26.0], &tick.label, LABEL, 0.5),
            ]);
        }
        for tick in up {
            let y = bottom - tick.share * height;
            rules.push(line([left, y], [right, y], RULES));
            frame.extend([
                line([left - 8.0, y], [left, y], INK),
                Mark::text([left - 14.0, y], &tick.label, LABEL, 1.0),
            ]);
        }
        let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
        rules.extend((0..4).map(|side| line(corners[side], corners[(side + 1) % 4], INK)));
        frame.push(Mark::name(
            [left + width / 2.0, bottom + 62.0],
            &drawing.names[0],
            LABEL + 4.0,
            0.5,
        ));
        frame.push(Mark::name(
            [20.0 + name, top + height / 2.0],
            &drawing.names[1],
            LABEL + 4.0,
            1.0,
        ));

        let [columns, rows, _] = drawing.counts();
        let steps = [width / columns, height / rows];
        let is_drawn = |cell| {
            [&drawing.cells.marked, &drawing.cells.undecided]
                .iter()
                .any(|cells| cells.binary_search(&cell).is_ok())
        };
        let is_alone = |[i, j, _]: crate::Cell| {
            let mut ring =
                (-2..=2).flat_map(|along| [[along, -2], [along, 2], [-2, along], [2, along]]);
            !ring
                .any(|[di, dj]| is_drawn([i.wrapping_add_signed(di), j.wrapping_add_signed(dj), 0]))
        };
        // Large cells end on whole pixels, or seams would show between them.
        let snapped = |value: f64, more: f64| if more == 0.0 { value.round() } else { value };
        let run = |run: &[crate::Cell]| {
            let least = if is_drawn(run[0]) && is_alone(run[0]) { LONE_DOT } else { LEAST_DOT };
            let [wider, higher] = steps.map(|step| (least - step).max(0.0) / 2.0);
            let [x, low, high] = [run[0][0], run[0][1], run[run.len() - 1][1] + 1].map(f64::from);
            let from = [
                snapped(left + x * steps[0] - wider, wider),
                snapped(bottom - high * steps[1] - higher, higher),
            ];
            [
                from,
                [
                    snapped(left + (x + 1.0) * steps[0] + wider, wider),
                    snapped(bottom - low * steps[1] + higher, higher),
                ],
            ]
        };
        let shade = |index: usize| {
            SHADES[index % SHADES.len()]
                .map(|own| (f64::from(own) * 0.75f64.powi((index / SHADES.len()) as i32)) as u8)
        };
        for (index, (count, _)) in drawing.shades.iter().enumerate() {
            let [x, y] = [
                left + 200.0 * (index % LEGEND_COLUMNS) as f64,
                bottom + 104.0 + 40.0 * (index / LEGEND_COLUMNS) as f64,
            ];
            let label = format!("{count} solution{}", if *count == 1 { "" } else { "s" });
            frame.push(Mark::Line {
                ends: [[x + 10.0, y], [x + 24.0, y]],
                colour: shade(index),
                width: 20.0,
            });
            frame.push(Mark::text([x + 42.0, y], &label, LABEL, 0.0));
        }
        let columns = |cells: &[crate::Cell]| {
            cells
                .chunk_by(|below, above| (below[0], below[1] + 1) == (above[0], above[1]))
                .map(run)
                .collect()
        };
        let shades = drawing.shades.iter().enumerate().map(|(index, own)| (shade(index), &own.1));
        let layers =
            shades.chain([(MARKED, &drawing.cells.marked), (UNDECIDED, &drawing.cells.undecided)]);
        Self {
            size,
            rules,
            runs: layers.map(|(colour, cells)| (colour, columns(cells))).collect(),
            frame,
        }
    }

    pub fn canvas(&self) -> Canvas {
        let mut canvas = Canvas::new(self.size);
        self.rules.iter().chain(&self.frame).for_each(|mark| canvas.draw(mark));
        for (colour, runs) in &self.runs {
            runs.iter().for_each(|&run| canvas.fill(run, *colour));
        }
        canvas
    }

    pub fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        let ([width, height], hex) =
            (self.size, |[red, green, blue]: Colour| format!("#{red:02x}{green:02x}{blue:02x}"));
        let shown = format!(
            r#"width="{}" height="{}" viewBox="0 0 {width} {height}""#,
            width / 2.0,
            height / 2.0
        );
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" {shown} font-family="DejaVu Sans, Verdana, sans-serif" fill="{}">"#,
            hex(INK)
        )?;
        writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        for mark in self.rules.iter().chain(&self.frame) {
            match mark {
                Mark::Line { ends: [[x, y], [u, v]], colour, width } => {
                    writeln!(
                        out,
                        r#"<path d="M{x:.1} {y:.1}L{u:.1} {v:.1}" stroke="{}" stroke-width="{width}"/>"#,
                        hex(*colour)
                    )?;
                }
                Mark::Text { at: [x, y], text, size, align, is_name } => {
                    let (anchor, style) = (
                        ["start", "middle", "end"][(2.0 * align) as usize],
                        if *is_name { r#" font-style="italic""# } else { "" },
                    );
                    writeln!(
                        out,
                        r#"<text x="{x:.1}" y="{:.1}" font-size="{size:.1}" text-anchor="{anchor}"{style}>{}</text>"#,
                        y + 0.36 * size,
                        escaped(text)
                    )?;
                }
            }
        }
        for (colour, runs) in self.runs.iter().filter(|(_, runs)| !runs.is_empty()) {
            write!(out, r#"<path fill="{}" d=""#, hex(*colour))?;
            runs.iter().try_for_each(|[[x, y], [u, v]]| {
                writeln!(out, "M{x:.2} {y:.2}H{u:.2}V{v:.2}H{x:.2}z")
            })?;
            writeln!(out, r#""/>"#)?;
        }
        writeln!(out, "</svg>")
    }
}
