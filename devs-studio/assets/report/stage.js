// The diagram of the current level, lit by the current step.

/** @import { Player } from "./player.js" */
/** @import { Token } from "./tokens.js" */
/** @import { RunData } from "./trace.js" */
import { graphState, portName, stateCaption } from "./caption.js";
import { componentsOf } from "./description.js";
import { CHARACTER } from "./dom.js";
import { shorten, terse } from "./format.js";
import { Groups, lastBelow } from "./search.js";
import { Tokens } from "./tokens.js";
import { KIND_NAMES, Kind, NONE } from "./trace.js";

/** How far a wide diagram is shrunk before it scrolls. */
const LEAST_SCALE = 0.7;

/**
 * @param {HTMLElement} stage
 * @param {Player} player
 * @param {RunData} data
 */
export function mountStage(stage, player, data) {
  /** @type {Scene | null} */
  let scene = null;
  player.on("level", () => {
    // The studio wrote this markup, and escaped every name in it.
    stage.innerHTML = data.drawings[data.drawing[player.tree.position[player.level]]];
    const svg = stage.querySelector("svg");
    scene = svg && new Scene(svg, player);
  });
  player.on("move", () => scene?.light());
}

class Scene {
  /**
   * @param {SVGSVGElement} svg
   * @param {Player} player
   */
  constructor(svg, player) {
    const { trace, tree, level, owners } = player;
    svg.style.minWidth = `${svg.viewBox.baseVal.width * LEAST_SCALE}px`;
    this.svg = svg;
    this.player = player;
    this.tokens = new Tokens(svg);
    this.frame = svg.querySelector(".root");
    this.boxes = [...svg.querySelectorAll(".component")];

    this.step = -1;
    /** The starts and transitions inside each component. */
    this.activity = new Groups(trace.length, componentsOf(tree.model(level)).length, (event) => {
      const owner = owners[trace.node[event]];
      return owner < 0 || owner === level || trace.isMessage(event) ? -1 : tree.component[owner];
    });
    this.boxes.forEach((box, component) => {
      if (tree.child(level, component, 0) < 0) return;
      box.setAttribute("role", "button");
      box.setAttribute("tabindex", "0");
      box.addEventListener("click", () => this.enter(component));
      box.addEventListener("keydown", (event) => {
        if (event instanceof KeyboardEvent && (event.key === "Enter" || event.key === " ")) {
          event.preventDefault();
          this.enter(component);
        }
      });
    });
  }

  /**
   * Enters a component: of an array, the element that was active last.
   * @param {number} component
   */
  enter(component) {
    const { trace, tree, owners, level } = this.player;
    const latest = this.latest(component);
    this.player.enter(latest < 0 ? tree.child(level, component, 0) : owners[trace.node[latest]]);
  }

  /**
   * A component's latest transition; before any, its first start.
   * @param {number} component
   */
  latest(component) {
    const events = this.activity.of(component);
    const latest = lastBelow(events, this.player.cursor);
    return this.player.trace.kind[latest] === Kind.start ? events[0] : latest;
  }

  light() {
    const { player } = this;
    if (this.step === player.step) return;
    this.step = player.step;
    for (const lit of this.svg.querySelectorAll("[data-lit]")) lit.removeAttribute("data-lit");
    const events = player.step === 0 ? [] : player.events();
    this.lightMessages(events.filter((event) => player.trace.isMessage(event)));
    for (const event of events) {
      if (!player.trace.isMessage(event))
        this.boxOf(event)?.setAttribute("data-lit", KIND_NAMES[player.trace.kind[event]]);
    }
    this.boxes.forEach((box, component) => {
      this.writeState(box, this.latest(component));
    });
    if (player.tree.isAtomic(player.level)) {
      const latest = player.trace.stateBefore(player.level, player.cursor);
      if (this.frame) this.writeState(this.frame, latest);
      else this.lightGraph(latest, events.includes(latest));
    }
  }

  /** @param {number} event */
  boxOf(event) {
    const { trace, tree, owners, level } = this.player;
    const owner = owners[trace.node[event]];
    return owner === level ? this.frame : this.boxes[tree.component[owner]];
  }

  /** @param {number[]} messages */
  lightMessages(messages) {
    const { trace, tree, owners, level } = this.player;
    /** @type {Map<number, Token & { textId: number }>} */
    const tokens = new Map();
    const ports = new Set();
    for (const event of messages) {
      const node = trace.node[event];
      if (owners[node] !== node) {
        this.boxOf(event)?.setAttribute("data-lit", "within");
        continue;
      }
      const key = `${node === level ? "" : tree.component[node]} ${trace.kind[event]} ${trace.port[event]}`;
      if (!ports.has(key)) {
        ports.add(key);
        const name = CSS.escape(portName(this.player, event));
        const port = this.boxOf(event)?.querySelector(
          `:scope > .port.${KIND_NAMES[trace.kind[event]]}[data-port="${name}"]`,
        );
        port?.setAttribute("data-lit", "message");
      }
      const coupling = trace.coupling[event];
      if (coupling === NONE || (node === level) !== (trace.kind[event] === Kind.output)) continue;
      const token = tokens.get(coupling);
      if (token) {
        token.count++;
        if (trace.textId[event] !== token.textId) token.text = "";
      } else {
        const group = this.svg.querySelector(`[data-coupling="${coupling}"]`);
        const wire = group?.querySelector("polyline");
        group?.setAttribute("data-lit", "message");
        if (wire) tokens.set(coupling, { wire, text: terse(trace.text(event)), textId: trace.textId[event], count: 1 });
      }
    }
    this.tokens.show([...tokens.values()], this.player.travel);
  }

  /**
   * @param {Element} box
   * @param {number} event the start or transition that gave the state, or -1
   */
  writeState(box, event) {
    const { trace, tree, level } = this.player;
    const [status, schedule] = box.querySelectorAll(":scope > [data-width]");
    if (!status || event < 0) return;
    const node = trace.node[event];
    // A box that stands for several atomics says which one this is.
    const which = node === level ? "" : tree.path(node, level).replace(/^[^.[]*\.?/, "");
    const room = Number(status.getAttribute("data-width")) / CHARACTER;
    const caption = stateCaption(this.player, event, room);
    status.textContent = shorten(which || caption, room);
    schedule.textContent = shorten(which ? caption : trace.schedule(event), room);
  }

  /**
   * Lights the current state, and if it was entered in this step, the transitions that can have led to it.
   * @param {number} latest
   * @param {boolean} fresh
   */
  lightGraph(latest, fresh) {
    const { trace, tree, level } = this.player;
    const states = tree.model(level).body.atomic?.graph?.states ?? [];
    /** @param {number} event */
    const position = (event) => {
      const name = graphState(this.player, event);
      return states.findIndex((state) => state.name === name);
    };
    const to = position(latest);
    this.svg.querySelector(`[data-state="${to}"]`)?.setAttribute("data-lit", "current");
    if (!fresh || trace.kind[latest] === Kind.confluent) return;
    const previous = trace.stateBefore(level, latest);
    const [from, internal] = [position(previous), trace.kind[latest] === Kind.internal];
    // An input that keeps the state and its deadline took no arrow.
    if (!internal && from === to && trace.due[previous] === trace.due[latest]) return;
    for (const arrow of this.svg.querySelectorAll(`[data-from="${from}"][data-to="${to}"]`)) {
      if (arrow.classList.contains("internal") === internal) arrow.setAttribute("data-lit", "taken");
    }
  }
}
