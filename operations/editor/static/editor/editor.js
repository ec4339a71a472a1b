// Moves about the editor and sends its forms without leaving the page, so that the plan keeps its zoom.
(() => {
  "use strict";
  const LISTS = {
    track: "tracks", point: "points", signal: "signals", crossing: "crossings", power_section: "power_sections",
  };
  const PATIENCE_MS = 120_000;
  const editor = document.querySelector(".editor"), typing = window.editorTyping;
  const byId = (id) => document.getElementById(id);
  let latest = 0, sending = false;

  const FED = "[data-picked-kind=power_section] [type=checkbox][name=tracks]";

  function showSection() {
    const fed = new Map([...editor.querySelectorAll(FED)].map((box) => [box.value, box.checked]));
    for (const track of byId("plan").querySelectorAll("[data-kind=track]")) {
      if (fed.has(track.dataset.id)) track.setAttribute("aria-pressed", fed.get(track.dataset.id));
      else track.removeAttribute("aria-pressed");
    }
  }

  function settle() {
    typing.restore();
    const { pickedKind, pickedId } = byId("editor-panel").dataset;
    for (const element of byId("plan").querySelectorAll("[data-kind]")) {
      element.classList.toggle("is-picked", element.dataset.kind === pickedKind && element.dataset.id === pickedId);
    }
    showSection();
    // The viewer brings whatever takes the focus into view.
    const active = document.activeElement;
    byId("plan").querySelector("[data-kind].is-picked")?.focus({ preventScroll: true });
    if (active !== document.body) active.focus({ preventScroll: true });
    document.dispatchEvent(new Event("editor:shown"));
  }

  async function load(url, { form, body, remember = true } = {}) {
    const turn = ++latest;
    editor.setAttribute("aria-busy", "true");
    try {
      const response = await fetch(url, {
        method: body ? "POST" : "GET", body, signal: AbortSignal.timeout(PATIENCE_MS),
        headers: { "Editor-Revision": byId("editor-head").dataset.revision },
      });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      if (turn !== latest) return;
      if (!page.getElementById("editor-panel")) {
        if (body || !response.ok) throw new Error(response.statusText);
        return location.assign(response.url);
      }
      const preview = page.getElementById("editor-preview"), saved = Boolean(body) && response.ok && !preview;
      if (saved && form?.dataset.keep) typing.forget(form);
      if (response.ok && body?.get("action") === "delete") typing.forgetShown();
      const plan = page.querySelector("#plan > svg");
      if (plan) byId("plan").replaceChildren(plan);
      for (const id of ["editor-head", "editor-tools", "editor-panel"]) byId(id).replaceWith(page.getElementById(id));
      if (remember && response.url !== location.href) history.pushState(null, "", response.url);
      byId("editor-saved").hidden = !saved;
      const fault = editor.querySelector("[aria-invalid], [role=alert]:not([hidden])");
      (fault?.matches("[aria-invalid]") ? fault : byId("editor-panel")).focus({ preventScroll: true });
      if (fault) fault.scrollIntoView({ block: "center" });
      else if (preview) preview.scrollIntoView({ block: "nearest" });
      else if (byId("editor-panel").getBoundingClientRect().top < 0) editor.scrollIntoView();
      settle();
    } catch {
      byId("editor-offline").hidden = false;
      byId("editor-offline").scrollIntoView({ block: "nearest" });
    } finally {
      if (turn === latest) editor.removeAttribute("aria-busy");
    }
  }

  const go = (url, options) => sending || load(url, options);

  editor.addEventListener("submit", async (event) => {
    const form = event.target, question = form.dataset.confirm ?? (typing.any() && form.dataset.unsaved);
    if (sending || (question && !confirm(question))) return event.preventDefault();
    if ("leaves" in form.dataset) return;
    event.preventDefault();
    const body = new FormData(form, event.submitter);
    for (const name of new Set([...form.querySelectorAll("[type=checkbox][name]:checked")].map((box) => box.name))) {
      body.set(name, body.getAll(name).join(":"));
    }
    sending = true;
    await load(location.href, { form, body });
    sending = false;
  });

  // On the plan a click opens an element, or ticks it, or offers its end to a builder.
  function pick({ kind, id }) {
    const box = editor.querySelector(`[data-rows="${kind}"] [name=chosen][value="${CSS.escape(id)}"]`);
    const ends = [byId("field-at"), byId("field-to")].filter(Boolean);
    if (box) return box.click();
    // A click that just misses a track must not lead away from a half-picked section.
    if (editor.querySelector(FED)) {
      return kind === "track" && editor.querySelector(`${FED}[value="${CSS.escape(id)}"]`)?.click();
    }
    if (ends.length && kind === "track") {
      const field = ends.find((end) => !end.value || end.value.startsWith(`${id}:`)) ?? ends.at(-1);
      const end = `${id}:${field.value === `${id}:b` ? "a" : "b"}`;
      // A preview shows tracks that are not there yet.
      if (![...field.options].some((option) => option.value === end)) return;
      field.value = end;
      return field.dispatchEvent(new Event("input", { bubbles: true }));
    }
    if (editor.querySelector("#editor-nudge, #editor-join, .editor-questions, #editor-preview")) return;
    if (LISTS[kind]) go(`?${new URLSearchParams({ list: LISTS[kind], id })}`);
  }

  editor.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='?']"), element = event.target.closest("#plan [data-kind]");
    if (link && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
      event.preventDefault();
      go(link.href);
    } else if (element) pick(element.dataset);
    else if (event.target.closest("[data-forget]")) {
      typing.forgetShown();
      go(location.href);
    }
  });

  editor.addEventListener("input", ({ target }) => {
    byId("editor-saved").hidden = true;
    const button = target.form?.querySelector("[data-unseen]");
    if (button) {
      button.textContent = button.dataset.unseen;
      target.form.elements.seen.value = "";
    }
    const rows = editor.querySelectorAll("[data-rows] li");
    if (target.matches(FED)) showSection();
    else if (target.matches("[data-filter]")) {
      for (const row of rows) row.hidden = !row.textContent.toLowerCase().includes(target.value.trim().toLowerCase());
    } else if (target.matches("[data-tick-all]")) {
      for (const row of rows) if (!row.hidden) row.querySelector("input").checked = target.checked;
    } else if (target.type === "file") {
      target.setCustomValidity(target.files[0]?.size > Number(target.dataset.most) ? target.dataset.tooLarge : "");
      target.reportValidity();
    }
  });

  addEventListener("popstate", () => load(location.href, { remember: false }));
  settle();
})();
