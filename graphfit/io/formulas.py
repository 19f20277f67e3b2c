"""Reading formulas in DIMACS CNF."""

import io
import re
from collections.abc import Iterator

from graphfit.errors import InputError
from graphfit.io.text.files import FilePath, read_text
from graphfit.io.text.limits import require_few, require_within
from graphfit.io.text.messages import note, reading, shown
from graphfit.models.collector import collector_paused
from graphfit.models.problems.formula import Formula
from graphfit.models.wording import counted

_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})", re.IGNORECASE)
_LITERAL = re.compile(r"[+-]?[0-9]{1,18}")


def read_formula(path: FilePath, *, encoding: str | None = None) -> Formula:
    """Read a DIMACS CNF file.

    Parameters
    ----------
    path
        The file, plain or compressed.
    encoding
        The encoding of a file that is not Unicode.

    Returns
    -------
    Formula
        The clauses in file order.

    Raises
    ------
    InputError
        If the file is not DIMACS CNF, or holds less than its header promises.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "f.cnf")
    ...     _ = path.write_text("p cnf 3 2\\n1 -2 0\\n2 3 0\\n")
    ...     formula = read_formula(path)
    >>> formula.variables, formula.clauses
    (3, ((1, -2), (2, 3)))
    """
    with reading(path), collector_paused():
        return parse_dimacs(read_text(path, encoding))


def parse_dimacs(text: str) -> Formula:
    """The formula in a DIMACS CNF text, whose header may be missing.

    Examples
    --------
    >>> parse_dimacs("p cnf 3 2\\n1 -2 0\\n3 0\\n%\\n0\\n").clauses
    ((1, -2), (3,))
    """
    require_few(text, {"clauses": r"[ \t]0[ \t]*+\n"})
    variables: int | None = None
    promised: int | None = None
    clauses: list[tuple[int, ...]] = []
    starts: list[int] = []
    literals: list[int] = []
    for number, line in _statements(text):
        if line[0] in "pP":
            if promised is not None or starts:
                raise InputError(f"line {number}: the header must come once, before the clauses")
            variables, promised = _header(line, number)
            continue
        for word in line.split():
            if not literals:
                starts.append(number)
            if literal := _literal(word, number, variables):
                literals.append(literal)
            else:
                clauses.append(tuple(literals))
                literals = []
        require_within(len(clauses), "clauses")
    if literals:
        clauses.append(tuple(literals))
    if promised is None and not clauses:
        raise InputError("there is neither a header 'p cnf VARIABLES CLAUSES' nor a clause")
    if promised is not None and promised != len(clauses):
        raise InputError(
            f"the header promises {counted(promised, 'clause')}, but there are {len(clauses):,}; "
            + ("is the file cut off?" if len(clauses) < promised else "correct the header")
        )
    if literals:
        if promised is None or not text.rstrip(" \t").endswith("\n"):
            raise InputError(
                f"line {starts[-1]}: the last clause lacks its 0; is the file cut off?"
            )
        note(f"line {starts[-1]}: the last clause lacks its 0, and was read to the end of the file")
    if variables is None:
        variables = max((abs(literal) for clause in clauses for literal in clause), default=0)
        require_within(variables, "variables")
    return Formula(variables, tuple(clauses), tuple(starts))


def _statements(text: str) -> Iterator[tuple[int, str]]:
    ended = False
    for number, raw in enumerate(io.StringIO(text.lstrip("\ufeff"), newline=None), 1):
        line = raw.strip()
        if not line or line[0] in "cC#":
            continue
        # SATLIB files end in "%" and a lone 0, which is not an empty clause.
        if line == "%":
            ended = True
        elif not ended:
            yield number, line
        elif line != "0":
            raise InputError(f"line {number}: {shown(line)} comes after the end mark %")


def _header(line: str, number: int) -> tuple[int, int]:
    match = _HEADER.fullmatch(line)
    if not match:
        raise InputError(f"line {number}: expected 'p cnf VARIABLES CLAUSES', not {shown(line)}")
    require_within(int(match[1]), "variables")
    require_within(int(match[2]), "clauses")
    return int(match[1]), int(match[2])


def _literal(word: str, number: int, variables: int | None) -> int:
    if not _LITERAL.fullmatch(word):
        raise InputError(f"line {number}: {shown(word)} is not a literal, such as 3 or -3")
    literal = int(word)
    if variables is not None and abs(literal) > variables:
        raise InputError(
            f"line {number}: variable {abs(literal)} is beyond the header's "
            f"{counted(variables, 'variable')}"
        )
    return literal
