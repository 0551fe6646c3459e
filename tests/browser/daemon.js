// A real shackd with simulated radios, and a JSON client that watches it from outside the browser.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import net from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

export const HOST = "127.0.0.1";
export const FAR_ADDRESS = process.env.FAR_ADDRESS; // see ./run
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 120000); // only a failing test waits this long

export const radio = (name, model, more = "") => `[radio ${name}]\nmodel = ${model}\nsimulate = yes\n${more}\n`;
export const HF = radio("hf", "ft757gx", "cat = kenwood");
export const VHF = radio("vhf", "ic255a");
export const SPY = radio("spy", "fs5000");
export const RB = radio("rb", "fe5680a");

/** Polls until `condition` gives something true, and returns that. */
export async function until(what, condition) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(25)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`waited in vain for ${what}`);
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, HOST));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

class Client {
  #socket;
  #waiting = new Map();
  #lastId = 0;

  constructor(port) {
    this.#socket = net.connect(port, HOST);
    createInterface(this.#socket).on("error", () => {}).on("line", (line) => {
      const { id, result, error } = JSON.parse(line);
      this.#waiting.get(id)?.[error ? "reject" : "resolve"](error ? new Error(error.message) : result);
      this.#waiting.delete(id);
    });
    this.#socket.on("error", () => {}).on("close", () => {
      for (const { reject } of this.#waiting.values()) reject(new Error("shackd closed the connection"));
    });
  }

  call(method, params = {}) {
    this.#socket.write(`${JSON.stringify({ id: ++this.#lastId, method, params })}\n`);
    return new Promise((resolve, reject) => this.#waiting.set(this.#lastId, { resolve, reject }));
  }
}

export class Daemon {
  #folder = mkdtempSync(path.join(tmpdir(), "shackd-browser-"));
  #process;
  #client;
  #listen;
  log = "";

  constructor(listen) {
    this.#listen = listen;
  }

  /** A port may be taken between our choosing it and shackd's listening, so this tries again. */
  async start(sections) {
    for (let tries = 1; ; tries++) {
      [this.jsonPort, this.webPort] = await freePorts(2);
      this.configure(sections);
      if (await this.launch()) return this;
      if (tries === 3) throw new Error(`shackd did not start:\n${this.log}`);
    }
  }

  configure(sections) {
    const daemon = `listen = ${this.#listen}\njson_port = ${this.jsonPort}\nweb_port = ${this.webPort}\nstate_dir = .`;
    writeFileSync(path.join(this.#folder, "shackd.conf"), `[daemon]\n${daemon}\n${sections}`);
  }

  async launch() {
    const program = path.join(process.env.SHACKD_BUILD, "daemon", "shackd");
    this.log = "";
    this.#process = spawn(program, ["-c", "shackd.conf"], { cwd: this.#folder, stdio: ["ignore", "ignore", "pipe"] });
    this.#process.stderr.on("data", (text) => (this.log += text));
    await until("shackd to start", () => this.log.includes("is ready") || !this.#running);
    if (this.#running) this.#client = new Client(this.jsonPort);
    return this.#running;
  }

  get #running() {
    return this.#process.exitCode === null && this.#process.signalCode === null;
  }

  reload(sections) {
    this.configure(sections);
    this.#process.kill("SIGHUP");
  }

  call(method, params) {
    return this.#client.call(method, params);
  }

  /** The radio's state, once `condition` holds for it. */
  reaches(name, condition) {
    return until(`${name} to reach ${condition}`, async () => {
      const state = await this.call("get_state", { radio: name });
      return condition(state) && state;
    });
  }

  async halt() {
    this.#process.kill();
    await until("shackd to exit", () => !this.#running);
    if (this.#process.exitCode !== 0) throw new Error(`shackd ended badly:\n${this.log}`);
  }

  loseCertificate() {
    rmSync(path.join(this.#folder, "web-certificate.pem"));
  }

  async close() {
    await this.halt().finally(() => rmSync(this.#folder, { recursive: true }));
  }
}
