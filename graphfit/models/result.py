"""The one result type that every solve returns."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import TYPE_CHECKING, Any, Generic, Literal, Self, TypeAlias, get_args

from typing_extensions import TypeVar

from graphfit.errors import InputError
from graphfit.geometry.maps.map import Map
from graphfit.geometry.maps.provenance import Provenance
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json, key_from_json, key_to_json
from graphfit.models.formal import FormalModel
from graphfit.models.network import Network
from graphfit.models.problems.problem import Problem
from graphfit.tasks import task_named

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]
_Problem = TypeVar("_Problem", bound=Problem, default=Problem, covariant=True)
_Metrics = TypeVar("_Metrics", default=Any, covariant=True)

FORMAT = "graphfit-result"
VERSION = 3
_FIRST_VERSION_OF_PROOF = {"barriers": 2, "orientations": 2, "parts": 3, "pins": 3}
_UNKNOWN_ORIGIN, _PLAIN_GRAPH = Provenance(), Network()


@dataclass(frozen=True, repr=False)
class Result(Generic[_Problem, _Metrics]):
    """The answer to a problem.

    Each task's function names its own types, such as ``Result[FitProblem, FitMetrics]``.

    Attributes
    ----------
    problem
        What was asked, with all that is needed to check the answer.
    drawing
        None unless the status is ``optimal`` or ``feasible``.
    status
        ``optimal``: a checked drawing, proven best in the stated model. ``feasible``: a checked
        drawing. ``infeasible``: proven that none exists. ``unknown``: neither.
    objective, bound
        The drawing's value and the proven limit on it, where the task optimises.
    conflict
        For ``infeasible``, the regions or nodes that have no drawing on their own.
    certificate
        For ``infeasible``, the proof that ``check`` replays.
    metrics
        Figures measured on the drawing or the proof.
    solver
        The method that gave the answer.
    message, notes
        The answer in a sentence, and anything else that the user should know.
    details
        Further data of the task, in JSON types. If the map or polygon was mended, ``mending``
        lists the changes.
    model
        The formal model that was solved, where there is one. It is not saved with the result.
    runtime
        Seconds taken. It is not saved, so that the same solve writes the same file.
    provenance, network
        Where the map or polygon came from, and the graph's attributes and given positions. Both
        are also in ``details``, in the form in which they are saved.

    Examples
    --------
    >>> from graphfit import fit_map, wheel_map
    >>> result = fit_map(wheel_map())
    >>> result.status, len(result.problem.map), result.metrics["clearance"] > 0
    ('feasible', 5, True)
    """

    problem: _Problem
    status: Status
    drawing: Drawing | None = None
    objective: float | None = None
    bound: float | None = None
    conflict: list[Hashable] = field(default_factory=list)
    certificate: Json | None = None
    metrics: _Metrics = field(default_factory=dict)  # type: ignore[assignment]
    solver: str = ""
    message: str = ""
    notes: list[str] = field(default_factory=list)
    details: Json = field(default_factory=dict)
    model: FormalModel | None = field(default=None, compare=False)
    runtime: float | None = field(default=None, compare=False)
    provenance: Provenance = field(default=_UNKNOWN_ORIGIN, compare=False, kw_only=True)
    network: Network = field(default=_PLAIN_GRAPH, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        # A result from a file has these two in its details alone, and reads them this once.
        if self.provenance is _UNKNOWN_ORIGIN:
            regions = getattr(self.problem, "map", None)
            own = regions.provenance if isinstance(regions, Map) else _UNKNOWN_ORIGIN
            known = own if own.details() else Provenance.from_details(self.details)
            object.__setattr__(self, "provenance", known)
        if self.network is _PLAIN_GRAPH and "network" in self.details:
            network = Network.from_details(self.details, self.problem.graph.nodes)
            object.__setattr__(self, "network", network)

    def __repr__(self) -> str:
        return f"<Result {self.status}: {self.message}>"

    @property
    def pos(self) -> dict[Hashable, tuple[float, float]] | None:
        """Node centres for ``networkx.draw``, or None without a drawing."""
        return None if self.drawing is None else self.drawing.pos

    def plot(self, ax: "Axes | None" = None, **options: Any) -> "Axes":
        """Draw the picture on ``ax``, or on a new figure. ``labels=False`` hides the names."""
        from graphfit.plot.figures import result_scene

        return result_scene(self, **options).plot(ax)

    def save(self, path: str | PathLike[str], **options: Any) -> None:
        """Write the format that the ending names. Pictures take the options of ``plot``."""
        from graphfit.io.outputs import save

        save(self, path, **options)

    def explore(self, **options: Any) -> Any:
        """The interactive page as a notebook's widget, which needs the extra ``notebook``.

        In a fitting, a vertex that is dropped is pinned, and the solver answers within
        ``time_limit`` seconds. The other options are those of ``plot``.
        """
        from graphfit.api.exploring import explore

        return explore(self, **options)

    def to_geodataframes(self) -> tuple[Any, Any]:
        """The nodes and the edges, with the input's coordinate system and attributes."""
        from graphfit.io.writers.geodataframes import result_geodataframes

        return result_geodataframes(self)

    def with_provenance(self, provenance: Provenance, subject: str) -> Self:
        """This result with what is known of its map or polygon, which ``subject`` names."""
        message = f"on the mended {subject}, {self.message}" if provenance.mending else self.message
        details = self.details | provenance.details()
        return replace(self, message=message, details=details, provenance=provenance)

    about = with_provenance  # The released name.

    def with_network(self, network: Network) -> Self:
        """This result with the attributes, directions and positions that its graph came with."""
        return replace(self, details=self.details | network.details(), network=network)

    def _repr_png_(self) -> bytes:
        from graphfit.plot.figures import result_scene

        return result_scene(self).for_notebook()

    @property
    def _file_version(self) -> int:
        """The first version whose reader could load this result and check its verdict."""
        version = self.problem.file_version
        proof = self.certificate if isinstance(self.certificate, dict) else {}
        is_overall = self.problem.task == "orthogonal" and self.details.get("all_embeddings")
        if is_overall or "embeddings" in proof:
            return 3
        if _has_cycle(proof) or any(_has_cycle(c["proof"]) for c in proof.get("conflicts", ())):
            return 3
        if self.status == "infeasible":
            return max(version, _FIRST_VERSION_OF_PROOF.get(str(proof.get("kind")), 1))
        # Among the conflicts of a partial fitting, version 2 has parts only without cases.
        conflicts = proof.get("conflicts", ()) if proof.get("kind") == "unfitted" else ()
        proofs = (conflict["proof"] for conflict in conflicts)
        return 3 if any(p["kind"] == "parts" and "proof" in p for p in proofs) else version

    def to_json(self) -> Json:
        """The content of a result file."""
        return {
            "format": FORMAT,
            "version": self._file_version,
            "status": self.status,
            "message": self.message,
            "notes": self.notes,
            "solver": self.solver,
            "objective": self.objective,
            "bound": self.bound,
            "metrics": self.metrics,
            "conflict": [key_to_json(key) for key in self.conflict],
            "details": self.details,
            "drawing": None if self.drawing is None else self.drawing.to_json(),
            "certificate": self.certificate,
            "problem": {"task": self.problem.task, **self.problem.to_json()},
        }

    @classmethod
    def from_json(cls, data: Json) -> "Result":
        """The inverse of ``to_json``. Nothing is verified here: that is what ``check`` does."""
        if not isinstance(data, dict) or data.get("format") != FORMAT:
            raise InputError(f'not a result file: it lacks "format": "{FORMAT}"')
        if data["version"] not in range(1, VERSION + 1):
            raise InputError(
                f"{FORMAT} version {data['version']!r:.60} is not known to this release, "
                f"which reads up to version {VERSION}; upgrade graphfit"
            )
        if data["status"] not in get_args(Status):
            raise InputError(f"unknown status {data['status']!r:.60}")
        drawing = data.get("drawing")
        problem = task_named(data["problem"]["task"]).problem_type().from_json(data["problem"])
        details = dict(data.get("details") or {})
        if data["version"] < (needed := problem.file_version):
            raise InputError(f"the file says version {data['version']}, but holds version {needed}")
        if isinstance(regions := getattr(problem, "map", None), Map):
            regions.provenance = Provenance.from_details(details)
        return Result(
            problem=problem,
            status=data["status"],
            drawing=None if drawing is None else Drawing.from_json(drawing),
            objective=data.get("objective"),
            bound=data.get("bound"),
            conflict=[key_from_json(key) for key in data.get("conflict") or []],
            certificate=data.get("certificate"),
            metrics=dict(data.get("metrics") or {}),
            solver=str(data.get("solver", "")),
            message=str(data.get("message", "")),
            notes=[str(note) for note in data.get("notes") or []],
            details=details,
        )


def _has_cycle(proof: Json) -> bool:
    return proof.get("kind") == "doors" and any("cycle" in x for x in proof.get("lemmas", ()))
