//! Several figures as one, what arrows can say, and the figures that a model names for itself.

use std::collections::BTreeSet;

use serde_json::json;

use crate::support::markdown::captures;
use crate::support::{Drawn, Sandbox, example, has_in_order, project, worked_example};

fn size(svg: &str) -> [f64; 2] {
    let found = &captures(r#"width="([\d.]+)pt" height="([\d.]+)pt""#, svg)[0];
    [0, 1].map(|at| found[at].parse().unwrap())
}

fn draw(sandbox: &Sandbox, line: &str) -> String {
    let outcome = sandbox.run(&format!("figure m.json {line}")).exits(0);
    assert_eq!(outcome.err, "", "{line}");
    outcome.out
}

#[test]
fn a_plate_has_each_part_under_its_letter_with_one_legend() {
    let (sandbox, parts) = (Sandbox::with(&worked_example()), ["g", "cc", "order2-observer"]);
    let states = |svg: &str| svg.matches("class=\"state").count();
    let alone: usize = parts.iter().map(|part| states(&draw(&sandbox, &format!("{part} --format svg")))).sum();
    for (flags, width) in [("", 469.0), ("--width column --font-size 8pt", 252.0)] {
        let plate = draw(&sandbox, &format!("{} --format svg {flags}", parts.join(" ")));
        assert!(states(&plate) == alone && size(&plate)[0] <= width, "{plate}");
        let tikz = draw(&sandbox, &format!("{} --format tikz {flags}", parts.join(" ")));
        has_in_order(&tikz, &["(a)", "(b)", "(c)"]);
        assert_eq!([tikz.matches("\\begin{tikzpicture}").count(), tikz.matches("[bygone legend").count()], [1, 1]);
        let fonts = BTreeSet::from_iter(captures(r"\\fontsize\{([\d.]+)", &tikz));
        assert!(fonts.len() == 1 && (flags.is_empty() || fonts.contains(&vec!["8"])), "{fonts:?}");
    }
}

#[test]
fn components_names_them_all() {
    let (sandbox, cell) = (Sandbox::new(), project("examples/production-cell.json"));
    let run =
        |names: &[&str]| sandbox.run_with(&[&["figure", cell.to_str().unwrap(), "--format", "tikz"], names].concat());
    let [all, each] =
        [&["components"][..], &["component-1", "component-2", "component-3"]].map(|names| run(names).exits(0).out);
    assert!(all.lines().skip(1).eq(each.lines().skip(1)) && all.contains("(c)"), "{all}\n{each}");
    Sandbox::with(&worked_example()).run("figure m.json g components").exits(2).complains(&["component"]);
}

#[test]
fn arrows_say_what_each_agent_sees() {
    let sandbox = Sandbox::with(&worked_example());
    for (arrows, expected) in [("events", "0 a 1"), ("a1", "0 a/ε 1"), ("a2", "0 a/γ 1"), ("both", "1 b/α/ζ 2")] {
        let edges = Drawn::of_dot(&draw(&sandbox, &format!("g --format dot --arrows {arrows}"))).edges;
        assert!(edges.contains(expected), "{edges:?}");
    }
}

#[test]
fn a_narrow_figure_is_whole_or_warns() {
    let sandbox = Sandbox::with(&worked_example());
    assert!(size(&draw(&sandbox, "observer-a1 --format svg --width 120pt"))[0] <= 120.0);
    let squeezed = sandbox.run("figure m.json cc-inv --format svg --width 60pt --font-size 12pt").exits(0);
    assert!(squeezed.err.starts_with("warning"), "{squeezed:?}");
    sandbox.run("figure m.json g --font-size 1pt").exits(2).complains(&["font size"]);
}

#[test]
fn four_states_make_no_tower_and_can_show_name_and_set() {
    let sandbox = Sandbox::with(&worked_example());
    for width in ["page", "column"] {
        let [width, height] = size(&draw(&sandbox, &format!("observer-a1 --format svg --width {width}")));
        assert!(height < width, "{width} by {height}");
    }
    let mut model = worked_example();
    model["notation"] = json!({"sets": "W"});
    let tikz = draw(&Sandbox::with(&model), "observer-a1 --format tikz --name-sets");
    has_in_order(&tikz, &["bygone split", "W_{0}", r"\{0,1\}"]);
}

#[test]
fn a_report_writes_and_checks_the_models_own_figures() {
    let mut model = example("office-leak");
    model["figures"] = json!({
        "running": {"show": ["g", "observer-a1"], "width": "column", "font_size": "8pt", "arrows": "both"},
        "alone": "cc",
    });
    let sandbox = Sandbox::with(&model);
    sandbox.run("report m.json").exits(0);
    for (format, extension) in [("svg", "svg"), ("tikz", "tex"), ("dot", "dot")] {
        let drawn =
            draw(&sandbox, &format!("g observer-a1 --width column --font-size 8pt --arrows both --format {format}"));
        assert_eq!(sandbox.read(&format!("out/m/figures/running.{extension}")).replace("running", "plate"), drawn);
    }
    sandbox.write("m.json", sandbox.run("convert m.json").exits(0).out);
    sandbox.run("report m.json --check").exits(0);
    model["figures"]["running"]["arrows"] = json!("a1");
    sandbox.write("m.json", model.to_string());
    sandbox.run("report m.json --check").exits(1).prints(&["running.svg"]);
    for (figures, cause) in [
        (json!({"../up": "g"}), "cannot be a file's"),
        (json!({"G": "g"}), "reports write anyway"),
        (json!({"mine": ["observer-1"]}), "no figure `observer-1`"),
        (json!({"mine": {"show": "g", "width": "wide"}}), "width"),
    ] {
        model["figures"] = figures;
        Sandbox::with(&model).run("verify m.json").exits(2).complains(&["m.json:1:", cause]);
    }
}
