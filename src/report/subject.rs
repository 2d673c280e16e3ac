//! The figures by name.

use crate::figure::{strip, timeline, violations};
use crate::opacity::Construction;
use crate::question::Question;

/// The components that are drawn.
const COMPONENTS: [&str; 8] = [
    "component-1",
    "component-2",
    "component-3",
    "component-4",
    "component-5",
    "component-6",
    "component-7",
    "component-8",
];

/// Anything that `bygone figure` draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Construction(Construction),
    /// By its index.
    Component(usize),
    Timeline,
    Hindsight,
    Violations,
}

impl Subject {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let leak = [Self::Timeline, Self::Hindsight, Self::Violations];
        Construction::all().map(Self::Construction).chain(leak).chain(Self::components())
    }

    pub(super) fn components() -> impl Iterator<Item = Self> {
        (0..COMPONENTS.len()).map(Self::Component)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::all().find(|subject| subject.name() == name)
    }

    /// Whether it is an automaton, whose states can be pinned and chosen.
    pub(crate) fn has_own_states(self) -> bool {
        !matches!(self, Self::Timeline | Self::Hindsight)
    }

    /// Whether a leak under `question` can be drawn so.
    pub(crate) fn suits(self, question: &Question) -> bool {
        self != Self::Hindsight || question.of_estimates().is_some()
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Construction(construction) => construction.name(),
            Self::Component(index) => COMPONENTS[index],
            Self::Timeline => timeline::NAME,
            Self::Hindsight => strip::NAME,
            Self::Violations => violations::NAME,
        }
    }
}
