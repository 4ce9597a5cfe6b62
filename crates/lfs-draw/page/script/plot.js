// The plot of one place's tokens along δ. Where a column stands for many firings, it spans their least and most.
import { extremesOf, traceCurve } from "./curve.js";
import { byId, setText } from "./dom.js";
import { brief, grouped, larger, smaller } from "./numbers.js";

const MOST_COLUMNS = 280n;

export class Plot {
  /**
   * @param {import("./replay.js").Replay} replay
   * @param {import("./figures.js").Figure[]} places
   * @param {(position: bigint) => void} goTo
   */
  constructor(replay, places, goTo) {
    this.replay = replay;
    this.places = places;
    this.menu = byId("plotted", HTMLSelectElement);
    this.menu.append(...places.map(({ name }) => new Option(name)));
    this.menu.addEventListener("change", () => this.choose(places[this.menu.selectedIndex]));
    const chart = byId("curve", SVGSVGElement);
    chart.addEventListener("click", (event) => {
      const { left, width } = chart.getBoundingClientRect();
      goTo(((replay.length + 1n) * BigInt(Math.round((1000 * (event.clientX - left)) / width))) / 1000n);
    });
    byId("plot", HTMLElement).hidden = replay.length === 0n || places.length === 0;
  }

  /** @param {import("./figures.js").Figure} place */
  choose(place) {
    const { replay } = this;
    this.menu.selectedIndex = this.places.indexOf(place);
    const copies = new Set(place.ranks);
    const start = place.ranks.reduce((sum, rank) => sum + replay.start[rank], 0n);
    const effects = replay.data.transitions.map((_, transition) => replay.effect(transition, copies));
    const curve = traceCurve(replay.sequence, effects);
    const [least, most] = curve.extremes.map((change) => start + change);
    const top = larger(most, 1n);
    const columns = smaller(replay.length + 1n, MOST_COLUMNS);
    /** @type {string[][]} */
    const [lower, upper] = [[], []];
    for (let column = 0n; column < columns; column++) {
      const [from, until] = [column, column + 1n].map((edge) => (edge * (replay.length + 1n)) / columns);
      const [left, right] = [column, column + 1n].map((edge) => Number(edge) / Number(columns));
      const heights = extremesOf(curve, from, until - 1n).map((change) => Number(start + change));
      const [low, high] = heights.map((height) => 1 - height / Number(top));
      lower.push(`${left} ${low}`, `${right} ${low}`);
      upper.push(`${left} ${high}`, `${right} ${high}`);
    }
    byId("area", SVGPathElement).setAttribute("d", `M0 1L${upper.join("L")}L1 1Z`);
    byId("band", SVGPathElement).setAttribute("d", `M${[...upper, ...lower.reverse()].join("L")}Z`);
    setText(byId("most", HTMLElement), brief(top));
    setText(byId("range", HTMLElement), `least ${grouped(least)}, most ${grouped(most)}`);
  }

  show() {
    const x = (Number(this.replay.position) + 0.5) / (Number(this.replay.length) + 1);
    byId("cursor", SVGPathElement).setAttribute("d", `M${x} 0V1`);
  }
}
