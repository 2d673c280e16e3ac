//! Reading a Markdown report back.

use serde_json::Value;

use super::Sandbox;

/// Without its tags and escapes.
pub fn plain(markdown: &str) -> String {
    let tags = ["<sub>", "</sub>", "<sup>", "</sup>", "<i>", "</i>", "<code>", "</code>", "\\"];
    tags.iter().fold(markdown.to_owned(), |text, tag| text.replace(tag, ""))
}

/// The plain text of `report.md`, made with these flags.
pub fn report(model: &Value, flags: &str) -> String {
    let sandbox = Sandbox::with(model);
    sandbox.run(&format!("report m.json {flags}")).exits(0);
    plain(&sandbox.read("out/m/report.md"))
}

/// The cells of the table whose caption holds `caption`, the header first.
pub fn table<'a>(text: &'a str, caption: &str) -> Option<Vec<Vec<&'a str>>> {
    let mut lines = text.lines().skip_while(|line| !(line.starts_with("**Table") && line.contains(caption)));
    lines.next()?;
    let rows = lines.skip(1).take_while(|line| line.starts_with('|')).filter(|line| !line.starts_with("|:"));
    Some(rows.map(|row| row[1..row.len() - 1].split('|').map(str::trim).collect()).collect())
}

/// The members of `{0, 1}`, `0, 1`, `none`, `Q` or `Q ∖ {2}`.
pub fn members<'a>(cell: &'a str, all: &[&'a str]) -> std::collections::BTreeSet<&'a str> {
    let listed = cell.split([',', '{', '}', '∖', ' ']).filter(|name| !["", "Q", "none"].contains(name));
    let listed: std::collections::BTreeSet<&str> = listed.collect();
    if cell.starts_with('Q') { all.iter().copied().filter(|state| !listed.contains(state)).collect() } else { listed }
}
