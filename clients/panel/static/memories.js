// The drawer of memories.
import { ask } from "./dialog.js";
import { button, checkField, field, figure, form, html, input, row, setText, submit, table } from "./dom.js";
import { formatHz, formatOffset, parseHz } from "./format.js";
import { memoryFiles } from "./memory-files.js";
import { Notice } from "./notice.js";

const SHOWN_MAX = 200;

/** @typedef {import("./radio.js").Radio} Radio */

/** @param {Memory} memory */
function particulars(memory) {
  return [
    memory.mode,
    memory.duplex === "+" && formatOffset(memory.offset_hz),
    memory.duplex === "-" && formatOffset(-memory.offset_hz),
    memory.duplex === "split" && `TX ${formatHz(memory.offset_hz)}`,
    memory.duplex === "off" && "listen only",
    memory.tone_hz && `tone ${memory.tone_hz}`,
    memory.skip && "not scanned",
    memory.comment,
    memory.problem,
  ].filter(Boolean).join(" · ");
}

/** @param {Radio} radio */
async function fetchAll(radio) {
  /** @type {Memory[]} */
  const all = [];
  for (let from = 0; ;) {
    const page = await radio.call("list_memories", { from });
    all.push(...page.memories);
    if (page.next === null) return { all, warning: page.warning };
    from = page.next;
  }
}

/** @param {Radio} radio @param {Memory} memory */
async function edit(radio, memory) {
  const name = input({ value: memory.name });
  const hz = input({ value: formatHz(memory.hz), required: true });
  const comment = input({ value: memory.comment });
  const skip = input({ type: "checkbox", checked: memory.skip });
  const fields = [field("Name", name), field("Frequency", hz), field("Comment", comment)];
  fields.push(checkField("Leave out of scans", skip));
  if (!(await ask(`Memory ${memory.number} of ${radio.name}`, "Save", ...fields))) return;
  const changed = (/** @type {HTMLInputElement} */ box) => box.value !== box.defaultValue;
  await radio.call("edit_memory", {
    number: memory.number,
    name: changed(name) ? name.value : undefined,
    hz: changed(hz) ? parseHz(hz.value, radio.caps) : undefined,
    comment: changed(comment) ? comment.value : undefined,
    skip: skip.checked,
  });
}

/** @param {Radio} radio @param {Memory} memory */
async function remove(radio, { number, name, hz }) {
  const summary = html("p", {}, `${name} ${formatHz(hz)}`);
  if (await ask(`Delete memory ${number} of ${radio.name}?`, "Delete", summary)) {
    await radio.call("delete_memory", { number });
  }
}

/** @param {Radio} radio @param {Notice} notice @param {Memory} memory */
function memoryRow(radio, notice, memory) {
  const { number } = memory;
  const name = memory.name || `Memory ${number}`;
  /** @param {string} label @param {string} verb @param {() => unknown} act */
  const action = (label, verb, act) => button(label, () => notice.attempt(act), {
    class: verb === "Recall" ? "name" : "quiet",
    title: verb,
    "aria-label": `${verb} ${name}`,
    "data-key": `${verb} ${number}`,
  });
  const tunes = radio.may("tune");
  const recall = action(name, "Recall", () => radio.call("recall_memory", { number }));
  const details = html("small", { class: memory.problem ? "fault" : "" }, particulars(memory));
  const element = row(
    figure(String(number)),
    html("div", {}, tunes ? recall : name, details),
    figure(formatHz(memory.hz)),
    ...(tunes ? [html("span", { class: "actions" },
      action("✎", "Edit", () => edit(radio, memory)), action("×", "Delete", () => remove(radio, memory)))] : []),
  );
  element.dataset.number = String(number);
  // A name alone is small for a finger.
  element.addEventListener("click", ({ target }) => {
    if (tunes && target instanceof Element && !target.closest("button, td:last-child")) recall.click();
  });
  return element;
}

/** @param {Radio} radio @param {Notice} notice */
function storeForm(radio, notice) {
  const name = input();
  const store = () => notice.attempt(async () => {
    await radio.call("store_memory", { name: name.value.trim() || undefined });
    name.value = "";
  });
  return form(store, field("Name for this frequency", name, "wide"), submit("Store"));
}

/** @param {Radio} radio */
export function memories(radio) {
  const notice = new Notice();
  const headings = ["No.", "Name", "Frequency", ...(radio.may("tune") ? ["Change"] : [])];
  const list = table("Memories", headings, "");
  const search = input({ type: "search", placeholder: "Search", "aria-label": "Search the memories" });
  const count = html("span", { class: "hint count", role: "status" });
  /** @type {Memory[]} */
  let known = [];
  let loads = 0;

  function markRecalled() {
    for (const line of list.element.querySelectorAll("tr")) {
      line.ariaCurrent = String(line.dataset.number === String(radio.state.channel));
    }
  }

  function draw() {
    const words = search.value.toLowerCase().split(/\s+/);
    const found = known.filter((memory) => {
      const text = `${memory.number} ${memory.name} ${formatHz(memory.hz)} ${particulars(memory)}`.toLowerCase();
      return words.every((word) => text.includes(word));
    });
    const shown = found.slice(0, SHOWN_MAX);
    const focused = list.element.querySelector(":focus")?.getAttribute("data-key");
    list.show(shown.map((memory) => memoryRow(radio, notice, memory)));
    const successor = [...list.element.querySelectorAll("button")].find((key) => key.dataset.key === focused);
    if (focused) (successor ?? search).focus();
    setText(count, shown.length < known.length ? `${shown.length} of ${known.length}` : "");
    list.whenEmpty(known.length > 0 ? "No memory matches." : "No memories yet.");
    markRecalled();
  }

  const load = () => notice.guard(async () => {
    const turn = ++loads;
    const { all, warning } = await fetchAll(radio);
    if (turn !== loads) return;
    if (warning) notice.show(warning);
    known = all;
    draw();
  });

  search.addEventListener("input", draw);
  radio.on("state", markRecalled);
  radio.on("memories", load);
  radio.on("resumed", load);
  load();
  list.element.className = "memories";
  return [
    html("div", { class: "row" }, search, count, ...memoryFiles(radio, notice)),
    list.element,
    radio.may("tune") && storeForm(radio, notice),
    notice.element,
  ];
}
