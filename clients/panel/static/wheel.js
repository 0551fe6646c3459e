// Turns a mouse wheel or a touchpad into whole steps.

const NOTCH_PIXELS = 40;
const AFTER_SCROLL_MS = 400;

let scrolledAt = -Infinity;
addEventListener("scroll", (event) => (scrolledAt = event.timeStamp));

/** @param {HTMLElement} element @param {(steps: number, event: WheelEvent) => void} turn */
export function onWheel(element, turn) {
  let travel = 0;
  element.addEventListener("wheel", (event) => {
    // A page that scrolls a display under the pointer must not retune that radio.
    if (event.ctrlKey || event.timeStamp - scrolledAt < AFTER_SCROLL_MS) return;
    event.preventDefault();
    travel -= event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * NOTCH_PIXELS;
    if (Math.abs(travel) < NOTCH_PIXELS) return;
    turn(Math.sign(travel), event);
    travel = 0;
  }, { passive: false });
}
