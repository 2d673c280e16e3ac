//! Regions from the names of states, or of components.

use std::collections::BTreeMap;

use super::names;
use super::plant::Plant;
use crate::automaton::StateId;
use crate::error::{Diagnostic, counted};
use crate::question::Regions;

impl Regions {
    pub(crate) fn of_lists(plant: &Plant, lists: &[Vec<StateId>]) -> Result<Self, Diagnostic> {
        let mut block_of = vec![None; plant.states.len()];
        for (list, block) in lists.iter().filter(|list| !list.is_empty()).zip(0..) {
            for state in list {
                if block_of[state.index()].replace(block).is_some_and(|other| other != block) {
                    let fault = Diagnostic::new(format!("state `{}` is in two regions", plant.states[state.index()]));
                    return Err(fault.hint("regions must not overlap"));
                }
            }
        }
        Ok(Self::new(block_of, Vec::new()))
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
        Ok(Self::new(block_of, components))
    }
}
