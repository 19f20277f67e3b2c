"""Pictures of maps, fittings and trees in polygons, in three stages.

1. ``scene`` decides what is shown, as plain data. ``scales`` turns attributes into its colours and
   widths. The interactive page starts from here.
2. ``chart`` lays a scene out on paper: the view and the page (``viewport``), far islands
   (``insets``) and the names (``label_choice``). TikZ starts from here, and shares ``legends``.
3. ``draw`` draws a chart with Matplotlib.

``fitting`` is the entry point for a fitting, and picks a chart or one of the pictures in panels:
``conflicts`` for a proof, or ``balance`` for two choices of cuts. ``gadget_roles`` and ``ranges``
are the entry points for a reduction's map and for where its vertices can lie.
"""
