// The tokens of a coloured place, in words.
import { byId } from "./dom.js";
import { grouped } from "./numbers.js";

/** The net shows them in so many lines of so many characters, as the still picture does. */
const COLOUR_LINES = 3;
const COLOUR_COLUMNS = 28;
const LINE_HEIGHT = 13;

/**
 * Each colour that is on a place now, such as `2×red`.
 * @param {import("./replay.js").Replay} replay
 * @param {number[]} copies
 */
export function coloursOn(replay, copies) {
  return copies.flatMap((place) => {
    const [{ colour }, tokens] = [replay.data.places[place], replay.tokens[place]];
    return colour === undefined || tokens === 0n ? [] : [tokens === 1n ? colour : `${grouped(tokens)}×${colour}`];
  });
}

/**
 * Finds room for the lines in a place's label, and returns what fills them.
 * @param {import("./figures.js").Figure} place
 * @returns {(colours: string[]) => void}
 */
export function colourLines({ key, element }) {
  const label = byId(`${key}-label`, SVGGElement);
  const lines = [...label.querySelectorAll(".colours")];
  const texts = [...label.querySelectorAll(":scope > text[text-anchor]")];
  const heights = texts.map((text) => Number(text.getAttribute("y")));
  // Further lines go on the side that is away from the place.
  const goesUp = Math.max(...heights) < element.transform.baseVal.getItem(0).matrix.f;
  const added = Array.from({ length: COLOUR_LINES - lines.length }, (_, at) => {
    const line = label.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "text"));
    line.classList.add("colours");
    for (const name of ["x", "text-anchor"]) line.setAttribute(name, texts[0].getAttribute(name) ?? "");
    const offset = LINE_HEIGHT * (at + 1) + 1;
    line.setAttribute("y", String(goesUp ? Math.min(...heights) - offset : Math.max(...heights) + offset));
    return line;
  });
  return (colours) => {
    const wrapped = wrap(colours);
    [...lines, ...added].forEach((line, at) => (line.textContent = wrapped[at] ?? ""));
  };
}

/** @param {string[]} colours */
function wrap(colours) {
  /** @type {string[]} */
  const lines = [];
  for (const colour of colours) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + colour.length < COLOUR_COLUMNS) lines[last] += `, ${colour}`;
    else if (lines.length < COLOUR_LINES) lines.push(colour);
    else return [...lines.slice(0, last), `${lines[last]}, …`];
  }
  return lines;
}
