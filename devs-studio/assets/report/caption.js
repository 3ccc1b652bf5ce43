// Events and states in a few words.

/** @import { Player } from "./player.js" */
import { fieldsOf, fieldText } from "./debug-text.js";
import { terse } from "./format.js";
import { KIND_NAMES, Kind } from "./trace.js";

/**
 * @param {Player} player
 * @param {number} event a message
 */
export function portName({ trace, tree }, event) {
  const model = tree.model(trace.node[event]);
  return (trace.kind[event] === Kind.input ? model.inputs : model.outputs)[trace.port[event]].name;
}

/**
 * `queue.In ← Job(1)` or `queue: internal`.
 * @param {Player} player
 * @param {number} event
 */
export function eventCaption(player, event) {
  const { trace, tree } = player;
  const path = tree.path(trace.node[event], player.isInside(event) ? player.level : 0);
  if (!trace.isMessage(event)) return `${path}: ${KIND_NAMES[trace.kind[event]]}`;
  return `${path}.${portName(player, event)} ${trace.kind[event] === Kind.input ? "←" : "→"} ${terse(trace.text(event))}`;
}

/**
 * The state of its graph that an atomic is in after `event`, if it has a graph.
 * @param {Player} player
 * @param {number} event
 */
export function graphState({ trace, tree, watches }, event) {
  if (event < 0 || !tree.model(trace.node[event]).body.atomic?.graph) return undefined;
  return watches.fields(trace.node[event], event + 1).get("state");
}

/**
 * A message, without its port's name if that is the only one, and without its type's if `room` is short.
 * @param {Player} player
 * @param {number} event
 * @param {number} room in characters
 */
export function messageCaption(player, event, room) {
  const { trace, tree } = player;
  const model = tree.model(trace.node[event]);
  const port =
    (trace.kind[event] === Kind.input ? model.inputs : model.outputs).length > 1 ? `${portName(player, event)} ` : "";
  const value = terse(trace.text(event));
  return port + ((port + value).length <= room ? value : [...fieldsOf(value).values()].join(", "));
}

/**
 * What matters most of the state after `event`: the graph's state and the watched fields, or else what changed.
 * Fields go without their names if only then they fit.
 * @param {Player} player
 * @param {number} event a start or a transition
 * @param {number} room in characters
 */
export function stateCaption(player, event, room) {
  const fields = notableFields(player, event);
  const whole = terse(fields.map(fieldText).join(", "));
  /** @param {[string, string]} field */
  const bare = ([, value]) => [...fieldsOf(value)].map(fieldText).join(", ");
  const brief = terse(fields.map(bare).join(", "));
  return whole.length > room && (brief.length <= room || fields.length === 1) ? brief : whole;
}

/**
 * @param {Player} player
 * @param {number} event
 * @returns {[string, string][]}
 */
function notableFields(player, event) {
  const { trace, watches } = player;
  const state = graphState(player, event);
  const watched = [...watches.fields(trace.node[event], event + 1)];
  if (state !== undefined) return [["", state], ...watched.filter(([name]) => name !== "state")];
  if (watched.length > 0) return watched;
  const previous = trace.stateBefore(trace.node[event], event);
  const before = fieldsOf(previous < 0 ? "" : trace.text(previous));
  const fields = [...fieldsOf(trace.text(event))];
  const changed = fields.filter(([name, value]) => before.get(name) !== value);
  return changed.length > 0 ? changed : fields;
}
