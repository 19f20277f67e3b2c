"""``graphfit reduce``."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

import graphfit
from graphfit.cli.overruns import Steps
from graphfit.cli.reading import formula_from, formula_options, input_files
from graphfit.cli.solving import page_option, page_width_for, require_not_inputs, solve_options
from graphfit.cli.terminal import progress_line, say
from graphfit.errors import InputError

if TYPE_CHECKING:
    from graphfit.models.problems.formula import Formula
    from graphfit.models.run import Deadline
    from graphfit.reductions.construct.blueprint import Dimensions
    from graphfit.reductions.formula.layouts import Layout
    from graphfit.reductions.gadgets.claims import Verification

_FALSE = 1
_UNDECIDED = 4


@click.command("reduce")
@click.argument("formula_path", metavar="FORMULA.cnf")
@click.option("--verify", is_flag=True, help="Prove the gadgets' lemmas and check this map.")
@click.option(
    "--certificates",
    metavar="FOLDER",
    help="Verify, and write each case as a result file; false claims also as pictures.",
)
@click.option("--order", metavar="1,3,2", help="The variables from left to right.")
@click.option("--above", metavar="1,4", help="With --order: the clauses above the line, from 1.")
@click.option(
    "--dimension",
    "dimensions",
    multiple=True,
    metavar="NAME=N",
    help="Change thickness, arm, bridge, leg, port, clause_width or clause_height. Repeatable.",
)
@click.option("--show-fitting", is_flag=True, help="Draw a fitting, or a conflict, in pictures.")
@click.option("--no-assignment", is_flag=True, help="Do not solve the formula for the bare map.")
@page_option
@solve_options
@formula_options
def command(
    formula_path: str,
    verify: bool,
    certificates: str | None,
    order: str | None,
    above: str | None,
    dimensions: tuple[str, ...],
    show_fitting: bool,
    no_assignment: bool,
    time_limit: float,
    seed: int,
    outputs: tuple[str, ...],
) -> None:
    """Turn a planar 3-SAT formula into a map that fits just if it is satisfiable.

    Says a satisfying assignment, if there is one, and shows it on the wheels. Outputs are the map
    (.geojson), its picture (.svg, .png, .pdf, .tex, .tikz) or page (.html), or a result file
    (.json) with its fitting or refutation. With --verify, exits with 1 if a claim is false and 4
    if undecided.

    \b
    Example:
      graphfit reduce formula.cnf -o map.geojson -o map.svg --verify
    """
    from graphfit.errors import blaming
    from graphfit.io.text.limits import reading_until
    from graphfit.io.writers.pictures import require_ending
    from graphfit.io.writers.reductions import MAP_ENDINGS

    inputs, steps = input_files(formula_path), Steps(time_limit)
    deadline = steps.deadline
    endings = {output: require_ending(output, (*MAP_ENDINGS, ".json")) for output in outputs}
    require_not_inputs(outputs, inputs)
    sizes, folder = _dimensions(dimensions), _folder(certificates)
    with steps.timed("reading"), reading_until(deadline):
        formula = formula_from(formula_path)
    layout = _layout(order, above, len(formula.clauses))
    with steps.timed("building the map"), progress_line() as progress, blaming(inputs[0]):
        reduction = graphfit.reduce_formula(
            formula,
            layout=layout,
            dimensions=sizes,
            time_limit=deadline,
            seed=seed,
            progress=progress,
        )
    for note in reduction.notes:
        say(f"note: {note}", err=True)
    say(f"reduced {reduction.summary}")

    # A planar formula is solved in a moment, which is worth having after a long build.
    solving = deadline if deadline.remaining > 1 or not time_limit else deadline.after(1)
    assignment = None if no_assignment else _said_assignment(formula, solving)

    result, width = None, page_width_for(outputs)
    for output, ending in endings.items():
        wants_result = ending == ".json" or (show_fitting and ending != ".geojson")
        if wants_result and result is None:
            with steps.timed("solving and checking"), progress_line() as progress:
                result = reduction.solve(time_limit=deadline, progress=progress)
            say(f"{result.status}: {result.message}")
        with steps.timed(f"writing {output}"):
            if not (wants_result and result):
                reduction.save(output, assignment=assignment, page_width=width)
            elif result.drawing or ending not in (".tex", ".tikz"):
                result.save(output, **({} if ending == ".json" else {"page_width": width}))
            else:
                bare = "there is no fitting to show, so it has the bare map"
                say(f"note: {output}: {bare}", err=True)
                reduction.save(output, page_width=width)
        say(f"wrote {output}")

    verification = None
    if verify or folder:
        with steps.timed("verifying"), progress_line() as progress:
            verification = reduction.verify(time_limit=deadline, progress=progress)
        say(f"\n{verification}")
        if folder:
            with steps.timed("writing certificates"):
                _write_certificates(verification, folder)
    steps.note_overrun()
    if verification is not None and not verification:
        click.get_current_context().exit(_FALSE if verification.failures else _UNDECIDED)


def _said_assignment(formula: "Formula", deadline: "Deadline") -> dict[int, bool] | None:
    from graphfit.models.assignments import assignment_details, assignment_text
    from graphfit.models.run import OutOfTimeError
    from graphfit.reductions.formula.requirements import satisfying_assignment

    try:
        values = satisfying_assignment(formula, deadline)
    except OutOfTimeError:
        say("note: time ran out before the formula was solved", err=True)
        return None
    if values is None:
        say("SAT finds no satisfying assignment; -o FILE.json writes the map's refutation")
    elif values:
        say(f"satisfied by {assignment_text(assignment_details(values, len(values)), len(values))}")
    return values


def _dimensions(settings: tuple[str, ...]) -> "Dimensions":
    known, changes = vars(graphfit.Dimensions()), {}
    for setting in settings:
        name, _, value = setting.partition("=")
        name = name.strip().replace("-", "_")
        if name not in known or not value.strip().isdecimal():
            raise InputError(
                f"--dimension {setting}: expected NAME=N, with NAME one of {', '.join(known)}"
            )
        changes[name] = int(value)
    return graphfit.Dimensions(**changes)


def _layout(order: str | None, above: str | None, clauses: int) -> "Layout | None":
    def numbers(option: str, text: str) -> list[int]:
        words = text.replace(",", " ").split()
        if not all(word.isdecimal() for word in words):
            raise InputError(f"{option} {text}: expected numbers with commas between them")
        return list(map(int, words))

    if order is None:
        if above is not None:
            raise InputError("--above needs --order")
        return None
    if above is None:
        return graphfit.Layout(numbers("--order", order))
    chosen, all_clauses = set(numbers("--above", above)), range(1, clauses + 1)
    if not chosen.issubset(all_clauses):
        raise InputError(f"--above {above}: the clauses are numbered from 1 to {clauses}")
    return graphfit.Layout(numbers("--order", order), [n in chosen for n in all_clauses])


def _folder(path: str | None) -> Path | None:
    if path is None:
        return None
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from None
    return Path(path)


def _write_certificates(verification: "Verification", folder: Path) -> None:
    from graphfit.io.text.files import write_atomically

    index = []
    for number, claim in enumerate(verification.claims, start=1):
        for piece, result in enumerate(claim.results, start=1):
            result.save(folder / f"claim-{number:03}-{piece}.json")
        if claim.result and not claim.holds:
            claim.result.save(folder / f"claim-{number:03}.svg")
        index.append(f"claim-{number:03}  {claim}\n")
    write_atomically(folder / "claims.txt", "".join(index).encode())
    say(f"wrote {len(index)} claims to {folder}; claims.txt lists them")
