// The night's next moves, above the board. Nothing is asked unless the board says that a plan is accepted.
import { restAll, whenReleased } from "./steady.js";

const EVERY_MS = 1000, PATIENCE_MS = 10000;
const strip = /** @type {HTMLElement} */ (document.getElementById("night"));
const board = /** @type {HTMLElement} */ (document.getElementById("board"));
let stamp = "", shown = "", asking = false;

/** @param {string} html */
function show(html) {
  if (html !== shown) strip.innerHTML = shown = html;
  if (strip.hidden !== !html) restAll(board);
  strip.hidden = !html;
}

async function ask() {
  if (!document.getElementById("follows-night")) return show((stamp = ""));
  if (asking || document.hidden) return;
  asking = true;
  try {
    const address = `${strip.dataset.url}?seen=${encodeURIComponent(stamp)}`;
    const answer = await fetch(address, { redirect: "error", signal: AbortSignal.timeout(PATIENCE_MS) });
    if (!answer.ok) throw new Error(answer.statusText);
    if (answer.status === 204) return;
    const html = await answer.text();
    await whenReleased();
    stamp = answer.headers.get("X-Stamp") ?? "";
    show(html);
  } catch {
    // What cannot be vouched for is not offered. The console itself says that the server is away.
    stamp = shown = "";
    strip.replaceChildren();
  } finally {
    asking = false;
  }
}

new MutationObserver(ask).observe(board, { attributeFilter: ["data-seq"] });
setInterval(ask, EVERY_MS);
ask();
