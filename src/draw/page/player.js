// Ties the controls, the clock and the drawing together.

const byId = (id) => document.getElementById(id);

function showHeader(scene) {
  for (const [name, colour] of Object.entries(scene.colours))
    document.body.style.setProperty(`--${name}`, colour);
  byId("title").textContent = scene.title;
  const {robots} = scene;
  if (robots.length === 1 && robots[0].kind !== scene.title)
    append(byId("title"), "small", {}, robots[0].kind);
  robots.forEach(({kind}, i) => append(byId("chosen"), "option", {}, `${i}: ${kind}`));
  byId("chosen").hidden = robots.length === 1;
  for (const {text, colour, swatch} of scene.legend) {
    const item = append(byId("legend"), "li");
    append(item, "i", {class: swatch, style: `color: ${colour}; background: ${colour}59`});
    item.append(text);
  }
  byId("hint").textContent =
      `${scene.dimensions === 3 ? "Drag to orbit, shift-drag" : "Drag"} to pan, scroll to zoom`;
  byId("search-option").hidden =
      !(scene.forwardTree.length || scene.backwardTree.length || scene.guess.length);
  byId("follow-option").hidden = !robots.some((robot) => robot.motion.length);
  byId("controls").hidden = byId("follow-option").hidden && !scene.duration;
}

class Player {
  constructor(scene) {
    this.scene = scene;
    this.steps = Math.max(Math.ceil(scene.duration / scene.dt - 1e-6), 0);
    /** The time, in steps and parts of one. */
    this.step = 0;
    this.playing = false;
    this.camera = new Camera(scene);
    this.worldPen = new Pen(byId("world"), this.camera);
    this.robotPen = new Pen(byId("robot"), this.camera);
    this.choose(0);
    this.listen();
  }

  /** The robot that is plotted and followed. */
  choose(index) {
    const {scene} = this;
    const robot = this.chosen = scene.robots[index];
    byId("chosen").selectedIndex = index;
    const onScrub = (step) => this.scrub(step * (robot.dt / scene.dt));
    this.moveCursors = addPlots(byId("plots"), scene.plots[index], robot, onScrub);
    this.request(true);
  }

  /** The one under a pixel, if there is one. */
  chooseAt(pixel) {
    const {scene, camera} = this;
    const gaps = scene.robots.map((robot) => {
      const place = camera.project(this.stanceOf(robot)[0].center);
      return Math.hypot(...subtract(place, pixel)) - robot.parts[0].radius * camera.scale;
    });
    const least = Math.min(...gaps);
    if (least < SMALL_ROBOT) this.choose(gaps.indexOf(least));
  }

  stepOf(robot) {
    return this.step * (this.scene.dt / robot.dt);
  }

  stanceOf(robot) {
    return stanceAt(robot, this.stepOf(robot));
  }

  listen() {
    const redraw = () => this.request(true);
    this.camera.listen(byId("robot"), redraw);
    new ResizeObserver(([{contentRect}]) => {
      Object.assign(
          this.camera, {width: Math.max(contentRect.width, 1), height: Math.max(contentRect.height, 1)});
      redraw();
    }).observe(byId("stage"));
    byId("search").onchange = byId("follow").onchange = redraw;
    byId("chosen").onchange = (event) => this.choose(event.target.selectedIndex);
    if (this.scene.robots.length > 1)
      byId("robot").onclick = (event) => this.chooseAt([event.offsetX, event.offsetY]);
    byId("reset").onclick = () => {
      byId("follow").checked = false;
      this.camera.reset();
      redraw();
    };
    byId("play").onclick = () => this.play(!this.playing);
    byId("scrub").max = this.steps;
    byId("scrub").oninput = (event) => this.scrub(Number(event.target.value));
    document.addEventListener("keydown", (event) => {
      // A control that has the focus keeps its own keys.
      if (event.key === " " && !event.target.matches("button, select, [type=checkbox]"))
        this.play(!this.playing);
      else if (event.target.matches("select, [type=range]") || event.altKey) return;
      else if (event.key === "ArrowLeft") this.scrub(Math.ceil(this.step) - 1);
      else if (event.key === "ArrowRight") this.scrub(Math.floor(this.step) + 1);
      else return;
      event.preventDefault();
    });
  }

  play(playing) {
    this.playing = playing;
    this.lastTime = null;
    if (playing && this.step === this.steps) this.step = 0;
    byId("play").textContent = playing ? "Pause" : "Play";
    this.request(false);
  }

  scrub(step) {
    this.step = clamp(step, 0, this.steps);
    this.play(false);
  }

  /** Asks for one frame. The world is drawn again only if it has to be. */
  request(worldChanged) {
    this.worldChanged ||= worldChanged;
    this.frame ||= requestAnimationFrame((time) => {
      this.frame = 0;
      if (this.playing) this.advance(time);
      this.draw();
    });
  }

  advance(time) {
    const seconds = ((time - (this.lastTime ?? time)) / 1000) * Number(byId("speed").value);
    this.lastTime = time;
    this.step = Math.min(this.step + seconds / this.scene.dt, this.steps);
    if (this.step === this.steps) this.play(false);
    else this.request(false);
  }

  draw() {
    const {scene, step, chosen, robotPen: pen} = this;
    const seconds = step * scene.dt;
    if (byId("follow").checked) {
      this.camera.target = this.stanceOf(chosen).at(isArm(chosen) ? -1 : 0).center;
      this.worldChanged = true;
    }
    if (this.worldChanged) this.drawStill(true);
    this.worldChanged = false;
    pen.clear();
    const passers = passersAt(scene, seconds);
    drawPassers(pen, scene, seconds, passers);
    const stances = scene.robots.map((robot) => this.stanceOf(robot));
    if (stances.length > 1) drawFleet(pen, scene, seconds, stances, chosen);
    else if (chosen.motion.length) drawRobot(pen, scene, chosen, stances[0], passers);
    this.moveCursors(this.stepOf(chosen));
    byId("scrub").value = step;
    byId("time").textContent =
        `${Math.min(seconds, scene.duration).toFixed(2)} / ${scene.duration.toFixed(2)} s`;
  }

  /** A draft that left something out is drawn in full once the camera rests. */
  drawStill(draft) {
    clearTimeout(this.settling);
    this.worldPen.clear();
    const partial = drawWorld(this.worldPen, this.scene, draft);
    if (byId("search").checked) drawSearch(this.worldPen, this.scene);
    drawTracks(this.worldPen, this.scene);
    if (this.scene.robots.length > 1) drawFleetPlan(this.worldPen, this.scene, this.chosen);
    else drawPlan(this.worldPen, this.scene, this.chosen, draft);
    if (partial || (draft && this.camera.orbits))
      this.settling = setTimeout(() => this.drawStill(false), 150);
  }
}

const scene = JSON.parse(byId("scene").textContent);
scene.obstacles = scene.obstacles.map(unpackSolid);
scene.cells = scene.cells.map(unpackSolid);
for (const passer of scene.passers) passer.solids = passer.solids.map(unpackSolid);
// A motion stays packed, since a fleet's is large.
const unpackStance = (stance) => stance.map(unpackPose);
scene.stuck = scene.stuck.map(unpackStance);
for (const robot of scene.robots) {
  for (const name of ["start", "goal", "closest"]) robot[name] = unpackStance(robot[name]);
  robot.via = robot.via.map(unpackStance);
}
showHeader(scene);
new Player(scene);
