//! A picture in memory, with smooth lines and text.

use std::io::{self, Write};

use ab_glyph::{Font, FontRef, ScaleFont};

use super::{Colour, INK};

pub type Point = [f64; 2];

/// What a picture has beside its cells.
pub enum Mark {
    Line {
        ends: [Point; 2],
        colour: Colour,
        width: f64,
    },
    /// `align` is the share of its width that lies left of `at`, which is at half its height.
    Text {
        at: Point,
        text: String,
        size: f64,
        align: f64,
        is_name: bool,
    },
}

impl Mark {
    pub fn text(at: Point, text: &str, size: f64, align: f64) -> Self {
        Self::Text { at, text: text.to_owned(), size, align, is_name: false }
    }

    /// The name of a variable, which is slanted.
    pub fn name(at: Point, text: &str, size: f64, align: f64) -> Self {
        Self::Text { at, text: text.to_owned(), size, align, is_name: true }
    }

    /// A title, centred on a picture of this width and made to fit it.
    pub fn title(text: &str, width: f64) -> Self {
        let size = (0.94 * width / text_width(text, 1.0)).clamp(17.0, 28.0);
        let (mut letters, mut reached) = (text.chars(), 0.0);
        let fits = |letter: &char| {
            reached += text_width(&letter.to_string(), size);
            reached < 0.96 * width
        };
        let shown: String = letters.by_ref().take_while(fits).collect();
        Self::text(
            [width / 2.0, 36.0],
            &(shown + if letters.next().is_some() { "…" } else { "" }),
            size,
            0.5,
        )
    }
}

/// The font, scaled so that an em is `size` pixels.
fn font(size: f64) -> ab_glyph::PxScaleFont<FontRef<'static>> {
    let font = FontRef::try_from_slice(dejavu::sans::regular()).expect("the font is built in");
    let scale =
        size as f32 * font.height_unscaled() / font.units_per_em().expect("the font has an em");
    font.into_scaled(scale)
}

pub fn text_width(text: &str, size: f64) -> f64 {
    let font = font(size);
    text.chars().map(|letter| f64::from(font.h_advance(font.glyph_id(letter)))).sum()
}

pub struct Canvas {
    pub width: usize,
    pub height: usize,
    pixels: Vec<Colour>,
}

impl Canvas {
    pub fn new([width, height]: Point) -> Self {
        let (width, height) = (width as usize, height as usize);
        Self { width, height, pixels: vec![[255; 3]; width * height] }
    }

    pub fn blend(&mut self, [x, y]: [i64; 2], colour: Colour, cover: f64) {
        if (0..self.width as i64).contains(&x) && (0..self.height as i64).contains(&y) {
            let (pixel, cover) =
                (&mut self.pixels[y as usize * self.width + x as usize], cover.clamp(0.0, 1.0));
            *pixel = std::array::from_fn(|part| {
                (f64::from(pixel[part]) * (1.0 - cover) + f64::from(colour[part]) * cover).round()
                    as u8
            });
        }
    }

    /// Fills the rectangle between two corners, the first being the top left.
    pub fn fill(&mut self, [from, to]: [Point; 2], colour: Colour) {
        let pixels = |axis: usize| from[axis].floor() as i64..to[axis].ceil() as i64;
        let cover = |axis: usize, pixel: i64| {
            to[axis].min(pixel as f64 + 1.0) - from[axis].max(pixel as f64)
        };
        for y in pixels(1) {
            pixels(0).for_each(|x| self.blend([x, y], colour, cover(0, x) * cover(1, y)));
        }
    }

    pub fn draw(&mut self, mark: &Mark) {
        match *mark {
            Mark::Line { ends, colour, width } => self.line(ends, colour, width),
            Mark::Text { at, ref text, size, align, is_name } => {
                self.text(
                    [at[0] - align * text_width(text, size), at[1] + 0.36 * size],
                    text,
                    size,
                    if is_name { 0.2 } else { 0.0 },
                );
            }
        }
    }

    fn line(&mut self, [from, to]: [Point; 2], colour: Colour, width: f64) {
        let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
        let pixels = |axis: usize| {
            (from[axis].min(to[axis]) - width) as i64 - 1
                ..=(from[axis].max(to[axis]) + width) as i64
        };
        for y in pixels(1) {
            for x in pixels(0) {
                let [u, v] = [x as f64 + 0.5 - from[0], y as f64 + 0.5 - from[1]];
                let along = ((u * dx + v * dy) / (dx * dx + dy * dy).max(1e-9)).clamp(0.0, 1.0);
                let [u, v] = [u - along * dx, v - along * dy];
                let cover = (width + 1.0) / 2.0 - (u * u + v * v).sqrt();
                if cover > 0.0 {
                    self.blend([x, y], colour, cover);
                }
            }
        }
    }

    fn text(&mut self, [mut left, baseline]: Point, text: &str, size: f64, slant: f64) {
        let font = font(size);
        for letter in text.chars() {
            let mut glyph = font.scaled_glyph(if letter.is_control() { ' ' } else { letter });
            glyph.position = ab_glyph::point(left as f32, baseline.round() as f32);
            left += f64::from(font.h_advance(glyph.id));
            let Some(outline) = font.outline_glyph(glyph) else { continue };
            let (corner, mut before) = (outline.px_bounds().min, 0.0);
            outline.draw(|column, row, cover| {
                let y = f64::from(corner.y) + f64::from(row);
                let x = f64::from(corner.x) + f64::from(column) + slant * (baseline - y);
                let (cover, left) = (f64::from(cover), if column == 0 { 0.0 } else { before });
                self.blend([x as i64, y as i64], INK, cover * (1.0 - x.fract()) + left * x.fract());
                before = cover;
            });
        }
    }

    pub fn write_png(&self, out: &mut dyn Write) -> io::Result<()> {
        write_png([self.width, self.height], png::ColorType::Rgb, self.pixels.as_flattened(), out)
    }
}

pub fn write_png(
    [width, height]: [usize; 2],
    kind: png::ColorType,
    bytes: &[u8],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, width as u32, height as u32);
    encoder.set_color(kind);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(bytes)?;
    Ok(writer.finish()?)
}
