"""The public functions: each turns its arguments into a problem and hands it to a solver.

Every task goes the same way. It starts the clock (``models.run.Run``), reads what was given as a
path (``io``), builds a problem that validates itself (``models.problems``), and calls the task's
``solve``, whose result has passed ``checks.report.verified``. Read ``visibility`` first: it is the
shortest. ``fit_problem`` and ``embeddings`` hold the steps that two functions share, ``surveys``
runs a task on many instances, and ``exploring`` puts the solver behind a notebook's widget.
"""
