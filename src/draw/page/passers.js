// Obstacles that move.

/** A knot is [time, place, angle]. Before the first and after the last, the place changes at `velocity`. */
function passerPose({knots, velocity}, seconds) {
  let [low, high] = [0, knots.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = knots[middle][0] <= seconds ? [middle, high] : [low, middle];
  }
  const [[begin, from, firstAngle], [end, to, lastAngle]] = [knots[low], knots[high]];
  const within = clamp(seconds, begin, end);
  const share = end > begin ? (within - begin) / (end - begin) : 0;
  const half = (firstAngle + share * (lastAngle - firstAngle)) / 2;
  const center = add(mix(from, to, share), times(seconds - within, velocity));
  return {center, attitude: [0, 0, Math.sin(half), Math.cos(half)]};
}

function placeSolid(pose, {center, radius, lower, upper, up}) {
  const [below, above] = [lower, upper].map((end) => end?.map((corner) => place(pose, corner)));
  const tilted = up && subtract(above[0], below[0]);
  return {center: place(pose, center), radius, lower: below, upper: above, up: tilted};
}

/** The part of an upright prism that lies within a box, as a list of one solid or none. */
function cutPrism({lower, upper}, {min, max}) {
  let corners = lower;
  for (const [axis, edge, sign] of [[0, min[0], 1], [0, max[0], -1], [1, min[1], 1], [1, max[1], -1]]) {
    corners = corners.flatMap((from, i, all) => {
      const to = all[(i + 1) % all.length];
      const [here, there] = [from, to].map((corner) => sign * (corner[axis] - edge));
      const crossing = here * there < 0 ? [mix(from, to, here / (here - there))] : [];
      return here >= 0 ? [from, ...crossing] : crossing;
    });
  }
  const [bottom, top] = [Math.max(lower[0][2], min[2]), Math.min(upper[0][2], max[2])];
  if (corners.length < 3 || top < bottom) return [];
  return [unpackSolid([bottom, top, ...corners.flatMap(([x, y]) => [x, y])])];
}

/** The solids of those that are then in view. */
function passersAt({passers, view}, seconds) {
  return passers.flatMap((passer) => {
    const pose = passerPose(passer, seconds);
    return passer.solids.map((solid) => placeSolid(pose, solid)).flatMap((solid) => {
      if (solid.lower && !solid.up) return cutPrism(solid, view);
      const outside = solid.center.map((value, i) => value - clamp(value, view.min[i], view.max[i]));
      return Math.hypot(...outside) <= solid.radius ? [solid] : [];
    });
  });
}

/** A crowd has only its trails. */
function drawTracks(pen, {passers, crowd, colours}) {
  if (passers.length > crowd) return;
  for (const line of passers.flatMap((passer) => passer.track)) pen.line(line);
  pen.paint(colours.moving, {stroke: 0.7, dash: [4, 4]});
}

/** `solids` are `passersAt` that time. They are cut off where the view's outline ends. */
function drawPassers(pen, scene, seconds, solids) {
  const {camera, context} = pen;
  const {moving} = scene.colours;
  context.save();
  traceSolid(pen, boxSolid(scene.view));
  context.clip();
  context.beginPath();
  const before = [0, 0.2, 0.4, 0.6, 0.8, 1].map((share) => Math.max(seconds - share * scene.trail, 0));
  for (const passer of scene.passers) {
    const middle = mix(passer.extent.min, passer.extent.max, 0.5);
    pen.line(before.map((time) => place(passerPose(passer, time), middle)));
  }
  pen.paint(moving, {stroke: 0.5, width: 1.5});
  if (camera.orbits) {
    const brown = (darkness) => `hsl(28 37% ${Math.round(80 - 40 * darkness)}%)`;
    solids.sort((a, b) => dot(a.center, camera.toward) - dot(b.center, camera.toward));
    for (const solid of solids) drawShaded(pen, solid, moving, brown);
  } else {
    drawFlat(pen, solids, () => moving, {fill: 0.6, stroke: 1});
  }
  context.restore();
}
