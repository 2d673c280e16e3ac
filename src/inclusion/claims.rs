//! From a proof that nothing is lacking to a few claims that need nothing but each other.

use foldhash::fast::FixedState;
use indexmap::IndexSet;

use super::decoys::Decoys;
use super::halt::OrHalt;
use super::store::{SetId, Store};
use super::{Inclusion, Letter, Pair};
use crate::automaton::{Direction, StateId};

/// Up to this many pairs are tried as a new decoy. Among more, one is picked that suits many states.
const MOST_DECOYS_TRIED: usize = 200;
/// How many other states such a pick looks at.
const MOST_STATES_SUITED: usize = 64;
/// How often the claims are gone through for spare ones.
const MOST_SWEEPS: usize = 4;

/// Whatever `state` goes on to accept, within `lasts` labels if it says so, `set` accepts too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Claim {
    pub state: StateId,
    pub set: SetId,
    pub lasts: Option<usize>,
}

impl Claim {
    fn lasts_as_long_as(&self, other: &Self) -> bool {
        self.lasts.is_none_or(|ours| other.lasts.is_some_and(|theirs| ours >= theirs))
    }
}

/// What looks after a claim that is owed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Support {
    Claim(usize),
    Diagonal(Pair),
}

/// A claim that must hold because of the start, or because of another claim and a letter.
pub(super) struct Obligation {
    pub of: Option<(usize, Letter)>,
    owed: Claim,
    pub support: Support,
}

/// Claims that cover the start and each other's successors.
#[derive(Default)]
pub(super) struct Selection {
    pub claims: Vec<Claim>,
    pub obligations: Vec<Obligation>,
}

/// How a decoy is chosen where several would do.
#[derive(Clone, Copy)]
pub(super) enum Aim {
    /// Large models have many states that few decoys can serve.
    FewDecoys,
    /// This often does better on small models, and can wander off on large ones.
    FewClaims,
}

pub(super) struct Selector<'a, 's> {
    inclusion: &'a Inclusion,
    store: &'s mut Store<'a>,
    direction: Direction,
    decoys: Option<&'s Decoys>,
    aim: Aim,
    /// The claims that may be taken, by state, the smallest first.
    proved: Vec<Vec<Claim>>,
    taken: Vec<Vec<usize>>,
    decoys_taken: IndexSet<Pair, FixedState>,
    selection: Selection,
}

impl<'a, 's> Selector<'a, 's> {
    /// `proved` and `decoys` together must cover the start and all that follows.
    pub(super) fn select(
        inclusion: &'a Inclusion,
        store: &'s mut Store<'a>,
        direction: Direction,
        mut proved: Vec<Claim>,
        decoys: Option<&'s Decoys>,
        aim: Aim,
    ) -> OrHalt<Selection> {
        let count = inclusion.words.state_count();
        proved.sort_by_key(|claim| store[claim.set].count);
        let mut by_state = vec![Vec::new(); count];
        proved.into_iter().for_each(|claim| by_state[claim.state.index()].push(claim));
        let (taken, decoys_taken, selection) = (vec![Vec::new(); count], IndexSet::default(), Selection::default());
        let mut selector =
            Self { inclusion, store, direction, decoys, aim, proved: by_state, taken, decoys_taken, selection };
        let (set, lasts) = (selector.store.start(direction)?, inclusion.delay_from_start(direction));
        for state in inclusion.words.every_start(direction) {
            selector.settle(None, Claim { state, set, lasts })?;
        }
        let mut next = 0;
        while let Some(&claim) = selector.selection.claims.get(next) {
            for (letter, owed) in selector.successors(claim)? {
                selector.settle(Some((next, letter)), owed)?;
            }
            next += 1;
        }
        // A claim may have been needed only by one that went after it.
        for _ in 0..MOST_SWEEPS {
            let before = selector.selection.claims.len();
            selector.drop_spare_claims()?;
            if selector.selection.claims.len() == before {
                break;
            }
        }
        Ok(selector.selection)
    }

    fn successors(&mut self, claim: Claim) -> OrHalt<Vec<(Letter, Claim)>> {
        let mut successors = Vec::new();
        for &(letter, state) in self.inclusion.words.every_move(self.direction, claim.state) {
            let lasts = match (letter, claim.lasts) {
                (Letter::MOMENT, _) => self.inclusion.delay_from_moment(self.direction),
                (Letter::UNSEEN, lasts) | (_, lasts @ None) => lasts,
                (_, Some(0)) => continue,
                (_, Some(labels)) => Some(labels - 1),
            };
            let set = self.store.close_and_step(self.direction, claim.set, letter)?;
            successors.push((letter, Claim { state, set, lasts }));
        }
        self.store.effort().spend(40 * successors.len())?;
        Ok(successors)
    }

    fn covers(&mut self, claim: Claim, owed: Claim) -> OrHalt<bool> {
        let work = 30 + 8 * self.store[claim.set].width();
        self.store.effort().spend(work)?;
        Ok(claim.lasts_as_long_as(&owed) && self.store.is_subset(claim.set, owed.set))
    }

    /// What has been taken already and covers `owed`, other than the claim `besides`.
    fn support(&mut self, owed: Claim, besides: Option<usize>) -> OrHalt<Option<Support>> {
        let pair = self.inclusion.follower_of(self.direction, owed.state);
        if let Some(pair) = pair.filter(|&pair| self.store.contains(owed.set, pair)) {
            return Ok(Some(Support::Diagonal(pair)));
        }
        for at in 0..self.taken[owed.state.index()].len() {
            let index = self.taken[owed.state.index()][at];
            if Some(index) != besides && self.covers(self.selection.claims[index], owed)? {
                return Ok(Some(Support::Claim(index)));
            }
        }
        Ok(None)
    }

    fn settle(&mut self, of: Option<(usize, Letter)>, owed: Claim) -> OrHalt<()> {
        let support = match self.support(owed, None)? {
            Some(support) => support,
            None => {
                let claim = self.new_claim(owed)?;
                self.store.effort().meter.charge(2 * size_of::<Claim>())?;
                self.taken[claim.state.index()].push(self.selection.claims.len());
                self.selection.claims.push(claim);
                Support::Claim(self.selection.claims.len() - 1)
            }
        };
        self.store.effort().meter.charge(size_of::<Obligation>())?;
        self.selection.obligations.push(Obligation { of, owed, support });
        Ok(())
    }

    fn new_claim(&mut self, owed: Claim) -> OrHalt<Claim> {
        if !self.inclusion.words.is_useful(owed.state) {
            return Ok(Claim { set: self.store.collect([])?, lasts: None, ..owed });
        }
        if let Some(claim) = self.new_decoy(owed)? {
            return Ok(claim);
        }
        for at in 0..self.proved[owed.state.index()].len() {
            let claim = self.proved[owed.state.index()][at];
            if self.covers(claim, owed)? {
                return Ok(claim);
            }
        }
        // Sound even so: like any other, this claim stands only if its successors are covered.
        Ok(owed)
    }

    /// The earliest decoys in use that can serve `owed`.
    fn known_decoys(&mut self, decoys: &Decoys, owed: Claim, most: usize) -> OrHalt<Vec<Pair>> {
        self.store.effort().spend(30 * self.decoys_taken.len())?;
        let serves = |pair: &Pair| {
            self.store.contains(owed.set, *pair)
                && decoys.of(owed.state, owed.lasts).is_some_and(|all| self.store.contains(all, *pair))
        };
        Ok(self.decoys_taken.iter().copied().filter(serves).take(most).collect())
    }

    fn new_decoy(&mut self, owed: Claim) -> OrHalt<Option<Claim>> {
        let Some((decoys, all)) = self.decoys.and_then(|decoys| Some((decoys, decoys.of(owed.state, owed.lasts)?)))
        else {
            return Ok(None);
        };
        let mut tried = match self.aim {
            Aim::FewDecoys => self.known_decoys(decoys, owed, 1)?,
            Aim::FewClaims => Vec::new(),
        };
        if tried.is_empty() {
            let able = self.store.intersection(owed.set, all)?;
            if self.store[able].count <= MOST_DECOYS_TRIED {
                tried.extend(self.store.members(able));
            } else {
                tried = self.known_decoys(decoys, owed, MOST_DECOYS_TRIED)?;
                tried.extend(self.versatile(decoys, able, owed)?);
            }
        }
        let (lasts, mut best) = (owed.lasts.filter(|_| decoys.depend_on_delay()), None);
        // A decoy whose leader is the real state is the easiest to follow.
        let (leader, _) = self.inclusion.diagonal[owed.state.index()];
        for &pair in &tried {
            let claim = Claim { set: self.store.collect([pair])?, lasts, ..owed };
            let cost = if tried.len() > 1 { self.cost(decoys, claim)? } else { [0; 2] };
            let rank = (cost, !self.decoys_taken.contains(&pair), pair.0 != leader, pair);
            best = best.filter(|&(known, _)| known < rank).or(Some((rank, claim)));
        }
        self.decoys_taken.extend(best.map(|(rank, _)| rank.3));
        Ok(best.map(|(_, claim)| claim))
    }

    /// What taking `claim` would leave owed; the less the better.
    fn cost(&mut self, decoys: &Decoys, claim: Claim) -> OrHalt<[usize; 2]> {
        let (mut claims, mut new_decoys, mut choices) = (0, 0, 0);
        for (_, next) in self.successors(claim)? {
            choices += self.store[next.set].count;
            let covers_itself = next.state == claim.state && self.covers(claim, next)?;
            if !covers_itself && self.support(next, None)?.is_none() {
                claims += 1;
                let is_new =
                    !self.store.is_subset(claim.set, next.set) && self.known_decoys(decoys, next, 1)?.is_empty();
                new_decoys += usize::from(is_new);
            }
        }
        Ok(match self.aim {
            Aim::FewDecoys => [new_decoys, usize::MAX - choices],
            Aim::FewClaims => [claims, new_decoys],
        })
    }

    /// A member of `able` that is a decoy for many other states too.
    fn versatile(&mut self, decoys: &Decoys, mut able: SetId, owed: Claim) -> OrHalt<Option<Pair>> {
        let (words, mut nearby) = (&self.inclusion.words, vec![owed.state]);
        for next in 0..MOST_STATES_SUITED {
            let Some(&state) = nearby.get(next) else { break };
            for (_, target) in words.leaving(self.direction, state).filter(|step| step.0 != Letter::MOMENT) {
                nearby.extend((nearby.len() < MOST_STATES_SUITED && !nearby.contains(&target)).then_some(target));
            }
            let narrowed =
                decoys.of(state, owed.lasts).map_or(Ok(able), |theirs| self.store.intersection(able, theirs))?;
            able = if self.store[narrowed].count > 0 { narrowed } else { able };
        }
        Ok(self.store.members(able).next())
    }

    /// Drops each claim whose obligations others can take over, and then whatever only those needed.
    fn drop_spare_claims(&mut self) -> OrHalt<()> {
        let mut supported = vec![Vec::new(); self.selection.claims.len()];
        for (index, obligation) in self.selection.obligations.iter().enumerate() {
            if let Support::Claim(claim) = obligation.support {
                supported[claim].push(index);
            }
        }
        let mut is_dropped = vec![false; supported.len()];
        'claims: for spare in 0..supported.len() {
            let mut moved = Vec::new();
            for &obligation in &supported[spare] {
                let Obligation { of, owed, .. } = self.selection.obligations[obligation];
                if of.is_none_or(|(of, _)| of != spare && !is_dropped[of]) {
                    let Some(support) = self.support(owed, Some(spare))? else { continue 'claims };
                    moved.push((obligation, support));
                }
            }
            is_dropped[spare] = true;
            self.taken[self.selection.claims[spare].state.index()].retain(|&claim| claim != spare);
            for (obligation, support) in moved {
                self.selection.obligations[obligation].support = support;
                if let Support::Claim(claim) = support {
                    supported[claim].push(obligation);
                }
            }
        }
        self.selection.keep_what_is_owed();
        self.taken.iter_mut().for_each(Vec::clear);
        for (index, claim) in self.selection.claims.iter().enumerate() {
            self.taken[claim.state.index()].push(index);
        }
        Ok(())
    }
}

impl Selection {
    /// Keeps the claims that the start leads to, in breadth-first order.
    fn keep_what_is_owed(&mut self) {
        let mut obligations_of: Vec<Vec<Obligation>> =
            std::iter::repeat_with(Vec::new).take(self.claims.len() + 1).collect();
        self.obligations
            .drain(..)
            .for_each(|obligation| obligations_of[obligation.of.map_or(0, |(of, _)| of + 1)].push(obligation));
        let (claims, mut places) = (std::mem::take(&mut self.claims), vec![None; obligations_of.len()]);
        self.obligations = std::mem::take(&mut obligations_of[0]);
        let mut next = 0;
        while let Some(obligation) = self.obligations.get_mut(next) {
            next += 1;
            let Support::Claim(old) = obligation.support else { continue };
            let new = *places[old].get_or_insert(self.claims.len());
            obligation.support = Support::Claim(new);
            if new == self.claims.len() {
                self.claims.push(claims[old]);
                let renumbered = |obligation: Obligation| Obligation {
                    of: obligation.of.map(|(_, letter)| (new, letter)),
                    ..obligation
                };
                self.obligations.extend(obligations_of[old + 1].drain(..).map(renumbered));
            }
        }
    }
}
