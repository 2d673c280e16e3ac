//! The facts about single observations and runs: the witness, the one stepped through, and the
//! runs that show why the verdict is what it is.

use serde_json::{Value, json};

use super::context::{MOST_MEMBERS, estimate_of, symbol};
use super::findings::Findings;
use super::inline::Inline;
use super::table::{Cell, Table};
use crate::automaton::StateId;
use crate::error::{Error, Result};
use crate::figure::{Focus, Scene};
use crate::model::Observation;
use crate::notation::Math;
use crate::opacity::Direction::{Backward, Forward};
use crate::opacity::{
    Abundance, Belief, Direction, Estimate, Explanation, Meeting, Split, doubting_run, own_estimate, run_showing,
    splits,
};

const MOST_SPLITS: usize = 8;
const MOST_TERMS: usize = 4;
const MOST_STEPS: usize = 24;

/// `a -x→ b -y→ c`. A long one loses its middle.
fn chain(states: Vec<Math>, labels: Vec<Math>) -> Math {
    let hidden = if labels.len() > MOST_STEPS { MOST_STEPS / 2..labels.len() - MOST_STEPS / 2 } else { 0..0 };
    let mut states = states.into_iter();
    let first = states.next().unwrap_or_default();
    labels.into_iter().zip(states).enumerate().fold(first, |chain, (index, (label, state))| {
        match hidden.contains(&index) {
            false => chain.then(Math::arrow(label)).then(state),
            true if index + 1 == hidden.end => {
                chain.then(Math::space()).then(Math::sign('…')).then(Math::space()).then(state)
            }
            true => chain,
        }
    })
}

fn observation(scene: &Scene<'_>, seen: &Observation) -> Value {
    let word = |labels: &[_]| Inline::from(scene.naming.word(scene.onlooker(), labels));
    json!({
        "alpha": word(&seen.alpha),
        "beta": word(&seen.beta),
        "reversed_beta": word(&seen.read(Backward)),
        "alpha_length": seen.alpha.len(),
        "beta_length": seen.beta.len(),
        "length": seen.len(),
    })
}

/// `M(γζ, γζζ)` for the agent with this index.
fn estimate_name(scene: &Scene<'_>, name: &str, agent: usize, seen: &Observation) -> Math {
    let word = |labels: &[_]| scene.naming.word(agent, labels);
    estimate_of(scene.model, name, word(&seen.alpha), word(&[&seen.alpha[..], &seen.beta].concat()))
}

/// `M(γζ, γζζ) = {{2}}`, or at order 1 `M₁(α, αα) = {2}`.
fn equation(scene: &Scene<'_>, seen: &Observation, estimate: &Estimate) -> Inline {
    let name = if scene.onlooker() == 0 { "M_1" } else { "M" };
    estimate_name(scene, name, scene.onlooker(), seen).equals(value(scene, estimate)).into()
}

fn value(scene: &Scene<'_>, estimate: &Estimate) -> Math {
    if scene.onlooker() == 0 {
        scene.naming.states(&estimate.concat(), MOST_MEMBERS)
    } else {
        scene.naming.estimate(estimate, &scene.study.problem, 2 * MOST_MEMBERS)
    }
}

fn run(findings: &Findings<'_>, run: &Split) -> Value {
    let (scene, naming) = (&findings.scene, &findings.scene.naming);
    let own = run.seen_through(&findings.problem.first);
    let path = chain(
        run.states.iter().map(|&state| naming.state(state)).collect(),
        run.events.iter().map(|&event| naming.event(event)).collect(),
    );
    json!({
        "path": Inline::from(path),
        "events": run.events.len(),
        "cut": run.cut,
        "state": Inline::from(naming.state(run.states[run.cut])),
        "before": Inline::from(symbol("s_1").equals(naming.events(&run.events[..run.cut]))),
        "after": Inline::from(symbol("s_2").equals(naming.events(&run.events[run.cut..]))),
        "seen": observation(scene, &run.seen_through(&findings.problem.second)),
        "estimate": Inline::from(estimate_name(scene, "M_1", 0, &own).equals(naming.states(&run.estimate(&findings.problem), MOST_MEMBERS))),
    })
}

/// The way through one direction's observer, and where it ends. `None` if a limit hides it.
fn walk(scene: &mut Scene<'_>, seen: &Observation, direction: Direction) -> Option<(Value, Belief)> {
    if !scene.model.question.looks(direction) {
        return Some((Value::Null, None));
    }
    let factor = scene.study.factor(direction);
    let path = scene.path(factor)?;
    let names = path.iter().map(|&state| scene.naming.observer_state(&scene.study, factor, state)).collect();
    let labels =
        seen.read(direction).into_iter().map(|label| scene.naming.label(scene.onlooker(), Some(label))).collect();
    let end = scene.node(factor, *path.last()?, scene.naming.fitting(MOST_MEMBERS));
    let contents = end.name.clone().equals(end.contents.unwrap_or_default());
    Some((
        json!({"path": Inline::from(chain(names, labels)), "end": Inline::from(end.name), "contents": Inline::from(contents)}),
        path.last().copied(),
    ))
}

/// `Y₂ ⋒ Y₂ⁱⁿᵛ = {B ∩ F} = {{2}}`, and the sets that it names.
fn meet(scene: &mut Scene<'_>, ends: [Belief; 2], terms: &[Meeting], estimate: &Estimate) -> (Inline, Option<Inline>) {
    let mut definitions = std::collections::BTreeMap::new();
    let mut term = |term: &Meeting| {
        let mut name = |direction, belief: Belief| {
            let Some(set) = belief else { return (direction == Forward).then(|| symbol("Q_0")) };
            let set = scene.study.first_set(direction, set);
            definitions.extend([scene.naming.definition(set, scene.naming.fitting(MOST_MEMBERS))]);
            Some(scene.naming.set(set).1)
        };
        Math::joined([name(Forward, term.before), name(Backward, term.after)].into_iter().flatten(), &Math::sign('∩'))
    };
    let terms = Math::abridged(terms.iter().map(&mut term), MOST_TERMS);
    if scene.onlooker() == 0 {
        return (Math::list(terms).equals(value(scene, estimate)).into(), None);
    }
    let mut formula = Math::set(terms).equals(value(scene, estimate));
    if let [Some(before), Some(after)] = ends {
        let names = [(Forward, before), (Backward, after)]
            .map(|(direction, state)| scene.naming.observer_state(&scene.study, scene.study.factor(direction), state));
        formula = Math::joined(names, &Math::sign('⋒')).equals(formula);
    }
    (formula.into(), Some(Math::joined(definitions.into_values(), &Math::sign(',').then(Math::space())).into()))
}

fn interleavings(scene: &Scene<'_>, seen: &Observation) -> Option<[Inline; 2]> {
    let events = |direction| {
        seen.read(direction).into_iter().map(move |label| scene.naming.interleaved(scene.onlooker(), direction, label))
    };
    let word = |first, second| {
        Math::joined(
            Math::abridged(events(first).chain(events(second)).collect::<Vec<_>>().into_iter(), MOST_STEPS),
            &Math::seam(),
        )
        .into()
    };
    (!seen.alpha.is_empty() && !seen.beta.is_empty()).then(|| [word(Forward, Backward), word(Backward, Forward)])
}

/// One run for each distinct estimate, as far as they can be had, and whether that is all of them.
fn representatives(
    findings: &mut Findings<'_>,
    focus: &Focus,
    terms: Option<&[Meeting]>,
) -> Result<(Vec<Split>, bool)> {
    let problem = &findings.problem;
    if problem.question.order == 1 {
        return Ok((vec![focus.run.clone()], true));
    }
    let mut runs = Vec::new();
    if focus.violates && problem.question.secret.is_none() {
        let states = own_estimate(problem, &problem.second, &focus.seen);
        for &state in states.iter().take(MOST_SPLITS) {
            runs.extend(run_showing(problem, &focus.seen, |at| at == state)?);
        }
        return Ok((runs, states.len() <= MOST_SPLITS));
    }
    let mut distinct: Vec<&Meeting> = terms.unwrap_or_default().iter().collect();
    distinct.sort_by_key(|term| (term.common.len(), &term.common));
    distinct.dedup_by_key(|term| &term.common);
    for term in distinct.iter().take(MOST_SPLITS) {
        runs.extend(findings.scene.study.run_of(&focus.seen, term).ok().flatten());
    }
    let all = !runs.is_empty() && runs.len() == distinct.len();
    Ok((if runs.is_empty() { vec![focus.run.clone()] } else { runs }, all))
}

/// The table of splits, and the estimate that it gives if it covers every case.
fn by_definition(
    findings: &mut Findings<'_>,
    focus: &Focus,
    terms: Option<&[Meeting]>,
) -> Result<(Value, Option<Estimate>)> {
    let found = splits(&findings.problem, &focus.seen, MOST_SPLITS)?;
    let (cases, covers) = match found.abundance {
        Abundance::Few => (found.all, true),
        _ => {
            let (runs, all) = representatives(findings, focus, terms)?;
            (runs.iter().map(|run| (run.events[..run.cut].to_vec(), run.events[run.cut..].to_vec())).collect(), all)
        }
    };
    let (problem, naming) = (&findings.problem, &findings.scene.naming);
    let sides = [Forward, Backward].map(|direction| problem.question.looks(direction));
    let shown = |pair: [Math; 2]| pair.into_iter().zip(sides).filter_map(|(math, shown)| shown.then_some(math));
    let (mut rows, mut estimate) = (Vec::new(), Vec::<Vec<StateId>>::new());
    for (before, after) in &cases {
        let own = Observation { alpha: problem.first.observe(before), beta: problem.first.observe(after) };
        let states = own_estimate(problem, &problem.first, &own);
        let split =
            Math::joined(shown([naming.events(before), naming.events(after)]), &Math::sign('·').then(Math::seam()));
        let seen = shown([naming.word(0, &own.alpha), naming.word(0, &own.beta)]);
        rows.push(
            [split].into_iter().chain(seen).chain([naming.states(&states, MOST_MEMBERS)]).map(Cell::from).collect(),
        );
        estimate.push(states);
    }
    estimate.sort_unstable();
    estimate.dedup();
    let header = [Math::joined(shown([symbol("s_1"), symbol("s_2")]), &Math::sign('·'))]
        .into_iter()
        .chain(shown([symbol(r"\ell_1(s_1)"), symbol(r"\ell_1(s_2)")]));
    let table = Table::new("splits", header.chain([symbol("M_1")]), rows);
    Ok((
        json!({"abundance": found.abundance, "count": cases.len(), "covers": covers, "table": table}),
        covers.then_some(estimate),
    ))
}

fn step(findings: &mut Findings<'_>, focus: &Focus) -> Result<Value> {
    let (seen, scene) = (&focus.seen, &mut findings.scene);
    let mut facts = observation(scene, seen);
    let [forward, backward] = [Forward, Backward].map(|direction| walk(scene, seen, direction));
    let ends = forward.as_ref().zip(backward.as_ref()).map(|(forward, backward)| [forward.1, backward.1]);
    let terms = ends.and_then(|ends| scene.study.meetings(ends[0], ends[1]).ok());
    let constructed = ends.and_then(|ends| scene.study.meet(ends[0], ends[1]).ok());
    let worked = ends
        .zip(terms.as_ref())
        .zip(constructed.as_ref())
        .map(|((ends, terms), estimate)| meet(scene, ends, terms, estimate));
    facts["interleavings"] = json!(interleavings(scene, seen).filter(|_| ends.is_some()));
    (facts["forward"], facts["backward"]) = (json!(forward.map(|walk| walk.0)), json!(backward.map(|walk| walk.0)));
    (facts["meet"], facts["sets"]) =
        (json!(worked.as_ref().map(|worked| &worked.0)), json!(worked.and_then(|worked| worked.1)));
    let (splits, defined) = by_definition(findings, focus, terms.as_deref())?;
    if constructed.as_ref().zip(defined.as_ref()).is_some_and(|(constructed, defined)| constructed != defined) {
        return Err(Error::internal("the constructions and the definition give different estimates"));
    }
    facts["splits"] = splits;
    facts["estimate"] = json!(constructed.or(defined).map(|estimate| equation(&findings.scene, seen, &estimate)));
    facts["violates"] = focus.violates.into();
    Ok(facts)
}

/// The context's `witness`, `step`, `breach` and `why`.
pub(super) fn gather(findings: &mut Findings<'_>) -> Result<Value> {
    let mut stepped = Value::Null;
    if let Some((focus, reason)) = findings.focus.clone() {
        stepped = step(findings, &focus)?;
        stepped["reason"] = json!(reason);
        stepped["is_witness"] = findings.violation.as_ref().is_some_and(|found| found.seen == focus.seen).into();
    }
    let violating_focus = findings.focus.as_ref().filter(|focus| focus.0.violates).map(|focus| &focus.0.run);
    let breach =
        violating_focus.or(findings.violation.as_ref().map(|found| &found.run)).map(|breach| run(findings, breach));
    let witness = findings.violation.as_ref().map(|found| {
        let mut facts = observation(&findings.scene, &found.seen);
        // Only without a secret is the present's estimate the same as that with nothing seen since.
        let applies = findings.problem.question.looks(Backward) || findings.problem.question.secret.is_none();
        facts["estimate"] = json!((applies && found.estimate_is_complete).then(|| equation(
            &findings.scene,
            &found.seen,
            &found.estimate
        )));
        facts
    });
    let why = findings.explanation.as_ref().map(|explanation| match explanation {
        Explanation::NeverKnows => json!({"kind": "never_knows"}),
        Explanation::Open => json!({"kind": "open"}),
        Explanation::KnowsUnnoticed(knowing) => {
            let doubting = doubting_run(&findings.problem, &knowing.seen_through(&findings.problem.second)).ok().flatten();
            json!({"kind": "unnoticed", "knowing": run(findings, knowing), "doubting": doubting.map(|doubting| run(findings, &doubting))})
        }
    });
    Ok(json!({"witness": witness, "step": stepped, "breach": breach, "why": why}))
}
