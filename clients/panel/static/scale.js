// A tape scale that slides behind a fixed needle. Dragging it tunes.
import { button, fill, html, svg } from "./dom.js";
import { onWheel } from "./wheel.js";

const STEP_PIXELS = 9;
const STEPS_EACH_SIDE = 50;

/** @typedef {import("./tuner.js").Tuner} Tuner */

/** @param {number} hz @param {number} spacing From one label to the next, in Hz. */
function label(hz, spacing) {
  const exponent = spacing >= 1e4 ? 6 : spacing >= 100 ? 3 : 0;
  const zeros = spacing < 1 ? -1 : (/0*$/.exec(String(Math.round(spacing)))?.[0].length ?? 0);
  return (hz / 10 ** exponent).toFixed(Math.max(0, exponent - zeros));
}

/** @param {Caps} caps @param {number} hz @param {number} step */
function markings(caps, hz, step) {
  const reach = STEPS_EACH_SIDE * step;
  const x = (/** @type {number} */ at) => (Math.min(Math.max(at - hz, -reach), reach) / step) * STEP_PIXELS;
  const first = Math.ceil(Math.max(hz - reach, caps.min_hz) / step);
  const last = Math.floor(Math.min(hz + reach, caps.max_hz) / step);
  const labels = [];
  let ticks = "";
  for (let count = first; count <= last; count++) {
    const at = x(count * step).toFixed(1);
    ticks += `M${at} 4v${count % 10 === 0 ? 16 : count % 5 === 0 ? 11 : 6}`;
    if (count % 10 === 0) labels.push(svg("text", { x: at, y: 34 }, label(count * step, 10 * step)));
  }
  const bands = caps.bands.map((band) => `M${x(band.min_hz)} 1.5H${x(band.max_hz)}`).join("");
  return [svg("path", { class: "bands", d: bands }), svg("path", { class: "ticks", d: ticks }), ...labels];
}

/** @param {HTMLElement} tape @param {Tuner} tuner */
function onDrag(tape, tuner) {
  let grip = { x: 0, hz: 0, steps: 0 };
  tape.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    tape.setPointerCapture(event.pointerId);
    grip = { x: event.clientX, hz: tuner.origin, steps: 0 };
  });
  tape.addEventListener("pointermove", (event) => {
    const steps = Math.trunc((grip.x - event.clientX) / STEP_PIXELS);
    if (!tape.hasPointerCapture(event.pointerId) || steps === grip.steps) return;
    grip.steps = steps;
    tuner.turn(steps, grip.hz);
  });
}

/** @param {import("./radio.js").Radio} radio @param {Tuner} tuner */
export function scale(radio, tuner) {
  const marks = svg("svg", { x: "50%" });
  const tape = html("div", { class: "tape", "aria-hidden": "true" }, svg("svg", {}, marks));
  let drawn = "";
  function draw() {
    const view = `${tuner.hz} ${tuner.step}`;
    if (view !== drawn) fill(marks, ...markings(radio.caps, tuner.hz, tuner.step));
    drawn = view;
  }
  tuner.on("change", draw);
  draw();
  if (!radio.may("tune")) return html("div", { class: "scale" }, tape);

  tape.classList.add("tunable");
  onDrag(tape, tuner);
  onWheel(tape, (steps) => tuner.turn(steps));
  const down = button("−", () => tuner.turn(-1), { "aria-label": "Tune down" });
  const up = button("+", () => tuner.turn(1), { "aria-label": "Tune up" });
  return html("div", { class: "scale" }, down, tape, up);
}
