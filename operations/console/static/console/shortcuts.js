// Keys are known by their place, so they work in a Russian layout too.
export const nextStepIn = (part) => part?.querySelector("[data-next]:not(:disabled)") ?? null;

function cycle(selector) {
  const parts = [...document.querySelectorAll(selector)];
  const part = parts[(parts.findIndex((one) => one.contains(document.activeElement)) + 1) % parts.length];
  return nextStepIn(part) ?? part;
}

const TARGETS = {
  KeyT: () => document.getElementById("pick-stock"),
  KeyD: () => document.getElementById("pick-to"),
  KeyE: () => document.getElementById("pick-show"),
  KeyM: () => nextStepIn(document.getElementById("work")),
  KeyO: () => cycle(".order-card"),
  KeyA: () => cycle(".power-emergency, .alarm"),
  KeyP: () => document.querySelector("#plan [data-kind=stock]") ?? document.querySelector("#plan [data-kind][tabindex]"),
};

document.addEventListener("keydown", (event) => {
  // In a list, letters are for finding a name; Enter finishes with it.
  if (event.key === "Enter" && event.target.matches("[data-picker]")) {
    event.preventDefault();
    const next = event.target.id === "pick-stock" ? TARGETS.KeyD() : TARGETS.KeyM();
    (next ?? document.getElementById("work")).focus();
  }
  const typing = event.target.matches("select, textarea, input:not([type=checkbox], [type=radio])");
  if (typing || event.ctrlKey || event.metaKey || event.altKey || !TARGETS[event.code]) return;
  event.preventDefault();
  TARGETS[event.code]()?.focus();
});
