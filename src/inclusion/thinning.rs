//! Takes out of each claim the pairs that nothing needs.
//!
//! Every set starts empty. It gains a pair where it must accept, and a predecessor for each pair
//! that a set after it has gained, until nothing more is needed.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::claims::{Claim, Selection, Support};
use super::halt::OrHalt;
use super::store::{SetId, Store};
use super::{Inclusion, Letter, Pair};
use crate::automaton::Direction;

/// Up to this many claims are thinned one by one. Among more, those with the same set stay together.
const MOST_CLAIMS_APART: usize = 3_000;
/// How many predecessors are compared.
const MOST_PAIRS_TRIED: usize = 16;

struct Group {
    whole: SetId,
    needed: SetId,
    /// The groups that lead here, and by which letter.
    sources: BTreeSet<(usize, Letter)>,
}

struct Thinning<'a, 's> {
    store: &'s mut Store<'a>,
    direction: Direction,
    groups: Vec<Group>,
    grown: BTreeSet<usize>,
}

/// The same claims with smaller sets. They still cover each other.
pub(super) fn thin<'a>(
    inclusion: &'a Inclusion,
    store: &mut Store<'a>,
    direction: Direction,
    Selection { claims, obligations }: &Selection,
) -> OrHalt<Vec<Claim>> {
    let (empty, mut numbers, mut groups) = (store.collect([])?, HashMap::default(), Vec::new());
    let mut group_of = Vec::new();
    for (index, claim) in claims.iter().enumerate() {
        let key = (claim.set, if claims.len() <= MOST_CLAIMS_APART { index } else { 0 });
        group_of.push(*numbers.entry(key).or_insert_with(|| {
            groups.push(Group { whole: claim.set, needed: empty, sources: BTreeSet::new() });
            groups.len() - 1
        }));
    }
    let mut thinning = Thinning { store, direction, groups, grown: BTreeSet::new() };
    for obligation in obligations {
        let Some((of, letter)) = obligation.of else { continue };
        match obligation.support {
            Support::Claim(claim) => _ = thinning.groups[group_of[claim]].sources.insert((group_of[of], letter)),
            Support::Diagonal(pair) => thinning.lead_to(group_of[of], letter, vec![pair])?,
        }
    }
    let accepting = thinning.store.start(direction.opposite())?;
    let mut ends = claims.iter().zip(&group_of).filter(|(claim, _)| inclusion.words.accepts(direction, claim.state));
    ends.try_for_each(|(_, &group)| thinning.accept(group, accepting))?;
    while let Some(group) = thinning.grown.pop_last() {
        for (source, letter) in thinning.groups[group].sources.clone() {
            let needed = thinning.store.members(thinning.groups[group].needed).collect();
            thinning.lead_to(source, letter, needed)?;
        }
    }
    Ok(claims
        .iter()
        .zip(group_of)
        .map(|(claim, group)| Claim { set: thinning.groups[group].needed, ..*claim })
        .collect())
}

impl Thinning<'_, '_> {
    fn gain(&mut self, group: usize, pair: Pair) -> OrHalt<()> {
        let pairs: Vec<_> = self.store.members(self.groups[group].needed).chain([pair]).collect();
        self.groups[group].needed = self.store.collect(pairs)?;
        self.grown.insert(group);
        Ok(())
    }

    /// Makes sure that `group` holds one of `accepting`, and waits for that if others may bring it.
    fn accept(&mut self, group: usize, accepting: SetId) -> OrHalt<()> {
        let Group { whole, needed, .. } = self.groups[group];
        if self.store.tracker.meet(&self.store[needed], &self.store[accepting]) {
            return Ok(());
        }
        let able = self.store.intersection(whole, accepting)?;
        let pair = self.store.members(able).next();
        pair.map_or(Ok(()), |pair| self.gain(group, pair))
    }

    /// Makes sure that `letter` leads from `group` to all of `targets`.
    fn lead_to(&mut self, group: usize, letter: Letter, mut targets: Vec<Pair>) -> OrHalt<()> {
        loop {
            let Group { whole, needed, .. } = self.groups[group];
            let reached = self.store.close_and_step(self.direction, needed, letter)?;
            self.store.effort().spend(40 * targets.len() + 60)?;
            targets.retain(|&target| !self.store.contains(reached, target));
            let Some(&target) = targets.first() else { return Ok(()) };
            let target = self.store.collect([target])?;
            let leading = self.store.close_and_step(self.direction.opposite(), target, letter)?;
            let able = self.store.intersection(whole, leading)?;
            let mut ranked = Vec::new();
            let tried = if targets.len() == 1 { 1 } else { MOST_PAIRS_TRIED };
            for pair in self.store.members(able).take(tried).collect::<Vec<_>>() {
                let alone = self.store.collect([pair])?;
                let reached = self.store.close_and_step(self.direction, alone, letter)?;
                ranked.push((targets.iter().filter(|&&target| !self.store.contains(reached, target)).count(), pair));
            }
            // The whole set leads to every target, so there is one.
            let Some((_, pair)) = ranked.into_iter().min() else { return Ok(()) };
            self.gain(group, pair)?;
        }
    }
}
