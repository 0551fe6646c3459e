import assert from "node:assert/strict";
import { VHF, until } from "./daemon.js";
import { cardOf, key, openDrawer, panelTest, sees, setHidden } from "./shack.js";

/** The requests that the page sends, after a fresh load. */
async function overhear(page) {
  const requests = [];
  page.on("websocket", (socket) => socket.on("framesent", ({ payload }) => requests.push(JSON.parse(payload))));
  await page.reload();
  await sees(page, "Linked");
  return requests;
}

const isPatient = ({ method, params }) => method === "heartbeat" && !("close_after" in params);

async function pressUntilLost(page) {
  await key(page, "Tune up").click();
  await key(page, "Hold to talk").click();
  await sees(page, "No link");
}

async function checkNothingRan(page, daemon) {
  await sees(page, "Linked");
  await key(page, "Lock").click();
  assert.equal((await daemon.reaches("vhf", (state) => state.dial_locked)).hz, 145500000);
  assert.deepEqual(await daemon.call("list_transmissions"), []);
}

panelTest("what a silent network held up is not run when it returns", VHF, async ({ daemon, relay, open }) => {
  const page = await open();
  relay.stall("up", "down");
  await pressUntilLost(page);
  await until("shackd to hang up", () => daemon.log.includes("has gone silent"));
  relay.resume();
  await checkNothingRan(page, daemon);
});

panelTest("a page that wakes to a dead network sends nothing into it", VHF, async ({ daemon, relay, open }) => {
  const page = await open();
  const requests = await overhear(page);
  await setHidden(page, true);
  await until("two patient heartbeats", () => requests.filter(isPatient).length >= 2);
  relay.stall("up", "down");
  await setHidden(page, false);
  await pressUntilLost(page);
  assert.deepEqual(requests.filter(({ method }) => method.startsWith("set_")), []);
  relay.resume();
  await checkNothingRan(page, daemon);
});

panelTest("shackd is asked to wait for a long upload", VHF, async ({ open }) => {
  const page = await open();
  const requests = await overhear(page);
  const drawer = await openDrawer(cardOf(page, "vhf"), "Memories");
  const buffer = Buffer.from(`Name,Frequency\n${"Somewhere,145.5\n".repeat(1500)}`);
  await drawer.locator("[type=file]").setInputFiles({ name: "a.csv", mimeType: "", buffer });
  await sees(page.getByRole("dialog"), "1500 added");
  const upload = requests.findIndex(({ method }) => method === "preview_memory_import");
  assert.ok(isPatient(requests[upload - 1]));
  await until("the usual heartbeat", () => requests.slice(upload).some(({ params }) => params.close_after));
});
