// The still picture. It is painted by generators, which yield whenever a frame may be shown.

/** @import { Pen, Shape } from "./types.js" */
/** @import { Brush } from "./brush.js" */
/** @import { Figure } from "./figure.js" */
import { FONT, INK } from "./brush.js";
import { boundsOf, overlap } from "./geometry.js";
import { paintLabels } from "./labels.js";

// Marks painted between two looks at the clock. More would make frames late.
const BATCH = 250;
// In pixels. Smaller text cannot be read, and only costs time.
const SMALLEST_TEXT = 4;
// Beyond this, borders are left out of a far view, where they would hide the fills.
const MANY_REGIONS = 500;
// The distance between nodes, in pixels, below which dots and the background are left out.
const DETAIL_FROM = 4;
const BESIDE_PROOF = { stroke: "#c4c9d0", fill: "#fafbfc", width: 1, dashes: [], depth: -1 };
const SIGHT = "#12a150a0";

/** @param {Brush} brush @param {Figure} figure */
export function* paintFigure(brush, figure) {
  yield* paintRegions(brush, figure);
  if (figure.showsGraph) {
    paintSight(brush, figure.sight);
    yield* paintEdges(brush, figure);
    yield* paintShapes(brush, figure.scene.shapes, figure.scene.pens, brush.line);
    if (!figure.scene.nodes.boxes.length) yield* paintDots(brush, figure);
  }
  const { steps, step_shapes, pens } = figure.scene;
  const shapes = steps[figure.step]?.shapes.map((shape) => step_shapes[shape]);
  yield* paintShapes(brush, shapes ?? [], pens, 1);
  yield* paintTexts(brush, figure);
  yield* paintLabels(brush, figure);
}

/** Hand the members in view to `paint`. @param {number[]} members @param {(index: number) => boolean} isShown @param {(batch: number[]) => void} paint */
function* inBatches(members, isShown, paint) {
  const shown = members.filter(isShown);
  for (let first = 0; first < shown.length; first += BATCH) {
    paint(shown.slice(first, first + BATCH));
    yield;
  }
}

/** @param {Brush} brush @param {Figure} figure */
function* paintRegions(brush, { ground, scene, regionBounds, regionsByPen, showsGraph }) {
  const unit = ground.rings.length > 1 ? Math.min(Math.max(brush.line, 0.4), 1) : 1;
  for (const [number, members] of regionsByPen) {
    let pen = showsGraph ? scene.pens[number] : BESIDE_PROOF;
    // From far away, borders would be all that is seen of small regions.
    if (ground.rings.length > MANY_REGIONS && brush.spacing < DETAIL_FROM && pen.depth <= 0) {
      pen = { ...pen, stroke: pen.depth ? null : pen.fill, width: 2 };
    }
    yield* inBatches(
      members,
      (region) => overlap(regionBounds[region], brush.view),
      (batch) => {
        for (const region of batch) brush.paint(ground.rings[region], pen, unit);
      },
    );
  }
}

/** @param {Brush} brush @param {number[][][]} areas */
function paintSight(brush, areas) {
  if (!areas.length) return;
  const { context, camera } = brush;
  // On a tinted region the shade would be hard to see.
  brush.paint(areas[0], { fill: "white", stroke: INK });
  context.save();
  for (const area of areas) {
    brush.outline(area);
    context.clip("evenodd");
  }
  context.fillStyle = SIGHT;
  context.fillRect(0, 0, camera.width, camera.height);
  context.restore();
}

/** @param {Brush} brush @param {Figure} figure */
function* paintEdges(brush, figure) {
  const { scene, paths, edgeBounds, lifted, broken } = figure;
  const elsewhere = new Set([...broken, ...[...lifted].flatMap((node) => figure.edgesAt[node])]);
  for (const [number, members] of figure.edgesByPen) {
    const pen = scene.pens[number];
    if (!pen.stroke || (pen.depth < 0 && brush.spacing < DETAIL_FROM)) continue;
    yield* inBatches(
      members,
      (edge) => overlap(edgeBounds[edge], brush.view) && !elsewhere.has(edge),
      (batch) => {
        // A canvas strokes wide lines far quicker one by one, and hairlines all at once.
        const lines = batch.map((edge) => paths[edge]);
        const isWide = pen.width * brush.line * devicePixelRatio > 1;
        for (const some of isWide ? lines.map((line) => [line]) : [lines]) {
          brush.paint(some, pen, brush.line);
        }
        for (const edge of batch) paintHeads(brush, paths[edge], scene.edges.arrows[edge], pen);
      },
    );
  }
}

/** @param {Brush} brush @param {number[]} path @param {number | undefined} arrows @param {Pen} pen */
function paintHeads(brush, path, arrows, pen) {
  if (!arrows) return;
  const { context, camera } = brush;
  const size = 4 + 2 * pen.width * brush.line;
  const ends = [
    [path.length - 2, path.length - 4],
    [0, 2],
  ].filter((_, end) => arrows & (1 << end));
  for (const [tip, before] of ends) {
    const [left, top] = [camera.left(path[tip]), camera.top(path[tip + 1])];
    context.save();
    context.translate(left, top);
    context.rotate(
      Math.atan2(camera.top(path[before + 1]) - top, camera.left(path[before]) - left),
    );
    context.translate(brush.radius + 3, 0);
    context.beginPath();
    context.moveTo(0, 0);
    context.lineTo(1.4 * size, size / 2);
    context.lineTo(1.4 * size, -size / 2);
    context.fillStyle = pen.stroke ?? "";
    context.fill();
    context.restore();
  }
}

/** @param {Brush} brush @param {Shape[]} shapes @param {Pen[]} pens @param {number} unit */
function* paintShapes(brush, shapes, pens, unit) {
  yield* inBatches(
    [...shapes.keys()],
    (index) => overlap(boundsOf(shapes[index].rings), brush.view),
    (batch) => {
      for (const index of batch) {
        const [{ rings }, pen] = [shapes[index], pens[shapes[index].pen]];
        if (rings[0].length > 2) brush.paint(rings, pen, unit);
        else brush.dot([rings[0][0], rings[0][1]], pen.width * unit, pen.fill, pen.stroke);
      }
    },
  );
}

/** @param {Brush} brush @param {Figure} figure */
function* paintDots(brush, figure) {
  const { scene, places, lifted, edgesAt } = figure;
  const [x0, y0, x1, y1] = brush.view;
  const pinned = new Set(brush.radius > 2 ? scene.fitting?.pinned : []);
  for (const [number, members] of figure.nodesByPen) {
    const { fill, width } = scene.pens[number];
    const radius = Math.max(brush.radius * width, 0.5);
    // In a crowd, lines show the nodes at their ends well enough.
    const isCrowd = brush.spacing * width < DETAIL_FROM;
    yield* inBatches(
      members,
      (node) => {
        const x = places[2 * node];
        const y = places[2 * node + 1];
        const isInView = x0 <= x && x <= x1 && y0 <= y && y <= y1;
        return isInView && !(isCrowd && edgesAt[node].length) && !lifted.has(node);
      },
      (batch) => {
        for (const node of batch) {
          brush.dot(figure.place(node), radius, fill);
          if (pinned.has(node)) brush.dot(figure.place(node), radius + 3, null, fill);
        }
      },
    );
  }
}

/** Texts that grow with the drawing, such as those in boxes. @param {Brush} brush @param {Figure} figure */
function* paintTexts({ context, camera, view }, { scene: { texts } }) {
  yield* inBatches(
    [...texts.keys()],
    (index) => {
      const { text, x, y, size } = texts[index];
      const reach = size * text.length;
      const isLegible = size * camera.scale >= SMALLEST_TEXT;
      return isLegible && overlap([x - reach, y - size, x + reach, y + size], view);
    },
    (batch) => {
      context.textBaseline = "middle";
      for (const index of batch) {
        const { text, x, y, size, colour, align, bold } = texts[index];
        context.font = `${bold ? "bold " : ""}${size * camera.scale}px ${FONT}`;
        context.textAlign = align;
        context.fillStyle = colour;
        context.fillText(text, camera.left(x), camera.top(y));
      }
    },
  );
}
