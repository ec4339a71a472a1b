// Shows what track-keeping.js has kept, and goes back to the live page once the server answers. It takes no step.
const KEY = "kept-orders";
const KEPT_MS = 16 * 3600_000; // as long as a sign-in lasts
const RETRY_MS = 3000;
const PATIENCE_MS = 5000;

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const clock = new Intl.DateTimeFormat(document.documentElement.lang, {
  day: "numeric", month: "long", hour: "2-digit", minute: "2-digit", hourCycle: "h23",
});

/** @param {Record<string, string>} texts */
function card(texts) {
  const drawn = document.importNode(/** @type {HTMLTemplateElement} */ (part("order")).content, true);
  for (const one of drawn.querySelectorAll("[data-text]")) one.textContent = texts[one.getAttribute("data-text") ?? ""];
  for (const one of drawn.querySelectorAll(`[data-only]:not([data-only="${texts.mode}"])`)) one.remove();
  return drawn;
}

function show() {
  /** @type {import("./track-keeping.js").Kept | null} */
  const kept = JSON.parse(localStorage.getItem(KEY) ?? "null");
  const orders = Object.values(kept?.stations ?? {})
    .filter(({ heardAt }) => Date.now() - heardAt < KEPT_MS)
    .flatMap(({ name, heardAt, orders }) =>
      orders.map((order) => ({ ...order, where: `${name} · ${kept?.person}`, heard: clock.format(heardAt) })))
    .sort((one, other) => Number(other.mode === "stop") - Number(one.mode === "stop"));
  part("kept").replaceChildren(...orders.map(card));
  part("nothing").hidden = orders.length > 0;
  part("erase").hidden = !orders.length;
}

async function returnIfAnswered() {
  const { home = "/", self } = document.body.dataset;
  const address = location.pathname === self ? home : location.pathname;
  const request = { method: "HEAD", redirect: "manual", cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS) };
  const answer = await fetch(address, /** @type {RequestInit} */ (request)).catch(() => null);
  if (!answer || answer.status >= 502) setTimeout(returnIfAnswered, RETRY_MS);
  else if (address === location.pathname) location.reload();
  else location.replace(address);
}

part("erase").addEventListener("click", () => {
  localStorage.removeItem(KEY);
  show();
});
addEventListener("storage", show);
document.addEventListener("visibilitychange", show);
setTimeout(returnIfAnswered, RETRY_MS);
show();
