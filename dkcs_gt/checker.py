"""Checks a proof that no k-connected set of vertices is denser than a bound.

    python3 checker.py EDGES.tsv PROOF [CONNECTED_IN.tsv]

A set's density is the weight of its edges over the number of its vertices. It is k-vertex-connected if it has more
than k vertices, and stays connected without any k - 1 of them. It is k-edge-connected if it has two or more, and each
cut of it weighs at least k. With a second graph, the weights are the first one's and the connectivity the second's.

This file stands alone, computes only with integers and fractions, and trusts nothing in the proof.
docs/certificates.md describes the format. A *witness* is a k-connected set that is denser than the bound at hand.
"""

from __future__ import annotations

import csv
import gzip
import heapq
import io
import json
import math
import os
import re
import sys
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

Table = Sequence[tuple[str, str, str]]  # two labels and a weight for each edge; a loop only names its vertex
Graph = list[dict[int, int]]  # for each vertex, its neighbours and the weights of those edges, in whole units

FIELDS = {
    "proof": ("number", "text", "number", "texts"),
    "claim": ("fraction", "vertices", "fraction or null"),
    "lemma": ("number", "vertices", "fraction"),
    "open": ("number",),
    "ceiling": ("number", "fraction"),
    "split": ("vertices",),
    "branch": ("vertex", "vertices"),
    "bound": ("vertices", "number", "numbers", "rows", "number", "numbers", "vertices", "vertices"),
    "cut": ("number", "vertices", "vertices", "vertices"),
    "product": ("number", "vertex", "vertex", "vertices"),
    "cover": ("number", "vertex", "vertices", "vertices", "vertices", "vertices", "number or null"),
    "end": (),
    "qed": (),
}
_ONE_OF = {"vertex": "vertices", "number": "numbers", "text": "texts"}
_WORK_PER_BYTE, _WORK_PER_EDGE, _WORK_OF_A_LINE = 500, 100, 200  # one unit is about a look at one edge


class Refused(Exception):
    """The proof or a table is not accepted. The message says where and why."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Refused(otherwise)


@dataclass(frozen=True)
class Claim:
    """No k-connected set is denser, or with ``None`` there is none, outside what this and earlier claims set aside."""

    k: Fraction
    aside: list[str]
    density: Fraction | None


@dataclass
class State:
    """Stands for the statement that no witness holds all the forced vertices and only allowed ones.

    A step may change a state in any way that keeps each of its witnesses, or hands it to another state. One with no
    allowed vertex is true. Until there is a ``density``, every k-connected set is a witness.
    """

    allowed: dict[int, int]  # with each one's degree among them, in the graph that connects
    forced: set[int]
    density: Fraction | None  # in whole units of weight
    depth: int = 0  # the size of the states that wait for this one


class Reader:
    """Gives the steps of a proof, each well formed, and keeps the work in proportion to the size of the file."""

    def __init__(self, file: io.BufferedReader, size: int) -> None:
        self.file, self.stream = file, gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
        self.line = self.num_vertices = self.paid = 0
        self.longest, self.credit = 10**7 + 100 * size, 10**7 + _WORK_PER_EDGE * size

    def spend(self, work: int) -> None:
        self.credit -= work
        if self.credit < 0:
            raise Refused("the steps take far more work than those of a real proof of this size")

    def step(self, *names: str) -> list[Any]:
        self.line += 1
        text = self.stream.readline(self.longest)
        require(len(text) < self.longest, "the line is too long for this graph")
        require(text, "the file ends before the proof does")
        self.credit += _WORK_PER_BYTE * (self.file.tell() - self.paid)
        self.paid = self.file.tell()
        self.spend(_WORK_OF_A_LINE + len(text))
        text, first = text.strip(), self.line == 1
        require(text.startswith(b"[" * first) and (text.endswith(b",") or text == b'["qed"]]'), "this is not a step")
        return self.parsed(json.loads(text[first:-1]), names)

    def parsed(self, step: Any, names: Sequence[str]) -> list[Any]:
        require(type(step) is list and step and step[0] in names, f"expected {' or '.join(names)}")
        require(step[0] != "proof" or step[1:2] == [1], "this checker reads only version 1 of the format")
        kinds = FIELDS[step[0]]
        require(len(step) == 1 + len(kinds), f"{step[0]} takes {len(kinds)} fields")
        return [step[0], *map(self.field, kinds, step[1:])]

    def field(self, kind: str, value: Any) -> Any:
        if kind.endswith(" or null"):
            return None if value is None else self.field(kind.split()[0], value)
        if kind == "fraction":
            require(type(value) is str and re.fullmatch("[0-9]{1,999}(/[1-9][0-9]{0,999})?", value), "bad fraction")
            return Fraction(value)
        if kind in _ONE_OF:
            return self.field(_ONE_OF[kind], [value])[0]
        require(type(value) is list, f"expected a list of {kind}")
        if kind == "rows":
            return [self.parsed(row, ("cut", "product", "cover")) for row in value]
        require(set(map(type, value)) <= {str if kind == "texts" else int}, f"expected {kind}")
        if value and kind != "texts":  # no multiplier or share is negative
            limit = self.num_vertices if kind == "vertices" else 2**128
            require(min(value) >= 0 and max(value) < limit, f"{kind} must be from 0 to {limit - 1}")
        return value


class Checker:
    def __init__(self, reader: Reader, table: Table, second: Table | None) -> None:
        self.reader, self.spend = reader, reader.spend
        _, _, self.kind, graphs, self.labels = reader.step("proof")
        require(self.kind in ("vertex", "edge"), "the connectivity must be vertex or edge")
        require(
            graphs == 1 + (second is not None), f"the proof is about {graphs} graph{'s' * (graphs != 1)}; give each"
        )
        named = {label for edges in (table, second or ()) for edge in edges for label in edge[:2]}
        require(len(named) == len(self.labels) and named == set(self.labels), "the proof is about other vertices")
        number = {label: at for at, label in enumerate(self.labels)}
        reader.num_vertices, self.by_vertex = len(number), self.kind == "vertex"
        self.weights, self.unit = self.links, self.link_unit = _graph(table, number)
        if second is not None:
            self.links, self.link_unit = _graph(second, number)
        if self.by_vertex and any(weight != 1 for arcs in self.links for weight in arcs.values()):
            self.links = [dict.fromkeys(arcs, 1) for arcs in self.links]
        self.k = 0  # in vertices, or in whole units of the links' weight
        self.lemmas: dict[int, tuple[set[int], Fraction]] = {}
        # Each k-connected set that is not set aside lies in a region, and none in a region is above its ceiling.
        self.regions = {0: set(number.values())}
        self.ceilings = [(-Fraction(10**1000), 0)]  # a heap, highest first. No claim is as high as this one.

    def claims(self) -> list[Claim]:
        proved: list[Claim] = []
        aside: set[int] = set()
        while (step := self.reader.step("claim", "qed"))[0] == "claim":
            _, k, leaving, density = step
            # What was proved so far stays true of fewer vertices and a higher k.
            require(k > 0 and (not proved or k >= proved[-1].k), "k must be positive, and must not fall")
            self.ask(k)
            aside.update(leaving)
            while self.ceilings and (density is None or -self.ceilings[0][0] > density):
                if self.ceilings[0][1] not in self.regions:
                    heapq.heappop(self.ceilings)
                elif (step := self.reader.step("lemma", "open"))[0] == "lemma":
                    _, number, vertices, bound = step
                    require(number < 2**32, "the lemma's number is too large")  # larger ones can all share a hash
                    self.prove(self.state(set(vertices), set(), bound / self.unit))
                    self.lemmas[number] = set(vertices), bound / self.unit
                else:
                    require(step[1] in self.regions, "there is no such region")
                    self.prove(self.state(self.regions.pop(step[1]) - aside, set(), None))
            proved.append(Claim(k, [self.labels[v] for v in leaving], density))
        require(proved and not self.reader.stream.read(1), "a proof must have a claim, and nothing after its qed")
        return proved

    def ask(self, k: Fraction) -> None:
        """Every cut weighs whole units, so one that reaches k also reaches the next whole number of them."""
        self.k = math.ceil(k if self.by_vertex else k / self.link_unit)

    def prove(self, state: State) -> None:
        """Read steps until the state, and each one that is made from it, has been shown to be true."""
        stack = [state]
        while stack:
            state = stack[-1]
            names = ("ceiling",) if state.density is None else ("branch", "bound")
            name, *fields = self.reader.step("split", *names, "end")
            first = getattr(self, name)(state, *fields)
            if name == "end":
                stack.pop()
            elif first is not None:
                first.depth = state.depth + len(state.allowed) + 10
                require(first.depth < 10**7 + 20 * len(self.labels), "the proof is nested too deeply")
                stack.append(first)

    def near(self, graph: Graph, v: int, among: dict[int, int]) -> set[int]:
        self.spend(10 + min(len(graph[v]), len(among)))
        return graph[v].keys() & among.keys()

    def degrees(self, graph: Graph, vertices: Collection[int]) -> dict[int, int]:
        among = dict.fromkeys(vertices, 0)
        return {v: sum(map(graph[v].__getitem__, self.near(graph, v, among))) for v in among}

    def state(self, vertices: set[int], forced: set[int], density: Fraction | None) -> State:
        if not forced <= vertices:
            return State({}, set(), density)
        state = State(self.degrees(self.links, vertices), set(forced), density)
        self.drop(state, [v for v, degree in state.allowed.items() if degree < self.k])
        return state

    def drop(self, state: State, vertices: Iterable[int]) -> None:
        """Whatever is left with a degree under k goes too, since no k-connected set has such a vertex."""
        allowed, waiting = state.allowed, list(vertices)
        while waiting:
            if (v := waiting.pop()) in state.forced:  # no set both holds it and avoids it
                state.allowed, state.forced = {}, set()
                return
            if allowed.pop(v, None) is not None:
                for u in self.near(self.links, v, allowed):
                    allowed[u] -= self.links[v][u]
                    if allowed[u] < self.k:
                        waiting.append(u)
        if sys.getsizeof(allowed) > 200 * len(allowed) + 1000:  # a dict would go on scanning what it has lost
            state.allowed = dict(allowed)

    def force_needed(self, state: State) -> None:
        """A witness holds each vertex without which a forced neighbour would have a degree under k."""
        waiting = list(state.forced)
        for v in waiting:
            for u in self.near(self.links, v, state.allowed) - state.forced:
                if state.allowed[v] - self.links[v][u] < self.k:
                    state.forced.add(u)
                    waiting.append(u)

    def ceiling(self, state: State, number: int, density: Fraction) -> None:
        """Only splits made this state, so it has all of its k-connected sets. The next steps prove its ceiling."""
        require(number < 2**32, "the region's number is too large")
        require(number not in self.regions, "the region's number is in use")
        self.regions[number], state.density = set(state.allowed), density / self.unit
        heapq.heappush(self.ceilings, (-density, number))

    def split(self, state: State, vertices: list[int]) -> State:
        """A part hangs on the rest by less than k, so a k-connected set lies in the part or avoids its interior.

        For vertex connectivity, the interior is the part without the vertices that have a neighbour outside it.
        """
        part = {v for v in vertices if v in state.allowed}
        outward = {v: state.allowed[v] - degree for v, degree in self.degrees(self.links, part).items()}
        border = {v for v in part if outward[v]} if self.by_vertex else set()
        require((len(border) if self.by_vertex else sum(outward.values())) < self.k, "the split is not under k")
        first = self.state(part, state.forced, state.density)
        self.drop(state, part - border)
        return first

    def branch(self, state: State, v: int, lesser: list[int]) -> State:
        """First no witness holds v. Then none holds a lesser vertex, as putting v in its place would give a witness."""
        self.spend(len(state.allowed))
        others = set() if v in state.forced else {u for u in lesser if u in state.allowed}
        for u in others:
            require(v in state.allowed and u not in state.forced, "the two vertices cannot change places")
            for graph in (self.weights, self.links):
                matched = all(graph[v].get(w, 0) >= graph[u][w] for w in self.near(graph, u, state.allowed) - {v})
                require(matched, "a lesser vertex has an edge that the other does not match")
        first = State(dict(state.allowed), state.forced | {v}, state.density)
        if v not in state.allowed:
            self.drop(first, [v])
        self.drop(state, [v, *others])
        return first

    def end(self, state: State) -> None:
        """Give half of each edge to either end. A witness has more than the density for each of its vertices."""
        if state.allowed:
            require(state.density is not None, "some vertices are left, and may be k-connected")
            self.force_needed(state)
            p, q = (state.density or 0).as_integer_ratio()
            excess = {v: q * degree - 2 * p for v, degree in self.degrees(self.weights, state.allowed).items()}
            most = sum(amount for v, amount in excess.items() if amount > 0 or v in state.forced)
            require(most <= 0, "some vertices are left, and may hold a denser set")

    def bound(self, state: State, *fields: Any) -> None:
        """With a density of p/q, sum scale·k·(q·weight − p·size) and p times the rows, each with its multiplier.

        A row is a sum over y(v), which is 1 if the set holds v and otherwise 0, and x(u, v) = y(u)·y(v). No witness
        makes a row negative. So the sum is at least its first term, and that is a positive multiple of ``least``.
        """
        vertices, scale, rates, rows, parts, shares, inside, outside = fields
        if not state.allowed:
            return
        self.force_needed(state)
        allowed, forced, k, (p, q) = state.allowed, state.forced, self.k, (state.density or 0).as_integer_ratio()
        require(scale > 0 and parts > 0 and max(shares, default=0) <= parts, "a share is not a part of the whole")
        require(len(rates) == len(vertices) and set(vertices) >= allowed.keys(), "a vertex or its rate is missing")
        rate, terms = dict(zip(vertices, rates, strict=True)), defaultdict[Any, int](int)
        for name, *row in rows:
            getattr(self, name)(state, terms, *row)
        # The degree row of v: in a set that holds v, its edges weigh k. One that weighs more may count as k.
        excess = {v: p * (terms[v] - k * rate[v] - k * scale) for v in allowed}
        # A negative gain counts as 0. A set that wins an edge holds both ends, so they may share its gain in any way.
        shared, listed, common, worth = [], iter(shares), 0, scale * k * q
        for u in sorted(rate):
            weight, link = self.weights[u], self.links[u]
            for v in sorted(v for v in self.near(self.weights, u, rate) | self.near(self.links, u, rate) if v > u):
                share = next(listed, -1)
                require(share >= 0, "there are fewer shares than edges")
                if u in allowed and v in allowed:
                    common = math.gcd(common, w := weight.get(v, 0))
                    bonus = min(link.get(v, 0), k) * (rate[u] + rate[v]) + terms.get((u, v), 0)
                    gain = max(worth * w + p * bonus, 0)
                    at_u = 0 if u in forced else gain if v in forced else gain * share // parts
                    excess[u] += at_u
                    excess[v] += gain - at_u
                    if u not in forced and v not in forced:
                        shared.append((u, v, at_u, gain - at_u))
        require(next(listed, None) is None, "there are more shares than edges")
        # No set's sum is above that of the forced vertices and all others with a positive excess.
        most = p * terms[None] + sum(amount for v, amount in excess.items() if amount > 0 or v in forced)
        least = scale * k * max(math.gcd(p, q * common), 1)
        self.spend((len(shares) + len(vertices)) * ((abs(most) + least).bit_length() // 256) * 4)  # long numbers
        if most < least:
            state.allowed, state.forced = {}, set()
            return
        # A set falls short of the most by each positive excess that it leaves out, each negative one that it holds,
        # and its vertices' shares of the edges that leave it. Each neighbour of v costs one of two of these.
        to_leave = {v: max(amount, 0) for v, amount in excess.items() if v not in forced}
        to_enter = {v: max(-amount, 0) for v, amount in excess.items() if v not in forced}
        for u, v, at_u, at_v in shared:
            for one, other, own, others in ((u, v, at_u, at_v), (v, u, at_v, at_u)):
                if excess[other] > 0:
                    to_leave[one] += min(excess[other], others)
                else:
                    to_enter[one] += min(-excess[other], own)
        require(all(v in forced or most - to_leave.get(v, 0) < least for v in inside), "a vertex need not be in")
        require(all(v not in allowed or most - to_enter.get(v, 0) < least for v in outside), "a vertex may be in")
        forced.update(inside)
        self.drop(state, outside)

    # Each row adds to ``terms``: for y(v) under v, for x(u, v) under the pair with u < v, and a constant under None.
    # A term in a vertex that is not allowed is 0. A negative term in a pair that has no edge is left out.

    def cut(self, state: State, terms: dict[Any, int], times: int, *sets: list[int]) -> None:
        """For each a on a side and b beyond it: a set that holds both has k in the separator or cut between them."""
        side, ones, others = map(set, sets)
        leaving = [(u, v) for u in side & state.allowed.keys() for v in self.near(self.links, u, state.allowed) - side]
        separator = {v for _, v in leaving} if self.by_vertex else set()
        require(ones <= side and not others & (side | separator), "the cut does not part its ends")
        for v in separator:
            terms[v] += times * len(ones) * len(others)
        for u, v in () if self.by_vertex else leaving:
            terms[min(u, v), max(u, v)] += times * len(ones) * len(others) * min(self.links[u][v], self.k)
        terms[None] += times * len(ones) * len(others) * self.k
        for ends, opposite in ((ones, others), (others, ones)):
            for v in ends:
                terms[v] -= times * len(opposite) * self.k

    def product(self, state: State, terms: dict[Any, int], times: int, u: int, v: int, given: list[int]) -> None:
        """In a set without v, the forced u gets from its other neighbours the need that the given ones leave."""
        link, granted = self.links[u], set(given)
        need = self.k - sum(link.get(w, 0) for w in granted)
        require(u in state.forced and need > 0, "the product is not of a forced vertex with a need")
        terms[None] -= times * need
        terms[v] += times * need
        for w in self.near(self.links, u, state.allowed) - granted - {v}:
            terms[w] += times * min(link[w], need)
            terms[min(v, w), max(v, w)] -= times * min(link[w], need)

    def cover(self, state: State, terms: dict[Any, int], times: int, v: int, *fields: Any) -> None:
        """A witness that holds v does not stay in its pocket and gate. The gate is under k, so it holds an exit.

        In a forest on the exits, it then has more vertices than edges. No set has fewer.
        """
        pocket, gate, leaves, stems, lemma = set(fields[0]), dict.fromkeys(fields[1], 0), *fields[2:]
        tolls = (self.links[u][w] for u in pocket for w in self.near(self.links, u, gate))
        toll = len(gate) if self.by_vertex else sum(tolls)
        require(v in pocket and toll < self.k, "the vertex is not in the pocket, or the gate is not under k")
        # A cut under k leaves no set on both of its sides, so for edge connectivity the gate is left out.
        within = {u for u in pocket.union(gate if self.by_vertex else ()) if u in state.allowed}
        if lemma is None:
            require(not self.state(within, state.forced, None).allowed, "the pocket needs a lemma")
        else:
            require(lemma in self.lemmas, "the lemma has not been proved")
            vertices, density = self.lemmas[lemma]
            require(within <= vertices and density <= (state.density or 0), "the lemma is not about this pocket")
        exits = {w for u in pocket for w in self.near(self.links, u, state.allowed)} - pocket.union(gate)
        terms[v] -= times * self.k
        for w in exits:
            terms[w] += times * self.k
        seen = set()
        require(len(leaves) == len(stems), "a leaf has no stem")
        for leaf, stem in zip(leaves, stems, strict=True):
            seen.add(stem)
            require(leaf not in seen, "the edges may not be a forest")  # an edge to a new vertex closes no cycle
            seen.add(leaf)
            if leaf in exits and stem in exits:
                terms[min(leaf, stem), max(leaf, stem)] -= times * self.k


def _graph(table: Table, number: dict[str, int]) -> tuple[Graph, Fraction]:
    """The graph, and the largest unit in which all of its weights are whole."""
    texts = {text for u, v, text in table if u != v}
    for text in texts:
        require(re.fullmatch(r"[0-9]{1,99}(\.[0-9]{1,99})?(e[+-]?[0-9]{1,3})?", text), f"bad weight {text[:40]!a}")
    values = {text: Fraction(text) for text in texts}
    require(all(values.values()), "an edge weighs 0")
    denominator = math.lcm(*(value.denominator for value in values.values()))
    units = {text: value.numerator * (denominator // value.denominator) for text, value in values.items()}
    divisor = math.gcd(*units.values()) or 1
    units = {text: amount // divisor for text, amount in units.items()}
    graph: Graph = [{} for _ in number]
    for u, v, text in table:
        if u != v:
            if number[v] in graph[number[u]]:
                raise Refused(f"the graph has two edges between {u!a} and {v!a}")
            graph[number[u]][number[v]] = graph[number[v]][number[u]] = units[text]
    return graph, Fraction(divisor, denominator)


def check(path: str | os.PathLike[str], table: Table, second: Table | None = None) -> tuple[str, list[Claim]]:
    """The kind of connectivity, and all that the proof claims and proves. Otherwise raise ``Refused``."""
    with open(path, "rb") as file:
        reader = Reader(file, sum(1 + (len(u) + len(v)) // 10 for edges in (table, second or ()) for u, v, _ in edges))
        try:
            checker = Checker(reader, table, second)
            return checker.kind, checker.claims()
        except Refused as error:
            raise Refused(f"line {reader.line} of the proof: {error}") from None
        except (ValueError, RecursionError, MemoryError, EOFError, OSError, zlib.error) as error:
            raise Refused(f"line {reader.line} of the proof cannot be read: {str(error)[:80]}") from None


def read_table(path: str) -> Table:
    """Tab-separated rows under the header source, target and, if the edges have weights, weight."""
    csv.field_size_limit(2**31 - 1)
    with (gzip.open if path.endswith(".gz") else open)(path, "rt", encoding="utf-8", newline="") as file:
        rows = csv.reader(file, delimiter="\t", strict=True)
        header, table = next(rows, []), []
        require(header[:2] == ["source", "target"], f"{path!a} is not a table as `dkcs info -o edges.tsv` saves it")
        column = header.index("weight") if "weight" in header else None
        if column is None and header[2:]:
            print(f"No column of {path!a} is called weight, so each edge weighs 1. Ignored: {header[2:]!a}.")
        for row in rows:
            if len(row) != len(header):
                raise Refused(f"line {rows.line_num} of {path!a} does not have {len(header)} cells")
            table.append((row[0], row[1], "1" if column is None else row[column]))
    return table


def _shown(value: Fraction) -> str:
    return f"{value}" + f" (about {Decimal(value.numerator) / value.denominator:.12g})" * (value.denominator > 1)


def main(arguments: list[str]) -> int:
    if len(arguments) not in (2, 3):
        print("usage: python3 checker.py EDGES.tsv PROOF [CONNECTED_IN.tsv]", file=sys.stderr)
        return 2
    try:
        tables = [read_table(path) for path in arguments[::2]]
        kind, claims = check(arguments[1], *tables)
    except (Refused, OSError, ValueError, EOFError, csv.Error, zlib.error) as error:
        print(f"NOT PROVED: {error}")
        return 1
    for path, table in zip(arguments[::2], tables, strict=True):
        weights, size = [Decimal(w) for u, v, w in table if u != v], len({v for edge in table for v in edge[:2]})
        print(f"Read {size:,} vertices and {len(weights):,} edges of total weight {sum(weights):.12g} from {path!a}.")
    sets = f"set that is k-{kind}-connected" + " in the second graph" * (len(tables) == 2)
    but = ""
    for claim in claims:
        if claim.aside:
            but = " and avoids the vertices named above"
            print(f"From here on, sets may not hold any of: {', '.join(map(ascii, claim.aside))}")
        k = Fraction(math.ceil(claim.k)) if kind == "vertex" else claim.k
        denser = "exists" if claim.density is None else f"has a density above {_shown(claim.density)}"
        print(f"PROVED for k = {_shown(k)}: no {sets}{but} {denser}.")
        if (kind, claim.k, len(tables)) == ("vertex", 1, 1) and claim.density is not None:
            print(f"Nor has any other set{but.replace(' and', ' that')}, as none is denser than all of its components.")
    print("Not checked: that any set reaches these bounds, or that they are a result's. `dkcs verify` does both.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
