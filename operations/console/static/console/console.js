// The console: what is picked, its buttons, and how a fresh board is put on show.
import { patch } from "../web/patch.js";
import { follow, valuesOf } from "./live.js";
import { nextStepIn } from "./shortcuts.js";
import { restAll, restMoved, steadily, whenReleased } from "./steady.js";
import "./night.js";
import "./out-of-sight.js";
import "./fleet.js";
import "./sound.js";
import { setClock } from "./overdue.js";

const PICKS = ["stock", "to", "via", "show", "last"];
const TYPING_MS = 250;
const [root, board, draft, notice, noAnswer] = ["console", "board", "draft", "notice", "no-answer"].map((id) => document.getElementById(id));
const title = document.title;
let picked = picksIn(location.search), pickCount = 0;
let acting = false, typing;

function picksIn(query) {
  const values = new URLSearchParams(query);
  return Object.fromEntries(PICKS.map((name) => [name, values.get(name) ?? ""]));
}

const pickedQuery = () => new URLSearchParams(Object.entries(picked).filter(([, value]) => value));
const fullQuery = () => new URLSearchParams([...pickedQuery(), ...new FormData(draft)]);
const live = follow({
  address: root.dataset.url, element: board, show, query: () => `${fullQuery()}`, ready: whenReleased, patienceMs: 15000,
});
const refresh = () => live.refresh();

function showPicks() {
  for (const picker of root.querySelectorAll("[data-picker]")) {
    const value = picked[picker.dataset.picker];
    if (picker.value !== value) picker.value = [...picker.options].some((option) => option.value === value) ? value : "";
  }
}

function settle() {
  document.title = board.dataset.warning + title;
  setClock(Date.parse(board.dataset.now));
  showPicks();
}

function show(fresh, ownStep = false) {
  const focused = document.activeElement, part = focused.closest("article, #work");
  steadily(root, ownStep, () => {
    patch(board, fresh);
    settle();
  });
  // An element loses the focus when it is moved among its neighbours.
  if (focused.isConnected && document.activeElement !== focused) focused.focus({ preventScroll: true });
  // A step that someone else has taken must not leave the next one under a finger that is about to press Enter.
  if (!focused.isConnected && part?.isConnected && !ownStep) part.focus({ preventScroll: true });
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
  const isNew = (card) => !cardsBefore.includes(card);
  const newCard = part?.isConnected ? null : [...root.querySelectorAll(".order-card")].find(isNew);
  const places = [newCard, part?.isConnected ? part : null, document.getElementById("work")];
  // After a refusal, a stray Enter must not take the next step.
  const next = (notice.children.length ? null : places.map(nextStepIn).find(Boolean)) ?? places.find(Boolean);
  const focused = document.activeElement;
  // The step's own push may have come before its answer, and left the focus on the card.
  if (newCard || places.includes(focused) || focused === document.body || focused.matches(":disabled, details:not([open]) *")) {
    next.focus({ preventScroll: true });
    (next.closest("article") ?? next).scrollIntoView({ block: "nearest" });
  }
}

function act(form, button) {
  // Read now, not when its turn comes: what is sent is what was on the screen at the click.
  const url = `${root.dataset.url}${button?.dataset.action ?? form.dataset.action}/?${fullQuery()}`;
  const values = valuesOf(form, button), count = pickCount, part = form.closest("article");
  const cards = [...root.querySelectorAll(".order-card")];
  values.set("seq", board.dataset.seq);
  acting = true;
  root.classList.add("is-acting");
  restAll(root, Infinity);
  live.send(values, (fresh) => {
    dismiss();
    const done = fresh.dataset.outcome === "done";
    if (done) {
      form.reset();
      form.closest("details")?.removeAttribute("open");
    }
    if ("picked" in fresh.dataset && count === pickCount) remember(picksIn(fresh.dataset.picked));
    show(fresh, true);
    if (done) focusNextStep(part, cards);
    if (notice.children.length) notice.scrollIntoView({ block: "nearest" });
  }, url).then(({ shown, response }) => {
    if (shown || response?.headers.has("HX-Redirect")) return;
    dismiss();
    noAnswer.hidden = false;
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
new ResizeObserver(() => acting || restMoved(root)).observe(document.getElementById("live"));
settle();
