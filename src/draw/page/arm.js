// Arms, drawn pixel by pixel with a depth buffer: their links pass through and behind each other in ways that
// no order of painting shows.

/** The share of its opacity that a link keeps behind an obstacle. */
const VEILED = 0.45;

/** What is nearest to the camera in each pixel. Points are [x, y, depth], in pixels. */
class DepthImage {
  /** It covers as much of the canvas as these balls do. */
  constructor(camera, balls) {
    this.camera = camera;
    this.density = Math.max(devicePixelRatio, 1.5);
    this.corner = [0, 0];
    const seen = balls.map(({center, radius}) => [this.project(center), radius * this.scale + 2]);
    const [across, down] = [camera.width, camera.height].map((size, axis) => [
      Math.floor(Math.max(Math.min(...seen.map(([at, reach]) => at[axis] - reach)), 0)),
      Math.ceil(Math.min(Math.max(...seen.map(([at, reach]) => at[axis] + reach)), size * this.density)),
    ]);
    this.corner = [across[0], down[0]];
    [this.width, this.height] = [across, down].map(([low, high]) => Math.max(high - low, 1));
    const count = this.width * this.height;
    this.depths = new Float32Array(count).fill(-Infinity);
    this.lights = new Float32Array(count);
    /** Counted from 1. */
    this.links = new Uint16Array(count);
    this.veiled = new Uint8Array(count);
  }

  get scale() {
    return this.density * this.camera.scale;
  }

  project(point) {
    const {camera, density, corner} = this;
    const [x, y] = camera.project(point);
    const depth = this.scale * dot(subtract(point, camera.target), camera.toward);
    return [density * x - corner[0], density * y - corner[1], depth];
  }

  /** Link 0 is an obstacle, which only veils what it is in front of. */
  put(pixel, depth, link, light) {
    if (depth <= this.depths[pixel]) return;
    if (!link) {
      this.veiled[pixel] = 1;
      return;
    }
    this.depths[pixel] = depth;
    this.links[pixel] = link;
    this.lights[pixel] = light;
  }

  /** Of a surface with this unit normal, from a lamp over the camera's left shoulder. */
  static light(x, y, z) {
    return Math.max(-0.4 * x - 0.5 * y + 0.77 * z, 0);
  }

  /** Each row's span, between `low` and `high`, is given by `span(y)`. */
  fill(low, high, span, each) {
    for (let y = Math.max(Math.ceil(low), 0); y <= Math.min(high, this.height - 1); ++y) {
      const [left, right] = span(y);
      for (let x = Math.max(Math.ceil(left), 0); x <= Math.min(right, this.width - 1); ++x)
        each(y * this.width + x, x, y);
    }
  }

  triangle(corners, link) {
    const [a, b, c] = corners.sort((one, other) => one[1] - other[1]);
    const [nx, ny, nz] = cross(subtract(b, a), subtract(c, a));
    if (Math.abs(nz) < 1e-9) return;
    const length = Math.sign(nz) * Math.hypot(nx, ny, nz);
    const light = DepthImage.light(nx / length, ny / length, nz / length);
    const along = (from, to, y) => from[0] + ((to[0] - from[0]) * (y - from[1])) / (to[1] - from[1] || 1);
    const span = (y) => {
      const [one, other] = [along(a, c, y), y < b[1] ? along(a, b, y) : along(b, c, y)];
      return one < other ? [one, other] : [other, one];
    };
    this.fill(a[1], c[1], span, (pixel, x, y) =>
      this.put(pixel, a[2] - (nx * (x - a[0]) + ny * (y - a[1])) / nz, link, light));
  }

  ball(center, radius, link) {
    const [cx, cy, depth] = this.project(center);
    const r = radius * this.scale;
    const rest = (squares) => Math.sqrt(Math.max(r * r - squares, 0));
    this.fill(cy - r, cy + r, (y) => [cx - rest((y - cy) ** 2), cx + rest((y - cy) ** 2)], (pixel, x, y) => {
      const z = rest((x - cx) * (x - cx) + (y - cy) * (y - cy));
      this.put(pixel, depth + z, link, DepthImage.light((x - cx) / r, (y - cy) / r, z / r));
    });
  }

  skin({vertices, triangles, balls}, pose, link) {
    const seen = vertices.map((vertex) => this.project(place(pose, vertex)));
    for (const [a, b, c] of triangles) this.triangle([seen[a], seen[b], seen[c]], link);
    for (const {center, radius} of balls) this.ball(place(pose, center), radius, link);
  }

  /** After all the links. */
  veil(solid) {
    if (!solid.lower) return this.ball(solid.center, solid.radius, 0);
    const sides = visibleSides(solid, this.camera).map((side) => side.corners);
    for (const face of [visibleEnd(solid, this.camera), ...sides]) {
      const seen = face.map((corner) => this.project(corner));
      for (let i = 2; i < seen.length; ++i) this.triangle([seen[0], seen[i - 1], seen[i]], 0);
    }
  }

  /** `colours` are [red, green, blue], one for each link. A link is darker along its edge. */
  show(context, colours, opacity) {
    const {width, height, links, lights, veiled, density} = this;
    const image = new ImageData(width, height);
    const bytes = image.data;
    for (let pixel = 0; pixel < links.length; ++pixel) {
      const link = links[pixel];
      if (!link) continue;
      const inner = links[pixel - 1] === link && links[pixel + 1] === link &&
          links[pixel - width] === link && links[pixel + width] === link;
      const light = lights[pixel];
      const white = inner ? 0.55 * light * light : 0;
      const own = inner ? (0.7 + 0.3 * light) * (1 - white) : 0.6;
      for (let i = 0; i < 3; ++i) bytes[4 * pixel + i] = own * colours[link - 1][i] + 255 * white;
      bytes[4 * pixel + 3] = veiled[pixel] ? 255 * VEILED : 255;
    }
    const sheet = Object.assign(DepthImage.sheet ??= document.createElement("canvas"), {width, height});
    sheet.getContext("2d").putImageData(image, 0, 0);
    context.globalAlpha = opacity;
    context.drawImage(sheet, ...[...this.corner, width, height].map((pixels) => pixels / density));
  }
}

/** `solids` are those that it may pass behind. */
function drawArm(pen, scene, {parts}, stance, colour, opacity, solids = scene.obstacles) {
  const image = new DepthImage(pen.camera, parts.map(({radius}, i) => ({center: stance[i].center, radius})));
  parts.forEach((part, i) => image.skin(part.skin, stance[i], i + 1));
  for (const some of [solids, scene.cells]) {
    if (some.length <= DRAFT_SOLIDS) some.forEach((solid) => image.veil(solid));
  }
  const channels = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  image.show(pen.context, parts.map((part) => channels(part.isFixed ? scene.colours.edge : colour)), opacity);
}

/** A ring at a pose goal, and its axes. */
function drawTarget(pen, {colours}, {center, tolerance, axes}) {
  pen.circle(center, Math.max(tolerance, SMALL_ROBOT / pen.camera.scale));
  pen.paint(colours.goal, {stroke: 1, width: 2});
  axes.forEach((end, i) => {
    pen.line([center, end]);
    pen.paint(colours.axes[i], {stroke: 1, width: 2});
  });
}
