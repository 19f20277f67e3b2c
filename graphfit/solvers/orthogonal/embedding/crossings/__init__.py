"""Drawing one non-planar block with few crossings."""
