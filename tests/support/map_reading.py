"""Maps and polygons from Python objects, with the options that the tasks take."""

from graphfit.io import maps


def as_map(source, **options):
    return maps.as_map(source, maps.MapOptions(**options))


def as_outline(source, feature=None, **options):
    return maps.as_outline(source, maps.MapOptions(**options), feature)


def as_area(source, **options):
    return as_outline(source, geographic=False, **options).area
