import assert from "node:assert/strict";
import { VHF, radio, until } from "./daemon.js";
import { cardOf, key, panelTest, reads, sees, setHidden } from "./shack.js";

const talkKey = (page) => key(cardOf(page, "vhf"), "Hold to talk");
const isKeyed = (state) => state.ptt;
const isReady = (state) => !state.ptt && state.tx.state === "ready";
const transmissions = (daemon) => daemon.call("list_transmissions", { radio: "vhf" });

async function holdMouse(page) {
  await talkKey(page).hover();
  await page.mouse.down();
}

async function holdSpace(page) {
  await talkKey(page).focus();
  await page.keyboard.down("Space");
}

/** Returns once shackd has had all that the page sent before. */
async function catchUp(page, daemon) {
  await key(cardOf(page, "vhf"), "Lock").dispatchEvent("click");
  await daemon.reaches("vhf", (state) => state.dial_locked);
}

panelTest("holding keys, others see who, and it is logged", VHF, async ({ daemon, open }) => {
  const [page, other] = [await open(), await open()];
  await holdMouse(page);
  const { tx } = await daemon.reaches("vhf", isKeyed);
  await sees(cardOf(other, "vhf"), tx.owner);
  await sees(cardOf(other, "vhf"), /^[0-3]:\d\d left$/);
  await page.mouse.up();
  await daemon.reaches("vhf", isReady);
  await sees(other.getByRole("table", { name: "Transmit log" }), `unkeyed by ${tx.owner}`);
});

const RELEASES = {
  "the key goes up": [holdSpace, (page) => page.keyboard.up("Space")],
  "the focus moves": [holdSpace, (page) => key(page, "Stop all").focus()],
  "the pointer is lifted elsewhere": [holdMouse, (page) => page.mouse.move(1, 1).then(() => page.mouse.up())],
  "the pointer is cancelled": [holdMouse, (page) => talkKey(page).dispatchEvent("pointercancel")],
  "the window loses the focus": [holdMouse, (page) => page.evaluate(() => window.dispatchEvent(new Event("blur")))],
  "the tab is hidden": [holdSpace, (page) => setHidden(page, true)],
};
for (const [event, [hold, release]] of Object.entries(RELEASES)) {
  panelTest(`it lets go when ${event}`, VHF, async ({ daemon, open }) => {
    const page = await open();
    await hold(page);
    await daemon.reaches("vhf", isKeyed);
    await release(page);
    await daemon.reaches("vhf", isReady);
    assert.match((await transmissions(daemon))[0].ended, /^unkeyed by web/);
  });
}

// With this setting, nothing but the panel's own measures can end the transmission.
const HOLDING = radio("vhf", "ic255a", "on_disconnect = hold\ntx_timeout = 3600");

panelTest("closing the page while keyed unkeys", HOLDING, async ({ daemon, open }) => {
  const page = await open();
  await holdMouse(page);
  await daemon.reaches("vhf", isKeyed);
  await page.close();
  await daemon.reaches("vhf", isReady);
});

panelTest("a silent network unkeys, is shown, and never rekeys", HOLDING, async ({ daemon, relay, open }) => {
  const page = await open();
  await holdSpace(page);
  await daemon.reaches("vhf", isKeyed);
  relay.stall("up", "down");
  assert.match((await daemon.reaches("vhf", isReady)).tx.reason, /heartbeat/);
  await sees(page.getByRole("alert"), "The link to shackd is lost");
  assert.equal(await talkKey(page).getAttribute("aria-pressed"), "false");

  await daemon.call("set_freq", { hz: 145000000 });
  relay.resume();
  await sees(page, "Linked");
  await reads(cardOf(page, "vhf"), "145.000 MHz");
  await page.keyboard.down("Space"); // the key is still down, and repeats
  await catchUp(page, daemon);
  assert.ok(isReady(await daemon.call("get_state")));
  assert.equal((await transmissions(daemon)).length, 1);
});

panelTest("heartbeats keep a long transmission going", VHF, async ({ daemon, open }) => {
  const page = await open();
  await holdMouse(page);
  await daemon.reaches("vhf", (state) => state.ptt && state.tx.seconds_left < 175);
});

panelTest("a refused press leaves another's transmission alone, and Stop ends it", VHF, async ({ daemon, open }) => {
  const page = await open();
  const { tx } = await daemon.call("set_ptt", { on: true });
  await sees(cardOf(page, "vhf"), "On air");
  await talkKey(page).click();
  await sees(cardOf(page, "vhf").getByRole("alert"), tx.owner);
  await catchUp(page, daemon);
  assert.ok(isKeyed(await daemon.call("get_state")));

  await key(page, "Stop all").click();
  await daemon.reaches("vhf", isReady);
  await daemon.call("set_ptt", { on: true });
  await page.keyboard.press("Shift+Escape");
  await daemon.reaches("vhf", isReady);
});

panelTest("a time-out is shown, and letting go clears it", `${VHF}tx_timeout = 1\n`, async ({ daemon, open }) => {
  const page = await open();
  await holdMouse(page);
  await sees(cardOf(page, "vhf"), "Timed out");
  await page.mouse.up();
  await daemon.reaches("vhf", isReady);
});

panelTest("Stop admits that it has no link, and the page outlives a restart", VHF, async ({ daemon, open }) => {
  const page = await open();
  await daemon.halt();
  await sees(page, "No link");
  await key(page, "Stop all").click();
  await sees(page.getByRole("alert"), "The stop is not confirmed");
  assert.ok(await daemon.launch(), daemon.log);
  await until("the title to recover", async () => (await page.title()) === "shackd");
});
