"""The built site in headless Chromium, opened from its files, with the network cut off."""

import importlib
import re

import pytest

from _build import ROOT
from fairmms_proofs.kernel.symbols import VARIABLES

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")

DOCS = ROOT / "docs"
PAGES = sorted(str(page.relative_to(DOCS).with_suffix(".html")) for page in DOCS.rglob("*.md"))
PHONE, LAPTOP = {"width": 375, "height": 740}, {"width": 1280, "height": 800}
UNRENDERED = re.compile(r"\\[a-zA-Z(\[]|\$|\{\{|--8<--|^:::|^!!!|^\|.*\|$", re.MULTILINE)
PROSE = """() => {
    const article = document.querySelector("article").cloneNode(true);
    article.querySelectorAll("pre, code").forEach((code) => code.remove());
    return article.textContent;
}"""
CLIPPED = """async () => {
    document.querySelectorAll("article details").forEach((fold) => (fold.open = true));
    document.body.offsetWidth;
    await document.fonts.ready;
    for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame);
    const edge = document.documentElement.clientWidth + 1;
    const scrolls = (box) =>
        getComputedStyle(box).overflowX != "visible" && box.scrollWidth > box.clientWidth + 1;
    const boxes = document.querySelectorAll("article :is(div, code, figure, svg, math, p, li)");
    return [...boxes]
        .filter((box) => scrolls(box) || box.getBoundingClientRect().right > edge)
        .map((box) => `${box.tagName} ${box.textContent.trim().slice(0, 60)}`);
}"""


@pytest.fixture
def visit(browser, site):
    """Opens a page. Any console error, or request for something outside the site, is a failure."""
    faults, contexts = [], []

    def opened(name, **options):
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.on("pageerror", faults.append)
        page.on("request", lambda r: r.url.startswith(site.as_uri()) or faults.append(r.url))
        page.goto((site / name).as_uri())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not faults


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_fully_rendered_and_nothing_is_clipped(visit, name):
    page = visit(name, viewport=PHONE)
    assert page.locator("h1").is_visible()
    assert not UNRENDERED.findall(page.evaluate(PROSE))
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    for viewport in PHONE, LAPTOP:
        page.set_viewport_size(viewport)
        assert not page.evaluate(CLIPPED), viewport


def test_clipping_is_noticed(visit):
    page = visit("paper/ordering.html", viewport=PHONE)
    page.add_style_tag(content="code { white-space: pre !important }")
    assert page.evaluate(CLIPPED)


def test_a_flag_stays_on_one_line(visit):
    flags = visit("guides/prove.html", viewport=PHONE).locator(".flag:visible")
    assert flags.count()
    assert flags.evaluate_all("all => all.every((flag) => flag.getClientRects().length == 1)")


def test_pseudocode_stands_beside_its_source_where_there_is_room(visit):
    for viewport, beside in (LAPTOP, True), (PHONE, False):
        parts = visit("paper/chores.html", viewport=viewport).locator(".beside > *").all()
        pseudocode, source = (part.bounding_box() for part in parts)
        assert (source["x"] >= pseudocode["x"] + pseudocode["width"]) == beside


def test_the_copy_button_takes_a_command_without_its_output(visit):
    page = visit("index.html")
    page.evaluate("addEventListener('copy', (event) => (window.copied = event.target.value))")
    page.locator(".highlight:has(.gp)", has_text="fairmms allocate").locator("button").click()
    assert page.evaluate("copied") == "fairmms allocate docs/examples/estate.csv"


def test_a_link_to_a_claim_opens_it_and_leads_to_its_source(visit):
    page = visit("index.html")
    page.locator("article a[href$='#goods-bound']").first.click()
    page.locator("#goods-bound").get_by_role("link", name="goods/claims.py").click()
    playwright.expect(page.locator(":target")).to_contain_text("GOODS_BOUND = Claim(")


def test_mathematics_is_laid_out_in_the_font_of_the_site(visit):
    page = visit("paper/goods.html")
    fonts = "document.fonts.ready.then((all) => [...all].map((font) => font.status))"
    assert page.evaluate(fonts) == ["loaded"]
    fraction = page.locator("mfrac").first
    above, below = (part.bounding_box() for part in fraction.locator("> *").all())
    assert above["y"] + above["height"] <= below["y"]


def test_pictures_follow_the_colour_scheme(visit):
    def brightness(scheme):
        label = visit("map.html", color_scheme=scheme).locator(".picture text").first
        return int(re.search(r"\d+", label.evaluate("text => getComputedStyle(text).fill"))[0])

    assert brightness("light") < 80 and brightness("dark") > 170


@pytest.mark.parametrize("name", ["paper/envy-graph.html", "paper/chores.html"])
def test_the_stepper_walks_through_a_run_and_removes_a_cycle(visit, name):
    stepper = visit(name).locator(".stepper")
    frame, count = stepper.locator(".frame:visible"), stepper.locator(".frame").count()
    captions, cycles = [], []
    for step in range(count):
        assert stepper.locator("output").inner_text() == f"{step + 1} of {count}"
        captions.append(frame.locator("figcaption").inner_text())
        cycles.append(frame.locator(".arrow.cycle").count())
        stepper.get_by_role("button", name="Next").click(force=True)
    assert len(set(captions)) == count
    closed = next(step for step, arrows in enumerate(cycles) if arrows)
    assert "takes the bundle" in captions[closed + 1] and not cycles[closed + 1]

    stepper.get_by_role("button", name="Back").click()
    assert frame.locator("figcaption").inner_text() == captions[-2]
    stepper.get_by_role("slider").press("Home")
    assert frame.locator("figcaption").inner_text() == captions[0]


def test_without_scripts_every_step_is_shown(visit):
    page = visit("paper/envy-graph.html", java_script_enabled=False)
    assert page.locator(".frame:visible").count() == page.locator(".frame").count() > 1


def test_the_search_works_without_a_server(visit):
    page = visit("index.html")
    page.get_by_role("textbox", name="Search").press_sequentially("majorization")
    playwright.expect(page.locator(".md-search-result a[href*='goods.html']").first).to_be_visible()


def test_the_api_page_has_exactly_the_public_names(visit):
    listed = re.search(r"\{\{ api([^}]*)", (DOCS / "reference" / "api.md").read_text("utf-8"))
    modules = list(map(importlib.import_module, listed[1].split()))
    public = {f"{module.__name__}.{name}" for module in modules for name in module.__all__}
    variables = {f"fairmms_proofs.kernel.{name}" for name in [*VARIABLES, "n", "m"]}
    headings = visit("reference/api.html").locator("article h4")
    assert set(headings.evaluate_all("all => all.map((each) => each.id)")) == public - variables
