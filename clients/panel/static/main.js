// Puts the page together, and brings it up to date after each connection.
import { Account } from "./account.js";
import { clientList } from "./clients.js";
import { byId, setText } from "./dom.js";
import { Link } from "./link.js";
import { Notice } from "./notice.js";
import { Station } from "./station.js";
import { setUpStop } from "./stop.js";
import { setUpTheme } from "./theme.js";
import { transmitLog } from "./transmit-log.js";

const LOST = "The link to shackd is lost, so these readings are old. Reconnecting…";
const UNREACHED = "There is no link to shackd. Trying again…";
// A browser asks about a certificate only when it loads a page, and tells a script nothing.
const CERTIFICATE = "If shackd is running, this browser may be refusing its certificate: " +
  "reload the page, or give shackd one that this device trusts.";

const link = new Link();
const station = new Station(link);
const account = new Account(link, () => refresh());
const stop = setUpStop(() => station.radios);
const log = transmitLog(link);
const clients = clientList(link);
const notice = new Notice();
let refreshing = Promise.resolve();
let awaitingLogin = false;

function explainLoss() {
  const news = station.radios.length > 0 ? LOST : UNREACHED;
  return link.keepsFailing && location.protocol === "https:" ? `${news} ${CERTIFICATE}` : news;
}

/** @param {boolean} up */
function showLink(up) {
  document.body.dataset.link = up ? "up" : "down";
  byId("link").dataset.lit = up ? "green" : "red";
  setText(byId("link"), up ? "Linked" : "No link");
  setText(byId("lost"), up ? "" : explainLoss());
  showTitle();
}

function showTitle() {
  const keyed = station.radios.filter((radio) => radio.state.ptt).map((radio) => radio.name);
  if (!link.up) document.title = "No link · shackd";
  else document.title = keyed.length > 0 ? `On air: ${keyed.join(", ")} · shackd` : "shackd";
}

async function load() {
  const identity = await link.identify();
  account.show(identity);
  await station.load(identity);
  stop.refresh();
  showLink(true);
  awaitingLogin = station.radios.length === 0;
  byId("station").hidden = awaitingLogin;
  if (!awaitingLogin) await Promise.all([log.load(station.radios), clients.load()]);
}

/** One refresh runs at a time. @param {() => unknown} [first] */
function refresh(first) {
  refreshing = refreshing.then(async () => {
    try {
      await first?.();
      await load();
      notice.clear();
    } catch (error) {
      if (link.up) notice.fail(error);
    }
  });
}

setUpTheme();
byId("alerts").append(notice.element);
byId("station").append(log.element, clients.element);
link.on("up", () => refresh(() => account.resume()));
link.on("down", () => {
  // shackd turns away a connection that has not logged in after a while, which is no fault.
  if (!awaitingLogin) showLink(false);
  awaitingLogin = false;
});
link.on("notification", ({ method }) => (method === "reloaded" ? refresh() : showTitle()));
link.connect();
