"""Deciding the door model, and certifying and centring its answers."""
