"""Turning faulty regions into a valid map with the borders that were meant.

``mend.Faults`` finds what is wrong, and ``mend.mend`` runs the stages:

1. ``rings`` makes each region valid on its own.
2. ``overlaps`` measures the overlaps, and gives each large one to one region.
3. ``slivers`` tells the narrow strips between facing sides from gaps that are meant.
4. ``snapping`` closes those strips.
5. ``faces`` cuts the map along all borders, and assigns the remaining overlaps and slivers.
6. ``changes`` compares the outcome with the given map.

``shapely.coverage_clean`` does a similar job in one call, and on published maps it too gives a
valid map and keeps the exact borders. But it takes one width of gap for the whole map, and leaves
slivers that hide a border or break it into several doors, which changes the fitting problem. It
also drops a region that has no area. So the stages here judge each gap by the regions beside it,
and verify what they return.
"""
