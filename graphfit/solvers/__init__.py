"""The algorithms, one package for each task, and ``engines`` for the libraries that they call.

A task's entry point is ``solve`` in its module of that name, which takes a problem and a ``Run``.
It may search in floating point, since its result passes ``checks.report.verified`` before a caller
sees it. Work is counted in steps, not seconds, so that a seed fixes the result.
"""
