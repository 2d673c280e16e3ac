//! `bygone verify`, and the verdict in words.

use crate::automaton::{Budget, LabelId};
use crate::cli::console::Console;
use crate::cli::inputs::Input;
use crate::cli::{Status, args};
use crate::error::{Result, counted};
use crate::model::{Model, Moment, Strength, quoted, quoted_unless_bracketed as name};
use crate::notation::symbol;
use crate::opacity::{Problem, Vacuity, Violation, find_violation};
use crate::report::verdict_json;

const MOST_UNSEEN: usize = 20;

pub(super) fn verdict(file: &str, model: &Model, violation: Option<&Violation>) -> String {
    let question = &model.question;
    let secret = match (&question.secret, &question.regions) {
        (Some(secret), _) if !question.of_language => format!(", secret {}", model.set_text(secret)),
        (_, Some(regions)) if regions.components.is_empty() => {
            format!(", regions {}", model.sets_text(&regions.blocks))
        }
        (_, Some(regions)) => format!(", of the state of {}", regions.components.join(" and ")),
        _ => String::new(),
    };
    let agents = if model.agents.len() == 1 { "; the model has one agent, so this is order 1" } else { "" };
    let heading = |verdict: &str| format!("{file}: {verdict} ({} opacity{secret}{agents})", question.name());
    let Some(found) = violation else {
        let reason = Problem::new(model, &Budget::default()).vacuity().map(|vacuity| match vacuity {
            Vacuity::EmptySecret => "no state is secret",
            Vacuity::SecretNotReached => "no run reaches a secret state",
            Vacuity::SecretNotInitial => "no initial state is secret",
        });
        return heading("opaque")
            + &reason.map_or(String::new(), |reason| format!("\n  for an empty reason: {reason}"));
    };
    let ours = format!("A_{}", question.order);
    let own = model.own_letters().find(|letter| letter.0 == ours).map(|letter| symbol(letter.1).plain());
    // As --alpha and --beta take it.
    let word = |labels: &[LabelId]| match labels {
        [] => "ε".into(),
        _ => labels.iter().map(|&label| quoted(model.onlooker().label_name(label))).collect::<Vec<_>>().join(","),
    };
    let (onlooker, labels) =
        (own.unwrap_or_else(|| format!("A{}", question.order)), counted(found.seen.len(), "label"));
    let has_moment = !question.is_strong();
    let mut run = String::new();
    for (index, &state) in found.run.states.iter().enumerate() {
        let state = name(model.state_name(state));
        run += &if index == found.run.cut && has_moment { format!("[{state}]") } else { state.into_owned() };
        run.extend(found.run.events.get(index).map(|&event| format!(" -{}-> ", quoted(model.event_name(event)))));
    }
    if !has_moment {
        let seen = word(&[&found.seen.alpha[..], &found.seen.beta].concat());
        let (runs, when) = match (question.strength, question.notion().moment) {
            (Strength::StrongFromTheStart, _) => {
                ("some run that shows this ends in the secret, and every one", String::new())
            }
            (_, Moment::Initial) => ("some run that shows this starts in the secret, and every one", String::new()),
            (_, Moment::Within(_)) if !found.seen.alpha.is_empty() => {
                ("every run that shows this", format!(" once it has shown {}", word(&found.seen.alpha)))
            }
            _ => ("every run that shows this", String::new()),
        };
        let heading = heading("not opaque");
        return format!(
            "{heading}\n  shortest violation ({labels}): {onlooker} sees {seen}\n  {runs} visits a secret state{when}\n  run: {run}"
        );
    }
    let estimate = model.estimate_text(&found.estimate);
    let lines = [
        heading("not opaque"),
        format!(
            "  shortest violation ({labels}): {onlooker} sees {} before the moment and {} after it",
            word(&found.seen.alpha),
            word(&found.seen.beta)
        ),
        format!(
            "  estimate: {estimate}{}",
            if found.estimate_is_complete { "" } else { ", and perhaps more sets, which a limit hides" }
        ),
        format!("  run, with the moment in brackets: {run}"),
    ];
    lines.join("\n")
}

pub(in crate::cli) fn verify(args: &args::Verify, console: &Console) -> Result<Status> {
    let model = args.model.load(&args.file, console)?;
    let problem = Problem::new(&model, &args.model.budget(console));
    let found = find_violation(&problem, args.method.get())?;
    if args.json {
        console.emit(format!("{}\n", verdict_json(&problem, &model, found.as_ref())))?;
    } else {
        console.say(verdict(&Input::new(&args.file).name(), &model, found.as_ref()))?;
        let unseen: Vec<_> = model.unseen_events().map(|event| quoted(model.event_name(event))).collect();
        if !unseen.is_empty() {
            let more = unseen
                .len()
                .checked_sub(MOST_UNSEEN + 1)
                .map_or(String::new(), |more| format!(" and {} more", more + 1));
            console.say(format!("  nobody sees: {}{more}", unseen[..unseen.len().min(MOST_UNSEEN)].join(", ")))?;
        }
    }
    Ok(Status::found_if(found.is_some()))
}
