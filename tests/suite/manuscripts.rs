//! Our LaTeX as a guest in other people's documents.

use serde_json::json;

use crate::support::markdown::captures;
use crate::support::{Sandbox, compile, compile_allowing, has_in_order, worked_example};

#[test]
#[ignore = "needs pdflatex, lualatex, xelatex, babel's Spanish and French, and poppler"]
fn documents_that_once_failed_compile() {
    let sandbox = Sandbox::holding("tests/fixtures/manuscripts");
    sandbox.run("report tiny.json --width 345pt").exits(0);
    compile(&sandbox, "pdflatex", ".", "spanish");
    has_in_order(&compile(&sandbox, "lualatex", ".", "unicode-math"), &["opaque"]);
    has_in_order(&compile(&sandbox, "pdflatex", ".", "capitals"), &["IT IS NOT OPAQUE"]);
    sandbox.write("plain-label.tex", sandbox.read("french-cref.tex").replace("tiny:fig:g", "tiny-fig-g"));
    for document in ["french-cref", "plain-label"] {
        assert!(compile(&sandbox, "pdflatex", ".", document).starts_with("fig. 1"), "{document}");
    }
    compile(&sandbox, "xelatex", ".", "times");
    let fonts = sandbox.shell("pdffonts times.pdf").out;
    assert!(fonts.contains("NimbusRom") && !fonts.contains("LMRoman"), "{fonts}");
}

/// The engine, the class, and the author's packages before our preamble and after it. Every class meets
/// every engine, and each kind of package comes on both sides.
#[rustfmt::skip]
const MATRIX: [(&str, &str, &str, &str); 18] = [
    ("pdflatex", "[conference]{IEEEtran}", "", r"\usepackage[cmex10]{amsmath}\usepackage[pdftex]{graphicx}\usepackage{newtxmath}"),
    ("lualatex", "[journal]{IEEEtran}", "", r"\usepackage{unicode-math}\usepackage{hyperref}"),
    ("xelatex", "{IEEEtran}", r"\usepackage[T1]{fontenc}\usepackage{mathptmx}", r"\usepackage[dvipsnames]{xcolor}"),
    ("pdflatex", "[5p,times]{elsarticle}", r"\usepackage[T1]{fontenc}", r"\usepackage[french]{babel}\usepackage{hyperref,cleveref}"),
    ("lualatex", "{elsarticle}", r"\usepackage[spanish]{babel}", r"\usepackage{mathpazo}"),
    ("xelatex", "[3p]{elsarticle}", r"\usepackage{unicode-math}", r"\usepackage[ngerman]{babel}"),
    ("pdflatex", "{llncs}", r"\usepackage[T1]{fontenc}\usepackage{newtxtext,newtxmath}", r"\usepackage[spanish]{babel}"),
    ("lualatex", "{llncs}", r"\usepackage{cleveref}", r"\usepackage{fourier}"),
    ("xelatex", "{llncs}", r"\usepackage[french]{babel}", r"\usepackage{txfonts}"),
    ("pdflatex", "[sigconf]{acmart}", r"\title{Ours}", ""),
    ("lualatex", "[sigconf]{acmart}", r"\title{Ours}", r"\usepackage{cleveref}"),
    ("xelatex", "[acmsmall]{acmart}", r"\title{Ours}", ""),
    ("pdflatex", "{amsart}", r"\usepackage[T1]{fontenc}\usepackage[turkish]{babel}", r"\usepackage{stix2}"),
    ("lualatex", "{amsart}", r"\usepackage{bbold}", r"\usepackage[czech]{babel}"),
    ("xelatex", "{amsart}", r"\usepackage{amssymb,eulervm}", r"\usepackage{mathtools}"),
    ("pdflatex", "{beamer}", r"\usepackage[spanish]{babel}", r"\usepackage{MnSymbol}"),
    ("lualatex", "{beamer}", r"\usepackage[french]{babel}", ""),
    ("xelatex", "{beamer}", "", r"\usefonttheme{professionalfonts}\usepackage{unicode-math}"),
];

/// The author's own first page. Its fonts and the place of each word must not depend on us.
const OWN_PAGE: &str = r"Text, \emph{stressed}, \textbf{bold}, \textsf{sans} and \texttt{typed}:
    $\alpha + \sum_{i=1}^n x_i \leq \hbar \angle \widehat{xyz} \rightleftharpoons \int f$
    \ifdefined\authorhasbb $\mathbb{N}$ \fi";

/// TikZ has positions written to more digits, and a word's height depends on which glyphs the PDF holds.
const TO_POINTS: &str = r#"sed -E 's/ y[^ >]*//g; s/\.[0-9]+"//g'"#;

fn check_guest((engine, class, before, after): (&str, &str, &str, &str)) {
    let mut model = worked_example();
    model["name"] = json!("Quoi? \"A<B>\": a=b; c-d!");
    let sandbox = Sandbox::with(&model);
    sandbox.run("report m.json --width column").exits(0);
    let is_slides = class.contains("beamer");
    let framed = |text: &str| if is_slides { format!(r"\begin{{frame}}{text}\end{{frame}}") } else { text.into() };
    let document = |ours: &str, more: &str| {
        // acmart has two columns only after its title.
        let own = framed(&format!(
            "{}{OWN_PAGE}",
            if class.contains("acmart") { r"\settopmatter{printacmref=false}\maketitle " } else { "" }
        ));
        format!(
            "\\documentclass{class}\n{before}\n{ours}\n{after}\n\\begin{{document}}{own}\\clearpage\n{more}\n\\end{{document}}"
        )
    };
    let has_bb = if ["bbold", "fourier", "mathpazo", "tx"].iter().any(|name| [before, after].concat().contains(name)) {
        r"\def\authorhasbb{}"
    } else {
        ""
    };
    let heading = r"\section{It is \bygone{m}{verdict}}";
    let slide = framed(r"\bygonefigure{g}{\input{out/m/figures/cc}}{Ours}");
    let (guest, floats) =
        if is_slides { (slide.clone(), slide) } else { (r"\input{out/m/body}".into(), sandbox.read("out/m/body.tex")) };
    let guest = format!("{heading}{guest}");
    sandbox.write("alone.tex", document(has_bb, ""));
    let ours = format!(r"{has_bb}\input{{out/m/preamble}}\input{{out/m/macros}}");
    sandbox.write("paper.tex", document(&ours, &guest));
    let context = format!("{engine} {class} {before} {after}");
    // A column that is narrower than ours, or a wider font, may leave a line of text a little too long.
    compile_allowing(&sandbox, engine, ".", "paper", &["Overfull"]);
    sandbox.shell(&format!("{engine} -interaction=nonstopmode -halt-on-error alone")).exits(0);
    let first_page = |name: &str| {
        let fonts = format!("pdffonts -l 1 {name}.pdf | cut -d' ' -f1 | cut -d+ -f2 | sort");
        sandbox
            .shell(&format!("{fonts}; pdftotext -l 1 -bbox {name}.pdf - | grep '<word' | head -12 | {TO_POINTS}"))
            .out
    };
    assert_eq!(first_page("paper"), first_page("alone"), "{context}");
    // A label reaches that file only with the page that its float is on.
    let placed = sandbox.read("paper.aux");
    let labels = captures(r"\\bygone(?:figure|table)\{([^}]*)\}", &floats).concat();
    assert!(
        !labels.is_empty() && labels.iter().all(|label| placed.contains(&format!(r"\newlabel{{{label}}}"))),
        "{context}"
    );
}

fn check_engine(engine: &str) {
    MATRIX.into_iter().filter(|row| row.0 == engine).for_each(check_guest);
}

#[test]
#[ignore = "needs pdflatex, poppler, and much of TeX Live"]
fn every_class_takes_our_body_under_pdflatex() {
    check_engine("pdflatex");
}

#[test]
#[ignore = "needs lualatex, poppler, and much of TeX Live"]
fn every_class_takes_our_body_under_lualatex() {
    check_engine("lualatex");
}

#[test]
#[ignore = "needs xelatex, poppler, and much of TeX Live"]
fn every_class_takes_our_body_under_xelatex() {
    check_engine("xelatex");
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn a_manuscript_may_lean_on_the_packages_of_our_preamble_and_put_the_brief_in_a_box() {
    let sandbox = Sandbox::with(&worked_example());
    sandbox.run("report m.json --width 160pt").exits(0);
    let document = r"\documentclass{article}\input{out/m/preamble}\usepackage{multicol}
        \definecolor{mine}{rgb}{1,0,0}\DeclareMathOperator\reach{reach}\graphicspath{{pictures/}}
        \tikzset{every bygone state/.style={draw=mine}}\usetikzlibrary{calc}
        \begin{document}\begin{align}\reach\mathbb{N}\square\end{align}
        \begin{multicols}{2}\input{out/m/brief}\end{multicols}\end{document}";
    sandbox.write("paper.tex", document);
    has_in_order(&compile_allowing(&sandbox, "pdflatex", ".", "paper", &["Overfull"]), &["reach", "Figure 1"]);
}

#[test]
fn the_flat_fragments_read_no_file_and_hold_every_figure() {
    let sandbox = Sandbox::with(&worked_example());
    sandbox.run("report m.json").exits(0);
    for name in ["body", "brief"] {
        let [linked, flat] = [".tex", "-flat.tex"].map(|end| sandbox.read(&format!("out/m/{name}{end}")));
        assert!(!flat.contains(r"\input") && !flat.contains("bygonefolder"), "{flat}");
        assert_eq!(flat.matches(r"\begin{tikzpicture}").count(), linked.matches(r"\input{").count());
    }
}

#[test]
#[ignore = "needs pdflatex, pdftotext, and Python with the package arxiv_latex_cleaner"]
fn the_flat_body_survives_arxivs_cleaner_and_a_flat_folder() {
    let sandbox = crate::latex::awkward();
    sandbox.run("report m.json --width 345pt -o paper/out").exits(0);
    let document = |folder: &str, body: &str| {
        format!(
            "\\documentclass{{article}}\n\\input{{{folder}preamble}}\n\\begin{{document}}\n\\input{{{folder}{body}}}\n\\end{{document}}\n"
        )
    };
    sandbox.write("paper/main.tex", document("out/m/", "body"));
    let expected = compile(&sandbox, "pdflatex", "paper", "main");
    sandbox.write("paper/main.tex", document("out/m/", "body-flat"));
    sandbox.shell(&format!("{} -m arxiv_latex_cleaner paper", crate::support::python())).exits(0);
    assert_eq!(compile(&sandbox, "pdflatex", "paper_arXiv", "main"), expected);
    sandbox.write("flat/main.tex", document("", "body-flat"));
    sandbox.shell("cp paper/out/m/preamble.tex paper/out/m/body-flat.tex flat").exits(0);
    assert_eq!(compile(&sandbox, "pdflatex", "flat", "main"), expected);
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn guillemets_are_set_and_a_loop_in_tex_is_stopped() {
    let sandbox = crate::misreads::inputs();
    assert_eq!(sandbox.run("report guillemets.json --pdf").exits(0).err, "");
    has_in_order(&sandbox.shell("pdftotext out/guillemets/report.pdf -").out, &["«", "secret", "»"]);
    sandbox.run("report tex-loop.json --pdf --latex-timeout 3").exits(2).complains(&["did not finish", "`tex`"]);
}

#[test]
#[ignore = "needs pdflatex, pdftotext and LaTeX's Cyrillic fonts"]
fn pdflatex_sets_cyrillic_where_the_document_has_it() {
    let sandbox = crate::misreads::inputs();
    sandbox.run("figure cyrillic.json g -o g.tex").exits(0);
    let preamble = r"\documentclass{article}\usepackage[T2A]{fontenc}\usepackage{tikz}\usetikzlibrary{automata}";
    sandbox.write("paper.tex", format!(r"{preamble}\begin{{document}}\input{{g}}\end{{document}}"));
    has_in_order(&compile(&sandbox, "pdflatex", ".", "paper"), &["Ожидание"]);
}

#[test]
#[ignore = "needs pdflatex, pdftotext and acmart"]
fn no_float_is_lost_when_the_body_ends_a_balanced_paper() {
    let sandbox = Sandbox::holding("examples");
    for width in ["column", "page"] {
        sandbox.run(&format!("report robot.json --width {width}")).exits(0);
        let document = r"\documentclass[sigconf]{acmart}\title{Ours}\input{out/robot/preamble}
            \begin{document}\maketitle\input{out/robot/body}\end{document}";
        sandbox.write("paper.tex", document);
        let text = compile_allowing(&sandbox, "pdflatex", ".", "paper", &["Overfull"]);
        for (kind, command) in [("Figure", r"\bygonefigure"), ("Table", r"\bygonetable")] {
            for number in 1..=sandbox.read("out/robot/body.tex").matches(command).count() {
                assert!(text.contains(&format!("{kind} {number}:")), "{kind} {number} at {width}");
            }
        }
    }
}
