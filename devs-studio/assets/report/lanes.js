// One model's lane of the timeline: inputs above, transitions on a band of states, and outputs below.
// The work is bounded by the lane's width in pixels, however many events are in view.

/** @import { Player } from "./player.js" */
/** @import { Viewport } from "./viewport.js" */
import { messageCaption, stateCaption } from "./caption.js";
import { CHARACTER } from "./dom.js";
import { shorten } from "./format.js";
import { partition } from "./search.js";
import { Kind } from "./trace.js";

export const LANE_HEIGHT = 50;
/** The height in a lane and the colour of each kind of event. */
const ROWS = [25, 25, 25, 25, 9, 41];
const INKS = ["#7b8794", "#c2410c", "#1a5fb4", "#7c3aed", "#1a5fb4", "#c2410c"];
/** The most and the least distance between the marks of simultaneous events. */
const PITCH = { most: 11, least: 4 };

/**
 * @typedef {{ x: number, y: number, event: number, radius: number }} Mark a radius of 0 stands for a crowd
 * @typedef {object} Sheet
 * @property {CanvasRenderingContext2D} pen
 * @property {Player} player
 * @property {Viewport} view
 * @property {number} right the end of the canvas
 * @property {(event: number) => number} place where an event is on the axis
 */

/**
 * Draws a lane, and returns its marks.
 * @param {Sheet} sheet
 * @param {number} node
 * @param {number} top
 */
export function drawLane(sheet, node, top) {
  const { pen, player, view, right } = sheet;
  const { trace } = player;
  const { marks, brackets } = arrange(sheet, trace.events.of(node), top);
  const states = marks.filter((mark) => !trace.isMessage(mark.event));
  const all = trace.states.of(node);
  const earlier = all[partition(all.length, (index) => sheet.place(all[index]) < view.low) - 1];
  if (earlier !== undefined) states.unshift({ x: view.left - 8, y: top + ROWS[0], event: earlier, radius: 0 });

  pen.fillStyle = "#e4e7eb";
  for (const [from, to] of brackets) pen.fillRect(from - 5, top + 2, to - from + 10, LANE_HEIGHT - 4);
  states.forEach(({ x, y, event }, index) => {
    const end = states[index + 1]?.x ?? Math.min(right, view.x(view.max));
    const active = Number.isFinite(trace.due[event]);
    pen.fillStyle = active ? "#cfe3f8" : "#cbd2d9";
    pen.fillRect(x, y - (active ? 7 : 0.5), Math.max(0, end - x), active ? 14 : 1);
    label(pen, x, y, end, !active, (room) => stateCaption(player, event, room));
  });
  for (const kind of [Kind.input, Kind.output]) {
    const row = marks.filter((mark) => trace.kind[mark.event] === kind);
    row.forEach(({ x, y, event }, index) => {
      label(pen, x, y, row[index + 1]?.x ?? right, false, (room) => messageCaption(player, event, room));
    });
  }
  for (const mark of marks) drawMark(pen, mark, trace.kind[mark.event]);
  return marks;
}

/**
 * Places the marks. Simultaneous events stand side by side, in order, on a bracket that begins at their time.
 * @param {Sheet} sheet
 * @param {Uint32Array} events
 * @param {number} top
 */
function arrange({ player: { trace }, view, right, place }, events, top) {
  /** @type {Mark[]} */
  const marks = [];
  const brackets = [];
  /** @param {number} index */
  const x = (index) => (index < events.length ? view.x(place(events[index])) : Number.POSITIVE_INFINITY);
  /** @type {(index: number, at: number, radius: number) => void} */
  const mark = (index, at, radius) => {
    const event = events[index];
    const kind = trace.kind[event];
    marks.push({ x: at, y: top + ROWS[kind], event, radius });
  };
  let first = partition(events.length, (index) => place(events[index]) < view.low);
  while (x(first) <= right) {
    const at = x(first);
    const end = partition(events.length, (index) => x(index) < at + 1);
    const pitch = Math.min(PITCH.most, (Math.min(x(end), right) - at) / (end - first));
    if (place(events[first]) === place(events[end - 1]) && pitch >= PITCH.least) {
      if (end - first > 1) brackets.push([at, at + (end - first - 1) * pitch]);
      for (let index = first; index < end; index++) mark(index, at + (index - first) * pitch, Math.min(4.5, pitch / 2));
    } else {
      // A crowd shows its last event of each kind, so the band goes on with the state that lasts.
      const kinds = new Map();
      for (let index = Math.max(first, end - 24); index < end; index++) kinds.set(trace.kind[events[index]], index);
      for (const index of [...kinds.values()].sort((a, b) => a - b)) mark(index, at, 0);
    }
    first = end;
  }
  return { marks, brackets };
}

/**
 * Writes after a mark, if there is room before the next.
 * @param {CanvasRenderingContext2D} pen
 * @param {number} x
 * @param {number} y
 * @param {number} end
 * @param {boolean} masked whether to hide the line behind the text
 * @param {(room: number) => string} text
 */
function label(pen, x, y, end, masked, text) {
  const room = Math.floor((end - x - 16) / CHARACTER);
  if (room < 2) return;
  const whole = text(room);
  if (whole.length > room && room < 8) return;
  const words = shorten(whole, room);
  pen.fillStyle = "#fff";
  if (masked) pen.fillRect(x + 7, y - 2, pen.measureText(words).width + 4, 4);
  pen.fillStyle = "#3e4c59";
  pen.fillText(words, x + 9, y + 0.5, end - x - 12);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Mark} mark
 * @param {number} kind
 */
function drawMark(pen, { x, y, radius: r }, kind) {
  pen.fillStyle = INKS[kind];
  if (r === 0 || kind === Kind.start) return pen.fillRect(x - 0.75, y - 5, 1.5, 10);
  pen.beginPath();
  if (kind === Kind.internal || kind === Kind.external) pen.arc(x, y, r - 0.6, 0, 2 * Math.PI);
  else {
    const tip = kind === Kind.output ? -r : r;
    const corners =
      kind === Kind.confluent
        ? [
            [0, -r - 1],
            [r, 0],
            [0, r + 1],
            [-r, 0],
          ]
        : [
            [-r, -tip],
            [r, -tip],
            [0, tip],
          ];
    for (const [dx, dy] of corners) pen.lineTo(x + dx, y + dy);
  }
  if (kind === Kind.external) pen.fillStyle = "#fff";
  pen.fill();
  pen.strokeStyle = INKS[kind];
  pen.lineWidth = 1.4;
  if (kind === Kind.internal || kind === Kind.external) pen.stroke();
}
