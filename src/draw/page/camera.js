/** An orthographic camera, with the pointer's control of it. Pixels are CSS pixels. */
class Camera {
  constructor(scene) {
    this.view = scene.view;
    this.orbits = scene.dimensions === 3;
    this.width = this.height = 1;
    this.reset();
  }

  reset() {
    const size = subtract(this.view.max, this.view.min);
    this.target = mix(this.view.min, this.view.max, 0.5);
    this.zoom = 1;
    if (this.orbits) this.aim(size[1] > size[0] ? 0.5 + Math.PI / 2 : 0.5, 0.5);
    else this.aim(0, Math.PI / 2);
    // Measured once, so that the scale holds still during an orbit.
    this.extent = [this.right, this.up].map((axis) => dot(axis.map(Math.abs), size));
  }

  aim(azimuth, elevation) {
    this.azimuth = azimuth;
    this.elevation = clamp(elevation, 0, Math.PI / 2);
    const rise = Math.sin(this.elevation);
    this.right = [Math.cos(azimuth), Math.sin(azimuth), 0];
    this.up = [-this.right[1] * rise, this.right[0] * rise, Math.cos(this.elevation)];
    this.toward = cross(this.right, this.up);
  }

  /** Pixels per metre. */
  get scale() {
    const {width, height, extent} = this;
    // The rest is room for the axes' labels.
    const across = Math.max(width - 170, width / 2) / extent[0];
    return this.zoom * Math.min(across, Math.max(height - 90, height / 2) / extent[1]);
  }

  /** Spelt out, because it runs for every corner of a map. */
  project(point) {
    const {target, right, up, scale} = this;
    const x = point[0] - target[0];
    const y = point[1] - target[1];
    const z = point[2] - target[2];
    return [
      this.width / 2 + scale * (x * right[0] + y * right[1]),
      this.height / 2 - scale * (x * up[0] + y * up[1] + z * up[2]),
    ];
  }

  sees({center, radius}, margin) {
    const [x, y] = this.project(center);
    const reach = (radius + margin) * this.scale;
    return x > -reach && x < this.width + reach && y > -reach && y < this.height + reach;
  }

  pan(x, y) {
    this.target = add(this.target, times(1 / this.scale, subtract(times(y, this.up), times(x, this.right))));
  }

  /** Keeps the point under the pixel (x, y) where it is. */
  zoomAt(x, y, factor) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.zoom = clamp(this.zoom * factor, 0.2, 1000);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  listen(element, onChange) {
    const pointers = new Map();
    element.addEventListener("pointerdown", (event) => {
      element.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    });
    element.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
    element.addEventListener("pointermove", (event) => {
      const from = pointers.get(event.pointerId);
      if (!from) return;
      const to = [event.offsetX, event.offsetY];
      const [x, y] = subtract(to, from);
      pointers.set(event.pointerId, to);
      const other = [...pointers.values()].find((pointer) => pointer !== to);
      const spread = (pointer) => Math.hypot(...subtract(pointer, other)) + 1;
      if (other) this.zoomAt(...other, spread(to) / spread(from));
      else if (this.orbits && !event.shiftKey) this.aim(this.azimuth - x / 150, this.elevation + y / 150);
      else this.pan(x, y);
      onChange();
    });
    element.addEventListener("wheel", (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      this.zoomAt(event.offsetX, event.offsetY, Math.exp(-pixels / 500));
      onChange();
    }, {passive: false});
  }
}

/** Draws shapes of the world on a canvas, as a camera sees them. */
class Pen {
  constructor(canvas, camera) {
    this.canvas = canvas;
    this.camera = camera;
    this.context = canvas.getContext("2d");
  }

  clear() {
    this.canvas.width = Math.round(this.camera.width * devicePixelRatio);
    this.canvas.height = Math.round(this.camera.height * devicePixelRatio);
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.context.lineJoin = this.context.lineCap = "round";
    this.context.font = "12px system-ui, Helvetica, Arial, sans-serif";
  }

  line(points) {
    points.forEach((point, i) => this.context[i ? "lineTo" : "moveTo"](...this.camera.project(point)));
  }

  /** Closed by repeating the first corner: closePath slows down with every shape that a path already has. */
  polygon(corners) {
    this.line([...corners, corners[0]]);
  }

  circle(center, radius) {
    const [x, y] = this.camera.project(center);
    this.context.moveTo(x + radius * this.camera.scale, y);
    // Anticlockwise, as polygons are: shapes that wind in opposite ways leave a hole where they overlap.
    this.context.arc(x, y, radius * this.camera.scale, 0, -2 * Math.PI, true);
  }

  /** Paints the shapes traced since the last call. `fill` and `stroke` are opacities. */
  paint(colour, {fill = 0, stroke = 0, width = 1, dash = [], edge = colour}) {
    const context = this.context;
    Object.assign(context, {fillStyle: colour, strokeStyle: edge, lineWidth: width, globalAlpha: fill});
    if (fill) context.fill();
    context.globalAlpha = stroke;
    context.setLineDash(dash);
    if (stroke) context.stroke();
    context.beginPath();
  }

  text(text, [x, y], colour) {
    Object.assign(
        this.context, {fillStyle: colour, globalAlpha: 1, textAlign: "center", textBaseline: "middle"});
    this.context.fillText(text, x, y);
  }
}
