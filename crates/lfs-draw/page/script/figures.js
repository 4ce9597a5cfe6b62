// Keeps the drawn net current: tokens, counts left, what is enabled and what fires next.
import { colourLines, coloursOn } from "./colours.js";
import { byId, setText } from "./dom.js";
import { brief } from "./numbers.js";

/** Tokens are dots up to this number. */
const MOST_DOTS = 5n;

/** @typedef {import("./replay.js").FigureData & { element: SVGGElement }} Figure */

/**
 * The nodes that are drawn, places first.
 * @param {import("./replay.js").PageData} data
 * @returns {Figure[]}
 */
export function findFigures(data) {
  return data.figures.map((figure) => ({ ...figure, element: byId(figure.key, SVGGElement) }));
}

/**
 * A place's tokens, or the firings that X still asks of a transition: null if it never asked for any.
 * @param {import("./replay.js").Replay} replay
 * @param {Figure} figure
 */
export function numberOf(replay, { isPlace, ranks }) {
  const numbers = ranks.flatMap((rank) => (isPlace ? replay.tokens[rank] : replay.left(rank)) ?? []);
  return isPlace || numbers.length > 0 ? numbers.reduce((sum, number) => sum + number, 0n) : null;
}

/**
 * Whether a transition can fire now; a coloured one, in some binding.
 * @param {import("./replay.js").Replay} replay
 * @param {Figure} figure
 */
export function isEnabled(replay, { ranks }) {
  return ranks.some((rank) => replay.hindrances(rank).length === 0);
}

/** @type {Map<Figure, (colours: string[]) => void>} */
const colourWriters = new Map();

/**
 * @param {import("./replay.js").Replay} replay
 * @param {Figure[]} figures
 */
export function showFigures(replay, figures) {
  const { next } = replay;
  for (const figure of figures) {
    const { element, ranks } = figure;
    const [text, number] = [element.querySelector("text"), numberOf(replay, figure)];
    if (figure.isPlace) {
      const tokens = number ?? 0n;
      const [use, dots] = [element.querySelector("use"), `#dots${tokens <= MOST_DOTS ? tokens : 0}`];
      if (use?.getAttribute("href") !== dots) use?.setAttribute("href", dots);
      setText(text, tokens <= MOST_DOTS ? "" : brief(tokens));
      if (figure.isColoured && !colourWriters.has(figure)) colourWriters.set(figure, colourLines(figure));
      colourWriters.get(figure)?.(coloursOn(replay, ranks));
    } else {
      const count = number === null ? "" : number === 0n ? "✓" : `×${brief(number)}`;
      setText(text, count);
      text?.classList.toggle("long", count.length > 4);
      element.classList.toggle("enabled", isEnabled(replay, figure));
      element.classList.toggle("next", next !== null && ranks.includes(next));
    }
  }
  const net = byId("net", SVGSVGElement);
  net.classList.toggle("at-end", next === null);
  net.querySelectorAll(".arc.next").forEach((arc) => arc.classList.remove("next"));
  const figure = net.querySelector(":scope > .next")?.id;
  if (figure) net.querySelectorAll(`[data-ends~="${figure}"]`).forEach((arc) => arc.classList.add("next"));
}

/**
 * Puts a disc behind one node, or behind none.
 * @param {Figure | undefined} figure
 */
export function highlight(figure) {
  document.querySelector(".halo")?.remove();
  if (!figure) return;
  const halo = document.createElementNS("http://www.w3.org/2000/svg", "circle");
  halo.classList.add("halo");
  halo.setAttribute("r", "28");
  halo.setAttribute("transform", figure.element.getAttribute("transform") ?? "");
  byId("net", SVGSVGElement).prepend(halo);
}
