// Rings on the plan's nodes, moved by dragging or with the arrow keys.
(() => {
  "use strict";
  const GRID = 10, KEY_PAUSE_MS = 400;
  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const frame = document.getElementById("plan"), form = () => document.getElementById("editor-nudge");
  const rings = () => frame.querySelectorAll(".editor-handle");
  const spot = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(frame.firstElementChild.getScreenCTM().inverse());
  let held = null, steps = [0, 0], pause = 0;

  function choose(node) {
    form().elements.node.value = node;
    for (const ring of rings()) ring.classList.toggle("is-picked", ring.dataset.node === node);
  }

  function move(ring, across, down) {
    steps = [across, down];
    ring.setAttribute("transform", `translate(${across * GRID} ${down * GRID})`);
  }

  function send() {
    if (!steps.some(Boolean) || !form()) return;
    [form().elements.across.value, form().elements.down.value] = steps;
    steps = [0, 0];
    form().requestSubmit();
  }

  function show() {
    for (const ring of rings()) ring.remove();
    frame.classList.toggle("is-nudged", Boolean(form()));
    if (!form()) return;
    const svg = frame.firstElementChild, nodes = form().elements.node;
    for (const { value, dataset } of nodes.options) {
      const ring = svg.appendChild(document.createElementNS(svg.namespaceURI, "circle"));
      const attributes = { class: "editor-handle", cx: dataset.x, cy: dataset.y, r: 9, tabindex: -1, "data-node": value };
      for (const [name, text] of Object.entries(attributes)) ring.setAttribute(name, text);
    }
    nodes.addEventListener("change", () => choose(nodes.value));
    choose(nodes.value);
    frame.querySelector(".editor-handle.is-picked")?.focus({ preventScroll: true });
  }

  frame.addEventListener("pointerdown", (event) => {
    if (!event.target.dataset.node) return;
    event.stopPropagation();
    held = spot(event);
    event.target.setPointerCapture(event.pointerId);
    choose(event.target.dataset.node);
  });
  frame.addEventListener("pointermove", (event) => {
    if (!held || !event.target.dataset.node) return;
    const now = spot(event);
    move(event.target, Math.round((now.x - held.x) / GRID), Math.round((now.y - held.y) / GRID));
  });
  frame.addEventListener("lostpointercapture", () => {
    if (held) send();
    held = null;
  });
  frame.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow || !event.target.dataset.node) return;
    event.preventDefault();
    event.stopPropagation();
    move(event.target, steps[0] + arrow[0], steps[1] + arrow[1]);
    clearTimeout(pause);
    pause = setTimeout(send, KEY_PAUSE_MS);
  });
  document.addEventListener("editor:shown", show);
  show();
})();
