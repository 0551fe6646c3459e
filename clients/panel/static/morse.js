// The drawer of the Morse keyer.
import { button, field, form, html, input, setText, submit } from "./dom.js";
import { Notice } from "./notice.js";

const WPM_MIN = 5;

/** @param {import("./radio.js").Radio} radio */
export function morse(radio) {
  const notice = new Notice();
  const text = input({ required: true, autocapitalize: "characters", placeholder: "CQ DE N0CALL" });
  const speed = input({ type: "number", min: WPM_MIN, max: radio.state.morse?.max_wpm, required: true });
  const status = html("p", { class: "lamp state", role: "status" });
  const waiting = html("p", { class: "ticker" });
  const stop = button("Stop Morse", () => notice.attempt(() => radio.call("stop_morse")));
  let underWay = 0;

  // The box is free at once for the next message, and gets back one that was refused.
  async function deliver() {
    const typed = text.value;
    // The keyer adds no space between one text and the next.
    const spaced = radio.state.morse?.sending || underWay > 0 ? ` ${typed}` : typed;
    text.value = "";
    underWay++;
    const taken = await notice.attempt(() => radio.change("send_morse", { text: spaced }));
    underWay--;
    if (!taken) text.value = `${typed} ${text.value}`.trim();
  }
  const send = () => void deliver();
  const setSpeed = () => radio.call("set_morse_speed", { wpm: Number(speed.value) });
  speed.addEventListener("change", () => notice.attempt(setSpeed));

  radio.watch(({ morse: keyer }) => {
    if (!keyer) return;
    if (document.activeElement !== speed) speed.value = String(keyer.wpm);
    status.dataset.lit = keyer.sending ? "amber" : "";
    if (keyer.sending) setText(status, "Sending");
    else setText(status, keyer.cut_short ? `Cut short: ${keyer.cut_short}` : "The keyer is idle");
    setText(waiting, keyer.pending);
    stop.hidden = !keyer.sending;
  });
  const sends = radio.may("transmit");
  return [
    sends && form(send, field("Message", text, "wide"), field("WPM", speed, "narrow"), submit("Send")),
    notice.element,
    html("div", { class: "row spread" }, status, sends && stop),
    waiting,
  ];
}
