// Asks before something that cannot be taken back.
import { button, html, submit } from "./dom.js";

/**
 * @param {string} title @param {string} verb The label of the button that agrees.
 * @param {Child[]} content @returns {Promise<boolean>}
 */
export function ask(title, verb, ...content) {
  const cancel = button("Cancel", () => dialog.close());
  const agree = submit(verb);
  agree.value = "yes";
  const answers = html("div", { class: "row end" }, cancel, agree);
  const body = html("form", { method: "dialog" }, html("h2", {}, title), ...content, answers);
  const dialog = html("dialog", { "aria-label": title }, body);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}
