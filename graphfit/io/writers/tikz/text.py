"""Users' text in TeX: never a command, and never an error."""

import re
import unicodedata

_SMALL_GREEK = (
    "alpha beta gamma delta zeta eta theta iota kappa mu nu xi pi rho sigma tau upsilon "
    "chi psi omega"
)
_CAPITAL_GREEK = "Gamma Delta Theta Xi Pi Sigma Upsilon Phi Psi Omega"
_MATHEMATICS = {
    **{unicodedata.lookup(f"GREEK SMALL LETTER {name}"): name for name in _SMALL_GREEK.split()},
    **{unicodedata.lookup(f"GREEK CAPITAL LETTER {name}"): name for name in _CAPITAL_GREEK.split()},
    "λ": "lambda",
    "Λ": "Lambda",
    "ε": "varepsilon",
    "ϵ": "epsilon",
    "φ": "varphi",
    "ϕ": "phi",
    "ς": "varsigma",
    "≤": "leq",
    "≥": "geq",
    "≠": "neq",
    "≈": "approx",
    "≡": "equiv",
    "→": "rightarrow",
    "←": "leftarrow",
    "↔": "leftrightarrow",
    "⇒": "Rightarrow",
    "∈": "in",
    "∞": "infty",
    "∅": "emptyset",
    "∧": "wedge",
    "\u2228": "vee",
    "∩": "cap",
    "\u222a": "cup",
    "∀": "forall",
    "∃": "exists",
    "⊂": "subset",
    "⊆": "subseteq",
    "⊥": "bot",
    "\u22a4": "top",
    "¬": "neg",
    "\xd7": "times",
    "±": "pm",
    "·": "cdot",
    "•": "bullet",
    "\xb5": "mu",
}
_ESCAPES = {
    **{letter: f"\\{letter}" for letter in "#$%&_{}"},
    # These would form ligatures, or be read as the option of a line break.
    **{letter: f"{{{letter}}}{{}}" for letter in "-,![*?"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    "\n": r"\\{}",
    "\u2212": "$-$",
    **{letter: f"$\\{name}$" for letter, name in _MATHEMATICS.items()},
    **{chr(0x2080 + digit): f"$_{digit}$" for digit in range(10)},
}
# The letters that pdfLaTeX sets with no package: in its oldest fonts, and in any.
_IN_OLD_FONTS = re.compile(
    "[\xa0\xa1\xbf-\xcf\xd1-\xdd\xdf-\xef\xf1-\xf6\xf8-\xfd\xff\u0100-\u0103\u0106-\u010f"
    "\u0112-\u0117\u011a-\u0121\u0130\u0131\u0141-\u0144\u0147\u0148\u014c-\u0155\u0158-\u0165"
    "\u0168-\u0171\u0174-\u017e\u2013\u2014\u2018\u2019\u201c\u201d\u2026]"
)
_IN_NEW_FONTS = re.compile(
    "[\xa0-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e\u01cd-\u01d4"
    "\u0218-\u021b"
    "\u2010-\u2016\u2018-\u201a\u201c-\u201e\u2020-\u2022\u2030\u2039\u203a\u20ac\u2116\u2122"
    "\u2190-\u2193]"
)
_LACKING = re.compile(r"\\graphfitglyph\{(.)\}")
# TeX limits the length of an input line, and an escaped letter may take some 25 characters.
_LETTERS_PER_LINE = 200

# Without further packages, only the fonts of the encoding OT1 are outlines. They lack some signs,
# which their typewriter face has. pdfLaTeX stops at a letter that it has no glyph for, so that
# letter shows as its code point.
DEFINITIONS = (
    r"\def\graphfitold{OT1}\edef\graphfitnew{\encodingdefault}",
    r"\ifx\graphfitold\graphfitnew",
    r"  \def\graphfitsign#1{{\usefont{OT1}{cmtt}{m}{n}\char#1}}",
    r"  \def\_{\graphfitsign{95}}\def\${\graphfitsign{36}}\def\textquotedbl{\graphfitsign{34}}",
    r"  \def\textquotesingle{\graphfitsign{13}}\def\textasciigrave{\graphfitsign{18}}",
    r"  \def\textasciicircum{\graphfitsign{94}}\def\textasciitilde{\graphfitsign{126}}",
    r"  \def\graphfitletter#1{{\fontencoding{T1}\selectfont#1}}",
    r"\else\def\graphfitletter#1{#1}\fi",
    r"\providecommand\graphfitfont[1]{}",
    r"\def\graphfitglyph#1#2{\ifdefined\Umathcode{\graphfitfont{#1}#1}\else",
    r"  \ifcsname u8:\detokenize{#1}\endcsname\graphfitletter{#1}\else",
    r"  \resizebox{1em}{!}{[#2]}\fi\fi}",
)


def escaped(text: str) -> str:
    """``text`` for the inside of a node. A line break needs the node's ``align``."""
    parts = [_escaped(letter) for letter in unicodedata.normalize("NFC", text)]
    for index in range(_LETTERS_PER_LINE, len(parts), _LETTERS_PER_LINE):
        parts[index] = "%\n{}" + parts[index]
    return "".join(parts)


def lacking_letters(source: str) -> list[str]:
    """The letters in escaped text that pdfLaTeX cannot set without further packages."""
    return sorted(set(_LACKING.findall(source)))


def _escaped(letter: str) -> str:
    if letter in _ESCAPES:
        return _ESCAPES[letter]
    if letter.isascii() or _IN_OLD_FONTS.match(letter):
        return letter
    if _IN_NEW_FONTS.match(letter):
        return rf"\graphfitletter{{{letter}}}"
    return rf"\graphfitglyph{{{letter}}}{{{ord(letter):04X}}}"
