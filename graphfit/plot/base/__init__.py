"""What all pictures are made with: colours, fonts, and many marks or texts at little cost.

``style`` has the palette, the framing of axes and the filling of polygons. ``collections`` puts
thousands of lines and dots into few paths. ``fonts`` finds and measures a font for each letter.

Text passes three stages. ``text_runs`` lays it out as plain data, which TikZ uses too.
``text_artist.add_texts`` puts those runs on axes, in batches of one ``text_style``.
``text_backends`` draws a batch on a renderer, with the help of ``text_shortcuts``, the only module
that touches the private parts of Matplotlib.
"""
