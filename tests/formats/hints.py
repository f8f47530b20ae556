"""What the tests of lists share: a problem's weights by label, and the check that hints work."""

from lopviz.source import ReadOptions


def arcs_of(problem):
    labels, arcs = problem.labels, problem.arcs
    rows = zip(arcs.tails, arcs.heads, arcs.weights.tolist(), strict=True)
    return {f"{labels[tail]}>{labels[head]}": weight for tail, head, weight in rows}


def check_hints(read, *said):
    """Apply every reading option that these notes or errors offer; none may be refused."""
    remedies = [remedy for sentence in said for remedy in sentence.remedies if remedy.is_complete]
    return [read(**ReadOptions(**remedy.options).given) for remedy in remedies]
