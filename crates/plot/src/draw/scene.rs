//! A shaded picture of a plot in space, by a depth buffer. It needs no display.

use std::array::from_fn;

use eliminant_arith::Stop;
use rayon::prelude::*;

use super::canvas::{Canvas, Mark, Point};
use super::surface::Surface;
use super::ticks::ticks;
use super::{Colour, Drawing, INK, RULES, UNDECIDED, Vector, cross, dot, moved, unit};

const SIZE: usize = 1200;
/// Samples along each side of a pixel.
const SAMPLES: usize = 2;
/// The colours at the bottom of the window and at its top.
const TINTS: [Colour; 2] = [[0x2c, 0x62, 0xc4], [0x62, 0xc4, 0xd8]];
const LABEL: f64 = 21.0;

/// An orthographic view, from cells to pixels and a height towards the eye.
struct Camera {
    /// To the right, upwards, and to the eye.
    frame: [Vector; 3],
    /// The sides of a cell, and the centre of the window.
    cell: Vector,
    centre: Vector,
    scale: f64,
    middle: Point,
}

impl Camera {
    /// The window fills a square of this side around `middle`.
    fn new(drawing: &Drawing, side: f64, middle: Point) -> Self {
        let ([around, above], counts, sides) =
            (drawing.style.view.map(f64::to_radians), drawing.counts(), drawing.proportions());
        let (eye, right) = (
            [around.cos() * above.cos(), around.sin() * above.cos(), above.sin()],
            [-around.sin(), around.cos(), 0.0],
        );
        let frame = [right, cross(eye, right), eye];
        let extent = frame[..2]
            .iter()
            .map(|direction| dot(direction.map(f64::abs), sides))
            .fold(0.0, f64::max);
        Self {
            frame,
            cell: from_fn(|axis| sides[axis] / counts[axis]),
            centre: counts.map(|count| count / 2.0),
            scale: side / extent,
            middle,
        }
    }

    fn project(&self, point: Vector) -> Vector {
        let [x, y, z] = self.frame.map(|direction| {
            self.scale
                * dot(
                    direction,
                    from_fn(|axis| (point[axis] - self.centre[axis]) * self.cell[axis]),
                )
        });
        [self.middle[0] + x, self.middle[1] - y, z]
    }

    /// A normal in the directions of the frame.
    fn turn(&self, normal: Vector) -> Vector {
        unit(
            self.frame
                .map(|direction| dot(direction, from_fn(|axis| normal[axis] / self.cell[axis]))),
        )
    }
}

/// What a sample sees.
#[derive(Clone, Copy)]
struct Sample {
    height: f32,
    normal: [i8; 3],
    /// The place between the tints; the greatest value stands for undecided.
    tint: u8,
}

const NOTHING: Sample = Sample { height: f32::MIN, normal: [0; 3], tint: 0 };

struct Film {
    side: usize,
    samples: Vec<Sample>,
}

impl Film {
    fn put(&mut self, [x, y]: [usize; 2], height: f64, normal: impl FnOnce() -> Vector, tint: u8) {
        if let Some(sample) =
            self.samples.get_mut(y * self.side + x).filter(|sample| height as f32 > sample.height)
        {
            *sample = Sample {
                height: height as f32,
                normal: unit(normal()).map(|part| (127.0 * part) as i8),
                tint,
            };
        }
    }

    fn triangle(&mut self, points @ [a, b, c]: [Vector; 3], normals: [Vector; 3], tint: u8) {
        let area = |p: Vector, q: Vector, [x, y]: Point| {
            (q[0] - p[0]) * (y - p[1]) - (q[1] - p[1]) * (x - p[0])
        };
        let (whole, side) = (area(a, b, [c[0], c[1]]), self.side);
        let range = |axis: usize| {
            (a[axis].min(b[axis]).min(c[axis]) + 0.5) as usize
                ..((a[axis].max(b[axis]).max(c[axis]) + 0.5) as usize).min(side)
        };
        for y in range(1) {
            for x in range(0) {
                let weights = [(b, c), (c, a), (a, b)]
                    .map(|(p, q)| area(p, q, [x as f64 + 0.5, y as f64 + 0.5]) / whole);
                if weights.iter().all(|&weight| weight >= -1e-9) {
                    let normal = || {
                        (0..3).fold([0.0; 3], |sum, corner| {
                            moved(sum, weights[corner], normals[corner])
                        })
                    };
                    self.put([x, y], dot(weights, points.map(|point| point[2])), normal, tint);
                }
            }
        }
    }

    /// The light that a sample reflects diffusely and as a gloss.
    fn light(&self, index: usize) -> Option<[f64; 2]> {
        let sample = Some(self.samples[index]).filter(|sample| sample.height > f32::MIN)?;
        let (normal, key, fill) =
            (unit(sample.normal.map(f64::from)), unit([-0.45, 0.6, 0.66]), unit([0.7, -0.25, 0.5]));
        // A hollow is darker: there, opposite neighbours are on average nearer to the eye.
        let mut hollow = 0.0;
        for turn in 1..=12 {
            let (radius, angle) =
                (f64::from(turn) * self.side as f64 / 400.0, 2.4 * f64::from(turn));
            let step = (radius * angle.sin()) as isize * self.side as isize
                + (radius * angle.cos()) as isize;
            let heights = [step, -step].map(|step| {
                self.samples
                    .get(index.wrapping_add_signed(step))
                    .map_or(f32::MIN, |other| other.height)
            });
            hollow += ((f64::from(heights[0]) + f64::from(heights[1])) / 2.0
                - f64::from(sample.height))
            .clamp(0.0, radius)
                / radius
                / 12.0;
        }
        let diffuse = 0.34 + 0.66 * dot(normal, key).max(0.0) + 0.2 * dot(normal, fill).max(0.0);
        Some([
            diffuse * (1.0 - 0.55 * hollow),
            0.3 * dot(normal, unit(moved(key, 1.0, [0.0, 0.0, 1.0]))).max(0.0).powi(40),
        ])
    }

    fn colour(&self, index: usize) -> Option<Vector> {
        let ([diffuse, gloss], tint) = (self.light(index)?, self.samples[index].tint);
        let share = f64::from(tint) / 254.0;
        let base = |part: usize| {
            if tint == u8::MAX {
                UNDECIDED[part].into()
            } else {
                f64::from(TINTS[0][part]) * (1.0 - share) + f64::from(TINTS[1][part]) * share
            }
        };
        Some(from_fn(|part| (base(part) * diffuse + 255.0 * gloss).min(255.0)))
    }
}

fn expose(drawing: &Drawing, camera: &Camera, side: usize) -> Result<Film, Stop> {
    let (mut film, layers) =
        (Film { side, samples: vec![NOTHING; side * side] }, drawing.counts()[2]);
    let tint = |point: Vector, is_decided: bool| {
        if is_decided { (point[2] / layers * 254.0).min(254.0) as u8 } else { u8::MAX }
    };
    if drawing.style.smooth {
        let mesh = drawing.mesh()?;
        let mut normals = vec![[0.0; 3]; mesh.vertices.len()];
        for &triangle in &mesh.triangles {
            triangle.into_iter().for_each(|vertex| {
                normals[vertex as usize] =
                    moved(normals[vertex as usize], 1.0, mesh.normal(triangle))
            });
        }
        for (index, triangle) in mesh.triangles.iter().enumerate() {
            let points = triangle.map(|vertex| mesh.vertices[vertex as usize]);
            film.triangle(
                points.map(|point| camera.project(point)),
                triangle.map(|vertex| camera.turn(normals[vertex as usize])),
                tint(points[0], index < mesh.decided),
            );
        }
        return Ok(film);
    }
    // Small voxels are lit mostly as the surface in them, or their steps would drown its shape.
    let (surface, seen, cells) =
        (Surface::new(drawing)?, drawing.seen_by_sign()?, drawing.all().collect::<Vec<_>>());
    let pixels = camera.scale * camera.cell.into_iter().fold(0.0, f64::max);
    let weight = (side as f64 / pixels / 60.0).powi(2);
    let sides = camera.frame[2].map(|part| f64::from(part > 0.0));
    for cells in cells.chunks(1 << 14) {
        drawing.context.check()?;
        let slope = |&(cell, _): &(crate::Cell, bool)| {
            let offset = seen
                .binary_search(&cell)
                .ok()
                .and_then(|_| surface.offset(cell.map(|index| f64::from(index) + 0.4999)));
            offset.map_or([0.0; 3], |offset| camera.turn(offset))
        };
        for (&(cell, is_decided), slope) in
            cells.iter().zip(cells.par_iter().map(slope).collect::<Vec<_>>())
        {
            let (low, weight) = (cell.map(f64::from), weight.copysign(slope[2]));
            for axis in 0..3 {
                let normal = moved(
                    camera.turn(from_fn(|other| f64::from(other == axis) * (sides[axis] - 0.5))),
                    weight,
                    slope,
                );
                let corner = |offsets: [f64; 2]| {
                    camera.project(from_fn(|other| {
                        low[other] + [sides[axis], offsets[0], offsets[1]][(other + 3 - axis) % 3]
                    }))
                };
                let [a, b, c, d] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(corner);
                [[a, b, c], [a, c, d]]
                    .into_iter()
                    .for_each(|points| film.triangle(points, [normal; 3], tint(low, is_decided)));
            }
            // However fine the grid, a cell covers about a pixel, and one that signs miss a few.
            let ([x, y, height], reach) = (
                camera.project(low.map(|part| part + 0.5)),
                if slope == [0.0; 3] { side / 400 } else { 0 },
            );
            for (dx, dy) in (0..=reach)
                .flat_map(|dx| (0..=reach).map(move |dy| (dx, dy)))
                .filter(|_| pixels < 1.5 + reach as f64)
            {
                let place = [
                    (x as usize + dx).saturating_sub(reach / 2),
                    (y as usize + dy).saturating_sub(reach / 2),
                ];
                film.put(
                    place,
                    height,
                    || moved([0.0, 0.0, 1.0], weight, slope),
                    tint(low, is_decided),
                );
            }
        }
    }
    Ok(film)
}

/// The brightness at each dot of a square, and whether it is decided.
pub fn tones(drawing: &Drawing, side: usize) -> Result<Vec<Option<(f64, bool)>>, Stop> {
    let film =
        expose(drawing, &Camera::new(drawing, side as f64 - 2.0, [side as f64 / 2.0; 2]), side)?;
    Ok((0..side * side)
        .map(|index| Some((film.light(index)?[0], film.samples[index].tint < u8::MAX)))
        .collect())
}

pub fn picture(drawing: &Drawing) -> Result<Canvas, Stop> {
    let (size, top) = (SIZE as f64, if drawing.style.title.is_empty() { 0.0 } else { 44.0 });
    let camera = |zoom: f64| {
        Camera::new(
            drawing,
            zoom * (size - 150.0 - top),
            [zoom * (size / 2.0 + 14.0), zoom * (size + top - 50.0) / 2.0],
        )
    };
    let (mut canvas, film) =
        (Canvas::new([size; 2]), expose(drawing, &camera(SAMPLES as f64), SIZE * SAMPLES)?);
    walls(drawing, &camera(1.0))
        .iter()
        .chain([&Mark::title(&drawing.style.title, size)])
        .for_each(|mark| canvas.draw(mark));
    let pixel = |index: usize| {
        let samples = (0..SAMPLES * SAMPLES).map(|sample| {
            (index / SIZE * SAMPLES + sample / SAMPLES) * film.side
                + index % SIZE * SAMPLES
                + sample % SAMPLES
        });
        let (sum, count) = samples
            .filter_map(|sample| film.colour(sample))
            .fold(([0.0; 3], 0.0), |(sum, count), colour| (moved(sum, 1.0, colour), count + 1.0));
        (sum.map(|part| (part / count) as u8), count as f32)
    };
    for (index, (colour, count)) in
        (0..SIZE * SIZE).into_par_iter().map(pixel).collect::<Vec<_>>().into_iter().enumerate()
    {
        canvas.blend(
            [(index % SIZE) as i64, (index / SIZE) as i64],
            colour,
            f64::from(count) / (SAMPLES * SAMPLES) as f64,
        );
    }
    Ok(canvas)
}

/// The rules on the three far walls, and labels along three of their outer edges.
fn walls(drawing: &Drawing, camera: &Camera) -> Vec<Mark> {
    let (counts, far, mut marks) =
        (drawing.counts(), camera.frame[2].map(|part| f64::from(part < 0.0)), Vec::new());
    let at = |shares: Vector| {
        let [x, y, _] = camera.project(from_fn(|axis| shares[axis] * counts[axis]));
        [x, y]
    };
    let with = |point: Vector, axis: usize, share: f64| {
        from_fn(|other| if other == axis { share } else { point[other] })
    };
    let (mut labels, mut taken) = (Vec::new(), Vec::<Point>::new());
    for (axis, name) in drawing.names.iter().enumerate() {
        let [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
        let edges = [first, second].map(|other| with(far, other, 1.0 - far[other]));
        // Of the two edges on the outline, the lower one, or for the upright axis the left one.
        let rank = |edge: Vector| if axis == 2 { -at(edge)[0] } else { at(edge)[1] };
        let edge = if rank(edges[0]) > rank(edges[1]) { edges[0] } else { edges[1] };
        let (ends, centre) = ([0.0, 1.0].map(|share| at(with(edge, axis, share))), at([0.5; 3]));
        let (along, middle) =
            ([ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]], at(with(edge, axis, 0.5)));
        let normal = unit([along[1], -along[0], 0.0]);
        let outwards = normal.map(|part| {
            part * dot(normal, [middle[0] - centre[0], middle[1] - centre[1], 0.0]).signum()
        });
        let off =
            |[x, y]: Point, distance: f64| [x + distance * outwards[0], y + distance * outwards[1]];
        let (align, room) = ((1.0 - outwards[0]) / 2.0, (along[0].hypot(along[1]) / 75.0) as u32);
        if room < 2 {
            continue;
        }
        let ticks = ticks(&drawing.axes[axis], room.min(7));
        for share in ticks.iter().map(|tick| tick.share).chain([0.0, 1.0]) {
            marks.extend(edges.map(|edge| Mark::Line {
                ends: [far, edge].map(|point| at(with(point, axis, share))),
                colour: RULES,
                width: 1.3,
            }));
        }
        for tick in &ticks {
            let place = at(with(edge, axis, tick.share));
            // Two axes meet at a corner, where there is room for one label.
            if taken.iter().any(|other| (other[0] - place[0]).hypot(other[1] - place[1]) < LABEL) {
                continue;
            }
            taken.push(place);
            labels.extend([
                Mark::Line { ends: [place, off(place, 7.0)], colour: INK, width: 1.3 },
                Mark::text(
                    off(place, if axis == 2 { 13.0 } else { 24.0 }),
                    &tick.label,
                    LABEL,
                    align,
                ),
            ]);
        }
        let widest = ticks
            .iter()
            .map(|tick| super::canvas::text_width(&tick.label, LABEL))
            .fold(0.0, f64::max);
        labels.extend([
            Mark::Line { ends, colour: INK, width: 1.5 },
            Mark::name(
                off(middle, 30.0 + 32.0 * outwards[1].abs() + widest * outwards[0].abs()),
                name,
                LABEL + 5.0,
                align,
            ),
        ]);
    }
    marks.extend(labels);
    marks
}
