"""The playground in headless Chromium, which also runs the packages on Python 3.14.

It needs FAIRMMS_SITE, a site that was built with the runtime. Every run starts an interpreter, so
the tests share one page and make few runs.
"""

import os
import re
from urllib.parse import urlencode

import pytest

from _build.playground.runtime import PLACE
from browsing import Server

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect
pytestmark = pytest.mark.skipif("FAIRMMS_SITE" not in os.environ, reason="FAIRMMS_SITE is not set")

PATIENCE = 180_000
"""Milliseconds, enough for a busy machine. The benchmark measures the speed."""
SMALL = {"command": "check", "function": "f", "claim": "ef1", "agents": "2", "items": "2"}
LOOP_IN_C = "import itertools\nprint('looping')\nsum(itertools.repeat(0))"
"""Nothing within Python can interrupt this."""


@pytest.fixture(scope="module")
def server(site):
    if not (site / PLACE).exists():
        pytest.skip("the site was built without the playground's runtime")
    with Server(site) as serving:
        yield serving


@pytest.fixture(scope="module")
def shared_page(browser, server):
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(PATIENCE)
    yield context.new_page()
    context.close()


@pytest.fixture
def page(shared_page, server):
    """An error in a script is a failure, and so is a response from anywhere but the site."""
    faults = []

    def note(response):
        if not response.url.startswith((server.address, "data:")):
            faults.append(response.url)

    def note_error(error):
        faults.append(error)

    shared_page.on("pageerror", note_error)
    shared_page.context.on("response", note)
    if shared_page.url == "about:blank":
        shared_page.goto(f"{server.address}playground.html")
    yield shared_page
    shared_page.remove_listener("pageerror", note_error)
    shared_page.context.remove_listener("response", note)
    assert not faults


def follow_link(page, **state):
    page.goto(f"{page.url.partition('#')[0]}#{urlencode(state)}")
    for name in {"code", "table"} & state.keys():
        expect(page.locator(f"#{name}")).to_have_value(state[name])


def choose(page, title):
    page.get_by_text("Check", exact=True).click()
    page.select_option("#example", page.locator("#example option", has_text=title).inner_text())


def outcome(page):
    return page.inner_text("#status .chip"), page.inner_text("#result")


def run(page):
    page.get_by_role("button", name="Run").click()
    return outcome(page)


def test_a_proof_and_what_it_downloads(page, server):
    assert not any("runtime" in request for request in server.requests)
    page.click("#run")
    expect(page.locator("#progress")).to_be_visible()
    status, text = outcome(page)
    assert status == "Proved"
    assert text.startswith("proved: EF1, for mine.py:round_robin on additive goods, 2 agents x 4")
    assert "could not be made in fresh interpreters" in text
    assert page.inner_text("#command") == (
        "fairmms check mine.py:round_robin --claim ef1 --agents 2 --items 4 --time-limit 30"
    )
    assert 5e6 < server.sent <= 12e6
    assert all(re.fullmatch(r"GET [\w./-]+ HTTP/1.1", request) for request in server.requests)


def test_a_refutation_marks_the_bundles(page):
    choose(page, "A false claim")
    page.press("#code", "Control+Enter")
    status, text = outcome(page)
    assert status == "Refuted" and text.startswith("refuted: 3/4 of the share")
    marked = [
        [item for item, cell in enumerate(row.locator("td").all()) if "hers" in cell.inner_text()]
        for row in page.locator("#result tbody tr").all()
    ]
    bundles = " ".join("{" + ", ".join(map(str, bundle)) + "}" for bundle in marked)
    assert len(marked) == 2 and f"it returns {bundles}" in text


def test_a_lottery(page):
    choose(page, "A lottery")
    status, text = run(page)
    assert status == "Proved" and "ex-ante proportionality" in text


def test_a_syntax_error_names_its_line(page):
    follow_link(page, **SMALL, code="def f(values):\n    return [[0], [1]\n")
    status, text = run(page)
    assert status == "Error" and "never closed (mine.py, line 2)" in text


def test_stop_ends_the_worker(page):
    follow_link(page, command="script", code=LOOP_IN_C, **{"time-limit": "1000"})
    page.click("#run")
    page.locator("#printed", has_text="looping").wait_for()
    with page.workers[-1].expect_event("close"):
        page.get_by_role("button", name="Stop").press("Enter")
    assert page.inner_text("#status") == "Stopped. Nothing was decided."


def test_the_page_keeps_the_time_limit_where_python_cannot(page):
    follow_link(page, **SMALL, code=LOOP_IN_C, **{"time-limit": "0.1"})
    assert run(page) == (
        "Undecided",
        "undecided: the time limit of 0.1 s ran out, and the run was ended",
    )


def test_an_endless_loop_is_named(page):
    code = "def f(values):\n    while True: pass\n"
    follow_link(page, **SMALL, code=code, **{"time-limit": "9"})
    status, text = run(page)
    assert status == "Undecided" and "an endless loop (mine.py, line 2)" in text


def test_an_allocation_with_shares_and_envy(page):
    table = "heir,piano,car,<i>rug</i>,age\nAda,5,2,2,61\nBen,4,1,1,58\n"
    follow_link(page, command="allocate", table=table, ignore="age")
    status, text = run(page)
    assert status == "Done" and "at least 4/5 of her maximin share" in text
    bundles, envy, _ = page.locator("#result tbody").all()
    assert [row.locator("> *").all_inner_texts() for row in bundles.locator("tr").all()] == [
        ["Ada", "piano", "5", "4", "1.250"],
        ["Ben", "car, <i>rug</i>", "2", "2", "1.000"],
    ]
    assert envy.locator(".envied").all_text_contents() == ["4 (envied)"]


CURIOUS = """
import js, sys
print("<img src=x onerror=alert(1)>", sys.version_info[:2], js.origin, hasattr(js, "document"))
for attempt in [
    "r = new XMLHttpRequest(); r.open('GET', 'ELSEWHERE', false); r.send()",
    "WorkerGlobalScope.prototype.fetch.call(self, 'ELSEWHERE', {mode: 'no-cors'}).catch(() => {})",
    "import('ELSEWHERE').catch(() => {})",
    "new WebSocket('ELSEWHERE'.replace('http', 'ws'))",
    "indexedDB.open('x')",
]:
    try:
        js.eval(attempt)
    except Exception:
        print("refused", attempt[:9])
import time
time.sleep(1)
"""


def test_shared_code_waits_for_run_prints_text_and_reaches_nothing(page, tmp_path):
    with Server(tmp_path) as elsewhere:
        follow_link(page, command="script", code=CURIOUS.replace("ELSEWHERE", elsewhere.address))
        expect(page.locator("#from-link")).to_be_visible()
        page.wait_for_timeout(500)
        assert page.inner_text("#status") == "" and page.is_hidden("#printed")
        assert run(page)[0] == "Done"
        assert not elsewhere.requests
    assert page.inner_text("#printed samp").splitlines() == [
        "<img src=x onerror=alert(1)> (3, 14) null False",
        "refused r = new X",
        "refused indexedDB",
    ]
    assert not page.locator("#play img").count()


def test_a_copied_link_restores_the_form_and_loads_nothing(page, server):
    choose(page, "A true claim")
    page.fill("#code", code := "def f(values):  # 100% & more\n    return [[0], [1]]\n")
    page.get_by_label("Function").fill("f")
    page.get_by_role("textbox", name="Ratio").fill("1/n; rm")
    page.get_by_label("ordered").check()
    page.get_by_role("button", name="Copy a link").click()
    expect(page.locator("#status")).to_have_text("The link is copied.")
    server.requests.clear()
    with page.context.new_page() as other:
        other.goto(page.evaluate("navigator.clipboard.readText()"))
        assert other.input_value("#code") == code
        assert other.inner_text("#command") == (
            "fairmms check mine.py:f --claim ef1 --ratio '1/n; rm' --agents 2 --items 4 --ordered "
            "--time-limit 30"
        )
        assert not any(word in each for word in ("values", "runtime") for each in server.requests)


def test_what_the_reader_wrote_outlasts_a_look_at_an_example(page):
    choose(page, "A true claim")
    page.fill("#code", "# mine")
    choose(page, "A lottery")
    page.get_by_text("Divide", exact=True).click()
    choose(page, "your own")
    assert page.input_value("#code") == "# mine"


def test_the_editor_indents_and_lets_the_keyboard_leave(page):
    choose(page, "A true claim")
    page.fill("#code", "if x:")
    for key in [
        "End",
        "Enter",
        "a",
        "Enter",
        "Tab",
        "Shift+Tab",
        "Shift+Tab",
        "b",
        "Escape",
        "Tab",
    ]:
        page.keyboard.press(key)
    assert page.input_value("#code") == "if x:\n    a\nb"
    expect(page.get_by_label("Question")).to_be_focused()


def test_opened_as_a_file_it_says_how_to_serve_it(browser, site, server):
    with browser.new_page() as page:
        page.goto((site / "playground.html").as_uri())
        assert "python -m http.server" in page.inner_text(".notice:visible")
        assert page.get_by_role("button", name="Run").is_disabled()


def test_without_the_runtime_it_says_what_to_run(browser, site, server):
    html = (site / "playground.html").read_text("utf-8")
    without = re.sub(r"(runtime&quot;: )\{.*?\}", r"\1{}", html)
    with browser.new_page() as page:
        page.route("**/*.html", lambda route: route.fulfill(body=without, content_type="text/html"))
        page.goto(f"{server.address}playground.html")
        assert "docs/_build/playground/fetch.py" in page.inner_text(".notice:visible")


def test_a_failed_download_is_told(browser, server):
    with browser.new_page() as page:
        page.route("**/runtime/*", lambda route: route.fulfill(status=404))
        page.goto(f"{server.address}playground.html")
        status, text = run(page)
        assert status == "Error" and "is not on the server (404)" in text
