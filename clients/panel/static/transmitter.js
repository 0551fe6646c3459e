// The transmit guard: who is on the air, and for how much longer.
import { button, html, setText } from "./dom.js";
import { formatClock } from "./format.js";
import { Notice } from "./notice.js";
import { talkButton } from "./talk.js";

/** @type {Record<Guard["state"], string>} */
const HEADINGS = {
  ready: "Ready",
  changing_over: "Changing over",
  transmitting: "On air",
  timed_out: "Timed out",
  blocked: "Blocked",
};

/** @param {import("./radio.js").Radio} radio */
function countdown(radio) {
  const clock = html("span", { class: "clock", role: "timer", "aria-label": "Time left" });
  const bar = html("span", { class: "fuse" });
  /** @type {number | null} */
  let endsAt = null;
  function draw() {
    const left = endsAt === null ? 0 : Math.max(0, endsAt - performance.now()) / 1000;
    setText(clock, endsAt === null ? "" : `${formatClock(left)} left`);
    bar.style.setProperty("--share", String(left / (radio.caps.tx_timeout || 1)));
  }
  radio.watch(({ tx }) => {
    endsAt = tx.seconds_left === null ? null : performance.now() + tx.seconds_left * 1000;
    draw();
  });
  radio.every(250, () => endsAt !== null && draw());
  return [clock, bar];
}

/** Who transmits, or what is in the way, or how the last transmission ended. @param {Guard} tx @param {string} us */
function particulars({ state, owner, reason }, us) {
  if (owner !== null) return owner === us ? "This page" : owner;
  if (state !== "ready") return reason ?? "";
  return reason === null || reason === `unkeyed by ${us}` ? "" : `Last: ${reason}`;
}

/** @param {import("./radio.js").Radio} radio */
export function transmitter(radio) {
  const notice = new Notice();
  const heading = html("strong");
  const detail = html("span");
  const clear = button("Clear", () => notice.attempt(() => radio.call("stop")));
  const status = html("p", { role: "status" }, heading, detail);
  const guard = html("div", { class: "guard" }, status, clear, ...countdown(radio));

  radio.watch(({ tx, ptt, online }) => {
    const phase = ptt && tx.state === "ready" ? "transmitting" : tx.state;
    guard.dataset.state = tx.alarm ? "alarm" : phase;
    if (tx.alarm) setText(heading, "Alarm: it may still be keyed");
    else setText(heading, phase === "ready" && !online ? "Offline" : HEADINGS[phase]);
    setText(detail, particulars({ ...tx, state: phase }, radio.ourName));
    clear.hidden = tx.state !== "timed_out" || radio.rights.every((right) => right === "view");
  });
  const talks = radio.may("transmit") && radio.caps.ptt !== "none";
  return html("div", { class: "transmitter" }, talks && talkButton(radio, notice), guard, notice.element);
}
