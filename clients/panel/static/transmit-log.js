// The latest transmissions of all radios.
import { figure, html, row, table } from "./dom.js";
import { formatHz, formatLength, formatUtc } from "./format.js";

const SHOWN_MAX = 100;

/** @param {import("./link.js").Link} link */
export function transmitLog(link) {
  const headings = ["UTC", "Radio", "Frequency", "Length", "By", "Ended"];
  const list = table("Transmit log", headings, "Nothing has been transmitted since shackd started.");
  /** @type {Transmission[]} */
  let entries = [];

  /** @param {Transmission[]} latest */
  function show(latest) {
    entries = latest.sort((a, b) => b.time - a.time).slice(0, SHOWN_MAX);
    list.show(entries.map((entry) => row(
      figure(formatUtc(entry.time)),
      entry.radio,
      figure(formatHz(entry.hz)),
      figure(formatLength(entry.seconds)),
      entry.by,
      html("span", { class: entry.fault && "fault" }, entry.ended),
    )));
  }

  link.on("notification", ({ method, params }) => method === "transmission" && show([params, ...entries]));
  return {
    element: html("section", { class: "plate log" }, html("h2", {}, "Transmit log"), list.element),
    /** @param {import("./radio.js").Radio[]} radios */
    async load(radios) {
      const logs = await Promise.all(radios.map(async (radio) => {
        /** @type {Transmission[]} */
        const log = await radio.call("list_transmissions");
        return log.map((entry) => ({ ...entry, radio: radio.name }));
      }));
      show(logs.flat());
    },
  };
}
