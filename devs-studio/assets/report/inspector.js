// The side panel: the events of the step, the state before and after one of them, and the current states.

/** @import { Player } from "./player.js" */
import { eventCaption, portName } from "./caption.js";
import { fieldsOf, fieldText } from "./debug-text.js";
import { find, link, make } from "./dom.js";
import { shorten, terse } from "./format.js";
import { KIND_NAMES, Kind, NONE } from "./trace.js";

const MAX_ROWS = 40;
/** The most characters that are shown of one field or value. */
const MAX_TEXT = 20000;

/**
 * @param {HTMLElement} panel
 * @param {Player} player
 */
export function mountInspector(panel, player) {
  const [list, detail, states] = [".step", ".detail", ".states"].map((selector) => find(panel, selector, HTMLElement));
  let shown = "";
  player.on("move", () => {
    const key = `${player.level} ${player.step} ${player.chosen}`;
    if (key === shown) return;
    shown = key;
    const events = player.step === 0 ? [] : player.events();
    const chosen = player.chosen >= 0 ? player.chosen : (events[0] ?? -1);
    list.replaceChildren(...events.slice(0, MAX_ROWS).map((event) => stepRow(player, event, event === chosen)));
    if (events.length === 0)
      list.append(
        make("li", "note", player.step === 0 ? "The models have started." : "Nothing happens inside this level."),
      );
    if (events.length > MAX_ROWS) list.append(make("li", "note", `and ${events.length - MAX_ROWS} more`));
    detail.replaceChildren(...(chosen < 0 ? [] : details(player, chosen)));
    // Where not all atomics can be listed, those of the step go first.
    const active = player.atomics.length > MAX_ROWS ? events.map((event) => player.trace.node[event]) : [];
    const listed = [...new Set([...active, ...player.atomics.slice(0, MAX_ROWS)])].filter((node) =>
      player.tree.isAtomic(node),
    );
    states.replaceChildren(...listed.slice(0, MAX_ROWS).flatMap((node) => stateRow(player, node)));
    if (player.atomics.length > MAX_ROWS)
      states.append(make("p", "note", `and ${player.atomics.length - MAX_ROWS} more`));
  });
}

/**
 * @param {Player} player
 * @param {number} event
 * @param {boolean} chosen
 */
function stepRow(player, event, chosen) {
  const classes = KIND_NAMES[player.trace.kind[event]] + (chosen ? " chosen" : "");
  return make(
    "li",
    classes,
    link(() => player.choose(event), eventCaption(player, event)),
  );
}

/**
 * @param {Player} player
 * @param {number} node
 */
function stateRow(player, node) {
  const { trace, tree } = player;
  const event = trace.stateBefore(node, player.cursor);
  if (event < 0) return [];
  const name = link(() => player.enter(node), tree.path(node, player.level));
  const state = make("code", "", terse([...fieldsOf(trace.text(event))].map(fieldText).join(", ")));
  const fresh = player.step > 0 && event >= trace.stepStart(player.step);
  return [make("div", fresh ? "changed" : "", name, " ", make("span", "note", trace.schedule(event)), state)];
}

/**
 * @param {Player} player
 * @param {number} event
 * @returns {HTMLElement[]}
 */
function details(player, event) {
  const { trace, tree } = player;
  const node = trace.node[event];
  const heading = make("h2", "", `${tree.path(node)}: ${KIND_NAMES[trace.kind[event]]} at ${trace.exactTime(event)}`);
  if (!trace.isMessage(event)) return [heading, comparison(player, event)];

  const sender = trace.sender[event];
  const origin = sender === NONE ? ", from outside the model" : sender === node ? "" : `, from ${tree.path(sender)}`;
  const parts = [
    heading,
    make("p", "note", `Port ${portName(player, event)}${origin}`),
    make("pre", "", shorten(trace.text(event), MAX_TEXT)),
  ];
  // The transition that takes this input, or that follows this output.
  const next = trace.stateBefore(node, event) < 0 ? undefined : trace.states.of(node).find((later) => later > event);
  if (next === undefined || trace.time[next] !== trace.time[event]) return parts;
  return [...parts, make("p", "note", `Its ${KIND_NAMES[trace.kind[next]]} transition:`), comparison(player, next)];
}

/**
 * A table of the state's fields before and after a transition.
 * @param {Player} player
 * @param {number} event
 */
function comparison({ trace }, event) {
  const previous = trace.kind[event] === Kind.start ? -1 : trace.stateBefore(trace.node[event], event);
  const sides = previous < 0 ? [event] : [previous, event];
  const fields = sides.map((side) => fieldsOf(trace.text(side)));
  /** @type {(name: string, values: string[]) => HTMLElement} */
  const row = (name, values) =>
    make(
      "tr",
      new Set(values).size > 1 ? "changed" : "",
      make("th", "", name),
      ...values.map((value) => make("td", "", shorten(value, MAX_TEXT))),
    );
  const titles = previous < 0 ? ["", "state"] : ["", "before", "after"];
  const table = make("table", "comparison", make("tr", "", ...titles.map((title) => make("th", "", title))));
  for (const name of new Set(fields.flatMap((side) => [...side.keys()]))) {
    table.append(
      row(
        name,
        fields.map((side) => side.get(name) ?? ""),
      ),
    );
  }
  const dues = sides.map((side) => (Number.isFinite(trace.due[side]) ? trace.timeText(trace.due[side], 17) : "never"));
  table.append(row("next event", dues));
  return table;
}
