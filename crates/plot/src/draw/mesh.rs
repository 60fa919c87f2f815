//! The boundary of a set of voxels, as a closed and oriented manifold.
//!
//! Voxels that share only an edge or a corner are kept apart: each gets vertices of its own there,
//! moved a little, so that a reader that merges equal points does not join them again.

use std::array::from_fn;

use eliminant_arith::{Context, Stop};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::surface::Surface;
use super::{Vector, cross, dot, moved, unit};
use crate::Cell;

/// How far such vertices move, in cells.
const NUDGE: f64 = 1.0 / 32.0;
/// A smooth mesh keeps this distance from the zeros, in cells.
const THICKNESS: f64 = 0.6;
/// No vertex moves further than this along an axis, so every cell stays in sight.
const LEASH: f64 = 1.0;
const ROUNDS: usize = 6;

/// Coordinates count cells from the low corner. Triangles run anticlockwise, seen from outside.
#[derive(Default)]
pub struct Mesh {
    pub vertices: Vec<Vector>,
    pub triangles: Vec<[u32; 3]>,
    /// The triangles of undecided cells start here.
    pub decided: usize,
}

/// The sheets of the boundary at a corner. Bit i of an octant tells its side along axis i.
#[derive(Default)]
struct Sheets {
    /// For each full octant and axis, the sheet of the face across it, if there is one.
    of_face: [[u8; 3]; 8],
    shifts: Vec<Vector>,
}

impl Sheets {
    fn new(full: u8) -> Self {
        let (is_full, mut sheets) = (|octant: usize| full >> octant & 1 == 1, Self::default());
        let mut faces: Vec<_> = (0..24)
            .map(|index| (index / 3, index % 3))
            .filter(|&(octant, axis)| is_full(octant) && !is_full(octant ^ 1 << axis))
            .collect();
        while let Some(first) = faces.pop() {
            let (mut waiting, mut shift) = (vec![first], [0.0; 3]);
            while let Some((octant, axis)) = waiting.pop() {
                sheets.of_face[octant][axis] = sheets.shifts.len() as u8;
                shift =
                    moved(
                        shift,
                        1.0,
                        from_fn(|other| {
                            if other == axis { 0.0 } else { (octant >> other & 1) as f64 - 0.5 }
                        }),
                    );
                // Across an edge the boundary turns inwards if it can, then goes straight on, then outwards.
                for side in (0..3).filter(|&side| side != axis) {
                    let (beside, diagonal) = (octant ^ 1 << side, octant ^ 1 << side ^ 1 << axis);
                    let next = match (is_full(beside), is_full(diagonal)) {
                        (false, _) => (octant, side),
                        (true, false) => (beside, axis),
                        (true, true) => (diagonal, side),
                    };
                    waiting.extend(faces.extract_if(.., |face| *face == next));
                }
            }
            sheets.shifts.push(moved([0.0; 3], NUDGE, unit(shift)));
        }
        if let [only] = &mut sheets.shifts[..] {
            *only = [0.0; 3];
        }
        sheets
    }
}

fn corner_of(cell: Cell, corner: usize) -> Cell {
    from_fn(|axis| cell[axis] + (corner >> axis & 1) as u16)
}

impl Mesh {
    /// The decided cells come first.
    pub fn of(cells: &[(Cell, bool)], context: &Context) -> Result<Self, Stop> {
        context.reserve(cells.len() * 200)?;
        // For each corner, its full octants and its first vertex.
        let mut corners = FxHashMap::<Cell, (u8, Option<u32>)>::default();
        for &(cell, _) in cells {
            (0..8).for_each(|corner| {
                corners.entry(corner_of(cell, corner)).or_default().0 |= 1 << (7 - corner)
            });
        }
        let (table, mut middles, mut mesh) =
            (Vec::from_iter((0..=255).map(Sheets::new)), FxHashMap::default(), Self::default());
        for &(cell, is_decided) in cells {
            context.check()?;
            let ends = [0, 7].map(|corner| corners[&corner_of(cell, corner)].0);
            for (axis, side) in (0..6)
                .map(|face| (face / 2, face % 2))
                .filter(|&(axis, side)| ends[side] >> ((7 - 7 * side) ^ 1 << axis) & 1 == 0)
            {
                let [first, second] = [1 << ((axis + 2 - side) % 3), 1 << ((axis + 1 + side) % 3)];
                let (around, mut polygon) = (
                    [0, first, first | second, second].map(|corner| corner | side << axis),
                    Vec::with_capacity(4),
                );
                for (index, corner) in around.into_iter().enumerate() {
                    let (point, octant, next) =
                        (corner_of(cell, corner), 7 - corner, around[(index + 1) % 4]);
                    let (full, start) = corners.get_mut(&point).expect("all corners are there");
                    let sheets = &table[usize::from(*full)];
                    let start = *start.get_or_insert_with(|| {
                        mesh.push(
                            sheets
                                .shifts
                                .iter()
                                .map(|&shift| moved(point.map(f64::from), 1.0, shift)),
                        )
                    });
                    polygon.push(start + u32::from(sheets.of_face[octant][axis]));
                    // Two voxels may share both ends of an edge that is all they have in common.
                    let across = 7 ^ (corner ^ next) ^ 1 << axis;
                    if *full >> (octant ^ across) & 1 == 0
                        && *full >> (octant ^ across ^ 1 << axis) & 1 == 1
                    {
                        let middle = from_fn(|axis| {
                            f64::from(cell[axis])
                                + 0.5
                                + (1.0 - NUDGE)
                                    * (((corner >> axis & 1) + (next >> axis & 1)) as f64 - 1.0)
                                    / 2.0
                        });
                        polygon.push(
                            *middles
                                .entry((cell, corner & next, corner | next))
                                .or_insert_with(|| mesh.push([middle])),
                        );
                    }
                }
                mesh.fill(
                    &polygon,
                    from_fn(|other| {
                        f64::from(cell[other]) + if other == axis { side as f64 } else { 0.5 }
                    }),
                );
            }
            mesh.decided = if is_decided { mesh.triangles.len() } else { mesh.decided };
        }
        Ok(mesh)
    }

    /// The index of the first of these new vertices.
    fn push(&mut self, vertices: impl IntoIterator<Item = Vector>) -> u32 {
        let first = self.vertices.len() as u32;
        self.vertices.extend(vertices);
        first
    }

    fn fill(&mut self, polygon: &[u32], centre: Vector) {
        if let [a, b, c, d] = *polygon {
            return self.triangles.extend([[a, b, c], [a, c, d]]);
        }
        let centre = self.push([centre]);
        self.triangles.extend(
            (0..polygon.len())
                .map(|index| [centre, polygon[index], polygon[(index + 1) % polygon.len()]]),
        );
    }

    /// Twice the area of a triangle, in the direction that it faces.
    pub fn normal(&self, triangle: [u32; 3]) -> Vector {
        let [a, b, c] = triangle.map(|vertex| self.vertices[vertex as usize]);
        cross(moved(b, -1.0, a), moved(c, -1.0, a))
    }

    /// Moves each vertex towards its neighbours, and to a fixed distance from the zeros. A surface
    /// becomes a thin shell, a curve a tube and a point a ball.
    pub fn smooth(
        &mut self,
        surface: &Surface,
        counts: Vector,
        context: &Context,
    ) -> Result<(), Stop> {
        let homes = self.vertices.clone();
        for _ in 0..ROUNDS {
            context.check()?;
            let mut sums = vec![([0.0; 3], 0.0); homes.len()];
            for (from, to) in self.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)])
            {
                let (sum, count) = sums[from as usize];
                sums[from as usize] = (moved(sum, 1.0, self.vertices[to as usize]), count + 1.0);
            }
            self.vertices.par_iter_mut().zip(sums).zip(&homes).for_each(
                |((vertex, (sum, count)), &home)| {
                    let mut point = moved(vertex.map(|part| 0.7 * part), 0.3 / count, sum);
                    let is_on_a_wall =
                        |axis: usize| home[axis] <= 0.0 || home[axis] >= counts[axis];
                    // Where the window cuts the shell, its rim lies among the zeros.
                    if let Some(offset) = surface.offset(point) {
                        let distance = dot(offset, offset).sqrt();
                        let wanted = if (0..3).any(is_on_a_wall) {
                            distance.min(THICKNESS)
                        } else {
                            THICKNESS
                        };
                        point = moved(point, 0.9 * (wanted - distance).max(-LEASH), unit(offset));
                    }
                    *vertex = from_fn(|axis| {
                        if is_on_a_wall(axis) {
                            home[axis]
                        } else {
                            home[axis]
                                + LEASH * ((point[axis] - home[axis]) / LEASH).clamp(-1.0, 1.0)
                        }
                    });
                },
            );
        }
        Ok(())
    }
}

#[test]
fn random_voxels_give_a_closed_manifold_with_distinct_vertices() {
    use std::collections::HashSet;
    let mut random = eliminant_arith::Random::with_seed(0);
    for density in [0.15, 0.3, 0.5, 0.7, 0.9] {
        let cells: Vec<_> = (0..1000)
            .map(|index| ([index / 100, index / 10 % 10, index % 10], true))
            .filter(|_| random.f64() < density)
            .collect();
        let mesh = Mesh::of(&cells, &Context::new()).unwrap();
        let edges: HashSet<_> =
            mesh.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
        assert_eq!(edges.len(), 3 * mesh.triangles.len());
        assert!(edges.iter().all(|&(from, to)| edges.contains(&(to, from))));
        let places: HashSet<_> = mesh
            .vertices
            .iter()
            .map(|vertex| vertex.map(|part| (part * 1000.0).round() as i64))
            .collect();
        assert_eq!(places.len(), mesh.vertices.len());
        let volume: f64 = mesh
            .triangles
            .iter()
            .map(|&triangle| dot(mesh.normal(triangle), mesh.vertices[triangle[0] as usize]) / 6.0)
            .sum();
        assert!((volume / cells.len() as f64 - 1.0).abs() < 0.05);
    }
}
