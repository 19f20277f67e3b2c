"""Between a ``Gadget`` and the record that its file holds."""

import json
from typing import Any, cast

from graphfit.errors import give_note
from graphfit.io.text.files import FilePath, write_atomically
from graphfit.io.writers.pictures import PICTURE_ENDINGS, require_ending, save_scene
from graphfit.models.encoding import Json
from graphfit.models.gadgets.record import Areas, GadgetRecord, RefutedPart, plain_box
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Deadline
from graphfit.models.wording import listed
from graphfit.reductions.gadgets.claims import Verification
from graphfit.reductions.gadgets.gadget import Gadget, State


def save_gadget(gadget: Gadget, path: FilePath, deadline: Deadline) -> None:
    """Write the gadget with its proofs, or its picture."""
    if require_ending(path, (".json", *PICTURE_ENDINGS)) != ".json":
        from graphfit.plot.maps.fitting import map_scene

        save_scene(map_scene(gadget.map), path)
        return
    record, verification = proven_record(gadget, deadline)
    write_atomically(path, _text(record.to_json()).encode())
    if unproven := [str(claim) for claim in verification.claims if not claim.holds]:
        give_note(f"{path}: is saved, but will not pass its check: {listed(unproven, 3)}")


def proven_record(gadget: Gadget, deadline: Deadline) -> tuple[GadgetRecord, Verification]:
    """The gadget with all the evidence that its verification finds, for or against it."""
    has_claims = gadget.claims or gadget.exhaustive
    verification = gadget.verify(time_limit=deadline) if has_claims else Verification(())
    results = [result for claim in verification.claims for result in claim.results]
    record = GadgetRecord(
        gadget.name,
        dict(zip(gadget.map.names, gadget.map.areas, strict=True)),
        dict(gadget.ports.items()),
        gadget.claims,
        gadget.exhaustive,
        [{node.id: node.centre for node in r.drawing.nodes} for r in results if r.drawing],
        [
            RefutedPart(cast(FitProblem, r.problem).within, r.conflict, cast(Json, r.certificate))
            for r in results
            if r.status == "infeasible"
        ],
    )
    return record, verification


def gadget_of(record: GadgetRecord) -> Gadget:
    """The gadget without the evidence."""

    def outlines(areas: Areas) -> State:
        return {cast(str, name): plain_box(area) or area.shape for name, area in areas.items()}

    states: dict[Any, Any] = {
        port: {state: outlines(areas) for state, areas in own.items()}
        for port, own in record.ports.items()
    }
    exhaustive = cast(list[str], record.exhaustive)
    return Gadget(outlines(record.regions), states, record.claims or None, exhaustive, record.name)


def _text(data: Json) -> str:
    """A line for each region, port, claim and piece of evidence, so that a referee can read it."""
    members = []
    for name, value in data.items():
        text = json.dumps(value)
        if isinstance(value, list) and value:
            text = "[\n" + ",\n".join(f"  {json.dumps(item)}" for item in value) + "\n ]"
        members.append(f" {json.dumps(name)}: {text}")
    return "{\n" + ",\n".join(members) + "\n}\n"
