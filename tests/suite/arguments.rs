//! What the headline and the argument claim, read back from the brief and held against the definitions.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use bygone::{Analysis, Certificate, Model};
use serde_json::{Value, json};

use crate::support::markdown::{members, plain, table};
use crate::support::oracle::Oracle;
use crate::support::{Drawn, Sandbox, has_in_order, project_text, random, strings};

struct Case {
    model: Value,
    files: BTreeMap<String, String>,
    brief: String,
    result: Value,
}

impl Case {
    fn witness(&self) -> Option<[Vec<&str>; 2]> {
        self.result["witness"].as_object().map(|witness| ["alpha", "beta"].map(|key| strings(&witness[key])))
    }

    fn states(&self) -> Vec<&str> {
        strings(&self.model["states"])
    }
}

/// Reports on random models, under every kind of property. Leaks that need hindsight are rare, so they are sought.
fn cases() -> &'static [Case] {
    static CASES: OnceLock<Vec<Case>> = OnceLock::new();
    let case = |seed: u64| {
        let bare = random::model(seed, 7);
        let model = random::with_property(&bare, &random::properties(seed, &bare)[seed as usize % 20]);
        let read = Model::from_json(&model.to_string()).unwrap();
        let needs_hindsight =
            Analysis::new(&read).verify().unwrap().witness.is_some_and(|found| !found.beta.is_empty());
        (seed < 100 || needs_hindsight && (model["property"]["order"] == 2 || seed < 400)).then(|| {
            let files = Analysis::new(&read).report("m").unwrap_or_else(|error| panic!("{error}\n{model}"));
            let (brief, result) = (plain(&files["brief.md"]), serde_json::from_str(&files["result.json"]).unwrap());
            Case { model, files, brief, result }
        })
    };
    CASES.get_or_init(|| (0..900).filter_map(case).collect())
}

#[test]
fn candidates_and_rivals_are_those_of_the_definition() {
    let mut contested = 0;
    for seed in 0..400 {
        let bare = random::model(seed, 7);
        let model = random::with_property(&bare, &random::properties(seed, &bare)[seed as usize % 20]);
        let (result, oracle) = (Sandbox::with(&model).run("verify m.json --json").json(), Oracle::new(&model));
        let Some(witness) = result["witness"].as_object() else { continue };
        let expected = oracle.candidates(&strings(&witness["alpha"]), &strings(&witness["beta"]));
        contested += usize::from(expected.values().any(|rivals| !rivals.is_empty()));
        let expected: Value =
            expected.iter().map(|(state, rivals)| json!({"state": state, "rivals": rivals})).collect();
        assert_eq!(witness["candidates"], expected, "{model}");
    }
    assert!(contested > 30, "{contested}");
}

#[test]
fn the_robots_rivals_are_told_as_by_hand() {
    let sandbox = Sandbox::new();
    sandbox.write("m.json", project_text("examples/robot.json"));
    sandbox.run("report m.json").exits(0).prints(&["brief.md", "drawn in part: cc,"]);
    let rows = [
        "| linen | none |",
        "| atrium | ward, boiler | door door | {atrium, ward, boiler} | {atrium} |",
        "| ward | atrium, boiler | door tilt |",
        "| boiler | atrium, ward | door badge |",
        "figures/timeline.svg",
    ];
    has_in_order(&plain(&sandbox.read("out/m/brief.md")), &rows);
    has_in_order(
        &sandbox.read("out/m/report.md"),
        &["g.svg", "timeline.svg", "hindsight.svg", "violations.svg", "Forward"],
    );
    for name in ["timeline", "hindsight", "violations"] {
        for (format, extension) in [("dot", "dot"), ("svg", "svg"), ("tikz", "tex")] {
            let drawn = sandbox.run(&format!("figure m.json {name} --format {format}")).exits(0).out;
            assert_eq!(drawn, sandbox.read(&format!("out/m/figures/{name}.{extension}")));
        }
        sandbox.run(&format!("figure m.json {name} --delay 0")).exits(2).complains(&["is opaque"]);
        sandbox.run(&format!("figure m.json {name} --alpha clunk")).exits(2).complains(&["no violation"]);
    }
}

#[test]
fn the_headline_is_true() {
    for case in cases() {
        let (oracle, model) = (Oracle::new(&case.model), &case.model);
        let Some([alpha, beta]) = case.witness() else {
            let moments = || oracle.observations(4).into_iter().flat_map(|(alpha, beta)| oracle.moments(&alpha, &beta));
            assert!(!case.brief.contains("never knows, so") || moments().all(|at| !oracle.knows(&at.now)), "{model}");
            let meets_secret = model["property"]["secret"].is_null() || oracle.can_meet_the_secret();
            assert_eq!(case.brief.contains("for an empty reason"), !meets_secret, "{model}");
            assert_eq!(case.result.get("vacuous").is_some(), !meets_secret, "{model}");
            continue;
        };
        // Each form of the headline says that the first agent knows at every moment that it names, on every run.
        let (onlooker, [before, after]) = (format!("A{}", model["property"]["order"]), [alpha.concat(), beta.concat()]);
        let opening = match (&alpha[..], &beta[..]) {
            ([], []) => format!("Before {onlooker} has seen anything,"),
            (_, []) => format!("Once {onlooker} has seen {before},"),
            _ if model["property"]["initial_state"] == true => format!("Once {onlooker} has seen {after},"),
            ([], _) => format!("Let {onlooker} see {after}, and take any moment before"),
            _ => format!("Let {onlooker} see {before} and then {after}, and take any moment between"),
        };
        has_in_order(&case.brief, &["**G is not ", &opening]);
        assert!(oracle.violates(&alpha, &beta), "{model}");
        let moments = oracle.moments(&alpha, &beta);
        let knows_at_once = moments.iter().all(|at| oracle.knows(&at.then));
        assert!(
            knows_at_once || !case.brief.contains("current") && !case.brief.contains("needs no hindsight"),
            "{model}"
        );
        let shorter = oracle.observations((alpha.len() + beta.len()).saturating_sub(1));
        let leaks_sooner = shorter.iter().any(|(alpha, beta)| oracle.violates(alpha, beta));
        assert!(!(leaks_sooner && case.brief.contains("No shorter observation leaks")), "{model}");
    }
}

#[test]
fn each_row_of_rivals_is_true() {
    let (mut rows_seen, mut expressions) = (0, 0);
    for case in cases() {
        let (Some([alpha, beta]), Some(rows)) = (case.witness(), table(&case.brief, "candidates and their rivals"))
        else {
            continue;
        };
        let (oracle, states, model) = (Oracle::new(&case.model), case.states(), &case.model);
        let (candidates, moments) = (oracle.candidates(&alpha, &beta), oracle.moments(&alpha, &beta));
        assert_eq!(rows[1..].iter().map(|row| row[0]).collect::<Vec<_>>(), Vec::from_iter(candidates.keys().copied()));
        for row in &rows[1..] {
            let [rivals, then, now] = [1, 3, 4].map(|column| members(row[column], &states));
            assert_eq!(rivals, candidates[row[0]], "{model}");
            assert!(
                moments.iter().any(|at| (at.state, &at.then, &at.now) == (row[0], &then, &now)),
                "{row:?} of {model}"
            );
            if rivals.is_empty() {
                continue;
            }
            let pattern = row[2].replace(" or ", "|").replace(" + ", "|").replace('∗', "*");
            let [begins, is_all] = ["", "$"].map(|end| regex::Regex::new(&format!("^({pattern}){end}")).unwrap());
            for word in oracle.ways_on(row[0], &beta, 7) {
                assert!(begins.is_match(&word.concat()), "{word:?} after {row:?} of {model}");
            }
            for word in rivals.iter().flat_map(|rival| oracle.first_words(rival, 6)) {
                assert!(!is_all.is_match(&word.concat()), "{word:?} after {row:?} of {model}");
            }
            (rows_seen, expressions) = (rows_seen + 1, expressions + usize::from(pattern.contains('*')));
        }
    }
    assert!(rows_seen > 30 && expressions > 0, "{rows_seen} rows, {expressions} with a star");
}

#[test]
fn each_step_of_hindsight_at_order_1_is_true() {
    let mut rows_seen = 0;
    for case in cases() {
        let (Some([alpha, _]), Some(rows)) = (case.witness(), table(&case.brief, "How hindsight rules")) else {
            continue;
        };
        let (oracle, states) = (Oracle::new(&case.model), case.states());
        for row in &rows[1..] {
            let since: Vec<&str> =
                row[0].trim_start_matches("nothing").split("").filter(|label| !label.is_empty()).collect();
            assert_eq!(oracle.estimate(&alpha, &since), BTreeSet::from([members(row[2], &states)]), "{}", case.model);
            assert!(members(row[1], &states).iter().all(|rival| !oracle.first_words(rival, 8).contains(&since)));
            rows_seen += 1;
        }
    }
    assert!(rows_seen > 30, "{rows_seen}");
}

#[test]
fn the_automaton_of_violations_has_exactly_those_and_no_state_to_spare() {
    for case in cases().iter().filter(|case| case.witness().is_some()) {
        let dot = &case.files["figures/violations.dot"];
        let (drawn, oracle) = (Drawn::of_dot(dot), Oracle::new(&case.model));
        let dark =
            Drawn::of_dot(&dot.lines().filter(|line| line.contains("gray75")).collect::<Vec<_>>().join("\n")).states;
        let mut moves = BTreeMap::new();
        for edge in drawn.edges.iter().map(|edge| edge.split(' ').collect::<Vec<_>>()) {
            moves.extend(edge[1].split(',').map(|label| ((edge[0], label), edge[2])));
        }
        let property = &case.model["property"];
        let moment = if property["delay"] == 0 || property["initial_state"] == true { &[][..] } else { &["#"] };
        for (alpha, beta) in oracle.observations(4) {
            let end = [&alpha[..], moment, &beta]
                .concat()
                .into_iter()
                .try_fold("V0", |at, label| moves.get(&(at, label)).copied());
            assert_eq!(end.is_some_and(|end| dark.contains(end)), oracle.violates(&alpha, &beta), "{}", case.model);
        }
        // Two states, or a state and the dead one, are told apart by some word.
        let states: Vec<Option<&str>> = drawn.states.iter().map(|state| Some(state.as_str())).chain([None]).collect();
        let accepts = |state: Option<&str>| state.is_some_and(|state| dark.contains(state));
        let mut alike: BTreeSet<_> = states.iter().flat_map(|&a| states.iter().map(move |&b| (a, b))).collect();
        alike.retain(|&(a, b)| accepts(a) == accepts(b));
        for _ in &states {
            let (before, after) = (alike.clone(), |state: Option<_>, label| moves.get(&(state?, label)).copied());
            alike.retain(|&(a, b)| {
                ["u", "v", "x", "y", "#"].iter().all(|label| before.contains(&(after(a, label), after(b, label))))
            });
        }
        assert_eq!(alike.len(), states.len(), "{}", case.model);
    }
}

/// The table of a strategy, as the certificate that a reader could copy from it.
fn copied(rows: &[Vec<&str>], case: &Case) -> Certificate {
    let column = |row: &[&str], heading| rows[0].iter().position(|own| *own == heading).map(|at| row[at].to_owned());
    let (property, states) = (&case.model["property"], case.states());
    let pairs = property["order"] == 2 || property["secret"].is_null();
    let claim = |row: &Vec<&str>| {
        let (own, decoys) = (column(row, "real run in").unwrap(), column(row, "decoy in").unwrap());
        let names: Vec<&str> = decoys.split([',', '(', ')', ' ']).filter(|name| !["", "none"].contains(name)).collect();
        let phases = column(row, "moment").unwrap_or(if property["delay"] == 0 { "before" } else { "after" }.into());
        let on_side = |phase: &str| {
            json!({
                "phase": phase,
                "states": members(&own, &states),
                "decoys": names.chunks(1 + usize::from(pairs)).collect::<Vec<_>>(),
                "lasts": column(row, "labels").and_then(|labels| labels.parse::<u64>().ok()),
            })
        };
        phases.split(", ").map(on_side).collect::<Vec<_>>()
    };
    let claims: Vec<Value> = rows[1..].iter().flat_map(claim).collect();
    let tracks = if pairs { "pairs" } else { "states" };
    Certificate::from_json(
        &json!({"format": 1, "direction": "forward", "tracks": tracks, "claims": claims}).to_string(),
    )
    .unwrap()
}

#[test]
fn a_printed_strategy_is_a_proof() {
    let printed = cases().iter().filter_map(|case| Some((case, table(&case.brief, "A strategy that keeps")?)));
    let checked = printed.inspect(|(case, rows)| {
        let model = Model::from_json(&case.model.to_string()).unwrap();
        assert_eq!(Analysis::new(&model).find_flaw(&copied(rows, case)).unwrap(), None, "{}", case.brief);
    });
    assert!(checked.count() > 20);
}

/// One column of a walk as a run: its states, its events, and how many of those come before the moment.
fn run_in(rows: &[Vec<&str>], column: usize) -> (Vec<String>, Vec<String>, usize) {
    let (mut states, mut events, mut cut) = (Vec::<String>::new(), Vec::new(), 0);
    for row in rows {
        let parts: Vec<&str> = row[column].split(['–', '→']).map(str::trim).collect();
        assert!(states.last().is_none_or(|last| last == parts[0]), "{rows:?}");
        states.pop();
        states.extend(parts.iter().step_by(2).map(|&state| state.to_owned()));
        events.extend(parts.iter().skip(1).step_by(2).map(|&event| event.to_owned()));
        cut = if row[1] == "(the moment)" { events.len() } else { cut };
    }
    (states, events, cut)
}

#[test]
fn a_walk_shows_real_runs_that_look_alike_and_differ_at_the_moment() {
    let mut walks = 0;
    for (case, rows) in cases().iter().filter_map(|case| Some((case, table(&case.brief, "beside its decoy")?))) {
        let (oracle, model, last) = (Oracle::new(&case.model), &case.model, rows[0].len() - 1);
        let runs = [0, if last > 2 { 2 } else { 0 }, last].map(|column| run_in(&rows[1..], column));
        assert!(runs.iter().all(|run| oracle.is_run(&run.0, &run.1)), "{}", case.brief);
        let seen = |(_, events, cut): &(_, Vec<String>, usize), by_first: bool| {
            let label = |event: &String| if by_first { oracle.first_sees(event) } else { oracle.onlooker_sees(event) };
            [&events[..*cut], &events[*cut..]].map(|half| half.iter().filter_map(label).collect::<Vec<_>>())
        };
        assert_eq!(
            (seen(&runs[0], false), seen(&runs[1], true)),
            (seen(&runs[1], false), seen(&runs[2], true)),
            "{model}"
        );
        let [real, first, second] = runs.each_ref().map(|run| run.0[run.2].as_str());
        assert!(!oracle.knows(&BTreeSet::from([first, second])), "{}", case.brief);
        let [alpha, beta] = seen(&runs[0], false);
        assert!(oracle.counts(&alpha, &beta), "{model}");
        if case.brief.contains("On the real run A1 knows") {
            assert!(
                oracle.moments(&alpha, &beta).iter().any(|at| at.state == real && oracle.knows(&at.now)),
                "{model}"
            );
        }
        walks += 1;
    }
    assert!(walks > 20, "{walks}");
}
