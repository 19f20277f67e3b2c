"""The forms in which a gadget claims a truth table, as one dictionary."""

from collections.abc import Callable, Collection, Mapping
from inspect import signature
from itertools import product
from typing import Any, TypeAlias

from graphfit.errors import InputError
from graphfit.models.gadgets.record import States, require_case

Fits: TypeAlias = Mapping[Any, bool | None] | Callable[..., bool | None] | bool | None


def claimed_table(fits: Fits, ports: Mapping[str, Collection[Any]]) -> dict[States, bool]:
    """Whether each case that is claimed should fit. A case has one state for each port."""
    if fits is None:
        return {}
    if isinstance(fits, Mapping):
        table = {k if isinstance(k, tuple) else (k,): v for k, v in fits.items()}
        for case in table:
            require_case(case, ports)
        return {case: bool(answer) for case, answer in table.items() if answer is not None}
    cases = product(*ports.values())
    answers = {
        case: _ask(fits, dict(zip(ports, case, strict=True))) if callable(fits) else fits
        for case in cases
    }
    return {case: bool(answer) for case, answer in answers.items() if answer is not None}


def _ask(fits: Callable[..., bool | None], states: dict[str, Any]) -> bool | None:
    """Call a truth table with each state by its port's name if it has that, and else in order."""
    try:
        call = signature(fits).bind_partial()
    except ValueError:  # A built-in function may not tell its parameters.
        return fits(*states.values())
    parameters = call.signature.parameters
    named = {n for n, p in parameters.items() if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)}
    rest = {port: state for port, state in states.items() if port not in named}
    for name, parameter in parameters.items():
        if parameter.kind is parameter.VAR_POSITIONAL:
            call.arguments[name], rest = tuple(rest.values()), {}
        elif parameter.kind is parameter.VAR_KEYWORD:
            call.arguments[name], rest = rest, {}
        elif name in states:
            call.arguments[name] = states[name]
        elif rest and parameter.kind is not parameter.KEYWORD_ONLY:
            call.arguments[name] = rest.pop(next(iter(rest)))
        elif parameter.default is parameter.empty:
            raise InputError(f"fits takes {name!r}, but the ports are only {list(states)}")
    if rest:
        raise InputError(f"fits has no parameter for the port {next(iter(rest))!r}")
    return fits(*call.args, **call.kwargs)
