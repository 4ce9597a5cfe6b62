// A small map of the whole net, which shows the part that is in view. A click on it goes there.
import { byId } from "./dom.js";

export class Overview {
  /**
   * @param {SVGSVGElement} net
   * @param {DOMRect} bounds
   * @param {(point: DOMPoint) => void} goTo
   */
  constructor(net, bounds, goTo) {
    this.bounds = bounds;
    this.map = byId("overview", SVGSVGElement);
    this.map.setAttribute("viewBox", `${bounds.x} ${bounds.y} ${bounds.width} ${bounds.height}`);
    const arcs = [...net.querySelectorAll(".arc .line")].map((line) => line.getAttribute("d"));
    byId("overview-arcs", SVGPathElement).setAttribute("d", arcs.join(""));
    const nodes = [...net.querySelectorAll(":scope > g[transform]")].map((node) => node.getAttribute("transform"));
    const dots = nodes.map((transform) => transform?.replace(/translate\((.*)\)/, "M$1h0"));
    byId("overview-nodes", SVGPathElement).setAttribute("d", dots.join(""));
    this.map.addEventListener("click", ({ clientX, clientY }) =>
      goTo(new DOMPoint(clientX, clientY).matrixTransform(this.map.getScreenCTM()?.inverse())),
    );
  }

  /**
   * The map is hidden while all of the net is in view.
   * @param {DOMRect} view
   */
  show(view) {
    const { left, right, top, bottom } = this.bounds;
    const isWhole = view.left <= left + 1 && view.right >= right - 1 && view.top <= top + 1 && view.bottom >= bottom - 1;
    this.map.toggleAttribute("hidden", isWhole);
    byId("overview-view", SVGPathElement).setAttribute("d", `M${view.x} ${view.y}H${view.right}V${view.bottom}H${view.x}Z`);
  }
}
