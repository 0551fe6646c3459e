import assert from "node:assert/strict";
import { RB, VHF } from "./daemon.js";
import { box, cardOf, dialOf, key, logIn, openDrawer, panelTest, reads, sees } from "./shack.js";

const allowing = (rights) => `[access here]\nfrom = localhost\nrights = ${rights}\n`;

panelTest("a viewer sees readings and no dead controls", VHF + RB + allowing("view"), async ({ open }) => {
  const page = await open();
  await reads(cardOf(page, "vhf"), "145.500 MHz");
  await openDrawer(cardOf(page, "vhf"), "Scanner");
  await openDrawer(cardOf(page, "rb"), "Beacon");
  const buttons = await page.locator("#radios").getByRole("button").allTextContents();
  assert.deepEqual(buttons, ["Memories", "Scanner", "Memories", "Morse", "Beacon"]);
  assert.equal(await page.locator("#radios :is(input, select, [role=spinbutton])").count(), 0);
  assert.equal(await key(page, "Stop all").count(), 0);
  await box(page, "Token").waitFor();
});

panelTest("cards follow a reload of the radios and the rights", VHF, async ({ daemon, open }) => {
  const page = await open();
  await key(page, "Hold to talk").waitFor();
  daemon.reload(VHF + RB + allowing("view vhf:tune"));
  await cardOf(page, "rb").waitFor();
  assert.equal(await key(page, "Hold to talk").count(), 0);
  assert.equal(await dialOf(cardOf(page, "vhf")).count(), 1);
  assert.equal(await dialOf(cardOf(page, "rb")).count(), 0);
});

panelTest("a token logs in, lasts over a reconnection, and logs out", VHF + RB, async ({ daemon, relay, open }) => {
  const { secret } = await daemon.call("create_token", { name: "phone", rights: "vhf:tune,transmit" });
  const first = await open();
  daemon.reload(VHF + RB + allowing("none"));
  await box(first, "Token").waitFor();
  await first.close();

  const page = await open();
  const addresses = [];
  page.on("request", (request) => addresses.push(request.url()));
  page.on("websocket", (socket) => addresses.push(socket.url()));
  assert.equal(await page.locator(".card").count(), 0);
  await logIn(page, "wrong");
  await sees(page.getByRole("alert"), "the token is wrong");
  await logIn(page, secret);
  await key(page, "Hold to talk").waitFor();
  assert.equal(await cardOf(page, "rb").count(), 0);

  const before = await page.getByText(/^Connected as/).textContent();
  relay.cut();
  await page.getByText(before).waitFor({ state: "detached" });
  await sees(page, "Linked");
  await key(page, "Tune up").click();
  await page.reload();
  await reads(cardOf(page, "vhf"), "145.505 MHz");
  assert.equal(await page.evaluate(() => window.localStorage.length), 0);

  await key(page, "Log out").click();
  await box(page, "Token").waitFor();
  await cardOf(page, "vhf").waitFor({ state: "detached" });
  assert.ok(![page.url(), ...addresses].some((address) => address.includes(secret)));
});

panelTest("a revoked token is forgotten, and the form says why", VHF, async ({ daemon, open }) => {
  const { secret } = await daemon.call("create_token", { name: "phone", rights: "transmit" });
  const owner = await daemon.call("create_token", { name: "owner", rights: "admin" });
  await daemon.call("login", { token: owner.secret });
  const page = await open();
  daemon.reload(VHF + allowing("view"));
  await logIn(page, secret);
  await key(page, "Hold to talk").waitFor();
  await daemon.call("revoke_token", { name: "phone" });
  await sees(page.getByRole("alert"), "was revoked");
  await key(page, "Hold to talk").waitFor({ state: "detached" });
  assert.equal(await page.evaluate(() => window.sessionStorage.length), 0);
});
