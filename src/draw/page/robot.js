// The robot, its start and goal, its path and its search.

/** A robot whose radius is fewer pixels than this gets a ring, so that it can be found. */
const SMALL_ROBOT = 5;

function isHidden(solids, camera, point) {
  return camera.orbits && solids.some((solid) => hides(solid, point, camera.toward));
}

const isArm = (robot) => robot.parts[0].skin !== null;

function drawStance(pen, scene, robot, stance, colour, style) {
  if (!stance.length) return;
  if (isArm(robot)) return drawArm(pen, scene, robot, stance, colour, 0.4);
  const {camera} = pen;
  const center = stance[0].center;
  if (camera.orbits) {
    pen.line([center, [center[0], center[1], scene.view.min[2]]]);
    pen.paint(colour, {stroke: 0.4});
  }
  robot.parts.forEach((part, i) => {
    const placed = (points) => points.map((point) => place(stance[i], point));
    if (part.corners.length) pen.polygon(placed(part.corners));
    else pen.circle(stance[i].center, part.radius);
    pen.paint(colour, style);
    if (part.radius * camera.scale < SMALL_ROBOT / 2) return;
    for (const mark of part.marks) pen.line(placed(mark));
    pen.paint(scene.colours.ink, {stroke: 0.8 * style.stroke, width: 0.8 * style.width});
  });
  if (scene.robots.length === 1 && robot.parts[0].radius * camera.scale < SMALL_ROBOT)
    pen.circle(center, (2 * SMALL_ROBOT) / camera.scale);
  pen.paint(colour, {stroke: 1, width: 1.5});
}

function drawSearch(pen, scene) {
  for (const tree of ["forwardTree", "backwardTree"]) {
    scene[tree].forEach((edge, i, edges) => {
      pen.line(edge);
      if (i % 100 === 99 || i === edges.length - 1) pen.paint(scene.colours[tree], {stroke: 0.7, width: 0.8});
    });
  }
  pen.line(scene.guess);
  pen.paint(scene.colours.guess, {stroke: 1, width: 1.5});
  pen.line(scene.gap);
  pen.paint(scene.colours.guess, {stroke: 1, width: 1.5, dash: [4, 4]});
  for (const stance of scene.stuck)
    drawStance(pen, scene, scene.robots[0], stance, scene.colours.guess, {fill: 0.3, stroke: 1, width: 1.5});
}

/** The path is faint where it passes behind an obstacle, unless finding that out would slow a `draft`. */
function drawPlan(pen, scene, robot, draft) {
  const {colours} = scene;
  const {path} = robot;
  if (robot.goalRegion) traceSolid(pen, boxSolid(robot.goalRegion));
  pen.paint(colours.goal, {fill: 0.12, stroke: 1});
  for (const region of robot.viaRegions) {
    traceSolid(pen, boxSolid(region));
    pen.paint(colours.via, {fill: 0.25, stroke: 1});
  }
  if (pen.camera.orbits) pen.line(path.map(([x, y]) => [x, y, scene.view.min[2]]));
  pen.paint(colours.edge, {stroke: 0.4});

  const stride = Math.ceil((path.length * scene.obstacles.length + 1) / (draft ? 5e4 : 1e6));
  let hidden = false;
  let first = 0;
  path.forEach((point, k) => {
    const next = k % stride === 0 ? isHidden(scene.obstacles, pen.camera, point) : hidden;
    if (next === hidden && k < path.length - 1) return;
    pen.line(path.slice(first, k + 1));
    pen.paint(colours.motion, hidden ? {stroke: 0.6, dash: [2, 4]} : {stroke: 0.9, width: 2});
    [hidden, first] = [next, k];
  });

  for (const line of robot.sidePaths) pen.line(line);
  pen.paint(colours.motion, {stroke: 0.9, width: 1.2});

  const outline = (stance, colour, style) =>
    drawStance(pen, scene, robot, stance, colour, {fill: 0.25, stroke: 1, width: 1.3, ...style});
  for (const stance of robot.via) outline(stance, colours.via, {fill: 0, dash: [4, 4]});
  outline(robot.start, colours.start);
  outline(robot.goal, colours.goal, {dash: robot.goalIsExact ? [] : [4, 4]});
  outline(robot.closest, colours.ink, {fill: 0});
  for (const stretch of robot.reversing) pen.line(stretch);
  pen.paint(colours.reverse, {stroke: 1, width: 3});
  if (robot.target) drawTarget(pen, scene, robot.target);
}

/** `step` may lie between two states, or after the last. The motion holds every `stride`th, and the last. */
function stanceAt({start, motion, steps, stride}, step) {
  if (step >= steps) return motion.length ? motion.at(-1).map(unpackPose) : start;
  const row = Math.floor(step / stride);
  const share = (step - row * stride) / Math.min(stride, steps - row * stride);
  return motion[row].map((pose, i) => mixPoses(unpackPose(pose), unpackPose(motion[row + 1][i]), share));
}

/** `passers` are the solids that move. */
function drawRobot(pen, scene, robot, stance, passers) {
  const solids = scene.obstacles.concat(passers);
  if (isArm(robot)) return drawArm(pen, scene, robot, stance, robot.colour, 1, solids);
  const strength = isHidden(solids, pen.camera, stance[0].center) ? 0.4 : 1;
  const fill = pen.camera.orbits ? 0.3 : 0.6;
  drawStance(pen, scene, robot, stance, robot.colour, {fill: fill * strength, stroke: strength, width: 2});
}
