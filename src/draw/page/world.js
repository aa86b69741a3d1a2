// What stands still: the grid, the map and the obstacles.

/** While the camera moves, only this many of the largest solids are drawn. */
const DRAFT_SOLIDS = 1500;
const SOLIDS_PER_PATH = 500;

/** 1, 2 or 5 times a power of ten, and at least `least`. */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least);
}

function drawGrid(pen, {view, axes, colours}) {
  const camera = pen.camera;
  const finest = Math.hypot(...subtract(view.max, view.min)) / 500;
  const near = [0, 1].map((axis) => (camera.toward[axis] > 1e-6 ? view.max : view.min)[axis]);
  const floor = boxSolid(view).lower;
  pen.polygon(floor);
  pen.paint(colours.grid, {fill: camera.orbits ? 0.3 : 0, stroke: 1, edge: colours.obstacle});
  for (const axis of camera.orbits ? [0, 1, 2] : [0, 1]) {
    const step = roundStep(Math.max((axis === 2 ? 30 : 70) / camera.scale, finest));
    // Heights are marked up the leftmost corner, and the rest along the floor's near edges.
    const leftmost = floor.reduce((a, b) => (dot(subtract(a, b), camera.right) < 0 ? a : b));
    const base = axis === 2 ? leftmost : [...near, view.min[2]];
    const at = (value) => base.map((entry, i) => (i === axis ? value : entry));
    const across = [0, 1, 2].map((i) => (i === 1 - axis ? view.min[i] + view.max[i] - 2 * near[i] : 0));
    const inward = axis === 2 ? [1, 0] : [dot(across, camera.right), -dot(across, camera.up)];
    const length = Math.hypot(...inward);
    const beside = (value, room) =>
        camera.project(at(value)).map((pixel, i) => pixel - (inward[i] / length) * room[i]);
    const legible = length > 0 && Math.hypot(camera.right[axis], camera.up[axis]) > 0.3;
    let widest = 0;
    for (let i = Math.ceil(view.min[axis] / step); i * step <= view.max[axis]; ++i) {
      const text = String(Number((i * step).toPrecision(12)));
      widest = Math.max(widest, 7 * text.length);
      pen.line([at(i * step), add(at(i * step), across)]);
      if (legible) pen.text(text, beside(i * step, [12 + 3.5 * text.length, 13]), colours.edge);
    }
    pen.paint(colours.grid, {stroke: 1});
    pen.line([at(view.min[axis]), at(view.max[axis])]);
    pen.paint(colours.obstacle, {stroke: 1});
    const middle = (view.min[axis] + view.max[axis]) / 2;
    if (legible)
      pen.text(axes[axis], beside(middle, [widest + 34, camera.orbits ? 48 : 31]), colours.ink);
  }
}

/** The sides of a prism that face the camera, each with how much it turns from the light. */
function visibleSides(solid, camera) {
  const sides = [];
  if (!camera.orbits) return sides;
  solid.lower.forEach((corner, i) => {
    const outward = outwardNormal(solid, i);
    if (dot(outward, camera.toward) <= 0) return;
    const next = (i + 1) % solid.lower.length;
    const shade = (1 + dot(outward, camera.right) / Math.hypot(...outward)) / 2;
    sides.push({corners: [corner, solid.lower[next], solid.upper[next], solid.upper[i]], shade});
  });
  return sides;
}

function traceSolid(pen, solid) {
  if (!solid.lower) return pen.circle(solid.center, solid.radius);
  pen.polygon(visibleEnd(solid, pen.camera));
  for (const side of visibleSides(solid, pen.camera)) pen.polygon(side.corners);
}

/** In batches, since a canvas is slow both with very many paths and with very long ones. */
function drawFlat(pen, solids, colourOf, style) {
  solids.forEach((solid, i) => {
    traceSolid(pen, solid);
    const colour = colourOf(solid);
    const next = solids[i + 1];
    if (!next || i % SOLIDS_PER_PATH === SOLIDS_PER_PATH - 1 || colourOf(next) !== colour)
      pen.paint(colour, style);
  });
}

const grey = (darkness) => `hsl(215 11% ${Math.round(92 - 38 * darkness)}%)`;

function drawShaded(pen, solid, edge, tint = grey) {
  const style = {fill: 0.6, stroke: 0.8, width: 0.7, edge};
  if (!solid.lower) {
    pen.circle(solid.center, solid.radius);
    return pen.paint(tint(0.55), style);
  }
  for (const {corners, shade} of visibleSides(solid, pen.camera)) {
    pen.polygon(corners);
    pen.paint(tint(0.3 + 0.7 * shade), solid.lower.length > 8 ? {fill: style.fill} : style);
  }
  pen.polygon(visibleEnd(solid, pen.camera));
  pen.paint(tint(0.1), style);
}

/** Returns whether it left solids out, which only a `draft` does. */
function drawWorld(pen, scene, draft) {
  const {camera} = pen;
  const {colours} = scene;
  let partial = false;
  const [cells, obstacles] = [scene.cells, scene.obstacles].map((all) => {
    const seen = all.filter((solid) => camera.sees(solid, scene.margin));
    if (!draft || seen.length <= DRAFT_SOLIDS) return seen;
    partial = true;
    const least = Float32Array.from(seen, (solid) => solid.radius).sort().at(-DRAFT_SOLIDS);
    const large = seen.filter((solid) => Math.fround(solid.radius) >= least);
    return large.filter((_, i) => i % Math.floor(large.length / DRAFT_SOLIDS) === 0);
  });

  drawGrid(pen, scene);
  if (scene.margin > 0) {
    drawFlat(
        pen, cells.concat(obstacles), () => grey(0.03), {stroke: 1, width: 2 * scene.margin * camera.scale});
  }
  const floor = scene.view.min[2];
  const height = (cell) => (cell.upper[0][2] - floor) / (scene.cells.at(-1).upper[0][2] - floor);
  drawFlat(pen, cells, (cell) => grey(camera.orbits ? height(cell) : 1), {fill: 1});
  if (camera.orbits) {
    obstacles.sort((a, b) => dot(a.center, camera.toward) - dot(b.center, camera.toward));
    for (const solid of obstacles) drawShaded(pen, solid, colours.edge);
  } else {
    drawFlat(pen, obstacles, () => colours.edge, {stroke: 1, width: obstacles.length > 1000 ? 0.5 : 1.5});
    drawFlat(pen, obstacles, () => colours.obstacle, {fill: 1});
    if (scene.bounds) traceSolid(pen, boxSolid(scene.bounds));
    pen.paint(colours.edge, {stroke: 1, dash: [1, 4]});
  }
  return partial;
}
