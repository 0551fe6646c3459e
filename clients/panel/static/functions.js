// The drawer of what only this model does, drawn from the daemon's description.
import { ask } from "./dialog.js";
import { checkField, field, fill, form, html, input, select, setText, submit } from "./dom.js";
import { readText } from "./files.js";
import { parseHz, titled } from "./format.js";
import { Notice } from "./notice.js";

/** @typedef {import("./radio.js").Radio} Radio */

/** @param {Radio} radio */
export function usableFunctions(radio) {
  return radio.caps.functions.filter((each) =>
    !each.refusal && radio.may(each.admin ? "admin" : each.transmits ? "transmit" : "tune"));
}

/** @param {FunctionArg} arg @returns {{element: HTMLElement, read: () => unknown}} */
function argument({ name, type, help }) {
  if (type === "boolean") {
    const box = input({ type: "checkbox" });
    return { element: checkField(titled(name), box), read: () => box.checked };
  }
  const numeric = type === "integer" || type === "seconds";
  const kind = numeric ? "number" : type === "file" ? "file" : "text";
  const box = input({ required: true, type: kind, step: type === "seconds" && "any" });
  function read() {
    if (box.files?.[0]) return readText(box.files[0]);
    if (type === "hz") return parseHz(box.value.replace(/\d\s*$/, "$& Hz"), { min_hz: 0, max_hz: Infinity });
    return numeric ? Number(box.value) : box.value;
  }
  return { element: field(`${titled(name)}${type === "hz" ? " in Hz" : ""}: ${help}`, box, "wide"), read };
}

/** @param {Radio} radio @param {ModelFunction} chosen @param {Params} args */
async function run(radio, chosen, args) {
  const warning = chosen.warning ?? (chosen.transmits ? "this puts the transmitter on the air" : null);
  const question = `${titled(chosen.name)} on ${radio.name}?`;
  const caution = html("p", { class: "fault" }, `Take care: ${warning}.`);
  if (warning && !(await ask(question, "Run", html("p", {}, chosen.help), caution))) return false;
  await radio.call("run_function", { name: chosen.name, args, confirm: chosen.warning ? true : undefined });
  return true;
}

/** The model's own fields, which follow `scan` in the state. @param {Radio} radio */
function readings(radio) {
  const list = html("dl", { class: "readings" });
  let shown = "";
  radio.watch((state) => {
    const own = Object.entries(state).slice(Object.keys(state).indexOf("scan") + 1);
    if (String(own) === shown) return;
    shown = String(own);
    fill(list, ...own.map(([name, value]) => {
      const text = typeof value === "boolean" ? (value ? "yes" : "no") : String(value);
      return html("div", {}, html("dt", {}, titled(name).replace(/ hz$/, ", Hz")), html("dd", {}, text));
    }));
  });
  return list;
}

/** @param {Radio} radio */
export function functions(radio) {
  const usable = usableFunctions(radio);
  const notice = new Notice();
  const choice = select(usable.map((each) => [each.name, titled(each.name)]));
  const help = html("p", { class: "hint" });
  const fields = html("div", { class: "contents" });
  /** @type {ReturnType<typeof argument>[]} */
  let inputs = [];

  function choose() {
    const chosen = usable[choice.selectedIndex];
    inputs = chosen.args.map(argument);
    fill(fields, ...inputs.map((each) => each.element));
    setText(help, chosen.help);
    notice.clear();
  }

  const start = () => notice.attempt(async () => {
    const chosen = usable[choice.selectedIndex];
    const values = await Promise.all(inputs.map((each) => each.read()));
    const args = Object.fromEntries(chosen.args.map((arg, index) => [arg.name, values[index]]));
    if (await run(radio, chosen, args)) notice.show(`${titled(chosen.name)}: done.`, "news");
  });

  choice.addEventListener("change", choose);
  choose();
  return [form(start, field("Function", choice, "wide"), fields, submit("Run")), help, notice.element, readings(radio)];
}
