// Plots of the watched values inside the current level, on one time axis.

/** @import { Chart, Curve } from "./curves.js" */
/** @import { Player } from "./player.js" */
import { chartOf } from "./curves.js";
import { blank, CHARACTER, colour, find, make, swatch } from "./dom.js";
import { numberText, shorten, ticks } from "./format.js";
import { partition } from "./search.js";
import { Viewport } from "./viewport.js";

const MAX_CHARTS = 24;
const PLOT_LEFT = 96;

/**
 * @param {HTMLElement} panel
 * @param {Player} player
 */
export function mountPlots(panel, player) {
  const list = find(panel, ".charts", HTMLElement);
  /** @type {Plot[]} */
  let plots = [];
  const draw = () => {
    view.fit(list.clientWidth);
    for (const plot of plots) plot.draw(list.clientWidth);
  };
  const view = new Viewport(PLOT_LEFT, draw);
  view.reset(player.trace.start, player.trace.end);
  view.bindButtons(panel, () => player.time);
  addEventListener("resize", draw);
  player.on("level", () => {
    const { families } = player;
    panel.hidden = families.length === 0;
    plots = families.slice(0, MAX_CHARTS).map((family) => new Plot(chartOf(player, family), player, view));
    list.replaceChildren(...plots.map((plot) => plot.element));
    if (families.length > MAX_CHARTS)
      list.append(make("p", "note", `${families.length - MAX_CHARTS} more: enter a component to see its own.`));
    draw();
  });
  player.on("move", () => {
    if (!view.holds(player.time)) view.show(player.time - view.span / 5, view.span);
    for (const plot of plots) plot.follow();
  });
}

class Plot {
  /**
   * @param {Chart} chart
   * @param {Player} player
   * @param {Viewport} view
   */
  constructor(chart, player, view) {
    this.chart = chart;
    this.player = player;
    this.view = view;
    this.canvas = make("canvas", "");
    this.canvas.role = "img";
    this.canvas.ariaLabel = `Plot of ${chart.title}`;
    this.cursor = make("div", "cursor");
    this.readings = chart.curves.map(() => make("b", "reading"));
    const legend = chart.curves.map((curve, index) => swatch(colour(index), `${curve.name} `, this.readings[index]));
    this.element = make("div", "chart", make("div", "legend", make("code", "", chart.title), ...legend));
    if (chart.curves.length > 0) this.element.append(make("div", "sheet", this.canvas, this.cursor));
    view.bindPointer(this.canvas, (x) => player.seek(view.value(x)));

    [this.low, this.high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (const { values } of chart.curves) {
      for (const value of values) {
        if (value < this.low) this.low = value;
        if (value > this.high) this.high = value;
      }
    }
    this.whole = chart.curves.every(({ values }) => values.every((value) => !(value % 1)));
    if (chart.levels.length > 0) [this.low, this.high] = [0, chart.levels.length - 1];
    if (this.low > this.high) [this.low, this.high] = [0, 1];
    if (this.low > 0 && this.low <= this.high / 2) this.low = 0;
    if (this.low === this.high) this.high += Math.max(1, Math.abs(this.high) / 10);
    this.height = chart.levels.length > 0 ? Math.max(2, chart.levels.length) * 20 + 34 : 150;
  }

  /** @param {number} value */
  y(value) {
    return 8 + ((this.high - value) / (this.high - this.low)) * (this.height - 38);
  }

  /** @param {number} width */
  draw(width) {
    const { view, chart } = this;
    const { trace } = this.player;
    const pen = blank(this.canvas, width, this.height);
    const named = chart.levels.length > 0;
    const heights = named ? chart.levels.map((_, level) => level) : ticks(this.low, this.high, 5);
    pen.textAlign = "right";
    for (const value of heights.filter((value) => !this.whole || Number.isInteger(value))) {
      pen.fillStyle = "#e4e7eb";
      pen.fillRect(view.left, this.y(value) - 0.5, view.width, 1);
      pen.fillStyle = "#52606d";
      pen.fillText(
        shorten(named ? chart.levels[value] : numberText(value, 12), PLOT_LEFT / CHARACTER - 1),
        view.left - 6,
        this.y(value),
      );
    }
    pen.textAlign = "center";
    for (const time of ticks(view.low, view.high, view.width / 110, trace.clocked)) {
      const text = trace.timeText(time, 15);
      pen.fillRect(view.x(time), this.height - 26, 1, 4);
      pen.fillText(text, Math.min(view.x(time), width - (text.length * CHARACTER) / 2), this.height - 13);
    }
    chart.curves.forEach((curve, index) => {
      pen.fillStyle = colour(index);
      this.drawCurve(pen, curve);
    });
    this.follow();
  }

  /**
   * Draws each column of pixels once, from the least to the greatest value in it.
   * @param {CanvasRenderingContext2D} pen
   * @param {Curve} curve
   */
  drawCurve(pen, { events, values }) {
    const { view } = this;
    const { time } = this.player.trace;
    let index = partition(events.length, (at) => time[events[at]] < view.low);
    let [x, held] = [view.left, values[index - 1] ?? Number.NaN];
    const last = partition(events.length, (at) => time[events[at]] <= view.high);
    while (index < last) {
      const next = view.x(time[events[index]]);
      const limit = view.value(next + 1);
      pen.fillRect(x, this.y(held) - 0.7, next - x, 1.4);
      let [low, high] = [held, held];
      do {
        held = values[index++];
        if (held < low || Number.isNaN(low)) low = held;
        if (held > high || Number.isNaN(high)) high = held;
      } while (index < last && time[events[index]] < limit);
      pen.fillRect(next - 0.6, this.y(high) - 0.7, 1.2, this.y(low) - this.y(high) + 1.4);
      x = next;
    }
    pen.fillRect(x, this.y(held) - 0.7, view.x(view.high) - x, 1.4);
  }

  follow() {
    const { view, player, chart } = this;
    this.cursor.hidden = !view.holds(player.time);
    this.cursor.style.left = `${view.x(player.time)}px`;
    chart.curves.forEach(({ events, values }, index) => {
      const value = values[partition(events.length, (at) => events[at] < player.cursor) - 1] ?? Number.NaN;
      this.readings[index].textContent = Number.isNaN(value)
        ? "–"
        : shorten(chart.levels[value] ?? numberText(value), 40);
    });
  }
}
