// The keys and selectors of the dial. Each shows the daemon's state, never a guess at it.
import { button, field, fill, html, input, options, select } from "./dom.js";
import { formatHz, formatOffset } from "./format.js";

const STEPS_HZ = [0.01, 0.1, 1, 10, 100, 500, 1e3, 5e3, 1e4, 12500, 25e3, 1e5];
const NUDGE_MIN_HZ = 10;

/** @typedef {import("./radio.js").Radio} Radio */
/** @typedef {(method: string, params?: Params) => Promise<boolean>} Send */

/**
 * @param {Radio} radio @param {string} label @param {(state: State) => (string | [string, string])[]} choices
 * @param {(state: State) => string} read @param {(value: string) => Promise<boolean>} choose
 */
function selector(radio, label, choices, read, choose) {
  const box = select([]);
  let listed = "";
  let underWay = 0;
  function draw() {
    if (underWay > 0) return;
    const list = choices(radio.state);
    if (String(list) !== listed) fill(box, ...options(list));
    listed = String(list);
    if (box.value !== read(radio.state)) box.value = read(radio.state);
  }
  box.addEventListener("change", async () => {
    underWay++;
    await choose(box.value);
    underWay--;
    draw();
  });
  radio.watch(draw);
  return field(label, box);
}

/** @param {State} state @returns {[string, string][]} */
function shifts({ shift, shift_hz }) {
  /** @type {[string, string][]} */
  const choices = [["none", "Simplex"], ["+", formatOffset(shift_hz)], ["-", formatOffset(-shift_hz)]];
  return shift === "off" ? [...choices, ["off", "Listen only"]] : choices;
}

/** @param {Radio} radio @param {Send} send */
function selectors(radio, send) {
  const { caps } = radio;
  const bands = caps.bands.map((band) => band.name);
  const steps = STEPS_HZ.filter((hz) => Math.round(hz * 1e6) % Math.round(caps.step_hz * 1e6) === 0);
  /** @param {State} state @returns {[string, string][]} */
  const stepChoices = (state) =>
    [...new Set([...steps, state.step_hz])].sort((a, b) => a - b).map((hz) => [String(hz), formatHz(hz)]);
  const bandOf = (/** @type {State} */ state) => bands.find((name) => name === state.band) ?? "—";
  return [
    bands.length > 1 && selector(radio, "Band", (state) => [...new Set([...bands, bandOf(state)])], bandOf,
      (band) => send("set_band", { band })),
    caps.modes.length > 1 && selector(radio, "Mode", () => caps.modes, (state) => state.mode,
      (mode) => send("set_mode", { mode })),
    selector(radio, "Step", stepChoices, (state) => String(state.step_hz),
      (hz) => send("set_step", { hz: Number(hz) })),
    caps.ptt !== "none" && caps.modes.includes("FM") && shiftField(radio, send),
  ];
}

/** @param {Radio} radio @param {Send} send */
function shiftField(radio, send) {
  const element = selector(radio, "Shift", shifts, (state) => state.shift, (shift) => send("set_shift", { shift }));
  radio.watch(({ mode, shift }) => (element.hidden = !mode.includes("FM") && shift === "none"));
  return element;
}

/** @param {Radio} radio @param {Send} send @param {"rit" | "xit"} name */
function offsetField(radio, send, name) {
  const { max_offset_hz: max, step_hz: step } = radio.caps;
  const label = name.toUpperCase();
  const box = input({ type: "number", min: -max, max, step });
  let underWay = 0;
  const draw = () => underWay === 0 && (box.value = String(radio.state[`${name}_hz`]));
  async function set() {
    underWay++;
    await send(`set_${name}`, { hz: Number(box.value) });
    underWay--;
    draw();
  }
  /** @param {string} sign @param {string} word @param {number} direction */
  const nudge = (sign, word, direction) => button(sign, () => {
    box.stepUp(direction * Math.ceil(NUDGE_MIN_HZ / step));
    set();
  }, { "aria-label": `${label} ${word}` });
  const keys = html("div", { class: "keys" }, nudge("−", "down", -1), nudge("+", "up", 1));
  const element = html("div", { class: "offset" }, field(`${label}, Hz`, box), keys);

  box.addEventListener("change", set);
  box.addEventListener("blur", draw);
  radio.watch((state) => {
    element.hidden = !state[name];
    if (document.activeElement !== box) draw();
  });
  return element;
}

/** @param {Radio} radio @param {import("./notice.js").Notice} notice */
export function controls(radio, notice) {
  /** @type {Send} */
  const send = (method, params) => notice.attempt(() => radio.change(method, params));
  /** @param {string} label @param {(state: State) => boolean} lit @param {() => unknown} act */
  function latch(label, lit, act) {
    const key = button(label, act, { class: "latch" });
    radio.watch((state) => key.setAttribute("aria-pressed", String(lit(state))));
    return key;
  }
  /** @param {string} label @param {"split" | "rit" | "xit" | "dial_locked"} name @param {string} method */
  const toggle = (label, name, method) =>
    latch(label, (state) => state[name], () => send(method, { on: !radio.state[name] }));

  // Split and the offsets work only where shackd does the keying.
  const keyed = radio.caps.ptt !== "none";
  const vfoKeys = [
    ...["A", "B"].map((vfo) => latch(vfo, (state) => state.vfo === vfo, () => send("set_vfo", { vfo }))),
    button("A=B", () => send("copy_vfo"), { title: "Copy this VFO to the other" }),
    button("Swap", () => send("swap_vfos"), { title: "Exchange the two VFOs" }),
  ];
  const dialKeys = [
    keyed && toggle("Split", "split", "set_split"),
    keyed && toggle("RIT", "rit", "set_rit"),
    keyed && toggle("XIT", "xit", "set_xit"),
    toggle("Lock", "dial_locked", "set_lock"),
  ];
  return html(
    "div",
    { class: "controls" },
    html("div", { class: "row" }, ...selectors(radio, send)),
    html("div", { class: "row" },
      html("div", { class: "keys", role: "group", "aria-label": "VFO" }, ...vfoKeys),
      html("div", { class: "keys", role: "group", "aria-label": "Dial" }, ...dialKeys)),
    // Under their keys, so that those stay where the finger is.
    keyed && html("div", { class: "row offsets" }, offsetField(radio, send, "rit"), offsetField(radio, send, "xit")),
  );
}
