//! Replaces files all together or not at all.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::error::{Error, Result};

/// Whether a signal ends the program at once, and whether one came while it could not.
static SIGNALS: LazyLock<(Arc<AtomicBool>, Arc<AtomicBool>)> = LazyLock::new(|| {
    let (at_once, deferred) = (Arc::new(AtomicBool::new(true)), Arc::new(AtomicBool::new(false)));
    for signal in [SIGINT, SIGTERM] {
        // If this fails, a signal acts at once, as it would have anyway.
        if signal_hook::flag::register_conditional_default(signal, at_once.clone()).is_ok() {
            let _ = signal_hook::flag::register(signal, deferred.clone());
        }
    }
    // Caught, so that a file size limit is a failed write and not a sudden end.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    (at_once, deferred)
});

/// Runs `work` to its end before Ctrl-C takes effect.
fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    SIGNALS.0.store(false, SeqCst);
    let result = work();
    SIGNALS.0.store(true, SeqCst);
    if SIGNALS.1.load(SeqCst) {
        let _ = signal_hook::low_level::raise(SIGINT);
    }
    result
}

/// A complete copy beside `path`, which is deleted again unless it is put in place.
fn stage(path: &Path, contents: &[u8]) -> std::io::Result<tempfile::TempPath> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    // Opened like any new file, since a temporary one would be private to its owner.
    let mut file =
        tempfile::Builder::new().prefix(".bygone-").make_in(folder, |path| std::fs::File::create_new(path))?;
    file.write_all(contents)?;
    if let Ok(existing) = std::fs::metadata(path) {
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(file.into_temp_path())
}

/// `path`, and each that it leads to as a link, whether the last exists or not.
pub(crate) fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    // As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS)
}

/// Writes every file in full before any is replaced, so a full disk leaves the old ones as they were.
pub(crate) fn replace(files: &[(PathBuf, &[u8])]) -> Result<()> {
    replace_if(files, || Ok(()))
}

/// `check` has the last word, when all is written and nothing is replaced yet.
pub(crate) fn replace_if(files: &[(PathBuf, &[u8])], check: impl FnOnce() -> Result<()>) -> Result<()> {
    let replace = || {
        let mut staged = Vec::new();
        for (path, contents) in files {
            // Through a link, the file that it leads to is the one replaced.
            let target = links(path).last().unwrap_or_else(|| path.clone());
            if target.is_symlink() {
                return Err(Error::input(format!("cannot write {}: its links go round in a circle", path.display())));
            }
            if target.is_dir() {
                return Err(Error::input(format!("cannot write {}: it is a folder", path.display())));
            }
            staged.push((stage(&target, contents).map_err(|cause| Error::io("write", path, &cause))?, target));
        }
        check()?;
        staged.into_iter().try_for_each(|(copy, path)| {
            copy.persist(&path).map_err(|failure| Error::io("replace", &path, &failure.error))
        })
    };
    super::watchdog::unless_given_up(|| uninterrupted(replace))
}
