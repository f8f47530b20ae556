"""Results of games, as sites, packages and people write them."""

import pytest

from lopviz.formats import read
from lopviz.problem import InputError
from lopviz.source import SourceKind
from tests.formats.hints import arcs_of, check_hints
from tests.formats.saving import save

# A beats B twice, C beats B, and A and C draw.
WON = {"Ayr>Bo Ness": 2, "Cove>Bo Ness": 1}
A, B, C = "Ayr", "Bo Ness", "Cove"
GAMES = [(A, B, 2, 0), (B, C, 1, 3), (C, A, 1, 1), (B, A, 0, 1)]


def written(header, line):
    """`line` may use the sides a and b, their scores x and y, and r, the index of the result."""
    rows = [line(a, b, x, y, (x <= y) + (x == y)) for a, b, x, y in GAMES]
    return "\n".join([*filter(None, [header]), *rows]) + "\n"


LAYOUTS = {
    "half time and shots": (
        "Div,Date,Time,HomeTeam,AwayTeam,HTHG,HTAG,HTR,FTHG,FTAG,FTR,Referee,HS,AS,B365H,B365A",
        lambda a, b, x, y, r: f"S0,1/8/31,15:00,{a},{b},0,1,A,{x},{y},{'HAD'[r]},Lee,9,4,1.5,2.2",
    ),
    "a country that is a team": (
        "date,home_team,away_team,home_score,away_score,tournament,city,country,neutral",
        lambda a, b, x, y, r: f"2031-01-01,{a},{b},{x},{y},Cup,Oslo,{a},FALSE",
    ),
    "forecasts": (
        "season,team1,team2,spi1,spi2,proj_score1,proj_score2,score1,score2,xg1,xg2",
        lambda a, b, x, y, r: f"2031,{a},{b},50.1,40.2,0.4,1.9,{x},{y},0.1,2.0",
    ),
    "run together": (
        "Season,home,visitor,hgoal,vgoal,tier,totgoal",
        lambda a, b, x, y, r: f"1931,{a},{b},{x},{y},1,{x + y}",
    ),
    "the visitor first": (
        "Date,Start (ET),Visitor/Neutral,PTS,Home/Neutral,PTS,Attend.",
        lambda a, b, x, y, r: f"Tue Oct 1 2031,7:30p,{b},{y + 90},{a},{x + 90},1800",
    ),
    "the visitor first, with a result": (
        "away,home,result",
        lambda a, b, x, y, r: f"{b},{a},{'HAD'[r]}",
    ),
    "the visitor first, and its score second": (
        "away,home,home_pts,away_pts",
        lambda a, b, x, y, r: f"{b},{a},{x},{y}",
    ),
    "expected goals": (
        "Wk,Day,Time,Home,xG,Score,xG,Away,Venue",
        lambda a, b, x, y, r: f"1,Sat,12:30,{a},0.3,{x}–{y},1.9,{b},Park",
    ),
    "winner or tie": (
        "Week,Winner/tie,,Loser/tie,PtsW,PtsL,YdsW,YdsL",
        lambda a, b, x, y, r: (
            f"1,{a if x >= y else b},@,{b if x >= y else a},{max(x, y)},{min(x, y)},200,300"
        ),
    ),
    "winner, loser and a score": (
        "loser,winner,score",
        lambda a, b, x, y, r: f"{b if x >= y else a},{a if x >= y else b},{max(x, y)}-{min(x, y)}",
    ),
    "chess": (
        "Round,White,Black,Result,WhiteElo,BlackElo",
        lambda a, b, x, y, r: f"1,{a},{b},{('1-0', '0-1', '1/2-1/2')[r]},2100,2200",
    ),
    "a colour wins": (
        "id,turns,victory_status,winner,white_id,white_rating,black_id,black_rating",
        lambda a, b, x, y, r: f"g{x}{y},40,mate,{('white', 'black', 'draw')[r]},{a},1500,{b},1400",
    ),
    "a column wins": (
        "model_a,model_b,winner,turn",
        lambda a, b, x, y, r: f"{a},{b},{('model_a', 'model_b', 'tie (both bad)')[r]},1",
    ),
    "letters": ("A,B,Winner", lambda a, b, x, y, r: f"{a},{b},{'AB='[r]}"),
    "pools": ("Home;Away;Result", lambda a, b, x, y, r: f"{a};{b};{'12X'[r]}"),
    "a point": ("player1,player2,score", lambda a, b, x, y, r: f"{a},{b},{(1, 0, 0.5)[r]}"),
    "signs": ("home.team,away.team,result", lambda a, b, x, y, r: f"{a},{b},{(1, -1, 0)[r]}"),
    "a view": (
        "Team,Venue,Opponent,Result,GF,GA",
        lambda a, b, x, y, r: f"{a},Away,{b},{'WLD'[r]},{x},{y}",
    ),
    "the winner's score first": (
        "Team,Opp,Result",
        lambda a, b, x, y, r: f"{a},{b},{'WLT'[r]} {max(x, y)}-{min(x, y)}",
    ),
    "a toss": (
        "id,team1,team2,toss_winner,result,winner,win_by_runs",
        lambda a, b, x, y, r: f"7,{a},{b},{b},normal,{(a, b, 'tie')[r]},3",
    ),
    "numbered with signs": (
        "Game,Home,Away,Score",
        lambda a, b, x, y, r: f"#{x}{y},{a},{b},{x}-{y}",
    ),
    "an error ahead": (
        "Round,Home,Away,Score",
        lambda a, b, x, y, r: f"{'1' if x else '#REF!'},{a},{b},{x}-{y}",
    ),
    "a goal difference": (
        "home,away,hg,ag,result",
        lambda a, b, x, y, r: f"{a},{b},{x},{y},{abs(x - y)}",
    ),
    "a table beside it": ("Home,Away,Score,,Team", lambda a, b, x, y, r: f"{a},{b},{x}-{y},,{b}"),
    "Markdown": (
        "| Home | Away | Score |\n|---|---|:-:|",
        lambda a, b, x, y, r: f"| {a} | {b} | {x}-{y} |",
    ),
    "aligned": ("Home      Away      Score", lambda a, b, x, y, r: f"{a:10}{b:10}{x}-{y}"),
    "German": ("Spieltag;Heim;Gast;Ergebnis", lambda a, b, x, y, r: f"1;{a};{b};{x}:{y} (0:1)"),
    "Finnish": ("Koti;Vieras;Tulos", lambda a, b, x, y, r: f"{a};{b};{x} - {y}"),
    "R's table": ('"home" "away" "hg" "ag"', lambda a, b, x, y, r: f'"{x}{y}" "{a}" "{b}" {x} {y}'),
    "pandas": (",home,away,score1,score2", lambda a, b, x, y, r: f"{x}{y},{a},{b},{x}.0,{y}.0"),
    "no header, a score": ("", lambda a, b, x, y, r: f"2031-01-01,{a},{b},{x}-{y}"),
    "no header, a winner": ("", lambda a, b, x, y, r: f"{a},{b},{(a, b, 'draw')[r]}"),
    "no header, each with its score": ("", lambda a, b, x, y, r: f"{a}\t{x}\t{b}\t{y}"),
    "one name for both scores": ("Home,Score,Score,Away", lambda a, b, x, y, r: f"{a},{x},{y},{b}"),
    "both sides in a cell": ("Match,Result", lambda a, b, x, y, r: f"{a} - {b},{x}-{y}"),
    "a dash in its own cell": ("", lambda a, b, x, y, r: f"{a},{x},-,{y},{b}"),
    "half a point": (
        "winner,loser,result",
        lambda a, b, x, y, r: f"{a if x >= y else b},{b if x >= y else a},{(1, 1, 0.5)[r]}",
    ),
    "a score between": ("Results so far", lambda a, b, x, y, r: f"{a} {x}-{y} {b}"),
    "a score behind": ("", lambda a, b, x, y, r: f"01.08.2031 {a} - {b} {x}:{y}"),
    "a newspaper": ("", lambda a, b, x, y, r: f"{a} {x}, {b} {y}"),
    "sentences": ("", lambda a, b, x, y, r: f"{a} {('beat', 'lost to', 'drew with')[r]} {b}."),
    "one name for both scores, and a winner": (
        "Winner/tie,,Loser/tie,Pts,Pts",
        lambda a, b, x, y, r: (
            f"{a if x >= y else b},@,{b if x >= y else a},{max(x, y)},{min(x, y)}"
        ),
    ),
    "the opponent first": (
        "Result,GF,GA,Opponent,Team",
        lambda a, b, x, y, r: f"{'WLD'[r]},{x},{y},{b},{a}",
    ),
    "the loser": ("player1,player2,loser", lambda a, b, x, y, r: f"{a},{b},{(b, a, 'draw')[r]}"),
    "an actor's outcome": (
        "actor,recipient,outcome",
        lambda a, b, x, y, r: f"{a},{b},{('win', 'loss', 'draw')[r]}",
    ),
    "a receiver and a winner": (
        "initiator,receiver,winner",
        lambda a, b, x, y, r: f"{a},{b},{(a, b, 'draw')[r]}",
    ),
    "verbs": ("", lambda a, b, x, y, r: f"{a} {('beat', 'lost to', 'drew with')[r]} {b}"),
    "verbs in cells": ("", lambda a, b, x, y, r: f"{a},{('beat', 'lost to', 'drew')[r]},{b}"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_game_counts_one_from_winner_to_loser(name, opened):
    text = written(*LAYOUTS[name])
    for problem in (opened(text), opened(text, format="matches")):
        assert (arcs_of(problem), problem.n) == (WON, 3)
        assert problem.source.kind is SourceKind.MATCHES
        assert "Draws, which count for neither side: 1." in problem.notes


def test_counts_of_wins(opened):
    both = f"player1,player2,win1,win2\n{A},{B},2,0\n{B},{C},0,1\n"
    for counts in ("win1,win2", "votes_1,votes_2", "won,lost"):
        assert arcs_of(opened(both.replace("win1,win2", counts))) == WON
    assert arcs_of(opened(f"winner,loser,count\n{A},{B},2\n{C},{B},1\n")) == WON


def test_a_margin_is_a_weight_only_if_asked(opened):
    text = "winner,loser,margin\na,b,7\nb,c,3\n"
    problem = opened(text)
    assert problem.total == 2
    (weighed,) = check_hints(lambda **o: opened(text, **o), *problem.warnings)
    assert (weighed.total, weighed.warnings) == (10, ())


def test_ranking_points_and_sets_make_no_draws(opened):
    text = "Winner,Loser,WPts,LPts,score\na,b,50,50,6-4 3-6 RET\nb,c,10,90,6-4 3-6 7-6(5)\n"
    assert arcs_of(opened(text + "a,c,70,20,6-4 4-6\n")) == {"a>b": 1, "b>c": 1, "a>c": 1}


def test_sets_decide_a_match(opened):
    text = "Player 1,Player 2,Score\na,b,6-4 3-6 6-7(5)\nb,c,1-6 6-4 6-4\n"
    assert arcs_of(opened(text)) == {"b>a": 1, "b>c": 1}


def test_teams_may_be_numbers(opened):
    text = "Season,DayNum,WTeamID,WScore,LTeamID,LScore\n2031,1,11,81,12,64\n2031,2,12,77,13,70\n"
    assert arcs_of(opened(text)) == {"11>12": 1, "12>13": 1}


def test_headings_repeated_headers_and_games_to_come(opened):
    header = "Home,Score,Away\n"
    text = f"League\n\n{header}Round 1\na,1-0,b\n,,\n{header}b,2-0,c\nc,,d\na,postponed,c\n"
    problem = opened(text)
    assert (arcs_of(problem), problem.n) == ({"a>b": 1, "b>c": 1}, 4)
    assert "Games without a result, left out: 2." in problem.notes


def test_a_game_listed_from_both_sides_counts_once(opened):
    text = "team,opponent,result\na,b,W\nb,a,L\nc,b,L\nb,c,W\n"
    assert arcs_of(opened(text)) == {"a>b": 1, "b>c": 1}
    assert opened(text.replace("team,opponent", "home,away")).total == 4


def test_a_score_goes_by_the_order_of_the_columns_with_a_warning_if_home_is_second(opened):
    text = "Away,Score,Home\na,2-0,b\nb,1-3,c\n"
    problem = opened(text)
    (turned,) = check_hints(lambda **options: opened(text, **options), *problem.warnings)
    assert (arcs_of(problem), arcs_of(turned)) == ({"a>b": 1, "c>b": 1}, {"b>a": 1, "b>c": 1})


@pytest.mark.parametrize(
    "header",
    [
        "Player1,Player2,Player3,Player4,Score",
        "winner1_name,winner2_name,loser1_name,loser2_name,score",
        "winner,winner_partner,loser,loser_partner,score",
        "Home,Home mate,Away,Away mate,Score",
    ],
)
def test_doubles_are_refused(header, opened):
    text = f"{header}\na,b,c,d,2-1\nb,c,a,d,2-0\nc,d,b,a,2-0\nd,a,c,b,2-1\n"
    with pytest.raises(InputError, match="as in doubles"):
        opened(text)
    chosen = opened(text, columns="side1=1,side2=3,result=5")
    assert arcs_of(chosen) == {"a>c": 1, "b>a": 1, "c>b": 1, "d>c": 1}


def test_a_side_that_hosts_or_referees_plays_no_doubles(opened):
    problem = opened("home,away,score,referee\na,b,2-1,c\nb,c,0-2,a\nc,a,2-0,b\n")
    assert (arcs_of(problem), problem.warnings) == ({"a>b": 1, "c>b": 1, "c>a": 1}, ())


def test_a_retirement_is_no_draw(opened):
    for text in (
        "Winner,Loser,Wsets,Lsets\na,b,1,1\nb,c,2,0\n",
        "winner,loser,score\na,b,5-5\nb,c,6-4 6-1\n",
    ):
        assert arcs_of(opened(text)) == {"a>b": 1, "b>c": 1}


def test_level_scores_beside_a_winner_get_a_warning(opened):
    text = "winner,loser,winner_goals,loser_goals\na,b,1,1\nb,c,2,0\n"
    problem = opened(text)
    (decided,) = check_hints(lambda **options: opened(text, **options), *problem.warnings)
    assert (arcs_of(problem), arcs_of(decided)) == ({"b>c": 1}, {"a>b": 1, "b>c": 1})


def test_a_place_in_a_poll_makes_no_new_side(opened):
    problem = opened("Winner,Loser\n(4) Ayr,Cove\nAyr,(9) Elgin\n(2) Ayr,Cove\n")
    assert arcs_of(problem) == {"Ayr>Cove": 2, "Ayr>Elgin": 1}
    assert "“(4) Ayr”" in problem.warnings[0]
    assert opened("Winner,Loser\nAyr,Ayr (2)\nAyr (2),Cove\n").n == 3


def test_the_logs_of_some_teams_count_their_games_once(opened):
    text = "team,opponent,result\na,b,W\na,c,L\nb,a,L\nb,c,W\n"
    assert arcs_of(opened(text)) == {"a>b": 1, "c>a": 1, "b>c": 1}


def test_a_season_in_plain_text(opened):
    text = (
        "Matchday 1\n[Fri Aug/9]\n  20.00  Ayr      2-0 (1-0)  Bo Ness\n  Bo Ness  1-3  Cove\n"
        "  15:30  Cove  1-1  Ayr\n  Bo Ness  0-1  Ayr\n[Sat Aug/17]\n  Ayr  -  Cove\n"
    )
    problem = opened(text)
    assert (arcs_of(problem), problem.n) == (WON, 3)
    assert "Games without a result, left out: 1." in problem.notes


def test_words_beside_a_side_are_doubted_and_a_longer_name_is_not(opened):
    text = "Ayr beat Cove\nCove beat Ayr United\nAyr United beat Ayr\n"
    assert not opened(text).warnings
    assert "“Cove on Monday”" in opened(text + "Ayr beat Cove on Monday\n").warnings[0]


def test_a_winner_overrules_the_scores_with_a_warning(opened):
    problem = opened("home,away,home_goals,away_goals,winner\na,b,1,1,b\nb,c,2,0,b\n")
    assert arcs_of(problem) == {"b>a": 1, "b>c": 1}
    assert "line 2" in problem.warnings[0]


@pytest.mark.parametrize("header", ["Home \\ Away,Ayr,Bo Ness,Cove", ",AYR,BON,COV", "Team,1,2,3"])
def test_a_cross_table_of_scores(header, opened):
    assert arcs_of(opened(f"{header}\n{A},—,2–0,\n{B},0–1,—,1–3\n{C},1–1,,—\n")) == WON


def test_a_cross_table_that_mirrors_its_games(opened):
    text = ",a,b,c\na,X,2:0,1:1\nb,0:2,X,3:1\nc,1:1,1:3,X\n"
    assert arcs_of(opened(text)) == {"a>b": 1, "b>c": 1}


def test_games_on_a_later_sheet(tmp_path):
    games = [["Home", "Away", "Home goals", "Away goals"], *map(list, GAMES)]
    sheets = {"About": [["Our league"]], "2031": games, "2032": games[:3]}
    problem = read(path := save(tmp_path / "league.xlsx", sheets))
    assert (arcs_of(problem), problem.source.sheet) == (WON, "2031")
    (other,) = check_hints(lambda **options: read(path, **options), *problem.warnings)
    assert other.total == 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            written("", lambda a, b, x, y, r: f"{a},{b},{x},{y}"),
            "nothing says that columns 3 and 4",
        ),
        (written("home,away", lambda a, b, x, y, r: f"{a},{b}"), "no column tells who won"),
        (written("home,away,home_goals", lambda a, b, x, y, r: f"{a},{b},{x}"), "who won"),
        (written("Home,Away,Time", lambda a, b, x, y, r: f"{a},{b},1{x}:30"), "who won"),
        (written("home,away,p,q", lambda a, b, x, y, r: f"{a},{b},{x},{y}"), "“p” and “q”"),
        (written(*LAYOUTS["German"]) + "2;Ayr;Cove;02. Jan\n", "Line 6 has “02. Jan”"),
        (written(*LAYOUTS["pandas"]) + "5,Ayr,Cove,2,\n", "Line 6 has the score of one side"),
        (written(*LAYOUTS["no header, a winner"]) + "Ayr,Cove,Cvoe\n", "Line 5 has “Cvoe”"),
        (written(*LAYOUTS["verbs"]) + "Ayr thrashed Cove\n", "Line 5, “Ayr thrashed Cove”"),
        (written("home,away,favourite", lambda a, b, x, y, r: f"{a},{b},{a}"), "is the winner"),
        (written("", lambda a, b, x, y, r: f"{a} {x}-{y} {b} @ {a} Park"), "with other words"),
        (written("Home,Away,Score", lambda a, b, x, y, r: f"{a} sct,sct {b},{x}-{y}"), "one side"),
        ("Team,P,W,L,Pts\nAyr,3,3,0,9\nBo,3,2,1,6\nCove,3,1,2,3\nElgin,3,0,3,0\n", "league table"),
        ("Team,W,D,L,GF\nAyr,3,0,0,9\nBo,2,0,1,6\nCove,1,0,2,3\nElgin,0,0,3,1\n", "league table"),
        ("Team,W,D,L\nAyr,5,2,0\nBo,2,4,1\nCove,0,2,5\n", "league table"),
        ("home,away,hg,ag\na,b,1,1\nb,c,0,0\n", "No game has a winner"),
        ("Ayr vs Cove\nCove vs Elgin\nElgin vs Ayr\nAyr vs Elgin\n", "no direction"),
    ],
)
def test_what_is_not_clear_is_refused_with_hints_that_work(text, words, opened):
    with pytest.raises(InputError, match=words) as refusal:
        opened(text)
    check_hints(lambda **options: opened(text, **options), refusal.value)


@pytest.mark.parametrize(
    "options",
    [
        {"format": "matches"},
        {"columns": "1,2,3,4"},
        {"columns": "score2=4,side1=1,side2=2,score1=3"},
    ],
)
def test_the_user_may_say_what_columns_mean(options, opened):
    text = written("", lambda a, b, x, y, r: f"{a},{b},{x},{y}")
    assert arcs_of(opened(text, **options)) == WON


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ("side1=1,side2=2", "to tell who won"),
        ("winner=1", "needed together"),
        ("winner=1,loser=1", "one column twice"),
        ("winner=1,winner=2", "Only one column"),
        ("winner=1,rank=2", "mix a list of games and rankings"),
        ("victor=1,loser=2", "each meaning must be"),
        ("winner=1,loser=9", "no column “9”"),
    ],
)
def test_meanings_that_do_not_fit(columns, words, opened):
    with pytest.raises(InputError, match=words):
        opened(written(*LAYOUTS["pools"]), columns=columns)
