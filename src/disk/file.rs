//! Files that are written on their own.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::manifest::Manifest;
use super::{Files, Folder, Policy, atomic, fingerprint};
use crate::error::{Diagnostic, Error, Result, hint};

/// Whether this names one of our own open files, which the shell may have pointed at a plain one.
fn is_stream(path: &Path) -> bool {
    let is_listed = |path: &Path| {
        let folder = path.parent().unwrap_or(path);
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    };
    ["/dev/stdout", "/dev/stderr"].map(Path::new).contains(&path) || atomic::links(path).any(|step| is_listed(&step))
}

fn belongs_to_a_report(path: &Path, name: &str) -> bool {
    let report =
        |path: PathBuf| Manifest::read(path.parent().filter(|folder| folder.ends_with("figures"))?.parent()?).ok();
    std::path::absolute(path)
        .ok()
        .and_then(report)
        .is_some_and(|report| report.written.contains_key(&format!("figures/{name}")))
}

/// Writes one generated file, with the same care as a folder of them.
pub(crate) fn write_generated(path: &Path, contents: &[u8], policy: Policy<'_>) -> Result<()> {
    if is_stream(path) || path.exists() && !path.is_file() && !path.is_dir() {
        // A device or a pipe cannot be replaced.
        let write = || File::options().append(true).open(path)?.write_all(contents);
        return write().map_err(|cause| Error::io("write", path, &cause));
    }
    let name = path.file_name().and_then(|name| name.to_str());
    let name = name.ok_or_else(|| Error::input(format!("{} is not a file's name", path.display())))?;
    if !policy.force && belongs_to_a_report(path, name) {
        return Err(Diagnostic::new(format!("{} belongs to a report, and is left as it is", path.display()))
            .hint(hint!("give the figure another name; " Force " writes over it, and the report then counts it as edited"))
            .into());
    }
    let (mut folder, mut kept) = (Folder::to_write(path.parent().unwrap_or(Path::new("")), policy)?, Vec::new());
    folder.write(&Files::from([(name, contents)]), policy, &mut kept)?;
    if kept.is_empty() { Ok(()) } else { Err(Error::several(kept)) }
}

/// Writes files that are meant to be edited, and so never over a different one unless by force.
pub(crate) fn write_editable(files: Vec<(PathBuf, &[u8])>, policy: Policy<'_>) -> Result<()> {
    let is_same = |(path, contents): &(PathBuf, &[u8])| {
        std::fs::read(path).is_ok_and(|old| fingerprint(&old) == fingerprint(contents))
    };
    let (kept, new): (Vec<_>, Vec<_>) =
        files.into_iter().filter(|file| !is_same(file)).partition(|file| file.0.exists() && !policy.force);
    atomic::replace(&new, policy.monitor)?;
    let refusal = |(path, _): &(PathBuf, _)| {
        Diagnostic::new(format!("{} exists, and is left as it is", path.display())).hint(hint!(Force " writes over it"))
    };
    if kept.is_empty() { Ok(()) } else { Err(Error::several(kept.iter().map(refusal).collect())) }
}
