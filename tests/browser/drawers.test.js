import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { RB, SPY, VHF, until } from "./daemon.js";
import { box, cardOf, key, openDrawer, panelTest, reads, sees } from "./shack.js";

const MARKUP = "<img src=x onerror=alert(1)>";

panelTest("a memory named as markup shows as those characters", VHF, async ({ daemon, open }) => {
  const page = await open();
  const drawer = await openDrawer(cardOf(page, "vhf"), "Memories");
  await box(drawer, "Name for this frequency").fill(MARKUP);
  await key(drawer, "Store").click();
  assert.equal(await key(drawer, `Recall ${MARKUP}`).textContent(), MARKUP);
  assert.equal((await daemon.call("get_memory", { number: 1 })).name, MARKUP);
  await key(drawer, `Delete ${MARKUP}`).click();
  await sees(page.getByRole("dialog"), MARKUP);
  assert.equal(await page.locator("main img, dialog img").count(), 0);
});

panelTest("memories are searched, recalled, edited and deleted", VHF, async ({ daemon, open }) => {
  const page = await open();
  const card = cardOf(page, "vhf");
  const drawer = await openDrawer(card, "Memories");
  await daemon.call("store_memory", { name: "Calling", hz: 145500000 });
  await daemon.call("store_memory", { name: "Hill top", hz: 145725000, duplex: "-", offset_hz: 600000 });
  await sees(drawer, "Hill top");
  await box(drawer, "Search the memories").fill("HILL");
  assert.equal(await key(drawer, "Recall Calling").count(), 0);
  await key(drawer, "Recall Hill top").click();
  await reads(card, "145.725 MHz");
  await sees(card, "TX 145.125 MHz");

  await key(drawer, "Edit Hill top").click();
  await box(page.getByRole("dialog"), "Name").fill("Hillside");
  await page.keyboard.press("Enter");
  await key(drawer, "Delete Hillside").click();
  await key(page.getByRole("dialog"), "Cancel").click();
  await key(drawer, "Delete Hillside").click();
  await key(page.getByRole("dialog"), "Delete").click();
  await sees(drawer, "No memory matches");
  assert.deepEqual((await daemon.call("list_memories")).memories.map((memory) => memory.name), ["Calling"]);
});

panelTest("CSV is previewed, imported in any encoding, and exported", VHF, async ({ daemon, open }) => {
  const page = await open();
  const drawer = await openDrawer(cardOf(page, "vhf"), "Memories");
  const choose = (buffer) => drawer.locator("[type=file]").setInputFiles({ name: "a.csv", mimeType: "", buffer });
  await choose(Buffer.from("Name,Frequency\nBad,soon\n"));
  await sees(drawer.getByRole("alert"), /line 2/i);

  for (const [index, encoding] of ["utf8", "latin1", "utf16le"].entries()) {
    const mark = encoding === "latin1" ? "" : "\ufeff";
    await choose(Buffer.from(`${mark}Name;Frequency\r\nKöln ${index};145,725\r\nFar;433,5\r\n`, encoding));
    await sees(page.getByRole("dialog"), "Line 3 (Far) is left out");
    assert.equal((await daemon.call("list_memories")).total, index);
    await key(page.getByRole("dialog"), "Import").click();
    await sees(drawer, `Köln ${index}`);
  }
  const [download] = await Promise.all([page.waitForEvent("download"), key(drawer, "Export CSV").click()]);
  assert.equal(readFileSync(await download.path(), "utf8"), (await daemon.call("export_memories")).csv);
});

panelTest("a search reaches all of 2,500 memories", VHF, async ({ daemon, open }) => {
  const rows = Array.from({ length: 2500 }, (_, index) => `Place ${index + 1},145.5\n`);
  await daemon.call("import_memories", { csv: `Name,Frequency\n${rows.join("")}` });
  const drawer = await openDrawer(cardOf(await open(), "vhf"), "Memories");
  await sees(drawer, "200 of 2500");
  await box(drawer, "Search the memories").fill("place 2500");
  await sees(drawer, "Place 2500");
});

panelTest("scans, locks out and stops", VHF, async ({ daemon, open }) => {
  const card = cardOf(await open(), "vhf");
  const drawer = await openDrawer(card, "Scanner");
  await key(drawer, "Start scan").click();
  await sees(drawer.getByRole("alert"), /memor/);

  await box(drawer, "Channels").selectOption("List");
  await box(drawer, "Frequencies").fill("145.2, 145225 kHz 145.25");
  await key(drawer, "Start scan").click();
  await sees(drawer, "Scanning 3 channels");
  for (const hz of ["145.200", "145.225", "145.250"]) await reads(card, `${hz} MHz`);
  await key(drawer, "Lock out").click();
  await drawer.getByRole("button", { name: /^Scan .* again$/ }).click();
  await until("no lock-outs", async () => (await daemon.call("list_lock_outs")).lock_outs.length === 0);
  await key(drawer, "Stop scan").click();
  await daemon.reaches("vhf", (state) => !state.scan && state.hz === 145500000);
});

panelTest("previews a beacon, starts it, and moves the cursor", RB, async ({ daemon, open }) => {
  const drawer = await openDrawer(cardOf(await open(), "rb"), "Beacon");
  await box(drawer, "Text").fill("N0CALL");
  await box(drawer, "Nominal frequency").fill("10.14");
  await sees(drawer, "Preview: fskcw N0CALL on 10.140 MHz");
  assert.match(await drawer.getByRole("img").getAttribute("aria-label"), /\+5 Hz to 0 Hz/);
  assert.equal((await daemon.call("get_state")).pattern, null);

  await key(drawer, "Start beacon").click();
  await daemon.reaches("rb", (state) => state.pattern?.state === "running" && state.pattern.hz === 10140000);
  const later = cardOf(await open(), "rb");
  await sees(later, "Now: fskcw N0CALL");
  const cursor = () => later.locator(".cursor").getAttribute("d");
  const first = await until("a cursor", cursor);
  await until("the cursor to move", async () => ![first, ""].includes(await cursor()));
  await key(drawer, "Stop beacon").click();
  await sees(later, "No beacon is running");
});

panelTest("starts a script from a file, and WSPR", RB, async ({ daemon, open }) => {
  const drawer = await openDrawer(cardOf(await open(), "rb"), "Beacon");
  await box(drawer, "Kind").selectOption("Script");
  const buffer = Buffer.from("3\r\n0.5\r\n789A\r\n");
  await drawer.locator("[type=file]").setInputFiles({ name: "ramp.scp", mimeType: "", buffer });
  await drawer.getByRole("img", { name: /4 steps in 12 s/ }).waitFor();
  await key(drawer, "Start beacon").click();
  await daemon.reaches("rb", (state) => state.pattern?.seconds === 12);

  await box(drawer, "Kind").selectOption("WSPR");
  await box(drawer, "Call sign").fill("K1ABC");
  await box(drawer, "Locator").fill("FN42");
  await box(drawer, "Window").selectOption("30m");
  await key(drawer, "Start beacon").click();
  await daemon.reaches("rb", (state) => state.pattern?.mode === "wspr");
});

panelTest("sends Morse, and keeps a text that was refused", SPY, async ({ daemon, open }) => {
  await daemon.call("set_freq", { hz: 14030000 });
  const drawer = await openDrawer(cardOf(await open(), "spy"), "Morse");
  await box(drawer, "Message").fill("100%");
  await key(drawer, "Send").click();
  await sees(drawer.getByRole("alert"), "has no Morse");
  assert.equal(await box(drawer, "Message").inputValue(), "100%");

  await box(drawer, "WPM").fill("5");
  await box(drawer, "Message").fill("PARIS ".repeat(12));
  await key(drawer, "Send").click();
  await daemon.reaches("spy", (state) => state.morse.sending && state.morse.wpm === 5);
  await sees(drawer.locator(".ticker"), "PARIS");
  await key(drawer, "Stop Morse").click();
  await daemon.reaches("spy", (state) => !state.morse.sending && !state.ptt);
});

panelTest("a function takes its arguments, and a warning needs a yes", RB, async ({ daemon, open }) => {
  const page = await open();
  const drawer = await openDrawer(cardOf(page, "rb"), "Functions");
  await drawer.getByLabel(/^Word/).fill("00B3ABE5");
  await key(drawer, "Run").click();
  await sees(drawer, "Set word: done");

  await box(drawer, "Function").selectOption("store_default");
  await key(drawer, "Run").click();
  await sees(page.getByRole("dialog"), "it wears the EEPROM");
  await page.keyboard.press("Enter"); // the focus starts on Cancel
  await key(drawer, "Run").click();
  assert.equal((await daemon.call("get_state")).stored_word, undefined);
  await key(page.getByRole("dialog"), "Run").click();
  await daemon.reaches("rb", (state) => state.stored_word === "00B3ABE5");
});
