// One browser for a file of tests, and a fresh daemon for each test.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { after, before, test } from "node:test";
import { Daemon, HOST, PATIENCE_MS, until } from "./daemon.js";
import { Relay } from "./relay.js";

const { chromium } = createRequire(new URL("../../clients/panel/", import.meta.url))("playwright-core");

let browser;
before(async () => {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args, timeout: PATIENCE_MS });
});
after(() => browser?.close());

/**
 * Runs `body` with the daemon and a function that opens the panel. The test fails too if a page
 * throws, breaks the content security policy, or asks another host for anything.
 */
export function panelTest(name, sections, body) {
  test(name, async () => {
    const daemon = await new Daemon().start(sections);
    const relay = await new Relay().start(daemon.webPort);
    const contexts = [];
    const faults = [];

    async function open(options = {}) {
      const origin = `http://${HOST}:${relay.port}/`;
      const context = await browser.newContext({ viewport: { width: 1280, height: 1400 }, ...options });
      contexts.push(context);
      context.setDefaultTimeout(PATIENCE_MS);
      const page = await context.newPage();
      page.on("pageerror", (error) => faults.push(error.stack));
      page.on("console", (message) => {
        if (message.type() === "error" && !message.text().startsWith("WebSocket")) faults.push(message.text());
      });
      page.on("request", (request) => request.url().startsWith(origin) || faults.push(request.url()));
      await page.goto(origin);
      await page.getByText("Linked", { exact: true }).waitFor();
      return page;
    }

    try {
      for (const { name: radio } of await daemon.call("list_radios")) {
        await daemon.reaches(radio, (state) => state.online && state.tx.state === "ready");
      }
      await body({ daemon, relay, open });
      assert.deepEqual(faults, []);
    } finally {
      await Promise.all(contexts.map((context) => context.close()));
      relay.close();
      await daemon.close();
    }
  });
}

export const cardOf = (page, radio) => page.getByRole("region", { name: radio, exact: true });
export const key = (within, name) => within.getByRole("button", { name, exact: true });
export const box = (within, label) => within.getByLabel(label, { exact: true });
export const dialOf = (card) => card.getByRole("spinbutton", { name: "Frequency" });

/** Waits until some text is to be seen. */
export const sees = (within, text) => within.getByText(text).filter({ visible: true }).first().waitFor();

/** Waits until a card's large display reads `text`. */
export const reads = (card, text) =>
  until(`the display to read ${text}`, async () => (await card.locator(".dial").textContent()) === text);

export async function openDrawer(card, name) {
  await key(card, name).click();
  return card.getByRole("group", { name, exact: true });
}
