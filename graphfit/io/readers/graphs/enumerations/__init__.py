"""The formats in which nauty and plantri list graphs by the million.

Each reader takes a stream of bytes and yields one graph after another, so a survey starts at once
and needs no memory for the file. ``graph6`` reads nauty's three formats, and ``plantri`` the two
that have embeddings. Both programs are described in their own guides, by McKay and Piperno and by
Brinkmann and McKay.
"""
