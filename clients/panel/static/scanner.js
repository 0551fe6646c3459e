// The drawer of the scanner, with what it has heard.
import { button, field, figure, fill, form, html, input, row, select, setText, submit, table } from "./dom.js";
import { formatHz, formatLength, formatUtc, parseHz } from "./format.js";
import { Notice } from "./notice.js";

const SIGNALS_MAX = 50;
const DEAF = "The squelch is not wired, so a scan steps on a timer and hears nothing.";
const PHASES = { moving: "Scanning", signal: "On a signal", holding: "Waiting after a signal", paused: "Paused" };

/** @typedef {import("./radio.js").Radio} Radio */

/**
 * "145.5x8 145.525" is two channels, the first visited eight times as often.
 * @param {string} text @param {Caps} caps
 */
function parseChannels(text, caps) {
  const items = text.replace(/\s+(?=[km]?hz|[km]\b)/gi, "").split(/[,;]?\s+|;/).filter(Boolean).map((item) => {
    const [, hz, weight = "1"] = /^(.*?)(?:x(\d+))?$/i.exec(item) ?? [];
    return { hz: parseHz(hz, caps), weight: Number(weight) };
  });
  const weighted = items.some((item) => item.weight !== 1);
  return { channels: items.map((item) => item.hz), weights: weighted ? items.map((item) => item.weight) : undefined };
}

/** @param {Radio} radio @param {Notice} notice */
function startForm(radio, notice) {
  const { caps } = radio;
  const [list, from, to, step] = [input(), input(), input(), input({ placeholder: "default" })];
  const plan = select([["cept", "CEPT"], ["uk", "UK"], ["80", "Both"]]);
  const stepHz = () => (step.value.trim() ? parseHz(step.value, { min_hz: caps.step_hz, max_hz: 99999 }) : undefined);
  const stepField = field("Scan step", step);
  /** @type {Record<string, {fields: HTMLElement[], params: () => Params}>} */
  const sources = {
    Memories: { fields: [], params: () => ({ memories: true }) },
    "This band": { fields: [stepField], params: () => ({ band: true, step_hz: stepHz() }) },
    Range: {
      fields: [field("From", from), field("To", to), stepField],
      params: () => ({ range: [parseHz(from.value, caps), parseHz(to.value, caps)], step_hz: stepHz() }),
    },
    List: { fields: [field("Frequencies", list, "wide")], params: () => parseChannels(list.value, caps) },
  };
  if (caps.min_hz <= 26965e3 && caps.max_hz >= 27405e3) {
    sources.CB = { fields: [field("Plan", plan)], params: () => ({ cb: plan.value }) };
  }
  const source = select(Object.keys(sources));
  const details = html("div", { class: "contents" });
  source.addEventListener("change", () => fill(details, ...sources[source.value].fields));
  const start = () => notice.attempt(() => radio.call("start_scan", sources[source.value].params()));
  return form(start, field("Channels", source), details, submit("Start scan"));
}

/** @param {Radio} radio @param {Notice} notice */
function lockOuts(radio, notice) {
  const element = html("div", { class: "row chips" });
  /** @param {string} method @param {number} [hz] */
  const change = (method, hz) => notice.attempt(() => radio.call(method, { hz }).then(load));
  /** @param {number} hz */
  const chip = (hz) => radio.may("tune")
    ? button(`${formatHz(hz)} ×`, () => change("clear_lock_out", hz), { "aria-label": `Scan ${formatHz(hz)} again` })
    : figure(formatHz(hz));
  async function load() {
    const { lock_outs } = await radio.call("list_lock_outs");
    fill(element, lock_outs.length > 0 && html("span", { class: "hint" }, "Locked out"), ...lock_outs.map(chip));
  }
  return { element, load, add: () => change("lock_out") };
}

/** @param {number} count */
const channelCount = (count) => (count === 1 ? "1 channel" : `${count} channels`);

/** @param {Radio} radio */
export function scanner(radio) {
  const notice = new Notice();
  const quiet = radio.caps.has_dcd ? "No signals heard yet." : DEAF;
  const activity = table("Signals heard", ["UTC", "Frequency", "Name", "Length"], quiet);
  const locked = lockOuts(radio, notice);
  const status = html("p", { class: "lamp state", role: "status" });
  /** @param {string} method @param {Params} [params] */
  const send = (method, params) => () => notice.attempt(() => radio.call(method, params));
  const keys = html("div", { class: "keys" },
    button("Skip", send("skip_channel")),
    button("Lock out", locked.add),
    button("Stay", send("stop_scan", { stay: true })),
    button("Stop scan", send("stop_scan")));

  const load = () => notice.guard(async () => {
    /** @type {[{signals: Signal[]}, void]} */
    const [{ signals }] = await Promise.all([radio.call("get_scan_log", { limit: SIGNALS_MAX }), locked.load()]);
    activity.show(signals.reverse().map(({ time, hz, name, seconds }) => {
      const length = seconds === null ? "now" : formatLength(seconds);
      return row(figure(formatUtc(time)), figure(formatHz(hz)), name, figure(length));
    }));
  });

  let ending = "";
  function draw() {
    const { scan } = radio.state;
    keys.hidden = !scan;
    status.dataset.lit = !scan ? "" : scan.state === "signal" ? "green" : "amber";
    // The channels of a moving scan are left to the display: a screen reader could not keep up.
    if (!scan) setText(status, `Not scanning${ending}`);
    else if (scan.state === "moving") setText(status, `Scanning ${channelCount(scan.channels)}`);
    else setText(status, `${PHASES[scan.state]}: ${formatHz(scan.hz)} ${scan.name ?? ""}`);
  }
  radio.watch(draw);
  radio.on("scan_ended", ({ reason }) => {
    ending = `: ${reason}`;
    draw();
    load();
  });
  radio.on("signal", load);
  radio.on("resumed", load);
  load();
  const tunes = radio.may("tune");
  return [tunes && startForm(radio, notice), notice.element, tunes && keys, status, locked.element, activity.element];
}
