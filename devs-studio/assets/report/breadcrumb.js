// The way from the root to the current level.

/** @import { Player } from "./player.js" */
import { componentsOf, elementCount } from "./description.js";
import { link, make } from "./dom.js";

/**
 * @param {HTMLElement} bar
 * @param {Player} player
 * @param {number} scope the outermost node that has events
 */
export function mountBreadcrumb(bar, player, scope) {
  const { tree } = player;

  /**
   * Moves to another element of an array, and as far down inside it as the level was.
   * @param {number} node
   */
  const indexInput = (node) => {
    const input = make("input", "");
    const last = elementCount(tree.holder(node)) - 1;
    Object.assign(input, { type: "number", min: 0, max: last, value: tree.element[node], required: true });
    input.ariaLabel = `Element of ${tree.holder(node).name}`;
    input.style.width = `${String(last).length + 5}ch`;
    input.addEventListener("change", () => {
      if (!input.reportValidity()) return;
      let target = tree.child(tree.parent[node], tree.component[node], input.valueAsNumber);
      for (const below of tree.line(player.level, node)) {
        const child = tree.child(target, tree.component[below], tree.element[below]);
        if (child < 0) break;
        target = child;
      }
      const focused = [...bar.querySelectorAll("input")].indexOf(input);
      player.enter(target);
      bar.querySelectorAll("input")[focused]?.focus();
    });
    return input;
  };

  player.on("level", () => {
    bar.replaceChildren(link(() => player.enter(scope), tree.path(scope)));
    for (const node of tree.line(player.level, scope)) {
      bar.append(
        " › ",
        link(() => player.enter(node), tree.holder(node).name),
      );
      if (tree.inArray(node)) bar.append("[", indexInput(node), "]");
    }
    const model = tree.model(player.level);
    const hint = componentsOf(model).length > 0 ? " Click a box to enter it." : "";
    bar.append(make("span", "note about", model.doc.split("\n\n")[0] + hint));
  });
}
