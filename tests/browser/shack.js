// One browser for a file of tests, and a fresh daemon for each test.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { after, before, test } from "node:test";
import { Daemon, FAR_ADDRESS, HOST, PATIENCE_MS, until } from "./daemon.js";
import { Relay } from "./relay.js";

const { chromium } = createRequire(new URL("../../clients/panel/", import.meta.url))("playwright-core");

const STATION = "shack.example.org";
const ON_A_PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

let browser;
before(async () => {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  args.push("--no-proxy-server", `--host-resolver-rules=MAP ${STATION} ${HOST}`);
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args, timeout: PATIENCE_MS });
});
after(() => browser?.close());

/** Goes past the browser's warning, as a user does. */
export async function acceptCertificate(page, url) {
  await assert.rejects(page.goto(url), /ERR_CERT_AUTHORITY_INVALID/);
  await page.locator("#details-button").click();
  await page.locator("#proceed-link").click();
}

/** How the browser reaches shackd: the relay connects to `address`, which is then the page's too. */
const NEAR = { address: HOST, site: `http://${HOST}`, keys: "", visit: (page, url) => page.goto(url) };
const FAR = {
  address: FAR_ADDRESS,
  site: `https://${STATION}`,
  keys: `web_hosts = ${STATION}\n[access tokens]\nfrom = any\n`,
  visit: acceptCertificate,
};

async function runWith(route, sections, body) {
  const daemon = await new Daemon([...new Set([HOST, route.address])].join(" ")).start(route.keys + sections);
  const relay = await new Relay().start(daemon.webPort, route.address);
  const contexts = [];
  const faults = [];

  async function open(options = {}) {
    const origin = `${route.site}:${relay.port}/`;
    const context = await browser.newContext({ viewport: { width: 1280, height: 1400 }, ...options });
    contexts.push(context);
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => {
      if (message.type() === "error" && !message.text().startsWith("WebSocket")) faults.push(message.text());
    });
    page.on("request", (request) => {
      const isTheBrowsers = request.url().startsWith("data:"); // the pictures in its warning
      if (!request.url().startsWith(origin) && !isTheBrowsers) faults.push(request.url());
    });
    await route.visit(page, origin);
    await page.getByText("Linked", { exact: true }).waitFor();
    return page;
  }

  try {
    for (const { name: radio } of await daemon.call("list_radios")) {
      await daemon.reaches(radio, (state) => state.online && state.tx.state === "ready");
    }
    await body({ daemon, relay, open, openPhone: () => open(ON_A_PHONE) });
    assert.deepEqual(faults, []);
  } finally {
    await Promise.all(contexts.map((context) => context.close()));
    relay.close();
    await daemon.close();
  }
}

/**
 * Runs `body` with the daemon and functions that open the panel. The test fails too if a page
 * throws, breaks the content security policy, or asks another host for anything.
 */
export function panelTest(name, sections, body) {
  test(name, () => runWith(NEAR, sections, body));
}

/** The same from an address with no rights, over TLS with shackd's own certificate. */
export function farPanelTest(name, sections, body) {
  const skip = !FAR_ADDRESS && "needs ip, and the right to make a network namespace";
  test(name, { skip }, () => runWith(FAR, sections, body));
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

export async function logIn(page, token) {
  await box(page, "Token").fill(token);
  await box(page, "Token").press("Enter");
}

/** Headless Chromium never hides a page by itself. */
export function setHidden(page, hidden) {
  return page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  }, hidden);
}
