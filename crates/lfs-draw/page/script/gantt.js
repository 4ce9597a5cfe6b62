// Keeps the Gantt chart current: the time, and which firings are under way. A click on a bar goes to its start.
import { byId, setText } from "./dom.js";

export class Gantt {
  /**
   * @param {import("./timed.js").TimedReplay} replay
   * @param {(position: bigint) => void} goTo
   */
  constructor(replay, goTo) {
    this.replay = replay;
    this.chart = byId("gantt", SVGSVGElement);
    this.cursor = this.chart.querySelector(".now");
    this.bars = [...this.chart.querySelectorAll(".bar")].map((element) => ({
      element,
      firing: Number(element.getAttribute("data-firing")),
      until: Number(element.getAttribute("data-until")),
    }));
    this.chart.addEventListener("click", ({ target }) => {
      const bar = this.bars.find(({ element }) => target instanceof Node && element.contains(target));
      if (bar) goTo(BigInt(bar.firing));
    });
  }

  show() {
    const { replay, cursor } = this;
    const position = Number(replay.position);
    for (const { element, firing, until } of this.bars) {
      element.classList.toggle("later", firing > position);
      element.classList.toggle("next", firing === position);
      element.classList.toggle("running", firing < position && until > replay.now);
    }
    const x = Number(cursor?.getAttribute("data-left")) + replay.now * Number(cursor?.getAttribute("data-scale"));
    cursor?.setAttribute("transform", `translate(${x} 0)`);
    setText(byId("clock", HTMLElement), `Time ${replay.timing.labels[position]}`);
    for (const { key, ranks } of replay.data.figures.filter(({ isPlace }) => !isPlace)) {
      const isRunning = ranks.some((rank) => replay.running.has(rank));
      byId(key, SVGGElement).classList.toggle("running", isRunning);
    }
  }
}
