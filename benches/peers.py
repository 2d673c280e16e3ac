"""Times one peer on one model, and prints the seconds and the answer as JSON.

Usage: peers.py mata|mata-inclusion|faudes MODEL. The automata are built here from the definitions, and only the
peer's own work is timed. It is killed by SIGALRM after LIMIT_SECONDS of that.
"""

import json
import signal
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any, TypeVar

LIMIT_SECONDS = 30

State = TypeVar("State", bound=Hashable)
Label = str | None
Edges = list[tuple[int, Label, int]]


class Plant:
    def __init__(self, model: dict[str, Any], inverse: bool) -> None:
        self.first: dict[str, str] = model["agents"][0]["observes"]
        self.second: dict[str, str] = model["agents"][1]["observes"]
        self.moves: dict[str, list[tuple[str, str]]] = defaultdict(list)
        states = set(model["initial"])
        for source, event, target in model["transitions"]:
            states |= {source, target}
            self.moves[target if inverse else source].append((event, source if inverse else target))
        self.initial: list[str] = sorted(states if inverse else model["initial"])

    def seen_by_first(self, state: str, label: Label) -> list[str]:
        return [target for event, target in self.moves[state] if self.first.get(event) == label]

    def closure(self, states: Iterable[str]) -> frozenset[str]:
        reached = set(states)
        pending = list(reached)
        while pending:
            new = set(self.seen_by_first(pending.pop(), None)) - reached
            reached |= new
            pending.extend(new)
        return frozenset(reached)


def explore(initial: list[State], moves: Callable[[State], Iterable[tuple[Label, State]]]) -> tuple[list[State], Edges]:
    """The reachable states, the initial ones first, and the transitions between their numbers."""
    states = list(initial)
    number = {state: index for index, state in enumerate(states)}
    edges: Edges = []
    for state in states:
        for label, target in moves(state):
            if target not in number:
                number[target] = len(states)
                states.append(target)
            edges.append((number[state], label, number[target]))
    return states, edges


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    signal.alarm(LIMIT_SECONDS)
    start = time.perf_counter()
    answer = work()
    return time.perf_counter() - start, answer


def mata(model: dict[str, Any]) -> tuple[float, Any]:
    """Whether every α#β that G can show is shown by its self-composition, off the diagonal at #."""
    from libmata.nfa import nfa

    plant = Plant(model, inverse=False)
    symbols = {label: index for index, label in enumerate([None, *sorted(set(plant.second.values()))])}
    moment = len(symbols)

    def with_moment(initial: int, edges: Edges, count: int, marked: Iterable[int]) -> Any:
        automaton = nfa.Nfa(2 * count)
        automaton.make_initial_states(list(range(initial)))
        automaton.make_final_states(list(range(count, 2 * count)))
        for source, label, target in edges:
            for copy in (0, count):
                automaton.add_transition(copy + source, symbols[label], copy + target)
        for state in marked:
            automaton.add_transition(state, moment, count + state)
        return automaton

    def pair_moves(pair: tuple[str, str]) -> Iterator[tuple[Label, tuple[str, str]]]:
        for event, left in plant.moves[pair[0]]:
            rights = plant.seen_by_first(pair[1], plant.first[event]) if event in plant.first else [pair[1]]
            yield from ((plant.second.get(event), (left, right)) for right in rights)
        yield from ((None, (pair[0], right)) for right in plant.seen_by_first(pair[1], None))

    states, edges = explore(plant.initial, lambda state: ((plant.second.get(e), to) for e, to in plant.moves[state]))
    shown = with_moment(len(plant.initial), edges, len(states), range(len(states)))
    pairs, edges = explore([(left, right) for left in plant.initial for right in plant.initial], pair_moves)
    apart = (index for index, (left, right) in enumerate(pairs) if left != right)
    doubted = with_moment(len(plant.initial) ** 2, edges, len(pairs), apart)

    def included() -> bool:
        small, large = (nfa.remove_epsilon(automaton, symbols[None]) for automaton in (shown, doubted))
        return bool(nfa.is_included(small, large, params={"algorithm": "antichains"}))

    return timed(included)


def mata_inclusion(model: dict[str, Any]) -> tuple[float, Any]:
    """The inclusion that a model was made from: its states are l… and r…, and `end` leaves the final ones."""
    from libmata.nfa import nfa

    symbols = {event: index for index, event in enumerate(model["agents"][0]["observes"])}

    def half(prefix: str) -> Any:
        numbers: dict[str, int] = {}
        automaton = nfa.Nfa()

        def number(state: str) -> int:
            if state not in numbers:
                numbers[state] = automaton.add_new_state()
            return numbers[state]

        automaton.make_initial_states([number(state) for state in model["initial"] if state.startswith(prefix)])
        for source, event, target in model["transitions"]:
            if source.startswith(prefix) and event == "end":
                automaton.make_final_state(number(source))
            elif source.startswith(prefix):
                automaton.add_transition(number(source), symbols[event], number(target))
        return automaton

    small, large = half("l"), half("r")
    return timed(lambda: bool(nfa.is_included(small, large, params={"algorithm": "antichains"})))


def watched(plant: Plant) -> Any:
    """The composition of the plant with the first agent's observer, in the second agent's labels."""
    import faudes

    def moves(state: tuple[str, frozenset[str]]) -> Iterator[tuple[Label, tuple[str, frozenset[str]]]]:
        for event, target in plant.moves[state[0]]:
            estimate = state[1]
            if event in plant.first:
                estimate = plant.closure(to for q in estimate for to in plant.seen_by_first(q, plant.first[event]))
            yield plant.second.get(event), (target, estimate)

    states, edges = explore([(state, plant.closure(plant.initial)) for state in plant.initial], moves)
    generator = faudes.Generator()
    for label in ["unseen", *plant.second.values()]:
        generator.InsEvent(label)
    for index in range(len(states)):
        (generator.InsInitState if index < len(plant.initial) else generator.InsState)(f"s{index}")
    for source, seen, target in edges:
        generator.SetTransition(f"s{source}", seen or "unseen", f"s{target}")
    generator.StateNamesEnabled(False)
    return generator


def libfaudes(model: dict[str, Any]) -> tuple[float, Any]:
    """The numbers of states of the two order-2 observers."""
    import faudes

    labels = faudes.EventSet()
    for label in model["agents"][1]["observes"].values():
        labels.Insert(label)
    compositions = [watched(Plant(model, inverse)) for inverse in (False, True)]

    def observer_size(composition: Any) -> int:
        observer = faudes.Generator()
        observer.StateNamesEnabled(False)
        faudes.ProjectNonDet(composition, labels)
        faudes.Deterministic(composition, observer)
        return int(observer.Size())

    return timed(lambda: [observer_size(composition) for composition in compositions])


if __name__ == "__main__":
    with open(sys.argv[2], encoding="utf-8") as file:
        peers = {"mata": mata, "mata-inclusion": mata_inclusion, "faudes": libfaudes}
        print(json.dumps(peers[sys.argv[1]](json.load(file))))
