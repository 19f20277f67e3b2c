"""Evolutionary trees: Newick, NEXUS and phyloXML.

Read ``newick`` first. ``nexus`` finds the wanted tree among a file's commands, has ``newick`` parse
it, and translates its taxa. ``annotations`` reads the values in the comments of both, and
``networks`` joins the copies of their hybrids. ``phyloxml`` stands alone.
All end in ``draft.tree_draft``, since the names in a tree may be empty or repeat.

The last two are defined in Maddison, Swofford and Maddison, "NEXUS: An Extensible File Format for
Systematic Information", and in Han and Zmasek, "phyloXML: XML for Evolutionary Biology and
Comparative Genomics".
"""
