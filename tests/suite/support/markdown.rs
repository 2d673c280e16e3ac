//! Reading a Markdown report back.

use std::collections::BTreeSet;

use regex::{Captures, Regex};
use serde_json::Value;

use super::Sandbox;

/// Without its tags and escapes.
pub fn plain(markdown: &str) -> String {
    let tags = ["<sub>", "</sub>", "<sup>", "</sup>", "<i>", "</i>", "<code>", "</code>", "\\"];
    tags.iter().fold(markdown.to_owned(), |text, tag| text.replace(tag, ""))
}

fn written(model: &Value, flags: &str, name: &str) -> String {
    let sandbox = Sandbox::with(model);
    sandbox.run(&format!("report m.json {flags}")).exits(0);
    plain(&sandbox.read(&format!("out/m/{name}")))
}

/// The plain text of `report.md`, made with these flags.
pub fn report(model: &Value, flags: &str) -> String {
    written(model, flags, "report.md")
}

pub fn brief(model: &Value, flags: &str) -> String {
    written(model, flags, "brief.md")
}

/// The cells of the table whose caption holds `caption`, the header first.
pub fn table<'a>(text: &'a str, caption: &str) -> Option<Vec<Vec<&'a str>>> {
    let mut lines = text.lines().skip_while(|line| !(line.starts_with("**Table") && line.contains(caption)));
    lines.next()?;
    let rows = lines.skip(1).take_while(|line| line.starts_with('|')).filter(|line| !line.starts_with("|:"));
    Some(rows.map(|row| row[1..row.len() - 1].split('|').map(str::trim).collect()).collect())
}

/// The groups of each match of `pattern`.
pub fn captures<'a>(pattern: &str, text: &'a str) -> Vec<Vec<&'a str>> {
    let groups = |found: Captures<'a>| found.iter().skip(1).map(|group| group.map_or("", |it| it.as_str())).collect();
    Regex::new(pattern).unwrap().captures_iter(text).map(groups).collect()
}

/// The members of `{0, 1}`, `0, 1`, `∅`, `Q` or `Q ∖ {2}`.
pub fn members<'a>(cell: &'a str, all: &[&'a str]) -> BTreeSet<&'a str> {
    let listed: BTreeSet<&str> =
        cell.split([',', '{', '}', '∖', ' ', 'Q', '∅']).filter(|name| !name.is_empty()).collect();
    if cell.starts_with('Q') { all.iter().copied().filter(|state| !listed.contains(state)).collect() } else { listed }
}

/// The sets in `{{0}, Q ∖ {2}}`, or the one set `{0, 1}`.
pub fn sets<'a>(formula: &'a str, all: &[&'a str]) -> BTreeSet<BTreeSet<&'a str>> {
    captures(r"(Q(?: ∖ \{[^{}]*\})?|\{[^{}Q]*\})", formula).iter().map(|found| members(found[0], all)).collect()
}
