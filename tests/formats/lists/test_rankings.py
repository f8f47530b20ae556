"""Rankings, as surveys, packages and people write them."""

import pytest

from lopviz.problem import InputError
from lopviz.source import SourceKind
from tests.formats.hints import arcs_of, check_hints

ITEMS = ["Fig", "Key lime", "Pear", "Plum"]
ORDERS = [[0, 1, 2, 3], [1, 0, 2, 3], [0, 2, 3, 1], [3, 0, 1, 2], [0, 1, 3, 2]]
NAMES = ["Ika", "Bolo", "Tesh", "Runa", "Omi"]
ORDINALS = ["1st", "2nd", "3rd", "4th"]
HEAD = ",".join(ITEMS)


def counts(orders):
    found = {}
    for order in orders:
        for k, a in enumerate(order):
            for b in order[k + 1 :]:
                key = f"{ITEMS[a]}>{ITEMS[b]}"
                found[key] = found.get(key, 0) + 1
    return found


def ranks(order, spell=str):
    return ",".join(spell(order.index(item) + 1) for item in range(4))


def items(order, between=","):
    return between.join(ITEMS[item] for item in order)


def by_judge(header, line):
    return "\n".join([*filter(None, [header]), *(line(k, o) for k, o in enumerate(ORDERS))]) + "\n"


def by_item(header, line):
    lines = (line(k, ",".join(str(o.index(k) + 1) for o in ORDERS)) for k in range(4))
    return "\n".join([header, *lines]) + "\n"


def records(header, line):
    lines = (line(k, ITEMS[i], r) for k, o in enumerate(ORDERS) for r, i in enumerate(o, 1))
    return "\n".join([*filter(None, [header]), *lines]) + "\n"


GRID = ",".join(f"Order them [{item}]" for item in ITEMS)
FILES = {
    "no judges' names": by_judge(HEAD, lambda k, o: ranks(o)),
    "numbered by R": by_judge(f'"",{HEAD}', lambda k, o: f'"{k + 1}",{ranks(o)}'),
    "an id and an age": by_judge(f"id,{HEAD},age", lambda k, o: f"{k + 1},{ranks(o)},2{k}"),
    "a line of sums": by_judge(f"Taster,{HEAD}", lambda k, o: f"{NAMES[k]},{ranks(o)}")
    + "Total,7,12,16,15\n",
    "a grid among questions": by_judge(
        f"Timestamp,Year,{GRID},Remarks",
        lambda k, o: f"1/3/2031 10:1{k}:00,{k % 2 + 1},{ranks(o, lambda r: ORDINALS[r - 1])},good",
    ),
    "ranks with words": by_judge(
        ",".join(f"Q1 Rank them - {item}" for item in ITEMS),
        lambda k, o: ranks(o, lambda r: f"{r} (best)" if r == 1 else str(r)),
    ),
    "a second header": by_judge(
        f"Respondent,Date,Rank them,,,\n,,{HEAD}", lambda k, o: f"9{k}1,2031-01-01,{ranks(o)}"
    ),
    "three headers": by_judge(
        f"Progress,Q1_1,Q1_2,Q1_3,Q1_4\nDone,{','.join(f'Rank - {item}' for item in ITEMS)}\n"
        + ",".join(f"{{ImportId:{k}}}" for k in range(5)),
        lambda k, o: f"100,{ranks(o)}",
    ),
    "judges in columns": by_item(f"Fruit,{','.join(NAMES)}", lambda k, r: f"{ITEMS[k]},{r}"),
    "judges and their outcome": by_item(
        "No,Skater,J1,J2,J3,J4,J5,Total,Place", lambda k, r: f"{k + 1},{ITEMS[k]},{r},1{k},{k + 1}"
    ),
    "numbered judges": by_item("Item,1,2,3,4,5", lambda k, r: f"{ITEMS[k]},{r}"),
    "places": by_judge("Voter,Rank 1,Rank 2,Rank 3,Rank 4", lambda k, o: f"{k + 1},{items(o)}"),
    "places from the worst": by_judge("4th,3rd,2nd,1st", lambda k, o: items(o[::-1])),
    "numbered places": by_judge("Name,1,2,3,4", lambda k, o: f"{NAMES[k]},{items(o)}"),
    "places without a header": by_judge("", lambda k, o: items(o)),
    "judges and places without a header": by_judge("", lambda k, o: f"{NAMES[k]},{items(o)}"),
    "a list under each judge": f"Rank,{','.join(NAMES)}\n"
    + "".join(f"{p + 1},{','.join(ITEMS[o[p]] for o in ORDERS)}\n" for p in range(4)),
    "one cell": by_judge("ID,Name,Rank them", lambda k, o: f"{k + 1},{NAMES[k]},{items(o, ';')};"),
    "signs in a cell": by_judge("voter,ranking", lambda k, o: f"{NAMES[k]},{items(o, ' > ')}"),
    "tight signs": by_judge("", lambda k, o: items(o, ">")),
    "signs from the worst": by_judge("", lambda k, o: items(o[::-1], " < ")),
    "named lines": by_judge("Our favourite fruit", lambda k, o: f"{NAMES[k]}: {items(o, ' > ')}"),
    "numbered lines": by_judge("", lambda k, o: f"{k + 1}. {items(o, ' > ')}"),
    "records": records("rank,wine,taster", lambda k, item, r: f"{r},{item},{NAMES[k]}"),
    "races": records(
        "season,race,driver,position,points", lambda k, item, r: f"2031,{k + 1},{item},{r},{9 - r}"
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_a_ranking_counts_one_for_each_pair(name, opened):
    for problem in (opened(FILES[name]), opened(FILES[name], format="rankings")):
        assert (arcs_of(problem), problem.n) == (counts(ORDERS), 4)
        assert problem.source.kind is SourceKind.RANKINGS
        check_hints(lambda **options: opened(FILES[name], **options), *problem.warnings)


@pytest.mark.parametrize(
    "text",
    [
        "3: a > b > c\n2: c > b > a\n",
        "3 x a > b > c\n2 x c > b > a\n",
        "a > b > c * 3\nc > b > a * 2\n",
        "votes,1st,2nd,3rd\n3,a,b,c\n2,c,b,a\n",
        "a,b,c,n\n1,2,3,3\n3,2,1,1\n3,2,1,1\n",
    ],
)
def test_a_line_may_stand_for_several_voters(text, opened):
    assert arcs_of(opened(text)) == {"a>b": 3, "a>c": 3, "b>c": 3, "c>b": 2, "c>a": 2, "b>a": 2}


@pytest.mark.parametrize(
    "text",
    [
        "a > b = c > d\nb > a > c\n",
        "Judge,a,b,c,d\nx,1,2,2,4\ny,2,1,3,\n",
        "Judge,a,b,c,d\nx,1,2.5,2.5,4\ny,2,1,3,NA\n",
        "Judge,a,b,c,d\nx,1,2,2,3\ny,2,1,3,0\n",
    ],
)
def test_ties_and_unranked_items(text, opened):
    both = {"a>b": 1, "a>c": 2, "a>d": 1, "b>d": 1, "c>d": 1, "b>a": 1, "b>c": 1}
    problem = opened(text)
    assert arcs_of(problem) == both
    last = check_hints(lambda **options: opened(text, **options), *problem.warnings)[0]
    assert arcs_of(last) == both | {"a>d": 2, "b>d": 2, "c>d": 2}


def test_a_square_that_ranks_both_ways_goes_by_its_corner_or_warns(opened):
    body = ",a,b,c\nx,1,2,3\ny,2,3,1\nz,3,1,2\n"
    assert opened("Judge" + body).labels == ("a", "b", "c")
    assert opened("Candidate" + body).labels == ("x", "y", "z")
    (other,) = check_hints(lambda **options: opened(body, **options), *opened(body).warnings)
    assert other.labels == ("x", "y", "z")


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c,d\na,,1,2,3\nb,1,,3,2\nc,1,2,,3\nd,2,1,3,\n",
        ",a,b,c,d\na,,1,1,2\nb,1,,2,1\nc,2,3,,3\nd,3,2,3,\n",
        "from,to,rank\na,b,1\na,c,2\na,d,3\nb,a,1\nb,c,3\nb,d,2\n"
        "c,a,1\nc,b,2\nc,d,3\nd,a,2\nd,b,1\nd,c,3\n",
    ],
)
def test_peers_who_rank_each_other_are_refused_until_the_user_says_so(text, opened):
    with pytest.raises(InputError, match="--format rankings") as refusal:
        opened(text)
    ranked, other = check_hints(lambda **options: opened(text, **options), refusal.value)
    assert (ranked.total, arcs_of(ranked)["a>c"]) == (12, 2)
    assert other.source.kind in (SourceKind.TABLE, SourceKind.DIGRAPH)


@pytest.mark.parametrize(
    "header",
    [
        "Points given (3 = best)\nJudge,a,b,c",
        "Timestamp,Rank (1 is the worst) [a],Rank (1 is the worst) [b],Rank (1 is the worst) [c]",
        "Judge,Points: a,Points: b,Points: c",
    ],
)
def test_points_from_one_upwards_are_no_ranks(header, opened):
    text = f"{header}\nIka,3,2,1\nBolo,3,1,2\nCy,2,3,1\n"
    with pytest.raises(InputError, match="speak of points") as refusal:
        opened(text)
    (marked,) = check_hints(lambda **options: opened(text, **options), refusal.value)
    assert arcs_of(marked) == {"a>b": 2, "a>c": 3, "b>a": 1, "b>c": 2, "c>b": 1}


def test_two_columns_of_ranks_leave_the_choice_to_the_user(opened):
    text = "race,driver,grid_position,finish_position\n"
    text += "".join(f"{race},a,1,3\n{race},b,2,1\n{race},c,3,2\n" for race in ("Spa", "Pau"))
    with pytest.raises(InputError, match="both hold ranks") as refusal:
        opened(text)
    grid, finish, *_ = check_hints(lambda **options: opened(text, **options), refusal.value)
    assert arcs_of(grid) == {"a>b": 2, "a>c": 2, "b>c": 2}
    assert arcs_of(finish) == {"b>c": 2, "b>a": 2, "c>a": 2}


def test_ranks_with_gaps_are_offered_as_ranks(opened):
    text = "Judge,Rank [a],Rank [b],Rank [c]\nIka,1,4,6\nBolo,5,2,7\n"
    with pytest.raises(InputError, match="if the lowest is the best") as refusal:
        opened(text)
    (ranked,) = check_hints(lambda **options: opened(text, **options), refusal.value)
    assert arcs_of(ranked) == {"a>b": 1, "b>a": 1, "a>c": 2, "b>c": 2}


def test_a_column_for_the_last_place(opened):
    problem = opened("Voter,First,Second,Last\nIka,a,b,c\nBolo,b,c,a\n")
    assert arcs_of(problem) == {"a>b": 1, "a>c": 1, "b>c": 2, "b>a": 1, "c>a": 1}


def test_a_misspelt_item_gets_a_warning(opened):
    problem = opened(FILES["tight signs"].replace("Pear", "Paer", 1))
    assert any("“Paer”" in warning for warning in problem.warnings)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (by_judge("", lambda k, o: ranks(o)), "each item's rank or the items in order"),
        (records("", lambda k, item, r: f"{NAMES[k]},{item},{r}"), "holds each judge's ranks"),
        (records("judge,item,score", lambda k, item, r: f"J{k},{item},{9 - r}"), "marks"),
        ("Judge,a,b,c\nx,5,5,4\ny,3,5,2\nz,4,4,4\nw,2,5,5\n", "marks"),
        ("Judge,a,b,c\nx,5,5,4\ny,3,5,2\nz,4,4,4\n", "marks"),
        (FILES["records"] + "1,Fig,Ika\n", "“Ika” ranks “Fig” twice"),
        (FILES["numbered by R"] + '"6",1,2,tree,4\n', "Line 7, column “Pear”, has “tree”"),
        ("Ann,1,2,3,4\nBo,2,1,3,4\nCy,3,1,2,4\n", "may be rankings"),
        ("Fig,1,2,1\nPear,2,1,3\nPlum,3,3,2\nLime,4,4,4\n", "may be rankings"),
        ("a > b, c > d\nb > a > c > d\n", "Line 1"),
        ("a > b > c\nc < b < a\n", "both ways"),
    ],
)
def test_what_is_not_clear_is_refused_with_hints_that_work(text, words, opened):
    with pytest.raises(InputError, match=words) as refusal:
        opened(text)
    check_hints(lambda **options: opened(text, **options), refusal.value)


def test_marks_are_read_when_the_user_says_so(opened):
    text = records("judge,item,score", lambda k, item, r: f"J{k},{item},{9 - r}")
    assert arcs_of(opened(text, columns="judge=1,item=2,points=3")) == counts(ORDERS)
