import os
import shutil

import pytest

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
LESSON = """
title = "Three </title><script>window.hit = 1</script> & $more"
instance = "table.csv"
solver = {preset = "paper"}

[[stop]]
title = "First <i>stop</i>"
views = ["point", "ordering"]
say = "<img src=x onerror='window.hit = 1'> &amp; {first}"

[[stop]]
title = "A question"
views = ["digraph"]
ask = "Which comes last?"
answer = "The secret is {last}."
answer_views = ["cut"]
answer_beat = "cut"

[[stop]]
title = "The end"
views = ["matrix"]
say = "That is all."
"""
LABELS = ("<b>", "</g>", "&lt;")


@pytest.fixture(scope="session")
def lesson_file(tmp_path_factory):
    """A lesson whose title, captions and labels all look like markup."""
    folder = tmp_path_factory.mktemp("lesson")
    a, b, c = LABELS
    table = f",{a},{b},{c}\n{a},0,2,0\n{b},0,0,3\n{c},1,0,0\n"
    (folder / "table.csv").write_text(table, "utf-8")
    (folder / "lesson.toml").write_text(LESSON, "utf-8")
    return folder / "lesson.toml"


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no Chromium on the PATH")
    from playwright.sync_api import sync_playwright

    root = hasattr(os, "geteuid") and os.geteuid() == 0  # for whom Chromium has no sandbox
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=QUIET, chromium_sandbox=not root
        )


@pytest.fixture
def visit(browser):
    """`visit(path)` gives the page, offline. An error or a request of its fails the test."""
    contexts, faults = [], []

    def open_page(path, size=(1366, 700), step=1, still=True, **options):
        context = browser.new_context(
            viewport={"width": size[0], "height": size[1]},
            offline=True,
            reduced_motion="reduce" if still else "no-preference",
            **options,
        )
        contexts.append(context)
        page = context.new_page()
        own = (path.as_uri(), "blob:", "data:")
        page.on("pageerror", faults.append)
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda asked: asked.url.startswith(own) or faults.append(asked.url))
        page.goto(f"{path.as_uri()}#{step}")
        if options.get("java_script_enabled", True):
            page.wait_for_selector("svg")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
