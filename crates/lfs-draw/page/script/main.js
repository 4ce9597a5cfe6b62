// Joins the parts of the page: one replay, and the views that show it.
import { Controls } from "./controls.js";
import { byId } from "./dom.js";
import { findFigures, highlight, showFigures } from "./figures.js";
import { Gantt } from "./gantt.js";
import { larger } from "./numbers.js";
import { Panel } from "./panel.js";
import { Plot } from "./plot.js";
import { Replay } from "./replay.js";
import { offerSearch } from "./search.js";
import { Strip } from "./strip.js";
import { TimedReplay } from "./timed.js";
import { Viewport } from "./viewport.js";

const ZOOM_STEP = 1.4;

/** @type {import("./replay.js").PageData} */
const data = JSON.parse(byId("data", HTMLScriptElement).text);
const replay = data.timing ? new TimedReplay(data, data.timing) : new Replay(data);
byId("player", HTMLElement).hidden = replay.length === 0n && !replay.data.stuck;
const figures = findFigures(replay.data);
const places = figures.filter((figure) => figure.isPlace);
const viewport = new Viewport(byId("net", SVGSVGElement));
const controls = new Controls(replay, move);
const panel = new Panel(replay, figures, choose);
const strip = new Strip(replay, (position) => controls.goTo(position));
const plot = new Plot(replay, places, (position) => controls.goTo(position));
const gantt = replay instanceof TimedReplay ? new Gantt(replay, (position) => controls.goTo(position)) : null;

/** @param {bigint} position */
function move(position) {
  replay.goTo(position);
  showFigures(replay, figures);
  for (const view of [controls, panel, strip, plot, gantt]) view?.show();
  const next = figures.find(({ element }) => element.classList.contains("next"));
  if (next) viewport.follow(next.element);
}

/** @param {import("./figures.js").Figure | undefined} figure */
function choose(figure) {
  highlight(figure);
  panel.mark(figure);
  if (figure) viewport.reveal(figure.element);
  if (figure?.isPlace) plot.choose(figure);
}

const leap = larger(1n, replay.length / 10n);

/** @type {Record<string, (() => void) | undefined>} */
const keys = {
  ArrowLeft: () => controls.step(-1n),
  ArrowRight: () => controls.step(1n),
  PageUp: () => controls.step(-leap),
  PageDown: () => controls.step(leap),
  Home: () => controls.goTo(0n),
  End: () => controls.goTo(replay.length),
  " ": () => controls.togglePlay(),
  "+": () => viewport.zoom(ZOOM_STEP),
  "=": () => viewport.zoom(ZOOM_STEP),
  "-": () => viewport.zoom(1 / ZOOM_STEP),
  0: () => viewport.fit(),
  "/": () => byId("search", HTMLInputElement).select(),
};

addEventListener("keydown", (event) => {
  const action = keys[event.key];
  // A control that has a use for the key keeps it.
  const keepers = `select, input:not([type=range])${event.key === " " ? ", button" : ""}`;
  const isTaken = event.target instanceof Element && event.target.matches(keepers);
  if (!action || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
byId("zoom-in", HTMLElement).addEventListener("click", () => viewport.zoom(ZOOM_STEP));
byId("zoom-out", HTMLElement).addEventListener("click", () => viewport.zoom(1 / ZOOM_STEP));
byId("fit", HTMLElement).addEventListener("click", () => viewport.fit());
viewport.svg.addEventListener("click", ({ target }) => {
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  if (!viewport.wasDragged) choose(figures.find(({ element }) => target instanceof Node && element.contains(target)));
});
offerSearch(figures, choose);

// A "no" opens where δ gets stuck, on a place that is to blame. Otherwise the plot starts on a place that changes.
move(replay.data.stuck ? replay.length : 0n);
const having = (/** @type {string} */ selector) => places.find(({ element }) => element.querySelector(selector));
const culprit = having(".reason") ?? having(".blocking");
const { next } = replay;
const changing = places.find(({ ranks }) => next !== null && replay.effect(next, new Set(ranks)) !== 0n);
const plotted = culprit ?? changing ?? places.at(0);
if (plotted) plot.choose(plotted);
const first = culprit ?? figures.find(({ element }) => element.classList.contains("next"));
const marked = places.find(({ ranks }) => ranks.some((rank) => replay.tokens[rank] > 0n));
const focus = first ?? marked ?? figures.at(0);
if (focus) viewport.reveal(focus.element);
