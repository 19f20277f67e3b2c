"""Drawings as the GraphML of yEd.

``document.result_graphml``, the entry point, starts each item from its own element if the input
came from yEd. An item without graphics gets them from ``graphics``. ``geometry`` then moves both
kinds to their places, and ``markup`` handles the XML and its keys.
"""
