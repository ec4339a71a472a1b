// Keeps a click from landing on something other than what was aimed at.
const SETTLING_MS = 450;
const resting = new WeakMap();
// Until when a button takes no key either. One that has only moved still has the focus, and means the same.
const deafUntil = new WeakMap();
let pointer = null, pressed = false;
const released = [];

const buttonsIn = (root) => [...root.querySelectorAll("form[data-action] button")];

function place(button) {
  const { left, top } = button.getBoundingClientRect();
  return `${Math.round(left / 8)}|${Math.round(top / 8)}`;
}

function meaning(button) {
  const sent = [...button.form.querySelectorAll("[type=hidden]")].map((field) => field.value);
  return [button.textContent, button.disabled, ...sent].join("|");
}

function rest(button, milliseconds, onlyMoved = false) {
  if (!onlyMoved) deafUntil.set(button, performance.now() + milliseconds);
  clearTimeout(resting.get(button));
  button.setAttribute("aria-disabled", "true");
  if (milliseconds !== Infinity) resting.set(button, setTimeout(() => button.removeAttribute("aria-disabled"), milliseconds));
}

export const restAll = (root, milliseconds = SETTLING_MS) => buttonsIn(root).forEach((button) => rest(button, milliseconds));
export const restMoved = (root) => buttonsIn(root).forEach((button) => rest(button, SETTLING_MS, true));

// A list takes up the slack, so that what is under the pointer stays there until the pointer leaves the list.
function holdInPlace(anchor, top) {
  const pane = anchor.closest("[data-pane]");
  const shift = () => anchor.getBoundingClientRect().top - top;
  const pad = (side, by) => { pane.style[side] = `${Math.max(parseFloat(getComputedStyle(pane)[side]) + by, 0)}px`; };
  if (Math.abs(shift()) < 1) return;
  const scrollsPage = getComputedStyle(pane).overflowY === "visible";
  if (scrollsPage) return window.scrollBy(0, shift());
  if (shift() > 0 && pane.id === "order-list") pane.style.paddingBottom = `${pane.clientHeight - 40}px`;
  pane.scrollTop += shift();
  if (shift() < 0) pad("paddingTop", -shift());
  pane.addEventListener("pointerleave", () => pane.removeAttribute("style"), { once: true });
}

// Runs `change`. A button that is new, has moved or now means something else takes no click for a moment.
// Only the answer to one's own step, or a new STOP, may move what is under the pointer.
export function steadily(root, ownStep, change) {
  const before = new Map(buttonsIn(root).map((button) => [button, [meaning(button), place(button)]]));
  const stops = [...root.querySelectorAll(".must-stop")];
  const anchor = pointer && document.elementFromPoint(pointer.x, pointer.y)?.closest("[data-pane] :is(button, summary, input, select, a)");
  const top = anchor?.getBoundingClientRect().top;
  change();
  const newStop = [...root.querySelectorAll(".must-stop")].find((card) => !stops.includes(card));
  if (ownStep || newStop) root.querySelectorAll("[data-pane]").forEach((pane) => pane.removeAttribute("style"));
  else if (anchor?.isConnected) holdInPlace(anchor, top);
  newStop?.scrollIntoView({ block: "nearest" });
  for (const button of buttonsIn(root)) {
    const [meant, stood] = before.get(button) ?? [], same = meant === meaning(button);
    if (!same || stood !== place(button)) rest(button, SETTLING_MS, same);
  }
}

// Nothing is redrawn between a press and its click.
export const whenReleased = () => (pressed ? new Promise((go) => { released.push(go); setTimeout(go, 1500); }) : null);

document.addEventListener("pointermove", (event) => {
  pointer = event.pointerType === "mouse" ? { x: event.clientX, y: event.clientY } : null;
});
document.addEventListener("pointerdown", (event) => { pressed = event.button === 0 && !event.target.closest("select"); }, true);
for (const ending of ["pointerup", "pointercancel"]) {
  document.addEventListener(ending, () => {
    pressed = false;
    setTimeout(() => released.splice(0).forEach((go) => go()));
  }, true);
}
document.addEventListener("click", (event) => {
  const button = event.target.closest?.("form[data-action] button");
  const heeded = event.detail === 0 && performance.now() >= (deafUntil.get(button) ?? 0);
  if (button && (event.detail > 1 || (button.hasAttribute("aria-disabled") && !heeded))) event.preventDefault();
}, true);
document.addEventListener("keydown", (event) => {
  if (event.repeat && event.key === "Enter") event.preventDefault();
}, true);
