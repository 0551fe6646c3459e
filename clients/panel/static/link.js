// JSON-RPC over a WebSocket that reconnects. Nothing is queued or repeated across a break.
import { Events } from "./events.js";

const BEAT_MS = 1000;
const UNKEY_AFTER_SECONDS = 3;
const SILENT_BEATS_MAX = 6;
const RETRY_MS = [250, 500, 1000, 2000, 4000];
const REQUEST_BYTES_MAX = 4 * 1024 * 1024;

export class Refusal extends Error {
  /** @param {string} message @param {string} reason The daemon's, or "no_link". */
  constructor(message, reason) {
    super(message);
    this.reason = reason;
  }
}

/** Emits "up", "down", and "notification" with the whole message. */
export class Link extends Events {
  /** @type {WebSocket | null} */
  #socket = null;
  /** @type {Map<number, {resolve: (result: unknown) => void, reject: (why: Error) => void}>} */
  #waiting = new Map();
  #lastId = 0;
  #failures = 0;
  #silentBeats = 0;
  #unsent = 0;
  #retry = 0;

  constructor() {
    super();
    setInterval(() => this.#beat(), BEAT_MS);
    addEventListener("pagehide", () => this.restart());
  }

  get up() {
    return this.#socket?.readyState === WebSocket.OPEN;
  }

  connect() {
    const socket = new WebSocket(new URL("ws", location.href).href.replace(/^http/, "ws"));
    this.#socket = socket;
    this.#silentBeats = 0;
    socket.onopen = () => this.emit("up");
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
    this.#socket = null;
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
      if (new Blob([request]).size >= REQUEST_BYTES_MAX) {
        throw new Refusal("Not sent: a request may have up to 4 MiB.", "limit");
      }
      this.#waiting.set(id, { resolve, reject });
      this.#socket?.send(request);
    });
  }

  /** Has the daemon unkey if this page falls silent. Even a refusal shows that the link lives. */
  heartbeat() {
    this.call("heartbeat", { seconds: UNKEY_AFTER_SECONDS }).catch(() => {});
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
