// The replay of a schedule. A position stands for the moment at which its firing starts, and the tokens of the firings
// that have not ended by then are on no place yet.
import { Replay } from "./replay.js";

/**
 * Times are rounded, but those that are equal stay equal.
 * @typedef {object} Timing
 * @property {number[]} times the start of each firing of δ, and then the end of the last
 * @property {string[]} labels the same, exact and with their unit
 * @property {[transition: number, end: number, ready: [place: number, time: number][]][]} firings
 */

export class TimedReplay extends Replay {
  /**
   * @param {import("./replay.js").PageData} data
   * @param {Timing} timing
   */
  constructor(data, timing) {
    super(data);
    this.timing = timing;
    this.now = 0;
    /** The transitions that are under way. @type {Set<number>} */
    this.running = new Set();
    /** The tokens as if all firings so far had ended, and those that can be taken now. */
    this.promised = this.tokens;
    this.ready = this.tokens;
  }

  /** @param {bigint} wanted */
  goTo(wanted) {
    this.tokens = this.promised;
    super.goTo(wanted);
    this.promised = this.tokens;
    [this.tokens, this.ready] = [[...this.promised], [...this.promised]];
    this.now = this.timing.times[Number(this.position)];
    this.running.clear();
    for (const [transition, end, ready] of this.timing.firings.slice(0, Number(this.position))) {
      if (end > this.now) this.running.add(transition);
      const weights = ready.some(([, time]) => time > this.now) ? this.data.transitions[transition].outputs : [];
      for (const [place, weight] of weights ?? []) {
        if (end > this.now) this.tokens[place] -= BigInt(weight);
        if (ready.some(([at, time]) => at === place && time > this.now)) this.ready[place] -= BigInt(weight);
      }
    }
  }

  /**
   * Only ready tokens can be taken, but those on their way already inhibit and take room.
   * @param {number} transition
   */
  hindrances(transition) {
    const shown = this.tokens;
    this.tokens = this.ready;
    const lacking = super.hindrances(transition).filter(({ kind }) => kind === "lacks");
    this.tokens = this.promised;
    const barring = super.hindrances(transition).filter(({ kind }) => kind !== "lacks");
    this.tokens = shown;
    return [...lacking, ...barring];
  }
}
