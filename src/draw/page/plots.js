// States, limits and controls over time, against their bounds.

const HEADINGS = {
  state: "States",
  limit: "Limits",
  control: "Controls"
};

/** Text only ever enters the page as text, so no name can be taken for markup. */
function append(parent, tag, attributes = {}, text = "") {
  const element =
      document.createElementNS(tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  parent.append(element);
  return element;
}

/** Round times, as text and as shares of the duration. There are few, since a plot is narrow. */
function timeTicks(duration) {
  const interval = roundStep(duration / 4.5);
  return Array.from({length: Math.floor(duration / interval + 1e-9) + 1}, (_, i) => {
    const time = Number((i * interval).toPrecision(12));
    return {text: `${time} s`, share: time / duration};
  });
}

/** Adds one series' plot, and returns the function that moves its cursor to a step. */
function addPlot(parent, {kind, name, min, max, values}, steps, ticks, onScrub) {
  const bounds = [min, max].filter((bound) => bound !== null);
  const numbers = values.filter((value) => value !== null).concat(bounds);
  const low = numbers.reduce((a, b) => Math.min(a, b), Infinity);
  const high = numbers.reduce((a, b) => Math.max(a, b), -Infinity);
  const range = high - low > 1e-9 ? high - low : 1;
  const y = (value) => (50 - (84 * (value - (low + high) / 2)) / range).toFixed(2);
  const decimals = clamp(2 - Math.floor(Math.log10(range)), 0, 9);
  const shown = (value, places) => value.toFixed(places).replace(/^-(?=[0.]*$)/, "");

  const figure = append(parent, "figure");
  const caption = append(figure, "figcaption");
  append(caption, "span", {title: name}, name);
  const readout = append(caption, "output", {"aria-live": "off"});
  const chart = append(figure, "div", {class: "chart"});
  const labels = append(chart, "div", {class: "range"});
  for (const value of [high, low]) append(labels, "span", {}, String(Number(shown(value, decimals))));

  const svg = append(chart, "svg", {viewBox: `0 0 ${steps} 100`, preserveAspectRatio: "none"});
  const axis = append(chart, "div", {class: "times"});
  for (const {text, share} of ticks) {
    append(svg, "path", {class: "tick", d: `M${share * steps} 0V100`});
    append(axis, "span", {style: `left: ${100 * share}%`}, text);
  }
  for (const bound of bounds) append(svg, "path", {class: "bound", d: `M0 ${y(bound)}H${steps}`});
  const trace = values.map((value, k) => {
    if (value === null) return "";
    const held = kind === "control" ? "h1" : "";
    return `${k === 0 || values[k - 1] === null ? "M" : "L"}${k} ${y(value)}${held}`;
  });
  append(svg, "path", {class: "values", d: trace.join("")});
  const cursor = append(svg, "path", {class: "cursor"});

  for (const type of ["pointerdown", "pointermove"]) {
    svg.addEventListener(type, (event) => {
      const {left, width} = svg.getBoundingClientRect();
      if (event.buttons === 1) onScrub(Math.round((steps * (event.clientX - left)) / width));
    });
  }
  return (step) => {
    const value = values[Math.min(Math.floor(step), values.length - 1)];
    readout.textContent = value === null ? "undefined" : shown(value, decimals + 1);
    figure.classList.toggle("past", value < (min ?? -Infinity) - 1e-6 || value > (max ?? Infinity) + 1e-6);
    cursor.setAttribute("d", `M${step} 0V100`);
  };
}

/** Replaces those of another robot. Returns the function that moves every cursor to one of its steps. */
function addPlots(parent, series, {dt, steps}, onScrub) {
  parent.replaceChildren();
  parent.hidden = !series.length;
  parent.classList.toggle("many", series.length > 8);
  const span = Math.max(steps, 1);
  const ticks = timeTicks(span * dt);
  const cursors = series.map((one, i) => {
    if (one.kind !== series[i - 1]?.kind) append(parent, "h2", {}, HEADINGS[one.kind]);
    return addPlot(parent, one, span, ticks, onScrub);
  });
  return (step) => cursors.forEach((move) => move(Math.min(step, steps)));
}
