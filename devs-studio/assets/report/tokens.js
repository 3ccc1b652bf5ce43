// The messages that travel along a diagram's couplings.

import { CHARACTER, makeSvg } from "./dom.js";
import { shorten } from "./format.js";

/** How long a message takes to reach the middle of its coupling when the run is paused, in milliseconds. */
const SETTLE = 250;

/** @typedef {{ wire: SVGPolylineElement, text: string, count: number }} Token `text` is empty if the messages differ */

export class Tokens {
  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.view = svg.viewBox.baseVal;
    this.layer = svg.appendChild(makeSvg("g", { class: "tokens" }));
    this.frame = 0;
  }

  /**
   * @param {Token[]} tokens
   * @param {number} travel the milliseconds from end to end, or 0 to stop in the middle
   */
  show(tokens, travel) {
    cancelAnimationFrame(this.frame);
    this.layer.replaceChildren();
    const movers = tokens.map((token) => this.add(token));
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches || (travel > 0 && travel < 60);
    const begun = performance.now();
    const move = () => {
      if (!this.layer.isConnected) return;
      const done = still ? 1 : Math.min(1, (performance.now() - begun) / (travel * 0.9 || SETTLE));
      for (const mover of movers) mover(travel > 0 && !still ? done : done / 2);
      if (done < 1 && movers.length > 0) this.frame = requestAnimationFrame(move);
    };
    move();
  }

  /**
   * Returns a function that puts the token a fraction of the way along its wire.
   * @param {Token} token
   */
  add({ wire, text, count }) {
    const words = count === 1 ? shorten(text, 36) : `${count} ${text ? `× ${shorten(text, 30)}` : "messages"}`;
    const half = (words.length * CHARACTER) / 2 + 6;
    const label = makeSvg(
      "g",
      {},
      makeSvg("rect", { x: -half, y: -27, width: 2 * half, height: 18, rx: 9 }),
      makeSvg("text", { y: -14, "text-anchor": "middle" }, words),
    );
    const token = this.layer.appendChild(makeSvg("g", { class: "token" }, makeSvg("circle", { r: 5 }), label));
    const length = wire.getTotalLength();
    return (/** @type {number} */ fraction) => {
      const { x, y } = wire.getPointAtLength(length * fraction);
      const inside = Math.max(this.view.x + half, Math.min(x, this.view.x + this.view.width - half));
      token.setAttribute("transform", `translate(${x} ${y})`);
      label.setAttribute("transform", `translate(${inside - x} 0)`);
    };
  }
}
