"""Reading problems and writing results.

Reading starts in ``graphs``, ``maps``, ``formulas`` or ``results``. Each gets a file's text from
``text`` and hands it to a parser in ``readers``. A map is then named and, if it is faulty, mended;
``mending_notes`` and ``gap_notes`` tell the user what was done or seems amiss. ``graph_on_map``
gives each node of a graph its region, and ``looks`` turns attributes and graphics into a diagram's
looks.

Writing starts in ``outputs``, which picks one of the ``writers`` by the file's ending.
``survey_files`` keeps the results of a batch. Every reader follows one rule: what is ambiguous
raises ``InputError``, and what is skipped or interpreted gives a note.
"""
