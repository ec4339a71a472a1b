// Tells the server once an order's words have really been in sight: in a tab on show, on screen, and under nothing.
const LOOK_MS = 300;
const RETRY_MS = 2000;
const PATIENCE_MS = 8000;
/** @type {WeakSet<Element>} */
const told = new WeakSet();

/** @param {Element} words */
function inSight(words) {
  const { left, right, top, bottom } = words.getBoundingClientRect();
  return words.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
}

/** @param {Element} words */
async function tell(words) {
  told.add(words);
  const headers = { "X-CSRFToken": document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? "" };
  const request = { method: "POST", headers, signal: AbortSignal.timeout(PATIENCE_MS) };
  const answer = await fetch(words.getAttribute("data-unseen") ?? "", request).catch(() => null);
  if (!answer || answer.status >= 500) setTimeout(() => told.delete(words), RETRY_MS);
}

// A page that is only being prepared in the background counts as hidden too.
setInterval(() => {
  if (document.hidden) return;
  for (const words of document.querySelectorAll("[data-unseen]")) if (!told.has(words) && inSight(words)) tell(words);
}, LOOK_MS);
