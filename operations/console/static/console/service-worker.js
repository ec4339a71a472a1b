// Opens the page for no network when a phone page cannot be had. It keeps no other page, and never resends a step.
// track-keeping.js fills the cache.
const OFFLINE = "/my/offline/";
const PHONE_PAGES = /^\/(my\/|stations\/[^/]+\/track\/)?$/;
const PATIENCE_MS = 10_000;
const worker = /** @type {any} */ (self);

/** @param {string} path */
const cached = (path) => caches.match(path, { cacheName: "offline", ignoreVary: true });

/** @param {Request} request */
async function page(request) {
  const asked = fetch(request);
  const silence = new Promise((go) => setTimeout(go, PATIENCE_MS));
  const answer = await Promise.race([asked.catch(() => null), silence]);
  return answer && answer.status < 502 ? answer : ((await cached(OFFLINE)) ?? asked);
}

worker.addEventListener("install", () => worker.skipWaiting());
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("fetch", (event) => {
  const { request } = event, { pathname } = new URL(request.url);
  if (request.mode === "navigate" && request.method === "GET" && PHONE_PAGES.test(pathname)) {
    event.respondWith(page(request));
  } else if (request.destination && /\/console\/offline\.(css|js)$/.test(pathname)) {
    event.respondWith(cached(pathname).then((kept) => kept ?? fetch(request)));
  }
});
