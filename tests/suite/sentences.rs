//! Models on which a loose sentence would be false.

use serde_json::Value;

use crate::support::markdown::{report, table};
use crate::support::{Sandbox, has_in_order, project_text};

fn model(path: &str) -> Value {
    serde_json::from_str(&project_text(path)).unwrap()
}

fn fixture(name: &str) -> Value {
    model(&format!("tests/fixtures/sentences/{name}.json"))
}

#[test]
fn each_agent_places_a_moment_by_its_own_labels() {
    let text = report(&fixture("justafter"), "");
    has_in_order(&text, &["see ss and then s, and take any moment between", "from what A1 itself saw"]);
    assert!(!text.contains("just after"));
}

#[test]
fn a_leak_before_the_first_label_is_not_one_of_the_start() {
    let text = report(&fixture("start-trivial"), "");
    has_in_order(&text, &["take any moment before it has seen any of that", "| 0 | 1 | a | {0, 1} | {0} |"]);
    assert!(!text.contains("at the start"));
    has_in_order(&report(&fixture("start-trivial"), "--initial-state"), &["no surprise", "only one initial state"]);
}

#[test]
fn two_moments_of_one_run_are_not_called_two_runs() {
    has_in_order(&report(&fixture("same-run"), ""), &["has the same steps, with the moment at another place"]);
}

#[test]
fn the_row_that_decides_is_shown() {
    let text = report(&fixture("no-evidence"), "");
    let rows = table(&text, "splits behind").unwrap();
    assert!(text.contains("is not a violation") && rows.iter().any(|row| row.last() == Some(&"{9, 10}")), "{rows:?}");
}

#[test]
fn constructions_that_gave_the_verdict_are_counted() {
    let text = report(&fixture("shift14"), "--method paper");
    has_in_order(&text, &["by the paper's method", "| 131,074 |"]);
    assert!(!text.contains("not built whole"));
}

#[test]
fn a_limit_is_not_blamed_on_what_only_rests_on_it() {
    let text = report(&model("examples/robot.json"), "--max-states 40");
    has_in_order(
        &text,
        &["(Theorem 3.3). It was not built whole, because a construction that it rests on", "or rests on one"],
    );
}

#[test]
fn an_empty_reason_is_told() {
    let cases = [
        ("unreach", "--secret 2", "no run reaches a secret state"),
        ("start2", "--initial-state --secret 1", "no initial state is secret"),
    ];
    for (name, flags, reason) in cases {
        has_in_order(&report(&fixture(name), flags), &["for an empty reason", reason, "says nothing about"]);
        Sandbox::with(&fixture(name)).run(&format!("verify m.json {flags}")).exits(0).prints(&["empty reason", reason]);
    }
}

#[test]
fn the_two_estimates_of_the_present_are_told_apart() {
    let text = report(&fixture("delay0"), "--delay 0 --secret 0,1,2");
    has_in_order(&text, &["M(ε) = {{0, 1}, {2}}", "JSON give M(ε, ε) = {{0}, {0, 1}, {2}}"]);
    assert!(!report(&fixture("delay0"), "--delay 0 --secret 0,1,2 --a2 a,b").contains("JSON"));
}

#[test]
fn the_labels_that_a_comparison_uses_are_shown() {
    let text = report(&model("examples/bygone-leak.json"), "--order 1");
    assert_eq!(table(&text, "What is seen").unwrap()[0], ["event", "ℓ1", "ℓ2"]);
}

#[test]
fn nothing_empty_is_tabulated_or_counted() {
    let text = report(&fixture("one"), "");
    assert!(table(&text, "What is seen").is_none() && !text.contains(" 0 states"), "{text}");
}
