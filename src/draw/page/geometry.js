// Points are [x, y, z] in metres, and attitudes are quaternions [x, y, z, w].

const add = (a, b) => a.map((value, i) => value + b[i]);
const subtract = (a, b) => a.map((value, i) => value - b[i]);
const times = (scale, a) => a.map((value) => scale * value);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const mix = (a, b, share) => add(a, times(share, subtract(b, a)));
const clamp = (value, min, max) => Math.min(Math.max(value, min), max);

/** From a body's frame to the world's. */
function place({center, attitude}, point) {
  const turn = cross(attitude, add(cross(attitude, point), times(attitude[3], point)));
  return add(add(center, point), times(2, turn));
}

const unpackPose = (packed) => ({center: packed.slice(0, 3), attitude: packed.slice(3)});

function mixPoses(from, to, share) {
  const shortWay = dot(from.attitude, to.attitude) < 0 ? times(-1, to.attitude) : to.attitude;
  const attitude = mix(from.attitude, shortWay, share);
  return {center: mix(from.center, to.center, share), attitude: times(1 / Math.hypot(...attitude), attitude)};
}

/** A ball as it is; a prism from [bottom, top, x, y, x, y, ...] to its corners and a ball that holds it. */
function unpackSolid(packed) {
  if (packed.corners) {
    // A tilted prism comes with the corners of both its ends.
    const sides = packed.corners.length / 2;
    const [lower, upper] = [packed.corners.slice(0, sides), packed.corners.slice(sides)];
    return {...packed, lower, upper, up: subtract(upper[0], lower[0])};
  }
  if (!Array.isArray(packed)) return packed;
  const lower = [];
  for (let i = 2; i < packed.length; i += 2) lower.push([packed[i], packed[i + 1], packed[0]]);
  const upper = lower.map(([x, y]) => [x, y, packed[1]]);
  const center = times(1 / lower.length, lower.reduce(add));
  center[2] = (packed[0] + packed[1]) / 2;
  return {lower, upper, center, radius: Math.max(...lower.map((p) => Math.hypot(...subtract(p, center))))};
}

function boxSolid({min, max}) {
  return unpackSolid([min[2], max[2], min[0], min[1], max[0], min[1], max[0], max[1], min[0], max[1]]);
}

/** Of the side that follows corner `i` of a prism. */
function outwardNormal({lower, up = [0, 0, 1]}, i) {
  return cross(subtract(lower[(i + 1) % lower.length], lower[i]), up);
}

/** The end of a prism that faces the camera. */
function visibleEnd({lower, upper, up}, camera) {
  return up && dot(up, camera.toward) < 0 ? lower : upper;
}

/** Whether the ray from `point` along the unit vector `direction` meets the solid. */
function hides(solid, point, direction) {
  const offset = subtract(solid.center, point);
  if (dot(offset, offset) - Math.max(dot(offset, direction), 0) ** 2 >= solid.radius ** 2) return false;
  if (!solid.lower) return true;
  const faces = solid.lower.map((corner, i) => [corner, outwardNormal(solid, i)]);
  const up = solid.up ?? [0, 0, 1];
  faces.push([solid.upper[0], up], [solid.lower[0], times(-1, up)]);
  let enter = 0;
  let leave = Infinity;
  for (const [corner, outward] of faces) {
    const rate = dot(direction, outward);
    const depth = dot(subtract(corner, point), outward);
    if (rate > 0) leave = Math.min(leave, depth / rate);
    else if (rate < 0) enter = Math.max(enter, depth / rate);
    else if (depth < 0) return false;
  }
  return enter < leave;
}
