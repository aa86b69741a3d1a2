// Several robots, each in its colour. One of them, `chosen`, stands out.

function drawFleetPlan(pen, scene, chosen) {
  const crowd = scene.robots.length > scene.crowd;
  for (const robot of scene.robots) {
    const {colour} = robot;
    const faint = crowd && robot !== chosen;
    if (!faint) {
      for (const region of [robot.goalRegion ?? [], robot.viaRegions].flat())
        traceSolid(pen, boxSolid(region));
      pen.paint(colour, {fill: 0.12, stroke: 0.5});
      pen.line(robot.path);
      pen.paint(colour, robot === chosen ? {stroke: 0.9, width: 2.5} : {stroke: 0.6, width: 1.2});
      for (const stance of robot.via)
        drawStance(pen, scene, robot, stance, colour, {stroke: 0.8, width: 1, dash: [1, 3]});
    }
    if (!faint) drawStance(pen, scene, robot, robot.start, colour, {fill: 0.15, stroke: 0.6, width: 1});
    drawStance(pen, scene, robot, robot.goal, colour, {stroke: faint ? 0.35 : 0.9, width: 1, dash: [3, 3]});
  }
}

/** `stances` are the robots' at that time. */
function drawFleet(pen, scene, seconds, stances, chosen) {
  const {camera} = pen;
  const crowd = scene.robots.length > scene.crowd;
  scene.robots.forEach((robot, i) => {
    const {center} = stances[i][0];
    const {radius} = robot.parts[0];
    if (crowd) {
      const [from, to] =
          [Math.max(seconds - scene.trail / 2, 0), seconds].map((time) => time / robot.dt / robot.stride);
      pen.line(robot.path.slice(Math.ceil(from), Math.floor(to) + 1));
      pen.paint(robot.colour, {stroke: 0.5});
    }
    const style = {fill: crowd ? 0.9 : 0.6, stroke: 1, width: crowd ? 1 : 2};
    drawStance(pen, scene, robot, stances[i], robot.colour, style);
    const pixels = radius * camera.scale;
    if (robot === chosen) {
      pen.circle(center, (pixels + 5) / camera.scale);
      pen.paint(scene.colours.ink, {stroke: 0.6});
    }
    if (!crowd || robot === chosen || pixels > 12)
      pen.text(String(i), add(camera.project(center), times(0.75 * pixels + 10, [1, -1])), robot.colour);
  });
}
