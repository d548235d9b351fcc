"""The trainer and the mocks in the browser, from disk, on a phone."""

import json
import random
import shutil

import pytest
from publish.support import LEFT_RAW, SETTLED, needs, small_site

from aggloss_lib import practice
from aggloss_lib._learner import schema
from aggloss_lib._learner.merging import merged
from aggloss_lib._learner.store import Store
from aggloss_lib.practice import _coach
from aggloss_lib.practice._catalogue import family

needs("aggloss_lib._publish.trainer")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return small_site(tmp_path_factory.mktemp("trainer"))


@pytest.fixture
def phone(page, site):
    faults = []
    page.context.on("weberror", lambda error: faults.append(str(error.error)))
    page.on("dialog", lambda dialog: dialog.accept())
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto((site / "practice/index.html").as_uri())
    page.get_by_role("heading", name="Question").wait_for()
    yield page
    assert faults == []


def on_screen(page):
    turn = page.evaluate("JSON.parse(sessionStorage['aggloss-place']).turn")
    return problem_of(turn, turn["exam"])


def problem_of(drawn, exam=""):
    name, seed, edition = (drawn[field] for field in ("family", "seed", "edition"))
    return practice.problem(name, seed, edition=edition, exam=exam or None)


def saved(page):
    """The browser's progress, as the notebook would read it."""
    return schema.parse(page.evaluate("JSON.stringify(Progress.read())").encode())


def fits(page):
    page.evaluate(SETTLED)
    spill = page.evaluate("document.documentElement.scrollWidth - innerWidth")
    return spill <= 0 and page.locator("article").evaluate(LEFT_RAW) == []


def answer(page, typed):
    page.get_by_label("Your answer").fill(typed)
    page.keyboard.press("Enter")
    return page.get_by_role("status").first.inner_text()


def test_the_keyboard_alone_answers_and_moves_on(phone):
    first = on_screen(phone)
    while phone.evaluate("document.activeElement.type") != "radio":
        phone.keyboard.press("Tab")
    for key in ["Space", *["ArrowDown"] * "ABCDE".index(first.letter), "Enter"]:
        phone.keyboard.press(key)
    assert "✓" in phone.get_by_role("status").first.inner_text()
    for key in ["Tab"] * 4 + ["Enter"]:
        phone.keyboard.press(key)
    phone.wait_for_function("document.activeElement.tagName === 'H2'")
    assert on_screen(phone).family != first.family
    assert [attempt["outcome"] for attempt in saved(phone)["attempts"]] == ["right"]
    named = "fields => fields.every(field => field.labels.length || field.ariaLabel)"
    assert phone.locator("input, select").evaluate_all(named)


def test_a_mistake_is_named_and_a_reload_forgets_no_help(phone):
    phone.get_by_label("Show five choices").uncheck()
    problem = on_screen(phone)
    assert "cannot read" in answer(phone, "e") and "cannot read" in answer(phone, "<img src=x>")
    assert saved(phone)["attempts"] == []
    what, wrong = next(iter(problem.mistakes.items()))
    assert what[:12] in answer(phone, f"{wrong:.6f}")
    phone.get_by_role("button", name="Hint").click()
    phone.get_by_role("button", name="Show a step").click()
    phone.reload()
    phone.get_by_text("Hint:").wait_for()
    assert on_screen(phone) == problem and phone.locator(".steps > li").count() == 1
    assert "✓" in answer(phone, f"{problem.answer:.6f}")
    phone.get_by_role("button", name="Show the solution").click()
    assert fits(phone)
    assert [attempt["outcome"] for attempt in saved(phone)["attempts"]] == ["helped"]
    phone.get_by_role("link", name="Progress", exact=True).click()
    phone.get_by_text(practice.family(problem.family).title).wait_for()
    assert fits(phone)


@pytest.mark.parametrize(("kind", "exam"), [("multiple-choice", "MAS-I"), ("written", "CS2")])
def test_a_mock_survives_a_reload_and_a_second_tab_and_ends_on_time(phone, kind, exam):
    phone.get_by_role("combobox", name="Exam").select_option(exam)
    phone.get_by_role("link", name="Timed mocks", exact=True).click()
    phone.get_by_label("Paper").select_option(kind)
    phone.get_by_role("button", name="Start the clock").click()
    phone.get_by_role("timer").wait_for()
    first, second = (problem_of(q, exam) for q in saved(phone)["mocks"][0]["questions"][:2])
    other = phone.context.new_page()
    other.goto(phone.url)
    for number, (tab, problem) in enumerate([(phone, first), (other, second)], 1):
        if kind == "written":
            part = next(part for part in problem.parts if part.kind == "number")
            tab.get_by_label(f"Your answer to {number}{part.label}").fill(f"{part.answer:.6f}")
        else:
            tab.locator(f"[name='{number}'][value={problem.letter}]").check()
    phone.wait_for_function("Object.keys(Progress.read().mocks[0].answers).length === 2")
    other.close()
    phone.clock.install()
    phone.reload()
    phone.get_by_role("timer").wait_for()
    filled = "fields => fields.filter(f => f.type === 'radio' ? f.checked : f.value).length"
    assert phone.locator("#view input").evaluate_all(filled) == 2
    phone.clock.fast_forward("31:00")
    phone.get_by_text("Marks: ").wait_for()
    assert phone.locator(".verdict.right").count() == 2 and fits(phone)
    assert len(saved(phone)["attempts"]) == 2
    if kind == "written":
        phone.get_by_text("tick each step").first.click()
        phone.get_by_role("checkbox").first.check()
        assert "you ticked" in phone.locator(".clock").inner_text()


def test_progress_goes_to_and_from_the_notebook(phone, site, tmp_path):
    old = {"family": "thinning", "seed": 3, "lesson": 3, "outcome": "missed"}
    old["at"] = "2026-03-02T18:04:11+00:00"
    theirs = tmp_path / "practice-progress.json"
    theirs.write_text(json.dumps(schema.empty() | {"version": 1, "attempts": [old]}), "utf-8")
    phone.goto((site / "notebooks/07_stops.html").as_uri())
    assert "✓" in answer(phone, "27")
    phone.goto((site / "practice/index.html").as_uri() + "#progress")
    strangers = {"a.json": b"[1]", "b.json": b"\x89PNG", "<i>c.json": b'{"format": "other"}'}
    for name, content in strangers.items():
        file = {"name": name, "mimeType": "application/json", "buffer": content}
        phone.get_by_label("Import").set_input_files(file)
        phone.get_by_text(f"{name} was not imported: it is not a progress file").wait_for()
    for reply in ("1 new attempt.", "0 new attempts."):
        phone.get_by_label("Import").set_input_files(theirs)
        phone.get_by_text(reply).wait_for()
    with phone.expect_download() as download:
        phone.get_by_role("button", name="Export").click()
    exported = shutil.copy(download.value.path(), tmp_path / "exported.json")
    practice.merge_progress(exported, folder=tmp_path)
    both = schema.parse(theirs.read_bytes())
    assert len(both["attempts"]) == 1 and list(both["checks"]["lesson-07"]) == ["1a"]


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (
            "Storage.prototype.setItem = _ => { throw new DOMException('', 'QuotaExceededError') }",
            "full",
        ),
        (
            "Storage.prototype.getItem = () => { throw new DOMException('', 'SecurityError') }",
            "blocks",
        ),
        ("localStorage['aggloss-progress'] = '{'", "damaged"),
        (
            "localStorage['aggloss-progress'] = JSON.stringify({...Merging.empty(), version: 9})",
            "newer",
        ),
    ],
)
def test_trouble_with_storage_is_told_and_the_work_can_still_be_exported(phone, script, words):
    problem = on_screen(phone)
    phone.evaluate(f"() => {{ {script} }}")
    phone.locator(f"[value={problem.letter}]").check()
    phone.keyboard.press("Enter")
    assert words in phone.get_by_role("alert").inner_text()
    assert len(saved(phone)["attempts"]) == 1


def test_the_browser_merges_as_the_notebook_does(phone):
    draws = random.Random(3)

    def at():
        return f"2026-03-0{draws.randint(1, 3)}T10:00:00{draws.choice(['Z', '+00:00', '+01:00'])}"

    def some(names):
        return draws.sample(names, draws.randint(0, len(names)))

    def mock(name):
        answers = {key: draws.choice("AB") for key in some("123")}
        changed = {f"answers/{key}": at() for key in some(list(answers))}
        times = {"started": "2026-03-01T09:00:00Z", "finished": draws.choice([None, at()])}
        return {"id": name, **times, "answers": answers, "ticked": {}, "changed": changed}

    def record():
        return schema.empty() | {
            "attempts": [{"id": n, "at": at(), "outcome": draws.choice("xy")} for n in some("abc")],
            "mocks": list(map(mock, some("mn"))),
            "checks": {key: {label: at() for label in some("12")} for key in some("kl")},
        }

    pairs = [(record(), record()) for _ in range(300)]
    theirs = phone.evaluate("pairs => pairs.map(([a, b]) => Merging.merged(a, b))", pairs)
    assert theirs == [merged(*pair) for pair in pairs]


@pytest.mark.parametrize("share_right", [0, 0.7])
def test_the_browser_coaches_as_the_notebook_does(phone, tmp_path, share_right):
    """Both break ties by chance, so their families are as practised and as hard, or as overdue."""
    draws, store, recent = random.Random(5), Store(tmp_path), []
    coach = _coach.Coach(store, draws)
    levels = {name: family(name).difficulty for name in practice.families(lesson=11)}
    pool = [{"name": name, "difficulty": level, "lesson": 11} for name, level in levels.items()]
    focus = next(name for name in _coach.focuses() if name.startswith("Lesson 11"))
    for turn in range(30):
        attempts = store.read()["attempts"]
        theirs = phone.evaluate("asked => Coach.next(...asked).name", [pool, attempts, recent])
        weak = phone.evaluate("([all, so]) => all.filter(Coach.weakSpots(so))", [pool, attempts])
        assert [each["name"] for each in weak] == _coach.weak_spots(attempts), turn
        problem = coach.next_problem(focus)
        due = {name: wait for name, wait in _coach.waiting(attempts).items() if wait <= 0}
        first, second = ((recent.count(name), levels[name]) for name in (theirs, problem.family))
        assert first == second or due.get(theirs, 1) == due.get(problem.family), turn
        recent.append(problem.family)
        coach.record(str(turn), problem, "right" if draws.random() < share_right else "wrong")
