//! Files in every form that libFAUDES accepts, read by it and by us.

use serde_json::{Value, json};

use crate::support::{Outcome, Sandbox, python};

/// Prints what libFAUDES reads in each file, or null.
const READ: &str = r#"
import faudes, json, sys

def read(path):
    try:
        g = faudes.System(path)
    except Exception:
        return None
    state = lambda index: g.StateName(index) or str(index)
    events = lambda keep: sorted(g.EventName(e) for e in g.Alphabet() if keep(e))
    return {
        "initial": sorted(map(state, g.InitStates())),
        "marked": sorted(map(state, g.MarkedStates())),
        "transitions": sorted(
            [state(x), g.EventName(e), state(y)]
            for x in g.States() for e in g.Alphabet() for y in g.States() if g.ExistsTransition(x, e, y)
        ),
        "seen": events(g.Observable),
        "uncontrollable": events(lambda e: not g.Controllable(e)),
    }

json.dump([read(path) for path in sys.argv[1:]], open("theirs.json", "w"))
"#;

fn ours(model: &Value) -> Value {
    let sorted = |list: &Value| {
        let mut items = list.as_array().cloned().unwrap_or_default();
        items.sort_by_key(Value::to_string);
        items
    };
    let seen: Vec<_> = model["agents"][0]["observes"].as_object().unwrap().keys().collect();
    json!({
        "initial": sorted(&model["initial"]),
        "marked": sorted(&model["marked"]),
        "transitions": sorted(&model["transitions"]),
        "seen": seen,
        "uncontrollable": sorted(&model["uncontrollable"]),
    })
}

/// A generator in tokens and one in XML, each as its parts: the usual spelling first, and then others.
/// A spelling after `?` is one that libFAUDES passes over or misreads, which we may refuse.
#[rustfmt::skip]
const FORMS: [&[&[&str]]; 2] = [
    &[
        &[r#"<Generator name="g" ftype="System">"#, r#"<Generator> "g""#, "<Generator> g", "% a comment\n<Generator name=\"g\">"],
        &["<Alphabet> a u", r#"<Alphabet> "a" +C+ "u""#, "<Alphabet> a 0x3 'u'"],
        &[
            "", "+o+", "+O+", "+Co+", "+oC+", "+C+", "+Oo+", "+cF+", "+C o+", "0x0", "0x1", "0x2", "0x3", "0xd",
            r#"<Observable value="false"/>"#, r#"<Controllable/> <Observable value="0"/>"#, "?+C+ +o+", "?0x3 +o+",
            "?<Note> x </Note> +o+", "% +o+\n",
        ],
        &["</Alphabet>"],
        &[
            "<States> p q r </States>", "<S> p q r </S>", "<States> p#1 q#2 r#3 </States>", "<States> r#3 q#2 p#1 </States>",
            "<States> p q r <Consecutive> 7 9 </Consecutive> </States>", "<States> p 0x1 q +x+ r </States>",
            r#"?<States> p q <State id="3" name="r"><Initial/></State> </States>"#,
            r#"?<States> p q <Initial/> r </States>"#,
        ],
        &["<TransRel> p a q q u r </TransRel>", "<T> 1 a 2 2 u 3 </T>", r#"<TransRel> "p" "a" 2 q u r 0x1 r u p </TransRel>"#,
            r#"?<TransRel> p a q <Transition x1="2" event="u" x2="3"/> </TransRel>"#],
        &["<InitStates> p </InitStates>", "<I> 1 3 </I>", "<InitStates> <Consecutive> 1 2 </Consecutive> </InitStates>",
            "?<Note/> <I> p </I>"],
        &["<MarkedStates> q </MarkedStates>", "<M> 2 r </M>", "<MarkedStates/>"],
        &["</Generator>", "?<Observable> a </Observable> </Generator>"],
    ],
    &[
        &[r#"<?xml version="1.0"?><Generator name="g" ftype="System"><Alphabet><Event name="a"/><Event name="u">"#],
        &[
            "", "<Observable/>", r#"<Observable value="false"/>"#, r#"<Observable value="False"/>"#,
            r#"<Observable value="0"/>"#, r#"<Observable value="0x0"/>"#, r#"<Observable value="True"/>"#,
            r#"<Observable value="2"/>"#, r#"<Observable value='false'></Observable>"#, r#"<Flags value="0x1"/>"#,
            r#"<Controllable value="False"/><Forcible/><Observable value="false"/>"#, "<Controllable/>", "+o+", "0x1",
            r#"<Observable value="false"/><Observable/>"#, r#"<!-- <Observable value="false"/> -->"#,
            r#"?<Observable value="FALSE"/>"#, r#"?<Observable value="no"/>"#, r#"?<observable value="false"/>"#,
            "?<Unobservable/>", "?<Observable>false</Observable>", r#"?<Note/><Observable value="false"/>"#,
        ],
        &[r#"</Event></Alphabet><StateSet><State id="1" name="p"><Initial/></State><State id="2" name="q">"#],
        &[
            "", "<Initial/>", r#"<Initial value="false"/>"#, r#"<Initial value="False"/>"#, r#"<Initial value="0"/>"#,
            r#"<Initial value="true"/>"#, "<Marked/><Initial/>", r#"<Marked value="false"/>"#, "<Marked></Marked>",
            r#"?<Initial value="no"/>"#, "?<initial/>", "?<Note/><Initial/>",
        ],
        &[r#"</State><State id="3"/>"#, r#"</State><Consecutive from="3" to="6"/>"#,
            r#"?</State><State id="3"/><state id="4"><Initial/></state>"#],
        &[r#"</StateSet><TransitionRelation><Transition x1="1" event="a" x2="2"/>"#],
        &[r#"<Transition x1="2" event="u" x2="3"/>"#, r#"<Transition x2="3" x1="2" event="u"></Transition>"#, "?2 u 3",
            r#"<Transition x1="q" event="u" x2="p"/>"#, r#"?<transition x1="2" event="u" x2="3"/>"#,
            r#"?<Group><Transition x1="2" event="u" x2="3"/></Group>"#],
        &["</TransitionRelation></Generator>", "?</TransitionRelation><InitStates> q </InitStates></Generator>"],
    ],
];

#[test]
#[ignore = "needs Python with the package faudes"]
fn every_form_is_read_as_libfaudes_reads_it_or_refused() {
    let mut texts = Vec::new();
    for parts in FORMS {
        for (varied, spellings) in parts.iter().enumerate() {
            for spelling in *spellings {
                let part = |(index, part): (usize, &&[&'static str])| if index == varied { *spelling } else { part[0] };
                let text: Vec<_> =
                    parts.iter().enumerate().map(part).map(|part| part.trim_start_matches('?')).collect();
                texts.push((text.join("\n") + "\n", spelling.starts_with('?')));
            }
        }
    }
    let sandbox = Sandbox::new();
    let names: Vec<_> = (0..texts.len()).map(|index| format!("{index}.gen")).collect();
    names.iter().zip(&texts).for_each(|(name, (text, _))| sandbox.write(name, text));
    Outcome::of(sandbox.command(&python()).args(["-c", READ]).args(&names), b"").exits(0);
    let theirs: Vec<Value> = serde_json::from_str(&sandbox.read("theirs.json")).unwrap();
    let mut differences = Vec::new();
    for ((name, (text, may_refuse)), theirs) in names.iter().zip(&texts).zip(&theirs) {
        let outcome = sandbox.run(&format!("convert {name}"));
        let agrees = if outcome.code == 0 { ours(&outcome.json()) == *theirs } else { *may_refuse };
        differences.extend((!agrees).then(|| format!("{text}theirs: {theirs}\nours: {}{}", outcome.out, outcome.err)));
    }
    assert!(differences.is_empty(), "{}", differences.join("\n\n"));
}
