// The state in words and exact numbers: the tables beside the net, and the line under δ.
import { coloursOn } from "./colours.js";
import { byId, make, setText } from "./dom.js";
import { isEnabled, numberOf } from "./figures.js";
import { grouped } from "./numbers.js";

/** The status line names so many transitions, and so many places for each. */
const MOST_NAMED = 3;

export class Panel {
  /**
   * @param {import("./replay.js").Replay} replay
   * @param {import("./figures.js").Figure[]} figures
   * @param {(figure: import("./figures.js").Figure) => void} choose
   */
  constructor(replay, figures, choose) {
    this.replay = replay;
    this.reason = new Set(figures.filter(({ element }) => element.querySelector(".reason")).flatMap((it) => it.ranks));
    this.rows = figures.map((figure) => {
      const name = make("td", "", make("button", "", figure.name), figure.isColoured ? make("small", "") : "");
      const row = make("tr", "", name, ...(figure.isPlace ? [] : [make("td", "state")]), make("td", ""));
      row.dataset.id = row.title = figure.id;
      row.addEventListener("click", () => choose(figure));
      byId(figure.isPlace ? "place-rows" : "transition-rows", HTMLElement).append(row);
      return { figure, row };
    });
  }

  show() {
    const { replay } = this;
    const { next } = replay;
    for (const { figure, row } of this.rows) {
      const { ranks, isPlace } = figure;
      const number = numberOf(replay, figure);
      const [before, text] = [row.lastElementChild?.textContent, number === null ? "–" : grouped(number)];
      setText(row.lastElementChild, text);
      if (isPlace) {
        row.classList.toggle("changed", before !== "" && before !== text);
        if (figure.isColoured) setText(row.querySelector("small"), coloursOn(replay, ranks).join(", "));
      } else {
        setText(row.cells[1], isEnabled(replay, figure) ? "enabled" : "");
        row.classList.toggle("next", next !== null && ranks.includes(next));
      }
    }
    const status = byId("status", HTMLElement);
    status.classList.toggle("stuck", next === null && replay.data.stuck);
    setText(status, next === null ? this.#ending() : `Next: ${replay.data.transitions[next].name}`);
  }

  /** @param {import("./figures.js").Figure | undefined} chosen */
  mark(chosen) {
    for (const { figure, row } of this.rows) row.classList.toggle("chosen", figure === chosen);
  }

  #ending() {
    const { replay } = this;
    const { failing, stuck, transitions } = replay.data;
    if (failing !== null) return `Firing ${grouped(replay.length + 1n)} fails. ${this.#why(failing)}`;
    if (!stuck) return "All of δ has fired.";
    const drawn = new Set(this.rows.flatMap(({ figure }) => (figure.isPlace ? [] : figure.ranks)));
    const starved = transitions.flatMap((_, rank) => (replay.left(rank) && drawn.has(rank) ? [rank] : []));
    const isVictim = (/** @type {number} */ rank) =>
      replay.hindrances(rank).some(({ place }) => this.reason.has(place));
    starved.sort((a, b) => Number(isVictim(b)) - Number(isVictim(a)));
    const more = starved.length > MOST_NAMED ? ["Others are left too."] : [];
    return ["δ stops here.", ...starved.slice(0, MOST_NAMED).map((rank) => this.#why(rank)), ...more].join(" ");
  }

  /** @param {number} transition */
  #why(transition) {
    const { places, transitions } = this.replay.data;
    const causes = this.replay.hindrances(transition).map(({ place, kind, has, bound }) => {
      const { name } = places[place];
      if (kind === "lacks") return `lacks ${grouped(bound - has)} on ${name}`;
      return kind === "inhibits" ? `is inhibited by ${name}` : `has no room on ${name}`;
    });
    if (causes.length > MOST_NAMED) causes.splice(MOST_NAMED, Infinity, "…");
    return `${transitions[transition].name} ${causes.join(", ") || "could still fire"}.`;
  }
}
