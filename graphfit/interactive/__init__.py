"""The interactive page: a result as JSON, and the script in ``script`` that shows it on a canvas.

``document`` is the entry point. ``scene`` has the records of the JSON, and ``script/types.js`` says
what each member means. ``fitting``, ``trees`` and ``boxes`` fill them for their tasks. They take
all colours and widths from ``plot``, through ``maps`` for the first two, and add what only a page
needs: the order in which names appear, attributes to hover over (``networks``), the rules for
dragging, and the steps of a proof (``proofs``).

In the script, ``viewer.js`` holds the parts together, and ``page.js`` and ``widget.js`` start it.
Its modules are typed with JSDoc, and ``bundling`` joins them when a page is written, so there is
nothing to build. ``npm ci && npm run check`` lints and type-checks them. The tests drive Chromium
with Playwright, and skip if none is on the path or named by ``GRAPHFIT_BROWSER``;
``GRAPHFIT_REQUIRE_TOOLS=1`` makes that a failure.
"""
