import assert from "node:assert/strict";
import { test } from "node:test";
import { parseHz } from "../../clients/panel/static/format.js";
import { HF, RB, SPY, VHF, until } from "./daemon.js";
import { box, cardOf, dialOf, key, panelTest, reads, sees } from "./shack.js";

test("frequencies are read as people write them", () => {
  const hf = { min_hz: 500e3, max_hz: 30e6 };
  for (const text of ["14.074", "14,074", "14074", "14074000", "14.074M", " 14 074 kHz", "14.074.000", "14,074,000"]) {
    assert.equal(parseHz(text, hf), 14074000, text);
  }
  for (const text of ["", "abc", "-7", "1e6", "7..1", "14,074 kHz"]) assert.throws(() => parseHz(text, hf), text);
});

panelTest("tunes by typing, keys, wheel and drag", HF, async ({ daemon, open }) => {
  const page = await open();
  const card = cardOf(page, "hf");
  await dialOf(card).focus();
  await page.keyboard.type("7.1\n");
  await daemon.reaches("hf", (state) => state.hz === 7100000);

  for (const name of ["ArrowUp", "ArrowLeft", "ArrowLeft", "ArrowUp", "PageDown"]) await page.keyboard.press(name);
  await daemon.reaches("hf", (state) => state.hz === 7091010);

  await card.locator('[data-power="5"]').hover();
  await page.mouse.wheel(0, -100);
  await daemon.reaches("hf", (state) => state.hz === 7191010);

  await card.locator('[data-power="2"]').click();
  const tape = await card.locator(".tape").boundingBox();
  await page.mouse.move(tape.x + 200, tape.y + 20);
  await page.mouse.down();
  await page.mouse.move(tape.x + 106, tape.y + 20, { steps: 10 });
  await page.mouse.up();
  await key(card, "Tune down").click();
  await daemon.reaches("hf", (state) => state.hz === 7191910);
  await reads(card, "7.19191 MHz");
});

panelTest("the display follows the hand, and older states do not pull it back", HF, async ({ daemon, relay, open }) => {
  const page = await open();
  const dial = dialOf(cardOf(page, "hf"));
  await dial.evaluate((element) => {
    window.shown = [];
    new window.MutationObserver(() => window.shown.push(Number(element.ariaValueNow)))
      .observe(element, { attributeFilter: ["aria-valuenow"] });
  });
  relay.stall("down");
  await dial.evaluate((element) => {
    for (let i = 0; i < 5; i++) element.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowUp" }));
  });
  assert.equal(await dial.getAttribute("aria-valuenow"), "14074050");
  await daemon.reaches("hf", (state) => state.hz === 14074010);
  relay.resume();
  await daemon.reaches("hf", (state) => state.hz === 14074050);
  assert.deepEqual(new Set(await page.evaluate(() => window.shown)), new Set([14074050]));
});

panelTest("a synthesizer's rounding does not add up", RB, async ({ daemon, open }) => {
  const page = await open();
  const dial = dialOf(cardOf(page, "rb"));
  await dial.focus();
  await page.keyboard.type("137777\n");
  for (let hz = 137778; hz <= 137790; hz++) {
    await page.keyboard.press("ArrowUp");
    await daemon.reaches("rb", (state) => Math.abs(state.hz - hz) < 0.006);
  }
});

panelTest("two pages follow each other", HF, async ({ daemon, open }) => {
  const pages = [await open(), await open()];
  const [one, two] = pages.map((page) => cardOf(page, "hf"));
  await box(one, "Band").selectOption("40m");
  await reads(two, "7.000 MHz");
  await key(two, "Tune up").click();
  await reads(one, "7.00001 MHz");
  await box(two, "Mode").selectOption("CW");
  await until("the mode to follow", async () => (await box(one, "Mode").inputValue()) === "CW");

  for (const name of ["B", "Split", "RIT"]) {
    await key(one, name).click();
    await two.getByRole("button", { name, exact: true, pressed: true }).waitFor();
  }
  await box(one, "RIT, Hz").fill("120");
  await box(one, "RIT, Hz").press("Enter");
  await sees(two, "RIT +120 Hz");
  await daemon.reaches("hf", (state) => state.vfo === "B" && state.split && state.rit_hz === 120);

  const others = pages[0].getByRole("table", { name: "Connected" }).getByText(/^web /);
  await until("both pages to be listed", async () => (await others.count()) === 2);
  await pages[1].close();
  await until("one page to be listed", async () => (await others.count()) === 1);
});

panelTest("a refusal shows on its own card, and the display returns", HF + VHF, async ({ open }) => {
  const page = await open();
  const card = cardOf(page, "vhf");
  await dialOf(card).focus();
  await page.keyboard.type("7.1M\n");
  await sees(card.getByRole("alert"), "vhf tunes 143.800 to 148.195 MHz");
  await reads(card, "145.500 MHz");
  await page.keyboard.type("1x\n");
  await sees(card.getByRole("alert"), '"1x" is not a frequency');
  assert.equal(await cardOf(page, "hf").getByRole("button", { name: "Dismiss" }).count(), 0);
});

panelTest("cards have what their radios can do, and fit 360 px", HF + VHF + SPY + RB, async ({ open }) => {
  const page = await open({ viewport: { width: 360, height: 740 }, hasTouch: true, reducedMotion: "reduce" });
  const expected = {
    hf: ["Memories", "Scanner", "Functions"],
    vhf: ["Memories", "Scanner"],
    spy: ["Memories", "Scanner", "Morse", "Functions"],
    rb: ["Memories", "Morse", "Beacon", "Functions"],
  };
  for (const [radio, drawers] of Object.entries(expected)) {
    const card = cardOf(page, radio);
    assert.deepEqual(await card.locator(".handles button").allTextContents(), drawers);
    assert.equal(await card.getByRole("button", { name: /^Hold to/ }).count(), radio === "rb" ? 0 : 1);
    assert.equal(await card.getByText(/^Squelch/).count(), radio === "vhf" ? 1 : 0);
    for (const drawer of drawers) {
      await key(card, drawer).click();
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, `${radio} ${drawer}`);
      assert.doesNotMatch(await card.ariaSnapshot(), /- (button|textbox|combobox|spinbutton|checkbox|img)(:|$)/m);
    }
  }
  await sees(cardOf(page, "spy"), "frequency assumed");
});
