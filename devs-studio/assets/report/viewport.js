// The visible part of an axis, which the reader zooms and pans.

import { find } from "./dom.js";

/** The room to the right of an axis, for the marks of its last moment. */
const MARGIN = 36;
/** How far the pointer moves before a click becomes a drag. */
const SLOP = 4;

export class Viewport {
  /**
   * @param {number} left the pixels before the axis
   * @param {() => void} redraw
   */
  constructor(left, redraw) {
    this.left = left;
    this.redraw = redraw;
    this.width = 1;
    this.min = 0;
    this.max = 1;
    this.low = 0;
    this.high = 1;
  }

  /**
   * Sets the whole axis, and shows all of it. It does not redraw.
   * @param {number} min
   * @param {number} max
   */
  reset(min, max) {
    [this.min, this.max] = [min, max > min ? max : min + Math.max(1, Math.abs(min))];
    [this.low, this.high] = [this.min, this.max];
  }

  /** @param {number} pixels the width of the canvas */
  fit(pixels) {
    this.width = Math.max(1, pixels - this.left - MARGIN);
  }

  get span() {
    return this.high - this.low;
  }

  /** @param {number} value */
  x(value) {
    return this.left + ((value - this.low) / this.span) * this.width;
  }

  /** @param {number} x */
  value(x) {
    return this.low + ((x - this.left) / this.width) * this.span;
  }

  /** @param {number} value */
  holds(value) {
    return value >= this.low && value <= this.high;
  }

  /**
   * @param {number} low
   * @param {number} span
   */
  show(low, span) {
    // Below this, neighbouring pixels would be the same float.
    const finest = Math.max(Math.abs(low), this.max - this.min) * 1e-12;
    const within = Math.min(Math.max(span, finest), this.max - this.min);
    this.low = Math.max(this.min, Math.min(low, this.max - within));
    this.high = this.low + within >= this.max - finest ? this.max : this.low + within;
    this.redraw();
  }

  /**
   * @param {number} factor
   * @param {number} around the value that keeps its place
   */
  zoom(factor, around) {
    this.show(around - (around - this.low) / factor, this.span / factor);
  }

  /**
   * @param {Element} bar
   * @param {() => number} cursor the value to zoom around, while it is in view
   */
  bindButtons(bar, cursor) {
    const around = () => (this.holds(cursor()) ? cursor() : this.low + this.span / 2);
    find(bar, ".zoom-in", HTMLElement).addEventListener("click", () => this.zoom(2, around()));
    find(bar, ".zoom-out", HTMLElement).addEventListener("click", () => this.zoom(0.5, around()));
    find(bar, ".zoom-all", HTMLElement).addEventListener("click", () => this.show(this.min, this.max - this.min));
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {(x: number, y: number) => void} click
   */
  bindPointer(canvas, click) {
    /** @type {{ x: number, low: number, dragged: boolean } | null} */
    let grip = null;
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      grip = { x: event.offsetX, low: this.low, dragged: false };
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!grip) return;
      grip.dragged ||= Math.abs(event.offsetX - grip.x) > SLOP;
      if (grip.dragged) this.show(grip.low + ((grip.x - event.offsetX) / this.width) * this.span, this.span);
    });
    canvas.addEventListener("pointerup", (event) => {
      if (grip && !grip.dragged) click(event.offsetX, event.offsetY);
    });
    canvas.addEventListener("lostpointercapture", () => {
      grip = null;
    });
    /** @param {WheelEvent} event */
    const wheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(2 ** (-Math.max(-100, Math.min(event.deltaY, 100)) / 150), this.value(event.offsetX));
    };
    canvas.addEventListener("wheel", wheel, { passive: false });
  }
}
