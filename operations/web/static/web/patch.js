// Brings the page in line with fresh HTML by changing only what differs, so that focus, typing, scroll and
// text selection stay. A browser ignores a new default in a field that someone has typed in or ticked.
const OURS = new Set(["open", "style", "aria-disabled"]);
const chosen = new WeakSet();
const plans = new WeakMap();

document.addEventListener("change", (event) => chosen.add(event.target), true);
document.addEventListener("reset", (event) => [...event.target.elements].forEach((field) => chosen.delete(field)), true);

function keyOf(node) {
  if (node.nodeType !== Node.ELEMENT_NODE) return node.nodeName;
  const named = node.matches("option, [type=checkbox], [type=radio]") ? node.getAttribute("value") : "";
  return [node.nodeName, ...["id", "name", "type", "data-action"].map((name) => node.getAttribute(name)), named].join("|");
}

function patchAttributes(old, fresh) {
  for (const { name } of [...old.attributes]) {
    if (!OURS.has(name) && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (!OURS.has(name) && old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

function patchChildren(old, fresh) {
  const waiting = new Map();
  for (const child of old.childNodes) {
    const key = keyOf(child);
    if (waiting.has(key)) waiting.get(key).push(child);
    else waiting.set(key, [child]);
  }
  const pairs = [...fresh.childNodes].map((child) => [waiting.get(keyOf(child))?.shift(), child]);
  for (const left of waiting.values()) left.forEach((child) => child.remove());
  // Text gives way to elements, because moving an element would take its focus away.
  let next = old.firstChild;
  for (const [match, child] of pairs) {
    const isElement = match?.nodeType === Node.ELEMENT_NODE && match.parentNode === old;
    while (isElement && next && next !== match && next.nodeType !== Node.ELEMENT_NODE) {
      const text = next;
      next = next.nextSibling;
      text.remove();
    }
    if (match && match === next) next = next.nextSibling;
    else old.insertBefore(match ?? child, next);
    if (match) patch(match, child);
  }
}

// The viewer keeps its own zoom and focus when its drawing is replaced.
function patchPlan(old, fresh) {
  const frame = old.querySelector(".plan-frame"), drawing = fresh.querySelector(".plan-frame");
  const markup = drawing.innerHTML;
  if (plans.get(frame) !== markup) frame.replaceChildren(...drawing.childNodes);
  plans.set(frame, markup);
}

export function patch(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
  } else if (old.matches(".plan-viewer")) {
    patchPlan(old, fresh);
  } else if (!fresh.hasAttribute("data-keep")) {
    const isSelect = old.nodeName === "SELECT", value = old.value, offered = fresh.value;
    patchAttributes(old, fresh);
    patchChildren(old, fresh);
    if (!isSelect) return;
    const wanted = chosen.has(old) && [...old.options].some((option) => option.value === value) ? value : offered;
    if (old.value !== wanted) old.value = wanted;
  }
}
