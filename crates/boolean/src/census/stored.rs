//! A census as JSON, for checkpoints and shards. The meaning of a part is fixed by the version.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{Census, Invariant, MOST_BOARDS, MOST_SIZE, Tally};
use crate::puzzle::Board;

const VERSION: u64 = 1;

/// FNV-1a, by which a changed digit does not pass for a result.
fn checksum(value: &Value) -> String {
    format!(
        "{:016x}",
        value
            .to_string()
            .bytes()
            .fold(0xcbf2_9ce4_8422_2325u64, |hash, byte| (hash ^ u64::from(byte))
                .wrapping_mul(0x100_0000_01b3))
    )
}

impl Census {
    /// The stored form. Its content is lists alone, which no writer of JSON reorders.
    pub fn to_json(&self) -> String {
        let Tally { invariants, irredundant, witness } = &self.tally;
        let invariants: Vec<_> = invariants.iter().collect();
        let content = json!([
            self.board.size(),
            self.board.units(),
            self.clues,
            self.normal,
            self.classes,
            self.done,
            invariants,
            irredundant,
            witness
        ]);
        json!({"census_version": VERSION, "checksum": checksum(&content), "content": content})
            .to_string()
    }

    /// Reads the stored form, or an object that has it as `state`; or says what is wrong.
    pub fn from_json(text: &str) -> Result<Self, String> {
        let whole: Value =
            serde_json::from_str(text).map_err(|error| format!("it is not JSON: {error}"))?;
        let stored = whole.get("state").unwrap_or(&whole);
        match stored["census_version"].as_u64() {
            Some(VERSION) => {}
            Some(version) => {
                return Err(format!(
                    "it has version {version}, and this program reads version {VERSION}"
                ));
            }
            None => return Err("it is not a stored census".to_owned()),
        }
        let content =
            Some(&stored["content"]).filter(|content| stored["checksum"] == checksum(content));
        content.and_then(Self::of_content).ok_or_else(|| "it is damaged".to_owned())
    }

    fn of_content(content: &Value) -> Option<Self> {
        type Content = (
            usize,
            Vec<Vec<usize>>,
            Option<usize>,
            usize,
            [usize; 2],
            BTreeSet<usize>,
            Vec<(Invariant, Vec<u64>)>,
            Vec<u64>,
            Option<(Invariant, crate::puzzle::Clues)>,
        );
        let (size, units, clues, normal, classes, done, invariants, irredundant, witness): Content =
            serde_json::from_value(content.clone()).ok()?;
        let cells = Some(size).filter(|size| (2..=MOST_SIZE).contains(size))?.pow(2);
        let is_unit = |unit: &Vec<usize>| {
            unit.len() == size
                && unit.is_sorted_by(|left, right| left < right)
                && unit[size - 1] < cells
        };
        let is_counts = |counts: &Vec<u64>| {
            counts.len() <= cells + 1 && counts.iter().all(|&count| count >> 48 == 0)
        };
        let is_sound = units.iter().all(is_unit)
            && normal <= MOST_BOARDS
            && invariants.iter().map(|(_, counts)| counts).chain([&irredundant]).all(is_counts)
            && witness.iter().all(|(_, clues)| {
                clues.len() == cells
                    && clues.iter().flatten().all(|&digit| usize::from(digit) < size)
            });
        let tally = Tally { invariants: invariants.into_iter().collect(), irredundant, witness };
        let census = is_sound.then(|| Self {
            board: Board::new(size, units),
            clues,
            normal,
            classes,
            done,
            tally,
        })?;
        census.done.last().is_none_or(|&last| last < census.parts()).then_some(census)
    }
}
