//! 300 models whose answers were found by two other programs.

use bygone::{Analysis, Method, Model};
use serde_json::{Value, json};

use crate::support::project_text;
use crate::support::random::with_property;

fn rows() -> Vec<Value> {
    let rows: Vec<Value> =
        project_text("tests/fixtures/random.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(rows.len(), 300);
    rows
}

#[track_caller]
fn check(row: &Value, property: &Value, shortest: &Value) {
    let model = Model::from_json(&with_property(&row["model"], property).to_string()).unwrap();
    for method in [Method::Fast, Method::Paper] {
        let witness = Analysis::new(&model).method(method).verify().unwrap().witness;
        assert_eq!(
            json!(witness.map(|found| found.alpha.len() + found.beta.len())),
            *shortest,
            "{method:?}, {property}, {row}"
        );
    }
}

#[test]
fn verdicts_and_sizes() {
    for row in rows() {
        assert_eq!(row["opaque"], row["shortest"].is_null());
        check(&row, &json!({}), &row["shortest"]);
        let model = Model::from_json(&row["model"].to_string()).unwrap();
        for (name, expected) in row["sizes"].as_object().unwrap() {
            let size = Analysis::new(&model).size(name.parse().unwrap()).unwrap();
            assert_eq!(json!([size.states, size.transitions]), *expected, "{name} of {row}");
        }
    }
}

#[test]
fn delays_and_order_1() {
    for row in rows() {
        let order1 = &row["order1"];
        check(&row, &json!({"order": 1, "secret": order1["secret"]}), &order1["shortest"]);
        for (delay, shortest) in row["shortest_with_delay"].as_object().unwrap() {
            check(&row, &json!({"delay": delay}), shortest);
            check(
                &row,
                &json!({"order": 1, "secret": order1["secret"], "delay": delay}),
                &order1["shortest_with_delay"][delay],
            );
        }
    }
}
