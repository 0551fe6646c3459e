// A pattern's frequency against time, with a cursor.
import { fill, html, setText, svg } from "./dom.js";
import { formatHz, formatLength, formatOffset } from "./format.js";

const WIDTH = 1000;
const HEIGHT = 100;

/** The tones as level lines, and the jumps between them. @param {Pattern} pattern */
function trace({ steps, seconds, min_offset_hz: low, max_offset_hz: high, next_step }) {
  const x = (/** @type {number} */ at) => ((at / seconds) * WIDTH).toFixed(2);
  const y = (offset = 0) => (high === low ? HEIGHT / 2 : ((high - offset) / (high - low)) * HEIGHT).toFixed(2);
  let tones = "";
  let jumps = "";
  steps.forEach((step, index) => {
    const next = steps[index + 1];
    if (!step.on || (!next && next_step !== null)) return;
    tones += `M${x(step.at)} ${y(step.offset_hz)}H${x(next?.at ?? seconds)}`;
    if (next?.on) jumps += `M${x(next.at)} ${y(step.offset_hz)}V${y(next.offset_hz)}`;
  });
  return { tones, jumps };
}

function graticule() {
  const columns = Array.from({ length: 11 }, (_, index) => `M${(index * WIDTH) / 10} -12V${HEIGHT + 12}`);
  const rows = [0, HEIGHT / 2, HEIGHT].map((y) => `M0 ${y}H${WIDTH}`);
  return svg("path", { class: "graticule", d: [...columns, ...rows].join("") });
}

export function plot() {
  const tones = svg("path", { class: "tones" });
  const jumps = svg("path", { class: "jumps" });
  const cursor = svg("path", { class: "cursor" });
  const viewBox = `0 -12 ${WIDTH} ${HEIGHT + 24}`;
  const canvas = svg("svg", { viewBox, preserveAspectRatio: "none", role: "img" }, graticule(), jumps, tones, cursor);
  const levels = html("div", { class: "levels", "aria-hidden": "true" });
  const times = html("div", { class: "times", "aria-hidden": "true" });
  const caption = html("figcaption");
  const labels = (/** @type {string[]} */ texts) => texts.map((text) => html("span", {}, text));

  return {
    element: html("figure", { class: "plot" }, caption, levels, canvas, times),

    /** @param {Pattern | null} pattern @param {string} title */
    show(pattern, title) {
      const lines = pattern ? trace(pattern) : { tones: "", jumps: "" };
      tones.setAttribute("d", lines.tones);
      jumps.setAttribute("d", lines.jumps);
      const offsets = pattern ? [...new Set([pattern.max_offset_hz, pattern.min_offset_hz])].map(formatOffset) : [];
      fill(levels, ...labels(offsets));
      fill(times, ...labels(pattern ? [0, 0.5, 1].map((share) => formatLength(share * pattern.seconds)) : []));
      const part = pattern?.next_step ? `, the first ${pattern.steps.length} of ${pattern.step_count} steps` : "";
      setText(caption, pattern ? `${title}: ${pattern.title} on ${formatHz(pattern.hz)}${part}` : title);
      const extent = pattern && `${pattern.step_count} steps in ${formatLength(pattern.seconds)}`;
      canvas.ariaLabel = `Frequency against time: ${extent ? `${extent}, at ${offsets.join(" to ")}` : "empty"}`;
    },

    /** @param {number | null} share Of the pass, from 0 to 1. */
    point(share) {
      cursor.setAttribute("d", share === null ? "" : `M${(share * WIDTH).toFixed(1)} -12V${HEIGHT + 12}`);
    },
  };
}
