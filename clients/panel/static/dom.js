// Builds elements. Strings only ever become text nodes, so no name or message can be markup.

/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

/**
 * @template {Element} T
 * @param {T} element @param {Attributes} attributes @param {Child[]} children
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  fill(element, ...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} [attributes] @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} [attributes] @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {Element} element @param {Child[]} children Those that are false or absent are left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * Leaves equal text alone, since a live region would say it again.
 * @param {Element} element @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {string} label @param {() => unknown} act @param {Attributes} [attributes] */
export function button(label, act, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", act);
  return element;
}

/** @param {string} label @param {HTMLElement} control @param {string} [kind] */
export function field(label, control, kind = "") {
  control.setAttribute("aria-label", label);
  return html("label", { class: `field ${kind}` }, html("span", {}, label), control);
}

/** @param {string} label @param {HTMLInputElement} box */
export function checkField(label, box) {
  return html("label", { class: "check" }, box, label);
}

/** @param {Attributes} [attributes] */
export function input(attributes = {}) {
  return html("input", { autocomplete: "off", spellcheck: "false", ...attributes });
}

/** @param {(string | [string, string])[]} choices Each a value, or a value and its label. */
export function options(choices) {
  return choices.map((each) => (Array.isArray(each) ? new Option(each[1], each[0]) : new Option(each)));
}

/** @param {(string | [string, string])[]} choices */
export function select(choices) {
  return html("select", {}, ...options(choices));
}

/**
 * If `act` returns a promise, further presses are ignored until that settles: the link may be slow.
 * @param {() => unknown} act @param {Child[]} children
 */
export function form(act, ...children) {
  const element = html("form", { class: "row" }, ...children);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    if (element.classList.contains("busy")) return;
    const work = act();
    if (!(work instanceof Promise)) return;
    element.classList.add("busy");
    work.finally(() => element.classList.remove("busy"));
  });
  return element;
}

/** @param {string} label */
export function submit(label) {
  return html("button", { class: "primary" }, label);
}

/**
 * A table that scrolls, with a line in its place while it has no rows.
 * @param {string} label @param {string[]} headings @param {string} whenEmpty
 */
export function table(label, headings, whenEmpty) {
  const body = html("tbody");
  const head = html("tr", {}, ...headings.map((text) => html("th", { scope: "col" }, text)));
  const grid = html("table", { "aria-label": label }, html("thead", {}, head), body);
  const sheet = html("div", { class: "sheet", tabindex: 0, hidden: true }, grid);
  const empty = html("p", { class: "empty" }, whenEmpty);
  return {
    element: html("div", {}, sheet, empty),
    /** @param {string} text */
    whenEmpty: (text) => setText(empty, text),
    /** @param {HTMLElement[]} rows */
    show(rows) {
      fill(body, ...rows);
      sheet.hidden = rows.length === 0;
      empty.hidden = rows.length > 0;
    },
  };
}

/** @param {Child[]} cells */
export function row(...cells) {
  return html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
}

/** @param {string} text */
export function figure(text) {
  return html("span", { class: "figure" }, text);
}
