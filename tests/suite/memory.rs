//! What is counted against `--max-memory`, beside what is really used.

use serde_json::json;

use crate::misreads::inputs;
use crate::support::{BINARY, Outcome, Sandbox};

/// `preamble`, and then `edges` labelled edges among `nodes` nodes, each declared after `before_node`.
fn dot(preamble: &str, (nodes, before_node): (usize, &str), (edges, attributes): (usize, &str)) -> String {
    let node = |index| format!("{before_node} n{index};\n");
    let edge = |index: usize| {
        format!("n{} -> n{} [label=e{}{attributes}];\n", index % nodes, (index * 7 + index / nodes) % nodes, index % 50)
    };
    let statements: String = (0..nodes).map(node).chain((0..edges).map(edge)).collect();
    format!("digraph {{ {preamble}\nn0 [root=true];\n{statements}}}")
}

#[test]
fn defaults_that_are_set_again_cost_nothing_more() {
    let sandbox = Sandbox::new();
    sandbox.write("m.dot", dot("", (180, "node [shape=circle];"), (9000, "")));
    sandbox.run("convert m.dot --max-memory 64").exits(0);
}

#[test]
fn a_short_text_that_asks_for_much_is_refused() {
    let list = |stem: &str| (0..3000).map(|index| format!("{stem}{index} ")).collect::<String>();
    let sandbox = Sandbox::new();
    sandbox.write("m.dot", format!("digraph {{ {{{}}} -> {{{}}} [label=a] }}", list("p"), list("q")));
    sandbox.run("convert m.dot").exits(2).complains(&["--max-memory"]);
    sandbox.write("m.dot", dot(&format!("edge [a=\"{}\"]", "x".repeat(1 << 20)), (10, ""), (1000, "")));
    sandbox.run("convert m.dot").exits(2).complains(&["--max-memory"]);
}

/// The most memory that `verify` holds, in MiB.
fn measured(sandbox: &Sandbox, file: &str, flags: &[&str]) -> usize {
    let mut timed = sandbox.command("/usr/bin/time");
    let outcome = Outcome::of(timed.args(["-f", "%M", BINARY, "verify", file]).args(flags), b"");
    assert!(outcome.code < 2, "{file}: {}", outcome.err);
    outcome.err.lines().last().unwrap().parse::<usize>().unwrap() / 1024
}

#[test]
#[ignore = "needs GNU time"]
fn each_count_is_within_twice_the_real_use() {
    let defaults = (0..20).map(|key| format!("k{key}=\"{}\"", "v".repeat(40))).collect::<Vec<_>>().join(",");
    let list = |stem: &str| (0..300).map(|index| format!("{stem}{index} ")).collect::<String>();
    let cycles = |count: usize, length: usize| {
        let step = |part, at| json!([at, format!("e{part}_{at}"), (at + 1) % length]);
        let part =
            |part| json!({"initial": 0, "transitions": (0..length).map(|at| step(part, at)).collect::<Vec<_>>()});
        let plant: Vec<_> = (0..count).map(part).collect();
        json!({"plant": plant, "agents": [{"observes": ["e0_0"]}, {"observes": ["e1_1"]}]}).to_string()
    };
    let files = [
        ("edges.dot", dot("", (1000, ""), (40_000, ""))),
        ("nodes.dot", dot("", (50_000, ""), (10, ""))),
        ("attributes.dot", dot("", (1000, ""), (10_000, &format!(",{defaults}")))),
        ("edge-defaults.dot", dot(&format!("edge [{defaults}]"), (1000, ""), (20_000, ""))),
        ("node-defaults.dot", dot(&format!("node [{defaults}]"), (1000, ""), (40_000, ""))),
        ("lists.dot", format!("digraph {{ p0 [root=true] {{{}}} -> {{{}}} [label=a] }}", list("p"), list("q"))),
        ("many-parts.json", cycles(16, 2)),
        ("long-parts.json", cycles(3, 50)),
    ];
    let sandbox = Sandbox::new();
    for (name, text) in files {
        sandbox.write(name, text);
        let used = measured(&sandbox, name, &["--max-memory", "9000"]);
        let within = |mebibytes: usize| sandbox.run(&format!("convert {name} --max-memory {mebibytes}"));
        within(2 * used).exits(0);
        within(used / 2).complains(&["--max-memory"]);
    }
}

#[test]
#[ignore = "needs GNU time"]
fn eighteen_components_are_decided_within_the_default_limit() {
    let used = measured(&inputs(), "18-components.json", &[]);
    assert!(used < bygone::Limits::default().max_memory_mib, "{used} MiB");
}
