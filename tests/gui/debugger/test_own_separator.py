import threading

from lopviz.trace.events import Status
from lopviz.trace.file import save

FENCE = "[(0, 3), (1, 4), (2, 5), (3, 1), (3, 2), (4, 0), (4, 2), (5, 0), (5, 1)]"


def solve_again(user, qtbot):
    with qtbot.waitSignal(user.window.session.finished, timeout=30_000):
        user.click(user.page.bar.again)
    return user.model.trace


def test_a_good_separator_is_stepped_reloaded_and_used(user, qtbot, tmp_path):
    user.open("example:fence", "fence")
    path = tmp_path / "mine.py"
    user.use_separator(path, f"probe.step('Try {{0}}', nodes=[3]); yield lopviz.Cut({FENCE}, 7)")
    assert user.said == "Try w1" and user.page.steps.code.line == 3
    assert user.press("Next cut").value == 7.5
    path.write_text(path.read_text().replace("Try", "See"))
    with qtbot.waitSignal(user.page.commands.own.changed):
        user.click(user.page.steps.reload)
    user.settle()
    assert user.said == "See w1"
    trace = solve_again(user, qtbot)
    assert (trace.cuts["custom"], trace.cuts["fence"]) == (1, 0)


def test_an_invalid_cut_is_shown_with_its_witness_also_in_a_saved_run(user, qtbot, tmp_path):
    user.open("example:fence", "fence")
    index, ran = user.model.cursor, tmp_path / "ran"
    body = f"open({str(ran)!r}, 'w').close(); yield lopviz.Cut({FENCE}, 6)"
    user.use_separator(tmp_path / "mine.py", body)
    said = user.said
    assert "reaches 7 > 6" in said and said.count("≺") == 5
    trace = solve_again(user, qtbot)
    assert trace.rejected_cuts == 1 and trace.curves().best[-1] == 7
    assert f"round {index + 1}" in user.window.messages.text

    save(trace, tmp_path / "run.lopviz")
    user.menu("Stop using my separator")
    ran.unlink()
    with qtbot.waitSignal(user.window.session.opened):
        user.window.session.open(str(tmp_path / "run.lopviz"))
    user.window.playback.go_to(index)
    user.settle()
    assert user.said == said and not ran.exists()


def test_a_crash_shows_its_traceback_and_loses_nothing(user, qtbot, tmp_path):
    trace = user.open("example:fence", "fence")
    index, messages = user.model.cursor, user.window.messages
    user.use_separator(tmp_path / "mine.py", "probe.step('fine'); return {}['gone']")
    assert messages.text == "The separator mine.py failed in line 4: KeyError: 'gone'."
    assert messages.details.isVisible() and "{}['gone']" in messages.details.toPlainText()
    assert user.model.trace is trace and user.said == f"fine {messages.text}"

    failed = solve_again(user, qtbot)
    assert failed.end.status is Status.FAILED and len(failed) == index + 1
    assert "{}['gone']" in messages.details.toPlainText()


def test_a_file_that_does_not_compile_can_be_mended_and_reloaded(user, qtbot, tmp_path):
    user.open("example:fence", "fence")
    user.use_separator(tmp_path / "mine.py", "yield (")
    assert "SyntaxError" in user.window.messages.text and user.window.session.separator is None
    assert user.page.steps.code.failed_line == 3 and "Reload" in user.said
    (tmp_path / "mine.py").write_text("def separate(point, probe):\n    probe.step('mended')\n")
    with qtbot.waitSignal(user.page.commands.own.changed):
        user.menu("Reload my separator")
    user.settle()
    assert user.said == "mended" and not user.window.messages.is_error


def test_an_endless_separator_leaves_the_window_alive(user, qtbot, tmp_path):
    user.open("example:fence", "fence")
    user.use_separator(tmp_path / "mine.py", "while True: probe.step('again')")
    steps = user.page.steps
    user.click(steps.buttons["Next cut"])
    qtbot.waitUntil(lambda: steps.walk.stepper.tally.steps > 12_000)
    assert steps.place.text().startswith("Running")
    user.click(steps.cancel)
    assert user.settle().number == 0 and "of at least" in steps.place.text()


def test_a_loop_that_never_steps_can_be_cancelled(user, qtbot, tmp_path):
    user.open("example:fence", "fence")
    (tmp_path / "mine.py").write_text("def separate(point, probe):\n    while True: pass\n")
    threads = threading.active_count()
    with qtbot.waitSignal(user.page.commands.own.changed):
        user.menu("Use my separator…", tmp_path / "mine.py")
    user.click(user.page.steps.cancel)
    assert user.said == "It was cancelled."
    qtbot.waitUntil(lambda: threading.active_count() <= threads)


def test_the_source_is_whole_and_numbered_and_shows_the_line_that_failed(user, tmp_path):
    user.open("example:fence", "fence")
    long = (
        "probe.step('a sentence that is very much longer than the panel of the debugger is wide')"
    )
    user.use_separator(
        tmp_path / "mine.py", "\n    ".join([long, *["pass"] * 80, "yield 'no cut'"])
    )
    code = user.page.steps.code
    assert code.item(3, 1).text().replace("↳", "").split() == long.split()
    assert (code.item(3, 0).text(), code.item(84, 0).text()) == ("4", "✕85")
    assert 0 <= code.rowViewportPosition(84) < code.viewport().height() / 2
    assert "failed in line 85" in user.said


def test_next_cut_stops_at_a_refused_one(user, tmp_path):
    user.open("example:fence", "fence")
    body = "probe.step('first'); yield lopviz.Cut([(0, 1), (1, 2)], 1)"
    user.use_separator(tmp_path / "mine.py", body)
    user.press("Next cut")
    assert user.said.startswith("The cut is refused.")
