//! The models that a command line names.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::console::Console;
use super::options::ModelOptions;
use crate::automaton::Limits;
use crate::certificate::Certificate;
use crate::error::{Diagnostic, Error, Result};
use crate::model::{Format, Model, Overrides, ReadOptions, read_text};

pub(super) struct Input {
    pub path: PathBuf,
    /// What its output is named after.
    pub stem: String,
}

impl Input {
    pub(super) fn new(path: &Path) -> Self {
        let stem = path
            .file_stem()
            .filter(|_| path != Path::new("-"))
            .map_or("stdin".into(), |stem| stem.to_string_lossy().into_owned());
        // `..json` must not lead out of the output folder.
        Self { path: path.to_owned(), stem: if stem.chars().all(|c| c == '.') { "model".into() } else { stem } }
    }

    pub(super) fn name(&self) -> String {
        if self.path == Path::new("-") { "<stdin>".into() } else { self.path.display().to_string() }
    }
}

/// The files of a folder, in order.
pub(super) fn files_in(folder: &Path) -> std::io::Result<BTreeSet<PathBuf>> {
    let listed = std::fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder })?;
    let paths: std::io::Result<Vec<_>> = listed.map(|entry| Ok(folder.join(entry?.file_name()))).collect();
    Ok(paths?.into_iter().filter(|path| path.is_file()).collect())
}

/// A folder's models: its files of a known format, less certificates and others' components.
fn models_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let is_model = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Format::of_extension(path).is_some() && !name.starts_with('.') && !name.ends_with(".schema.json")
    };
    let mut paths: Vec<_> = files_in(folder)
        .map_err(|cause| Error::io("read the folder", folder, &cause))?
        .into_iter()
        .filter(is_model)
        .collect();
    let is_certificate = |path: &Path| {
        read_text(path, Limits::default().max_input_mib, &mut Vec::new()).is_ok_and(|text| Certificate::is_in(&text))
    };
    paths.retain(|path| Format::of_extension(path) != Some(Format::Json) || !is_certificate(path));
    let json = paths.iter().filter(|path| Format::of_extension(path) == Some(Format::Json));
    let models = json.filter_map(|path| Model::load(path, &ReadOptions::default(), &Overrides::default()).ok());
    let components: BTreeSet<_> =
        models.flat_map(|model| model.plant_files).filter_map(|path| path.canonicalize().ok()).collect();
    paths.retain(|path| !path.canonicalize().is_ok_and(|path| components.contains(&path)));
    Ok(paths)
}

/// Each file named, and the models of each folder named.
pub(super) fn expand(paths: &[PathBuf]) -> Result<Vec<Input>> {
    let mut inputs = Vec::new();
    for path in paths {
        if path.is_dir() {
            inputs.extend(models_in(path)?.iter().map(|path| Input::new(path)));
        } else {
            inputs.push(Input::new(path));
        }
    }
    if inputs.is_empty() {
        return Err(Diagnostic::new(format!("there is no model in {}", paths[0].display()))
            .hint("models end in .json, .fsm, .gen, .xml, .xmd, .wmod or .dot")
            .into());
    }
    Ok(inputs)
}

/// Refuses two models whose output would be one file, on any file system.
pub(super) fn refuse_clashes(inputs: &[Input], target: impl Fn(&Input) -> PathBuf) -> Result<()> {
    let mut taken = BTreeMap::new();
    for input in inputs {
        if let Some(earlier) = taken.insert(target(input).to_string_lossy().to_lowercase(), input) {
            let message = format!(
                "{} and {} have the same file stem, so both would go to {}",
                earlier.name(),
                input.name(),
                target(input).display()
            );
            return Err(Diagnostic::new(message)
                .hint("rename one, or give them in separate calls with different folders")
                .into());
        }
    }
    Ok(())
}

/// Reads every model, or tells of every one that cannot be read.
pub(super) fn load_all(inputs: &[Input], options: &ModelOptions, console: &Console) -> Result<Vec<Model>> {
    let (mut models, mut failure) = (Vec::new(), None::<Error>);
    for input in inputs {
        match (options.load(&input.path, console), &mut failure) {
            (Ok(model), _) => models.push(model),
            (Err(error), Some(first)) => *first = Error::several([first.diagnostics(), error.diagnostics()].concat()),
            (Err(error), None) => failure = Some(error),
        }
    }
    failure.map_or(Ok(models), Err)
}
