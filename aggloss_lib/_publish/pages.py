"""Read a notebook or a Markdown file as a page: cells of HTML, and the pictures they show."""

import base64
import hashlib
import html
import json
import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup

from aggloss_lib import _markup as markup
from aggloss_lib._questions import QuestionPart, keys

PICTURES = {"image/png": "png", "image/jpeg": "jpg", "image/svg+xml": "svg"}
WIDGET = "application/vnd.jupyter.widget-view+json"
SLIDER_FIGURE = "Figure with controls"  # how the text of `widgets.explore` begins
OUTPUT_ONLY = "output-only"  # the tag on a cell whose code is not the point
STARTER = "answer-code"  # the tag on a function that the reader completes
NOTEBOOK_ONLY = "notebook-only"  # the tag on words about JupyterLab itself
NO_DESCRIPTION = "A figure with no description"
_LABEL = re.compile(r'^(?:check|# hint|answer)\(\s*"(\w+)"', re.MULTILINE)
_CHECK_LINES = re.compile(r"^(check|# hint)\(.*", re.MULTILINE)
_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")


@dataclass(frozen=True)
class Cell:
    number: int  # counted from 1, as JupyterLab's status bar does
    body: str  # HTML: a Markdown cell's text, or a code cell's outputs
    source: str = ""  # a code cell's Python
    slide_type: str | None = None
    tags: frozenset[str] = frozenset()
    checks: tuple[str, ...] = ()  # the labels of the parts that it checks, or gives answers to
    recorded: tuple[QuestionPart, ...] = ()  # those answers, as a solution's outputs hold them

    @property
    def has_sliders(self) -> bool:
        return 'class="figure still"' in self.body

    def html(self, *, with_code: bool = True) -> str:
        if not self.source:
            return self.body
        shown = markup.code(self.source) if with_code else ""
        return shown + (f'<div class="outputs">{self.body}</div>' if self.body else "")


@dataclass
class Page:
    name: str  # the path within the course, such as "notebooks/04_compound_moments.ipynb"
    cells: list[Cell] = field(default_factory=list)
    figures: dict[str, bytes] = field(default_factory=dict)  # shown as "/figures/NAME"

    @property
    def stem(self) -> str:
        return Path(self.name).stem

    def html(self) -> str:
        return "\n".join(cell.html() for cell in self.cells)

    def key(self) -> tuple[str, dict[str, QuestionPart]]:
        """The name and the parts of the answer key that the notebook loads. It may load none."""
        loaded = next(filter(None, (keys.loaded_by(cell.source) for cell in self.cells)), "")
        try:
            return keys.key_name(Path(self.name)), keys.parts_of(loaded)
        except ValueError:
            return keys.key_name(Path(self.name)), {}

    @cached_property
    def title(self) -> str:
        for cell in self.cells:
            if not cell.source and (heading := parse(cell.body).find("h1")):
                return heading.get_text()
        return self.stem.replace("_", " ")


def parse(fragment: str) -> BeautifulSoup:
    return BeautifulSoup(fragment, "html.parser")


def figure_name(content: bytes, kind: str) -> str:
    return f"{hashlib.sha256(content).hexdigest()[:16]}.{PICTURES[kind]}"


def read(path: Path, name: str) -> Page:
    """The page for a .ipynb or .md file. Stored outputs are used: nothing is run."""
    page = Page(name)
    try:
        text = path.read_text(encoding="utf-8-sig")
        if path.suffix == ".md":
            page.cells.append(Cell(1, markup.to_html(text)))
            return page
        # Not through nbformat, whose validator takes seconds to import.
        for number, cell in enumerate(json.loads(text, object_hook=_joined)["cells"], start=1):
            if cell["cell_type"] != "raw" and cell["source"].strip():
                page.cells.append(_cell(cell, number, page))
        page.cells = [cell for cell in page.cells if NOTEBOOK_ONLY not in cell.tags]
    except (ValueError, AttributeError, KeyError, TypeError) as error:
        raise ValueError(
            f"{name} is damaged, or not in a format that Jupyter saves: {error}"
        ) from error
    return page


def _joined(stored: dict[str, Any]) -> dict[str, Any]:
    """A notebook may store any text as a list of its lines."""
    for key, value in stored.items():
        is_text = key in ("source", "text") or key.startswith(("text/", "image/"))
        if is_text and isinstance(value, list):
            stored[key] = "".join(value)
    return stored


def _cell(cell: Any, number: int, page: Page) -> Cell:
    slide_type = cell["metadata"].get("slideshow", {}).get("slide_type")
    slide_type = None if slide_type in ("", "-") else slide_type
    tags = frozenset(cell["metadata"].get("tags", ()))
    if cell["cell_type"] == "markdown":
        text = cell["source"]
        for label, bundle in cell.get("attachments", {}).items():
            if kind := next((kind for kind in PICTURES if kind in bundle), None):
                text = text.replace(f"attachment:{label}", _keep(bundle[kind], kind, page))
        return Cell(number, markup.to_html(text), "", slide_type, tags)
    source = cell["source"]
    checks = tuple(dict.fromkeys(_LABEL.findall(source)))
    if STARTER in tags:  # its last lines call the checker, which needs a kernel
        return Cell(number, "", _CHECK_LINES.sub("", source).rstrip(), slide_type, tags, checks)
    outputs = "".join(_output(output, cell, page) for output in cell["outputs"])
    records = (output.get("data", {}).get(keys.MIME_TYPE) for output in cell["outputs"])
    recorded = tuple(map(QuestionPart.from_record, filter(None, records)))
    checks = tuple(part.label for part in recorded) or checks
    return Cell(number, outputs, source, slide_type, tags, checks, recorded)


def _output(output: Any, cell: Any, page: Page) -> str:
    if output["output_type"] == "stream":
        return _plain(output["text"])
    if output["output_type"] == "error":
        return _plain(f"{output['ename']}: {output['evalue']}")
    data = output["data"]
    if kind := next((kind for kind in PICTURES if kind in data), None):
        return _picture(output, kind, cell, page)
    if "text/markdown" in data:
        return markup.to_html(data["text/markdown"])
    if "text/latex" in data:
        # SymPy and IPython's Math write a displayed formula as an inline one in display style.
        latex = re.sub(r"^\$\\displaystyle\s([^$]*)\$$", r"$$\1$$", data["text/latex"].strip())
        return markup.to_html(latex)
    if "text/html" in data:
        return data["text/html"]
    return "" if WIDGET in data else _plain(data.get("text/plain", ""))


def _plain(text: str) -> str:
    text = html.escape(_COLOUR_CODES.sub("", text).rstrip())
    return f'<pre class="printed"><code>{text}</code></pre>' if text else ""


def _picture(output: Any, kind: str, cell: Any, page: Page) -> str:
    about = {**cell["metadata"], **output["metadata"], **output["metadata"].get(kind, {})}
    plain = output["data"].get("text/plain", "")
    alt = about.get("alt") or NO_DESCRIPTION
    still = " still" if plain.startswith(SLIDER_FIGURE) else ""
    width = f' width="{int(about["width"])}"' if "width" in about else ""
    source = _keep(output["data"][kind], kind, page)
    return f'<p class="figure{still}"><img src="{source}" alt="{html.escape(alt)}"{width}></p>'


def _keep(stored: str, kind: str, page: Page) -> str:
    """Add a picture to the page's figures, and return its address."""
    content = stored.encode() if kind == "image/svg+xml" else base64.b64decode(stored)
    name = figure_name(content, kind)
    page.figures[name] = content
    return f"/figures/{name}"
