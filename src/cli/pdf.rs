//! PDFs from the user's LaTeX. It runs in a scratch folder, so its other files go nowhere.

use std::path::Path;
use std::process::{Command, Stdio};

use super::folder::Files;
use crate::error::{Diagnostic, Error, Result};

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

fn run(program: &Path, folder: &Path, document: &str, purpose: &str) -> Result<Vec<u8>> {
    let name = program.display();
    // A path such as ./latex must still be found from the scratch folder.
    let program = if program.components().count() > 1 {
        std::path::absolute(program).unwrap_or_else(|_| program.into())
    } else {
        program.into()
    };
    let output = Command::new(program)
        .args(["-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "-file-line-error", document])
        // A fixed date, so that the same sources give the same PDF.
        .envs([("SOURCE_DATE_EPOCH", "0"), ("FORCE_SOURCE_DATE", "1"), ("max_print_line", "1000")])
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()
        .map_err(|cause| {
            Diagnostic::new(format!("LaTeX is missing: cannot run {name}: {cause}"))
                .hint("install TeX Live or MiKTeX, or name the program with --latex; all other output was written")
        })?;
    let pdf = std::fs::read(folder.join(document).with_extension("pdf")).ok().filter(|_| output.status.success());
    pdf.ok_or_else(|| {
        let log = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        let lines: Vec<&str> = log.lines().filter(|line| !line.trim().is_empty()).collect();
        let first = lines.iter().position(|line| line.starts_with('!') || line.contains(".tex:")).unwrap_or(lines.len().saturating_sub(4));
        let cause: String = lines.iter().skip(first).take(4).map(|line| format!("\n  {line}")).collect();
        Diagnostic::new(format!("{name} failed on {purpose} ({}):{cause}", output.status))
            .hint("look at the model's `tex` entries and at your templates, or install the package named; all other output was written")
            .into()
    })
}

/// Adds `report.pdf` and a PDF of each figure to `pdfs`, up to the first failure.
pub(super) fn compile(program: &Path, files: &Files, pdfs: &mut Files) -> Result<()> {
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
    run(program, scratch.path(), "report.tex", "report.tex")?;
    pdfs.insert("report.pdf".into(), run(program, scratch.path(), "report.tex", "report.tex")?);
    for (name, _) in sources().filter(|file| file.0.starts_with("figures/")) {
        put("figure.tex", cropped(name).as_bytes())?;
        pdfs.insert(name.replace(".tex", ".pdf"), run(program, scratch.path(), "figure.tex", name)?);
    }
    Ok(())
}
