// The step curves that a family of watched values is plotted as.

/** @import { Player } from "./player.js" */
/** @import { Family } from "./watches.js" */
import { MAX_LINES, Sort } from "./watches.js";

/** The most distinct texts that a watched value can take and still be plotted. */
export const MAX_TEXTS = 16;

/**
 * @typedef {{ name: string, events: number[], values: number[] }} Curve each value holds from its event on
 * @typedef {{ title: string, curves: Curve[], levels: string[] }} Chart `levels` name the values 0, 1, … if they are not numbers
 */

/**
 * @param {Player} player
 * @param {Family} family
 * @returns {Chart}
 */
export function chartOf(player, family) {
  const { trace, tree, watches } = player;
  const { title, members } = family;
  const { sort, texts } = watches.range(family, MAX_TEXTS);
  if (sort === Sort.text && texts.length === 0)
    return { title: `${title} takes too many different texts to plot`, curves: [], levels: [] };
  /** @param {number} sample */
  const height = (sample) => {
    if (sort === Sort.text) return texts.indexOf(watches.value[sample]);
    return watches.sort[sample] === Sort.text ? Number.NaN : watches.value[sample];
  };
  const names = texts.map((id) => trace.string(id));

  if (members.length <= MAX_LINES) {
    const curves = members.map((series) => {
      const samples = Array.from(watches.samples.of(series));
      const indices = tree.line(watches.node[series], player.level).filter((node) => tree.inArray(node));
      const name = indices.map((node) => `[${tree.element[node]}]`).join("");
      return { name, events: samples.map((sample) => watches.event[sample]), values: samples.map(height) };
    });
    return { title, curves, levels: sort === Sort.boolean ? ["false", "true"] : names };
  }
  if (sort === Sort.text) {
    const curves = names.map((name, level) =>
      total(player, members, name, (sample) => Number(height(sample) === level)),
    );
    return { title: `${title}, counted over ${members.length}`, curves, levels: [] };
  }
  const curve = total(player, members, "", (sample) => (Number.isFinite(height(sample)) ? height(sample) : 0));
  return {
    title: `${title}, ${sort === Sort.boolean ? "how many are true of" : "summed over"} ${members.length}`,
    curves: [curve],
    levels: [],
  };
}

/**
 * The sum of `weight` over some series, once for each moment.
 * @param {Player} player
 * @param {number[]} members
 * @param {string} name
 * @param {(sample: number) => number} weight
 * @returns {Curve}
 */
function total({ trace, watches }, members, name, weight) {
  const held = new Float64Array(watches.node.length).fill(Number.NaN);
  for (const series of members) held[series] = 0;
  /** @type {Curve} */
  const curve = { name, events: [], values: [] };
  let [sum, last] = [0, -1];
  watches.series.forEach((series, sample) => {
    if (Number.isNaN(held[series])) return;
    const [event, value] = [watches.event[sample], weight(sample)];
    sum += value - held[series];
    held[series] = value;
    if (last < 0 || trace.time[curve.events[last]] !== trace.time[event]) last++;
    curve.events[last] = event;
    curve.values[last] = sum;
  });
  return curve;
}
