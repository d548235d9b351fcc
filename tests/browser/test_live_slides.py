"""Lessons presented in JupyterLab, with the settings that installing aggloss provides."""

import json

import pytest

from aggloss_lib._course import course_files

LESSONS = sorted(course_files().glob("notebooks/[0-9]*.ipynb"))
SCREEN = {"width": 1280, "height": 720}
OTHER_SCREENS = [{"width": 1024, "height": 768}, {"width": 1920, "height": 1080}]
NOTEBOOK = "jupyterapp.shell.currentWidget.content"

# Visit each slide with its answers unfolded, and list those that need a scroll bar.
OVERFLOWING = f"""async () => {{
  const notebook = {NOTEBOOK}, found = [];
  for (const [index, cell] of notebook.widgets.entries()) {{
    if (cell.model.getMetadata("slideshow")?.slide_type !== "slide") continue;
    notebook.activeCellIndex = index;
    while (!cell.node.matches(".jp-deck-mod-onscreen")) await new Promise(requestAnimationFrame);
    const shown = [...notebook.node.querySelectorAll(".jp-deck-mod-onscreen")];
    shown.forEach(node => node.querySelectorAll("details").forEach(one => one.open = true));
    const top = cell.node.getBoundingClientRect().top;
    const height = shown.at(-1).getBoundingClientRect().bottom - top;
    const parts = shown.flatMap(node => [...node.querySelectorAll(".jp-RenderedHTMLCommon")]);
    const spill = Math.max(0, ...parts.map(part => part.scrollWidth - part.clientWidth));
    // At a scaled size, the last letter of a formula that ends a line can overhang by a few pixels.
    if (!(height > 0 && height <= innerHeight) || spill > (innerWidth === 1280 ? 1 : 5)) {{
      found.push(`cell ${{index + 1}}: ${{Math.round(height)}} px tall, ${{spill}} px too wide`);
    }}
  }}
  return found;
}}"""

DRAWN = f"""() => {NOTEBOOK}.widgets.every(cell => !cell.isPlaceholder() && (
  cell.model.type !== "markdown" || cell.renderer.node.textContent
) && ![...cell.node.querySelectorAll(".jp-RenderedHTMLCommon, .jp-RenderedLatex")].some(
  part => /\\$[^$]*\\\\[a-z][^$]*\\$/.test([...part.querySelectorAll("p")].map(p => p.textContent))
))"""


@pytest.fixture
def presenter(lab):
    lab.page.set_viewport_size(SCREEN)
    yield lab
    # JupyterLab remembers that it was presenting.
    lab.command("deck:stop")


def present(lab):
    lab.page.evaluate(f"() => {{ {NOTEBOOK}.activeCellIndex = 0 }}")
    lab.command("deck:start")
    lab.page.locator(".jp-Deck .jp-deck-mod-onscreen").first.wait_for()
    lab.page.wait_for_function(DRAWN)
    # If this times out, the slide settings are not installed: install aggloss again.
    heading = "document.querySelector('.jp-Deck h1')"
    is_large = f"{heading} && getComputedStyle({heading}).fontSize === '44px'"
    lab.page.wait_for_function(is_large, timeout=30_000)


def marks(cell):
    return cell["metadata"].get("slideshow", {}).get("slide_type")


def test_a_lesson_is_presented_with_the_keys_and_its_slider_moves(presenter):
    path, page = LESSONS[0], presenter.page
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    stops = [index for index, cell in enumerate(cells) if marks(cell) != "skip"]
    target = next(index for index in stops if "explore(" in "".join(cells[index]["source"]))
    assert "output-only" in cells[target]["metadata"]["tags"]
    presenter.open(f"notebooks/{path.name}")
    presenter.run_all()
    cell = presenter.notebook.locator(".jp-Cell").nth(target)
    assert cell.locator(".jp-InputPlaceholder").is_visible()  # a reader can unfold the code

    present(presenter)
    page.locator(".jp-Deck h1").first.click()
    for turn, stop in enumerate(stops[1 : stops.index(target) + 1]):
        page.keyboard.press(["Space", "ArrowRight", "PageDown", "ArrowDown"][turn % 4])
        page.wait_for_function(f"{NOTEBOOK}.activeCellIndex === {stop}")
    assert not cell.locator(".jp-InputPlaceholder").is_visible()

    picture = cell.locator(".jupyter-widgets img").first
    before = picture.get_attribute("src")
    cell.locator(".noUi-handle").first.press("ArrowRight")
    page.wait_for_function(
        "([cell, old]) => cell.querySelector('img').src !== old",
        arg=[cell.element_handle(), before],
    )
    assert page.evaluate(f"{NOTEBOOK}.activeCellIndex") == target
    picture.click()
    page.keyboard.press("PageUp")
    page.wait_for_function(f"{NOTEBOOK}.activeCellIndex === {stops[stops.index(target) - 1]}")
    assert page.evaluate(OVERFLOWING) == []

    for screen in OTHER_SCREENS:
        page.set_viewport_size(screen)
        page.evaluate(f"() => {{ {NOTEBOOK}.activeCellIndex = {target} }}")
        picture.wait_for()
        assert picture.bounding_box()["width"] / screen["width"] == pytest.approx(0.7, abs=0.01)

    page.evaluate(f"() => {{ {NOTEBOOK}.activeCellIndex = {stops[-1]} }}")
    page.evaluate(f"() => {NOTEBOOK}.activeCell.node.focus()")
    for key in ["Space"] * 3 + ["Home"]:
        page.keyboard.press(key)
    page.wait_for_function(f"{NOTEBOOK}.activeCellIndex === 0")


def test_no_live_slide_overflows(presenter):
    """One page serves every lesson, with no kernel, since loading JupyterLab is the slow part."""
    page, found = presenter.page, []
    # Not from a running notebook: closing one just after it changes wipes the slides' styles.
    page.goto(presenter.course.url("notebooks"))
    page.wait_for_function("window.jupyterapp")
    page.evaluate("async () => { await jupyterapp.restored }")
    for path in LESSONS[1:]:
        page.evaluate(
            """async path => {
              const kernelPreference = {shouldStart: false, canStart: false};
              const panel = await jupyterapp.commands.execute(
                "docmanager:open", {path, kernelPreference});
              await panel.revealed;
            }""",
            f"notebooks/{path.name}",
        )
        page.wait_for_function(f"jupyterapp.shell.currentWidget?.title.label === '{path.name}'")
        present(presenter)
        for screen in (OTHER_SCREENS[0], SCREEN):  # the narrowest, then the shallowest
            page.set_viewport_size(screen)
            faults = page.evaluate(OVERFLOWING)
            found += [f"{path.name} at {screen['width']}, {fault}" for fault in faults]
        presenter.command("deck:stop")
        page.evaluate("() => { jupyterapp.shell.currentWidget.dispose() }")
    assert not found, "\n".join(found)
