// Importing and exporting CHIRP's CSV. An import is previewed before anything changes.
import { ask } from "./dialog.js";
import { button, field, fill, html, select } from "./dom.js";
import { download, fileButton, readText } from "./files.js";

const REMARKS_MAX = 50;

/** @typedef {import("./radio.js").Radio} Radio */

/** @param {ImportPreview} preview */
function describe({ added, replaced, unchanged, removed, left_out, rounded }) {
  const remarks = [
    ...left_out.map((each) => `Line ${each.line} (${each.name}) is left out: ${each.reason}`),
    ...rounded.map((each) => `Line ${each.line} (${each.name}): ${each.reason}`),
  ];
  const counts = `${added} added, ${replaced} overwritten, ${unchanged} unchanged, ${removed} deleted`;
  return [
    html("p", {}, `${counts}, ${left_out.length} left out.`),
    html("ul", { class: "hint" }, ...remarks.slice(0, REMARKS_MAX).map((text) => html("li", {}, text))),
    remarks.length > REMARKS_MAX && html("p", { class: "hint" }, `And ${remarks.length - REMARKS_MAX} more.`),
  ];
}

/** @param {Radio} radio @param {File} file */
async function importFile(radio, file) {
  const csv = await readText(file);
  const how = select([
    ["merge", "Merge: overwrite those with the same numbers"],
    ["append", "Append: number them after the last"],
    ["replace", "Replace: delete all others"],
  ]);
  const outcome = html("div", { class: "stack", role: "status" });
  async function preview() {
    fill(outcome, ...describe(await radio.call("preview_memory_import", { csv, how: how.value })));
  }
  const refuse = (/** @type {Error} */ error) => fill(outcome, html("p", { class: "fault" }, error.message));
  how.addEventListener("change", () => preview().catch(refuse));
  await preview();
  if (await ask(`Import ${file.name} into ${radio.name}?`, "Import", field("How", how), outcome)) {
    await radio.call("import_memories", { csv, how: how.value, partial: true });
  }
}

/** @param {Radio} radio @param {import("./notice.js").Notice} notice */
export function memoryFiles(radio, notice) {
  async function save() {
    const { csv } = await radio.call("export_memories");
    download(`${radio.name}-memories.csv`, csv, "text/csv");
  }
  return [
    radio.may("tune") && fileButton("Import CSV", (file) => notice.attempt(() => importFile(radio, file))),
    button("Export CSV", () => notice.attempt(save)),
  ];
}
