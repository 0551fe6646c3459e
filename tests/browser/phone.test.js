import assert from "node:assert/strict";
import { FAR_ADDRESS, HF, RB, VHF, until } from "./daemon.js";
import { acceptCertificate, box, cardOf, farPanelTest, key, logIn, reads, sees } from "./shack.js";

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
