// The console's traffic with the server: one request at a time, each answered with the whole board.
import { patch } from "../web/patch.js";
import { nextStepIn } from "./shortcuts.js";
import { restAll, steadily, whenReleased } from "./steady.js";
import "./sound.js";
import { setClock } from "./overdue.js";

const PICKS = ["stock", "to", "via", "show", "last"];
const TYPING_MS = 250;
const [root, board, draft, notice, noAnswer] = ["console", "board", "draft", "notice", "no-answer"].map((id) => document.getElementById(id));
const title = document.title;
let picked = picksIn(location.search), pickCount = 0;
let queue = Promise.resolve(), refreshWaits = false, acting = false, arrived = null, typing;
let following = false, pressed = false;

function picksIn(query) {
  const values = new URLSearchParams(query);
  return Object.fromEntries(PICKS.map((name) => [name, values.get(name) ?? ""]));
}

const pickedQuery = () => new URLSearchParams(Object.entries(picked).filter(([, value]) => value));
const fullQuery = () => new URLSearchParams([...pickedQuery(), ...new FormData(draft)]);

htmx.defineExtension("patch", {
  isInlineSwap: (style) => style === "patch",
  handleSwap(style, target, fragment) {
    if (style !== "patch") return false;
    arrived = fragment.querySelector("#board");
    return [];
  },
});

async function ask(method, url, values, headers) {
  arrived = null;
  await htmx.ajax(method, url, { source: root, target: board, swap: "patch ignoreTitle:true", values, headers }).catch(() => {});
  following = false;
  await whenReleased();
  return arrived;
}

function showPicks() {
  for (const picker of root.querySelectorAll("[data-picker]")) {
    const value = picked[picker.dataset.picker];
    if (picker.value !== value) picker.value = [...picker.options].some((option) => option.value === value) ? value : "";
  }
}

function settle() {
  document.title = board.dataset.warning + title;
  setClock(Date.parse(board.dataset.now));
  document.dispatchEvent(new Event("station-shown"));
  showPicks();
}

function show(fresh, ownStep = false) {
  const focused = document.activeElement, part = focused.closest("article, #work");
  steadily(root, ownStep, () => {
    patch(board, fresh);
    settle();
  });
  // A step that someone else has taken must not leave the next one under a finger that is about to press Enter.
  if (!focused.isConnected && part?.isConnected && !ownStep) part.focus({ preventScroll: true });
}

// A busy server puts routine refreshes last, so neither a click nor an alarm may queue behind one.
function press() {
  pressed = true;
  if (following) htmx.trigger(root, "htmx:abort");
}

function refresh({ routine, seq } = {}) {
  // One's own step was answered with the board.
  if (routine && seq <= Number(board.dataset.seq)) return void document.dispatchEvent(new Event("station-shown"));
  if (!routine) press();
  if (refreshWaits) return;
  refreshWaits = true;
  queue = queue.then(async () => {
    following = !pressed;
    refreshWaits = pressed = false;
    const headers = following ? { "X-Following": "directs" in board.dataset ? "directing" : "watching" } : {};
    const count = pickCount, fresh = await ask("GET", `${root.dataset.url}?${fullQuery()}`, undefined, headers);
    if (fresh && count === pickCount) show(fresh);
  }).catch(reportError);
}

function dismiss() {
  notice.replaceChildren();
  noAnswer.hidden = true;
}

function remember(picks) {
  picked = picks;
  history.replaceState(null, "", `?${pickedQuery()}`.replace(/\?$/, location.pathname));
}

function pick(change) {
  pickCount += 1;
  // A way was chosen for one train and one track.
  remember({ ...picked, ...("stock" in change || "to" in change ? { via: "", last: "" } : {}), ...change });
  showPicks();
  dismiss();
  // The buttons still on show belong to the last choice.
  if (!acting) restAll(document.getElementById("work"));
  refresh();
}

function pickOnPlan({ kind, id }) {
  if (kind === "stock") pick({ stock: id, to: "", show: "", last: picked.stock });
  else if (kind === "track" && picked.stock && "directs" in board.dataset) pick({ to: id, show: "" });
  else pick({ show: `${kind}:${id}`, ...(picked.to ? {} : { stock: "" }) });
}

function answer(button) {
  const field = draft.elements[button.dataset.answer];
  field.value = button.value;
  field.dispatchEvent(new Event("change", { bubbles: true }));
}

const unpick = () => pick(picked.show ? { show: "" } : { stock: "", to: "" });

function focusNextStep(part, cardsBefore) {
  const newCard = [...root.querySelectorAll(".order-card")].find((card) => !cardsBefore.includes(card));
  const places = [newCard, part?.isConnected ? part : null, document.getElementById("work")];
  // After a refusal, a stray Enter must not take the next step.
  const next = (notice.children.length ? null : places.map(nextStepIn).find(Boolean)) ?? places.find(Boolean);
  const focused = document.activeElement;
  if (newCard || focused === document.body || focused.disabled || focused.closest("details:not([open])")) {
    next.focus({ preventScroll: true });
    (next.closest("article") ?? next).scrollIntoView({ block: "nearest" });
  }
}

function act(form, button) {
  // Read now, not when its turn comes: what is sent is what was on the screen at the click.
  const url = `${root.dataset.url}${button?.dataset.action ?? form.dataset.action}/?${fullQuery()}`;
  const values = new FormData(form, button), count = pickCount, part = form.closest("article");
  values.set("seq", board.dataset.seq);
  acting = true;
  root.classList.add("is-acting");
  restAll(root, Infinity);
  press();
  queue = queue.then(async () => {
    const fresh = await ask("POST", url, values), cards = [...root.querySelectorAll(".order-card")];
    dismiss();
    if (!fresh) {
      noAnswer.hidden = false;
      return refresh();
    }
    const done = fresh.dataset.outcome === "done";
    if (done) {
      form.reset();
      form.closest("details")?.removeAttribute("open");
    }
    if ("picked" in fresh.dataset && count === pickCount) remember(picksIn(fresh.dataset.picked));
    show(fresh, true);
    if (done) focusNextStep(part, cards);
    if (notice.children.length) notice.scrollIntoView({ block: "nearest" });
  }).catch(reportError).finally(() => {
    acting = false;
    root.classList.remove("is-acting");
    restAll(root);
  });
}

root.addEventListener("submit", (event) => {
  event.preventDefault();
  if (event.target.dataset.action && !acting) act(event.target, event.submitter);
});

root.addEventListener("click", (event) => {
  const near = (selector) => event.target.closest(selector);
  if (near("#plan [data-kind]")) pickOnPlan(near("[data-kind]").dataset);
  else if (near("a[data-show]")) pick({ show: near("a").dataset.show });
  else if (near("a[data-stock]")) pickOnPlan({ kind: "stock", id: near("a").dataset.stock });
  else if (near("[data-via]")) pick({ via: near("[data-via]").dataset.via });
  else if (near("[data-picks]")) pick(Object.fromEntries(new URLSearchParams(near("[data-picks]").dataset.picks)));
  else if (near("[data-answer]")) answer(near("[data-answer]"));
  else if (near("[data-unpick]")) unpick();
  else if (near("[data-dismiss]")) pick({});
  else return;
  event.preventDefault();
});

root.addEventListener("change", ({ target }) => {
  if (target.dataset.picker) pick({ show: "", [target.dataset.picker]: target.value });
  else if (target.form === draft) refresh();
});

root.addEventListener("input", ({ target }) => {
  clearTimeout(typing);
  if (target.form === draft && target.type === "text") typing = setTimeout(refresh, TYPING_MS);
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  if (event.target.matches("input, textarea")) event.target.blur();
  else if (notice.children.length) pick({});
  else unpick();
});

// A notice about the connection pushes the whole board down.
new ResizeObserver(() => acting || restAll(root)).observe(document.getElementById("live"));
document.body.addEventListener("station-changed", ({ detail }) => refresh(detail));
settle();
