//! The only writing that the workbench does: pins, into the model's file or into a new model beside it.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use clap::ValueEnum;
use serde_json::{Map, Value, json};

use super::file::{Loaded, ModelFile};
use crate::error::{Diagnostic, Error, Result};
use crate::model::{
    Model, Origin, Overrides, Positions, ReadOptions, Selection, model_text, to_json, to_json_with_language, with_pins,
};
use crate::process::atomic;

/// One save at a time, so that each sees what the last has written.
static SAVING: Mutex<()> = Mutex::new(());

pub(super) fn changed_meanwhile() -> Error {
    Diagnostic::new("the file has changed meanwhile or has an error, so nothing was written")
        .hint("your pins are kept; save again when the page shows the file as it is")
        .into()
}

fn name_of(choice: &impl ValueEnum) -> Option<String> {
    choice.to_possible_value().map(|value| value.get_name().to_owned())
}

/// A model that takes its plant from the other tool's file, so that later edits there still count.
fn referring_to(loaded: &Loaded, whole: &str) -> Option<String> {
    let (reading, mut model) = (&loaded.file.reading, serde_json::from_str::<Map<_, _>>(whole).ok()?);
    let automata = match &reading.selection {
        Selection::Only => Value::Null,
        Selection::All => json!("all"),
        Selection::Named(names) => json!(names),
    };
    let mut plant = json!({
        "file": loaded.file.path.file_name()?.to_str()?,
        "automata": automata,
        "format": reading.format.as_ref().and_then(name_of),
        "commas": reading.commas.as_ref().and_then(name_of),
    });
    plant.as_object_mut()?.retain(|_, value| !value.is_null());
    let is_kept = |key: &str| match key {
        "initial" => loaded.model.initial_origin == Origin::CommandLine,
        _ => !["states", "events", "transitions", "marked", "uncontrollable", "layout"].contains(&key),
    };
    model.retain(|key, _| is_kept(key));
    model.shift_insert(0, "plant".into(), plant);
    model.extend((!reading.empty_moves.is_empty()).then(|| ("empty_move".into(), json!(reading.empty_moves))));
    if loaded.model.agents[0].origin == Origin::PlantFile {
        model["agents"][0] = json!({});
    }
    Some(model_text(model.iter().map(|(key, value)| (key.as_str(), value.to_string()))))
}

/// The JSON model that stands for another tool's file and the flags that it was opened with.
fn model_beside(loaded: &Loaded, path: PathBuf) -> (ModelFile, Vec<u8>) {
    let ReadOptions { budget, declared, .. } = loaded.file.reading.clone();
    let reading = ReadOptions { budget: budget.restarted(), declared, ..ReadOptions::default() };
    let file = ModelFile { path, reading, overrides: Overrides::default() };
    let whole = to_json_with_language(&loaded.model);
    let is_the_same = |text: &String| {
        file.holding(text.clone().into()).is_ok_and(|read| to_json(&read.model) == to_json(&loaded.model))
    };
    let text = referring_to(loaded, &whole).filter(is_the_same).unwrap_or(whole);
    (file, text.into())
}

fn has_pins(model: &Model, figure: &str, pins: &Positions) -> bool {
    let own = model.presentation.layout.get(figure);
    pins.iter().all(|(name, at)| own.and_then(|own| own.states.get(name)) == Some(at))
}

/// Gives the file that now holds the pins.
pub(super) fn save(loaded: &Loaded, pins: &BTreeMap<String, Positions>) -> Result<ModelFile> {
    let _alone = SAVING.lock().unwrap_or_else(PoisonError::into_inner);
    let beside = loaded.beside().map(|path| model_beside(loaded, path));
    let is_new = beside.is_some();
    let (mut file, before) = beside.unwrap_or_else(|| (loaded.file.clone(), loaded.bytes.clone()));
    file.reading.budget = file.reading.budget.restarted();
    if file.path.metadata().is_ok_and(|about| about.permissions().readonly()) {
        return Err(Error::input(format!("{} is read-only, so nothing was written", file.path.display())));
    }
    // Nothing is written that would not read back with these pins.
    let after = file.holding(with_pins(&before, pins)?)?;
    if let Some((figure, _)) = pins.iter().find(|(figure, pins)| !has_pins(&after.model, figure, pins)) {
        let fault = Diagnostic::new(format!("the model's other pins would hide those of `{figure}`"));
        return Err(fault.hint("beside a secret language, move the plant's pins from `g` to `component-1`").into());
    }
    let is_untouched = || loaded.file.bytes().is_ok_and(|now| now == loaded.bytes) && !(is_new && file.path.exists());
    let check = || is_untouched().then_some(()).ok_or_else(changed_meanwhile);
    match is_new || after.bytes != before {
        true => atomic::replace_if(&[(file.path.clone(), &after.bytes)], check)?,
        false => check()?,
    }
    Ok(file)
}
