//! The contestants run against each other, each on a thread, in rounds of counted work.
//!
//! The answer of the earliest round wins, and within a round that of the first contestant. Nothing
//! that a contestant does depends on how far the others happen to be, so the result is the same on
//! every run and on any number of cores.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::Inclusion;
use super::decoys::Decoys;
use super::effort::{Effort, Going, Halt, Pace};
use super::search::{Answer, search};
use super::store::Store;
use crate::automaton::{Bound, Bounded, Budget, Direction, LimitReached};

/// What the first contestant may do alone. Most questions are settled before a thread would have started.
const HEAD_START: u64 = 300_000;
/// Where pairs are tracked, the first contestant's first round, for which the others wait. They have to
/// find the reachable pairs first, and starting that costs more than many a whole search.
const OPENING_FOR_PAIRS: u64 = 16_000_000;
/// The ticks of the first round, and of the longest: about a tenth of a millisecond, and a few.
const ROUND_TICKS: std::ops::RangeInclusive<u64> = 100_000..=4_000_000;
/// How many rounds a contestant may be ahead of another, so that threads seldom wait.
const LEAD: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contestant {
    Forward,
    Backward,
    /// The decoys, and then the forward search that they prune.
    Decoys,
}

/// The winner's answer, with the sets that it speaks of.
pub(super) struct Finish<'a> {
    pub answer: Answer,
    pub store: Store<'a>,
}

/// Why a contestant has no answer, and the greatest length at which it found nothing lacking.
type Stopped = (Halt, Option<usize>);

impl Contestant {
    pub(super) fn run<'a>(self, inclusion: &'a Inclusion, pace: Pace, budget: &Budget) -> Result<Finish<'a>, Stopped> {
        let mut store = Store::new(&inclusion.cover, Effort::new(pace, budget));
        let answer = match self {
            Self::Forward => search(inclusion, &mut store, Direction::Forward, None),
            Self::Backward => store
                .tracker
                .keep_to_reachable()
                .and_then(|()| search(inclusion, &mut store, Direction::Backward, None)),
            Self::Decoys => Decoys::new(inclusion, &mut store)
                .and_then(|decoys| search(inclusion, &mut store, Direction::Forward, Some(decoys))),
        };
        match answer {
            Ok(answer) => Ok(Finish { answer, store }),
            Err(halt) => Err((halt, store.effort().cleared())),
        }
    }
}

#[derive(Default)]
struct Lane {
    /// The memory held at the start of each round that it has asked for.
    bytes: Vec<usize>,
    has_ended: bool,
    has_answer: bool,
}

pub(super) struct Referee {
    lanes: Mutex<Vec<Lane>>,
    changed: Condvar,
    free_bytes: usize,
    /// What the first contestant's first round has beyond its share.
    opening: u64,
    /// One more than the greatest length cleared by anyone. It is only shown as progress.
    furthest: AtomicUsize,
}

impl Referee {
    fn lanes(&self) -> MutexGuard<'_, Vec<Lane>> {
        self.lanes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits until `lane` may start its next round, and gives that round's ticks.
    pub(super) fn next_round(&self, lane: usize, bytes: usize) -> Going<u64> {
        let mut lanes = self.lanes();
        lanes[lane].bytes.push(bytes);
        let round = lanes[lane].bytes.len();
        self.changed.notify_all();
        let is_outrun = |lanes: &[Lane]| winner(lanes).is_some_and(|best| best < (round, lane));
        let must_wait = |lanes: &mut Vec<Lane>| {
            let holds_back = |(index, other): (usize, &Lane)| {
                // The first contestant has a core to itself, and the others take turns on a second.
                let has_turn =
                    lane > 0 && index > 0 && !lanes[0].has_ended && (other.bytes.len(), index) < (round, lane);
                let is_opening = self.opening > 0 && lane > 0 && index == 0 && other.bytes.len() < 2;
                !other.has_ended && (other.bytes.len() + LEAD < round || has_turn || is_opening)
            };
            !is_outrun(lanes) && lanes.iter().enumerate().any(holds_back)
        };
        let lanes = self.changed.wait_while(lanes, must_wait).unwrap_or_else(PoisonError::into_inner);
        if is_outrun(&lanes) {
            return Err(Halt::Outrun);
        }
        // Every lane has told what it held at that round, or had ended by then.
        if let Some(known) = round.checked_sub(LEAD + 1) {
            let held: Vec<usize> = lanes.iter().map(|other| other.bytes.get(known).copied().unwrap_or(0)).collect();
            if held.iter().sum::<usize>() > self.free_bytes && held.iter().max() == Some(&held[lane]) {
                return Err(Halt::Crowded);
            }
        }
        let ticks = (ROUND_TICKS.start() * (16 + round as u64) / 16).min(*ROUND_TICKS.end());
        Ok(match (lane, round) {
            (0, 1) => ticks + self.opening,
            (0, _) => ticks,
            _ => ticks / (lanes.len() as u64 - 1),
        })
    }

    pub(super) fn furthest(&self, cleared: Option<usize>) -> Option<usize> {
        let ours = cleared.map_or(0, |length| length + 1);
        self.furthest.fetch_max(ours, Relaxed).max(ours).checked_sub(1)
    }
}

/// The round and the lane of the best answer so far.
fn winner(lanes: &[Lane]) -> Option<(usize, usize)> {
    lanes.iter().enumerate().filter(|(_, lane)| lane.has_answer).map(|(index, lane)| (lane.bytes.len(), index)).min()
}

/// Ends a lane however its thread ends, so that nobody waits for it in vain.
struct Entry {
    referee: Arc<Referee>,
    lane: usize,
    has_answer: bool,
}

impl Entry {
    fn run<'a>(mut self, by: Contestant, inclusion: &'a Inclusion, budget: &Budget) -> Result<Finish<'a>, Stopped> {
        let end = by.run(inclusion, Pace::Racing(self.referee.clone(), self.lane), budget);
        self.has_answer = end.is_ok();
        end
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        let lane = &mut self.referee.lanes()[self.lane];
        (lane.has_ended, lane.has_answer) = (true, self.has_answer);
        self.referee.changed.notify_all();
    }
}

/// The winner, or else why each contestant stopped.
fn race<'a>(inclusion: &'a Inclusion, contestants: &[Contestant], budget: &Budget) -> Result<Finish<'a>, Vec<Stopped>> {
    let referee = Arc::new(Referee {
        lanes: Mutex::new(contestants.iter().map(|_| Lane::default()).collect()),
        changed: Condvar::new(),
        free_bytes: budget.free_bytes(),
        opening: if inclusion.cover.leader_count > 1 { OPENING_FOR_PAIRS } else { 0 },
        furthest: AtomicUsize::new(0),
    });
    let runner = |lane: usize| {
        let entry = Entry { referee: referee.clone(), lane, has_answer: false };
        move || entry.run(contestants[lane], inclusion, budget)
    };
    let mut ends: Vec<_> = std::thread::scope(|scope| {
        let spawn = |lane| std::thread::Builder::new().spawn_scoped(scope, runner(lane));
        let others: Vec<_> = (1..contestants.len()).map(spawn).collect();
        let first = runner(0)();
        // A contestant that got no thread has its turn afterwards.
        let others = others.into_iter().map(|thread| match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => Err((Halt::Crowded, None)),
        });
        [first].into_iter().chain(others).collect()
    });
    match winner(&referee.lanes()) {
        Some((_, lane)) => ends.swap_remove(lane).map_err(|stopped| vec![stopped]),
        None => Err(ends.into_iter().filter_map(Result::err).collect()),
    }
}

pub(super) fn run<'a>(inclusion: &'a Inclusion, contestants: &[Contestant], budget: &Budget) -> Bounded<Finish<'a>> {
    let mut stops = vec![(Halt::Crowded, None)];
    if contestants.len() > 1 {
        let head_start = contestants[0].run(inclusion, Pace::Alone(HEAD_START), budget);
        match head_start.or_else(|_| race(inclusion, contestants, budget)) {
            Ok(finish) => return Ok(finish),
            Err(stopped) => stops = stopped,
        }
    }
    let (mut limits, mut cleared) = (Vec::new(), None);
    for (contestant, mut stopped) in contestants.iter().zip(stops) {
        cleared = cleared.max(stopped.1);
        // Whoever gave way for lack of memory may now have all of it.
        if stopped.0 == Halt::Crowded {
            match contestant.run(inclusion, Pace::Alone(u64::MAX), budget) {
                Ok(finish) => return Ok(finish),
                Err(again) => stopped = again,
            }
        }
        cleared = cleared.max(stopped.1);
        limits.extend(if let Halt::Limit(limit) = stopped.0 { Some(limit) } else { None });
    }
    let late = limits.iter().find(|limit| matches!(limit.bound, Bound::Time(_)));
    let limit = late.or(limits.first()).expect("with no answer, only a limit ends a contestant that runs alone");
    Err(LimitReached { cleared, ..*limit })
}
