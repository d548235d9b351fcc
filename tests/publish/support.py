"""A small course with awkward contents, and helpers, for the tests of publishing."""

import base64
import importlib
import io
import os
import subprocess
import sys

import nbformat
import pytest
from filelock import FileLock
from nbformat import v4
from PIL import Image

from aggloss_lib import practice
from aggloss_lib._cli.main import main
from aggloss_lib._publish import extra


def needs(module):
    """Import a module that needs the publish extra. Without it, skip; but in CI, fail."""
    try:
        extra.require()
        importlib.import_module("pypdfium2")
    except (OSError, ImportError) as error:
        reason = f"pip install -r requirements-publish.txt: {str(error).splitlines()[0]}"
        if os.environ.get("AGGLOSS_REQUIRE_BROWSER") == "1":
            pytest.fail(reason, pytrace=False)
        pytest.skip(reason, allow_module_level=True)
    return importlib.import_module(module)


def built_course(tmp_path_factory):
    """The real course, built once for all the workers of a run: its folder and what was printed."""
    home = tmp_path_factory.getbasetemp()
    home = home.parent if "PYTEST_XDIST_WORKER" in os.environ else home
    site, log = home / "built site", home / "built site.log"
    with FileLock(home / "built site.lock"):
        if not log.exists():
            with log.open("wb") as output:
                command = [sys.executable, "-m", "aggloss_lib", "build", site]
                subprocess.run(command, stdout=output, stderr=subprocess.STDOUT)
    printed = log.read_text(encoding="utf-8", errors="replace")
    assert (site / "index.html").exists(), printed[-3000:]
    return site, printed


def small_site(home, *options):
    """The site of the small course below, with a few of the families."""
    families = ["stop-loss-discrete", "panjer-poisson", "normal-approximation", "thinning"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(practice, "families", lambda: families)
        source = str(write_course(home / "course"))
        assert main(["build", str(home / "site"), "--source", source, *options]) == 0
    return home / "site"


SETTLED = "async () => { await new Promise(requestAnimationFrame); await MathJax.startup.promise }"
# Formulas that MathJax missed or rejected, and LaTeX or Markdown left in the text of `root`.
LEFT_RAW = r"""root => {
  const faults = [...root.querySelectorAll("[data-mjx-error]")].map(e => e.dataset.mjxError);
  const text = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (text.nextNode()) {
    const node = text.currentNode;
    if (node.parentElement.closest("pre, code, script, mjx-container")) continue;
    if (/\$|\\[a-zA-Z(\[]|\*\*|\|[ :]?--/.test(node.data)) faults.push(node.data.slice(0, 80));
  }
  return faults;
}"""


def pdf_text(path):
    with needs("pypdfium2").PdfDocument(path.read_bytes()) as pages:
        return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())


def png(colour):
    picture = io.BytesIO()
    Image.new("RGB", (900, 430), colour).save(picture, "png")
    return picture.getvalue()


def figure(colour, alt, kind="Figure"):
    data = {"image/png": base64.b64encode(png(colour)).decode(), "text/plain": f"{kind}: {alt}"}
    return v4.new_output("display_data", data, metadata={"image/png": {"alt": alt}})


def shown(kind, content):
    return v4.new_output("display_data", {kind: content, "text/plain": "<an object>"})


def _marks(slide, tags):
    return {"tags": list(tags), **({"slideshow": {"slide_type": slide}} if slide else {})}


def prose(text, slide=None, tags=()):
    return v4.new_markdown_cell(text, metadata=_marks(slide, tags))


def code(source, *outputs, slide=None, tags=()):
    return v4.new_code_cell(source, outputs=list(outputs), metadata=_marks(slide, tags))


def save(path, *cells):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(v4.new_notebook(cells=list(cells)), path)


FORMULAS = r"""## Plain LaTeX

With $\operatorname{Var}(S) = 1{,}234.5$ and $P(S \le d \mid N)$, for £5 or \$6:

$$\begin{aligned} \pi(d) &= \int_d^\infty (1 - F(x))\,dx && \text{if } d > 0 \\
&= \begin{cases} \dfrac{1}{2} & \text{for } x < 1 \\ 0 & \text{otherwise} \end{cases}
\end{aligned} \tag{1.1}$$

$$\left[\begin{array}{c|c} a & b \\ \hline c & d \end{array}\right]
\underbrace{f^{*n}}_{\text{€ 3}} \quad \boxed{e^{-\lambda}\!\binom{n}{k}}$$

| $|x|$ | note |
|--:|:--|
| $\frac{1}{3}$ | a *third* |
"""
SLIDER = """\
open("ran", "w").close()
from aggloss_lib.plots import curve, draw_chart
from aggloss_lib.widgets import explore, slider
def draw(k):
    return draw_chart(curve([0, 1], [0, k]), title="Line", x="x", y="y", alt=f"Slope {k}")
explore(draw, k=slider(1, 3, 1))"""
LOAD = 'from aggloss_lib import sheets\ncheck, hint = sheets.load("sheet-12")'
QUESTION = "## Exercise 1: Hail\n\nClaims are 0, 40 or 130. Find $\\pi(25)$. **[2]**"
SECRETS = ("25.517", "Subtract the retention", "aggloss-key", "QUJDREVG", "gentle nudge")


def write_course(root):
    save(
        root / "notebooks/01_first.ipynb",
        prose("# 01. First & foremost\n\nTry the [sheet](../exercises/01_first.ipynb).", "slide"),
        prose("Long prose on zeppelins. See [below](#Plain-LaTeX), [data](data/a.csv).", "skip"),
        code("from numpy import (\n    unshown,\n)\nspan = 2", slide="skip"),
        code("draw()", figure("teal", 'A "teal" field'), slide="fragment", tags=["output-only"]),
        prose(FORMULAS, "slide"),
        prose("<details><summary>What is $E[N]$?</summary>\n\nIt is $3$.\n\n</details>", "slide"),
        code(
            "print(premium)",
            v4.new_output("stream", name="stdout", text="4.575 <b>\n"),
            shown("text/latex", r"$\displaystyle \frac{\lambda^{2}}{M{\left(t \right)}}$"),
            shown("text/html", "<style>b {}</style><table><tr><td>frame</td></tr></table>"),
            slide="fragment",
        ),
    )
    save(
        root / "notebooks/07_stops.ipynb",
        prose('# Stops\n\nIt costs $100 or $300, and $x$\'s "$y$" is `read("a")`.', "slide"),
        prose("Press Shift+Enter.", "skip", tags=["notebook-only"]),
        code(LOAD, slide="skip", tags=["answer-check"]),
        prose("### Your turn 1: first\n\nFind it.\n\n**Try it.** Move the slider.", "slide"),
        code('check("1a", ...)', slide="skip", tags=["answer-check"]),
        prose("<details><summary>Answer</summary>\n\nTwenty-seven.\n\n</details>", "fragment"),
        prose("The closing words.", "slide"),
        code(SLIDER, figure("navy", "A line", "Figure with controls"), slide="slide"),
    )
    save(root / "notebooks/glossary.ipynb", prose("# Glossary\n\n**Retention**: $d$."))
    save(root / "exercises/formula_sheet.ipynb", prose("# Formula sheet\n\n$$E[S] = E[N] E[X]$$"))
    save(
        root / "exercises/practice.ipynb",
        prose("# Practice"),
        code("from aggloss_lib import practice"),
    )
    save(
        root / "exercises/01_first.ipynb",
        prose("# Exercises 01\n\nSee the [solutions](solutions/01_first.ipynb)."),
        code('check, hint = sheets.load("aggloss-key-1:0:QUJDREVG")'),
        prose(QUESTION),
        code('check("1", 25.517)', tags=["answer-check"]),
        prose("<details><summary>Hint</summary>\n\nA gentle nudge.\n\n</details>"),
    )
    save(
        root / "exercises/solutions/01_first.ipynb",
        prose("# Solutions 01"),
        code("from aggloss_lib.sheets import answer", tags=["solution"]),
        prose(QUESTION),
        prose(
            "### Solution\n\nSubtract the retention ([how](../../notebooks/01_first.ipynb)).",
            tags=["solution"],
        ),
        code('answer("1", 25.517)', figure("maroon", "The answer, 25.517"), tags=["solution"]),
    )
    (root / "notebooks/data").mkdir()
    (root / "notebooks/data/a.csv").write_text("loss\n1\n", encoding="utf-8")
    (root / "docs/images").mkdir(parents=True)
    (root / "docs/images/map.png").write_bytes(png("navy"))
    (root / "docs/library.md").write_text(
        "# The library\n\n![A map](images/map.png)\n\n## `Loss`\n\n```python\ncost = '$5'\n```",
        encoding="utf-8",
    )
    return root
