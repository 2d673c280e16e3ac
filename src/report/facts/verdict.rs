//! The headline's facts.

use serde::Serialize;

use super::formulas::equation;
use super::runs::Seen;
use crate::opacity::Direction;
use crate::report::findings::Findings;
use crate::report::inline::Inline;

#[derive(Serialize)]
pub(super) struct Witness {
    #[serde(flatten)]
    seen: Seen,
    estimate: Option<Inline>,
}

pub(super) fn witness(findings: &Findings<'_>) -> Option<Witness> {
    let (found, scene, question) = (findings.violation.as_ref()?, &findings.scene, &findings.problem.question);
    // Only without a secret is the present's estimate the same as that with nothing seen since.
    let applies = question.looks(Direction::Backward) || question.secret.is_none();
    Some(Witness {
        seen: Seen::of(scene, &found.seen),
        estimate: (applies && found.estimate_is_complete).then(|| equation(scene, &found.seen, &found.estimate)),
    })
}
