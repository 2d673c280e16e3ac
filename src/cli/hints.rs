//! What to type, for the words that people bring from the literature and from other tools.

use clap::error::{ContextKind, ContextValue, ErrorKind};

use super::Failure;

const FLAGS: [(&[&str], &str); 11] = [
    (&["strong", "joint"], "--notion strong-2-step, strong-infinite-step and the like ask for strong opacity"),
    (&["language", "language-based", "lbo"], "--secret-language FILE asks for language-based opacity"),
    (
        &["current-state", "current-state-opacity", "cso", "current"],
        "--notion current-state, or --delay 0, asks for current-state opacity",
    ),
    (
        &["k-step", "kstep", "k-step-opacity", "k", "step", "steps"],
        "--notion 2-step, or --delay K, asks for K-step opacity",
    ),
    (
        &["infinite-step", "inf-step", "infinite"],
        "infinite-step opacity is the default, given --secret; it is also --delay inf",
    ),
    (&["initial-state-opacity", "iso"], "--initial-state asks for initial-state opacity"),
    (&["secret-states", "secret-state", "secrets"], "--secret q1,q2 names the secret states"),
    (
        &["observable", "observables", "observed", "obs", "eo", "intruder", "observer", "projection", "mask"],
        "--a1 a,b lists what the first agent sees",
    ),
    (
        &["unobservable", "unobserved", "hidden", "hide", "uo", "euo"],
        "--a1 a,b lists what the first agent sees, and it misses the rest",
    ),
    (&["epsilon", "eps", "tau", "silent"], "--empty-move NAME reads that event as the empty move"),
    (&["initial-states", "init", "start"], "--initial q0,q1 names the initial states"),
];

fn advice(table: &[(&[&str], &'static str)], typed: &str) -> Option<&'static str> {
    let word = typed.trim_start_matches('-').split('=').next()?.to_lowercase().replace(['_', ' '], "-");
    table.iter().find(|entry| entry.0.contains(&word.as_str())).map(|entry| entry.1)
}

/// A better diagnostic than clap's, whose guess by spelling would point the wrong way.
pub(super) fn for_usage(usage: &clap::Error) -> Option<Failure> {
    let text = |kind| if let Some(ContextValue::String(text)) = usage.get(kind) { Some(text) } else { None };
    let argument = text(ContextKind::InvalidArg)?;
    match usage.kind() {
        ErrorKind::UnknownArgument if argument.starts_with('-') => {
            Some(Failure::hinting(format!("there is no flag `{argument}` here"), advice(&FLAGS, argument)?))
        }
        _ => None,
    }
}
