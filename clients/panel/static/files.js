// Text files, to and from the user's device.
import { button, html, input } from "./dom.js";

const FILE_BYTES_MAX = 4 * 1024 * 1024;

/** Reads UTF-8, UTF-16 or Windows-1252, as shackctl does. @param {File} file */
export async function readText(file) {
  if (file.size > FILE_BYTES_MAX) throw new Error(`${file.name} is larger than the limit of 4 MiB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** @param {string} label @param {(file: File) => unknown} take */
export function fileButton(label, take) {
  const chooser = input({ type: "file", hidden: true });
  chooser.addEventListener("change", () => {
    const file = chooser.files?.[0];
    if (file) take(file);
    chooser.value = "";
  });
  return html("span", {}, button(label, () => chooser.click()), chooser);
}

/** @param {string} name @param {string} text @param {string} type */
export function download(name, text, type) {
  const url = URL.createObjectURL(new Blob([text], { type }));
  html("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}
