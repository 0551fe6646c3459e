// The emergency stop for the whole station.
import { byId } from "./dom.js";
import { Notice } from "./notice.js";

const NEWS_MS = 4000;

/** @param {() => import("./radio.js").Radio[]} allRadios */
export function setUpStop(allRadios) {
  const button = byId("stop");
  const notice = new Notice();
  const stoppable = () => allRadios().filter((radio) => radio.rights.some((right) => right !== "view"));
  let fading = 0;

  // Each radio is asked by itself, so that one's failure hides nothing about the others.
  async function stop() {
    const radios = stoppable();
    if (radios.length === 0) return;
    notice.clear();
    const outcomes = await Promise.allSettled(radios.map((radio) => radio.call("stop")));
    const failures = outcomes.flatMap((outcome, index) =>
      outcome.status === "rejected" ? [`${radios[index].name}: ${outcome.reason.message}`] : []);
    clearTimeout(fading);
    if (failures.length > 0) {
      notice.show(`The stop is not confirmed. ${failures.join(" ")}`);
    } else {
      notice.show(`Stopped ${radios.map((radio) => radio.name).join(", ")}.`, "news");
      fading = setTimeout(() => notice.clear(), NEWS_MS);
    }
  }

  byId("alerts").append(notice.element);
  button.addEventListener("click", stop);
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !event.shiftKey) return;
    event.preventDefault(); // browsers have this key for their task managers
    stop();
  }, true);
  return { refresh: () => (button.hidden = stoppable().length === 0) };
}
