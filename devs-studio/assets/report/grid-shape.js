// How many columns the grid of an array has. A model holds its cells in a row, and only their couplings tell the shape.

/** @import { Player } from "./player.js" */
import { elementCount } from "./description.js";
import { Kind, NONE } from "./trace.js";

/** How many messages between cells are looked at. */
const SAMPLE = 2000;

/**
 * For an array of arrays, the length of the inner one. Otherwise the width of the torus on which
 * the cells' messages travel least, and of equally good ones the nearest to a square.
 * @param {Player} player
 * @param {number[]} cells
 */
export function columnsOf({ trace, tree, level }, cells) {
  /** @param {number} node */
  const arrays = (node) => tree.line(node, level).filter((at) => tree.inArray(at));
  const nesting = arrays(cells[0]);
  if (nesting.length > 1) return elementCount(tree.holder(nesting[nesting.length - 1]));

  const places = new Int32Array(tree.parent.length).fill(-1);
  cells.forEach((node, place) => {
    places[nesting.length > 0 && nesting[0] !== cells[0] ? arrays(node)[0] : node] = place;
  });
  for (let node = 1; node < places.length; node++) if (places[node] < 0) places[node] = places[tree.parent[node]];
  const hops = [];
  for (let event = 0; event < trace.length && hops.length < SAMPLE; event++) {
    if (trace.kind[event] !== Kind.input || trace.sender[event] === NONE) continue;
    const hop = [places[trace.sender[event]], places[trace.node[event]]];
    if (hop[0] >= 0 && hop[1] >= 0) hops.push(hop);
  }

  /** @type {(a: number, b: number, size: number) => number} */
  const apart = (a, b, size) => Math.min(Math.abs(a - b), size - Math.abs(a - b));
  const count = cells.length;
  const square = Math.sqrt(count);
  let best = { columns: count, cost: Number.POSITIVE_INFINITY };
  for (let columns = count; columns >= 2; columns--) {
    if (count % columns !== 0) continue;
    let cost = Math.abs(Math.log(columns / square)) / 100 + (columns < square ? 1e-6 : 0);
    for (const [from, to] of hops) {
      const down = apart(Math.floor(from / columns), Math.floor(to / columns), count / columns);
      cost += Math.max(down, apart(from % columns, to % columns, columns));
    }
    if (cost < best.cost) best = { columns, cost };
  }
  return best.columns === count && count > 64 ? Math.ceil(square) : best.columns;
}
