//! An order-2 estimate case by case: in a sentence where there is one case, and else as a table.

use serde::Serialize;

use super::Room;
use crate::automaton::{Dfa, Expression, LabelId, StateId};
use crate::figure::Illustrator;
use crate::notation::Math;
use crate::opacity::Direction;
use crate::opacity::cases::{Case, Continuation};
use crate::report::facts::formulas::{CELL_ROOM, estimate_symbol};
use crate::report::inline::Inline;
use crate::report::table::{Cell, Table};

/// Words are listed up to this many, and otherwise given by an expression of up to so many letters.
const MOST_WORDS: usize = 3;
const MOST_LETTERS: usize = 14;
const MOST_IN_A_SENTENCE: usize = 4;

#[derive(Serialize)]
pub(super) struct Cases {
    /// Whether what is observed after α rules any state out.
    narrows: bool,
    single: Option<Single>,
    pub table: Option<Table>,
    /// Whether the table has a regular expression, and words that may go on.
    has_expression: bool,
    has_prefix: bool,
    /// Whether it has only one string for each estimate, as the words are too many to write.
    has_examples: bool,
}

#[derive(Serialize)]
struct Single {
    before: Inline,
    current: Inline,
    several: bool,
    continuations: Vec<Clause>,
}

#[derive(Serialize)]
struct Clause {
    after: Inline,
    goes_on: bool,
    /// The one state, or the set.
    states: Inline,
    several: bool,
}

fn dotted(math: Math, goes_on: bool) -> Inline {
    Inline::from(if goes_on { math.then(Math::sign('⋯')) } else { math })
}

fn listed(illustrator: &Illustrator<'_>, words: &[Vec<LabelId>], goes_on: bool) -> Inline {
    let word = |word: &Vec<LabelId>| match goes_on && word.is_empty() {
        true => dotted(Math::default(), true),
        false => dotted(illustrator.naming.word(0, word), goes_on),
    };
    Inline::Run(words.iter().flat_map(|one| [Inline::text(" or "), word(one)]).skip(1).collect())
}

/// All the words of `dfa`, if they can be written, and whether that takes an expression.
fn all_words(illustrator: &Illustrator<'_>, dfa: &Dfa<LabelId>, goes_on: bool) -> Option<(Inline, bool)> {
    if let Some(words) = dfa.words(MOST_WORDS) {
        return Some((listed(illustrator, &words, goes_on), false));
    }
    let expression = Expression::of(dfa, MOST_LETTERS)?;
    let math = illustrator.naming.expression(0, &expression);
    let needs_brackets = goes_on && matches!(expression, Expression::Choice(_));
    Some((dotted(if needs_brackets { Math::tuple([math]) } else { math }, goes_on), true))
}

fn set(illustrator: &Illustrator<'_>, states: &[StateId]) -> Option<Math> {
    illustrator.naming.states.set(states, CELL_ROOM)
}

fn single(illustrator: &Illustrator<'_>, case: &Case, narrows: bool) -> Option<Single> {
    let words = |dfa: &Dfa<LabelId>| Some(listed(illustrator, &dfa.words(MOST_WORDS)?, false));
    let clause = |Continuation { after, goes_on, estimate }: &Continuation| {
        let states = if let [one] = estimate[..] { illustrator.naming.state(one) } else { set(illustrator, estimate)? };
        Some(Clause { after: words(after)?, goes_on: *goes_on, states: states.into(), several: estimate.len() > 1 })
    };
    let continuations = case.continuations.iter().filter(|_| narrows);
    let keeps_all = continuations.clone().any(|continuation| continuation.estimate == case.current);
    (!keeps_all && continuations.clone().count() <= MOST_IN_A_SENTENCE).then_some(())?;
    Some(Single {
        before: words(&case.before)?,
        current: set(illustrator, &case.current)?.into(),
        several: case.current.len() > 1,
        continuations: continuations.map(clause).collect::<Option<_>>()?,
    })
}

/// `facts` with a table, whose words are all given, or one for each row.
fn tabulated(illustrator: &Illustrator<'_>, all: &[Case], room: Room, mut facts: Cases) -> Option<Cases> {
    let (naming, is_initial) = (&illustrator.naming, !illustrator.model.question.looks(Direction::Forward));
    let (narrows, has_examples) = (facts.narrows, facts.has_examples);
    let columns = [!is_initial, !is_initial, narrows || is_initial, narrows || is_initial];
    let shown = |cells: [Inline; 4]| {
        cells.into_iter().zip(columns).filter_map(|(cell, is_shown)| is_shown.then_some(Cell::from(cell)))
    };
    let mut words = |dfa: &Dfa<LabelId>, goes_on: bool| {
        facts.has_prefix |= goes_on && columns[2];
        let (text, is_expression) = match has_examples {
            true => (listed(illustrator, &[dfa.shortest_word()?], goes_on), false),
            false => all_words(illustrator, dfa, goes_on)?,
        };
        facts.has_expression |= is_expression;
        Some(text)
    };
    let mut rows = Vec::new();
    for case in all {
        let mut first = Some([words(&case.before, false)?, set(illustrator, &case.current)?.into()]);
        for Continuation { after, goes_on, estimate } in &case.continuations {
            let [before, current] = first.take().unwrap_or(["", ""].map(Inline::text));
            rows.push(shown([before, current, words(after, *goes_on)?, set(illustrator, estimate)?.into()]).collect());
        }
    }
    let observed = |string| Inline::from(naming.labeling(0).then(naming.formula(string)));
    let header =
        [observed("(s_1)"), naming.formula("X").into(), observed("(s_2)"), estimate_symbol(illustrator, 0).into()];
    let table = Table::new("cases", shown(header), rows).within(room.width);
    table.fits(room.lines).then_some(Cases { table: Some(table), ..facts })
}

pub(super) fn cases(illustrator: &Illustrator<'_>, all: &[Case], room: Room) -> Option<Cases> {
    let narrows =
        all.iter().any(|case| case.continuations.iter().any(|continuation| continuation.estimate != case.current));
    let facts = |has_examples| Cases {
        narrows,
        single: None,
        table: None,
        has_expression: false,
        has_prefix: false,
        has_examples,
    };
    if let [case] = all
        && let Some(single) = single(illustrator, case, narrows)
    {
        return Some(Cases { single: Some(single), ..facts(false) });
    }
    (all.iter().map(|case| case.continuations.len()).sum::<usize>() <= room.lines).then_some(())?;
    [false, true].into_iter().find_map(|has_examples| tabulated(illustrator, all, room, facts(has_examples)))
}
