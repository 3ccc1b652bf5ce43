// The timeline of the atomics inside the current level. Only the lanes in view are drawn.

/** @import { Mark } from "./lanes.js" */
/** @import { Player } from "./player.js" */
import { eventCaption } from "./caption.js";
import { blank, CHARACTER, find } from "./dom.js";
import { ticks } from "./format.js";
import { drawLane, LANE_HEIGHT } from "./lanes.js";
import { Groups, partition } from "./search.js";
import { Viewport } from "./viewport.js";

const NAMES_WIDTH = 170;
const AXIS_HEIGHT = 22;
const MAX_LANES = 10;
/** The most atomics for which even those without an event have a lane. */
const MAX_IDLE = 100;
/** The tallest element that every browser can scroll. */
const MAX_SCROLL = 8e6;
/** How many moments of the busiest lane are in view at first. */
const FIRST_MOMENTS = 12;
/** The pixels for each event at first, on the axis of their order. */
const COLUMN = 14;

export class Timeline {
  /**
   * @param {HTMLElement} panel
   * @param {Player} player
   */
  constructor(panel, player) {
    this.player = player;
    this.axis = find(panel, ".axis", HTMLSelectElement);
    this.scroller = find(panel, ".scroller", HTMLElement);
    this.filler = find(panel, ".filler", HTMLElement);
    this.canvas = find(panel, "canvas", HTMLCanvasElement);
    this.cursor = find(panel, ".cursor", HTMLElement);
    this.view = new Viewport(NAMES_WIDTH + 10, () => this.draw());
    /** @type {number[]} */
    this.lanes = [];
    /** For each node, its lane or -1. */
    this.laneOf = new Int32Array();
    /** The events inside the level. @type {Uint32Array} */
    this.order = new Uint32Array();
    /** @type {Mark[]} */
    this.marks = [];
    this.chosen = -1;
    this.firstLane = 0;

    if (player.trace.start === player.trace.end) this.axis.value = "order";
    this.view.bindButtons(panel, () => this.now());
    this.view.bindPointer(this.canvas, (x, y) => this.click(x, y));
    this.canvas.addEventListener("pointermove", ({ offsetX, offsetY }) => {
      const event = this.markAt(offsetX, offsetY)?.event;
      this.canvas.style.cursor = event !== undefined || offsetX < NAMES_WIDTH ? "pointer" : "";
      this.canvas.title = event === undefined ? "" : `${player.trace.exactTime(event)}  ${eventCaption(player, event)}`;
    });
    this.axis.addEventListener("change", () => this.reframe());
    this.scroller.addEventListener("scroll", () => this.draw());
    addEventListener("resize", () => this.draw());
    player.on("level", () => this.enter());
    player.on("move", () => this.follow());
  }

  get byOrder() {
    return this.axis.value === "order";
  }

  enter() {
    const { trace, tree, level, atomics } = this.player;
    const ports = !tree.isAtomic(level) && trace.events.of(level).length > 0;
    // Of a large model, such as a grid, most atomics may do nothing but start.
    const active = atomics.length > MAX_IDLE ? atomics.filter((node) => trace.events.of(node).length > 1) : atomics;
    this.lanes = ports ? [level, ...active] : active;
    this.laneOf = new Int32Array(tree.parent.length).fill(-1);
    this.lanes.forEach((node, lane) => {
      this.laneOf[node] = lane;
    });
    this.order = new Groups(trace.length, 1, (event) => Math.min(0, this.laneOf[trace.node[event]])).of(0);
    this.scroller.style.height = `${this.height()}px`;
    this.filler.style.height = `${Math.min(MAX_SCROLL, Math.max(0, this.lanes.length - MAX_LANES) * LANE_HEIGHT)}px`;
    this.scroller.scrollTop = 0;
    this.reframe();
  }

  height() {
    return AXIS_HEIGHT + Math.min(this.lanes.length, MAX_LANES) * LANE_HEIGHT;
  }

  /** Shows, from the cursor on, as much as can be read. */
  reframe() {
    const { trace } = this.player;
    const { view } = this;
    view.fit(this.scroller.clientWidth);
    if (this.byOrder) view.reset(0, this.order.length);
    else view.reset(trace.start, trace.end);
    /** @param {number} node */
    const count = (node) => trace.events.of(node).length;
    const busiest = trace.events.of(
      this.lanes.reduce((most, node) => (count(node) > count(most) ? node : most), this.player.level),
    );
    const moments = busiest.filter((event, index) => trace.time[event] !== trace.time[busiest[index - 1]]).length;
    const span = this.byOrder ? view.width / COLUMN : (view.span * FIRST_MOMENTS) / Math.max(1, moments);
    view.show(this.now() - span / 5, span);
  }

  /**
   * An event's place on the axis.
   * @param {number} event
   */
  place(event) {
    return this.byOrder ? this.rank(event) + 0.5 : this.player.trace.time[event];
  }

  /** @param {number} event */
  rank(event) {
    return partition(this.order.length, (index) => this.order[index] < event);
  }

  now() {
    return this.byOrder ? this.rank(this.player.cursor) : this.player.time;
  }

  /** Keeps the cursor in view, and the lane of the chosen event or else one of the step's. */
  follow() {
    const { view, player, lanes } = this;
    const events = player.chosen >= 0 ? [player.chosen] : player.step === 0 ? [] : player.events();
    const rows = events.map((event) => this.laneOf[player.trace.node[event]]).filter((lane) => lane >= 0);
    if (rows.length > 0 && !rows.some((lane) => lane >= this.firstLane && lane < this.firstLane + MAX_LANES)) {
      this.scroller.scrollTop = (Math.max(0, rows[0] - 2) / (lanes.length - MAX_LANES)) * this.filler.offsetHeight;
    }
    if (!view.holds(this.now()) && player.chosen < 0) view.show(this.now() - view.span / 5, view.span);
    else if (this.chosen !== player.chosen) this.draw();
    else this.placeCursor();
  }

  placeCursor() {
    this.cursor.hidden = !this.view.holds(this.now());
    this.cursor.style.left = `${this.view.x(this.now())}px`;
  }

  draw() {
    const { player, view } = this;
    const right = this.scroller.clientWidth;
    const pen = blank(this.canvas, right, this.height());
    view.fit(right);
    const scrolled = Math.min(1, this.scroller.scrollTop / Math.max(1, this.filler.offsetHeight));
    this.firstLane = Math.round(scrolled * Math.max(0, this.lanes.length - MAX_LANES));
    const lanes = this.lanes.slice(this.firstLane, this.firstLane + MAX_LANES);

    if (this.byOrder) this.drawMoments(pen, right);
    else this.drawTicks(pen, right);
    const sheet = { pen, player, view, right, place: (/** @type {number} */ event) => this.place(event) };
    this.marks = lanes.flatMap((node, row) => drawLane(sheet, node, AXIS_HEIGHT + row * LANE_HEIGHT));
    lanes.forEach((node, row) => {
      const top = AXIS_HEIGHT + row * LANE_HEIGHT;
      const path = player.tree.path(node, player.level);
      const room = Math.floor((NAMES_WIDTH - 10) / CHARACTER);
      pen.fillStyle = "#f4f6f8";
      pen.fillRect(0, top, NAMES_WIDTH, LANE_HEIGHT);
      pen.fillStyle = "#cbd2d9";
      pen.fillRect(0, top, right, 1);
      pen.fillStyle = "#1d2733";
      pen.fillText(path.length > room ? `…${path.slice(1 - room)}` : path, 6, top + LANE_HEIGHT / 2);
    });
    if (this.lanes.length > MAX_LANES) {
      pen.fillStyle = "#fff";
      pen.fillRect(0, 0, NAMES_WIDTH - 24, AXIS_HEIGHT);
      pen.fillStyle = "#52606d";
      pen.fillText(
        `↕ ${this.firstLane + 1}–${this.firstLane + lanes.length} of ${this.lanes.length}`,
        6,
        9,
        NAMES_WIDTH - 30,
      );
    }
    this.chosen = player.chosen;
    const chosen = this.marks.find((mark) => mark.event === this.chosen);
    pen.strokeStyle = "#1d2733";
    if (chosen) pen.strokeRect(chosen.x - 6.5, chosen.y - 7.5, 13, 15);
    this.canvas.ariaLabel = `Timeline from ${view.low} to ${view.high}`;
    this.placeCursor();
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} right
   */
  drawTicks(pen, right) {
    const { view, player } = this;
    for (const time of ticks(view.low, view.high, view.width / 110, player.trace.clocked)) {
      const text = player.trace.timeText(time, 15);
      pen.fillStyle = "#eef0f2";
      pen.fillRect(view.x(time), AXIS_HEIGHT - 6, 1, this.height());
      pen.fillStyle = "#52606d";
      const width = text.length * CHARACTER;
      pen.fillText(text, Math.min(view.x(time) - width / 2, right - width), 9);
    }
  }

  /**
   * On the axis of order, shades every other moment and writes its time.
   * @param {CanvasRenderingContext2D} pen
   * @param {number} right
   */
  drawMoments(pen, right) {
    const { view, order } = this;
    const { trace } = this.player;
    let [first, shaded, free] = [Math.floor(view.low), false, 0];
    while (first < order.length && view.x(first) < right) {
      const time = trace.time[order[first]];
      const end = Math.max(
        Math.ceil(view.value(view.x(first) + 3)),
        partition(order.length, (index) => trace.time[order[index]] <= time),
      );
      const [from, to] = [Math.max(view.left, view.x(first)), view.x(Math.min(end, order.length))];
      pen.fillStyle = shaded ? "#f1f3f5" : "#fff";
      pen.fillRect(from, AXIS_HEIGHT - 4, to - from, this.height());
      if (from >= free) {
        const text = trace.timeText(time);
        pen.fillStyle = "#52606d";
        pen.fillRect(from, 3, 1, AXIS_HEIGHT - 3);
        pen.fillText(text, from + 3, 9);
        free = from + text.length * CHARACTER + 10;
      }
      [first, shaded] = [end, !shaded];
    }
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  markAt(x, y) {
    const near = this.marks.filter((mark) => Math.abs(mark.y - y) <= 8 && Math.abs(mark.x - x) <= 6);
    return near.sort((a, b) => Math.abs(a.x - x) - Math.abs(b.x - x))[0];
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  click(x, y) {
    const { player, view, order } = this;
    const mark = this.markAt(x, y);
    const lane = this.lanes[this.firstLane + Math.floor((y - AXIS_HEIGHT) / LANE_HEIGHT)];
    if (x < NAMES_WIDTH) {
      if (y >= AXIS_HEIGHT && lane !== undefined) player.enter(lane);
    } else if (mark) player.choose(mark.event);
    else if (!this.byOrder) player.seek(view.value(x));
    else if (order.length > 0) {
      player.go(player.trace.stepOf(order[Math.max(0, Math.min(Math.floor(view.value(x)), order.length - 1))]));
    }
  }
}
