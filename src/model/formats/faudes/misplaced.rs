//! Parts of a generator that stand where libFAUDES passes over them. Its reading would not be the author's.

use super::tokens::{Item, Kind, Section};
use crate::error::Diagnostic;
use crate::model::source::Source;

/// Whether `item` is an element of one of these names, in any case, or holds one.
fn holds(item: &Item<'_>, names: &[&str]) -> bool {
    let Kind::Section(section) = &item.kind else { return false };
    names.iter().any(|name| section.name.eq_ignore_ascii_case(name))
        || section.items.iter().any(|item| holds(item, names))
}

fn is_named(item: &Item<'_>, name: &str) -> bool {
    matches!(&item.kind, Kind::Section(section) if section.name == name)
}

/// The first item of `list` that libFAUDES passes over though it says something, and how to say that.
fn in_list(list: &Section<'_>) -> Option<(usize, &'static str)> {
    let first =
        |is_astray: &dyn Fn(&Item<'_>) -> bool, hint| Some((list.items.iter().find(|item| is_astray(item))?.at, hint));
    match list.name {
        "TransitionRelation" => first(
            &|item| {
                !is_named(item, "Transition")
                    && (holds(item, &["Transition"]) || !matches!(item.kind, Kind::Section(_)))
            },
            r#"write each as <Transition x1="1" event="a" x2="2"/>"#,
        ),
        "StateSet" => first(
            &|item| !is_named(item, "State") && holds(item, &["State", "Initial"]),
            r#"write each as <State id="1" name="idle"><Initial/></State>"#,
        ),
        "TransRel" | "T" => first(&|item| holds(item, &["Transition"]), "write a state, an event and a state"),
        "States" | "S" => {
            first(&|item| holds(item, &["State", "Initial"]), "write names here, and the initial ones in <InitStates>")
        }
        _ => None,
    }
}

pub(super) fn refuse(source: &Source, generator: &Section<'_>) -> Result<(), Diagnostic> {
    let mut before = "";
    for section in generator.sections() {
        let lists_events = section.name.to_lowercase().trim_start_matches("un").starts_with("observable");
        let found = match section.name {
            _ if lists_events => Some((section.at, "write +o+ after each unobservable event of the alphabet")),
            "InitStates" | "I" if !matches!(before, "TransRel" | "T") => Some((
                section.at,
                "put it right after <TransRel>; with <TransitionRelation>, put <Initial/> in the <State>",
            )),
            _ => in_list(section),
        };
        if let Some((at, hint)) = found {
            return Err(source.fault(at, "libFAUDES would pass over this here").hint(hint));
        }
        before = section.name;
    }
    Ok(())
}
