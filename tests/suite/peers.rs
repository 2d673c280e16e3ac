//! Real Graphviz, real libFAUDES, and other tools' public files.

use serde_json::{Value, json};

use crate::formats::essence;
use crate::support::{Outcome, Sandbox, examples, files_under, project, random};

#[test]
#[ignore = "needs Graphviz's dot"]
fn dot_reads_every_figure_without_a_warning() {
    let sandbox = Sandbox::new();
    for path in examples().into_iter().chain([project("tests/fixtures/awkward-names.json")]) {
        sandbox.run_with(&["report", path.to_str().unwrap()]).exits(0);
    }
    for path in files_under(&sandbox.path("out"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|found| found == "dot"))
    {
        // Graphviz takes minutes to lay out hundreds of states, so those are only read.
        let format = if std::fs::read_to_string(&path).unwrap().lines().count() < 300 { "-Tsvg" } else { "-Tcanon" };
        assert_eq!(Outcome::of(sandbox.command("dot").arg(format).arg(&path), b"").exits(0).err, "", "{path:?}");
    }
    let svg = sandbox.shell("dot -Tsvg out/awkward-names/figures/g.dot").out;
    for name in [">\\input{x}<", ">ends with \\<", ">&lt;Esc&gt;<", ">[x](y)<"] {
        assert!(svg.replace("&#160;", " ").contains(name), "{name}");
    }
}

#[test]
#[ignore = "needs Python with the package faudes"]
fn libfaudes_reads_our_files_and_composes_as_we_do() {
    const COMPOSE: &str = "import faudes\n\
        left, right, both = faudes.System('left.gen'), faudes.System('right.gen'), faudes.System()\n\
        faudes.Parallel(left, right, both)\n\
        left.Write('copy.gen'); both.Write('both.gen')";
    let python = crate::support::python();
    for seed in 0..25 {
        let sandbox = Sandbox::with(&json!({"plant": ["left.gen", "right.gen"], "agents": [{}]}));
        for (name, seed, own_event) in [("left", seed, "\"a<&>'%\""), ("right", seed + 100, "\"+e+\"")] {
            let mut part = random::model(seed, 6);
            part["agents"] = json!([{"observes": ["a", "b", "c"]}]);
            sandbox.write("part.json", part.to_string().replace("\"a\"", own_event));
            sandbox.write(&format!("{name}.gen"), sandbox.run("convert part.json --to gen").exits(0).out);
        }
        Outcome::of(sandbox.command(&python).args(["-c", COMPOSE]), b"").exits(0);
        let read = |name: &str| sandbox.run(&format!("convert {name}")).exits(0).out;
        let parsed = |text: String| essence(&serde_json::from_str(&text).unwrap());
        assert_eq!(parsed(read("copy.gen")), parsed(read("left.gen")), "seed {seed}");
        // libFAUDES names a pair `x|y`.
        let ours = (0..36).fold(read("m.json"), |text, pair| {
            text.replace(&format!("({},{})", pair / 6, pair % 6), &format!("{}|{}", pair / 6, pair % 6))
        });
        assert_eq!(parsed(ours), parsed(read("both.gen")), "seed {seed}");
    }
}

fn rows(table: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(project(&format!("../shared/formats/{table}"))).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}

fn convert(file: &str, flags: &[&str]) -> Outcome {
    Sandbox::new()
        .run_with(&[&["convert", project(&format!("../shared/formats/{file}")).to_str().unwrap()], flags].concat())
}

/// States, transitions, events in use, initial states, and unobservable events in use.
fn counts(model: &Value) -> String {
    let length = |key: &str| model[key].as_array().unwrap().len();
    let events = model["transitions"].as_array().unwrap().iter().map(|step| step[1].as_str().unwrap());
    let used: std::collections::BTreeSet<_> = events.filter(|&event| event != "ε").collect();
    let hidden = used.iter().filter(|&&event| model["agents"][0]["observes"][event].is_null()).count();
    format!("{}/{}/{}/{}/{hidden}", length("states"), length("transitions"), used.len(), length("initial"))
}

#[test]
#[ignore = "needs the public files of ../shared/formats"]
fn public_files_give_their_counts() {
    let rows = [rows("expected.tsv"), rows("ides.tsv")].concat();
    assert!(rows.len() > 68);
    for mut row in rows {
        let mut outcome = convert(&row[0], &[]);
        if row[4] == "0" {
            outcome = outcome.exits(2).complains(&["no initial state"]);
            if row[1] == "0" {
                continue;
            }
            (outcome, row[4]) = (convert(&row[0], &["--initial", "s0"]), "1".into());
        }
        assert_eq!(counts(&outcome.exits(0).json()), row[1..6].join("/"), "{}", row[0]);
    }
}

#[test]
#[ignore = "needs the public files of ../shared/formats"]
fn public_files_that_are_unusual_are_read_rightly_or_refused() {
    // By the end of the file's name: the cause of a refusal, or the counts where the table has none.
    let known = [
        ("G_t_obs.fsm", "empty"),
        ("Estf.fsm", "is not declared"),
        ("parser.dot", "has no label"),
        ("__automata.dot", "--commas"),
        ("spa.dot", "10/11/5/2/0"),
        ("__asimplemachine.gen", "3/4/4/1/0"),
        ("cverysimple.gen", "2/2/2/1/0"),
        ("dist_3_spec2.gen", "4/7/2/1/0"),
    ];
    for row in rows("unusual.tsv") {
        let (file, reason) = (&row[0], &row[1]);
        let mut outcome = convert(file, &[]);
        if let Some((_, rest)) = reason.split_once("the first (") {
            outcome.exits(2).complains(&["automata: ", "--automaton"]);
            outcome = convert(file, &["--automaton", rest.split_once(") has").unwrap().0]);
        }
        let listed = reason.split_once("unobservable = ").and_then(|parts| parts.1.split(' ').next());
        match known
            .iter()
            .find(|entry| file.ends_with(entry.0))
            .map(|entry| entry.1)
            .or(listed)
            .unwrap_or("more than plain automata")
        {
            expected if expected.contains('/') => assert_eq!(counts(&outcome.exits(0).json()), expected, "{file}"),
            cause => drop(outcome.exits(2).complains(&[cause])),
        }
    }
}
