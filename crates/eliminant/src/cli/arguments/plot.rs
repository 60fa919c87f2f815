//! The arguments of `plot`.

use crate::Number;
use clap::{Args, ValueEnum};

use super::{Automatic, Common};

#[derive(Args)]
pub struct Plot {
    /// The window, for all axes or for each [default: one that shows the interesting points]
    #[arg(long, value_name = "A:B,C:D", value_delimiter = ',', value_parser = range, allow_hyphen_values = true)]
    pub range: Vec<[Number; 2]>,
    /// The cells along all axes or along each [default: 512 in a plane, 128 in space, 96 as text]
    #[arg(long, value_name = "N,M", value_delimiter = ',')]
    pub grid: Vec<u32>,
    /// The rule by which a cell is marked
    #[arg(long, default_value = "faithful")]
    pub character: Character,
    /// List the indices of the cells
    #[arg(long)]
    pub cells: bool,
    /// The text above the picture [default: the equations, if they are short]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub title: Option<String>,
    /// Round off the picture or the mesh in space; points and curves stay visible
    #[arg(long)]
    pub smooth: bool,
    /// The direction of the eye in degrees, around and above [default: -56,24]
    #[arg(long, value_name = "A,B", value_parser = angles, allow_hyphen_values = true)]
    pub view: Option<[f64; 2]>,
    /// Write each layer to a PNG of its own: -o a.png gives a-000.png and so on
    #[arg(long, conflicts_with = "smooth")]
    pub slices: bool,
    /// Leave a cell undecided rather than solve a system whose degrees multiply to more
    #[arg(long, value_name = "N", default_value_t = 2500)]
    pub exact_limit: u64,
    #[command(flatten)]
    pub automatic: Automatic,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Character {
    /// The cell has a zero
    Faithful,
    /// Its boundary has a zero
    Boundary,
    /// Enclosures of its values cannot rule out a zero
    Interval,
    /// Its corners differ in sign, or one is a zero
    Sign,
}

impl From<Character> for crate::Character {
    fn from(character: Character) -> Self {
        match character {
            Character::Faithful => Self::Faithful,
            Character::Boundary => Self::Boundary,
            Character::Interval => Self::Interval,
            Character::Sign => Self::Sign,
        }
    }
}

pub(super) fn range(text: &str) -> Result<[Number; 2], String> {
    let (low, high) = text.split_once(':').ok_or("expected two ends with a colon, such as -2:2")?;
    let end = |text: &str| text.parse().map_err(|_| format!("`{text}` is no rational number"));
    Ok([end(low)?, end(high)?])
}

fn angles(text: &str) -> Result<[f64; 2], &'static str> {
    let angles = text.split_once(',').and_then(|(around, above)| {
        Some([around.trim().parse().ok()?, above.trim().parse().ok()?])
    });
    angles.ok_or("expected two angles, such as -56,24")
}
