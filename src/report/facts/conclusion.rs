//! The runs that show, by the definition, why the verdict is what it is.

use serde::Serialize;

use super::runs::Run;
use crate::opacity::{Explanation, doubting_run};
use crate::report::findings::Findings;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(super) enum Why {
    NeverKnows,
    Open,
    Unnoticed { knowing: Box<Run>, doubting: Option<Box<Run>> },
}

/// The run that breaks the definition: that of the observation stepped through, if it violates.
pub(super) fn breach(findings: &Findings<'_>) -> Option<Run> {
    let stepped = findings.focus.as_ref().filter(|focus| focus.0.violates).map(|focus| &focus.0.run);
    Some(Run::of(findings, stepped.or(findings.violation.as_ref().map(|found| &found.run))?))
}

pub(super) fn why(findings: &Findings<'_>) -> Option<Why> {
    Some(match findings.explanation.as_ref()? {
        Explanation::NeverKnows => Why::NeverKnows,
        Explanation::Open => Why::Open,
        Explanation::KnowsUnnoticed(knowing) => {
            let problem = &findings.problem;
            let doubting = doubting_run(problem, &knowing.seen_through(problem.onlooker())).ok().flatten();
            Why::Unnoticed {
                knowing: Run::of(findings, knowing).into(),
                doubting: doubting.map(|doubting| Run::of(findings, &doubting).into()),
            }
        }
    })
}
