"""A module for each task's problem, and the formula, embedding and forest that they hold.

``problem.Problem`` says what all have in common. A problem is frozen, validates itself when it is
built, and is saved whole in the result file, so that ``check`` needs nothing else.
"""
