// Logging in and out. The token travels only inside the WebSocket.
import { button, byId, checkField, field, fill, form, html, input, submit } from "./dom.js";
import { Refusal } from "./link.js";
import { Notice } from "./notice.js";
import { keep, recall } from "./storage.js";

export class Account {
  #link;
  #token = recall("token");
  #notice = new Notice();
  #entry = input({ type: "password", required: true, autocomplete: "current-password" });
  #asked = false;
  #panel = html("section", { class: "plate login", "aria-label": "Log in", hidden: true });

  /** @param {import("./link.js").Link} link @param {() => unknown} changed */
  constructor(link, changed) {
    this.#link = link;
    const lasting = input({ type: "checkbox" });
    const logIn = async () => {
      if (await this.#notice.attempt(() => this.#logIn(lasting.checked))) changed();
    };
    fill(
      this.#panel,
      html("h2", {}, "Log in"),
      html("p", {}, "The station's owner makes tokens with ", html("code", {}, "shackctl token"), "."),
      form(logIn, field("Token", this.#entry, "wide"), submit("Log in")),
      checkField("Remember on this device", lasting),
      this.#notice.element,
    );
    byId("login").append(this.#panel);
  }

  /** @param {boolean} lasting */
  async #logIn(lasting) {
    const token = this.#entry.value.trim();
    await this.#link.call("login", { token });
    this.#entry.value = "";
    this.#asked = false;
    this.#token = token;
    keep("token", token, lasting);
  }

  #forget() {
    this.#token = null;
    keep("token", null);
  }

  /** Logs a new connection in with the token from before, if there is one. */
  async resume() {
    if (!this.#token) return;
    try {
      await this.#link.call("login", { token: this.#token });
    } catch (error) {
      if (!(error instanceof Refusal) || error.reason === "no_link") throw error;
      if (error.reason === "denied") this.#forget();
      this.#notice.fail(error);
    }
  }

  /** @param {Identity} identity */
  show(identity) {
    const grants = Object.values(identity.rights);
    const seesNothing = grants.every((rights) => rights.length === 0);
    const lacksSome = seesNothing || grants.some((rights) => !rights.includes("admin"));
    const open = () => {
      this.#asked = true;
      this.#panel.hidden = false;
      this.#entry.focus();
    };
    const logOut = () => {
      this.#forget();
      this.#link.restart();
    };
    const onlyViews = grants.every((rights) => rights.every((right) => right === "view"));
    const refused = this.#notice.element.hasChildNodes();
    this.#panel.hidden = !(seesNothing || refused || this.#asked || (onlyViews && !identity.token));
    fill(
      byId("account"),
      html("span", {}, `Connected as ${identity.name}${identity.token ? `, with the token ${identity.token}` : ""}`),
      identity.token ? button("Log out", logOut) : lacksSome && this.#panel.hidden && button("Log in", open),
    );
  }
}
