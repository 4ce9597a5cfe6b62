// The net and its state at one position of δ. Knows nothing of the document.
import { larger, smaller } from "./numbers.js";
import { firingAt, parseBlock, tally } from "./sequence.js";

/**
 * A node that is drawn. A coloured one stands for several of the places or transitions that are replayed.
 * @typedef {object} FigureData
 * @property {string} key the id of its SVG element
 * @property {string} name
 * @property {string} id
 * @property {boolean} isPlace
 * @property {boolean} isColoured whether it is a place whose tokens have colours
 * @property {number[]} ranks those of the places or transitions that it stands for
 */

/** @typedef {[place: number, weight: string][]} ArcData */

/**
 * @typedef {object} PageData
 * @property {FigureData[]} figures
 * @property {{ name: string, colour?: string, tokens: string, capacity?: string }[]} places
 * @property {{ name: string, count?: string, inputs?: ArcData, outputs?: ArcData, inhibitors?: ArcData }[]} transitions
 * @property {import("./sequence.js").ItemList} sequence the legal beginning of δ
 * @property {number | null} failing the transition that follows it and is not enabled
 * @property {boolean} stuck whether δ stops short of what was asked
 * @property {import("./timed.js").Timing} [timing] if δ is a schedule
 */

/** @typedef {{ place: number, kind: "lacks" | "inhibits" | "full", has: bigint, bound: bigint }} Hindrance */

const MOST_TOKENS = 2n ** 64n - 1n;

export class Replay {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    this.sequence = parseBlock(data.sequence);
    this.length = this.sequence.length;
    this.start = data.places.map((place) => BigInt(place.tokens));
    /** How many firings are done. */
    this.position = 0n;
    this.tokens = [...this.start];
    this.fired = data.transitions.map(() => 0n);
  }

  /** The transition that fires next; null at the end. */
  get next() {
    return this.position < this.length ? firingAt(this.sequence, this.position) : null;
  }

  /** @param {bigint} wanted a position; one outside δ means its nearer end */
  goTo(wanted) {
    const position = larger(0n, smaller(wanted, this.length));
    const step = position - this.position;
    if (step === 1n || step === -1n) {
      const transition = firingAt(this.sequence, smaller(position, this.position));
      this.fired[transition] += step;
      this.#apply(transition, step);
    } else if (step !== 0n) {
      this.tokens = [...this.start];
      tally(this.sequence, position, 1n, this.fired.fill(0n));
      this.fired.forEach((times, transition) => this.#apply(transition, times));
    }
    this.position = position;
  }

  /**
   * @param {number} transition
   * @param {bigint} times
   */
  #apply(transition, times) {
    const { inputs = [], outputs = [] } = this.data.transitions[transition];
    for (const [place, weight] of inputs) this.tokens[place] -= times * BigInt(weight);
    for (const [place, weight] of outputs) this.tokens[place] += times * BigInt(weight);
  }

  /**
   * What one firing adds to some places together.
   * @param {number} transition
   * @param {Set<number>} places
   */
  effect(transition, places) {
    const { inputs = [], outputs = [] } = this.data.transitions[transition];
    const weight = (/** @type {ArcData} */ arcs) =>
      arcs.reduce((sum, [place, each]) => (places.has(place) ? sum + BigInt(each) : sum), 0n);
    return weight(outputs) - weight(inputs);
  }

  /**
   * How often X still asks for a transition; null if it never did.
   * @param {number} transition
   */
  left(transition) {
    const { count } = this.data.transitions[transition];
    return count === undefined ? null : larger(0n, BigInt(count) - this.fired[transition]);
  }

  /**
   * All that keeps a transition from firing now. A capacity bounds what the firing leaves.
   * @param {number} transition
   */
  hindrances(transition) {
    const { inputs = [], outputs = [], inhibitors = [] } = this.data.transitions[transition];
    /** @type {Hindrance[]} */
    const found = [];
    const taken = new Map(inputs);
    for (const [place, weight] of inputs) {
      const [has, bound] = [this.tokens[place], BigInt(weight)];
      if (has < bound) found.push({ place, kind: "lacks", has, bound });
    }
    for (const [place, weight] of inhibitors) {
      const [has, bound] = [this.tokens[place], BigInt(weight)];
      if (has >= bound) found.push({ place, kind: "inhibits", has, bound });
    }
    for (const [place, weight] of outputs) {
      const [has, bound] = [this.tokens[place], BigInt(this.data.places[place].capacity ?? MOST_TOKENS)];
      const wouldHold = larger(0n, has - BigInt(taken.get(place) ?? 0)) + BigInt(weight);
      if (wouldHold > bound) found.push({ place, kind: "full", has, bound });
    }
    return found;
  }
}
