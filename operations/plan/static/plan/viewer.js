// Zoom, pan and keyboard for every .plan-frame. A view is kept by the frame's id, so it outlives the SVG in it.
(() => {
  "use strict";
  const LARGEST_FIT = 1.5, LARGEST = 4, STEP = 1.4, DRAG_FROM = 6, PHONE_WIDTH = 600;
  const MOST_STRETCH = 1.35, MOST_SAMPLED = 300;
  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const views = new Map();
  const pointers = new Map();
  let dragged = null, focused = null, scrolledAt = -Infinity;

  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  const frameOf = (target) => target.closest?.(".plan-frame");
  const elementIn = (frame, kind, id) => frame.querySelector(`[data-kind="${kind}"][data-id="${CSS.escape(id)}"]`);
  const click = (element) => element?.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true }));
  const middle = (element) => {
    const box = element.getBBox();
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  };

  // The spot from which the most roads and trains are in sight.
  function busiest(svg, across, down) {
    const all = [...svg.querySelectorAll(".plan-name, .plan-body")];
    const spots = all.filter((_, at) => at % Math.ceil(all.length / MOST_SAMPLED) === 0).map(middle);
    const around = (spot) => spots.filter(({ x, y }) => Math.abs(x - spot.x) < across * 0.45 && Math.abs(y - spot.y) < down * 0.45);
    const crowd = spots.map(around).reduce((most, some) => (some.length > most.length ? some : most), []);
    const centre = (axis) => (Math.min(...crowd.map((spot) => spot[axis])) + Math.max(...crowd.map((spot) => spot[axis]))) / 2;
    return crowd.length ? { x: centre("x"), y: centre("y") } : null;
  }

  // Too small to read when whole, a plan opens at a legible size on what is marked, or else on its roads.
  function opening(frame, svg, fit) {
    const phone = innerWidth < PHONE_WIDTH, scale = phone ? 0.8 : 0.75;
    if (fit >= (phone ? 0.55 : 0.4) || frame.closest("[data-plan-whole]")) return { scale: 0, x: 0, y: 0 };
    const marked = svg.querySelector(":is(.plan-stock, .is-road)[class*=mark-]") ?? svg.querySelector("[data-kind][class*=mark-]");
    const spot = marked ? middle(marked) : busiest(svg, frame.clientWidth / scale, frame.clientHeight / scale);
    return spot ? { scale, ...spot } : { scale: 0, x: 0, y: 0 };
  }

  // Applies `change` to the frame's view and draws it. A scale of 0 stands for "the whole plan".
  function show(frame, change) {
    const svg = frame.querySelector("svg.plan");
    if (!svg || !frame.clientWidth) return;
    const [left, top, width, height] = svg.dataset.bounds.split(" ").map(Number);
    const largest = frame.closest("[data-plan-whole]") ? LARGEST : LARGEST_FIT;
    const natural = clamp(frame.clientWidth / width, 0.9, largest);
    frame.style.setProperty("--plan-natural", `${Math.ceil(height * natural)}px`);
    const fits = [frame.clientWidth / width, frame.clientHeight / height], fit = Math.min(...fits, largest);
    if (!fit) return;
    if (!views.has(frame.id)) views.set(frame.id, opening(frame, svg, fit));
    const view = views.get(frame.id);
    // The plan is stretched the way that it has room to spare, and the stylesheet gives letters their shape back.
    [view.wider, view.taller] = fits.map((own) => (innerWidth < PHONE_WIDTH ? 1 : Math.min(own / Math.min(...fits), MOST_STRETCH)));
    frame.style.setProperty("--plan-unstretch", `scale(${1 / view.wider}, ${1 / view.taller})`);
    view.scale ||= fit;
    change?.(view, fit);
    const scale = clamp(view.scale, fit, LARGEST);
    const across = frame.clientWidth / scale / view.wider, down = frame.clientHeight / scale / view.taller;
    const within = (centre, start, size, seen) =>
      seen >= size ? start + size / 2 : clamp(centre, start + seen / 2, start + size - seen / 2);
    view.x = within(view.x, left, width, across);
    view.y = within(view.y, top, height, down);
    view.scale = scale > fit * 1.001 ? scale : 0;
    svg.setAttribute("preserveAspectRatio", "none");
    svg.setAttribute("viewBox", `${view.x - across / 2} ${view.y - down / 2} ${across} ${down}`);
    frame.classList.toggle("is-wide", across < width - 1);
    frame.classList.toggle("is-deep", down < height - 1);
  }

  const fitWhole = (frame) => show(frame, (view) => { view.scale = 0; });
  function shift(view, x, y) {
    view.x += x / view.wider;
    view.y += y / view.taller;
  }
  const pan = (frame, x, y) => show(frame, (view) => shift(view, x / view.scale, y / view.scale));

  function zoom(frame, factor, about) {
    const box = frame.getBoundingClientRect();
    const x = about ? about.x - box.left - box.width / 2 : 0, y = about ? about.y - box.top - box.height / 2 : 0;
    show(frame, (view, fit) => {
      const scale = clamp(view.scale * factor, fit, LARGEST);
      shift(view, x / view.scale - x / scale, y / view.scale - y / scale);
      view.scale = scale;
    });
  }

  function reveal(frame, element) {
    const box = element.getBoundingClientRect(), seen = frame.getBoundingClientRect();
    if (box.left >= seen.left && box.right <= seen.right && box.top >= seen.top && box.bottom <= seen.bottom) return;
    show(frame, (view) => Object.assign(view, middle(element)));
  }

  function neighbour(frame, element, [x, y]) {
    const from = middle(element);
    let best = null, least = Infinity;
    for (const other of frame.querySelectorAll("[data-kind][tabindex]")) {
      const to = middle(other);
      const ahead = (to.x - from.x) * x + (to.y - from.y) * y;
      const cost = ahead + 2 * Math.abs((to.x - from.x) * y + (to.y - from.y) * x);
      if (ahead > 2 && cost < least) [best, least] = [other, cost];
    }
    return best;
  }

  document.addEventListener("keydown", (event) => {
    const frame = frameOf(event.target);
    if (!frame || event.ctrlKey || event.metaKey || event.altKey) return;
    const element = event.target.closest("[data-kind]"), arrow = ARROWS[event.key];
    if (element && (event.key === "Enter" || event.key === " ")) click(element);
    else if (element && arrow && !event.shiftKey) neighbour(frame, element, arrow)?.focus({ preventScroll: true });
    else if (arrow) pan(frame, arrow[0] * 80, arrow[1] * 80);
    else if (event.key === "+" || event.key === "=") zoom(frame, STEP);
    else if (event.key === "-") zoom(frame, 1 / STEP);
    else if (event.key === "0") fitWhole(frame);
    else return;
    event.preventDefault();
  });

  document.addEventListener("focusin", (event) => {
    const frame = frameOf(event.target), { kind, id } = event.target.dataset ?? {};
    focused = frame && kind ? { frame: frame.id, kind, id, element: event.target } : null;
    if (focused && !pointers.size) reveal(frame, event.target);
  });

  document.addEventListener("scroll", () => { scrolledAt = performance.now(); }, { passive: true, capture: true });
  document.addEventListener("wheel", (event) => {
    const frame = frameOf(event.target);
    if (!frame) return;
    // A page that is being scrolled past the plan keeps scrolling.
    const passing = performance.now() - scrolledAt < 400 || (event.deltaY > 0 && !views.get(frame.id)?.scale);
    if (passing && !event.ctrlKey) return;
    event.preventDefault();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) return pan(frame, event.deltaX, 0);
    const turned = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    zoom(frame, Math.exp(-clamp(turned, -150, 150) / 450), { x: event.clientX, y: event.clientY });
  }, { passive: false });

  document.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) pointers.clear();
    const frame = frameOf(event.target);
    if (!pointers.size) dragged = null;
    if (!frame) focused = null;
    else if (event.button === 0) pointers.set(event.pointerId, { frame: frame.id, x: event.clientX, y: event.clientY });
  });

  document.addEventListener("pointermove", (event) => {
    const pointer = pointers.get(event.pointerId), frame = pointer && document.getElementById(pointer.frame);
    if (!frame) return;
    const now = { x: event.clientX, y: event.clientY };
    const other = [...pointers.values()].find((one) => one !== pointer);
    const apart = (one, two) => Math.hypot(one.x - two.x, one.y - two.y) || 1;
    // A plan that is all in view has nowhere to go, so an unsteady click on it is still a click.
    if (!dragged && !other && (apart(now, pointer) < DRAG_FROM || !views.get(frame.id)?.scale)) return;
    dragged = frame;
    frame.classList.add("is-dragged");
    frame.setPointerCapture(event.pointerId);
    if (other) zoom(frame, apart(now, other) / apart(pointer, other), other);
    pan(frame, (pointer.x - now.x) / pointers.size, (pointer.y - now.y) / pointers.size);
    Object.assign(pointer, now);
  });

  for (const ending of ["pointerup", "pointercancel"]) {
    document.addEventListener(ending, (event) => {
      pointers.delete(event.pointerId);
      if (pointers.size || !dragged) return;
      dragged.classList.remove("is-dragged");
      setTimeout(() => { if (!pointers.size) dragged = null; });
    });
  }

  document.addEventListener("click", (event) => {
    const frame = frameOf(event.target), rails = event.target.closest?.(".is-interactive [data-track-of]");
    if (frame && (dragged || rails)) {
      event.stopPropagation();
      if (!dragged) click(elementIn(frame, "track", rails.dataset.trackOf));
    }
    const button = event.target.closest?.("[data-plan-zoom]");
    if (!button) return;
    const zoomed = button.closest(".plan-viewer").querySelector(".plan-frame"), how = button.dataset.planZoom;
    if (how === "fit") fitWhole(zoomed);
    else zoom(zoomed, how === "in" ? STEP : 1 / STEP);
  }, true);

  const sizes = new ResizeObserver((entries) => requestAnimationFrame(() => entries.forEach(({ target }) => show(target))));
  const shown = new WeakSet();
  function adopt() {
    for (const svg of document.querySelectorAll(".plan-frame svg.plan")) {
      // A swap that patches the SVG in place resets its viewBox instead of replacing it.
      if (shown.has(svg) && svg.getAttribute("viewBox") !== svg.dataset.bounds) continue;
      const frame = frameOf(svg);
      shown.add(svg);
      sizes.observe(frame);
      show(frame);
      if (focused?.frame === frame.id && !focused.element.isConnected && document.activeElement === document.body) {
        const view = { ...views.get(frame.id) };
        elementIn(frame, focused.kind, focused.id)?.focus({ preventScroll: true });
        views.set(frame.id, view);
        show(frame);
      }
    }
  }
  new MutationObserver(adopt).observe(document.documentElement, { childList: true, subtree: true });
  adopt();
})();
