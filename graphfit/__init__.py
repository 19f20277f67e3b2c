"""Draw graphs under geometric constraints, with answers that can be checked.

The tasks are ``fit_map``, ``orthogonal``, ``visibility`` and ``tree_in_polygon``. Each returns a
``Result``, which ``check`` verifies with no solver. ``reduce_formula`` and ``Gadget`` build and
verify hardness proofs, and ``solve_many`` runs a task on many instances.
"""

import lazy_loader

__version__ = "0.1.0"

# Names load on first use, so that importing the package does not import any engine.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
