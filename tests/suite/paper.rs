//! Every state and edge of the paper's figures, and its worked estimates.

use std::collections::BTreeSet;

use bygone::{Analysis, Construction, FigureFormat, LabeledAutomaton, Limits, Model, Style};
use serde_json::json;

use crate::support::{Drawn, worked_example};

fn set(items: &str) -> BTreeSet<String> {
    items.split(';').map(|item| item.trim().to_owned()).collect()
}

fn drawn(model: &serde_json::Value, construction: Construction, style: Style) -> Drawn {
    let model = Model::from_json(&model.to_string()).unwrap();
    Drawn::of_dot(&Analysis::new(&model).style(style).figure(construction, FigureFormat::Dot).unwrap())
}

#[track_caller]
fn check(figure: &Drawn, states: &str, initial: &str, edges: &str) {
    assert_eq!(figure.states, set(states));
    assert_eq!(figure.initial, set(initial));
    assert_eq!(figure.edges, set(edges));
}

fn example(construction: Construction) -> Drawn {
    drawn(&worked_example(), construction, Style::default())
}

#[test]
fn figure_2_self_composition() {
    let transitions =
        [("q0", "e1", "q0"), ("q0", "e2", "q0"), ("q0", "e3", "q1"), ("q0", "e4", "q2"), ("q1", "e5", "q1")];
    let system = LabeledAutomaton::new(&["q0"], &transitions, &[("e1", "a"), ("e3", "b"), ("e4", "b"), ("e5", "b")]);
    let both = system.concurrent_composition(&system, Limits::default()).unwrap();
    let edges =
        both.transitions().iter().map(|(from, event, to)| format!("{from} {event} {to}")).collect::<BTreeSet<_>>();
    let expected = "(q0,q0) (e1,e1) (q0,q0); (q0,q0) (e2,ε) (q0,q0); (q0,q0) (ε,e2) (q0,q0); (q0,q0) (e3,e4) (q1,q2);
        (q0,q0) (e3,e3) (q1,q1); (q0,q0) (e4,e3) (q2,q1); (q0,q0) (e4,e4) (q2,q2); (q1,q1) (e5,e5) (q1,q1)";
    assert_eq!(edges, set(expected));
    assert_eq!((both.states().len(), both.initial()), (5, vec!["(q0,q0)"]));
    assert_eq!((both.label("(e3,e4)"), both.label("(e2,ε)")), (Some("b"), None));
}

#[test]
fn two_different_automata_compose_on_their_labels() {
    let left = LabeledAutomaton::new(&["p"], &[("p", "x", "q"), ("p", "only", "r")], &[("x", "a"), ("only", "b")]);
    let right = LabeledAutomaton::new(&["0"], &[("0", "tau", "1"), ("1", "y", "2")], &[("y", "a")]);
    let both = left.concurrent_composition(&right, Limits::default()).unwrap();
    assert_eq!(both.transitions(), [("(p,0)", "(ε,tau)", "(p,1)"), ("(p,1)", "(x,y)", "(q,2)")]);
}

fn example_2_2() -> serde_json::Value {
    json!({
        "initial": ["q0"],
        "transitions": [["q0", "e1", "q0"], ["q0", "e2", "q3"], ["q0", "e3", "q1"], ["q0", "e4", "q2"], ["q1", "e5", "q1"]],
        "agents": [{"observes": {"e1": "a", "e3": "b", "e4": "b", "e5": "b"}}],
    })
}

#[test]
fn figure_3_observers() {
    let mut style = Style::default();
    style.spell_sets = true;
    let all = "q0; q1; q2; q3";
    check(
        &drawn(&example_2_2(), Construction::G, style),
        all,
        "q0",
        "q0 e1 q0; q0 e2 q3; q0 e3 q1; q0 e4 q2; q1 e5 q1",
    );
    // The paper's figure marks only q0 as initial, against its own definition.
    check(
        &drawn(&example_2_2(), Construction::GInv, style),
        all,
        all,
        "q0 e1 q0; q3 e2 q0; q1 e3 q0; q2 e4 q0; q1 e5 q1",
    );
    check(
        &drawn(&example_2_2(), Construction::ObserverA1Inv, style),
        "{q0,q1,q2,q3}; {q0}; {q0,q1}",
        "{q0,q1,q2,q3}",
        "{q0,q1,q2,q3} a {q0}; {q0,q1,q2,q3} b {q0,q1}; {q0,q1} a {q0}; {q0} a {q0}; {q0,q1} b {q0,q1}",
    );
    style.empty_set = true;
    check(
        &drawn(&example_2_2(), Construction::ObserverA1, style),
        "{q0,q3}; {q1,q2}; {q1}; ∅",
        "{q0,q3}",
        "{q0,q3} a {q0,q3}; {q0,q3} b {q1,q2}; {q1,q2} b {q1}; {q1,q2} a ∅; {q1} b {q1}; {q1} a ∅; ∅ a,b ∅",
    );
}

#[test]
fn example_2_2_estimates() {
    let model = Model::from_json(&example_2_2().to_string()).unwrap();
    let estimate = |beta: &[&str]| Analysis::new(&model).agent_estimate(1, &["a", "b", "b"], beta).unwrap();
    assert_eq!(estimate(&[]), ["q1"]);
    assert!(estimate(&["a", "b"]).is_empty());
    assert_eq!(estimate(&["b", "b"]), ["q1"]);
}

#[test]
fn figure_5_forward() {
    check(&example(Construction::G), "0; 1; 2; 3; 4; 5", "0", "0 a 1; 1 b 2; 2 b 3; 3 c 2; 3 a 4; 3 a 5; 4 d 4");
    let observer = example(Construction::ObserverA1);
    check(&observer, "A; B; C; D", "A", "A α B; B α C; C α B; C β D; D β D");
    assert_eq!(observer.legend, "A={0,1},B={2},C={3,4,5},D={4}");
    check(
        &example(Construction::Cc),
        "(0,A); (1,A); (2,B); (3,C); (4,C); (5,C); (4,D)",
        "(0,A)",
        "(0,A) (a,ε) (1,A); (1,A) (b,α) (2,B); (2,B) (b,α) (3,C); (3,C) (c,α) (2,B); (3,C) (a,ε) (4,C);
         (3,C) (a,ε) (5,C); (4,C) (d,β) (4,D); (4,D) (d,β) (4,D)",
    );
    check(
        &example(Construction::Order2Observer),
        "Y0={(0,A)}; Y1={(1,A)}; Y2={(2,B)}; Y3={(2,B),(3,C)}; Y4={(4,C),(5,C),(4,D)}",
        "Y0",
        "Y0 γ Y1; Y1 ζ Y2; Y2 ζ Y3; Y3 γ Y4; Y3 ζ Y3",
    );
}

#[test]
fn figure_6_inverse_and_its_observer() {
    let all = "0; 1; 2; 3; 4; 5";
    check(&example(Construction::GInv), all, all, "1 a 0; 2 b 1; 3 b 2; 2 c 3; 4 a 3; 5 a 3; 4 d 4");
    let observer = example(Construction::ObserverA1Inv);
    check(&observer, "E; F; G; B; H", "E", "E α F; E β G; F α F; G α B; G β G; B α H; H α B");
    assert_eq!(observer.legend, "B={2},E={0,1,2,3,4,5},F={0,1,2,3},G={3,4},H={0,1,3}");
}

#[test]
fn figure_7_inverse_composition() {
    let initial = "(0,E); (1,E); (2,E); (3,E); (4,E); (5,E)";
    check(
        &example(Construction::CcInv),
        &format!("{initial}; (0,F); (1,F); (2,F); (3,F); (3,G); (4,G); (2,B); (0,H); (1,H); (3,H)"),
        initial,
        "(1,E) (a,ε) (0,E); (2,E) (b,α) (1,F); (1,F) (a,ε) (0,F); (2,E) (c,α) (3,F); (2,F) (b,α) (1,F);
         (3,F) (b,α) (2,F); (2,F) (c,α) (3,F); (3,E) (b,α) (2,F); (4,E) (a,ε) (3,E); (4,E) (d,β) (4,G);
         (4,G) (a,ε) (3,G); (4,G) (d,β) (4,G); (3,G) (b,α) (2,B); (2,B) (b,α) (1,H); (2,B) (c,α) (3,H);
         (3,H) (b,α) (2,B); (1,H) (a,ε) (0,H); (5,E) (a,ε) (3,E)",
    );
}

#[test]
fn figure_8_order_2_inverse_observer() {
    check(
        &example(Construction::Order2ObserverInv),
        "Y0inv={(0,E),(1,E),(2,E),(3,E),(4,E),(5,E),(3,F),(4,G)}; Y1inv={(0,E),(3,E),(3,G)}; Y2inv={(1,F),(2,F),(3,F)};
         Y3inv={(2,F),(3,F),(2,B),(3,H)}; Y4inv={(0,F)}; Y5inv={(1,F),(2,F),(3,F),(2,B),(1,H),(3,H)}; Y6inv={(0,F),(0,H)}",
        "Y0inv",
        "Y0inv γ Y1inv; Y0inv ζ Y2inv; Y1inv ζ Y3inv; Y2inv γ Y4inv; Y3inv ζ Y5inv; Y5inv γ Y6inv; Y2inv ζ Y2inv;
         Y5inv ζ Y5inv",
    );
}

#[test]
fn figure_9_part_of_the_composition() {
    let composition = example(Construction::Composition);
    let state = |digits: &str| format!("(Y{},Y{}inv)", &digits[..1], &digits[1..]);
    let edges =
        "00 (ε,γ) 01; 00 (γ,ε) 10; 00 (ε,ζ) 02; 02 (ε,ζ) 02; 10 (ζ,ε) 20; 10 (ε,γ) 11; 10 (ε,ζ) 12; 01 (ε,ζ) 03;
        01 (γ,ε) 11; 02 (ε,γ) 04; 02 (γ,ε) 12; 20 (ζ,ε) 30; 20 (ε,γ) 21; 20 (ε,ζ) 22; 12 (ζ,ε) 22";
    for edge in set(edges) {
        let [from, label, to] = edge.split(' ').collect::<Vec<_>>()[..] else { panic!("{edge}") };
        assert!(composition.edges.contains(&format!("{} {label} {}", state(from), state(to))), "{edge}");
    }
    assert_eq!((composition.states.len(), composition.initial), (35, set("(Y0,Y0inv)")));
}

#[test]
fn example_3_7_verdict_and_estimate() {
    let model = Model::from_json(&worked_example().to_string()).unwrap();
    let analysis = Analysis::new(&model);
    assert_eq!(analysis.estimate(&["γ", "ζ"], &["ζ"]).unwrap(), [["2"]]);
    assert_eq!(analysis.current_estimate(&["γ", "ζ", "ζ"]).unwrap(), [vec!["2"], vec!["3", "4", "5"]]);
    let witness = analysis.verify().unwrap().witness.unwrap();
    assert_eq!((witness.alpha.concat(), witness.beta.len()), ("γζ".into(), 0));
    assert_eq!(
        (witness.run.states.concat(), witness.run.events.concat(), witness.run.cut),
        ("012".into(), "ab".into(), 2)
    );
}
