"""Random and named maps, graphs and formulas, for experiments, tests and benchmarks.

The modules stand alone, and a seed fixes all that they make. ``maps`` has wheels and tilings by
rectangles or letters, ``clustered`` graphs that meet each theorem's conditions on a given map,
``formulas`` planar 3-SAT formulas, and ``nested`` the graphs that need large visibility drawings.

Wheels, letters and the numbered conditions are from Alam, Kaufmann, Kobourov and Mchedlidze,
"Fitting Planar Graphs on Planar Maps". The nested graphs are from "2-Visibility Drawings of Planar
Graphs".
"""
