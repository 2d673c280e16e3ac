//! Models that tell notions apart.

use bygone::{Analysis, ErrorKind, FindOptions, Model, Notion, Separation};
use serde_json::{Value, json};

use crate::support::oracle::Oracle;
use crate::support::random::{self, with_property};
use crate::support::{Sandbox, example, strings};

const NOTIONS: [&str; 16] = [
    "order-1-current-state",
    "order-1-1-step",
    "order-1-2-step",
    "order-1-infinite-step",
    "order-1-initial-state",
    "order-2-current-state",
    "order-2-1-step",
    "order-2-2-step",
    "order-2-bygone-state",
    "order-2-initial-state",
    "strong-0-step",
    "strong-1-step",
    "strong-2-step",
    "strong-infinite-step",
    "strong-current-state",
    "strong-initial-state",
];

fn holds(model: &Model, notion: Notion) -> bool {
    Analysis::new(&model.clone().with_notion(notion).unwrap()).verify().unwrap().is_opaque()
}

fn asking(holds: &str, fails: &str) -> FindOptions {
    let mut options = FindOptions::default();
    (options.holds, options.fails) = (vec![holds.parse().unwrap()], vec![fails.parse().unwrap()]);
    options
}

fn size(model: &Value) -> usize {
    model["states"].as_array().unwrap().len() + model["transitions"].as_array().unwrap().len()
}

/// So the table of implications is right, and has no gap.
#[test]
fn two_notions_are_told_apart_unless_one_implies_the_other() {
    let verdicts = |seed| {
        let plain = random::model(seed, 6);
        let model =
            Model::from_json(&with_property(&plain, &json!({"secret": [plain["states"][1]]})).to_string()).unwrap();
        NOTIONS.map(|notion| holds(&model, notion.parse().unwrap()))
    };
    let verdicts: Vec<_> = (0..1500).map(verdicts).collect();
    for (first, second) in (0..NOTIONS.len()).flat_map(|first| (0..NOTIONS.len()).map(move |second| (first, second))) {
        let mut options = asking(NOTIONS[first], NOTIONS[second]);
        options.secret = Some(true);
        match options.find().unwrap_or_else(|error| panic!("{options:?}: {error}")) {
            Separation::Found { model, .. } => {
                assert!(holds(&model, options.holds[0]) && !holds(&model, options.fails[0]))
            }
            _ => assert!(verdicts.iter().all(|of| !of[first] || of[second]), "{options:?}"),
        }
    }
}

/// Every model of two states with up to two transitions, and of three with up to one, judged by the definitions.
#[test]
fn what_is_called_smallest_is() {
    let mut least = usize::MAX;
    for (count, most) in [(1, 3), (2, 2), (3, 1)] {
        let states = &["0", "1", "2"][..count];
        let arrows = states
            .iter()
            .flat_map(|from| states.iter().flat_map(move |to| ["a", "b", "u"].map(|event| [*from, event, *to])));
        let arrows: Vec<_> = arrows.collect();
        let subset = |bits: usize| {
            states.iter().enumerate().filter(|(at, _)| bits >> at & 1 == 1).map(|entry| entry.1).collect::<Vec<_>>()
        };
        let longer = |sets: &Vec<Vec<[&'static str; 3]>>| {
            Some(sets.iter().flat_map(|set| arrows.iter().map(move |arrow| [&set[..], &[*arrow]].concat())).collect())
        };
        for transitions in std::iter::successors(Some(vec![vec![]]), longer).take(most + 1).flatten() {
            for (initial, secret) in
                (1..1 << count).flat_map(|initial| (1..1 << count).map(move |secret| (initial, secret)))
            {
                let plain = json!({"states": states, "initial": subset(initial), "transitions": transitions, "agents": [{"observes": {"a": "a", "b": "b"}}]});
                let leaks = |delay: usize| {
                    let model = with_property(&plain, &json!({"order": 1, "secret": subset(secret), "delay": delay}));
                    let oracle = Oracle::new(&model);
                    oracle.observations(3).iter().any(|(alpha, beta)| oracle.violates(alpha, beta))
                };
                if size(&plain) < least && !leaks(0) && leaks(1) {
                    least = size(&plain);
                }
            }
        }
    }
    let found = Sandbox::new()
        .run("find --holds current-state --fails 1-step")
        .exits(0)
        .complains(&["exhaustive", "is the smallest"])
        .json();
    assert_eq!(size(&found), least);
}

#[test]
fn the_model_printed_has_the_verdicts_and_the_shape_asked_for() {
    let sandbox = Sandbox::new();
    let cases = [
        ("order-2-1-step", "order-2-2-step", ""),
        ("4-step", "5-step", "--max-models 40000"),
        ("infinite-step", "strong-1-step", "--deterministic --no-dead-ends"),
        ("order-2-current-state", "order-2-bygone-state", "--deterministic --no-dead-ends --max-models 20000 --seed 3"),
    ];
    for (holds, fails, flags) in cases {
        let line = format!("find --holds {holds} --fails {fails} {flags}");
        let found = sandbox.run(&line).exits(0);
        sandbox.write("m.json", &found.out);
        assert_eq!(sandbox.run(&format!("verify m.json --notion {holds}")).exits(0).err, "");
        sandbox.run(&format!("verify m.json --notion {fails}")).exits(1);
        if flags.contains("deterministic") {
            let model = found.json();
            let leaving: Vec<_> =
                model["transitions"].as_array().unwrap().iter().map(|step| strings(step)[..2].to_vec()).collect();
            assert!(strings(&model["initial"]).len() == 1 && leaving.windows(2).all(|two| two[0] != two[1]), "{model}");
            assert!(
                strings(&model["states"]).iter().all(|state| leaving.iter().any(|step| step[0] == *state)),
                "{model}"
            );
            assert_eq!(sandbox.run(&line).out, found.out);
        }
    }
}

#[test]
fn what_cannot_be_is_told_from_what_was_not_found() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.run("find --holds 3-step --fails 2-step").exits(1).complains(&["3-step opacity implies"]).out,
        ""
    );
    sandbox.run("find --holds 7-step --fails 8-step --max-models 50").exits(3).complains(&["none of 50 models"]);
    sandbox.run("find").exits(2).complains(&["--holds"]);
    sandbox.run("find --holds 1-step --secret 1").exits(2).complains(&["--from"]);
    let mut options = asking("7-step", "8-step");
    options.max_models = 50;
    assert_eq!(options.find().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_users_model_is_shrunk_while_its_verdicts_stay() {
    let robot = example("robot");
    let sandbox = Sandbox::with(&robot);
    sandbox.run("find --from m.json --holds 1-step --fails 2-step -o small.json").exits(0);
    let small: Value = serde_json::from_str(&sandbox.read("small.json")).unwrap();
    assert!(
        3 * size(&small) < 2 * size(&robot)
            && strings(&small["states"]).iter().all(|name| strings(&robot["states"]).contains(name))
    );
    let steps = |model: &Value| model["transitions"].as_array().unwrap().clone();
    assert!(steps(&small).iter().all(|step| steps(&robot).contains(step)));
    assert!(
        size(&sandbox.run("find --from m.json --holds 1-step --fails 2-step --merge-states").json()) < size(&small)
    );
    sandbox.run("verify small.json --delay 1").exits(0);
    sandbox.run("verify small.json --delay 2").exits(1);
    sandbox.run("find --from m.json --holds 2-step").exits(2).complains(&["is not order-2-2-step opaque"]);
    for seed in 0..40 {
        let plain = random::model(seed, 9);
        let property = fastrand::Rng::with_seed(seed).choice(random::further_properties(seed, &plain)).unwrap();
        let model = Model::from_json(&with_property(&plain, &property).to_string()).unwrap();
        let small = Analysis::new(&model).shrink(&FindOptions::default()).unwrap();
        for notion in
            ["order-1-current-state", "order-2-bygone-state", "order-2-initial-state"].map(|name| name.parse().unwrap())
        {
            assert_eq!(holds(&small, notion), holds(&model, notion), "{notion} of {}", model.to_json());
        }
    }
}
