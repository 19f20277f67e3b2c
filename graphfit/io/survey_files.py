"""A survey on disk: a result file per instance, a journal for resuming, and the summary."""

import csv
import hashlib
import io
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import networkx as nx

from graphfit.checks.report import check_result
from graphfit.errors import InputError
from graphfit.io.text.files import FilePath, ending_of, require_writable, write_atomically
from graphfit.models.encoding import Json
from graphfit.models.result import Result
from graphfit.models.survey import Survey

_JOURNAL = "survey.jsonl"
# What is read along with a file: a Shapefile's other parts, and SQLite's pending changes.
_COMPANIONS = {".shp": (".cpg", ".dbf", ".prj", ".shx"), ".gpkg": (".gpkg-journal", ".gpkg-wal")}


class SurveyFolder:
    """Remembers finished instances. A journal line is written only after its result file."""

    def __init__(self, path: FilePath) -> None:
        self._folder = Path(path)
        self._journal = self._folder / _JOURNAL
        self._entries: dict[str, Json] = {}
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            lines = self._journal.read_bytes().splitlines() if self._journal.exists() else []
        except OSError as error:
            raise InputError(f"{path}: cannot be used as a folder: {error.strerror}") from None
        require_writable(self._journal)
        for line in lines:
            try:
                entry = json.loads(line)
                self._entries[entry["row"]["name"]] = entry
            except (ValueError, LookupError, TypeError):
                continue  # A line that an interruption cut off; its instance is solved again.

    def recall(self, name: str, key: str, time_limit: float) -> tuple[Json, str] | None:
        """The row and result file of the same question, unless more time might now do better.

        Raises ``InputError`` if what was saved is damaged, or fails its check.
        """
        entry = self._entries.get(name)
        if entry is None or entry.get("key") != key:
            return None
        try:
            row, limit = entry["row"], float(entry["time_limit"])
            # A run that used under half its time ended by itself, and more time would change
            # nothing.
            cut_short = row["status"] in ("unknown", "feasible") and row["seconds"] > limit / 2
            if cut_short and time_limit > limit:
                return None
            text = self._result_path(name).read_bytes().decode()
            data = json.loads(text)
            _require_true(row, Result.from_json(data))
        except OSError:
            return None
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise InputError("it is damaged") from None
        # A valid result may be that of another instance. Older journals cannot tell.
        if entry.get("problem") not in (None, _problem_digest(data)):
            raise InputError("it answers another problem")
        return row, text

    def record(self, key: str, time_limit: float, row: Json, result_text: str) -> None:
        """Keep a finished instance."""
        write_atomically(self._result_path(row["name"]), result_text.encode())
        entry = {"key": key, "time_limit": str(time_limit), "row": row}
        entry["problem"] = _problem_digest(json.loads(result_text))
        with self._journal.open("a") as journal:
            journal.write(f"\n{json.dumps(entry)}")

    def _result_path(self, name: str) -> Path:
        """A name as a file name. The digest keeps apart names that a file system would not."""
        stem = re.sub(r"[^A-Za-z0-9_-]+", "-", name)[-60:].strip("-")
        return self._folder / f"{stem}-{_digest(name)[:8]}.json"


def _require_true(row: Json, result: Result) -> None:
    if not (report := check_result(result)):
        raise InputError(report.failures[0])
    facts = {"status": result.status, "objective": result.objective, "bound": result.bound}
    for name, value in (result.metrics | facts).items():
        if row.get(name) != value:
            raise InputError(
                f"its {name} is {value!r:.60}, but {row.get(name)!r:.60} in the journal"
            )


def _problem_digest(result: Json) -> str:
    return _digest(json.dumps(result["problem"], sort_keys=True))


def question_key(*parts: Any) -> str:
    """A digest of what is asked, which follows files' contents and not their names."""
    return _digest(json.dumps(_canonical(parts), default=repr))


def save_summary(survey: Survey, path: FilePath) -> None:
    """Write the rows as CSV, or as JSON if the ending says so."""
    if Path(path).suffix.lower() == ".json":
        write_atomically(path, (json.dumps(survey.rows, indent=1) + "\n").encode())
        return
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in survey.rows for key in row)))
    writer.writeheader()
    writer.writerows({key: _inert(value) for key, value in row.items()} for row in survey.rows)
    write_atomically(path, text.getvalue().encode(errors="replace"))


def _inert(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets the quote that keeps it text."""
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@\t\r")) else value


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()


def _file_digests(path: Path) -> str | list[str]:
    """One digest for a file that is read alone, and a list for one that has companions."""
    companions = set()
    for ending in _COMPANIONS.get(ending_of(path), ()):
        for file in (path.with_suffix(ending), path.with_suffix(ending.upper())):
            with suppress(OSError):
                if file.stat().st_size:
                    companions.add(f"{ending} {_file_digest(file)}")
    return [_file_digest(path), *sorted(companions)] if companions else _file_digest(path)


def _file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _canonical(value: Any) -> Any:
    """Recursion here follows how arguments nest, which is a few levels, not their size."""
    if isinstance(value, str | PathLike):
        try:
            return _file_digests(Path(value)) if Path(value).is_file() else str(value)
        except (OSError, ValueError):
            return str(value)
    if isinstance(value, nx.Graph):
        return [
            type(value).__name__,
            repr(list(value.nodes.items())),
            repr(nx.to_dict_of_dicts(value)),
            # Looks and embeddings travel in these. A mere name changes no drawing.
            *(repr(pair) for pair in value.graph.items() if pair[0] != "name"),
        ]
    if hasattr(value, "__geo_interface__"):
        return repr(value.__geo_interface__)
    if isinstance(value, Mapping):
        return [[repr(key), _canonical(item)] for key, item in value.items()]
    if isinstance(value, list | tuple):
        return [_canonical(item) for item in value]
    if isinstance(value, set | frozenset):
        return sorted(map(_canonical, value), key=repr)
    # The repr of these shows neither all of their content nor that of the files they name.
    if is_dataclass(value) and not isinstance(value, type):
        members = [getattr(value, member.name) for member in fields(value) if member.compare]
        return [repr(value), _canonical(members)]
    if hasattr(value, "to_csv") and not hasattr(value, "tolist"):
        return value.to_csv()
    return value.tolist() if hasattr(value, "tolist") else value
