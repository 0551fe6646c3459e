// The drawers under a card. One is open at a time, and each is built when it is first opened.
import { beacon } from "./beacon.js";
import { button, html } from "./dom.js";
import { functions, usableFunctions } from "./functions.js";
import { memories } from "./memories.js";
import { morse } from "./morse.js";
import { scanner } from "./scanner.js";
import { keep, recall } from "./storage.js";

/** @typedef {import("./radio.js").Radio} Radio */

/**
 * @type {{label: string, fitted: (radio: Radio) => boolean, build: (radio: Radio) => Child[],
 *         active?: (state: State) => unknown}[]}
 */
const DRAWERS = [
  { label: "Memories", fitted: () => true, build: memories },
  { label: "Scanner", fitted: (radio) => !radio.caps.is_generator, build: scanner, active: (state) => state.scan },
  { label: "Morse", fitted: (radio) => !!radio.state.morse, build: morse, active: (state) => state.morse?.sending },
  { label: "Beacon", fitted: (radio) => radio.caps.is_generator, build: beacon, active: (state) => state.pattern },
  { label: "Functions", fitted: (radio) => usableFunctions(radio).length > 0, build: functions },
];

/** @param {Radio} radio */
export function drawers(radio) {
  const storageKey = `drawer.${radio.name}`;
  const parts = DRAWERS.filter((drawer) => drawer.fitted(radio)).map((drawer) => {
    const id = `drawer-${radio.name}-${drawer.label}`;
    const body = html("div", { class: "drawer", id, role: "group", "aria-label": drawer.label });
    const handle = button(drawer.label, () => {
      const label = body.hidden ? drawer.label : null;
      keep(storageKey, label);
      open(label);
      body.scrollIntoView({ block: "nearest" });
    }, { "aria-controls": id });
    radio.watch((state) => handle.classList.toggle("active", Boolean(drawer.active?.(state))));
    return { drawer, body, handle };
  });

  /** @param {string | null} label */
  function open(label) {
    for (const { drawer, body, handle } of parts) {
      body.hidden = drawer.label !== label;
      handle.ariaExpanded = String(!body.hidden);
      if (!body.hidden && !body.hasChildNodes()) body.append(html("div", { class: "stack" }, ...drawer.build(radio)));
    }
  }

  open(recall(storageKey) ?? parts.find(({ drawer }) => drawer.active?.(radio.state))?.drawer.label ?? null);
  const handles = html("div", { class: "handles" }, ...parts.map((part) => part.handle));
  return html("div", { class: "drawers" }, handles, ...parts.map((part) => part.body));
}
