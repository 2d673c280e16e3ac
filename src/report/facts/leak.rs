//! The argument for a leak: candidates, rivals, and what parts them.

use serde::Serialize;

use super::formulas::{CELL_ROOM, TEXT_ROOM, heading};
use super::model::Listing;
use super::runs::Run;
use crate::automaton::sets::Block;
use crate::automaton::{Expression, StateId};
use crate::figure::timeline;
use crate::notation::Math;
use crate::opacity::{Candidate, own_estimate, run_past_a_rival};
use crate::question::Observation;
use crate::report;
use crate::report::findings::Findings;
use crate::report::inline::Inline;
use crate::report::table::{Cell, Table};

/// With more candidates, those without a rival get no row.
const FEW_CANDIDATES: usize = 8;
/// A table of more lines loses the example estimates, and one of more than the second loses rows.
const COMFORTABLE_LINES: usize = 16;
const MOST_LINES: usize = 30;
/// Parting words are listed up to this many, and otherwise given by an expression of up to so many letters.
const MOST_WORDS: usize = 3;
const MOST_LETTERS: usize = 30;

#[derive(Serialize)]
pub(super) struct Leak {
    candidates: usize,
    candidate_set: Option<Inline>,
    /// How many candidates have a rival.
    contested: usize,
    /// At order 1, where all candidates have the same: how many rivals, and which.
    rivals: Option<usize>,
    rival_set: Option<Inline>,
    pub table: Option<Listing>,
    /// Whether the table has a row for each candidate without a rival too.
    lists_all: bool,
    has_estimates: bool,
    has_expression: bool,
    /// Whether some parting words are too many to write.
    has_gap: bool,
    /// The run that the figures follow, and the first agent's estimate of its moment, then and now.
    run: Run,
    then: Option<Inline>,
    now: Option<Inline>,
    timeline: Option<timeline::Shown>,
}

/// How a cell gives the words that part a candidate from its rivals.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Parting {
    Listed,
    Expression,
    TooMany,
}

fn parting(
    findings: &Findings<'_>,
    seen: &Observation,
    fitting: &[Vec<Block>],
    candidate: &Candidate,
) -> (Inline, Parting) {
    let naming = &findings.illustrator.naming;
    let too_many = || (Inline::text("too many to list"), Parting::TooMany);
    if candidate.rivals.is_empty() {
        return (Inline::text(""), Parting::Listed);
    }
    let Ok(dfa) = findings.problem.parting_words(seen, fitting, candidate) else { return too_many() };
    if let Some(words) = dfa.words(MOST_WORDS) {
        let words = words.iter().flat_map(|word| [Inline::text(" or "), naming.word(0, word).into()]);
        return (Inline::Run(words.skip(1).collect()), Parting::Listed);
    }
    Expression::of(&dfa, MOST_LETTERS)
        .map_or_else(too_many, |expression| (naming.expression(0, &expression).into(), Parting::Expression))
}

fn list(findings: &Findings<'_>, states: &[StateId]) -> Cell {
    match states {
        [] => Inline::text("none").into(),
        _ => findings.illustrator.naming.states.list_or_size(states, CELL_ROOM).into(),
    }
}

/// At order 2: a row for each candidate.
fn by_candidate(findings: &Findings<'_>, leak: &report::leak::Leak, facts: &mut Leak) -> Option<Listing> {
    let (problem, naming) = (&findings.problem, &findings.illustrator.naming);
    let fitting = problem.fitting_states(&leak.seen).ok()?;
    let has_row = |candidate: &&Candidate| facts.lists_all || !candidate.rivals.is_empty();
    let wanted: Vec<&Candidate> = leak.candidates.iter().filter(has_row).collect();
    let row = |candidate: &&Candidate| {
        let (words, kind) = parting(findings, &leak.seen, &fitting, candidate);
        let mut cells = vec![naming.state(candidate.state).into(), list(findings, &candidate.rivals), words.into()];
        let run = run_past_a_rival(problem, &leak.seen, candidate.state).ok().flatten();
        let estimates = run
            .iter()
            .flat_map(|run| [own_estimate(problem, problem.estimator(), &run.so_far(problem)), run.estimate(problem)]);
        cells.extend(estimates.map(|states| Cell::from(naming.states.set_or_size(&states, CELL_ROOM))));
        (cells, kind)
    };
    let (rows, kinds): (Vec<Vec<Cell>>, Vec<Parting>) = wanted.iter().take(MOST_LINES).map(row).unzip();
    let header = [
        Inline::text("candidate"),
        Inline::text("rivals"),
        heading("parted when ", naming.formula("A_1"), " sees"),
        Inline::text("estimate then"),
        Inline::text("now"),
    ];
    let table = |columns: usize, count: usize| {
        let rows = rows[..count].iter().map(|row| row[..columns].to_vec()).collect();
        Table::new("rivals", header[..columns].to_vec(), rows)
    };
    let is_comfortable = |table: Table| table.fitted().is_some() && table.lines() <= COMFORTABLE_LINES;
    facts.has_estimates =
        rows.iter().all(|row| row.len() == header.len()) && is_comfortable(table(header.len(), rows.len()));
    let columns = if facts.has_estimates { header.len() } else { 3 };
    let count = (2..=rows.len()).rfind(|&count| table(columns, count).lines() <= MOST_LINES).unwrap_or(1);
    facts.has_expression = kinds[..count].contains(&Parting::Expression);
    facts.has_gap = kinds[..count].contains(&Parting::TooMany);
    Some(Listing { table: table(columns, count), left_out: wanted.len() - count })
}

/// At order 1: a row for the moment, and one for each label that rules a rival out.
fn by_label(findings: &Findings<'_>, seen: &Observation, rivals: &[StateId]) -> Listing {
    let (problem, naming) = (&findings.problem, &findings.illustrator.naming);
    let (mut left, mut rows) = (rivals.to_vec(), Vec::new());
    for read in 0..=seen.beta.len() {
        let since = Observation { alpha: seen.alpha.clone(), beta: seen.beta[..read].to_vec() };
        let estimate = own_estimate(problem, problem.estimator(), &since);
        let out: Vec<StateId> = left.extract_if(.., |rival| estimate.binary_search(rival).is_err()).collect();
        if read == 0 || !out.is_empty() {
            let word = if read == 0 { Inline::text("nothing") } else { naming.word(0, &since.beta).into() };
            rows.push(vec![word.into(), list(findings, &out), naming.states.set_or_size(&estimate, CELL_ROOM).into()]);
        }
    }
    let left_out = rows.len().saturating_sub(COMFORTABLE_LINES);
    rows.drain(1..1 + left_out);
    let header = ["seen since the moment", "rivals that cannot show it", "estimate of the moment"].map(Inline::text);
    Listing { table: Table::new("rivals", header, rows), left_out }
}

pub(super) fn leak(findings: &Findings<'_>, timeline: Option<timeline::Shown>) -> Option<Leak> {
    let (leak, problem, names) = (findings.leak.as_ref()?, &findings.problem, &findings.illustrator.naming.states);
    let set = |states: &[StateId]| names.set(states, TEXT_ROOM).map(Inline::from);
    let states: Vec<StateId> = leak.candidates.iter().map(|candidate| candidate.state).collect();
    let rivals = &leak.candidates.first()?.rivals;
    let mut facts = Leak {
        candidates: states.len(),
        candidate_set: names.set(&states, TEXT_ROOM).map(Math::unbraced).map(Inline::from),
        contested: leak.candidates.iter().filter(|candidate| !candidate.rivals.is_empty()).count(),
        rivals: (problem.question.order() == 1).then_some(rivals.len()),
        rival_set: names
            .set(rivals, TEXT_ROOM)
            .filter(|_| problem.question.order() == 1)
            .map(Math::unbraced)
            .map(Inline::from),
        table: None,
        lists_all: states.len() <= FEW_CANDIDATES,
        has_estimates: false,
        has_expression: false,
        has_gap: false,
        run: Run::of(findings, &leak.run),
        then: set(&own_estimate(problem, problem.estimator(), &leak.run.so_far(problem))),
        now: set(&leak.run.estimate(problem)),
        timeline,
    };
    facts.table = match problem.question.order() {
        _ if facts.contested == 0 => None,
        1 => Some(by_label(findings, &leak.seen, rivals)),
        _ => by_candidate(findings, leak, &mut facts),
    };
    Some(facts)
}
