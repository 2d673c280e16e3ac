//! The notions of opacity by their names in the literature, and which implies which.

use std::fmt;
use std::str::FromStr;

use crate::error::{Diagnostic, Error};

/// The moments that a property speaks of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Moment {
    /// The present or any past moment.
    #[default]
    Any,
    /// A moment at most this many observed labels ago; 0 is the present.
    Within(usize),
    /// The start, before any event.
    Initial,
}

const NAMES: [&str; 10] = [
    "current-state",
    "initial-state",
    "2-step",
    "infinite-step",
    "bygone-state",
    "language-based",
    "strong-2-step",
    "strong-infinite-step",
    "strong-current-state",
    "strong-initial-state",
];

/// What a notion asks of its moments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Strength {
    /// Each is judged on its own.
    #[default]
    Weak,
    /// One run must be clear of the secret at all of them.
    Strong,
    /// Strong current-state opacity, whose one run must never have been in the secret.
    StrongFromTheStart,
}

/// A notion of opacity, by its name: `current-state`, `initial-state`, `2-step`, `infinite-step`, `bygone-state` or
/// `language-based`. `strong-` may stand before the first four, and `order-1-` or `order-2-` before all.
///
/// ```
/// let notion: bygone::Notion = "order-2-3-step".parse()?;
/// assert_eq!(notion.to_string(), "order-2-3-step");
/// # Ok::<(), bygone::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notion {
    /// Without one, the model's own.
    pub(crate) order: Option<u8>,
    pub(crate) moment: Moment,
    pub(crate) strength: Strength,
    /// Whether it needs a secret language.
    pub(crate) of_language: bool,
}

impl Notion {
    pub(crate) fn new(order: u8, moment: Moment, strength: Strength) -> Self {
        Self { order: Some(order), moment, strength, of_language: false }
    }

    pub(crate) fn is_strong(self) -> bool {
        self.strength != Strength::Weak
    }

    /// Its name without the order, with `gap` after "strong".
    pub(crate) fn kind(self, gap: char, has_secret: bool) -> String {
        let moment = match (self.moment, self.strength) {
            _ if self.of_language => "language-based".into(),
            (Moment::Any, _) if self.is_strong() || has_secret && self.order != Some(2) => "infinite-step".into(),
            (Moment::Any, _) => "bygone-state".into(),
            (Moment::Within(0), Strength::Weak | Strength::StrongFromTheStart) => "current-state".into(),
            (Moment::Within(delay), _) => format!("{delay}-step"),
            (Moment::Initial, _) => "initial-state".into(),
        };
        if self.is_strong() { format!("strong{gap}{moment}") } else { moment }
    }

    /// Whether every model that has this notion has `other`, with the same secret. Both must have their order.
    /// `docs/theory.md` gives the reasons.
    pub(crate) fn implies(self, other: Self) -> bool {
        use Moment::{Any, Initial, Within};
        use Strength::{Strong, StrongFromTheStart, Weak};
        let covers = |ours: Moment, theirs: Moment| match (ours, theirs) {
            (Within(ours), Within(theirs)) => theirs <= ours,
            (Any, Any | Within(_)) | (Initial, Initial) => true,
            _ => false,
        };
        // A delay of order 2 counts the second agent's labels, between two of which the first may see any number.
        let theirs = match (self.order, other.order, other.moment) {
            (Some(2), Some(1), _) => return false,
            (Some(1), Some(2), Within(2..)) => Any,
            (_, _, moment) => moment,
        };
        match (self.strength, other.strength) {
            (Strong, _) if self.moment == Any => true,
            (Weak, Strong | StrongFromTheStart) | (Strong, StrongFromTheStart) => false,
            _ => covers(self.moment, theirs),
        }
    }

    pub(crate) fn parse(text: &str) -> Result<Self, Diagnostic> {
        let spelled = text.trim().to_lowercase().replace([' ', '_'], "-");
        let name = ["-opacity", "-opaque"].iter().find_map(|end| spelled.strip_suffix(end)).unwrap_or(&spelled);
        let with_order = [("order-1-", 1), ("order-2-", 2)]
            .into_iter()
            .find_map(|(start, order)| Some((name.strip_prefix(start)?, Some(order))));
        let (name, order) = with_order.unwrap_or((name, None));
        let (name, is_strong) = name.strip_prefix("strong-").map_or((name, false), |rest| (rest, true));
        let unknown = || {
            let fault = Diagnostic::new(format!("there is no notion `{text}`"));
            if name == "k-step" {
                fault.hint("put the number in place of K, as in 2-step")
            } else {
                fault.suggest(&spelled, "notion", NAMES)
            }
        };
        let moment = match name {
            "current-state" => Moment::Within(0),
            "language-based" if !is_strong => Moment::Within(0),
            "initial-state" => Moment::Initial,
            "infinite-step" | "bygone-state" => Moment::Any,
            _ => Moment::Within(name.strip_suffix("-step").and_then(|delay| delay.parse().ok()).ok_or_else(unknown)?),
        };
        if is_strong && order == Some(2) {
            return Err(Diagnostic::new("the strong notions are of order 1").hint("leave out `order-2-`"));
        }
        let strength = match (is_strong, name) {
            (false, _) => Strength::Weak,
            (true, "current-state") => Strength::StrongFromTheStart,
            (true, _) => Strength::Strong,
        };
        Ok(Self { order: order.or(is_strong.then_some(1)), moment, strength, of_language: name == "language-based" })
    }
}

impl FromStr for Notion {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self::parse(text)?)
    }
}

impl fmt::Display for Notion {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = self.order.filter(|_| !self.is_strong()).map_or(String::new(), |order| format!("order-{order}-"));
        write!(out, "{order}{}", self.kind('-', true))
    }
}
