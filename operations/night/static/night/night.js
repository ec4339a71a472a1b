// Keeps the page of a night's plan up to date, plays the plan on the station, and opens a train's form.
(() => {
  const WHILE_PLANNING_MS = 400, AT_REST_MS = 1500, STEP_MS = 600, PATIENCE_MS = 10000;
  const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
  if (!byId("night-stamp")) return;
  const slider = /** @type {HTMLInputElement} */ (byId("night-slider"));
  const facts = () => byId("night-stamp").dataset;
  const served = new Map([...document.querySelectorAll("[data-live]")].map((part) => [part.id, part.innerHTML]));

  /** The page again, or null if there is nothing new. */
  async function read(query) {
    const address = new URL(location.href);
    for (const [name, value] of Object.entries(query)) address.searchParams.set(name, value);
    const answer = await fetch(address, { redirect: "error", signal: AbortSignal.timeout(PATIENCE_MS) });
    if (!answer.ok) throw new Error(answer.statusText);
    return answer.status === 204 ? null : new DOMParser().parseFromString(await answer.text(), "text/html");
  }

  function placeCursor() {
    const share = (slider.valueAsNumber - Number(slider.min)) / (Number(slider.max) - Number(slider.min));
    for (const end of ["x1", "x2"]) document.querySelector(".chart-cursor")?.setAttribute(end, `${share * 100}%`);
    slider.setAttribute("aria-valuetext", new Date(slider.valueAsNumber * 1000).toISOString().slice(11, 16));
  }

  // One request at a time, and then one more if the slider has moved meanwhile.
  let asking = false;
  const wanted = () => ({ plan: facts().plan, at: slider.value });
  async function showMoment() {
    placeCursor();
    if (asking) return;
    asking = true;
    const asked = wanted(), page = await read(asked).catch(() => null);
    for (const id of page ? ["night-moment", "night-station"] : []) {
      byId(id).replaceChildren(...(page?.getElementById(id)?.childNodes ?? []));
    }
    asking = false;
    if (JSON.stringify(asked) !== JSON.stringify(wanted())) showMoment();
  }

  /** @param {Document} page */
  function take(page) {
    const stamp = page.getElementById("night-stamp"), before = facts().plan;
    if (!stamp) return;
    for (const part of page.querySelectorAll("[data-live]")) {
      const shown = byId(part.id);
      if (!shown || served.get(part.id) === part.innerHTML || shown.closest("dialog[open]")) continue;
      served.set(part.id, part.innerHTML);
      shown.replaceChildren(...part.childNodes);
    }
    byId("night-stamp").replaceWith(stamp);
    const chart = /** @type {SVGElement | null} */ (document.querySelector(".chart-body"));
    byId("night-plan").hidden = !chart;
    if (!chart) return;
    Object.assign(slider, { min: chart.dataset.start, max: chart.dataset.end });
    if (!before) slider.value = slider.min;
    if (before === facts().plan) placeCursor();
    else showMoment();
  }

  async function follow() {
    try {
      const page = document.hidden ? null : await read({ seen: facts().stamp });
      if (page) take(page);
      byId("night-lost").hidden = true;
    } catch {
      byId("night-lost").hidden = false;
    }
    setTimeout(follow, "planning" in facts() ? WHILE_PLANNING_MS : AT_REST_MS);
  }

  // From each start or end of a move to the next, so that the quiet hours take no time.
  let playing = 0;
  const nextStep = () => facts().steps?.split(" ").find((at) => Number(at) > slider.valueAsNumber);
  function play(on) {
    clearInterval(playing);
    byId("night-play").setAttribute("aria-pressed", String(on));
    if (!on) return;
    if (!nextStep()) slider.value = slider.min;
    playing = setInterval(() => {
      const next = nextStep();
      if (!next) return play(false);
      slider.value = next;
      showMoment();
    }, STEP_MS);
  }
  byId("night-play").addEventListener("click", () => play(byId("night-play").getAttribute("aria-pressed") !== "true"));
  slider.addEventListener("input", () => {
    play(false);
    showMoment();
  });
  slider.addEventListener("keydown", (event) => {
    const steps = facts().steps?.split(" ") ?? [];
    const earlier = steps.findLast((at) => Number(at) < slider.valueAsNumber);
    const to = { ArrowRight: nextStep(), ArrowLeft: earlier }[event.key];
    if (!to) return;
    event.preventDefault();
    slider.value = to;
    slider.dispatchEvent(new Event("input"));
  });

  /** @param {Event} event */
  const trainAt = ({ target }) => /** @type {Element} */ (target).closest("[data-train]")?.getAttribute("data-train");
  byId("night-chart").addEventListener("pointerover", (event) => {
    for (const part of document.querySelectorAll(".chart-train")) {
      part.classList.toggle("is-pointed", part.getAttribute("data-train") === trainAt(event));
    }
  });
  document.addEventListener("click", (event) => {
    const train = trainAt(event);
    const button = train && document.querySelector(`button[data-train="${CSS.escape(train)}"]`);
    if (!(button instanceof HTMLElement)) return;
    const dialog = /** @type {HTMLDialogElement} */ (byId("decide")), said = button.dataset;
    const form = /** @type {HTMLFormElement} */ (dialog.querySelector("form"));
    form.train.value = form.number.value = train;
    form.road.value = said.road;
    form.duty.value = said.duty;
    form.expected_at.value = "";
    form.expected_at.placeholder = said.due ?? "";
    form.failed.checked = "failed" in said;
    form.not_coming.checked = "notComing" in said;
    form.awaited.hidden = !said.due;
    form.here.hidden = Boolean(said.due) && !form.failed.checked;
    dialog.showModal();
  });

  placeCursor();
  follow();
})();
