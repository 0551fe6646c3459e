// A radio's card, made of the parts that the radio has and this client may use.
import { controls } from "./controls.js";
import { display } from "./display.js";
import { html, setText } from "./dom.js";
import { drawers } from "./drawers.js";
import { lamps } from "./lamps.js";
import { Notice } from "./notice.js";
import { transmitter } from "./transmitter.js";
import { Tuner } from "./tuner.js";

/** @param {import("./radio.js").Radio} radio */
export function card(radio) {
  const { caps } = radio;
  const notice = new Notice();
  const model = `${caps.maker} ${caps.title}${caps.simulated ? " · simulated" : ""}`;
  const absence = html("p", { class: "absence", role: "status" });
  const element = html(
    "section",
    { class: "plate card", id: `radio-${radio.name}`, "aria-label": radio.name },
    html("header", {}, html("h2", {}, radio.name), html("p", { class: "model" }, model), lamps(radio)),
    display(radio, new Tuner(radio, notice), notice),
    absence,
    notice.element,
    radio.may("tune") && controls(radio, notice),
    !caps.is_generator && transmitter(radio),
    drawers(radio),
  );
  radio.watch((state) => {
    element.classList.toggle("on-air", state.ptt);
    element.classList.toggle("offline", !state.online);
    element.classList.toggle("scanning", state.scan !== null);
    element.classList.toggle("off-dial", state.pattern !== null && Math.abs(state.pattern.hz - state.hz) >= 1);
    setText(absence, state.online ? "" : `Offline: ${state.offline_reason ?? "it does not answer"}`);
  });
  return element;
}
