// Shows what the server sends and sends what is pressed. The server says when it is worth looking again.
import { patch } from "../web/patch.js";

const RETRY_MS = 3000, PATIENCE_MS = 10000;
const panel = document.getElementById("panel"), lost = document.getElementById("panel-lost");
let timer, queue = Promise.resolve();

// One request at a time, so that an older picture never replaces a newer one.
const inTurn = (step) => (queue = queue.then(step).catch(reportError));
const ask = (change) => inTurn(() => exchange({ change }));

async function exchange({ change, body }) {
  clearTimeout(timer);
  const query = new URLSearchParams(panel.dataset.query);
  for (const [name, value] of Object.entries(change ?? {})) query.set(name, value);
  const looking = !change && !body;
  if (looking) query.set("seen", panel.dataset.seen);
  try {
    const answer = await fetch(`${location.pathname}?${query}`, {
      method: body ? "POST" : "GET", body, headers: { "X-Panel": "1" }, signal: AbortSignal.timeout(PATIENCE_MS),
    });
    if (answer.redirected || [404, 410].includes(answer.status) || (answer.status === 403 && !body)) return location.reload();
    if (answer.status !== 204) show(await answer.text(), looking);
    lost.hidden = true;
    lookLater(Number(panel.dataset.wait));
  } catch {
    lost.hidden = false;
    lookLater(RETRY_MS);
  }
}

function show(html, looking) {
  const fresh = new DOMParser().parseFromString(html, "text/html").getElementById("panel");
  // A refusal stays to be read until the next thing is pressed.
  if (looking) fresh.querySelector("#answer").dataset.keep = "";
  const focused = document.activeElement;
  patch(panel, fresh);
  if (!looking) panel.querySelector("#answer .notice")?.scrollIntoView({ block: "nearest" });
  if (!focused.isConnected && !focused.closest("svg")) document.getElementById("picked")?.focus({ preventScroll: true });
}

function lookLater(wait) {
  if (wait && !document.hidden) timer = setTimeout(ask, wait);
}

function pressed(form, button) {
  const fields = new FormData(form, button);
  // An auxiliary operation is asked for afresh each time.
  if (form.elements.auxiliary) form.elements.auxiliary.checked = false;
  return form.method === "post" ? { body: new URLSearchParams(fields) } : { change: { marked: "", ...Object.fromEntries(fields) } };
}

panel.addEventListener("submit", (event) => {
  event.preventDefault();
  const request = pressed(event.target, event.submitter);
  inTurn(() => exchange(request));
});

panel.addEventListener("click", ({ target }) => {
  const element = target.closest(".plan [data-kind]");
  if (!element) return;
  const pick = `${element.dataset.kind}:${element.dataset.id}`;
  // Whether this ends a route is known only when the click before it has been answered.
  inTurn(() => {
    const end = panel.querySelector(`button[data-end="${CSS.escape(pick)}"]`);
    return exchange(end ? pressed(end.form, end) : { change: { pick, kind: "", marked: "" } });
  });
});

document.addEventListener("keydown", ({ key }) => key === "Escape" && ask({ pick: "", marked: "" }));
document.addEventListener("visibilitychange", () => document.hidden || ask());
lookLater(Number(panel.dataset.wait));
