// What the page of one's own orders adds to track.js: the things that depend on all its stations at once.
const CHECK_EVERY_MS = 30_000;
const PATIENCE_MS = 8000;
const AT_WORK = "[data-rank]:not([data-mode=ended], [data-mode=passed])";

const shown = [...document.querySelectorAll("[data-station]")].map((part) => part.getAttribute("data-station"));

// A posting to another station needs a new part. The page waits with that until no order is in hand.
async function followPostings() {
  const me = await fetch("/api/v1/me/", { signal: AbortSignal.timeout(PATIENCE_MS) })
    .then((answer) => answer.json())
    .catch(() => ({}));
  if (!me.stations || me.login !== document.documentElement.dataset.login) return;
  const lost = shown.some((code) => !me.stations.includes(code));
  if (lost || (me.stations.length > shown.length && !document.querySelector(AT_WORK))) location.reload();
}

document.addEventListener("station-shown", () => {
  document.getElementById("own-idle")?.toggleAttribute("hidden", Boolean(document.querySelector(AT_WORK)));
});
// Each station suggests its own tracks.
document.addEventListener("focusin", ({ target }) => {
  if (!(target instanceof Element) || !target.hasAttribute("list")) return;
  target.setAttribute("list", target.closest("[data-station]")?.querySelector("datalist")?.id ?? "");
});
document.body.addEventListener("station-lost", followPostings);
setInterval(followPostings, CHECK_EVERY_MS);
