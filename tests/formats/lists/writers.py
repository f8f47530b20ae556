"""Random instances, written in every layout that is no table, with everyday traits combined.

Each writer gives the text, a name for its file, and the weights that it stands for.
"""

import csv
import io
import unicodedata
from collections import Counter
from itertools import combinations, permutations

import networkx as nx

POOLS = [
    ["Ika", "Bolo", "Tesh", "Runa", "Omi", "Zoë", "Pål", "Wren", "Quill"],
    [
        "Oak Town",
        "Port Vell",
        "Kirby",
        "Köln 04",
        "St. Ives",
        "Dun-on-Sea",
        "O'Hara",
        "Lode",
        "Ayr",
    ],
    [f"Team {k}" for k in range(1, 10)],
    [f"p{k}" for k in range(1, 10)],
    list("ABCDEFGHX"),
    ["東京", "大阪", "京都", "札幌", "Αθήνα", "Київ", "Łódź", "İzmir", "Évora"],
]
NUMBERS = [[str(k) for k in range(start, start + 9)] for start in (0, 1, 101)]
JUDGES = [
    lambda k: f"J{k + 1}",
    lambda k: str(k + 1),
    lambda k: f"{'mnrstv'[k % 6]}a{'dlp'[k // 6]}o",
]
ORDINALS = ["1st", "2nd", "3rd", *(f"{k}th" for k in range(4, 10))]


def nodes(rng, pools=POOLS, least=3):
    chosen = rng.choice(pools)[: rng.randint(least, 9)]
    return rng.sample(chosen, len(chosen))


def as_file(rng, header, rows, extras=True):
    """With other columns, row numbers, titles, any delimiter and labels in either Unicode form."""
    header, rows = header and list(header), [list(row) for row in rows]
    others = {
        "Date": lambda k: f"2031-03-{k % 28 + 1:02}",
        "season": lambda k: 2030 + k // 9,
        "Round": lambda k: k // 3 + 1,
        "id": lambda k: 7 * k + 500,
        "Remarks": lambda k: rng.choice(["", "rain", "late start"]),
    }
    for name in rng.sample(list(others), rng.randint(0, 2)) if header and extras else ():
        at = rng.choice([0, len(header)])
        header.insert(at, name)
        for k, row in enumerate(rows):
            row.insert(at, others[name](k))
    if header and extras and rng.random() < 0.25:
        header = ["", *header] if rng.random() < 0.6 else header
        rows = [[k + 1, *row] for k, row in enumerate(rows)]
    if rng.random() < 0.2:
        rows[::2] = [[unicodedata.normalize("NFD", str(c)) for c in row] for row in rows[::2]]
    above = rng.choice([[], [], [["# made by a script"]], [["Spring 2031"], []]]) if header else []
    stream = io.StringIO()
    writer = csv.writer(
        stream,
        delimiter=rng.choice(",,;\t|"),
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC]),
        lineterminator=rng.choice(["\n", "\r\n"]),
    )
    writer.writerows([*above, *([header] if header else []), *rows, *[[]] * rng.randint(0, 2)])
    return stream.getvalue()


def shuffled(rng, header, rows):
    order = rng.sample(range(len(header)), len(header))
    return [header[k] for k in order], [[row[k] for k in order] for row in rows]


def some_arcs(rng, labels):
    pairs = list(permutations(labels, 2))
    return [(a, b, rng.randint(1, 9)) for a, b in rng.sample(pairs, rng.randint(6, len(pairs)))]


def edge_list(rng):
    arcs = some_arcs(rng, nodes(rng, POOLS + NUMBERS, 4))
    width = rng.choice([2, 3])
    weights = {(a, b): w if width == 3 else 1 for a, b, w in arcs}
    rows = [arc[:width] for arc in arcs]
    if rng.random() < 0.3:
        return as_file(rng, None, rows), "arcs.csv", weights
    ends = rng.choice([("from", "to"), ("Source", "Target"), ("sender_id", "receiver_id")])
    header = [*ends, rng.choice(["weight", "count", "Value", "n_calls"])][:width]
    return as_file(rng, *shuffled(rng, header, rows)), "arcs.csv", weights


def counted_edge_list(rng):
    labels = rng.choice(NUMBERS[:2])[: rng.randint(4, 9)]
    arcs, width = some_arcs(rng, labels), rng.choice([2, 3])
    lines = [(len(labels), len(arcs)), *(arc[:width] for arc in arcs)]
    text = "".join(" ".join(map(str, line)) + "\n" for line in lines)
    return text, "graph.txt", {(a, b): w if width == 3 else 1 for a, b, w in arcs}


def arrows(rng):
    arcs = some_arcs(rng, nodes(rng, POOLS + NUMBERS, 4))
    line = rng.choice(["{a} -> {b}", "{a}->{b}", "{a} → {b}", "{b} <- {a}", "{a} > {b}"])
    weighted = "<" not in line and rng.random() < 0.4
    line += rng.choice([" {w}", ": {w}", " ({w})"]) if weighted and " > " not in line else ""
    text = "".join(line.format(a=a, b=b, w=w) + "\n" for a, b, w in arcs)
    return text, "arcs.txt", {(a, b): w if "{w}" in line else 1 for a, b, w in arcs}


def graph_file(rng):
    arcs = some_arcs(rng, nodes(rng, POOLS, 4))
    name = rng.choice(["weight", "cost", "year", "hops"])
    graph = nx.DiGraph([(a, b, {name: w}) for a, b, w in arcs])
    writers = [nx.generate_graphml, nx.generate_gml, nx.generate_gexf, dot]
    writers += [nx.generate_pajek] * (name == "weight")
    writers += [lambda g: nx.generate_edgelist(g, ",")]
    counts = name in ("weight", "cost")
    text = "\n".join(rng.choice(writers)(graph))
    return text, "graph", {(a, b): w if counts else 1 for a, b, w in arcs}


def dot(graph):
    yield "digraph {"
    for a, b, data in graph.edges(data=True):
        yield f'"{a}" -> "{b}" [{",".join(f"{key}={value}" for key, value in data.items())}];'
    yield "}"


def some_games(rng):
    teams = nodes(rng)
    games = [
        (*rng.sample(teams, 2), rng.randint(0, 4), rng.randint(0, 4))
        for _ in range(rng.randint(4, 30))
    ]
    games[0] = (*games[0][:2], 5, 0)
    return games, Counter((a, b) if x > y else (b, a) for a, b, x, y in games if x != y)


def games(rng):
    played, weights = some_games(rng)
    sides, scores, letters = rng.choice(
        [
            (("home", "away"), ("home_goals", "away_goals"), "HAD"),
            (("HomeTeam", "AwayTeam"), ("FTHG", "FTAG"), "HAD"),
            (("Team 1", "Team 2"), ("Score 1", "Score 2"), "12X"),
            (("player_a", "player_b"), ("points_a", "points_b"), ("a", "b", "tie")),
            (("White", "Black"), ("White score", "Black score"), ("1-0", "0-1", "½-½")),
        ]
    )
    dash = rng.choice(["-", "–", ":", " - "])
    header, cells = rng.choice(
        [
            (scores, lambda a, b, x, y, r: (x, y)),
            ((*scores, "Result"), lambda a, b, x, y, r: (x, y, letters[r])),
            (["Result"], lambda a, b, x, y, r: [letters[r]]),
            (["Score"], lambda a, b, x, y, r: [f"{x}{dash}{y}"]),
            (["Winner"], lambda a, b, x, y, r: [(a, b, "draw")[r]]),
        ]
    )
    rows = [[a, b, *cells(a, b, x, y, (x <= y) + (x == y))] for a, b, x, y in played]
    if header != ["Result"] and len(header) < 3 and rng.random() < 0.2:
        return as_file(rng, None, rows), "games.csv", weights
    header = [*sides, *header]
    if "Score" not in header and letters[0] != "1-0":  # such a score follows the columns' order
        header, rows = shuffled(rng, header, rows)
    return as_file(rng, header, rows), "games.csv", weights


def winners_and_losers(rng):
    played, weights = some_games(rng)
    rows = [[a, b, x, y, x == y] if x >= y else [b, a, y, x, False] for a, b, x, y in played]
    header = ["winner", "loser", "winner_score", "loser_score", "draw"]
    kept = rng.choice([(0, 1, 2, 3), (0, 1, 4), range(5)])
    table = [header[k] for k in kept], [[row[k] for k in kept] for row in rows]
    return as_file(rng, *shuffled(rng, *table)), "games.csv", weights


def game_phrases(rng):
    played, weights = some_games(rng)
    line = rng.choice(
        ["{a} {verb} {b}", "{a} {x}-{y} {b}", "{a} - {b} {x}:{y}", "{a} {x}, {b} {y}"]
    )
    lines = [
        line.format(a=a, b=b, x=x, y=y, verb=("beats", "lost to", "drew")[(x <= y) + (x == y)])
        for a, b, x, y in played
    ]
    return "\n".join(lines), "games.txt", weights


def some_rankings(rng):
    items = nodes(rng)
    length = len(items) if rng.random() < 0.7 else max(len(items) - 2, 3)
    orders = [rng.sample(items, length) for _ in range(rng.randint(3, 18))]
    return items, orders, Counter(pair for order in orders for pair in combinations(order, 2))


def rank_table(rng):
    items, orders, weights = some_rankings(rng)
    spell = rng.choice([lambda r: r + 1, lambda r: r + 1, lambda r: f"{ORDINALS[r]} choice"])
    table = [[spell(o.index(item)) if item in o else "" for item in items] for o in orders]
    judges = list(map(rng.choice(JUDGES), range(len(orders))))
    if rng.random() < 0.4:
        rows = zip(items, *table, strict=True)
        return as_file(rng, ["Item", *judges], rows, extras=False), "ranks.csv", weights
    header = [rng.choice(["Judge", "Name", "voter_id"]), *items]
    if rng.random() < 0.3:
        header[1:] = [f"Rank these [{item}]" for item in items]
    rows = [[judge, *row] for judge, row in zip(judges, table, strict=True)]
    return as_file(rng, header, rows), "ranks.csv", weights


def place_columns(rng):
    _, orders, weights = some_rankings(rng)
    name = rng.choice([lambda k: f"Choice {k + 1}", ORDINALS.__getitem__, lambda k: f"rank{k + 1}"])
    if rng.random() < 0.2:
        return as_file(rng, None, orders), "places.csv", weights
    header = list(map(name, range(len(orders[0]))))
    return as_file(rng, *shuffled(rng, header, orders)), "places.csv", weights


def rank_records(rng):
    _, orders, weights = some_rankings(rng)
    judge = rng.choice(JUDGES)
    rows = [[judge(k), item, r] for k, o in enumerate(orders) for r, item in enumerate(o, 1)]
    header = rng.choice([("judge", "item", "rank"), ("Student", "Film", "Position")])
    return as_file(rng, *shuffled(rng, header, rng.sample(rows, len(rows)))), "ranks.csv", weights


def ranking_phrases(rng):
    _, orders, _ = some_rankings(rng)
    sign, counted = rng.choice([" > ", ">", " ≻ "]), rng.random() < 0.4
    times = [rng.randint(2, 30) if counted else 1 for _ in orders]
    weights = Counter()
    for order, many in zip(orders, times, strict=True):
        weights.update(dict.fromkeys(combinations(order, 2), many))
    lines = [f"{many}: " * counted + sign.join(o) for o, many in zip(orders, times, strict=True)]
    return "\n".join(lines) + "\n", "ballots.txt", weights


def preflib(rng):
    items, orders, weights = some_rankings(rng)
    lines = [f"# NUMBER ALTERNATIVES: {len(items)}"]
    lines += [f"# ALTERNATIVE NAME {k}: {item}" for k, item in enumerate(items, 1)]
    lines += ["1: " + ",".join(str(items.index(item) + 1) for item in order) for order in orders]
    return "\n".join(lines), "election", weights


def numbered_formats(rng):
    n = rng.randint(4, 9)
    arcs = some_arcs(rng, NUMBERS[1][:n])
    weights = {(a, b): w for a, b, w in arcs}
    square = [[weights.get((a, b), 0) for b in NUMBERS[1][:n]] for a in NUMBERS[1][:n]]
    lines = rng.choice(
        [
            [f"p sp {n} {len(arcs)}", *(f"a {a} {b} {w}" for a, b, w in arcs)],
            ["%%MatrixMarket matrix coordinate real general", f"{n} {n} {len(arcs)}"]
            + [f"{a} {b} {w}" for a, b, w in arcs],
            [str(n), *(" ".join(map(str, row)) for row in square)],
        ]
    )
    return "\n".join(lines) + "\n", "instance", weights


WRITERS = [
    *(edge_list, counted_edge_list, arrows, graph_file, numbered_formats),
    *(games, winners_and_losers, game_phrases),
    *(rank_table, place_columns, rank_records, ranking_phrases, preflib),
]
