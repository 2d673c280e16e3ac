//! Moves by source state, sorted and without repeats.

use super::Letter;
use crate::automaton::StateId;

pub(super) struct Table<T> {
    offsets: Vec<u32>,
    moves: Vec<(Letter, T)>,
}

impl<T: Copy + Ord> Table<T> {
    pub(super) fn new(state_count: usize, moves: impl Iterator<Item = (StateId, Letter, T)> + Clone) -> Self {
        let mut ends = vec![0u32; state_count + 1];
        moves.clone().for_each(|step| ends[step.0.index() + 1] += 1);
        (0..state_count).for_each(|state| ends[state + 1] += ends[state]);
        let filler = moves.clone().next().map(|(_, letter, rest)| (letter, rest));
        let mut placed = filler.map_or_else(Vec::new, |filler| vec![filler; ends[state_count] as usize]);
        for (from, letter, rest) in moves {
            placed[ends[from.index()] as usize] = (letter, rest);
            ends[from.index()] += 1;
        }
        let (mut offsets, mut start, mut kept) = (vec![0], 0, 0);
        for &end in &ends[..state_count] {
            if end as usize > start + 1 {
                placed[start..end as usize].sort_unstable();
            }
            for at in start..end as usize {
                if at == start || placed[at] != placed[kept - 1] {
                    placed[kept] = placed[at];
                    kept += 1;
                }
            }
            offsets.push(kept as u32);
            start = end as usize;
        }
        placed.truncate(kept);
        Self { offsets, moves: placed }
    }

    pub(super) fn empty() -> Self {
        Self { offsets: vec![0], moves: Vec::new() }
    }

    /// Adds a state, whose moves must be sorted.
    pub(super) fn push(&mut self, moves: impl Iterator<Item = (Letter, T)>) {
        self.moves.extend(moves);
        self.offsets.push(self.moves.len() as u32);
    }

    pub(super) fn state_count(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub(super) fn leaving(&self, state: StateId) -> &[(Letter, T)] {
        &self.moves[self.offsets[state.index()] as usize..self.offsets[state.index() + 1] as usize]
    }

    #[inline]
    pub(super) fn on(&self, state: StateId, letter: Letter) -> impl Iterator<Item = T> {
        let moves = self.leaving(state);
        let start = if letter == Letter::UNSEEN { 0 } else { moves.partition_point(|step| step.0 < letter) };
        moves[start..].iter().take_while(move |step| step.0 == letter).map(|step| step.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moves_are_sorted_and_a_repeat_is_dropped_only_within_its_state() {
        let (a, b) = (Letter(1), Letter(2));
        let moves = [(2, b, 'x'), (0, b, 'x'), (0, a, 'y'), (0, b, 'x'), (0, Letter::UNSEEN, 'z'), (0, a, 'x')];
        let table = Table::new(4, moves.into_iter().map(|(from, letter, to)| (StateId::new(from), letter, to)));
        let rows: Vec<_> = StateId::below(table.state_count()).map(|state| table.leaving(state)).collect();
        assert_eq!(rows, [&[(Letter::UNSEEN, 'z'), (a, 'x'), (a, 'y'), (b, 'x')][..], &[], &[(b, 'x')], &[]]);
        let on = |letter| table.on(StateId::FIRST, letter).collect::<String>();
        assert_eq!([Letter::UNSEEN, a, b, Letter::MOMENT].map(on), ["z", "xy", "x", ""]);
    }
}
