// JSON-RPC over a WebSocket that reconnects. Nothing is queued or repeated across a break.
// The network may deliver a request minutes late, so shackd is told to hang up on a silent page.
import { Events } from "./events.js";

const BEAT_MS = 1000;
const UNKEY_AFTER_SECONDS = 3;
const SILENT_BEATS_MAX = 6;
const HANG_UP_AFTER_SECONDS = (SILENT_BEATS_MAX * BEAT_MS) / 1000;
const RETRY_MS = [250, 500, 1000, 2000, 4000];
const REQUEST_BYTES_MAX = 4 * 1024 * 1024;
const QUICK_REQUEST_BYTES_MAX = 16 * 1024;

export class Refusal extends Error {
  /** @param {string} message @param {string} reason The daemon's, or "no_link". */
  constructor(message, reason) {
    super(message);
    this.reason = reason;
  }
}

/** Emits "up", "down", and "notification" with the whole message. */
export class Link extends Events {
  /** What shackd calls this connection, once `identify` has asked. */
  name = "";
  /** @type {WebSocket | null} */
  #socket = null;
  /** @type {Map<number, {resolve: (result: unknown) => void, reject: (why: Error) => void}>} */
  #waiting = new Map();
  /** @type {string[] | null} Requests that wait until shackd has agreed to hang up. */
  #held = null;
  #lastId = 0;
  #failures = 0;
  #silentBeats = 0;
  #unsent = 0;
  #retry = 0;

  constructor() {
    super();
    setInterval(() => this.#beat(), BEAT_MS);
    addEventListener("pagehide", () => this.restart());
    document.addEventListener("visibilitychange", () => (document.hidden ? this.heartbeat() : this.#wake()));
  }

  get up() {
    return this.#socket?.readyState === WebSocket.OPEN;
  }

  /** Several tries in a row have brought no word from shackd. */
  get keepsFailing() {
    return this.#failures >= RETRY_MS.length;
  }

  connect() {
    clearTimeout(this.#retry);
    const socket = new WebSocket(new URL("ws", location.href).href.replace(/^http/, "ws"));
    this.#socket = socket;
    this.#silentBeats = 0;
    socket.onopen = () => {
      this.#holdUntilAgreed();
      this.emit("up");
    };
    socket.onclose = () => this.restart();
    socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
  }

  /** Ends this connection, which unkeys whatever it keyed, and makes another. */
  restart() {
    const socket = this.#socket;
    if (socket) {
      socket.onopen = socket.onclose = socket.onmessage = null;
      socket.close();
    }
    this.#socket = this.#held = null;
    for (const { reject } of this.#waiting.values()) {
      reject(new Refusal("The link was lost before shackd answered.", "no_link"));
    }
    this.#waiting.clear();
    clearTimeout(this.#retry);
    const pause = RETRY_MS[Math.min(this.#failures++, RETRY_MS.length - 1)];
    this.#retry = setTimeout(() => this.connect(), pause);
    this.emit("down");
  }

  /** @param {string} method @param {Params} [params] @returns {Promise<any>} */
  call(method, params = {}) {
    return new Promise((resolve, reject) => {
      if (!this.up) throw new Refusal("Not sent: there is no link to shackd.", "no_link");
      const id = ++this.#lastId;
      const request = JSON.stringify({ jsonrpc: "2.0", id, method, params });
      const { size } = new Blob([request]);
      if (size >= REQUEST_BYTES_MAX) throw new Refusal("Not sent: a request may have up to 4 MiB.", "limit");
      if (size > QUICK_REQUEST_BYTES_MAX) this.heartbeat(true); // to shackd, a long upload is a silence
      this.#waiting.set(id, { resolve, reject });
      if (this.#held) this.#held.push(request);
      else this.#socket?.send(request);
    });
  }

  /** @returns {Promise<Identity>} */
  async identify() {
    const identity = await this.call("whoami");
    this.name = identity.name;
    return identity;
  }

  /**
   * Has the daemon unkey if this page falls silent. Even a refusal shows that the link lives.
   * @param {boolean} [patient] It shall not hang up too. A hidden page's timers may run once a minute.
   */
  async heartbeat(patient = document.hidden) {
    const close_after = patient ? undefined : HANG_UP_AFTER_SECONDS;
    await this.call("heartbeat", { seconds: UNKEY_AFTER_SECONDS, close_after }).catch(() => {});
  }

  async #holdUntilAgreed() {
    if (this.#held) return;
    const agreed = this.heartbeat();
    const held = (this.#held = /** @type {string[]} */ ([]));
    await agreed;
    if (this.#held !== held) return;
    this.#held = null;
    for (const request of held) this.#socket?.send(request);
  }

  // A phone that comes out of a pocket has often lost its connection without being told.
  #wake() {
    if (!this.#socket) {
      this.connect();
    } else if (this.up) {
      this.#silentBeats = Math.max(this.#silentBeats, SILENT_BEATS_MAX / 2);
      this.#holdUntilAgreed();
    }
  }

  // Beats are counted, not timed, so a page that was asleep does not blame the link.
  #beat() {
    if (!this.#socket) return;
    const uploading = this.#socket.bufferedAmount < this.#unsent;
    this.#unsent = this.#socket.bufferedAmount;
    this.#silentBeats = uploading ? 0 : this.#silentBeats + 1;
    if (this.#silentBeats > SILENT_BEATS_MAX * (this.up ? 1 : 3)) this.restart();
    else this.heartbeat();
  }

  /** @param {any} message */
  #receive(message) {
    this.#silentBeats = this.#failures = 0;
    if (message.method) {
      this.emit("notification", message);
      return;
    }
    const waiter = this.#waiting.get(message.id);
    this.#waiting.delete(message.id);
    if (message.error) waiter?.reject(new Refusal(message.error.message, message.error.data?.reason));
    else waiter?.resolve(message.result);
  }
}
