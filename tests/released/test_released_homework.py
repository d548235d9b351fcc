"""What a lecturer stored in version 1 of each format is still read, and means the same.

The archive holds a homework's key, two notebooks handed in for it, the lecturer's own files, and
the first questions drawn from those.
"""

import csv
import json
import zipfile
from pathlib import Path

import pytest

from aggloss_lib._cli.main import main
from aggloss_lib._own import questions, settings


@pytest.fixture
def stored(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("homework-1.zip")) as archive:
        archive.extractall(tmp_path)
    return tmp_path


def test_an_old_homework_is_marked(stored):
    """Both answered the numbers alone, worth 19. Student B doubled two, worth 1 and 5."""
    assert main(["mark", str(stored / "week"), str(stored / "submissions")]) == 0
    with (stored / "week/marks/marks.csv").open(encoding="utf-8-sig", newline="") as table:
        marks = [(row["ID"], row["Mark"], row["Out of"]) for row in csv.DictReader(table)]
    assert marks == [("001", "19", "26"), ("002", "13", "26")]


def test_old_questions_draw_the_same_figures(stored):
    own = questions.read(stored / "copy", settings.read(stored / "copy"))
    drawn = json.loads((stored / "drawn.json").read_text(encoding="utf-8"))
    for each, versions in zip(own, drawn, strict=True):
        for seed, (setting, answers) in enumerate(versions):
            assert each.draw(seed).setting == setting
            assert [part.answer for part in each.draw(seed).parts] == pytest.approx(answers)
