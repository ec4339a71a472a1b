// The emergency demand goes at once, ahead of whatever the page is waiting for, and its fate is always said.
import { signed } from "./live.js";

const PATIENCE_MS = 5000;

/** @returns {HTMLDetailsElement | null} */
const chooser = () => document.querySelector(".emergency details");

/** @param {string} fate */
function say(fate) {
  for (const line of document.querySelectorAll(".emergency [data-said]")) {
    line.toggleAttribute("hidden", line.getAttribute("data-said") !== fate);
  }
}

/** @param {URLSearchParams} body */
async function send(body) {
  if (!navigator.onLine) return "offline";
  say("sending");
  const giveUp = new AbortController();
  setTimeout(() => giveUp.abort(), PATIENCE_MS);
  try {
    // A redirect is to the sign-in page, and records nothing.
    const answer = await fetch(location.pathname, {
      method: "POST",
      body: signed(body),
      headers: { "X-Panel-Only": "1" },
      redirect: "error",
      signal: giveUp.signal,
    });
    return answer.ok && (await answer.text()).includes('id="track-panel"') ? "recorded" : "failed";
  } catch {
    return "failed";
  }
}

/** @param {SubmitEvent} event */
async function demand(event) {
  const form = event.target;
  if (!(form instanceof HTMLFormElement) || !form.closest(".emergency")) return;
  event.preventDefault();
  event.stopPropagation();
  const body = new URLSearchParams();
  for (const [name, value] of new FormData(form)) body.append(name, String(value));
  const tapped = event.submitter;
  if (tapped instanceof HTMLButtonElement && tapped.name) body.append(tapped.name, tapped.value);
  const fate = await send(body);
  // Bad news must be seen, even by someone who has closed the list meanwhile.
  if (fate !== "recorded") chooser()?.setAttribute("open", "");
  say(fate);
  if (fate === "recorded") document.getElementById("track")?.dispatchEvent(new Event("track-refresh"));
  else document.getElementById("track")?.dispatchEvent(new CustomEvent("track-news", { detail: { mode: "wrong" } }));
}

// Once the page shows the demand's own card, that card takes over.
function makeWay() {
  const recorded = document.querySelector('[data-said="recorded"]:not([hidden])');
  if (!recorded || !document.querySelector(".demand-card[data-mode]")) return;
  chooser()?.removeAttribute("open");
  for (const scroller of [document.getElementById("track"), window]) scroller?.scrollTo(0, 0);
}

/** @param {Event} event */
function forget({ target }) {
  if (target === chooser() && !chooser()?.open) say("idle");
}

document.addEventListener("submit", demand, true);
document.addEventListener("toggle", forget, true);
document.addEventListener("station-shown", makeWay);
if (location.hash === "#emergency") {
  chooser()?.setAttribute("open", "");
  history.replaceState(null, "", location.pathname);
}
