//! Points in doubles, among which one finds those that are nearly equal.

use std::collections::BTreeSet;

use super::arithmetic::Rough;
use super::homotopy::Point;

/// Coordinates count as equal within this share of their size.
const NEAR: f64 = 1e-7;
/// Smaller coordinates are compared absolutely.
const FLOOR: f64 = 0.01;

#[derive(Default)]
pub struct Table {
    pub points: Vec<Point>,
    keys: BTreeSet<(i64, usize)>,
}

fn size([real, imaginary]: Rough) -> f64 {
    real.abs() + imaginary.abs() + FLOOR
}

/// A number that differs by at most 4 between equal points.
fn key(point: &[Rough]) -> i64 {
    let parts = point.iter().flat_map(|&own| own.map(|part| part / size(own)));
    let sum: f64 =
        parts.zip(1..).map(|(part, place)| part * (f64::from(place) * 0.618_034).fract()).sum();
    (sum / NEAR / point.len() as f64) as i64
}

impl Table {
    pub fn find(&self, point: &[Rough]) -> Option<usize> {
        let is_near = |(&left, right): (&Rough, &Rough)| {
            (left[0] - right[0]).abs() + (left[1] - right[1]).abs() <= NEAR * size(left)
        };
        let near = self.keys.range((key(point) - 4, 0)..(key(point) + 5, 0)).map(|entry| entry.1);
        near.into_iter().find(|&index| point.iter().zip(&self.points[index]).all(is_near))
    }

    /// The index of the point, which is added if it is new.
    pub fn insert(&mut self, point: Point) -> usize {
        self.find(&point).unwrap_or_else(|| {
            self.keys.insert((key(&point), self.points.len()));
            self.points.push(point);
            self.points.len() - 1
        })
    }
}
