//! The verdict in a few lines, for a terminal.

use crate::automaton::LabelId;
use crate::model::{Model, quoted, quoted_unless_bracketed};
use crate::notation::symbol;
use crate::opacity::{Problem, Vacuity, Violation};
use crate::question::{Knowledge, Spelling};

struct Named<'a> {
    model: &'a Model,
    violation: &'a Violation,
}

impl Spelling for Named<'_> {
    fn onlooker(&self) -> String {
        let order = self.model.question.order();
        let own = self.model.own_letters().find(|letter| letter.0 == format!("A_{order}"));
        own.map_or_else(|| format!("A{order}"), |letter| symbol(letter.1).plain())
    }

    /// As a word is typed.
    fn word(&self, labels: &[LabelId]) -> String {
        let names: Vec<_> = labels.iter().map(|&label| quoted(self.model.onlooker().label_name(label))).collect();
        if names.is_empty() { "ε".into() } else { names.join(",") }
    }

    fn estimate(&self) -> String {
        let more =
            if self.violation.estimate_is_complete { "" } else { ", and perhaps more sets, which a limit hides" };
        self.model.estimate_text(&self.violation.estimate) + more
    }

    fn run(&self, marks_moment: bool) -> String {
        let (run, mut text) = (&self.violation.run, String::new());
        for (index, &state) in run.states.iter().enumerate() {
            let state = quoted_unless_bracketed(self.model.state_name(state));
            text += &if index == run.cut && marks_moment { format!("[{state}]") } else { state.into_owned() };
            text.extend(run.events.get(index).map(|&event| format!(" -{}-> ", quoted(self.model.event_name(event)))));
        }
        text
    }
}

fn heading(model: &Model, verdict: &str) -> String {
    let known = match model.question.knowledge() {
        known @ Knowledge::Secret(_) if known.is_language() => String::new(),
        Knowledge::State => String::new(),
        Knowledge::Secret(secret) => format!(", secret {}", model.set_text(secret.states())),
        Knowledge::Regions(regions) if regions.components.is_empty() => {
            format!(", regions {}", model.sets_text(&regions.blocks))
        }
        Knowledge::Regions(regions) => format!(", of the state of {}", regions.components.join(" and ")),
    };
    let agents = if model.agents.len() == 1 { "; the model has one agent, so this is order 1" } else { "" };
    format!("{verdict} ({} opacity{known}{agents})", model.question.name())
}

pub(crate) fn summary(problem: &Problem, model: &Model, violation: Option<&Violation>) -> String {
    let empty_reason = |vacuity| match vacuity {
        Vacuity::EmptySecret => "for an empty reason: no state is secret".into(),
        Vacuity::SecretNotReached => "for an empty reason: no run reaches a secret state".into(),
        Vacuity::SecretNotInitial => "for an empty reason: no initial state is secret".into(),
    };
    let (verdict, lines) = match violation {
        Some(violation) => ("not opaque", model.question.describe(&violation.seen, &Named { model, violation })),
        None => ("opaque", Vec::from_iter(problem.vacuity().map(empty_reason))),
    };
    [vec![heading(model, verdict)], lines].concat().join("\n  ")
}
