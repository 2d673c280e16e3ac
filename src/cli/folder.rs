//! A folder of generated files. A manifest there records what bygone wrote, so that it never
//! writes over, or deletes, anything else.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Component, Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::error::{Diagnostic, Error, Result, hint};
use crate::process::atomic;

const MANIFEST: &str = ".bygone-manifest";
const HEADING: &str = "# What bygone wrote here, by SHA-256. Keep this file with the others.\n";

pub(super) type Files = BTreeMap<String, Vec<u8>>;

/// A checkout may turn a text's line ends into CRLF, which is no edit.
pub(super) fn fingerprint(contents: &[u8]) -> String {
    let digest = match str::from_utf8(contents) {
        Ok(text) => Sha256::digest(text.replace("\r\n", "\n")),
        Err(_) => Sha256::digest(contents),
    };
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// How a file on disk stands to what would be generated now.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Current,
    Missing,
    Outdated,
    Edited,
    Foreign,
    /// Generated earlier, and no longer.
    Obsolete,
}

impl State {
    pub(super) fn describe(self) -> &'static str {
        match self {
            Self::Current => "is up to date",
            Self::Missing => "is missing",
            Self::Outdated => "is out of date",
            Self::Edited => "was edited after it was generated",
            Self::Foreign => "was not written by bygone",
            Self::Obsolete => "is no longer generated",
        }
    }
}

pub(super) struct Folder {
    path: PathBuf,
    /// Each file's fingerprint when it was written.
    written: BTreeMap<String, String>,
    /// For each PDF, the fingerprint of the LaTeX that it was compiled from.
    sources: BTreeMap<String, String>,
    /// Keeps other runs from writing here meanwhile.
    _lock: Option<File>,
}

impl Folder {
    fn unwritten(path: &Path) -> Self {
        Self { path: path.to_owned(), written: BTreeMap::new(), sources: BTreeMap::new(), _lock: None }
    }

    /// Waits for any other run that writes here, so that neither loses the other's entries.
    /// With `force`, a manifest that cannot be read counts as none.
    pub(super) fn to_write(path: &Path, force: bool) -> Result<Self> {
        let folder = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        // Where a folder cannot be made, the write will say why. Where it cannot be locked, runs must take turns.
        let opened = std::fs::create_dir_all(folder).and_then(|()| File::open(folder));
        let lock = opened.and_then(|folder| folder.lock().map(|()| folder)).ok();
        let read = Self::open(path).or_else(|error| if force { Ok(Self::unwritten(path)) } else { Err(error) })?;
        Ok(Self { _lock: lock, ..read })
    }

    pub(super) fn open(path: &Path) -> Result<Self> {
        let mut folder = Self::unwritten(path);
        let text = match std::fs::read_to_string(path.join(MANIFEST)) {
            Err(cause) if matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => String::new(),
            read => read.map_err(|cause| {
                Diagnostic::new(format!("cannot read {}: {cause}", path.join(MANIFEST).display())).hint(
                    hint!("it records what bygone wrote there; restore it, or use " Force " to write over those files"),
                )
            })?,
        };
        for (hashes, name) in text.lines().filter_map(|line| line.split_once("  ")) {
            if Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
                let (hash, source) =
                    hashes.split_once(':').map_or((hashes, None), |(hash, source)| (hash, Some(source)));
                folder.written.insert(name.into(), hash.into());
                folder.sources.extend(source.map(|source| (name.into(), source.into())));
            }
        }
        Ok(folder)
    }

    pub(super) fn file(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    /// `wanted` is the fingerprint that the file should have, if it should exist.
    fn state(&self, name: &str, wanted: Option<&str>) -> Result<State> {
        let contents = match std::fs::read(self.file(name)) {
            Ok(contents) => contents,
            Err(_) if !self.file(name).exists() => {
                return Ok(if wanted.is_some() { State::Missing } else { State::Current });
            }
            Err(cause) => return Err(Error::io("read", &self.file(name), &cause)),
        };
        let found = fingerprint(&contents);
        Ok(match self.written.get(name) {
            _ if wanted == Some(&found) => State::Current,
            Some(written) if *written == found => {
                if wanted.is_some() {
                    State::Outdated
                } else {
                    State::Obsolete
                }
            }
            Some(_) => State::Edited,
            // An empty file, as `mktemp` makes, holds nothing to lose.
            None if contents.is_empty() => State::Outdated,
            None => State::Foreign,
        })
    }

    /// The state of each of `files`.
    pub(super) fn survey<'a>(&self, files: &'a Files) -> Result<Vec<(&'a str, State)>> {
        files
            .iter()
            .map(|(name, contents)| Ok((name.as_str(), self.state(name, Some(&fingerprint(contents)))?)))
            .collect()
    }

    /// The files written earlier that are still there and are not among `files`, PDFs aside.
    pub(super) fn leftovers(&self, files: &Files) -> Result<Vec<(String, State)>> {
        let has_source =
            |name: &str| self.sources.contains_key(name) && files.contains_key(&name.replace(".pdf", ".tex"));
        let names = self.written.keys().filter(|name| !files.contains_key(*name) && !has_source(name));
        names.map(|name| Ok((name.clone(), self.state(name, None)?))).collect()
    }

    /// The PDFs that are there and unedited, each with whether it was compiled from `source`.
    pub(super) fn compiled(&self, source: &str) -> BTreeMap<&str, bool> {
        let intact = |name: &&String| {
            self.state(name, self.written.get(*name).map(String::as_str)).is_ok_and(|state| state == State::Current)
        };
        self.sources.keys().filter(intact).map(|name| (name.as_str(), self.sources[name] == source)).collect()
    }

    pub(super) fn record_source(&mut self, name: &str, source: &str) {
        self.sources.insert(name.into(), source.into());
    }

    /// Writes those of `files` that differ, and gives the number written. Files that hold
    /// someone's work are left alone unless `force`d, and are added to `kept`.
    pub(super) fn write(&mut self, files: &Files, force: bool, kept: &mut Vec<Diagnostic>) -> Result<usize> {
        let mut changes: Vec<(PathBuf, &[u8])> = Vec::new();
        for (name, state) in self.survey(files)? {
            if matches!(state, State::Edited | State::Foreign) && !force {
                kept.push(self.refusal(name, state, "writes over"));
                self.sources.remove(name);
                continue;
            }
            changes.extend((state != State::Current).then(|| (self.file(name), files[name].as_slice())));
            self.written.insert(name.into(), fingerprint(&files[name]));
        }
        let (count, manifest) = (changes.len(), self.manifest());
        if !self.written.is_empty()
            && !std::fs::read(self.file(MANIFEST))
                .is_ok_and(|old| fingerprint(&old) == fingerprint(manifest.as_bytes()))
        {
            changes.push((self.file(MANIFEST), manifest.as_bytes()));
        }
        atomic::replace(&changes)?;
        Ok(count)
    }

    /// Deletes what was generated earlier and is not among `files`, and warns of what it must keep.
    pub(super) fn prune(&mut self, files: &Files, force: bool) -> Result<Vec<Diagnostic>> {
        let mut kept = Vec::new();
        for (name, state) in self.leftovers(files)? {
            match state {
                State::Edited if !force => {
                    kept.push(self.refusal(&name, state, "deletes"));
                    continue;
                }
                State::Current => {}
                _ => std::fs::remove_file(self.file(&name))
                    .map_err(|cause| Error::io("delete", &self.file(&name), &cause))?,
            }
            self.written.remove(&name);
        }
        self.write(&Files::new(), false, &mut kept)?;
        Ok(kept)
    }

    fn refusal(&self, name: &str, state: State, action: &str) -> Diagnostic {
        Diagnostic::new(format!("{} {}, and is left as it is", self.file(name).display(), state.describe()))
            .hint(format!("--force {action} it; to keep your version, move it elsewhere first"))
    }

    fn manifest(&self) -> String {
        let line = |(name, hash): (&String, &String)| match self.sources.get(name) {
            Some(source) => format!("{hash}:{source}  {name}\n"),
            None => format!("{hash}  {name}\n"),
        };
        HEADING.to_owned() + &self.written.iter().map(line).collect::<String>()
    }
}

/// Whether this names one of our own open files, which the shell may have pointed at a plain one.
fn is_stream(path: &Path) -> bool {
    let is_listed = |path: &Path| {
        let folder = path.parent().unwrap_or(path);
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    };
    ["/dev/stdout", "/dev/stderr"].map(Path::new).contains(&path) || atomic::links(path).any(|step| is_listed(&step))
}

/// Writes one generated file, with the same care as a folder of them.
pub(super) fn write_file(path: &Path, contents: &[u8], force: bool) -> Result<()> {
    if is_stream(path) || path.exists() && !path.is_file() && !path.is_dir() {
        // A device or a pipe cannot be replaced.
        let write = || File::options().append(true).open(path)?.write_all(contents);
        return write().map_err(|cause| Error::io("write", path, &cause));
    }
    let name = path
        .file_name()
        .and_then(|name| name.to_str())
        .ok_or_else(|| Error::input(format!("{} is not a file's name", path.display())))?;
    let report = std::path::absolute(path)
        .ok()
        .and_then(|path| Folder::open(path.parent().filter(|folder| folder.ends_with("figures"))?.parent()?).ok());
    if !force && report.is_some_and(|report| report.written.contains_key(&format!("figures/{name}"))) {
        return Err(Diagnostic::new(format!("{} belongs to a report, and is left as it is", path.display()))
            .hint(hint!("give the figure another name; " Force " writes over it, and the report then counts it as edited"))
            .into());
    }
    let mut kept = Vec::new();
    Folder::to_write(path.parent().unwrap_or(Path::new("")), force)?.write(
        &Files::from([(name.into(), contents.into())]),
        force,
        &mut kept,
    )?;
    if kept.is_empty() { Ok(()) } else { Err(Error::several(kept)) }
}
