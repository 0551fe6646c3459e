// A frequency in seven-segment digits, which look the same on every device.
import { html, svg } from "./dom.js";

/** @param {number} y */
const across = (y) => `M7.5 ${y}l4-4h23l4 4-4 4h-23z`;
/** @param {number} x @param {number} y */
const down = (x, y) => `M${x} ${y}l4 4v25l-4 4-4-4v-25z`;

/** @type {Record<string, string>} */
const SEGMENTS = {
  a: across(4), b: down(40, 5.5), c: down(40, 41.5), d: across(76),
  e: down(6, 41.5), f: down(6, 5.5), g: across(40),
};
const FIGURES = ["abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg"];

/** @param {string} names */
const outline = (names) => [...names].map((name) => SEGMENTS[name]).join("");

/** @param {number} power The digit counts 10^power Hz. */
function digit(power) {
  const lit = svg("path", { class: "lit" });
  const point = power === 6 || power === 3 || power === 0;
  const face = svg(
    "svg",
    { viewBox: "-4 0 54 80" },
    svg("g", { transform: "translate(3.5) skewX(-5)" }, svg("path", { class: "ghost", d: outline("abcdefg") }), lit),
  );
  const kinds = ["digit", point && "group", power < 0 && "fraction"].filter(Boolean).join(" ");
  return { power, lit, element: html("span", { class: kinds, "data-power": power }, face) };
}

/** @param {Caps} caps @param {number} finest The smallest step, in Hz. */
export function digits(caps, finest) {
  const highest = Math.max(6, String(Math.floor(caps.max_hz)).length - 1);
  const lowest = Math.min(3, Math.floor(Math.log10(finest)));
  const cells = Array.from({ length: highest - lowest + 1 }, (_, index) => digit(highest - index));
  const element = html("span", { class: "digits", "aria-hidden": "true" }, ...cells.map((cell) => cell.element));
  return {
    element,
    highest,
    lowest,
    /** @param {number} hz @param {number | null} marked The power of the digit to underline. */
    show(hz, marked) {
      const text = String(Math.round(hz / 10 ** lowest)).padStart(7 - lowest, "0").padStart(cells.length);
      cells.forEach((cell, index) => {
        cell.lit.setAttribute("d", text[index] === " " ? "" : outline(FIGURES[Number(text[index])]));
        cell.element.classList.toggle("marked", cell.power === marked);
      });
    },
  };
}
