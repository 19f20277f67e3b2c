"""One record for each task, which leads from its command to its solver, its check and its pictures.

Code that works on a result of any task asks ``task_of``. Each method imports what it needs when it
is called, so that a small solve loads neither Matplotlib nor another task's engines. This is the
one module that may import from every layer.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar

from graphfit.errors import InputError

if TYPE_CHECKING:
    from graphfit.checks.checker import Checker
    from graphfit.interactive.scene import PageBuilder
    from graphfit.io.writers.tikz.picture import TikzPicture
    from graphfit.models.problems.problem import Problem
    from graphfit.models.result import Result
    from graphfit.plot.figures import Scene
    from graphfit.plot.names.page_growth import Medium


class Task(ABC):
    """What differs between tasks.

    Attributes
    ----------
    name
        As a problem's ``task`` and a result file have it.
    command
        The subcommand, which also names the task in a survey.
    on_map
        Whether drawings lie on a map or polygon, and so suit the formats of a GIS.
    has_clauses
        Whether a result may come with clauses and a DRAT proof.
    """

    name: ClassVar[str]
    command: ClassVar[str]
    on_map: ClassVar[bool] = False
    has_clauses: ClassVar[bool] = False

    @abstractmethod
    def function(self) -> Callable[..., Result]:
        """The public function that solves it."""

    @abstractmethod
    def problem_type(self) -> type[Problem]:
        """The class of its problems."""

    @abstractmethod
    def checker(self, problem: Problem) -> Checker:
        """The rules that an answer to this problem is held to."""

    @abstractmethod
    def scene(self, result: Result, medium: Medium, **options: Any) -> Scene:
        """The picture for Matplotlib."""

    @abstractmethod
    def tikz(self, result: Result, **options: Any) -> TikzPicture:
        """The picture for LaTeX."""

    @abstractmethod
    def page(self) -> PageBuilder:
        """What fills the interactive page."""


class _OnMap(Task):
    on_map = has_clauses = True

    def tikz(self, result: Result, **options: Any) -> TikzPicture:
        from graphfit.io.writers.tikz.maps import map_picture

        return map_picture(result, **options)


class _OfBoxes(Task):
    def scene(self, result: Result, medium: Medium, **options: Any) -> Scene:
        from graphfit.plot.boxes.draw import scene

        return scene(result, medium, **options)

    def tikz(self, result: Result, **options: Any) -> TikzPicture:
        from graphfit.io.writers.tikz.boxes import box_picture

        return box_picture(result, **options)

    def page(self) -> PageBuilder:
        from graphfit.interactive import boxes

        return boxes


class _Fitting(_OnMap):
    name, command = "fitting", "fit"

    def function(self) -> Callable[..., Result]:
        from graphfit.api.fitting import fit_map

        return fit_map

    def problem_type(self) -> type[Problem]:
        from graphfit.models.problems.fitting import FitProblem

        return FitProblem

    def checker(self, problem: Problem) -> Checker:
        if getattr(problem, "partial", False):
            from graphfit.checks.fitting.partial import CHECKER
        else:
            from graphfit.checks.fitting.drawing import CHECKER
        return CHECKER

    def scene(self, result: Result, medium: Medium, **options: Any) -> Scene:
        from graphfit.plot.maps.fitting import scene

        return scene(result, medium, **options)

    def page(self) -> PageBuilder:
        from graphfit.interactive import fitting

        return fitting


class _Trees(_OnMap):
    name, command = "trees", "tree"

    def function(self) -> Callable[..., Result]:
        from graphfit.api.trees import tree_in_polygon

        return tree_in_polygon

    def problem_type(self) -> type[Problem]:
        from graphfit.models.problems.trees import TreeProblem

        return TreeProblem

    def checker(self, problem: Problem) -> Checker:
        from graphfit.checks.trees.drawing import CHECKER

        return CHECKER

    def scene(self, result: Result, medium: Medium, **options: Any) -> Scene:
        from graphfit.plot.maps.trees import scene

        return scene(result, medium, **options)

    def page(self) -> PageBuilder:
        from graphfit.interactive import trees

        return trees


class _Orthogonal(_OfBoxes):
    name, command = "orthogonal", "ortho"

    def function(self) -> Callable[..., Result]:
        from graphfit.api.orthogonal import orthogonal

        return orthogonal

    def problem_type(self) -> type[Problem]:
        from graphfit.models.problems.orthogonal import OrthogonalProblem

        return OrthogonalProblem

    def checker(self, problem: Problem) -> Checker:
        from graphfit.checks.boxes.orthogonal import CHECKER

        return CHECKER


class _Visibility(_OfBoxes):
    name = command = "visibility"

    def function(self) -> Callable[..., Result]:
        from graphfit.api.visibility import visibility

        return visibility

    def problem_type(self) -> type[Problem]:
        from graphfit.models.problems.visibility import VisibilityProblem

        return VisibilityProblem

    def checker(self, problem: Problem) -> Checker:
        from graphfit.checks.boxes.visibility import CHECKER

        return CHECKER


FITTING, ORTHOGONAL, VISIBILITY, TREES = _Fitting(), _Orthogonal(), _Visibility(), _Trees()
TASKS = (FITTING, ORTHOGONAL, VISIBILITY, TREES)


def task_named(name: object) -> Task:
    """The task with this name or this command."""
    for task in TASKS:
        if name in (task.name, task.command):
            return task
    raise InputError(f"unknown task {name!r}; choose from {', '.join(t.command for t in TASKS)}")


def task_of(result: Result) -> Task:
    """The task that a result answers."""
    return task_named(result.problem.task)
