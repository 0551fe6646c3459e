// The large frequency, tuned by wheel, keys or typing.
import { digits } from "./digits.js";
import { form, html, input, setText, submit } from "./dom.js";
import { formatHz, parseHz } from "./format.js";
import { onWheel } from "./wheel.js";

/** @typedef {import("./tuner.js").Tuner} Tuner */

/** @type {Record<string, number>} */
const KEY_STEPS = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 };
/** @type {Record<string, number>} */
const KEY_MOVES = { ArrowLeft: 1, ArrowRight: -1 };

/** @param {Tuner} tuner */
const stepPower = (tuner) => Math.floor(Math.log10(tuner.step));

/** @param {HTMLElement} dial @param {(text: string) => Promise<boolean>} enter */
function typing(dial, enter) {
  const box = input({ "aria-label": "New frequency", inputmode: "decimal", enterkeyhint: "go" });
  // A phone's number pad may have no Enter. The box must keep the focus, or it would close first.
  const go = submit("Tune");
  go.tabIndex = -1;
  go.addEventListener("mousedown", (event) => event.preventDefault());
  const element = form(async () => (box.value.trim() === "" || (await enter(box.value))) && dial.focus(), box, go);
  element.className = "entry";
  element.hidden = true;
  box.addEventListener("blur", () => (element.hidden = true));
  box.addEventListener("keydown", (event) => event.key === "Escape" && dial.focus());
  return {
    element,
    /** @param {string} text @param {string} hint */
    open(text, hint) {
      element.hidden = false;
      box.value = text;
      box.placeholder = hint;
      box.focus();
    },
  };
}

/**
 * @param {import("./radio.js").Radio} radio @param {Tuner} tuner
 * @param {import("./notice.js").Notice} notice
 */
export function readout(radio, tuner, notice) {
  const { caps } = radio;
  const face = digits(caps, tuner.finest);
  const tunable = radio.may("tune");
  const words = html("span", { class: "unseen" });
  const dial = html("div", { class: "dial" }, face.element, words);
  const entry = typing(dial, (text) => notice.attempt(() => tuner.tune(parseHz(text, caps))));
  const type = (text = "") => entry.open(text, formatHz(tuner.hz));
  const stepWords = html("span", { class: "unseen", role: "status" });

  function draw() {
    const text = `${formatHz(tuner.hz)}${radio.state.assumed ? ", assumed" : ""}`;
    face.show(tuner.hz, tunable ? stepPower(tuner) : null);
    setText(words, text);
    if (!tunable) return;
    dial.setAttribute("aria-valuenow", String(tuner.hz));
    dial.setAttribute("aria-valuetext", text);
  }

  /** @param {Event} event */
  function pickDigit({ target }) {
    const power = target instanceof Element && target.closest(".digit")?.getAttribute("data-power");
    if (power) tuner.setStep(10 ** Number(power));
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in KEY_STEPS) {
      tuner.turn(KEY_STEPS[event.key]);
    } else if (event.key in KEY_MOVES) {
      tuner.setStep(10 ** Math.min(stepPower(tuner) + KEY_MOVES[event.key], face.highest));
      setText(stepWords, `Steps of ${formatHz(tuner.step)}`);
    } else if (/^([\d.]|Enter)$/.test(event.key)) {
      type(event.key === "Enter" ? "" : event.key);
    } else {
      return;
    }
    event.preventDefault();
  }

  if (tunable) {
    Object.assign(dial, { tabIndex: 0, role: "spinbutton", ariaLabel: "Frequency" });
    Object.assign(dial, { ariaValueMin: caps.min_hz, ariaValueMax: caps.max_hz });
    dial.setAttribute("aria-describedby", "dial-help");
    dial.addEventListener("keydown", onKey);
    dial.addEventListener("click", pickDigit);
    dial.addEventListener("dblclick", () => type());
    onWheel(face.element, (steps, event) => {
      pickDigit(event);
      tuner.turn(steps);
    });
  }
  tuner.on("change", draw);
  draw();
  return { element: html("div", { class: "readout" }, dial, tunable && entry.element, stepWords), type };
}
