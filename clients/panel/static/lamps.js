// The lamps of a card. Each says its state in words too, for those who do not see its colour.
import { html, setText } from "./dom.js";

/**
 * @type {{label: string, fitted: (caps: Caps) => boolean,
 *         read: (state: State) => [colour: string, meaning: string]}[]}
 */
const LAMPS = [
  {
    label: "Online",
    fitted: () => true,
    read: (state) => (state.online ? ["green", "yes"] : ["", "no"]),
  },
  {
    label: "Squelch",
    fitted: (caps) => caps.has_dcd,
    read: (state) => (state.dcd ? ["green", "open"] : ["", "closed"]),
  },
  {
    label: "Lock",
    fitted: (caps) => caps.has_lock,
    read: (state) => (state.locked ? ["green", "synthesizer locked"] : ["", "synthesizer not locked"]),
  },
  {
    label: "Output",
    fitted: (caps) => caps.is_generator,
    read: (state) => (state.output_hz ? ["amber", "on"] : ["", "off"]),
  },
  {
    label: "TX",
    fitted: (caps) => !caps.is_generator,
    read: (state) => (state.ptt ? ["red", "on"] : ["", "off"]),
  },
];

/** @param {import("./radio.js").Radio} radio */
export function lamps(radio) {
  const items = LAMPS.filter((lamp) => lamp.fitted(radio.caps)).map((lamp) => {
    const words = html("span", { class: "unseen" });
    const item = html("li", { class: "lamp" }, lamp.label, words);
    radio.watch((state) => {
      const [colour, meaning] = lamp.read(state);
      item.dataset.lit = colour;
      item.title = `${lamp.label}: ${meaning}`;
      setText(words, `: ${meaning}`);
    });
    return item;
  });
  return html("ul", { class: "lamps" }, ...items);
}
