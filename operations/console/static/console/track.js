// A phone page's panels, one for each station, and their forms. Nothing that is being typed is ever lost.
import { follow, valuesOf } from "./live.js";
import { keep, keepWhileLive } from "./track-keeping.js";

const DOUBLE_TAP_MS = 700;

const page = /** @type {HTMLElement} */ (document.getElementById("track"));
const unsent = /** @type {HTMLTemplateElement} */ (document.getElementById("track-unsent"));

/** @param {Element} root @param {string} selector */
const all = (root, selector) => /** @type {HTMLInputElement[]} */ ([...root.querySelectorAll(selector)]);
/** @param {HTMLElement} root */
const blocks = (root) => new Map(all(root, ":scope > *").map((block) => [block.dataset.block, block]));

/** @param {HTMLElement} old @param {HTMLElement} block */
function carryTyping(old, block) {
  for (const field of all(old, "input:not([type=hidden]), textarea")) {
    const twins = all(block, `[data-form="${CSS.escape(field.form?.dataset.form ?? "")}"] [name="${field.name}"]`);
    const ticked = field.type === "radio" || field.type === "checkbox";
    const twin = twins.find((other) => !ticked || other.value === field.value);
    if (!twin) continue;
    if (ticked) twin.checked = field.checked;
    else Object.assign(twin, { value: field.value, inputMode: field.inputMode });
    const folded = twin.closest("details");
    if (folded && field.closest("details")?.open) folded.open = true;
  }
}

/** @param {HTMLElement} panel @param {HTMLElement} fresh
 * @param {string | null} [answered] The block whose form this is the answer to. */
function show(panel, fresh, answered) {
  const [before, after] = [blocks(panel), blocks(fresh)];
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  /** @type {HTMLElement[]} */
  const news = [];
  for (const [key, old] of before) if (!after.has(key)) old.remove();
  [...after].forEach(([key, block], place) => {
    const old = before.get(key);
    const inUse = old?.querySelector("[data-steady][open]"); // its buttons must not move under the thumb
    if (old && key !== answered && (inUse || old.dataset.version === block.dataset.version)) block = old;
    else if (old) {
      carryTyping(old, block);
      old.remove();
    }
    if (panel.children[place] !== block) panel.insertBefore(block, panel.children[place] ?? null);
    if (block.dataset.mode && block.dataset.mode !== old?.dataset.mode) news.push(block);
  });
  if (focused.isConnected && focused !== document.activeElement) focused.focus({ preventScroll: true });
  tell(news, answered, page.contains(focused) && focused.matches("input, textarea"));
  keep(panel, Date.now());
}

/** @param {HTMLElement[]} news @param {string | null | undefined} answered @param {boolean} typing */
function tell(news, answered, typing) {
  const stop = news.some((block) => block.dataset.mode === "stop");
  if (stop) /** @type {HTMLElement} */ (document.activeElement).blur(); // the keyboard would cover half of it
  if (stop || (news.length && !typing)) for (const scroller of [page, window]) scroller.scrollTo(0, 0);
  const unasked = news.find(({ dataset }) => dataset.block !== answered || dataset.mode === "stop");
  if (unasked) page.dispatchEvent(new CustomEvent("track-news", { detail: unasked.dataset }));
}

/** @param {SubmitEvent} event @param {HTMLElement} panel @param {ReturnType<typeof follow>} live */
async function submit(event, panel, live) {
  event.preventDefault();
  const form = /** @type {HTMLFormElement} */ (event.target), [button] = all(form, ".thumb");
  if (button.disabled) return;
  const body = valuesOf(form), key = body.get("block") ?? "";
  button.disabled = true;
  form.querySelector("[data-unsent]")?.remove();
  const { shown } = await live.send(body, (fresh) => {
    show(panel, fresh, key);
    settle(blocks(panel).get(key));
  }).finally(() => (button.disabled = false));
  if (shown) return;
  const current = blocks(panel).get(key)?.querySelector(`[data-form="${CSS.escape(form.dataset.form ?? "")}"] .thumb`);
  current?.before(unsent.content.cloneNode(true));
}

// The second tap of a double tap must not land on the button that has taken the first one's place.
/** @param {HTMLElement | undefined} block */
function settle(block) {
  for (const button of all(page, ".thumb:enabled")) {
    button.disabled = true;
    setTimeout(() => (button.disabled = false), DOUBLE_TAP_MS);
  }
  const trouble = block?.querySelector(".trouble");
  if (!trouble || block?.dataset.mode === "stop") return;
  trouble.scrollIntoView({ block: "center" });
  page.dispatchEvent(new CustomEvent("track-news", { detail: { mode: "wrong" } }));
}

for (const panel of all(page, "[data-address]")) {
  const address = panel.dataset.address ?? "", headers = { "X-Panel-Only": "1" };
  const live = follow({ address, element: panel, show: (fresh) => show(panel, fresh), headers });
  panel.addEventListener("submit", (event) => submit(event, panel, live));
  page.addEventListener("track-refresh", () => live.refresh());
  keepWhileLive(panel, live);
}
document.body.addEventListener("station-lost", () => page.classList.add("is-unsure"));
document.body.addEventListener("station-live", () => page.classList.remove("is-unsure"));
