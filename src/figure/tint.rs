//! The fills that tell regions apart.

use crate::automaton::StateId;
use crate::question::Question;

/// Each one's style, and its red, green and blue. They differ in lightness too, for the colour-blind and for grey print.
const TINTS: [(&str, [u8; 3]); 6] = [
    ("region-1", [166, 206, 240]),
    ("region-2", [255, 240, 170]),
    ("region-3", [232, 160, 140]),
    ("region-4", [200, 232, 200]),
    ("region-5", [186, 160, 214]),
    ("region-6", [255, 255, 255]),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tint(u8);

impl Tint {
    pub(super) fn all() -> impl DoubleEndedIterator<Item = Self> {
        (0..TINTS.len() as u8).map(Self)
    }

    /// That of a state's region, if the regions are few enough to have one each.
    pub(super) fn of(question: &Question, state: StateId) -> Option<Self> {
        let regions = question.regions().filter(|regions| regions.blocks.len() <= TINTS.len())?;
        Some(Self(regions.block_of(state)? as u8))
    }

    pub(super) fn name(self) -> &'static str {
        TINTS[usize::from(self.0)].0
    }

    pub(super) fn hex(self) -> String {
        let [red, green, blue] = TINTS[usize::from(self.0)].1;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    pub(super) fn tikz(self) -> String {
        let [red, green, blue] = TINTS[usize::from(self.0)].1;
        format!("fill={{rgb,255:red,{red};green,{green};blue,{blue}}}")
    }
}
