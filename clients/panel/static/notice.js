// A line for errors and results, placed beside the controls that cause them.
import { button, fill, html } from "./dom.js";

export class Notice {
  element = html("div", { class: "notice", role: "alert" });

  /** @param {string} text @param {"error" | "news"} [kind] */
  show(text, kind = "error") {
    this.element.dataset.kind = kind;
    const dismiss = button("×", () => this.clear(), { class: "quiet", "aria-label": "Dismiss" });
    fill(this.element, html("p", {}, text), dismiss);
  }

  /** @param {unknown} error */
  fail(error) {
    this.show(error instanceof Error ? error.message : String(error));
  }

  clear() {
    fill(this.element);
  }

  /** Does what the user asked, and says whether that worked. @param {() => unknown} action */
  async attempt(action) {
    this.clear();
    return this.guard(action);
  }

  /** The same for work in the background, which leaves an earlier message. @param {() => unknown} action */
  async guard(action) {
    try {
      await action();
      return true;
    } catch (error) {
      this.fail(error);
      return false;
    }
  }
}
