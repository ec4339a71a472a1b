// Keeps a page of the books fresh and sends its forms. What is typed or ticked stays through both.
import { patch } from "../web/patch.js";
import { restAll, steadily, whenReleased } from "./steady.js";

const PATIENCE_MS = 8000;
const RETRY_MS = 2000;
const [book, notice, noAnswer] = ["book", "book-notice", "no-answer"].map((id) => document.getElementById(id));
const headers = JSON.parse(document.body.getAttribute("hx-headers"));
// An item's id follows its facts, so one that changes is drawn afresh.
const firstSeen = new WeakSet(book.querySelectorAll(".sheet li"));
let queue = Promise.resolve(), refreshWaits = false, sending = false;

async function ask(options) {
  const response = await fetch(location.href, { headers, signal: AbortSignal.timeout(PATIENCE_MS), ...options });
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById(book.id);
  await whenReleased();
  return { response, fresh };
}

function tally() {
  const count = book.querySelector("[data-ticked]");
  if (count) count.textContent = book.querySelectorAll(".sheet :checked").length;
}

function show(fresh, ownStep) {
  steadily(book, ownStep, () => {
    patch(book, fresh);
    for (const item of book.querySelectorAll(".sheet li")) item.classList.toggle("is-new", !firstSeen.has(item));
    tally();
  });
  book.classList.remove("is-unsure");
}

function refresh() {
  if (refreshWaits) return;
  refreshWaits = true;
  queue = queue.then(async () => {
    refreshWaits = false;
    show((await ask()).fresh, false);
  }).catch(() => {
    book.classList.add("is-unsure");
    if (!document.body.classList.contains("is-stale")) setTimeout(refresh, RETRY_MS);
  });
}

function send(form, button) {
  const body = new URLSearchParams(new FormData(form, button));
  body.set("do", form.dataset.action);
  body.set("seq", book.dataset.seq);
  sending = true;
  restAll(book, Infinity);
  queue = queue.then(async () => {
    const { response, fresh } = await ask({ method: "POST", body });
    if (form.dataset.action === "accept-post" && response.ok && !fresh) return location.assign(response.url);
    if (!fresh) throw new Error(`No page in an answer with status ${response.status}`);
    noAnswer.hidden = true;
    if (response.ok) {
      form.reset();
      form.closest("details")?.removeAttribute("open");
      notice.replaceChildren();
    }
    show(fresh, true);
    if (!response.ok) form.querySelector(".sheet input:not(:checked)")?.focus();
  }).catch(() => {
    noAnswer.hidden = false;
    refresh();
  }).finally(() => {
    sending = false;
    restAll(book);
  });
}

book.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!sending) send(event.target, event.submitter);
});
book.addEventListener("change", tally);
book.addEventListener("click", ({ target }) => target.closest("[data-dismiss]") && notice.replaceChildren());
document.body.addEventListener("station-changed", refresh);
tally();
