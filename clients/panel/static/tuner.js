// The frequency under the user's hand. It is shown at once, and stands until the radio has it.
import { Events } from "./events.js";

const FINEST_HZ = 0.01;

/** @param {number} hz */
const tidy = (hz) => Number(hz.toFixed(6));

/** Emits "change". */
export class Tuner extends Events {
  #radio;
  #notice;
  /** @type {number | null} */
  #wanted = null;
  /** The last tuning, and what the radio rounded it to. */
  #last = { asked: NaN, made: NaN };

  /** @param {import("./radio.js").Radio} radio @param {import("./notice.js").Notice} notice */
  constructor(radio, notice) {
    super();
    this.#radio = radio;
    this.#notice = notice;
    /** The smallest step that the panel offers. */
    this.finest = Math.max(radio.caps.step_hz, FINEST_HZ);
    /** The dial's step, until the user picks a digit. */
    this.step = this.finest;
    let dialStep = 0;
    radio.watch((state) => {
      if (state.step_hz !== dialStep) this.step = Math.max(state.step_hz, this.finest);
      dialStep = state.step_hz;
      this.emit("change");
    });
  }

  get hz() {
    return this.#wanted ?? this.#radio.state.hz;
  }

  /** Where steps count from. A synthesizer's rounding must not add up over many of them. */
  get origin() {
    const { asked, made } = this.#last;
    const rounded = this.hz === made && this.finest === FINEST_HZ;
    return rounded ? asked : this.hz;
  }

  /** @param {number} hz */
  setStep(hz) {
    this.step = tidy(Math.max(hz, this.finest));
    this.emit("change");
  }

  /** @param {number} steps @param {number} [from] */
  turn(steps, from = this.origin) {
    const { min_hz, max_hz } = this.#radio.caps;
    const hz = Math.round((from + steps * this.step) / this.finest) * this.finest;
    const within = tidy(Math.min(Math.max(hz, min_hz), max_hz));
    if (within !== this.origin) this.tune(within);
  }

  /** @param {number} hz */
  tune(hz) {
    const idle = this.#wanted === null;
    this.#wanted = hz;
    this.emit("change");
    if (idle) this.#notice.attempt(() => this.#send());
  }

  // One request is under way at a time, so a slow link never builds a backlog.
  async #send() {
    try {
      for (let asked = NaN; this.#wanted !== null && this.#wanted !== asked;) {
        asked = this.#wanted;
        /** @type {State} */
        const state = await this.#radio.call("set_freq", { hz: asked });
        this.#last = { asked, made: state.hz };
        this.#radio.emit("state", state);
      }
    } finally {
      this.#wanted = null;
      this.emit("change");
    }
  }
}
