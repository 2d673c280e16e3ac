//! PDFs from the user's LaTeX. It runs in a scratch folder, so its other files go nowhere.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use super::{Files, latex};
use crate::automaton::Monitor;
use crate::error::{Diagnostic, Error, Result, hint};

/// How many characters are quoted of what a stopped run printed last.
const LAST_WORDS: usize = 120;

/// A document whose one page is exactly the figure. It needs no package but the preamble's.
fn cropped(figure: &str) -> String {
    format!(
        r"\documentclass{{article}}
\ifdefined\Umathchar\else\IfFileExists{{lmodern.sty}}{{\usepackage[T1]{{fontenc}}\usepackage{{lmodern}}}}{{}}\fi
\input{{preamble.tex}}
\ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
\begin{{document}}
\setbox0=\hbox{{\input{{{figure}}}\unskip}}
\pdfpagewidth=\dimexpr\wd0+2pt\relax \pdfpageheight=\dimexpr\ht0+\dp0+2pt\relax
\hoffset=\dimexpr1pt-1in\relax \voffset=\hoffset
\shipout\box0
\end{{document}}
"
    )
}

/// The user's LaTeX, and how long it may be silent.
pub(crate) struct Engine<'a> {
    pub program: &'a Path,
    pub patience: Duration,
    pub monitor: &'a Monitor,
}

fn run(
    &Engine { program, patience, monitor }: &Engine<'_>,
    folder: &Path,
    document: &str,
    purpose: &str,
) -> Result<Vec<u8>> {
    let name = program.display();
    // A path such as ./latex must still be found from the scratch folder.
    let program = if program.components().count() > 1 {
        std::path::absolute(program).unwrap_or_else(|_| program.into())
    } else {
        program.into()
    };
    let output = latex::run(program.as_os_str(), folder, document, patience, monitor).map_err(|cause| {
        Diagnostic::new(format!("LaTeX is missing: cannot run {name}: {cause}"))
            .hint(hint!("install TeX Live or MiKTeX, or name the program with " Latex "; all other output was written"))
    })?;
    monitor.in_time("LaTeX")?;
    let Some(status) = output.status else {
        let last = output.output.lines().rfind(|line| !line.trim().is_empty()).unwrap_or_default();
        let last: String = last.chars().rev().take(LAST_WORDS).collect::<Vec<_>>().into_iter().rev().collect();
        return Err(Diagnostic::new(format!("{name} did not finish {purpose}, and was stopped after:\n  {last}"))
            .hint(hint!("look for a loop in the model's `tex` entries or your templates, or raise " LatexTimeout "; all other output was written"))
            .into());
    };
    let pdf = std::fs::read(folder.join(document).with_extension("pdf")).ok().filter(|_| status.success());
    pdf.ok_or_else(|| {
        let log = &output.output;
        let lines: Vec<&str> = log.lines().filter(|line| !line.trim().is_empty()).collect();
        let first = lines.iter().position(|line| line.starts_with('!') || line.contains(".tex:")).unwrap_or(lines.len().saturating_sub(4));
        let cause: String = lines.iter().skip(first).take(4).map(|line| format!("\n  {line}")).collect();
        Diagnostic::new(format!("{name} failed on {purpose} ({status}):{cause}"))
            .hint("look at the model's `tex` entries and at your templates, or install the package named; all other output was written")
            .into()
    })
}

/// Adds `report.pdf` and a PDF of each figure to `pdfs`, up to the first failure.
pub(crate) fn compile(engine: &Engine<'_>, files: &Files<'_>, pdfs: &mut BTreeMap<String, Vec<u8>>) -> Result<()> {
    let scratch = tempfile::tempdir().map_err(|cause| Error::io("make a folder in", &std::env::temp_dir(), &cause))?;
    let put = |name: &str, contents: &[u8]| {
        let path = scratch.path().join(name);
        std::fs::create_dir_all(scratch.path().join("figures"))
            .and_then(|()| std::fs::write(&path, contents))
            .map_err(|cause| Error::io("write", &path, &cause))
    };
    let sources = || files.iter().filter(|file| file.0.ends_with(".tex"));
    sources().try_for_each(|(name, contents)| put(name, contents))?;
    // The first run collects the references, and the second fills them in.
    run(engine, scratch.path(), "report.tex", "report.tex")?;
    pdfs.insert("report.pdf".into(), run(engine, scratch.path(), "report.tex", "report.tex")?);
    for (name, _) in sources().filter(|file| file.0.starts_with("figures/")) {
        put("figure.tex", cropped(name).as_bytes())?;
        pdfs.insert(name.replace(".tex", ".pdf"), run(engine, scratch.path(), "figure.tex", name)?);
    }
    Ok(())
}
