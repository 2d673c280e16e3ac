//! The property, and the letters in which it is defined.

use serde::Serialize;

use super::formulas::{TEXT_ROOM, estimate_of};
use crate::figure::Illustrator;
use crate::model::Model;
use crate::notation::{Math, metrics, typeset};
use crate::opacity::Direction;
use crate::question::Moment;
use crate::report::inline::Inline;

#[derive(Serialize)]
pub(super) struct Property {
    name: String,
    order: usize,
    delay: Option<usize>,
    forward: bool,
    backward: bool,
    secret: Option<Inline>,
    /// The number of secret states, if they are too many for `secret` to list.
    unlisted_secret: Option<usize>,
    regions: Option<Regions>,
    /// Whether the secret is that of a language.
    language: bool,
    onlooker: Inline,
    alpha: Inline,
    beta: Inline,
    estimate: Inline,
}

#[derive(Serialize)]
struct Regions {
    count: usize,
    /// All of them, unless they are too long to list.
    sets: Option<Inline>,
    /// Whether some states are in none.
    partial: bool,
    /// The components whose states they are, if they are that.
    components: Vec<Inline>,
}

fn regions(illustrator: &Illustrator<'_>) -> Option<Regions> {
    let regions = illustrator.model.question.regions()?;
    let fits = |sets: &Math| metrics::width(sets, 10.0) <= 2.0 * TEXT_ROOM;
    let sets =
        regions.blocks.iter().map(|block| illustrator.naming.states.set(block, TEXT_ROOM)).collect::<Option<Vec<_>>>();
    let sets = sets.map(|sets| Math::joined(sets, &Math::sign(',').then(Math::space()))).filter(fits);
    Some(Regions {
        count: regions.blocks.len(),
        sets: sets.map(Inline::from),
        partial: regions.blocks.iter().map(Vec::len).sum::<usize>() < illustrator.model.plant.states.len(),
        components: regions.components.iter().map(Inline::text).collect(),
    })
}

/// Letters for what is seen before and after the moment that are not names in the model.
fn word_letters(model: &Model) -> [Math; 2] {
    let names = || model.agents.iter().flat_map(|agent| &agent.labels).chain(&model.plant.events);
    let is_free = |letter: &char| names().all(|name| typeset(name) != Math::letter(*letter));
    let choices = [['α', 'β'], ['v', 'w'], ['x', 'y'], ['σ', 'τ'], ['ξ', 'ω']];
    choices.into_iter().find(|pair| pair.iter().all(is_free)).unwrap_or(choices[0]).map(Math::letter)
}

pub(super) fn property(illustrator: &Illustrator<'_>) -> Property {
    let (model, question) = (illustrator.model, &illustrator.model.question);
    let [alpha, beta] = word_letters(model);
    let (before, whole) = match question.moment() {
        Moment::Initial => (Math::epsilon(), beta.clone()),
        _ => (alpha.clone(), alpha.clone().then(beta.clone())),
    };
    let listed = question.secret().map(|states| illustrator.naming.states.set(states, TEXT_ROOM));
    let secret = |set: &Option<Math>| {
        Math::joined([illustrator.naming.formula("S")].into_iter().chain(set.clone()), &Math::sign('='))
    };
    Property {
        name: question.name(),
        order: question.order(),
        delay: question.delay(),
        forward: question.looks(Direction::Forward),
        backward: question.looks(Direction::Backward),
        secret: listed.as_ref().map(secret).map(Inline::from),
        unlisted_secret: question.secret().filter(|_| listed == Some(None)).map(<[_]>::len),
        regions: regions(illustrator),
        language: question.knowledge().is_language(),
        onlooker: illustrator.naming.formula(&format!("A_{}", question.order())).into(),
        alpha: alpha.into(),
        beta: beta.into(),
        estimate: estimate_of(illustrator, question.onlooker(), before, whole).into(),
    }
}
