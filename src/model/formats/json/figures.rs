//! The key `figures` of a JSON model.

use serde_json::{Map, Value};

use super::syntax::Json;
use crate::error::{Diagnostic, Result};
use crate::model::figures::{self, SWITCHES, TEXTS};
use crate::model::{OwnFigure, Style, quoted};

const EXAMPLE: &str = r#"{"show": ["g", "observer-a1"], "width": "column"}"#;

/// A list stands for what a person would type, with commas.
fn text(json: Json<'_>) -> Result<String, Diagnostic> {
    let Some(items) = json.array() else { return json.name().map(String::from) };
    Ok(items.map(|item| item.name().map(quoted)).collect::<Result<Vec<_>, _>>()?.join(","))
}

fn shown(list: Json<'_>) -> Result<Vec<String>, Diagnostic> {
    let name = |json: Json<'_>| {
        figures::check_shown(json.name()?).map_err(|fault| json.place(fault))?;
        json.name().map(String::from)
    };
    let names: Vec<_> = list.one_or_many().into_iter().map(name).collect::<Result<_, _>>()?;
    if names.is_empty() { Err(list.expected("at least one figure", r#"["g"]"#)) } else { Ok(names) }
}

fn figure(name: String, json: Json<'_>) -> Result<OwnFigure> {
    if !json.is_object() {
        return Ok(OwnFigure { name, show: shown(json)?, flags: Map::new() });
    }
    let fields = json.fields(&[&["show"][..], &TEXTS, &SWITCHES].concat(), EXAMPLE)?;
    let mut figure =
        OwnFigure { name, show: shown(fields.require("show", r#"["g", "observer-a1"]"#)?)?, flags: Map::new() };
    for (key, json) in TEXTS.into_iter().chain(SWITCHES).filter_map(|key| Some((key, fields.get(key)?))) {
        figure
            .flags
            .insert(key.into(), if TEXTS.contains(&key) { Value::from(text(json)?) } else { json.flag()?.into() });
        figure.restyle(Style::default()).map_err(|error| json.place(error.diagnostics()[0].clone()))?;
    }
    Ok(figure)
}

pub(super) fn read(json: Json<'_>) -> Result<Vec<OwnFigure>> {
    let mut all = Vec::new();
    for entry in json.entries(&format!(r#"{{"running": {EXAMPLE}}}"#))? {
        figures::check_name(&entry.key, &all).map_err(|fault| entry.value.place(fault))?;
        all.push(figure(entry.key, entry.value)?);
    }
    Ok(all)
}
