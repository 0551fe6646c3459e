// Who is connected.
import { figure, html, row, table } from "./dom.js";
import { formatUtc } from "./format.js";
import { Notice } from "./notice.js";

/** @param {import("./link.js").Link} link */
export function clientList(link) {
  const list = table("Connected", ["Client", "Token", "Since, UTC"], "Nobody.");
  const notice = new Notice();

  /** @param {Client} client */
  const clientRow = ({ name, token, since, transmitting }) => row(
    html("span", {}, name,
      name === link.name && html("small", {}, " this\u00a0page"),
      transmitting && html("strong", { class: "fault" }, " on\u00a0air")),
    token ?? "—",
    figure(formatUtc(since)),
  );
  const load = () => notice.attempt(async () => list.show((await link.call("list_clients")).map(clientRow)));

  link.on("notification", ({ method }) => method === "clients" && load());
  return {
    element: html("section", { class: "plate" }, html("h2", {}, "Connected"), list.element, notice.element),
    load,
  };
}
