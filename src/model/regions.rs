//! A partition of the states, for an agent who knows once it knows the region.

use std::collections::BTreeMap;

use super::names;
use super::plant::Plant;
use crate::automaton::StateId;
use crate::error::{Diagnostic, counted};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Regions {
    /// In the order given, each in ascending order. A state in none is a region of its own.
    pub blocks: Vec<Vec<StateId>>,
    /// For each state, its block.
    block_of: Vec<Option<u32>>,
    /// The components whose states the regions are, if they are that.
    pub components: Vec<String>,
}

impl Regions {
    /// `None` for a state stands for a region of its own.
    pub(crate) fn of_states(block_of: Vec<Option<u32>>) -> Self {
        let mut blocks = vec![Vec::new(); block_of.iter().flatten().max().map_or(0, |last| *last as usize + 1)];
        for (state, block) in StateId::below(block_of.len()).zip(&block_of) {
            block.iter().for_each(|&block| blocks[block as usize].push(state));
        }
        Self { blocks, block_of, components: Vec::new() }
    }

    pub(crate) fn new(plant: &Plant, lists: &[Vec<StateId>]) -> Result<Self, Diagnostic> {
        let mut block_of = vec![None; plant.states.len()];
        for (list, block) in lists.iter().filter(|list| !list.is_empty()).zip(0..) {
            for state in list {
                if block_of[state.index()].replace(block).is_some_and(|other| other != block) {
                    let fault = Diagnostic::new(format!("state `{}` is in two regions", plant.states[state.index()]));
                    return Err(fault.hint("regions must not overlap"));
                }
            }
        }
        Ok(Self::of_states(block_of))
    }

    /// A region for each state of the components that are `wanted`, by name or by number from 1.
    pub(crate) fn of_components(plant: &Plant, components: &[Plant], wanted: &[String]) -> Result<Self, Diagnostic> {
        let tuples: Option<Vec<Vec<&str>>> = plant.states.iter().map(|name| names::tuple_items(name)).collect();
        let arity = tuples.iter().flatten().map(Vec::len).min().filter(|&arity| arity > 1);
        let Some((tuples, arity)) = tuples.zip(arity) else {
            return Err(
                Diagnostic::new("the plant has no components").hint("list the regions, or compose it with `plant`")
            );
        };
        let called = |index: usize| components.get(index).and_then(|part| part.name.clone());
        let place = |name: &String| {
            let by_number =
                || name.parse::<usize>().ok().filter(|number| (1..=arity).contains(number)).map(|number| number - 1);
            (0..arity).find(|&index| called(index).as_ref() == Some(name)).or_else(by_number).ok_or_else(|| {
                let known = (0..arity).map(|index| called(index).unwrap_or_else(|| (index + 1).to_string()));
                Diagnostic::new(format!("none of the {} is `{name}`", counted(arity, "component"))).suggest(
                    name,
                    "component",
                    known.collect::<Vec<_>>(),
                )
            })
        };
        let places = wanted.iter().map(place).collect::<Result<Vec<_>, _>>()?;
        let mut blocks = BTreeMap::new();
        let mut block = |tuple: &Vec<&str>| {
            let next = blocks.len() as u32;
            Some(*blocks.entry(places.iter().map(|&place| tuple[place].to_owned()).collect::<Vec<_>>()).or_insert(next))
        };
        let block_of = tuples.iter().map(&mut block).collect();
        let components = places.iter().map(|&place| called(place).unwrap_or_else(|| (place + 1).to_string())).collect();
        Ok(Self { components, ..Self::of_states(block_of) })
    }

    pub(crate) fn block_of(&self, state: StateId) -> Option<usize> {
        self.block_of[state.index()].map(|block| block as usize)
    }

    pub(crate) fn are_together(&self, a: StateId, b: StateId) -> bool {
        a == b || self.block_of(a).is_some() && self.block_of(a) == self.block_of(b)
    }

    /// With each state at its new position, and in an order that does not depend on how they were listed.
    pub(super) fn canonical(&self, moved: &[usize]) -> Self {
        let mut blocks: Vec<Vec<usize>> =
            self.blocks.iter().map(|block| block.iter().map(|state| moved[state.index()]).collect()).collect();
        blocks.retain(|block| block.len() > 1);
        blocks.sort_by_key(|block| block.iter().copied().min());
        let mut block_of = vec![None; moved.len()];
        blocks.iter().zip(0..).for_each(|(block, index)| block.iter().for_each(|&state| block_of[state] = Some(index)));
        Self::of_states(block_of)
    }
}
