// Searching and grouping the columns of a trace.

/**
 * The first index below `length` for which `holds` is false. It must hold for all before, and for none after.
 * @param {number} length
 * @param {(index: number) => boolean} holds
 */
export function partition(length, holds) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The last of some ascending numbers that is below `limit`, or -1.
 * @param {Uint32Array} sorted
 * @param {number} limit
 */
export function lastBelow(sorted, limit) {
  return sorted[partition(sorted.length, (index) => sorted[index] < limit) - 1] ?? -1;
}

/** The numbers below `count`, sorted into groups in two passes. */
export class Groups {
  /**
   * @param {number} count
   * @param {number} groups
   * @param {(item: number) => number} groupOf negative for an item of no group
   */
  constructor(count, groups, groupOf) {
    this.starts = new Uint32Array(groups + 1);
    for (let item = 0; item < count; item++) {
      const group = groupOf(item);
      if (group >= 0) this.starts[group + 1]++;
    }
    for (let group = 0; group < groups; group++) this.starts[group + 1] += this.starts[group];
    this.items = new Uint32Array(this.starts[groups]);
    const next = this.starts.slice();
    for (let item = 0; item < count; item++) {
      const group = groupOf(item);
      if (group >= 0) this.items[next[group]++] = item;
    }
  }

  /**
   * A group's items, in ascending order.
   * @param {number} group
   */
  of(group) {
    return group + 1 < this.starts.length
      ? this.items.subarray(this.starts[group], this.starts[group + 1])
      : new Uint32Array();
  }
}
