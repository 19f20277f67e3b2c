"""What all readers and writers share, below any format of graphs or maps.

``files.read_text`` is the entry point: ``streams`` unpacks a file, and ``decoding`` makes it
text. ``json`` and ``xml`` wrap the standard library's parsers, and ``values`` reads single numbers
and names. ``limits`` bounds the size of any input. ``messages`` words errors and holds notes back
until a file has been read. ``files`` also writes, by replacing a file in one step.
"""
