// Hold-to-talk. Only a fresh press keys, and everything that could hide a release lets go.
// Closing the page ends the link, and the daemon then unkeys.
import { html } from "./dom.js";
import { Refusal } from "./link.js";

/** A finger that moves on within this time is scrolling the page. */
const TOUCH_REST_MS = 150;

/** @typedef {import("./radio.js").Radio} Radio */

/**
 * Keys the radio, and returns the function that unkeys it. An unkey works whoever keyed, so it is
 * withheld where it could only cut off somebody else.
 * @param {Radio} radio @param {(error: unknown) => void} failed
 */
function key(radio, failed) {
  const contested = radio.state.tx.owner !== null;
  /** @type {string | null} */
  let ourName = null;
  let busy = false;

  radio.heartbeat();
  const answered = radio.call("set_ptt", { on: true }).then((/** @type {State} */ state) => {
    ourName = state.tx.owner;
    radio.emit("state", state);
  }, (error) => {
    busy = error.reason === "busy";
    if (error.reason !== "cancelled") failed(error);
  });
  return async () => {
    if (contested) await answered;
    const { owner } = radio.state.tx;
    const takenOver = ourName !== null && owner !== null && owner !== ourName;
    if (!busy && !takenOver) await radio.call("set_ptt", { on: false });
  };
}

/** @param {Radio} radio @param {import("./notice.js").Notice} notice */
export function talkButton(radio, notice) {
  const label = radio.caps.modes.every((mode) => mode === "CW") ? "Hold to transmit" : "Hold to talk";
  const button = html("button", { type: "button", class: "talk", "aria-pressed": "false" }, label);
  /** @type {(() => Promise<void>) | null} */
  let unkey = null;
  let resting = 0;

  function press() {
    if (unkey) return;
    notice.clear();
    button.ariaPressed = "true";
    unkey = key(radio, (error) => notice.fail(error));
  }

  function release() {
    clearTimeout(resting);
    unkey?.().catch((error) => {
      // Without a link the daemon unkeys by itself, and the page already says that it is lost.
      if (!(error instanceof Refusal && error.reason === "no_link")) notice.fail(error);
    });
    unkey = null;
    button.ariaPressed = "false";
  }

  button.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    button.setPointerCapture(event.pointerId);
    clearTimeout(resting);
    if (event.pointerType === "mouse") press();
    else resting = setTimeout(press, TOUCH_REST_MS);
  });
  // A scroll cancels the pointer. Once it has keyed, a finger may wander.
  button.addEventListener("touchmove", (event) => unkey && event.preventDefault(), { passive: false });
  button.addEventListener("keydown", (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    if (!event.repeat) press();
  });
  button.addEventListener("contextmenu", (event) => event.preventDefault()); // a long touch
  for (const name of ["pointerup", "pointercancel", "lostpointercapture", "keyup", "blur"]) {
    button.addEventListener(name, release);
  }
  const { signal } = radio;
  addEventListener("blur", release, { signal });
  document.addEventListener("visibilitychange", release, { signal });
  radio.on("down", release);
  radio.on("removed", release);
  return button;
}
