"""Problems, drawings, results and the formal models. No solver is imported here.

A problem (``problems``) holds all that is needed to check an answer, and refuses bad input when it
is built. A solver takes it with a ``run.Run``, and returns a ``result.Result``, which holds a
``drawing.Drawing`` or a certificate. Each of these writes itself as a part of the result file, with
keys and exact numbers as ``encoding`` says. ``formal`` has the clauses and linear programs that
solvers and checks both speak of, and ``diagrams`` the looks and sizes of boxes.
"""
