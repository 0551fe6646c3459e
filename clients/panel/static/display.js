// The glass of a card: the frequency, the flags around it, and the scale.
import { button, fill, html, setText } from "./dom.js";
import { formatHz, formatOffset } from "./format.js";
import { readout } from "./readout.js";
import { scale } from "./scale.js";

const TYPE = "Type a frequency in MHz";
const ASSUMED = "Not read from the radio: this is what shackd last sent or was told.";

/** @param {State} state */
function flags(state) {
  return [
    state.channel !== null && `M ${state.channel}`,
    state.split && "Split",
    !state.split && /[+-]/.test(state.shift) && `Shift ${state.shift.replace("-", "−")}`,
    state.shift === "off" && "Listen only",
    state.rit && `RIT ${formatOffset(state.rit_hz)}`,
    state.xit && `XIT ${formatOffset(state.xit_hz)}`,
    state.tone_hz !== null && `Tone ${state.tone_hz}`,
    state.dial_locked && "Dial locked",
    state.scan && "Scan",
    state.pattern && "Beacon",
  ].flatMap((flag) => (flag ? [flag] : []));
}

/** What else there is to know: the real output, the transmit frequency, or the other VFO. @param {State} state */
function secondLine(state) {
  if (state.output_hz !== undefined) return state.output_hz ? `Out ${formatHz(state.output_hz)}` : "Output off";
  if (state.split || state.tx_hz !== state.hz) return `TX ${formatHz(state.tx_hz)}`;
  const other = state.vfo === "A" ? "B" : "A";
  return `${other} ${formatHz(state.vfos[other].hz)}`;
}

/**
 * @param {import("./radio.js").Radio} radio @param {import("./tuner.js").Tuner} tuner
 * @param {import("./notice.js").Notice} notice
 */
export function display(radio, tuner, notice) {
  const frequency = readout(radio, tuner, notice);
  const [vfo, band, mode, second] = ["vfo", "band", "mode", "second"].map((name) => html("span", { class: name }));
  const raised = html("span", { class: "flags" });
  const assumed = html("span", { class: "assumed", title: ASSUMED });
  const unit = radio.may("tune")
    ? button("MHz", () => frequency.type(), { class: "unit", "aria-label": TYPE, title: TYPE })
    : html("span", { class: "unit", "aria-hidden": "true" }, "MHz");

  radio.watch((state) => {
    setText(vfo, `VFO ${state.vfo}`);
    setText(band, state.band ?? "");
    setText(mode, radio.caps.is_generator ? "" : state.mode);
    setText(second, secondLine(state));
    const guesses = [state.assumed && "frequency", state.mode_assumed && "mode"].filter(Boolean);
    setText(assumed, guesses.length > 0 ? `≈ ${guesses.join(", ")} assumed` : "");
    const texts = flags(state);
    if (texts.join("") !== raised.textContent) fill(raised, ...texts.map((text) => html("span", {}, text)));
  });
  return html(
    "div",
    { class: "glass" },
    html("p", { class: "legend" }, vfo, band, raised),
    html("div", { class: "main" }, frequency.element, html("div", { class: "beside" }, mode, unit)),
    html("p", { class: "legend under" }, assumed, second),
    scale(radio, tuner),
  );
}
