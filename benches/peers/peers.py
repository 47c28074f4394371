"""`peers.py MODEL.json WORDS.json` runs pyformlang on a grammar, or automata-lib on a PDA.

It prints its best time in seconds, set-up included, and a digit for each verdict.
"""
import json
import sys
import time
from pathlib import Path

from automata.base.exceptions import RejectionException
from automata.pda.npda import NPDA
from pyformlang.cfg import CFG, Production, Terminal, Variable


def by_pyformlang(model: dict, words: list[list[str]]) -> list[bool]:
    # pyformlang takes a variable and a terminal of the same name for equal.
    def symbol(tagged: dict) -> Variable | Terminal:
        return Variable("N:" + tagged["n"]) if "n" in tagged else Terminal(tagged["t"])

    rules = {Production(symbol({"n": rule["lhs"]}), [symbol(s) for s in rule["rhs"]]) for rule in model["rules"]}
    grammar = CFG(start_symbol=symbol({"n": model["start"]}), productions=rules)
    return [grammar.contains(word) for word in words]


def by_automata_lib(model: dict, words: list[list[str]]) -> list[bool]:
    stack_symbols = {s for move in model["transitions"] for s in move["pop"] + move["push"]} | set(model["stack"])
    moves: dict = {state: {} for state in model["states"]}
    for move in model["transitions"]:
        # Each of its moves pops one symbol, so one that pops nothing puts that symbol back.
        for top in move["pop"] or stack_symbols:
            push = tuple(move["push"] + ([] if move["pop"] else [top])) or ""
            moves[move["from"]].setdefault("".join(move["read"]), {}).setdefault(top, set()).add((move["to"], push))
    pda = NPDA(states=set(model["states"]), input_symbols=set(model["alphabet"]), stack_symbols=stack_symbols,
               transitions=moves, initial_state=model["start"], initial_stack_symbol=model["stack"][0],
               final_states=set(model["final"]), acceptance_mode="final_state")

    def accepts(word: list[str]) -> bool:
        try:
            return bool(pda.read_input("".join(word)))
        except RejectionException:
            return False

    return [accepts(word) for word in words]


def main() -> None:
    model, words = (json.loads(Path(path).read_text(encoding="utf-8")) for path in sys.argv[1:3])
    decide, begun, times = by_pyformlang if model["kind"] == "grammar" else by_automata_lib, time.perf_counter(), []
    while time.perf_counter() - begun < 2:
        start = time.perf_counter()
        verdicts = decide(model, words)
        times.append(time.perf_counter() - start)
    print(min(times), "".join(str(int(verdict)) for verdict in verdicts))


if __name__ == "__main__":
    main()
