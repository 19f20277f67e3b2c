"""Planarity, embeddings and canonical orders."""
