// A network between the browser and shackd, which a test can stall or cut.
import { once } from "node:events";
import net from "node:net";
import { HOST } from "./daemon.js";

export class Relay {
  #server;
  #sockets = new Set();
  #held = [];
  #stalled = { up: false, down: false };

  async start(port, host) {
    this.#server = net.createServer((near) => {
      const far = net.connect(port, host);
      this.#carry(near, far, "up");
      this.#carry(far, near, "down");
    });
    await once(this.#server.listen(0, HOST), "listening");
    this.port = this.#server.address().port;
    return this;
  }

  #carry(from, to, direction) {
    const pass = (deliver) => (this.#stalled[direction] ? this.#held.push(deliver) : deliver());
    this.#sockets.add(from.setNoDelay());
    from.on("data", (bytes) => pass(() => to.write(bytes)));
    from.on("error", () => {}).on("close", () => pass(() => to.end()));
  }

  /** Holds back all that goes "up" to shackd or "down" to the browser, even a close. */
  stall(...directions) {
    for (const direction of directions) this.#stalled[direction] = true;
  }

  resume() {
    this.#stalled = { up: false, down: false };
    for (const deliver of this.#held.splice(0)) deliver();
  }

  cut() {
    for (const socket of this.#sockets) socket.destroy();
  }

  close() {
    this.#server.close();
    this.cut();
  }
}
