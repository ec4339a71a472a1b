// One event stream for all the tabs of a browser, which allows only six connections to a server.
// Whichever tab needs a new stream claims the line, asks for every tab's pages, and passes on all that comes.
// So nobody is elected, and a tab that hangs or is frozen is simply outbid. BroadcastChannel needs no HTTPS.
const ADDRESS = "/live/";
const SILENCE_MS = 5000;
const BEAT_OVERDUE_MS = 2500;
const ROLL_CALL_MS = 25;
const HIDDEN_WAITS_MS = 300;
const RETRY_MS = 1000;
const MOST_PAGES = 64; // as on the server
const LONGEST_QUERY = 7000; // a proxy takes little more

/** @typedef {[name: string, data: any]} Said */

const tab = Math.random();
const others = "BroadcastChannel" in window ? new BroadcastChannel("live") : null;
/** @type {Set<string>} */
const own = new Set();
/** @type {Map<number, string[]>} */
const theirs = new Map();
/** @type {(name: string, data: any) => void} */
let listener = () => {};
/** @type {AbortController | null} */
let stream = null;
let holder = { tab: -1, bid: 0 };
let carried = "", heardAt = Date.now(), timer = 0, away = false;

const holding = () => holder.tab === tab;

function query() {
  let text = "";
  for (const page of [...new Set([...own, ...[...theirs.values()].flat()])].slice(0, MOST_PAGES)) {
    const longer = `${text}&page=${encodeURIComponent(page)}`;
    if (longer.length <= LONGEST_QUERY) text = longer;
  }
  return text.slice(1);
}

function hangUp() {
  clearTimeout(timer);
  stream?.abort();
  stream = null;
}

// The old stream runs until then, since a hidden tab's timers are late.
/** @param {number} milliseconds */
function connectIn(milliseconds) {
  clearTimeout(timer);
  timer = setTimeout(connect, milliseconds);
}

/** Has every page sent whole again. */
export function claim() {
  if (away || !own.size) return;
  holder = { tab, bid: Math.max(Date.now(), holder.bid + 1) };
  heardAt = Date.now();
  theirs.clear();
  others?.postMessage({ tab, bid: holder.bid, pages: [...own] });
  connectIn(ROLL_CALL_MS);
}

/** @param {Said[]} events */
function hear(events) {
  heardAt = Date.now();
  for (const [name, data] of events) listener(name, data);
}

/** @param {Said[]} events */
function pass(events) {
  others?.postMessage({ tab, events });
  hear(events);
}

async function connect() {
  hangUp();
  const attempt = (stream = new AbortController());
  let last = "", status = 0;
  try {
    const response = await fetch(`${ADDRESS}?${(carried = query())}`, { signal: attempt.signal, cache: "no-store" });
    status = response.status;
    if (response.ok && response.body) last = await read(response.body.getReader(), attempt);
  } catch {
    // A failed connection and a closed one are handled alike, below.
  }
  if (stream !== attempt) return;
  // After `ended` the next attempt decides: a changed password gives this very browser a new, valid session.
  if (last === "ended") return connectIn(0);
  const refused = status === 401 || status === 404;
  pass([[refused ? "refused" : "lost", {}]]);
  connectIn(RETRY_MS * ((refused ? 3 : 1) + Math.random()));
}

/** Gives the name of the last event.
 * @param {ReadableStreamDefaultReader<Uint8Array>} reader @param {AbortController} attempt */
async function read(reader, attempt) {
  const decoder = new TextDecoder();
  let unread = "", last = "";
  for (let chunk = await reader.read(); !chunk.done && stream === attempt; chunk = await reader.read()) {
    const messages = (unread + decoder.decode(chunk.value, { stream: true })).split("\n\n");
    unread = messages.pop() ?? "";
    // Passed on even if empty: a large page on a slow line is not silence.
    pass(messages.map((message) => {
      const [name, data] = message.split("\n");
      return [(last = name.slice("event: ".length)), JSON.parse(data.slice("data: ".length))];
    }));
  }
  return last;
}

/** @param {{tab: number, bid: number}} rival */
function answerClaim(rival) {
  if ((rival.bid - holder.bid || rival.tab - holder.tab) >= 0) {
    holder = rival;
    heardAt = Date.now();
    hangUp();
    others?.postMessage({ tab, pages: [...own] });
  } else if (holding()) {
    others?.postMessage({ tab, bid: holder.bid, pages: [...own] });
    connectIn(ROLL_CALL_MS);
  }
}

others?.addEventListener("message", ({ data }) => {
  if (away || !own.size) return;
  if (data.events) return void (data.tab === holder.tab && hear(data.events));
  theirs.set(data.tab, data.pages);
  if (data.bid) answerClaim({ tab: data.tab, bid: data.bid });
  else if (data.tab === holder.tab && !data.pages.length) {
    // A tab in view is the better holder, since no browser freezes it.
    if (document.hidden) timer = setTimeout(claim, HIDDEN_WAITS_MS);
    else claim();
  } else if (stream && query() !== carried) connectIn(ROLL_CALL_MS);
});

function leave() {
  away = true;
  hangUp();
  others?.postMessage({ tab, pages: [] });
}

function comeBack() {
  if (!away) return;
  away = false;
  claim();
}

// By the wall clock, because timers stand still while a phone sleeps.
/** @param {number} milliseconds */
const claimIfSilentFor = (milliseconds) => Math.abs(Date.now() - heardAt) >= milliseconds && claim();

/** Besides the server's events, `onEvent` gets `lost` and `refused`.
 * @param {string} page @param {typeof listener} onEvent */
export function subscribe(page, onEvent) {
  own.add(page);
  listener = onEvent;
  claim();
}

addEventListener("pagehide", leave);
addEventListener("pageshow", comeBack);
document.addEventListener("freeze", leave);
document.addEventListener("resume", comeBack);
document.addEventListener("visibilitychange", () => document.hidden || claimIfSilentFor(BEAT_OVERDUE_MS));
for (const change of ["online", "offline"]) addEventListener(change, claim);
setInterval(() => claimIfSilentFor(SILENCE_MS), 500);
