// Counts the alarms and orders that are scrolled out of sight. A click on the count goes to the most pressing.
const PRESSING = { stop: ".must-stop", confirm: "[data-state=repeated]" };
const board = /** @type {HTMLElement} */ (document.getElementById("board"));
const signs = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-counts]"))];
/** @type {Map<Element, boolean>} By the part of each that has to be seen. */
const inSight = new Map();

/** @param {Element} item */
const gistOf = (item) => item.querySelector(".stop, .step [data-next]") ?? item.querySelector("p") ?? item;
/** @param {HTMLElement} sign */
const itemsOf = (sign) => [...board.querySelectorAll(sign.dataset.counts ?? "")];
/** @param {HTMLElement} sign */
const missing = (sign) => itemsOf(sign).filter((item) => inSight.get(gistOf(item)) === false);

/** @param {Element[]} items @returns {[string, Element[]]} */
function mostPressing(items) {
  for (const [why, selector] of Object.entries(PRESSING)) {
    const some = items.filter((item) => item.matches(selector));
    if (some.length) return [why, some];
  }
  return ["", items];
}

function announce() {
  for (const sign of signs) {
    const [why, items] = mostPressing(missing(sign));
    sign.hidden = !items.length;
    sign.dataset.why = why;
    const words = `${sign.dataset[why || "more"]} ${items.length}`;
    if (sign.textContent !== words) sign.textContent = words;
  }
}

const watcher = new IntersectionObserver((entries) => {
  for (const { target, intersectionRatio } of entries) if (inSight.has(target)) inSight.set(target, intersectionRatio >= 0.6);
  announce();
}, { threshold: 0.6 });

function watch() {
  const gists = new Set(signs.flatMap(itemsOf).map(gistOf));
  for (const gone of inSight.keys()) {
    if (gists.delete(gone)) continue;
    watcher.unobserve(gone);
    inSight.delete(gone);
  }
  for (const fresh of gists) {
    inSight.set(fresh, true);
    watcher.observe(fresh);
  }
  announce();
}

for (const sign of signs) {
  document.getElementById(sign.dataset.place ?? "")?.append(sign);
  let last = -1;
  sign.addEventListener("click", () => {
    // Each click goes on down the list, so that the first two do not merely take turns.
    const all = itemsOf(sign), [, items] = mostPressing(missing(sign));
    const item = items.find((one) => all.indexOf(one) > last) ?? items[0];
    if (!(item instanceof HTMLElement)) return;
    last = all.indexOf(item);
    item.focus({ preventScroll: true });
    item.scrollIntoView({ block: "nearest" });
    gistOf(item).scrollIntoView({ block: "nearest" });
  });
}
document.addEventListener("station-shown", watch);
watch();
