//! Plots that miss nothing, after Hyodo, Kondoh, Murao, Saito and Takahashi, "Practice of drawing
//! graphs of implicit functions of three variables".
//!
//! `decide` finds the cells of a grid that a set of zeros meets, and `draw` shows them.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

pub mod decide;
pub mod draw;
mod grid;

pub use grid::{Axis, Cell, MOST_CELLS};

/// A polynomial over Z, in grevlex.
type Whole = eliminant_poly::Polynomial<eliminant_arith::Integer>;
