// The fields of the beacon editor, and the request that they make.
import { checkField, field, fill, html, input, select } from "./dom.js";
import { fileButton, readText } from "./files.js";
import { parseHz } from "./format.js";

const WSPR_BANDS = ["2200m", "630m", "160m", "80m", "40m", "30m", "20m", "17m"];
const WSPR_DBM = Array.from({ length: 61 }, (_, dbm) => String(dbm)).filter((dbm) => /[037]$/.test(dbm));

/** Each kind's method, and the parameters that it has fields for. The first cannot be left empty. */
const KINDS = [
  { mode: "fskcw", label: "FSK CW", method: "start_beacon", params: ["text", "element_seconds", "shift_hz", "hz"] },
  { mode: "qrss", label: "QRSS", method: "start_beacon", params: ["text", "element_seconds", "hz"] },
  { mode: "dfcw", label: "DFCW", method: "start_beacon", params: ["text", "element_seconds", "shift_hz", "hz"] },
  { mode: "hell", label: "Hell", method: "start_beacon", params: ["text", "element_seconds", "shift_hz", "hz"] },
  { mode: "sweep", label: "Sweep", method: "start_beacon", params: ["span_hz", "element_seconds", "shift_hz", "hz"] },
  { label: "WSPR", method: "start_wspr", params: ["call", "locator", "dbm", "band", "duty", "hz"] },
  { label: "Script", method: "start_pattern", params: ["script", "hz"] },
];

/**
 * @param {Caps} caps @param {HTMLTextAreaElement} script
 * @returns {Record<string, {label: string, box: HTMLElement & {value: string}, kind?: string,
 *                           parse?: (text: string) => unknown}>}
 */
function makeFields(caps, script) {
  const number = (placeholder = "default") => input({ type: "number", step: "any", placeholder });
  const capitals = (/** @type {string} */ placeholder) => input({ placeholder, autocapitalize: "characters" });
  const power = select(WSPR_DBM);
  power.value = "23";
  return {
    text: { label: "Text", box: capitals("N0CALL"), kind: "wide" },
    element_seconds: { label: "Element, s", box: number(), parse: Number },
    shift_hz: { label: "Shift, Hz", box: number(), parse: Number },
    span_hz: { label: "Span, Hz", box: number(""), parse: Number },
    hz: {
      label: "Nominal frequency",
      box: input({ placeholder: "the dial's" }),
      kind: "wide",
      parse: (text) => parseHz(text, caps),
    },
    call: { label: "Call sign", box: capitals("") },
    locator: { label: "Locator", box: capitals("FN42") },
    dbm: { label: "Power, dBm", box: power, parse: Number },
    band: { label: "Window", box: select([["", "None"], ...WSPR_BANDS]) },
    duty: { label: "Slots, %", box: number("20"), parse: Number },
    script: { label: "Script", box: script, kind: "whole" },
  };
}

/** @param {Caps} caps @param {import("./notice.js").Notice} notice @param {() => void} edited */
export function beaconForm(caps, notice, edited) {
  const script = html("textarea", { rows: 4, spellcheck: "false", placeholder: "3\n0.5\n888 XX 6789A" });
  const fields = makeFields(caps, script);
  const choice = select(KINDS.map((kind) => kind.label));
  const once = input({ type: "checkbox" });
  const shown = html("div", { class: "contents" });
  const element = html("div", { class: "contents" }, field("Kind", choice), shown, checkField("One pass", once));
  const openScript = fileButton("Open .scp", (file) => notice.attempt(async () => {
    script.value = await readText(file);
    edited();
  }));

  function choose() {
    const { params } = KINDS[choice.selectedIndex];
    const rows = params.map((name) => field(fields[name].label, fields[name].box, fields[name].kind));
    fill(shown, ...rows, params.includes("script") && openScript);
  }
  choice.addEventListener("change", choose);
  element.addEventListener("input", edited);
  choose();

  return {
    element,
    /** `lacking` names a field that must be filled in first. */
    request() {
      const kind = KINDS[choice.selectedIndex];
      /** @type {Params} */
      const params = { mode: kind.mode, once: once.checked || undefined };
      for (const name of kind.params) {
        const { box, parse = String } = fields[name];
        if (box.value.trim() !== "") params[name] = parse(box.value);
      }
      const [first] = kind.params;
      return { method: kind.method, params, lacking: first in params ? null : fields[first].label };
    },
  };
}
