"""Pictures of results, for Matplotlib, and the marks that TikZ and the interactive page share.

``figures`` is the entry point. It asks the record of a result's task for a ``Scene``, which is a
page size and a function that draws on axes, and makes figures and files of that. ``maps`` has the
scenes of fittings and trees, and ``boxes`` those of diagrams. Both first decide what is shown as
plain data, and only then draw it. ``names`` places labels, and ``base`` has colours and fonts.

Nothing here calls a solver. Where a result has no drawing, the task's record works out the steps of
its proof and a stand-in, and hands them over as an ``Explanation``.
"""
