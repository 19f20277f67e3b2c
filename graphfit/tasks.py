"""One record for each task, which leads from its command to its solver, its check and its pictures.

Code that works on a result of any task asks ``task_of``. Each method imports what it needs when it
is called, so that a small solve loads neither Matplotlib nor another task's engines. This is the
one module that may import from every layer.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar, cast

from graphfit.errors import InputError, NothingToWriteError

if TYPE_CHECKING:
    from graphfit.checks.checker import Checker
    from graphfit.explaining.steps import Explanation
    from graphfit.interactive.scene import PageBuilder
    from graphfit.io.writers.tikz.picture import TikzPicture
    from graphfit.models.drawing import Drawing
    from graphfit.models.problems.fitting import FitProblem
    from graphfit.models.problems.problem import Problem
    from graphfit.models.result import Result
    from graphfit.models.run import Deadline
    from graphfit.plot.figures import Scene
    from graphfit.plot.maps.chart import Chart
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

    def labelled(self, result: Result, field: str | None) -> Result:
        """The result with a node attribute as the names that its pictures show, if one is given."""
        if field is not None:
            raise InputError(
                "only a fitting keeps its nodes' attributes; give label_field to "
                f"{self.function().__name__} itself"
            )
        return result

    def explanation(
        self,
        result: Result,
        deadline: Deadline | None = None,
        *,
        interactive: bool = False,
        attempt: Drawing | None = None,
    ) -> Explanation:
        """What a picture, or the ``interactive`` page, shows in place of a drawing.

        This may run solvers, which pictures must not, so they are handed the answer. Without a
        ``deadline`` it has the default time limit. An ``attempt`` saves making a stand-in.
        """
        from graphfit.explaining.steps import Explanation

        if result.drawing is not None and result.status != "infeasible":
            return Explanation()
        from graphfit.explaining.explanation import explanation_of
        from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline

        deadline = deadline or Deadline(DEFAULT_TIME_LIMIT)
        return explanation_of(result, deadline, interactive=interactive, attempt=attempt)


class _OnMap(Task):
    on_map = has_clauses = True

    @abstractmethod
    def chart(self, result: Result, medium: Medium, **options: Any) -> Chart:
        """The scene of a result, laid out on paper."""

    def scene(self, result: Result, medium: Medium, **options: Any) -> Scene:
        from graphfit.plot.maps.draw import chart_scene

        return chart_scene(self.chart(result, medium, **options), medium)

    def tikz(self, result: Result, *, page_width: str | None = None, **options: Any) -> TikzPicture:
        from graphfit.io.writers.tikz.maps import map_picture

        if result.drawing is None:
            raise NothingToWriteError(
                f"the status is {result.status}, so there is no drawing to write"
            )
        chart = self.chart(result, "vector", **options)
        return map_picture(chart, directed=result.problem.graph.directed, page_width=page_width)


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

    def labelled(self, result: Result, field: str | None) -> Result:
        if field is None:
            return result
        from graphfit.models.label_fields import relabelled

        problem = relabelled(cast("FitProblem", result.problem), result.network, field)
        return replace(result, problem=problem)

    def chart(self, result: Result, medium: Medium, **options: Any) -> Chart:
        from graphfit.plot.maps.chart import fitting_chart

        return fitting_chart(result, medium, self.explanation(result), **options)

    def scene(self, result: Result, medium: Medium, **options: Any) -> Scene:
        from graphfit.plot.maps.fitting import scene

        return scene(result, medium, self.explanation(result), **options)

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

    def chart(self, result: Result, medium: Medium, **options: Any) -> Chart:
        from graphfit.plot.maps.chart import tree_chart

        return tree_chart(result, **options)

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
    commands = ", ".join(task.command for task in TASKS)
    raise InputError(f"unknown task {name!r:.60}; choose from {commands}")


def task_of(result: Result) -> Task:
    """The task that a result answers."""
    return task_named(result.problem.task)
