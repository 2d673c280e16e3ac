//! Other tools' files, as people save them.

use serde_json::{Value, json};

use crate::support::{Sandbox, files_under, project, project_text, random};

/// The model's automaton and first agent, in an order that no format can change.
pub fn essence(model: &Value) -> Value {
    let sorted = |key: &str| {
        let mut items = model[key].as_array().unwrap().clone();
        items.sort_by_key(Value::to_string);
        items
    };
    json!([
        sorted("states"),
        sorted("events"),
        sorted("initial"),
        sorted("transitions"),
        model["agents"][0]["observes"]
    ])
}

fn read(name: &str, contents: impl AsRef<[u8]>, flags: &str) -> crate::support::Outcome {
    let sandbox = Sandbox::new();
    sandbox.write(name, contents);
    sandbox.run(&format!("convert {name} {flags}"))
}

fn fixture(name: &str) -> String {
    project_text(&format!("tests/fixtures/formats/{name}"))
}

#[test]
fn one_pump_in_every_format_and_encoding() {
    for path in files_under(&project("tests/fixtures/formats")) {
        let name = path.file_name().unwrap().to_str().unwrap();
        // .gen's names are ASCII by its rules, but files with others exist.
        let text = fixture(name).replace("dry", "séché");
        let mut observes = json!({"start": "start", "stop": "stop"});
        if name.ends_with(".dot") {
            observes["leak"] = json!("leak");
        }
        let transitions = [["off", "start", "on"], ["on", "leak", "séché"], ["on", "stop", "off"]];
        let expected = json!([["off", "on", "séché"], ["leak", "start", "stop"], ["off"], transitions, observes]);
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let variants: [Vec<u8>; 10] = [
            text.clone().into(),
            format!("\u{feff}{text}").into(),
            utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            text.chars().map(|c| c as u8).collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            format!("\n{}", text.replace('\n', " \t\n\n").replace(' ', "  ").replace('\t', "\t\t")).into(),
            text.trim_end().into(),
            text.replacen('é', "e\u{301}", 1).into(),
        ];
        for (index, bytes) in variants.iter().enumerate() {
            let name = if index % 2 == 0 { name.to_owned() } else { name.to_uppercase() };
            assert_eq!(essence(&read(&name, bytes, "").exits(0).json()), expected, "{name}, variant {index}");
        }
    }
}

#[test]
fn a_stray_byte_in_utf8_is_not_taken_for_a_code_page() {
    let bytes = ["2\nété\t0\t0\n".as_bytes(), b"caf\xe9\t0\t0\n"].concat();
    read("m.fsm", bytes, "").exits(2).complains(&["m.fsm:3:4", "UTF-8"]);
}

#[test]
fn fsm_oddities() {
    let desops = fixture("desops.fsm");
    read("m.fsm", desops.replacen('3', "4", 1), "").exits(2).complains(&["m.fsm:1:1", "announces 4 states but has 3"]);
    read("m.fsm", desops.replace("on\t0\t2", "on\t0\t3"), "")
        .exits(2)
        .complains(&["m.fsm:6:1", "announces 3 transitions but has 2"]);
    read("m.fsm", desops.replace("leak\tdry", "leak\tdyr"), "").exits(2).complains(&[
        "m.fsm:8:1",
        "`dyr` is not declared",
        "`dry`",
    ]);
    read("m.fsm", desops.replace("uo", "UO"), "").exits(0).complains(&["m.fsm:8:1", "DESops would take it"]);
    read("m.fsm", desops.replace("uc\tuo", "uo\tuc"), "").exits(2).complains(&["m.fsm:8:1", "not a transition"]);
    let observes = |text: String| {
        read("m.fsm", text, "").complains(&["both `o` and `uo`"]).json()["agents"][0]["observes"].clone()
    };
    assert_eq!(observes(desops.replace("leak", "stop")), json!({"start": "start"}));
    assert_eq!(observes("1 1\ns 1 2\na s uo\na s o\n".into()), json!({"a": "a"}));
    let odd = read(
        "m.fsm",
        "2\n('a', 1)\t0\t3\ngo on\tc\tc\to\t0.5\n\tc\tc\to\nEMPTY_TRACE\t('a', 1)\nc\t0\t0\nEVENTS\nspare\tuc\tuo\n",
        "",
    )
    .json();
    assert_eq!(
        odd["transitions"],
        json!([["('a', 1)", "go on", "c"], ["('a', 1)", "ε", "('a', 1)"], ["('a', 1)", "ε", "c"]])
    );
    assert_eq!(
        (&odd["events"], &odd["agents"][0]["observes"]),
        (&json!(["go on", "spare", "ε"]), &json!({"go on": "go on"}))
    );
    let veip = read("m.fsm", fixture("veip.fsm").replacen("3\t1", "3\t2", 1), "--file-secret").json();
    assert_eq!((&veip["initial"], &veip["property"]["secret"]), (&json!(["off", "on"]), &json!(["dry"])));
}

#[test]
fn gen_oddities() {
    let generator = |body: &str| read("m.gen", format!("<Generator> {body} </Generator>"), "");
    assert_eq!(
        generator(r#"<S> "2" "1" </S> <T> 1 a "1" </T> <I> 1 </I>"#).json()["transitions"],
        json!([["2", "a", "1"]])
    );
    let ranged = generator(
        "<S> <Consecutive> 3 5 </Consecutive> </S> <T> 3 a&lt;b 5 </T> <I> <Consecutive> 3 4 </Consecutive> </I>",
    )
    .json();
    assert_eq!((&ranged["initial"], &ranged["events"]), (&json!(["3", "4"]), &json!(["a<b"])));
    generator("<A> a </A>\n<T> 1 b 2 </T>").exits(2).complains(&["m.gen:2:5", "`b` is not declared"]);
    generator("<T> 1 a </T>").exits(2).complains(&["incomplete"]);
    generator("<T> 1 a 2 </T>").exits(2).complains(&["no initial state", "--initial"]);
    generator("<T> 1 a 2 </T> <I> 1 </I> <Clocks> c </Clocks>").exits(0).complains(&["clocks", "ignored"]);
}

#[test]
fn dot_oddities() {
    let graph = |body: &str, flags: &str| read("m.dot", format!("digraph {{\n{body}\n}}"), flags);
    for start in [
        "i [shape=point]; i -> p",
        "i [style=invis]; i -> p",
        "__start0 -> p [label=\"\"]",
        "p [root=true]",
        "p [style=\"state, initial\"]",
    ] {
        let model = graph(&format!("{start}; p -> q -> r [label=a]; alone"), "").exits(0).json();
        assert_eq!((&model["initial"], &model["states"]), (&json!(["p"]), &json!(["alone", "p", "q", "r"])), "{start}");
    }
    let list = "p -> q [label=\"a, f(1,2)\"]; q -> p [label=\"ϵ\"]";
    assert_eq!(
        graph(list, "--initial p").complains(&["m.dot:2:1", "2 events"]).json()["events"],
        json!(["a", "f(1,2)", "ε"])
    );
    assert_eq!(graph(list, "--initial p --commas keep").json()["events"], json!(["a, f(1,2)", "ε"]));
    let slashes =
        graph(r#"p -> q [label="a\nb"]; q -> p [label="cell\robot\go"]; p -> p [label="\lambda"]"#, "--initial p");
    assert_eq!(slashes.json()["events"], json!(["\\lambda", "a", "b", "cell\\robot\\go"]));
    graph("p -> q [label=\"1,1,L\"]", "--initial p").exits(2).complains(&["m.dot:2:1", "--commas"]);
    graph("p -> q [label=a]\nq -> r", "--initial p").exits(2).complains(&["m.dot:3:1", "has no label"]);
    graph("p -> q [label=a] } q -> p [label=b]", "--initial p").exits(2).complains(&["m.dot:2", "closing brace"]);
    let scripts = graph("p -> q [label=<x<SUB>1</SUB>>]; p -> r [label=<x<sup>1</sup>>, style=invis]", "--initial p");
    assert_eq!(scripts.complains(&["invisible edge"]).json()["events"], json!(["x^1", "x_1"]));
    graph("p -> [", "").exits(2).complains(&["m.dot:2", "not valid DOT"]);
}

#[test]
fn a_module_that_is_more_than_automata_is_refused_by_name() {
    for (element, name) in [
        ("<GuardActionBlock><Guards/></GuardActionBlock>", "guards"),
        ("<VariableComponent Name=\"x\"/>", "variables"),
        ("<Instance Name=\"x\"/>", "instances"),
    ] {
        read("m.wmod", fixture("waters.wmod").replacen("</Edge>", &format!("{element}</Edge>"), 1), "")
            .exits(2)
            .complains(&["m.wmod:20", name]);
    }
}

#[test]
fn several_automata_are_picked_or_composed() {
    let text = fixture("supremica.xml");
    let pump = &text[text.find("<Automaton ").unwrap()..text.find("</Automata>").unwrap()];
    let both =
        text.replace("</Automata>", &format!("{}</Automata>", pump.replace("pump", "spare").replace("leak", "drip")));
    read("m.xml", &both, "").exits(2).complains(&["2 automata: `pump`, `spare`", "--automaton", "--all-automata"]);
    read("m.xml", &both, "--automaton spare").exits(0).prints(&["drip"]);
    let composed = read("m.xml", &both, "--all-automata").json();
    assert_eq!(composed["states"], json!(["(dry,dry)", "(dry,on)", "(off,off)", "(on,dry)", "(on,on)"]));
    assert_eq!(composed["transitions"].as_array().unwrap().len(), 6);
    read("m.xml", &both, "--all-automata --max-states 3")
        .exits(3)
        .complains(&["synchronous composition", "--max-states"]);
}

#[test]
fn components_share_events_but_not_empty_moves() {
    let sandbox = Sandbox::new();
    sandbox.write("models/parts/pump.fsm", fixture("desops.fsm"));
    let blocker = json!({"name": "lock", "events": ["start", "stop", "ε"], "initial": "shut", "transitions": [["shut", "", "open"], ["open", "start", "open"]]});
    let ticker = json!({"initial": 0, "transitions": [[0, "ε", 0]]});
    sandbox.write("models/m.json", json!({"plant": ["parts/pump.fsm", blocker, ticker], "agents": [{}]}).to_string());
    let model = sandbox.run("convert models/m.json").exits(0).json();
    assert_eq!(model["states"], json!(["(dry,open,0)", "(off,open,0)", "(off,shut,0)", "(on,open,0)"]));
    assert!(!model["transitions"].to_string().contains("stop"));
    sandbox.run("report models/m.json --a2 start").exits(0);
    let parts = ["parallel composition", "pump | 3 | 3 | <i>start</i>, <i>stop</i> |", "plate-components.svg"];
    crate::support::has_in_order(&sandbox.read("out/m/report.md"), &parts);
}

#[test]
fn random_plants_survive_every_writer() {
    const NAMES: [&str; 8] = ["7", "0x1", "+o+", "<a&b>", "%c", "it's", "o", "EVENTS"];
    let sandbox = Sandbox::new();
    for seed in 0..60 {
        let mut model = random::model(seed, 8);
        let seen: Vec<_> = model["agents"][0]["observes"].as_object().unwrap().keys().cloned().collect();
        (model["agents"], model["initial"]) = (json!([{"observes": seen}]), json!(["1"]));
        let mut text = model.to_string();
        for (index, old) in ["0", "1", "a", "b"].into_iter().enumerate() {
            text =
                text.replace(&format!("\"{old}\""), &format!("\"{}!\"", NAMES[(seed as usize + index) % NAMES.len()]));
        }
        sandbox.write("m.json", text.replace("7!", "77").replace('!', ""));
        let original = sandbox.run("convert m.json").exits(0).json();
        for format in ["json", "fsm", "gen"] {
            sandbox
                .write(&format!("copy.{format}"), sandbox.run(&format!("convert m.json --to {format}")).exits(0).out);
            assert_eq!(
                essence(&sandbox.run(&format!("convert copy.{format}")).exits(0).json()),
                essence(&original),
                "{format}, seed {seed}"
            );
        }
    }
}

#[test]
fn writers_refuse_what_they_cannot_hold() {
    let example = project_text("examples/worked-example.json");
    read("m.json", &example, "--to fsm").exits(2).complains(&["cannot hold labels", "a second agent", "--plant-only"]);
    read("m.json", &example, "--to fsm --plant-only").exits(0).prints(&["a\t1\tc\tuo", "b\t2\tc\to"]);
    read("m.json", &example, "--to fsm --plant-only --initial 0,1").exits(2).complains(&["2 initial states"]);
    read("m.json", example.replace("\"5\"", "\"two words\""), "--to gen --plant-only")
        .exits(2)
        .complains(&["`two words`"]);
}
