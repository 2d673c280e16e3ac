"""Measures bygone against its peers, and prints the tables of docs/performance.md.

Usage: run.py MODELS [PART...], where MODELS is the folder with the models and expected.tsv, and
each PART is verdicts, observers, reports or reading. It needs a release build, GNU time, Graphviz,
and the Python packages libmata and faudes.
"""

import csv
import json
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from peers import LIMIT_SECONDS

ROOT = Path(__file__).resolve().parent.parent
BYGONE = ROOT / "target/release/bygone"
Command = list[str | Path]


def output(command: Command) -> subprocess.CompletedProcess[str]:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode not in (0, 1):
        sys.exit(f"{command} failed: {result.stderr}")
    return result


def median_seconds(work: Callable[[], object]) -> float:
    """Of at least 5 runs, and up to 51 while they take under two seconds in all."""
    times: list[float] = []
    while len(times) < 5 or (len(times) < 51 and sum(times) < 2):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def process_seconds(command: Command) -> float:
    return median_seconds(lambda: output(command))


def peak_mib(command: Command) -> float:
    return int(output(["/usr/bin/time", "-f", "%M", *command]).stderr.split()[-1]) / 1024


def peer(name: str, model: Path) -> tuple[float, Any]:
    """Its seconds and its answer, which is None after a time-out."""
    command: Command = [sys.executable, ROOT / "benches/peers.py", name, model]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode == -signal.SIGALRM:
        return LIMIT_SECONDS, None
    if result.returncode != 0:
        sys.exit(f"{name} failed on {model}: {result.stderr}")
    seconds, answer = json.loads(result.stdout.splitlines()[-1])
    return seconds, answer


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|:--|" + "--:|" * (len(cells) - 1))


def verdicts(models: Path) -> None:
    header("model", "verdict", "bygone, ms", "MiB", "Mata, s", "ratio")
    ratios = []
    with open(models / "expected.tsv", encoding="utf-8") as file:
        for expected in csv.DictReader(file, delimiter="\t"):
            model = models / f"{expected['model']}.json"
            command: Command = [BYGONE, "verify", model, "--json"]
            witness = json.loads(output(command).stdout)["witness"]
            shortest = "-" if witness is None else str(len(witness["alpha"]) + len(witness["beta"]))
            if shortest != expected["shortest"]:
                sys.exit(f"{model}: the shortest violation is {shortest}, not {expected['shortest']}")
            ours, cells = process_seconds(command), ["not run", ""]
            # The self-compositions of the largest models have millions of states.
            if expected["mata_seconds"] != "-":
                theirs, opaque = peer("mata", model)
                if opaque not in (None, witness is None):
                    sys.exit(f"{model}: Mata disagrees")
                above = ">" if opaque is None else ""
                cells = [f"{above}{theirs:.3g}", f"{above}{theirs / ours:.0f}"]
                ratios += [theirs / ours] if theirs >= 0.1 else []
            verdict = "opaque" if witness is None else f"violation of {shortest}"
            row(model.stem, verdict, f"{ours * 1000:.1f}", f"{peak_mib(command):.0f}", *cells)
    mean = statistics.geometric_mean(ratios)
    print(f"\nOn the {len(ratios)} models where Mata needs 0.1 s: mean ratio {mean:.0f}, least {min(ratios):.0f}.")


def observers(models: Path) -> None:
    header("model", "states of the two observers", "bygone, ms", "libFAUDES, s", "ratio")
    for model in (models / "sparse-40.json", models / "dense-20b.json"):
        command: Command = [BYGONE, "sizes", model, "--json"]
        sizes = json.loads(output(command).stdout)["constructions"]
        states = [sizes[name]["states"] for name in ("order2-observer", "order2-observer-inv")]
        ours, (theirs, their_states) = process_seconds(command), sorted(peer("faudes", model) for _ in range(5))[2]
        both = f"{states}; libFAUDES {their_states}"
        row(model.stem, both, f"{ours * 1000:.1f}", f"{theirs:.3g}", f"{theirs / ours:.0f}")


def reports(models: Path) -> None:
    header("report on", "seconds", "MiB")
    with tempfile.TemporaryDirectory() as folder:
        for model in (ROOT / "examples/worked-example.json", models / "shift-100.json", models / "sparse-10000.json"):
            # A new folder each time, so that every file is written.
            def report(model: Path = model) -> Command:
                return [BYGONE, "report", model, "-o", tempfile.mkdtemp(dir=folder)]

            row(model.stem, f"{median_seconds(lambda: output(report())):.3f}", f"{peak_mib(report()):.0f}")
    figures = sorted((ROOT / "out/worked-example/figures").glob("*.dot"))
    seconds = sum(process_seconds(["dot", "-Tsvg", figure]) for figure in figures)
    row(f"`dot -Tsvg` on the {len(figures)} DOT files of worked-example", f"{seconds:.3f}", "")


def ring_files(count: int) -> dict[str, str]:
    """An automaton of `count` transitions, in each format that bygone does not write."""
    size = count // 2
    steps = [(at, event, (at * factor + 1) % size) for at in range(size) for event, factor in (("a", 1), ("b", 7))]
    states = "".join(f'<State id="{at}" name="q{at}" initial="{int(at == 0)}"/>' for at in range(size))
    moves = "".join(f'<Transition source="{at}" event="{event}" dest="{to}"/>\n' for at, event, to in steps)
    nodes = "".join(f'<SimpleNode Name="q{at}" Initial="{int(at == 0)}"/>' for at in range(size))
    edges = "".join(
        f'<Edge Source="q{at}" Target="q{to}"><LabelBlock><SimpleIdentifier Name="{event}"/></LabelBlock></Edge>\n'
        for at, event, to in steps
    )
    return {
        "dot": "digraph { q0 [root=true]\n" + "".join(f"q{a} -> q{b} [label={e}]\n" for a, e, b in steps) + "}",
        "xml": '<Automata><Automaton><Events><Event id="a"/><Event id="b"/></Events>'
        f"<States>{states}</States><Transitions>{moves}</Transitions></Automaton></Automata>",
        "wmod": '<Module><EventDeclList><EventDecl Name="a"/><EventDecl Name="b"/></EventDeclList><ComponentList>'
        f"<SimpleComponent><Graph><NodeList>{nodes}</NodeList><EdgeList>{edges}</EdgeList></Graph></SimpleComponent>"
        "</ComponentList></Module>",
    }


def reading(_models: Path) -> None:
    header("format", "10,000 transitions, ms", "100,000 transitions, ms", "ratio")
    times: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for count in (10_000, 100_000):
            files = ring_files(count)
            for extension in (*files, "json", "fsm", "gen"):
                path = Path(folder, f"ring.{extension}")
                convert: Command = [BYGONE, "convert", Path(folder, "ring.dot"), "--to", extension]
                path.write_text(files.get(extension) or output(convert).stdout, encoding="utf-8")
                times.setdefault(extension, []).append(process_seconds([BYGONE, "sizes", path, "--only", "g"]))
    for extension, (small, large) in times.items():
        row(extension, f"{small * 1000:.0f}", f"{large * 1000:.0f}", f"{large / small:.1f}")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    parts = {part.__name__: part for part in (verdicts, observers, reports, reading)}
    for name in sys.argv[2:] or parts:
        parts[name](Path(sys.argv[1]))
