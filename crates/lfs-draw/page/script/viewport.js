// Pan and zoom, by mouse, wheel, one finger or two.
import { Overview } from "./overview.js";

/** Screen pixels for each unit of the drawing. */
const LARGEST_FIT = 1.5;
const LARGEST_SCALE = 6;
const LEGIBLE_SCALE = 0.9;

/** Below this a name is under 9 pixels high. A net that fits only when smaller opens on a part. */
const LEAST_LEGIBLE_SCALE = 0.7;

/** So many units round the next firing are kept in view. */
const SURROUNDINGS = 130;

/** A pointer that moves fewer pixels than this is clicking. */
const CLICK_SLACK = 4;

/** @param {SVGGElement} node */
function centreOf(node) {
  const { e, f } = node.transform.baseVal.getItem(0).matrix;
  return new DOMPoint(e, f);
}

export class Viewport {
  /** @type {Map<number, DOMPoint>} where each pointer that is down was last seen */
  #pointers = new Map();
  #travelled = 0;
  #isFitted = true;
  #centre = new DOMPoint();
  #scale = 1;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.svg = svg;
    this.bounds = DOMRect.fromRect(svg.viewBox.baseVal);
    this.overview = new Overview(svg, this.bounds, (point) => this.#centreOn(point));
    svg.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    svg.addEventListener("pointerdown", (event) => {
      event.preventDefault();
      this.#travelled = 0;
      this.#pointers.set(event.pointerId, new DOMPoint(event.clientX, event.clientY));
    });
    addEventListener("pointermove", (event) => this.#onMove(event));
    addEventListener("pointerup", (event) => this.#pointers.delete(event.pointerId));
    addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
    new ResizeObserver(() => (this.#isFitted ? this.fit() : this.#show())).observe(svg);
    this.fit();
  }

  /** Whether the last press was a drag and not a click. */
  get wasDragged() {
    return this.#travelled > CLICK_SLACK;
  }

  fit() {
    const { x, y, width, height } = this.bounds;
    this.#centre = new DOMPoint(x + width / 2, y + height / 2);
    this.#scale = this.#fittingScale();
    this.#show();
    this.#isFitted = true;
  }

  /**
   * @param {number} factor
   * @param {DOMPoint} [fixed] the spot on the screen that stays put; the middle if none
   */
  zoom(factor, fixed) {
    const scale = Math.min(Math.max(this.#scale * factor, this.#fittingScale() / 2), LARGEST_SCALE);
    if (fixed) {
      const frame = this.svg.getBoundingClientRect();
      const drift = 1 / this.#scale - 1 / scale;
      this.#centre.x += (fixed.x - frame.x - frame.width / 2) * drift;
      this.#centre.y += (fixed.y - frame.y - frame.height / 2) * drift;
    }
    this.#scale = scale;
    this.#show();
  }

  /**
   * Brings a node into view, large enough to read.
   * @param {SVGGElement} node
   */
  reveal(node) {
    if (this.#scale >= LEAST_LEGIBLE_SCALE) return this.follow(node);
    this.#scale = LEGIBLE_SCALE;
    this.#centreOn(centreOf(node));
  }

  /**
   * Pans to a node if it is out of view, or so near the edge that its neighbours are.
   * @param {SVGGElement} node
   */
  follow(node) {
    const [{ x, y }, view] = [centreOf(node), this.#view()];
    const isOut = (/** @type {number} */ offset, /** @type {number} */ size) =>
      Math.abs(offset) > Math.max(size / 2 - SURROUNDINGS, size / 6);
    if (this.#isFitted || !(isOut(x - this.#centre.x, view.width) || isOut(y - this.#centre.y, view.height))) return;
    this.#centreOn(new DOMPoint(x, y));
  }

  /**
   * Goes as near to a point as it can without showing what lies beyond the net.
   * @param {DOMPoint} point
   */
  #centreOn({ x, y }) {
    const [view, { left, right, top, bottom }] = [this.#view(), this.bounds];
    /** @type {(wanted: number, low: number, high: number) => number} */
    const within = (wanted, low, high) => (low > high ? (low + high) / 2 : Math.min(Math.max(wanted, low), high));
    const [across, down] = [view.width / 2, view.height / 2];
    this.#centre = new DOMPoint(within(x, left + across, right - across), within(y, top + down, bottom - down));
    this.#show();
  }

  #fittingScale() {
    const { width, height } = this.svg.getBoundingClientRect();
    return Math.min(Math.max(width, 1) / this.bounds.width, Math.max(height, 1) / this.bounds.height, LARGEST_FIT);
  }

  #view() {
    const frame = this.svg.getBoundingClientRect();
    const [width, height] = [frame.width / this.#scale, frame.height / this.#scale];
    return new DOMRect(this.#centre.x - width / 2, this.#centre.y - height / 2, width, height);
  }

  #show() {
    const view = this.#view();
    this.svg.setAttribute("viewBox", `${view.x} ${view.y} ${view.width} ${view.height}`);
    this.overview.show(view);
    this.#isFitted = false;
  }

  /** @param {WheelEvent} event */
  #onWheel(event) {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    this.zoom(2 ** (-pixels / 400), new DOMPoint(event.clientX, event.clientY));
  }

  /** @param {PointerEvent} event */
  #onMove(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const now = new DOMPoint(event.clientX, event.clientY);
    this.#pointers.set(event.pointerId, now);
    this.#travelled += Math.hypot(now.x - before.x, now.y - before.y);
    const other = [...this.#pointers.values()].find((pointer) => pointer !== now);
    if (other) {
      const span = (/** @type {DOMPoint} */ point) => Math.max(Math.hypot(point.x - other.x, point.y - other.y), 1);
      this.zoom(span(now) / span(before), other);
    } else {
      this.#centre.x -= (now.x - before.x) / this.#scale;
      this.#centre.y -= (now.y - before.y) / this.#scale;
      this.#show();
    }
  }
}
