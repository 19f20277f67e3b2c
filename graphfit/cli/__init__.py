"""The command line.

``main`` lists the subcommands and turns errors into exit codes. A module in ``commands`` declares
its options, reads its files through ``reading``, and gives its task's function to
``solving.solve_and_exit``, which solves, prints and writes. Commands import engines and readers
only when they run, which keeps ``--help`` and small solves quick.
"""
