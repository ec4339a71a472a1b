// Keeps the words of confirmed orders on the phone, for the page that opens with no network. base.js wipes them.
// A browser runs a service worker only over HTTPS, so without that nothing is kept.
const KEY = "kept-orders";
const KEEP_EVERY_MS = 2000;
const UNDER_WAY = "[data-mode=stop], [data-state=confirmed]:not([data-mode=passed])";

/**
 * @typedef {{mode: string, byline: string, caution: string, words: string}} KeptOrder
 * @typedef {{name: string, heardAt: number, orders: KeptOrder[]}} KeptStation
 * @typedef {{login: string, person: string, stations: Record<string, KeptStation>}} Kept
 */

const { login = "" } = document.documentElement.dataset;
const { person = "", offline = "", worker = "" } = document.getElementById("track")?.dataset ?? {};

/** @param {Element} card @param {string} selector */
const text = (card, selector) =>
  [...card.querySelectorAll(selector)].map((one) => one.textContent?.replace(/\s+/g, " ").trim()).join(" · ");

/** @param {Element} card @returns {KeptOrder} */
function wordsOf(card) {
  const mode = card.getAttribute("data-mode") ?? "";
  const caution = text(card, mode === "go" ? ".caution" : ".aspect-stop p, .aspect:not(.aspect-stop) > *");
  return { mode, caution, byline: text(card, ".byline > :first-child"), words: text(card, ".wording") };
}

/** @param {(kept: Kept | null) => Kept | null} change Gives null to leave the store as it is. */
function store(change) {
  try {
    const kept = change(JSON.parse(localStorage.getItem(KEY) ?? "null"));
    if (kept) localStorage.setItem(KEY, JSON.stringify(kept));
  } catch {
    // A full or forbidden store must not stop the live page.
  }
}

/** A tab that outlives its sign-in finds the record gone, or someone else's, and so keeps nothing.
 * @param {(stations: Kept["stations"]) => void} change */
function amend(change) {
  store((kept) => {
    if (kept?.login !== login) return null;
    change(kept.stations);
    return kept;
  });
}

/** @param {HTMLElement} panel @param {number} heardAt */
export function keep(panel, heardAt) {
  const { station = "", name = "" } = panel.dataset;
  amend((stations) => {
    if (stations[station]?.heardAt > heardAt && stations[station].heardAt <= Date.now()) return;
    stations[station] = { name, heardAt, orders: [...panel.querySelectorAll(UNDER_WAY)].map(wordsOf) };
  });
}

/** @param {HTMLElement} panel @param {{status: string, heardAt: number}} live */
export function keepWhileLive(panel, live) {
  keep(panel, live.heardAt);
  setInterval(() => {
    if (live.status === "live") keep(panel, live.heardAt);
    if (live.status === "ended") amend((stations) => delete stations[panel.dataset.station ?? ""]);
  }, KEEP_EVERY_MS);
}

// Cached afresh at each visit, so that it follows an upgrade and a change of language.
async function prepare() {
  const files = ["offline.css", "offline.js"].map((file) => new URL(file, import.meta.url).pathname);
  await (await caches.open("offline")).addAll([offline, ...files]);
  await navigator.serviceWorker.register(worker, { scope: "/" });
}

if ("serviceWorker" in navigator) {
  store((kept) => (kept?.login === login ? null : { login, person, stations: {} }));
  prepare().catch(() => {});
}
