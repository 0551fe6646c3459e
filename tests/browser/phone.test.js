import assert from "node:assert/strict";
import { FAR_ADDRESS, HF, RB, SPY, VHF, until } from "./daemon.js";
import {
  acceptCertificate, box, cardOf, farPanelTest, key, logIn, openDrawer, panelTest, reads, sees,
} from "./shack.js";

/** Puts a finger on the middle of an element. */
async function touch(element) {
  const screen = await element.page().context().newCDPSession(element.page());
  await element.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await element.boundingBox();
  const send = (type, ...touchPoints) => screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  const at = (right, down) => ({ x: x + width / 2 + right, y: y + height / 2 + down });
  await send("touchStart", at(0, 0));
  return { move: (right, down) => send("touchMove", at(right, down)), lift: () => send("touchEnd") };
}

farPanelTest("a phone logs in over TLS, tunes and talks, until it is revoked", HF + VHF + RB, async (shack) => {
  const { daemon, relay, openPhone } = shack;
  const { secret } = await daemon.call("create_token", { name: "phone", rights: "hf:view vhf:tune,transmit" });
  const page = await openPhone();
  assert.equal(await page.locator(".card").count(), 0);
  await box(page, "Token").fill(secret);
  await box(page, "Remember on this device").tap();
  await key(page, "Log in").tap();
  await sees(page, "with the token phone");
  await key(page, "Tune up").tap();
  await daemon.reaches("vhf", (state) => state.hz === 145505000);
  assert.equal(await cardOf(page, "rb").count(), 0);

  const later = await page.context().newPage();
  await later.goto(page.url());
  await reads(cardOf(later, "vhf"), "145.505 MHz");
  await later.close();

  let finger = await touch(key(page, "Hold to talk"));
  const { tx } = await daemon.reaches("vhf", (state) => state.ptt);
  assert.ok(tx.owner.startsWith(`web ${FAR_ADDRESS}:`), tx.owner);
  relay.cut();
  await daemon.reaches("vhf", (state) => !state.ptt && state.tx.state === "ready");
  await finger.lift();
  await page.getByText(`Connected as ${tx.owner}`).waitFor({ state: "detached" });
  await sees(page, "Linked");

  finger = await touch(key(page, "Hold to talk"));
  await daemon.reaches("vhf", (state) => state.ptt);
  await daemon.call("revoke_token", { name: "phone" });
  await daemon.reaches("vhf", (state) => !state.ptt);
  await finger.lift();
  await sees(page.getByRole("alert"), "was revoked");
  await until("the cards to go", async () => (await page.locator(".card").count()) === 0);
  assert.ok(!daemon.log.includes(secret));
});

farPanelTest("a certificate that the browser stops accepting is explained", VHF, async ({ daemon, openPhone }) => {
  const page = await openPhone();
  await logIn(page, (await daemon.call("create_token", { name: "phone", rights: "view" })).secret);
  await reads(cardOf(page, "vhf"), "145.500 MHz");
  await daemon.halt();
  daemon.loseCertificate();
  assert.ok(await daemon.launch(), daemon.log);
  await sees(page.getByRole("alert"), "may be refusing its certificate: reload the page");
  await acceptCertificate(page, page.url());
  await reads(cardOf(page, "vhf"), "145.500 MHz");
});

panelTest("a swipe that starts on the talk key scrolls, and does not key", VHF + RB, async ({ daemon, openPhone }) => {
  const page = await openPhone();
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 1000); // however slow this machine is, the swipe is quick
  const finger = await touch(key(page, "Hold to talk"));
  const before = await page.evaluate(() => window.scrollY);
  for (const up of [30, 60, 90]) await finger.move(0, -up);
  await until("the page to scroll", async () => (await page.evaluate(() => window.scrollY)) > before);
  await page.clock.runFor(500);
  await page.clock.resume();
  await finger.lift();
  await until("a later press to arrive", async () => {
    await key(cardOf(page, "vhf"), "B").click();
    return (await daemon.call("get_state", { radio: "vhf" })).vfo === "B";
  });
  assert.equal((await daemon.call("get_state", { radio: "vhf" })).tx.state, "ready");
  assert.deepEqual(await daemon.call("list_transmissions", { radio: "vhf" }), []);
});

panelTest("a finger that has keyed may wander, with the time left in view", HF + RB, async ({ daemon, openPhone }) => {
  const page = await openPhone();
  const finger = await touch(key(page, "Hold to talk"));
  await sees(cardOf(page, "hf"), "This page");
  await sees(cardOf(page, "hf"), /left$/);
  for (const up of [30, 60, 90]) await finger.move(0, -up);
  assert.equal(await key(page, "Hold to talk").getAttribute("aria-pressed"), "true");
  assert.equal(await page.evaluate(() => window.scrollY), 0);
  const clock = await cardOf(page, "hf").getByRole("timer").boundingBox();
  assert.ok(clock.y + clock.height <= page.viewportSize().height);
  await finger.lift();
  await daemon.reaches("hf", (state) => !state.ptt);
});

panelTest("presses that outrun the answers count once each", HF + SPY, async ({ daemon, openPhone }) => {
  await daemon.call("set_rit", { radio: "hf", on: true });
  await daemon.call("set_freq", { radio: "spy", hz: 14030000 });
  await daemon.call("set_morse_speed", { radio: "spy", wpm: 5 });
  const page = await openPhone();
  const memories = await openDrawer(cardOf(page, "hf"), "Memories");
  const morse = await openDrawer(cardOf(page, "spy"), "Morse");
  const twice = (button) => button.evaluate((element) => [element.click(), element.click()]);
  await twice(key(page, "RIT down"));
  await twice(key(memories, "Store"));
  await box(morse, "Message").evaluate((message) => {
    for (const word of ["0".repeat(40), "TEST"]) {
      message.value = word;
      message.form.requestSubmit();
      message.form.requestSubmit();
    }
  });
  const { morse: keyer } = await daemon.reaches("spy", (state) => /TEST/.test(state.morse.pending));
  assert.match(keyer.pending, /^0{1,40} TEST$/);
  await daemon.reaches("hf", (state) => state.rit_hz === -20);
  assert.equal((await daemon.call("list_memories", { radio: "hf" })).total, 1);
});

panelTest("tunes with no Enter key, and recalls by a tap beside the name", VHF, async ({ daemon, openPhone }) => {
  await daemon.call("store_memory", { name: "Hill top", hz: 145725000 });
  const page = await openPhone();
  await key(page, "Type a frequency in MHz").tap();
  await page.keyboard.type("144,8");
  await key(page, "Tune").tap();
  await daemon.reaches("vhf", (state) => state.hz === 144800000);
  await (await openDrawer(cardOf(page, "vhf"), "Memories")).getByText("145.725 MHz").tap();
  await daemon.reaches("vhf", (state) => state.hz === 145725000);
});
