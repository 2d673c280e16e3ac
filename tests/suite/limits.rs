//! Models whose constructions explode.

use serde_json::{Value, json};

use crate::support::{Sandbox, has_in_order, worked_example};

/// The first agent must remember the last `length` labels, so its observer has 2^length states.
fn shift_register(length: usize, leaks: bool) -> Value {
    let mut transitions = vec![json!([0, "a", 0]), json!([0, "b", 0]), json!([0, "a", 1])];
    transitions.extend((1..length).flat_map(|state| ["a", "b"].map(|event| json!([state, event, state + 1]))));
    transitions.push(json!([if leaks { 3 } else { 0 }, "c", 0]));
    let second = json!({"a": "x", "b": "x", "c": if leaks { "y" } else { "x" }});
    json!({"initial": [0, 1], "transitions": transitions, "agents": [{"observes": ["a", "b", "c"]}, {"observes": second}]})
}

#[test]
fn a_limit_is_exit_3_and_never_a_verdict() {
    let sandbox = Sandbox::with(&shift_register(40, false));
    let paper = sandbox.run("verify m.json --method paper --max-states 500").exits(3);
    assert_eq!(paper.complains(&["observer-a1", "500 states", "--max-states"]).out, "");
    assert_eq!(sandbox.run("verify m.json --max-states 2").exits(3).complains(&["the search", "--max-states"]).out, "");
    sandbox.run("verify m.json --method paper --max-memory 1").exits(3).complains(&[
        "observer-a1",
        "1 MiB",
        "--max-memory",
    ]);
    sandbox.run("report m.json --max-states 2").exits(3);
    assert!(!sandbox.path("out").exists());
    let sizes = sandbox.run("sizes m.json --json --max-states 500").exits(3).json();
    assert_eq!(
        (&sizes["constructions"]["observer-a1"]["complete"], &sizes["constructions"]["g"]["complete"]),
        (&json!(false), &json!(true))
    );
    sandbox.run("figure m.json g --max-states 2").exits(0).complains(&["no witness is emphasised"]);
}

#[test]
fn a_report_steps_through_what_it_cannot_build() {
    let sandbox = Sandbox::with(&shift_register(40, true));
    sandbox
        .run("report m.json --max-states 500")
        .exits(0)
        .prints(&["not opaque"])
        .complains(&["observer-a1", "--max-states"]);
    let result: Value = serde_json::from_str(&sandbox.read("out/m/result.json")).unwrap();
    assert_eq!(result["constructions"]["composition"]["complete"], false);
    let parts = [
        "too large to build",
        "Part of the observer",
        "step by step",
        " ⋒ ",
        "by its definition",
        "| observer | Obs<sub>A<sub>1</sub></sub> | at least 500 |",
    ];
    has_in_order(&sandbox.read("out/m/report.md"), &parts);
    has_in_order(&sandbox.read("out/m/figures/observer-a1.dot"), &["bygone_cut", "part of observer-a1"]);
    sandbox.run("convert out/m/figures/observer-a1.dot").exits(2).complains(&["only part"]);
}

#[test]
fn a_report_holds_at_every_limit() {
    let sandbox = Sandbox::with(&worked_example());
    let mut reports = 0;
    for limit in 1..=16 {
        let outcome = sandbox.run(&format!("report m.json --max-states {limit}"));
        if outcome.code != 3 {
            outcome.exits(0).prints(&["not opaque"]);
            has_in_order(&sandbox.read("out/m/report.md"), &["(G, v, vw) = {{2}}", "0 –a→ 1 –b→ 2 –b→ 3"]);
            reports += 1;
        }
    }
    assert!(reports > 8);
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    const LENGTH: usize = 30_000;
    let step = |chain: usize| (0..LENGTH).map(move |at| json!([chain + at, "a", chain + at + 1]));
    let transitions: Vec<_> = step(0).chain(step(2 * LENGTH)).chain([json!([LENGTH, "a", LENGTH + 1])]).collect();
    let sandbox = Sandbox::with(
        &json!({"initial": [0, 2 * LENGTH], "transitions": transitions, "agents": [{"observes": ["a"]}, {"observes": ["a"]}]}),
    );
    let witness = &sandbox.run("verify m.json --json --delay 0").exits(1).json()["witness"];
    assert_eq!(witness["run"]["cut"], LENGTH + 1);
}

#[test]
fn oversized_input_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("big.json", " ".repeat(2 << 20));
    sandbox.run("verify big.json --max-input 1").exits(2).complains(&["1 MiB", "--max-input"]);
    let many: String = (0..5000).map(|node| format!("n{node} ")).collect();
    let files = [
        ("a.dot", format!("digraph {{ {{{many}}} -> {{{many}}} }}"), "too many nodes and edges"),
        ("b.dot", format!("digraph {}", "{".repeat(9999)), "nested"),
        ("c.gen", "<Generator><S><Consecutive>1 99999999999</Consecutive></S><T/></Generator>".into(), "--max-states"),
        ("d.gen", "<a>".repeat(9999), "nested"),
        ("e.xml", format!("<Automata>{}{}</Automata>", "<a>".repeat(9999), "</a>".repeat(9999)), "nested"),
        ("f.xml", "<!DOCTYPE Automata [<!ENTITY x SYSTEM \"big.json\">]><Automata>&x;</Automata>".into(), "entity"),
    ];
    for (name, text, cause) in files {
        sandbox.write(name, text);
        sandbox.run(&format!("verify {name}")).exits(2).complains(&[name, cause]);
    }
}
