//! libFAUDES's flags of events: letters, a hexadecimal number, or elements.

use super::tokens::{Item, Kind, Section};
use crate::error::Diagnostic;
use crate::model::source::Source;

pub(super) const CONTROLLABLE: u64 = 1;
pub(super) const OBSERVABLE: u64 = 2;
pub(super) const ELEMENTS: [(&str, u64); 2] = [("Observable", OBSERVABLE), ("Controllable", CONTROLLABLE)];
/// The other elements that libFAUDES reads in the same run as those.
const BESIDE: [&str; 3] = ["Flags", "Forcible", "Preemptible"];

/// A number as libFAUDES reads one.
fn integer(text: &str) -> Option<u64> {
    match text {
        "true" | "True" => Some(1),
        "false" | "False" => Some(0),
        _ => text.strip_prefix("0x").map_or_else(|| text.parse().ok(), |hex| u64::from_str_radix(hex, 16).ok()),
    }
}

/// The `value` of an element, or `absent`. libFAUDES takes a word that it does not know for true, which is hardly meant.
fn value(source: &Source, element: &Section<'_>, absent: u64) -> Result<u64, Diagnostic> {
    let unknown =
        |what: String| source.fault(element.at, format!("libFAUDES would pass over {what} in <{}>", element.name));
    let hint = r#"write value="true" or value="false""#;
    if !element.items.is_empty() || element.attribute_names().any(|key| key != "value") {
        return Err(unknown("this".into()).hint(hint));
    }
    element
        .attribute("value")
        .map_or(Ok(absent), |text| integer(&text).ok_or_else(|| unknown(format!("`{text}`")).hint(hint)))
}

pub(super) fn truth(source: &Source, element: &Section<'_>) -> Result<bool, Diagnostic> {
    Ok(value(source, element, 1)? != 0)
}

/// Refuses a near spelling of one of `meant`, as an attribute of `owner` or an element among `items`.
/// libFAUDES passes over those, and its answer would not be the author's.
pub(super) fn refuse_misspelt(
    source: &Source,
    owner: Option<&Section<'_>>,
    items: &[Item<'_>],
    meant: &str,
) -> Result<(), Diagnostic> {
    let is_near = |name: &str| name.to_lowercase().trim_start_matches("un").eq_ignore_ascii_case(meant);
    let attribute = owner.and_then(|owner| Some((owner.at, owner.attribute_names().find(|key| is_near(key))?)));
    let element = items.iter().find_map(|item| match &item.kind {
        Kind::Section(section) if section.name != meant && is_near(section.name) => Some((item.at, section.name)),
        _ => None,
    });
    attribute.or(element).map_or(Ok(()), |(at, name)| {
        Err(source
            .fault(at, format!("libFAUDES would pass over `{name}`"))
            .hint(format!(r#"write <{meant} value="true"/> or "false""#)))
    })
}

/// The flags that `items` give the event before them. libFAUDES reads one word of letters, one number,
/// or one run of elements, and skips the rest; so a flag in the rest is refused.
pub(super) fn flags(source: &Source, items: &[Item<'_>]) -> Result<u64, Diagnostic> {
    refuse_misspelt(source, None, items, "Observable")?;
    let (mut flags, mut is_read) = (OBSERVABLE, true);
    let set = |flags: u64, flag: u64, on: bool| if on { flags | flag } else { flags & !flag };
    for (index, item) in items.iter().enumerate() {
        let before = flags;
        let is_in_place = match &item.kind {
            Kind::Bits(bits) => {
                flags = *bits;
                index == 0
            }
            Kind::Options(letters) => {
                // A lower-case letter wins, wherever it stands.
                for (letter, flag) in [('O', OBSERVABLE), ('o', OBSERVABLE), ('C', CONTROLLABLE), ('c', CONTROLLABLE)] {
                    flags = if letters.contains(letter) { set(flags, flag, letter.is_uppercase()) } else { flags };
                }
                index == 0
            }
            Kind::Section(element) => {
                let known = ELEMENTS.iter().find(|known| known.0 == element.name);
                if let Some(&(_, flag)) = known {
                    flags = set(flags, flag, truth(source, element)?);
                } else if element.name == "Flags" {
                    flags = value(source, element, 0)?;
                }
                is_read &= known.is_some() || BESIDE.contains(&element.name);
                is_read
            }
            _ => false,
        };
        is_read &= matches!(item.kind, Kind::Section(_));
        if !is_in_place && (before ^ flags) & OBSERVABLE != 0 {
            let fault = source
                .fault(item.at, "libFAUDES reads only the first of an event's attributes, and would pass over this");
            return Err(fault.hint("put the flags together, as in +Co+, right after the event"));
        }
        flags = if is_in_place { flags } else { before };
    }
    Ok(flags)
}
