// The drawer of beacons. The plot shows the one that runs, or the one that is being edited.
import { beaconForm } from "./beacon-form.js";
import { button, form, html, setText, submit } from "./dom.js";
import { formatUtc } from "./format.js";
import { Notice } from "./notice.js";
import { plot } from "./plot.js";

const STEPS_MAX = 20000;
const PREVIEW_DELAY_MS = 250;
const CURSOR_MS = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1000 : 100;

/** @typedef {import("./radio.js").Radio} Radio */

/** @param {Radio} radio @param {string} method @param {Params} [params] @returns {Promise<Pattern | null>} */
async function fetchPattern(radio, method, params) {
  /** @type {Pattern | null} */
  let pattern = await radio.call(method, params);
  while (pattern?.next_step && pattern.steps.length < STEPS_MAX) {
    /** @type {Pattern | null} */
    const page = await radio.call(method, { ...params, first_step: pattern.next_step });
    pattern = page && { ...page, steps: pattern.steps.concat(page.steps) };
  }
  return pattern;
}

/** @param {State["pattern"]} pattern */
function progress(pattern) {
  if (!pattern) return "No beacon is running";
  if (pattern.state === "running") return `Running ${pattern.title}, pass ${pattern.pass}`;
  return `Waiting: ${pattern.reason}${pattern.next_at ? `; next at ${formatUtc(pattern.next_at)} UTC` : ""}`;
}

/** The plot and its cursor, which runs on this device's steady clock between the daemon's reports. */
class Scope {
  graph = plot();
  #radio;
  #turn = 0;
  /** The length of a pass, while the plot is of the running pattern. */
  #seconds = 0;
  #passBegan = 0;

  /** @param {Radio} radio */
  constructor(radio) {
    this.#radio = radio;
    let reported = "";
    radio.on("state", (/** @type {State} */ { pattern }) => {
      const report = `${pattern?.id} ${pattern?.pass} ${pattern?.position}`;
      if (report !== reported) this.#anchor(pattern?.position);
      reported = report;
    });
    radio.every(CURSOR_MS, () => this.#moveCursor());
  }

  #anchor(position = 0) {
    this.#passBegan = performance.now() - position * 1000;
  }

  #moveCursor() {
    const running = this.#seconds > 0 && this.#radio.state.pattern?.state === "running";
    this.graph.point(running ? Math.min((performance.now() - this.#passBegan) / 1000 / this.#seconds, 1) : null);
  }

  /** @param {Params | null} draft What to preview; null shows the pattern that runs. */
  async show(draft) {
    const turn = ++this.#turn;
    const pattern = await fetchPattern(this.#radio, draft ? "preview_pattern" : "get_pattern", draft ?? {});
    if (turn !== this.#turn) return null;
    this.#seconds = draft ? 0 : (pattern?.seconds ?? 0);
    if (!draft) this.#anchor(pattern?.position);
    this.graph.show(pattern, draft ? "Preview" : pattern ? "Now" : "Nothing to plot");
    this.#moveCursor();
    return pattern;
  }
}

/** @param {Radio} radio */
export function beacon(radio) {
  const notice = new Notice();
  const scope = new Scope(radio);
  const status = html("p", { class: "lamp state", role: "status" });
  const stop = button("Stop beacon", () => notice.attempt(() => radio.call("stop")));
  let delay = 0;

  const preview = () => notice.attempt(async () => {
    const { params, lacking } = editor.request();
    const pattern = await scope.show(lacking ? null : params);
    if (pattern?.problem) notice.show(pattern.problem);
    else if (pattern?.ignored) notice.show(`Left out: ${pattern.ignored}`, "news");
  });
  const editor = beaconForm(radio.caps, notice, () => {
    clearTimeout(delay);
    delay = setTimeout(preview, PREVIEW_DELAY_MS);
  });
  const start = () => notice.attempt(async () => {
    clearTimeout(delay);
    const { method, params, lacking } = editor.request();
    if (lacking) throw new Error(`Fill in "${lacking}" first.`);
    await radio.call(method, params);
  });

  const showRunning = () => notice.guard(() => scope.show(null));
  /** @type {number | undefined} */
  let plotted = -1;
  radio.watch(({ pattern }) => {
    setText(status, progress(pattern));
    status.dataset.lit = pattern ? (pattern.state === "running" ? "green" : "amber") : "";
    stop.hidden = !pattern;
    if (pattern?.id !== plotted) (pattern || plotted === -1 ? showRunning : preview)();
    plotted = pattern?.id;
  });
  radio.on("resumed", () => radio.state.pattern && showRunning());
  const stops = radio.rights.some((right) => right !== "view");
  return [
    scope.graph.element,
    html("div", { class: "row spread" }, status, stops && stop),
    radio.may("transmit") && form(start, editor.element, submit("Start beacon")),
    notice.element,
  ];
}
