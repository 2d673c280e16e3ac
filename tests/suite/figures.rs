//! Names, options and pins in figures.

use serde_json::json;

use crate::support::{Drawn, Sandbox, has_in_order, project_text, worked_example};

fn chain(states: &[String]) -> serde_json::Value {
    let transitions: Vec<_> = states.windows(2).map(|pair| json!([pair[0], "a", pair[1]])).collect();
    json!({"initial": states[0], "transitions": transitions, "agents": [{"observes": ["a"]}, {"observes": ["a"]}]})
}

fn numbered(count: usize) -> Vec<String> {
    (0..count).map(|state| state.to_string()).collect()
}

#[test]
fn sets_get_indexed_names_when_letters_clash_or_run_out() {
    let states = |names: &[String], figure: &str| {
        Drawn::of_dot(&Sandbox::with(&chain(names)).run(&format!("figure m.json {figure}")).exits(0).out).states
    };
    assert!(states(&["A".into(), "B".into()], "observer-a1").into_iter().eq(["X0", "X1"]));
    assert!(states(&numbered(30), "observer-a1").contains("X29"));
    let clashing = states(&["Y0".into(), "Y_1".into()], "order2-observer");
    assert!(clashing.len() == 2 && clashing.iter().all(|name| !name.starts_with('Y')), "{clashing:?}");
}

#[test]
fn a_large_figure_is_a_part_unless_all_is_asked_for() {
    let sandbox = Sandbox::with(&chain(&numbered(70)));
    let count = |line: &str| sandbox.run(line).exits(0).out.matches("class=\"state").count();
    sandbox
        .run("figure m.json g --format svg")
        .prints(&["part of g", "of 70 states", "class=\"more\""])
        .complains(&["part of g", "--all"]);
    assert!(count("figure m.json g --format svg") < 70);
    assert_eq!(count("figure m.json g --format svg --all"), 70);
    assert_eq!(Drawn::of_dot(&sandbox.run("figure m.json g").out).states.len(), 70);
}

#[test]
fn emphasis_and_secrets_show_in_every_format() {
    let sandbox = Sandbox::with(&worked_example());
    for (format, witness, secret) in [
        ("dot", "penwidth=2", "diagonals"),
        ("svg", "state witness", "state secret"),
        ("tikz", "bygone witness", "bygone secret"),
    ] {
        let figure = |flags: &str| sandbox.run(&format!("figure m.json g --format {format} {flags}")).exits(0).out;
        assert!(figure("").contains(witness) && !figure("--no-emphasis").contains(witness), "{format}");
        assert!(figure("--secret 5 --no-emphasis").contains(secret) && !figure("").contains(secret), "{format}");
    }
    assert_eq!(sandbox.run("figure m.json composition --format svg").out.matches("violating").count(), 7);
    assert_eq!(sandbox.run("figure m.json composition-estimates").out.matches("{∅}").count(), 18);
}

#[test]
fn pinned_states_stay_where_they_are_put() {
    let mut model = worked_example();
    model["layout"] =
        json!({"g": {"0": [0, 0], "1": [0, -2], "2": [2.5, -2], "9": [5, 5]}, "order2-observer": {"Y0": [1, 3]}});
    let sandbox = Sandbox::with(&model);
    sandbox
        .run("figure m.json g --format tikz")
        .prints(&["(s0) at (0, 0)", "(s1) at (0, -2)", "(s2) at (2.5, -2)", "(s5) at"])
        .complains(&["`9`"]);
    sandbox.run("figure m.json g-inv --format tikz").prints(&["(s2) at (2.5, -2)"]);
    sandbox.run("figure m.json order2-observer --format tikz").prints(&["(s0) at (1, 3)"]);
}

#[test]
fn tikz_edges_are_attached_to_nodes() {
    let tikz = Sandbox::with(&worked_example()).run("figure m.json g --format tikz").out;
    let edges: Vec<_> = tikz.lines().filter(|line| line.contains(" edge[")).collect();
    assert_eq!(edges.len(), 7);
    assert!(edges.iter().all(|line| line.trim().starts_with("\\path (s") && !line.contains("controls")), "{tikz}");
    has_in_order(&tikz, &["(s2) edge[bygone edge, bend left", "(s3) edge[bygone edge, bend left"]);
}

#[test]
fn own_tex_reaches_latex_and_nothing_else_does() {
    let mut model = chain(&["q".into(), "\\input{x}".into()]);
    model["tex"] = json!({"q": "\\bar q"});
    let tikz = Sandbox::with(&model).run("figure m.json g --format tikz").exits(0).out;
    let code: String = tikz.lines().map(|line| line.split("; %").next().unwrap()).collect();
    assert!(code.contains(r"{\bar q}") && !code.contains(r"\input"), "{tikz}");
}

#[test]
fn awkward_names_stay_literal_in_svg_and_come_back_from_dot() {
    let sandbox = Sandbox::new();
    sandbox.write("m.json", project_text("tests/fixtures/awkward-names.json"));
    let svg = sandbox.run("figure m.json g --format svg").exits(0).out;
    let document = roxmltree::Document::parse(&svg).unwrap();
    let runs = document.descendants().filter(|node| node.has_tag_name("tspan"));
    let text: String = runs.filter_map(|node| node.text()).collect();
    for name in [
        "50%",
        "a&b",
        "<Esc>",
        "say \"hi\"",
        "-4",
        "状态",
        "$x$",
        "\\input{x}",
        "<script>alert(1)</script>",
        "{{ 7*7 }}",
        "ends with \\",
    ] {
        assert!(text.contains(name), "{name}");
    }
    sandbox.run("figure m.json g --format tikz").complains(&["standard fonts lack", "状"]);
    sandbox.run("figure m.json g -o g.dot").exits(0);
    let (original, read_back) = (sandbox.run("convert m.json").json(), sandbox.run("convert g.dot").json());
    for key in ["states", "events", "initial", "transitions"] {
        assert_eq!(original[key], read_back[key]);
    }
}
