// Keeps the track page's panel fresh and sends its forms, without ever losing what is being typed.
(() => {
  "use strict";

  const PATIENCE_MS = 8000;
  const DOUBT_AFTER_MS = 3000;
  const RETRY_MS = 1000;
  const DOUBLE_TAP_MS = 700;
  const MOST_MARKS = 40; // a proxy limits the length of a header

  const page = document.getElementById("track");
  const panel = document.getElementById("track-panel");
  const blocks = (root) => new Map([...root.children].map((block) => [block.dataset.block, block]));
  const doubt = () => page.classList.add("is-unsure");

  // One request at a time, so that an older answer never overwrites a newer one.
  let queue = Promise.resolve();
  let refreshWaiting = false;
  let wantedSeq = 0;
  let shownSeq = 0;

  async function ask(options) {
    const giveUp = new AbortController();
    setTimeout(() => giveUp.abort(), PATIENCE_MS);
    const marks = [...blocks(panel)].map(([key, block]) => `${key}@${block.dataset.version}`);
    const headers = { "X-Panel-Only": "1", "X-Blocks-Shown": marks.filter((mark) => /^[!-~]+$/.test(mark)).slice(0, MOST_MARKS).join(" ") };
    const response = await fetch(location.pathname, { headers, signal: giveUp.signal, ...options });
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById(panel.id);
    if (!fresh) throw new Error(`No panel in an answer with status ${response.status}`);
    return fresh;
  }

  function carryTyping(old, block) {
    for (const field of old.querySelectorAll("input:not([type=hidden]), textarea")) {
      const twins = block.querySelectorAll(`[data-form="${field.form.dataset.form}"] [name="${field.name}"]`);
      const ticked = field.type === "radio" || field.type === "checkbox";
      const twin = [...twins].find((other) => !ticked || other.value === field.value);
      if (!twin) continue;
      if (ticked) twin.checked = field.checked;
      else Object.assign(twin, { value: field.value, inputMode: field.inputMode });
      const folded = twin.closest("details");
      if (folded && field.closest("details")?.open) folded.open = true;
    }
  }

  function show(fresh, answered) {
    const [before, after] = [blocks(panel), blocks(fresh)];
    const token = fresh.querySelector("[name=csrfmiddlewaretoken]")?.value;
    const focused = document.activeElement;
    const news = [];
    shownSeq = Number(fresh.dataset.seq);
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
    // Signing in again in another tab changes the token.
    if (token) for (const field of panel.querySelectorAll("[name=csrfmiddlewaretoken]")) field.value = token;
    if (focused.isConnected && focused !== document.activeElement) focused.focus({ preventScroll: true });
    if (!document.body.classList.contains("is-stale")) page.classList.remove("is-unsure");
    document.dispatchEvent(new CustomEvent("station-shown"));
    tell(news, answered, panel.contains(focused) && focused.matches("input, textarea"));
  }

  function tell(news, answered, typing) {
    const stop = news.some((block) => block.dataset.mode === "stop");
    if (stop) document.activeElement.blur(); // the keyboard would cover half of it
    if (stop || (news.length && !typing)) for (const scroller of [page, window]) scroller.scrollTo(0, 0);
    const unasked = news.find(({ dataset }) => dataset.block !== answered || dataset.mode === "stop");
    if (unasked) page.dispatchEvent(new CustomEvent("track-news", { detail: unasked.dataset }));
  }

  function refresh(seq = Infinity) {
    wantedSeq = Math.max(wantedSeq, seq);
    if (refreshWaiting) return;
    refreshWaiting = true;
    const slow = setTimeout(doubt, DOUBT_AFTER_MS);
    queue = queue.then(async () => {
      const behind = wantedSeq > shownSeq; // not so after one's own step, whose answer brought the panel
      refreshWaiting = false;
      wantedSeq = 0;
      try {
        if (behind || page.classList.contains("is-unsure")) show(await ask());
      } catch {
        doubt();
        if (!document.body.classList.contains("is-stale")) setTimeout(refresh, RETRY_MS);
      } finally {
        clearTimeout(slow);
      }
    });
  }

  function submit(event) {
    event.preventDefault();
    const form = event.target;
    const button = form.querySelector(".thumb");
    if (button.disabled) return;
    const body = new URLSearchParams(new FormData(form));
    const key = body.get("block");
    button.disabled = true;
    form.querySelector("[data-unsent]")?.remove();
    queue = queue.then(async () => {
      try {
        show(await ask({ method: "POST", body }), key);
        settle(blocks(panel).get(key));
      } catch {
        const current = blocks(panel).get(key)?.querySelector(`[data-form="${CSS.escape(form.dataset.form)}"] .thumb`);
        current?.before(document.getElementById("track-unsent").content.cloneNode(true));
        refresh();
      } finally {
        button.disabled = false;
      }
    });
  }

  // The second tap of a double tap must not land on the button that has taken the first one's place.
  function settle(block) {
    for (const button of panel.querySelectorAll(".thumb:enabled")) {
      button.disabled = true;
      setTimeout(() => (button.disabled = false), DOUBLE_TAP_MS);
    }
    const trouble = block?.querySelector(".trouble");
    if (!trouble || block.dataset.mode === "stop") return;
    trouble.scrollIntoView({ block: "center" });
    page.dispatchEvent(new CustomEvent("track-news", { detail: { mode: "wrong" } }));
  }

  panel.addEventListener("submit", submit);
  document.body.addEventListener("station-changed", ({ detail }) => refresh(detail.seq));
  document.body.addEventListener("station-lost", doubt);
})();
