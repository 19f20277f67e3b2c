"""A picture to ``\\input``, or a document of its own that needs only LaTeX and TikZ."""

import re
from string import Template, ascii_lowercase
from typing import Any

from graphfit.errors import give_note
from graphfit.io.writers.tikz.text import lacking_letters
from graphfit.models.result import Result
from graphfit.models.wording import counted
from graphfit.plot.base.fonts import families, some_letters
from graphfit.tasks import task_of

_DEFAULT_FONT = "DejaVu Sans"
_OUTLINE_FONTS = r"""\ifdefined\Umathcode\else
  \IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
\fi"""
_BEGIN = r"""\newbox\graphfitbox
\begin{document}
\setbox\graphfitbox\hbox{%"""
_BORDER = 4
_END = Template(r"""}
% The page is the picture, with a border of $border points.
\ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
\pdfpagewidth\dimexpr\wd\graphfitbox+${both}pt\relax
\pdfpageheight\dimexpr\ht\graphfitbox+\dp\graphfitbox+${both}pt\relax
\hoffset\dimexpr${border}pt-1in\relax \voffset\hoffset
\shipout\box\graphfitbox
\end{document}
""")


def result_tikz(result: Result, **options: Any) -> str:
    """A ``tikzpicture``, with the map or polygon underneath if the problem has one."""
    return fragment(_picture(result, **options))


def result_tex(result: Result, **options: Any) -> str:
    """A LaTeX document whose one page is the picture."""
    return one_page(_picture(result, **options), bordered=options.get("page_width") is None)


def fragment(source: str, packages: str = "tikz") -> str:
    """The source under comments that say what the preamble needs."""
    font = _font_for_lacking(source, "use lualatex with the lines at the top of the file")
    hints = ["For lualatex or xelatex, put this in the preamble too:", *font] if font else []
    comments = (f"% {line}" for line in (rf"Needs \usepackage{{{packages}}}.", *hints))
    return "\n".join([*comments, source, ""])


def one_page(picture: str, *, bordered: bool = True) -> str:
    """A document whose page is cut to the picture."""
    border = _BORDER * bordered
    end = _END.substitute(border=border, both=2 * border)
    return "\n".join([preamble(picture), _BEGIN, picture, end])


def preamble(source: str, packages: str = "tikz") -> str:
    """All that comes before a document with this source in it."""
    font = _font_for_lacking(source, "compile it with lualatex (in Debian, texlive-luatex)")
    for_unicode = [r"\ifdefined\Umathcode", *(f"  {line}" for line in font), r"\fi"] if font else []
    start = r"\documentclass{article}", rf"\usepackage{{{packages}}}", _OUTLINE_FONTS
    return "\n".join([*start, *for_unicode])


def _picture(result: Result, *, label_field: str | None = None, **options: Any) -> str:
    task = task_of(result)
    return "\n".join(task.tikz(task.labelled(result, label_field), **options).lines())


def _font_for_lacking(picture: str, advice: str) -> list[str]:
    """Give a note if pdfLaTeX lacks letters, and the lines that name installed fonts for them."""
    if not (letters := lacking_letters(picture)):
        return []
    found = [families(letter)[len(families("")) :] or [_DEFAULT_FONT] for letter in letters]
    names = [re.sub(r"[^\w .-]", "", name) for name in dict.fromkeys(name for name, *_ in found)]
    usable = [name for name in names if not name.startswith("Last Resort")]
    if usable != names:
        advice = "no installed font has them all, so write .svg, which uses its viewer's fonts"
    else:
        advice += r", or write .pdf for \includegraphics"
    give_note(
        f"pdflatex lacks {counted(len(letters), 'letter')} of the picture "
        f"({some_letters(letters)}) and shows their code points; {advice}"
    )
    return _font_choice(usable)


def _font_choice(names: list[str]) -> list[str]:
    """Define ``\\graphfitfont``, which selects the first of these fonts that has a letter."""
    lines, tries = [r"\usepackage{fontspec}"], ""
    for suffix, name in zip(ascii_lowercase, names, strict=False):
        font = rf"\graphfitfont{suffix}"
        lines.append(
            rf"\IfFontExistsTF{{{name}}}{{\newfontfamily{font}{{{name}}}}}{{\def{font}{{}}}}"
        )
        tries += rf"\iffontchar\font`#1\else{font}\fi"
    return [*lines, rf"\def\graphfitfont#1{{{tries}}}"]
