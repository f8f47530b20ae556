"""Check a proof of a bound for the linear ordering problem:  python checker.py PROOF

The exit status is 0 if the proof holds, 3 if it does not, and 2 if the file is no proof. This file
needs only the standard library of Python 3.10, and works only in whole numbers and fractions.

The *loss* of an ordering on weighted arcs is the weight of the arcs that point backwards. A *claim*
says that every ordering has at least some loss on some arcs. A proof establishes claims, the
lemmas, and then one more, the theorem, whose arcs are the net weights of the instance. Each is
shown in the same way: the orderings are split into cases, and in each case a sum of known
inequalities shows the loss. `Argument` has the rules; docs/proofs.md of lopviz has the format.
"""

from __future__ import annotations

import json
import math
import re
import sys
from codecs import BOM_UTF8
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import BinaryIO, NamedTuple

Arc = tuple[int, int]

FIRST_LINE = "lopviz-proof 1"
# With these limits, time and memory grow no faster than the file.
MOST_DIGITS = 800
LONGEST_LINE = 2**25
LEMMA_ARCS_PER_BYTE = 20


class NotAProof(Exception):
    """The file does not keep to the format."""


class DoesNotHold(Exception):
    """The file keeps to the format, but one of its steps is wrong."""


class Statement(NamedTuple):
    """`order` is worth `value`, and no ordering that obeys `required` is worth over `bound`."""

    labels: list[str]
    weights: dict[Arc, Fraction]
    required: list[Arc]
    order: list[int]
    value: Fraction
    bound: Fraction


class Claim(NamedTuple):
    """Every ordering of the nodes 0 to n − 1 has a loss of `least` or more on `arcs`."""

    n: int
    arcs: dict[Arc, int]  # no weight is negative, and no arc is there with its opposite
    least: int


class Lines:
    """The file, a line at a time. `keyword` is the first word of the line that is next."""

    def __init__(self, stream: BinaryIO, progress: Callable[[int], None]) -> None:
        if stream.readline(100).removeprefix(BOM_UTF8).rstrip() != FIRST_LINE.encode():
            raise NotAProof(f"It is not ASCII text whose first line is '{FIRST_LINE}'.")
        self.stream, self.progress = stream, progress
        self.number = self.next_number = 1  # of the line last taken, and of the next
        self.bytes = self.lemma_arcs = self.ticks = 0
        self.look_ahead()

    def tick(self) -> None:
        self.ticks += 1
        if self.ticks % 1000 == 0:
            self.progress(self.bytes)

    def look_ahead(self) -> None:
        while line := self.stream.readline(LONGEST_LINE):
            self.next_number += 1
            self.bytes += len(line)
            self.tick()
            if len(line) == LONGEST_LINE or not line.isascii():
                raise NotAProof(f"Line {self.next_number} is too long, or is not ASCII text.")
            if line.strip() and not line.startswith(b"#"):
                break
        self.keyword, _, self.rest = line.decode().strip().partition(" ")

    def take(self, keyword: str) -> str:
        """The rest of the next line, which must begin with `keyword`."""
        if self.keyword != keyword:
            found = repr(self.keyword[:20]) if self.keyword else "the end of the file"
            raise NotAProof(f"Line {self.next_number}: {keyword!r} should come here, not {found}.")
        rest, self.number = self.rest, self.next_number
        self.look_ahead()
        return rest

    def words(self, keyword: str, count: int | None = None) -> list[str]:
        words = self.take(keyword).split()
        self.expect(count in (None, len(words)), "it has too many or too few numbers")
        return words

    def wholes(self, words: list[str]) -> list[int]:
        for word in words:
            self.expect(word.isdigit() and len(word) <= MOST_DIGITS, "a whole number is malformed")
        return list(map(int, words))

    def nodes(self, words: list[str], n: int) -> list[int]:
        nodes = self.wholes(words)
        self.expect(max(nodes, default=-1) < n, "it names a node that does not exist")
        self.require(len(set(nodes)) == len(nodes), "it names a node twice")
        return nodes

    def arc(self, words: list[str], n: int) -> Arc:
        self.expect(len(words) == 2, "an arc needs two nodes")
        tail, head = self.nodes(words, n)
        return tail, head

    def decimal(self, word: str) -> Fraction:
        plain = len(word) <= MOST_DIGITS and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", word)
        self.expect(bool(plain), "a decimal number is malformed")
        whole, _, places = word.partition(".")
        return Fraction(int(whole + places), 10 ** len(places))

    def expect(self, well_formed: bool, fault: str) -> None:
        if not well_formed:
            raise NotAProof(f"Line {self.number}: {fault}.")

    def require(self, true: bool, fault: str) -> None:
        if not true:
            raise DoesNotHold(f"Line {self.number}: {fault}.")


class Argument:
    """The proof of one claim. In each case it shows that no ordering has less loss than claimed.

    With y(i, j) = 1 if an ordering has j before i, and else 0, the steps `dicycle`, `use` and
    `chain` each add a multiple of a true inequality to the sum  Σ left[arc] · y(arc) ≥ right.
    """

    def __init__(self, lines: Lines, claim: Claim, lemmas: list[Claim]) -> None:
        self.lines, self.claim, self.lemmas = lines, claim, lemmas
        self.assumed: dict[Arc, bool] = {}  # (i, j) for "i before j" in this case, the newest last
        self.rank: dict[int, int] = defaultdict(int)  # a lower rank is assumed to stand earlier
        self.left: dict[Arc, int] = defaultdict(int)
        self.right = 0

    def check(self) -> None:
        lines = self.lines
        steps = {"dicycle": self.dicycle, "use": self.use, "chain": self.chain, "fix": self.fix}
        waiting: list[tuple[int, Arc]] = []  # second cases, each with the assumptions that it keeps
        while True:
            if lines.keyword in steps:
                steps[lines.keyword](lines.words(lines.keyword))
            elif lines.keyword == "split":  # Either i is before j, or j is before i.
                i, j = lines.arc(lines.words("split"), self.claim.n)
                lines.require(not self.left and not self.right, "a sum is left unused")
                waiting.append((len(self.assumed), (j, i)))
                self.assumed[i, j] = True
            else:
                ended = lines.keyword in ("lemma", "theorem", "end")
                lines.require(not ended, "the proof of a claim ends, but a case is still open")
                self.close(lines.words("close", 1))
                if not waiting:
                    break
                kept, arc = waiting.pop()
                while len(self.assumed) > kept:
                    self.assumed.popitem()
                self.assumed[arc] = True
        more = lines.keyword in (*steps, "split", "close")
        lines.require(not more, "every case is closed here, but the steps go on")

    def dicycle(self, words: list[str]) -> None:
        """At least one arc of a dicycle points backwards."""
        times, nodes = self.multiple(words)
        for arc in zip(nodes, nodes[1:] + nodes[:1], strict=True):
            self.left[arc] += times
        self.right += times

    def chain(self, words: list[str]) -> None:
        """If each node is before the next, the arc from the last to the first points backwards."""
        times, nodes = self.multiple(words)
        for i, j in pairwise(nodes):
            known = (i, j) in self.assumed or self.rank[i] < self.rank[j]
            self.lines.require(known, f"nothing in this case puts node {i} before node {j}")
        self.left[nodes[-1], nodes[0]] += times
        self.right += times

    def use(self, words: list[str]) -> None:
        """A lemma holds for any distinct nodes in the place of its own."""
        lines = self.lines
        times, nodes = self.multiple(words[:1] + words[2:])
        (number,) = lines.wholes(words[1:2])
        lines.require(number < len(self.lemmas), "it uses a lemma that has not been proved")
        lemma = self.lemmas[number]
        lines.require(len(nodes) == lemma.n, "the lemma has another number of nodes")
        lines.lemma_arcs += len(lemma.arcs)
        modest = lines.lemma_arcs <= LEMMA_ARCS_PER_BYTE * lines.bytes
        lines.expect(modest, "its lemmas ask for more work than a file of this size may")
        for (i, j), weight in lemma.arcs.items():
            self.left[nodes[i], nodes[j]] += times * weight
        self.right += times * lemma.least

    def multiple(self, words: list[str]) -> tuple[int, list[int]]:
        self.lines.expect(len(words) >= 3, "it needs a multiplier and at least two nodes")
        return self.lines.wholes(words[:1])[0], self.lines.nodes(words[1:], self.claim.n)

    def close(self, words: list[str]) -> None:
        """The sum shows the claim for this case. With a scale of 0, the case has no ordering."""
        (scale,) = self.lines.wholes(words)
        self.lines.require(self.suffices(scale, self.floor(scale)), "the sum falls short")
        self.left, self.right = defaultdict(int), 0

    def fix(self, words: list[str]) -> None:
        """The sum shows the claim if j is before i. So i may be assumed before j from here on."""
        self.lines.expect(len(words) >= 3, "it needs a scale and an arc")
        (scale,) = self.lines.wholes(words[:1])
        floor = self.floor(scale)
        for place in range(1, len(words), 2):
            i, j = self.lines.arc(words[place : place + 2], self.claim.n)
            extra = max(self.rest(scale, i, j) - self.rest(scale, j, i), 0)
            shown = self.suffices(scale, floor + extra)
            self.lines.require(shown, f"the sum does not put node {i} before node {j}")
            self.assumed[i, j] = True
        self.left, self.right = defaultdict(int), 0

    def rest(self, scale: int, i: int, j: int) -> int:
        return scale * self.claim.arcs.get((i, j), 0) - self.left.get((i, j), 0)

    def floor(self, scale: int) -> int:
        """scale · loss ≥ right + Σ rest · y, and of each pair just one arc points backwards.

        A pair that is not in the sum has a least rest of 0.
        """
        pairs = {(min(arc), max(arc)) for arc in self.left}
        return self.right + sum(
            min(self.rest(scale, i, j), self.rest(scale, j, i)) for i, j in pairs
        )

    def suffices(self, scale: int, floor: int) -> bool:
        """A loss is a whole number, so it is enough that it exceeds one less than is claimed."""
        return floor > scale * (self.claim.least - 1)


def read_label(lines: Lines) -> str:
    text = lines.take("node")
    try:
        if text.startswith('"'):
            return str(json.loads(text))
    except ValueError:
        pass
    raise NotAProof(f"Line {lines.number}: a label must be a JSON string.")


def read_statement(lines: Lines) -> Statement:
    labels = [read_label(lines)]
    while lines.keyword == "node":
        labels.append(read_label(lines))
    n, weights, required = len(labels), {}, []
    lines.expect(len(set(labels)) == n, "two nodes have the same label")
    while lines.keyword == "weight":
        words = lines.words("weight", 3)
        arc = lines.arc(words[:2], n)
        lines.expect(arc not in weights, "the arc has a weight already")
        weights[arc] = lines.decimal(words[2])
    total = lines.decimal(lines.words("total", 1)[0])
    lines.require(total == sum(weights.values()), "the weights do not add up to this total")
    while lines.keyword == "require":
        required.append(lines.arc(lines.words("require"), n))
    order = lines.nodes(lines.words("order"), n)
    lines.require(len(order) == n, "the ordering leaves out a node")
    place = {node: k for k, node in enumerate(order)}
    lines.require(all(place[i] < place[j] for i, j in required), "it breaks a requirement")
    value = lines.decimal(lines.words("value", 1)[0])
    forward = sum(weight for (i, j), weight in weights.items() if place[i] < place[j])
    lines.require(value == forward, "the ordering has another value")
    bound = lines.decimal(lines.words("bound", 1)[0])
    return Statement(labels, weights, required, order, value, bound)


def read_lemma(lines: Lines, most_nodes: int) -> Claim:
    n, least = lines.wholes(lines.words("lemma", 2))
    lines.expect(n <= most_nodes, "the lemma has more nodes than the instance")
    arcs: dict[Arc, int] = {}
    while lines.keyword == "arc":
        words = lines.words("arc", 3)
        i, j = lines.arc(words[:2], n)
        lines.expect((i, j) not in arcs and (j, i) not in arcs, "the pair has an arc already")
        arcs[i, j] = lines.wholes(words[2:])[0]
    return Claim(n, arcs, least)


def read_theorem(lines: Lines, statement: Statement) -> Claim:
    """The claim from which the bound follows, on the net weights in whole units.

    An ordering is worth `most`, the better arc of every pair, less its loss on the net weights.
    Where a net weight is rounded up to whole units, that much is added to `most`.
    """
    unit = lines.decimal(lines.words("theorem", 1)[0])
    lines.expect(unit > 0, "the unit must be positive")
    weights, most, arcs = statement.weights, Fraction(0), {}
    for i, j in {(min(arc), max(arc)) for arc in weights}:
        lines.tick()
        along, against = weights.get((i, j), 0), weights.get((j, i), 0)
        if along < against:
            i, j, along, against = j, i, against, along
        arcs[i, j] = round((along - against) / unit)
        most += max(along, against + arcs[i, j] * unit)
    return Claim(len(statement.labels), arcs, math.ceil((most - statement.bound) / unit))


def read_blocks(lines: Lines, claim: Claim) -> tuple[dict[int, int], int]:
    """Ranks by which any ordering can be sorted, and by how much that can raise its loss.

    If no weight leads back to an earlier block, sorting by blocks raises no loss. Then rotating a
    block, to bring a given node to its front, raises it by no more than its nodes' surpluses of
    weight out over weight in, which are 0 in a balanced table.
    """
    block, rank, rotated = {}, {}, set()
    while (keyword := lines.keyword) in ("block", "rotate"):
        nodes, number = lines.nodes(lines.words(keyword), claim.n), lines.number
        lines.require(not any(node in block for node in nodes), "a node is in two blocks")
        for node in nodes:
            block[node], rank[node] = number, 2 * number + 1
        if keyword == "rotate" and nodes:
            rank[nodes[0]] -= 1
            rotated.add(number)
    lines.require(len(block) == claim.n, "a node is in no block")
    surplus: dict[int, int] = defaultdict(int)
    for (i, j), weight in claim.arcs.items():
        lines.require(weight == 0 or block[i] <= block[j], "an arc leads to an earlier block")
        if block[i] == block[j] and block[i] in rotated:
            surplus[i] += weight
            surplus[j] -= weight
    return rank, sum(max(amount, 0) for amount in surplus.values())


def check(stream: BinaryIO, progress: Callable[[int], None] = lambda done: None) -> Statement:
    """What the proof proves; or it raises. `progress` is told now and then of the bytes read."""
    lines = Lines(stream, progress)
    statement = read_statement(lines)
    lemmas: list[Claim] = []
    while lines.keyword == "lemma":
        lemma = read_lemma(lines, len(statement.labels))
        Argument(lines, lemma, lemmas).check()
        lemmas.append(lemma)
    theorem = read_theorem(lines, statement)
    argument = Argument(lines, theorem, lemmas)
    argument.assumed = dict.fromkeys(statement.required, True)
    if lines.keyword in ("block", "rotate"):
        argument.rank, price = read_blocks(lines, theorem)
        lines.require(not statement.required, "sorting by blocks could break a requirement")
        argument.claim = theorem._replace(least=theorem.least + price)
    argument.check()
    lines.words("end", 0)
    lines.expect(not lines.keyword, "the file goes on after its end")
    return statement


def written(number: Fraction) -> str:
    """A decimal number with all its digits.

    >>> written(Fraction(-3, 40)), written(Fraction(1200))
    ('-0.075', '1200')
    """
    places = number.denominator.bit_length()
    digits = str(int(abs(number) * 10**places)).zfill(places + 1)
    sign = "-" if number < 0 else ""
    return f"{sign}{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")


def main(arguments: list[str]) -> int:
    if len(arguments) != 1:
        print("Usage: python checker.py PROOF", file=sys.stderr)
        return 2
    try:
        with Path(arguments[0]).open("rb") as stream:
            labels, _, required, _, value, bound = check(stream)
    except (NotAProof, OSError, MemoryError) as fault:
        print(f"The file is no proof. {str(fault) or 'It is too large.'}", file=sys.stderr)
        return 2
    except DoesNotHold as fault:
        print(f"The proof does not hold. {fault}")
        return 3
    print(f"The proof holds. Its ordering of {len(labels)} nodes is worth {written(value)}.")
    for i, j in required:
        print(f"Only orderings with {labels[i]!a} before {labels[j]!a} count.")
    if bound == value:
        print("It is optimal.")
    else:
        print(f"None is worth more than {written(bound)}; the gap is {written(bound - value)}.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
