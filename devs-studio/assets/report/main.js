// Starts each part of the page from the data inside it.

import { find, make } from "./dom.js";
import { mountSweep } from "./results.js";
import { mountRun } from "./run.js";

for (const script of document.querySelectorAll("section > script.data")) {
  const section = script.parentElement;
  if (!section) continue;
  try {
    const data = JSON.parse(script.textContent ?? "");
    if (section.classList.contains("run")) await mountRun(section, data);
    else mountSweep(find(section, ".sweep", HTMLElement), data);
  } catch (error) {
    section.prepend(make("p", "warning", `This part cannot be shown: ${error}`));
    reportError(error);
  }
}
document.body.dataset.ready = "true";
