// One radio, as this client may see and work it.
import { Events } from "./events.js";

/** Emits the daemon's notifications about it, and "down", "resumed" and "removed". */
export class Radio extends Events {
  #link;
  #lifetime = new AbortController();

  /**
   * @param {import("./link.js").Link} link @param {Caps} caps @param {Right[]} rights
   * @param {State} state
   */
  constructor(link, caps, rights, state) {
    super();
    this.#link = link;
    this.name = caps.name;
    this.caps = caps;
    this.rights = rights;
    this.state = state;
    /** Ends the listeners that its card has put on the window or the document. */
    this.signal = this.#lifetime.signal;
    this.on("state", (/** @type {State} */ next) => (this.state = next));
    this.on("removed", () => this.#lifetime.abort());
  }

  /** What shackd calls this page. */
  get ourName() {
    return this.#link.name;
  }

  /** @param {Right} right */
  may(right) {
    return this.rights.includes(right);
  }

  /** @param {string} method @param {Params} [params] */
  call(method, params = {}) {
    return this.#link.call(method, { radio: this.name, ...params });
  }

  /**
   * For a method that answers with the state, which may be ahead of the next notification.
   * @param {string} method @param {Params} [params]
   */
  async change(method, params) {
    this.emit("state", await this.call(method, params));
  }

  heartbeat() {
    this.#link.heartbeat();
  }

  /** Calls `draw` now, and at each change. @param {(state: State) => unknown} draw */
  watch(draw) {
    this.on("state", draw);
    draw(this.state);
  }

  /** @param {number} ms @param {() => void} tick */
  every(ms, tick) {
    const timer = setInterval(tick, ms);
    this.on("removed", () => clearInterval(timer));
  }
}
