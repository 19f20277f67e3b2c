"""The cases of gadgets as LaTeX tables, with a figure in each row."""

from collections.abc import Iterator, Sequence

from graphfit.io.text.files import FilePath, write_atomically
from graphfit.io.writers.pictures import require_ending
from graphfit.io.writers.tikz.document import fragment, preamble
from graphfit.io.writers.tikz.maps import map_picture
from graphfit.io.writers.tikz.text import DEFINITIONS, escaped
from graphfit.models.gadgets.case_tables import KEY, CaseTable
from graphfit.plot.maps.cases import case_chart, named_chart
from graphfit.plot.maps.chart import Chart

_PACKAGES = "longtable,tikz"
# The names of more regions could not be read at the width of a page.
_MOST_NAMED = 40
# Shares of the line: the figures, and all columns of text with the gaps after them.
_FIGURES, _TEXTS = 0.5, 0.49
# A column is as wide as its longest text needs, counted between so many letters.
_FEWEST_LETTERS, _MOST_LETTERS = 10, 16
# This shrinks box 2 to the line and to a third of the page, if it must, and sets it.
_FIT = (
    r"\def\graphfitshrunk{\ifdim\wd2>\linewidth\setbox2\hbox{\resizebox{\linewidth}{!}{\box2}}\fi",
    r"  \ifdim\ht2>.35\textheight\setbox2\hbox{\resizebox{!}{.35\textheight}{\box2}}\fi",
    r"  \leavevmode\box2}",
)


def save_case_tables(tables: Sequence[CaseTable], path: FilePath) -> None:
    """Write a document, or for ``.tikz`` the tables alone."""
    is_whole = require_ending(path, (".tex", ".tikz")) == ".tex"
    lines = [r"\begingroup", *DEFINITIONS, *_FIT, r"\setlength\tabcolsep{0pt}"]
    lines += (line for table in tables for line in _table_lines(table))
    body = "\n".join([*lines, rf"\noindent{{\small {escaped(KEY)}\par}}", r"\endgroup"])
    if is_whole:
        text = "\n".join([preamble(body, _PACKAGES), r"\begin{document}", body, r"\end{document}"])
    else:
        text = fragment(body, _PACKAGES)
    write_atomically(path, (text.rstrip() + "\n").encode(errors="replace"))


def _table_lines(table: CaseTable) -> Iterator[str]:
    """Columns have fixed widths, so that one run of LaTeX aligns them on all pages."""
    columns = zip(table.header, *(texts for texts, _ in table.rows), strict=True)
    letters = [min(max(_FEWEST_LETTERS, *map(len, column)), _MOST_LETTERS) for column in columns]
    widths = [_TEXTS * count / sum(letters) for count in letters]

    def row(texts: Sequence[str], figure: str) -> str:
        cells = (_cell(w, _text(text)) for w, text in zip(widths, texts, strict=True))
        return " &\n".join([*cells, _cell(_FIGURES, figure)]) + r" \\ \hline"

    def spanning(content: str) -> str:
        # A multicolumn would stumble over the definitions in a figure.
        return rf"\hbox to 0pt{{{_cell(_FIGURES + _TEXTS, content)}\hss}} \\"

    yield rf"\begin{{longtable}}{{{'l' * (len(widths) + 1)}}}"
    yield spanning(rf"\bfseries {_text(table.title)}")
    regions = table.rows[0][1].regions
    if len(regions) <= _MOST_NAMED and all(f.regions == regions for _, f in table.rows):
        yield spanning(_figure(named_chart(regions)))
    yield from (spanning(rf"\small {_text(note)}") for note in table.notes)
    for ending in (r"\endfirsthead", r"\endhead"):
        yield rf"\hline {row(table.header, _text(''))} {ending}"
    yield from (row(texts, _figure(case_chart(figure))) for texts, figure in table.rows)
    yield r"\end{longtable}"


def _cell(share: float, content: str) -> str:
    start = rf"\begin{{minipage}}[c]{{{share:.3f}\linewidth}}\vspace{{4pt}}"
    return rf"{start}{content}\par\vspace{{4pt}}\end{{minipage}}"


def _text(text: str) -> str:
    lines = r"\strut\par\strut ".join(map(escaped, text.splitlines()))
    return rf"\raggedright\rightskip=3pt plus 1fil\strut {lines}\strut"


def _figure(chart: Chart) -> str:
    lines = map_picture(chart, directed=False).lines()
    return "\n".join([r"\centering\setbox2\hbox{%", *lines, r"}\graphfitshrunk"])
