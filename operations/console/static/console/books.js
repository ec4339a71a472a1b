// A page of the books and its forms. What is typed or ticked stays through every change.
import { patch } from "../web/patch.js";
import { follow, valuesOf } from "./live.js";
import { restAll, steadily, whenReleased } from "./steady.js";

const [book, notice, noAnswer] =
  ["book", "book-notice", "no-answer"].map((id) => /** @type {HTMLElement} */ (document.getElementById(id)));
// An item's id follows its facts, so one that changes is drawn afresh.
const firstSeen = new WeakSet(book.querySelectorAll(".sheet li"));
const live = follow({ address: location.pathname + location.search, element: book, show, ready: whenReleased });
let sending = false;

function tally() {
  const count = book.querySelector("[data-ticked]");
  if (count) count.textContent = String(book.querySelectorAll(".sheet :checked").length);
}

/** @param {HTMLElement} fresh */
function show(fresh, ownStep = false) {
  steadily(book, ownStep, () => {
    patch(book, fresh);
    for (const item of book.querySelectorAll(".sheet li")) item.classList.toggle("is-new", !firstSeen.has(item));
    tally();
  });
}

/** @param {HTMLFormElement} form @param {HTMLElement | null} button */
async function send(form, button) {
  const body = valuesOf(form, button);
  body.set("do", form.dataset.action ?? "");
  body.set("seq", book.dataset.seq ?? "");
  const { response, shown } = await live.send(body, (fresh, { ok }) => {
    if (ok) {
      form.reset();
      form.closest("details")?.removeAttribute("open");
      notice.replaceChildren();
    }
    show(fresh, true);
    if (!ok) /** @type {HTMLElement | null} */ (form.querySelector(".sheet input:not(:checked)"))?.focus();
  });
  if (form.dataset.action === "accept-post" && response?.ok && !shown) location.assign(response.url);
  else noAnswer.hidden = shown;
}

book.addEventListener("submit", (event) => {
  event.preventDefault();
  if (sending) return;
  sending = true;
  restAll(book, Infinity);
  send(/** @type {HTMLFormElement} */ (event.target), event.submitter).finally(() => {
    sending = false;
    restAll(book);
  });
});
book.addEventListener("change", tally);
book.addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.closest("[data-dismiss]")) notice.replaceChildren();
});
tally();
