"""Answers by exhaustion, sharing no code with the solver."""

import math
from fractions import Fraction
from itertools import permutations, product

import numpy as np


def value_of(matrix, order):
    return sum(matrix[a][b] for k, a in enumerate(order) for b in order[k + 1 :])


def all_orderings(matrix):
    """Every ordering as a row, and the value of each. For n up to 8."""
    matrix = np.asarray(matrix)
    n = len(matrix)
    orders = np.array(list(permutations(range(n))))
    first, second = np.triu_indices(n, 1)
    return orders, matrix[orders[:, first], orders[:, second]].sum(axis=1)


def best_value(matrix):
    """The optimum by dynamic programming over the sets of nodes placed first. For n up to 20."""
    matrix = np.asarray(matrix)
    n = len(matrix)
    sets = np.arange(1 << n)
    size = np.bitwise_count(sets)
    best = np.zeros(1 << n, matrix.dtype)
    inflow = np.zeros((n, 1), matrix.dtype)  # inflow[v, s]: the weight from the set s into v
    for node in range(n):
        inflow = np.hstack([inflow, inflow + matrix[node][:, None]])
    for count in range(1, n + 1):
        layer = sets[size == count]
        best[layer] = -np.abs(matrix).sum()
        for last in range(n):
            having = layer[(layer >> last) & 1 == 1]
            rest = having ^ (1 << last)
            best[having] = np.maximum(best[having], best[rest] + inflow[last, rest])
    return best[-1]


def is_valid(cut):
    """Whether every ordering of the cut's nodes satisfies it."""
    place = {node: k for k, node in enumerate(cut.nodes)}
    matrix = np.zeros((len(place), len(place)))
    for (tail, head), coefficient in zip(cut.arcs, cut.coefficients, strict=True):
        matrix[place[tail], place[head]] += coefficient
    return best_value(matrix) <= cut.rhs + 1e-9


def exact(matrix):
    """The weights as the decimals that they are written as, in fractions, with no diagonal."""
    rows = np.asarray(matrix, float).tolist()
    return [[Fraction(repr(w)) * (i != j) for j, w in enumerate(row)] for i, row in enumerate(rows)]


def exact_best(weights, before=()):
    """The optimum of `exact` weights among the orderings that obey `before`. For n up to 14."""
    n = len(weights)
    scale = math.lcm(*(weight.denominator for row in weights for weight in row))
    inflow = [[0] for _ in range(n)]  # inflow[v][s]: the weight from the set s into v
    for tail, head in product(range(n), repeat=2):
        weight = int(weights[tail][head] * scale)
        inflow[head] += [total + weight for total in inflow[head]]
    needs = [sum({1 << int(a) for a, b in before if b == node}) for node in range(n)]
    best = {0: 0}
    for placed in range(1 << n):
        for node in range(n) if placed in best else ():
            if not placed >> node & 1 and placed & needs[node] == needs[node]:
                value, grown = best[placed] + inflow[node][placed], placed | 1 << node
                best[grown] = max(value, best.get(grown, value))
    return Fraction(best[(1 << n) - 1], scale)
