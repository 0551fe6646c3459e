// Keeps the cards in step with the daemon's radios and this client's rights.
import { card } from "./card.js";
import { byId, fill, html } from "./dom.js";
import { Radio } from "./radio.js";

export class Station {
  #link;
  /** @type {Map<string, {radio: Radio, element: HTMLElement, shape: string}>} */
  #cards = new Map();

  /** @param {import("./link.js").Link} link */
  constructor(link) {
    this.#link = link;
    link.on("down", () => this.radios.forEach((radio) => radio.emit("down")));
    link.on("notification", ({ method, params }) => this.#cards.get(params?.radio)?.radio.emit(method, params));
  }

  get radios() {
    return [...this.#cards.values()].map(({ radio }) => radio);
  }

  /** A card that has not changed is kept, with whatever was typed into it. @param {Identity} identity */
  async load(identity) {
    const rightsOn = (/** @type {Caps} */ caps) => identity.rights[caps.name] ?? [];
    const seesAny = Object.values(identity.rights).some((rights) => rights.length > 0);
    /** @type {Caps[]} */
    const listed = seesAny ? await this.#link.call("list_radios") : [];
    const visible = listed.filter((caps) => rightsOn(caps).length > 0);
    const states = await Promise.all(visible.map((caps) => this.#link.call("get_state", { radio: caps.name })));

    const before = this.#cards;
    this.#cards = new Map(visible.map((caps, index) => {
      const shape = JSON.stringify([caps, rightsOn(caps)]);
      const kept = before.get(caps.name);
      if (kept?.shape === shape) {
        before.delete(caps.name);
        kept.radio.emit("state", states[index]);
        kept.radio.emit("resumed");
        return [caps.name, kept];
      }
      const radio = new Radio(this.#link, caps, rightsOn(caps), states[index]);
      return [caps.name, { radio, element: card(radio), shape }];
    }));
    for (const { radio } of before.values()) radio.emit("removed");
    this.#place();
    await Promise.all(this.radios.map((radio) => radio.call("subscribe")));
  }

  #place() {
    const rack = byId("radios");
    const elements = [...this.#cards.values()].map(({ element }) => element);
    const inPlace = elements.length === rack.children.length && elements.every((each, i) => each === rack.children[i]);
    if (inPlace) return; // moving a card would take the focus from it
    fill(rack, ...elements);
    fill(byId("jump"), ...this.radios.map(jumpLink));
  }
}

/** @param {Radio} radio */
function jumpLink(radio) {
  const link = html("a", { href: `#radio-${radio.name}` }, radio.name);
  radio.watch((state) => link.classList.toggle("on-air", state.ptt));
  return link;
}
