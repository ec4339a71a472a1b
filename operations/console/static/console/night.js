// The night's next moves, above the board. Nothing is asked unless the board says that a plan is accepted;
// then when the journal moves, and when the last answer runs out.
import { restMoved, whenReleased } from "./steady.js";

const RETRY_MS = 2000, PATIENCE_MS = 10000;
const strip = /** @type {HTMLElement} */ (document.getElementById("night"));
const board = /** @type {HTMLElement} */ (document.getElementById("board"));
let stamp = "", shown = "", asking = false, overtaken = false, timer = 0;

/** @param {string} html */
function show(html) {
  if (html !== shown) strip.innerHTML = shown = html;
  if (strip.hidden !== !html) restMoved(board);
  strip.hidden = !html;
}

/** Gives the milliseconds for which the answer holds. */
async function fetchStrip() {
  try {
    const address = `${strip.dataset.url}?seen=${encodeURIComponent(stamp)}`;
    const answer = await fetch(address, { redirect: "error", signal: AbortSignal.timeout(PATIENCE_MS) });
    if (!answer.ok) throw new Error(answer.statusText);
    if (answer.status !== 204) {
      const html = await answer.text();
      await whenReleased();
      stamp = answer.headers.get("X-Stamp") ?? "";
      show(html);
    }
    return Number(answer.headers.get("X-Good-For")) * 1000 || RETRY_MS;
  } catch {
    // What cannot be vouched for is not offered. The console itself says that the server is away.
    stamp = shown = "";
    strip.replaceChildren();
    return RETRY_MS;
  }
}

async function ask() {
  overtaken = asking;
  if (asking) return;
  clearTimeout(timer);
  if (!document.getElementById("follows-night")) return show((stamp = ""));
  if (document.hidden) return;
  asking = true;
  const goodFor = await fetchStrip();
  asking = false;
  timer = setTimeout(ask, overtaken ? 0 : goodFor);
}

new MutationObserver(ask).observe(board, { attributeFilter: ["data-seq"] });
// The person may be back from changing the night on its own page, which writes nothing in the journal.
addEventListener("focus", ask);
for (const event of ["visibilitychange", "station-lost", "station-live"]) document.addEventListener(event, ask);
ask();
