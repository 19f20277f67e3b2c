"""Checking a gadget file: ``claims.check_gadget`` is the entry point.

The fittings and certificates in the file are checked like those of any result. What is new is that
they must settle the claims, and ``overlay`` decides that exactly. The solver cuts a case into
pieces in its own way; none of that code is trusted here.
"""
