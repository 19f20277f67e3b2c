"""The shape stage: angles and bends for one fixed embedding, and a lower bound on the bends.

Read ``representation`` for the orthogonal representation, then ``flow_network`` for Tamassia's
network. In his model, without crossings, one min-cost flow is exact. In the Kandinsky model the
problem is NP-complete, so the flow is a relaxation, and the other modules close in from both sides.

- From above: ``kandinsky_rounding`` makes a flow valid, and ``one_bend`` is a linear-time start.
- From below: ``dual_potentials`` turns the dual of the flow, or of ``lp_bound``, into a
  certificate.
- From both: ``integer_model`` is the exact model for CP-SAT.

The entry point that combines them is ``minimise.fewest_bends.fewest_bends_shape``.

The papers are Tamassia, "On Embedding a Graph in the Grid with the Minimum Number of Bends";
Fößmeier and Kaufmann, "Drawing High Degree Graphs with Low Bend Numbers"; and Bläsius, Brückner and
Rutter, "Complexity of Higher-Degree Orthogonal Graph Embedding in the Kandinsky Model".
"""
