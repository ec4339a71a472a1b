// Keeps the live parts of a page up with the server, sends their forms, and says when they cannot be trusted.
// A page calls `follow` once for each part; the parts may be of different stations.
// On document.body: the class `is-stale`, and the events `station-shown`, `station-lost` and `station-live`.
import { claim, subscribe } from "./line.js";

const SILENCE_MS = 5000;
const STUCK_MS = 2500;
const PATIENCE_MS = 8000;
const RETRY_MS = 1000;
// A step's own answer says more than its push, so it goes first. But no alarm waits long behind it.
const ANSWER_FIRST_MS = 700;
// From the worst to the best.
const STATUSES = ["ended", "lost", "behind", "live"];

/**
 * @typedef {object} Options
 * @property {string} address  That of a view with a `Feed`.
 * @property {HTMLElement} element  It has an id, and in `data-seq` the latest journal entry that it shows.
 * @property {(fresh: HTMLElement) => void} show  Brings the element in line with a fresh one.
 * @property {() => string} [query]  What is picked. While anything is, the part is fetched at each change.
 * @property {() => Promise<unknown> | null} [ready]  What to wait for before anything is redrawn.
 * @property {Record<string, string>} [headers]
 * @property {number} [patienceMs]
 */

const panel = /** @type {HTMLElement} */ (document.getElementById("live"));
/** @type {Part[]} */
const parts = [];
let clockOffset = Date.parse(panel.dataset.now ?? "") - Date.now();
let lineHeardAt = 0, stranger = false;
let token = JSON.parse(document.body.getAttribute("hx-headers") ?? "{}")["X-CSRFToken"] ?? "";

/** @param {string} name */
const fire = (name) => document.body.dispatchEvent(new CustomEvent(name, { bubbles: true }));
/** @param {string} name */
const notice = (name) => /** @type {HTMLElement} */ (panel.querySelector(`[data-notice="${name}"]`));
/** @param {number} moment */
const since = (moment) => Math.abs(Date.now() - moment);

/** For any POST. No pushed form holds a token, and signing in again in another tab changes it.
 * @param {URLSearchParams} body */
export function signed(body) {
  body.set("csrfmiddlewaretoken", token);
  return body;
}

/** @param {HTMLFormElement} form @param {HTMLElement | null} [button] */
export function valuesOf(form, button) {
  return new URLSearchParams([...new FormData(form, button)].map(([name, value]) => [name, String(value)]));
}

class Part {
  /** @type {string[]} The latest text from the stream. */
  lines = [];
  mark = "";
  missed = false;
  /** From a break until the part is sent whole. The database may have been restored to an earlier entry. */
  gap = false;
  // Journal entries: the latest that is known of, that the text is as of, that changed the text, and that is shown.
  known = 0;
  pushed = -1;
  changed = -1;
  /** @type {{seq: number, at: number} | null} What should be on show by now, and since when. */
  owed = null;
  /** "ended" or "lost" while nothing comes; "behind" from then until the part has caught up. */
  trouble = "";
  heardAt = Date.now();
  claimedAt = 0;
  /** @type {AbortController | null} */
  fetching = null;
  /** When the oldest refresh still unanswered was asked for, and the step in flight sent. */
  askedAt = 0;
  sentAt = 0;
  queue = Promise.resolve();

  /** @param {Options} options */
  constructor(options) {
    this.options = options;
    this.shown = Number(options.element.dataset.seq);
  }

  get status() {
    if (this.trouble) return this.trouble;
    return [this.owed?.at, this.askedAt, this.sentAt].some((at) => at && since(at) > STUCK_MS) ? "behind" : "live";
  }

  /** @param {string} name @param {any} data */
  hear(name, data) {
    if (name === "refused" || name === "gone") return this.lose("ended");
    if (name === "lost" || name === "unavailable") return this.lose("lost");
    if (name !== "page" && name !== "heartbeat") return;
    this.heardAt = Date.now();
    this.trouble &&= "behind";
    this.known = Math.max(this.known, data.seq);
    if (name === "page") this.receive(data);
    this.reckon();
    this.catchUp();
  }

  /** @param {{seq: number, base?: string, mark?: string, edits?: (string | number[])[]}} frame */
  receive({ seq, base, mark = base, edits }) {
    this.missed = base !== undefined && base !== this.mark;
    if (this.missed) return;
    if (base === undefined && this.gap) {
      this.gap = false;
      if (seq < this.shown) this.shown = -1;
    }
    if (edits) {
      const old = this.lines;
      this.lines = edits.flatMap((edit) => (typeof edit === "string" ? edit : old.slice(edit[0], edit[0] + edit[1])));
      this.changed = seq;
    }
    this.mark = mark ?? "";
    this.pushed = seq;
  }

  /** @param {string} trouble */
  lose(trouble) {
    Object.assign(this, { trouble, gap: true, known: 0, owed: null });
  }

  reckon() {
    if (this.changed <= this.shown) this.shown = Math.max(this.shown, this.pushed);
    if (this.owed && this.owed.seq <= this.shown) this.owed = null;
    if (this.known > this.shown) this.owed ??= { seq: this.known, at: Date.now() };
    const caughtUp = this.gap ? this.shown === this.known : this.shown >= this.known;
    if (this.trouble === "behind" && caughtUp) this.trouble = "";
  }

  async catchUp() {
    await this.options.ready?.();
    if (this.changed <= this.shown || (this.sentAt && since(this.sentAt) < ANSWER_FIRST_MS)) return;
    if (this.options.query?.()) return void (this.askedAt || this.refresh());
    this.forgetRefresh();
    const fresh = this.find(this.lines.join("\n"));
    if (fresh) this.show(fresh, this.options.show);
  }

  /** @param {string} html */
  find(html) {
    return new DOMParser().parseFromString(html, "text/html").getElementById(this.options.element.id);
  }

  /** @param {HTMLElement} fresh @param {(fresh: HTMLElement) => void} draw */
  show(fresh, draw) {
    const seq = Number(fresh.dataset.seq);
    draw(fresh);
    this.shown = seq;
    this.reckon();
    review();
    fire("station-shown");
  }

  /** @param {string} address @param {AbortController} giveUp @param {RequestInit} [request] */
  async ask(address, giveUp, request) {
    const timer = setTimeout(() => giveUp.abort(), this.options.patienceMs ?? PATIENCE_MS);
    try {
      const { headers } = this.options;
      const response = await fetch(address, { headers, cache: "no-store", signal: giveUp.signal, ...request });
      const fresh = this.find(await response.text()), onward = response.headers.get("HX-Redirect");
      if (onward) location.assign(onward);
      await this.options.ready?.();
      return { response, fresh };
    } finally {
      clearTimeout(timer);
    }
  }

  forgetRefresh() {
    this.fetching?.abort();
    this.fetching = null;
    this.askedAt = 0;
  }

  /** Fetches the part with what is picked now. An answer for an earlier pick is dropped. */
  async refresh() {
    this.fetching?.abort();
    const attempt = (this.fetching = new AbortController());
    this.askedAt ||= Date.now();
    await Promise.race([this.queue, new Promise((go) => setTimeout(go, ANSWER_FIRST_MS))]);
    const query = this.options.query?.();
    const answer = await this.ask(this.options.address + (query ? `?${query}` : ""), attempt).catch(() => null);
    if (this.fetching !== attempt) return;
    this.fetching = null;
    if (!answer?.fresh) return void setTimeout(() => this.askedAt && !this.fetching && this.refresh(), RETRY_MS);
    this.askedAt = 0;
    this.show(answer.fresh, this.options.show);
    this.catchUp();
  }

  /**
   * Sends a step, after those before it. Gives the response, or null if none came, and whether it held the part.
   * @param {URLSearchParams} body
   * @param {(fresh: HTMLElement, response: Response) => void} draw  Used in place of `show`.
   */
  send(body, draw, address = this.options.address) {
    const sending = this.queue.then(async () => {
      const request = { method: "POST", body: signed(body) }, overtaken = this.fetching;
      this.sentAt = Date.now();
      const answer = await this.ask(address, new AbortController(), request).catch(() => null);
      this.sentAt = 0;
      if (answer?.fresh) {
        if (overtaken && overtaken === this.fetching) this.forgetRefresh();
        this.show(answer.fresh, (fresh) => draw(fresh, answer.response));
      }
      this.catchUp();
      return { response: answer?.response ?? null, shown: Boolean(answer?.fresh) };
    });
    this.queue = sending.then(() => {}, () => {});
    return sending;
  }

  watch() {
    if (since(this.heardAt) >= SILENCE_MS && this.trouble !== "ended") this.lose("lost");
    // The line is well, yet this part is not on it, or has missed an edit.
    const leftOut = !document.hidden && this.trouble === "lost" && lineHeardAt - this.heardAt > SILENCE_MS;
    if ((this.missed || (leftOut && since(lineHeardAt) < STUCK_MS)) && since(this.claimedAt) >= SILENCE_MS) {
      this.claimedAt = Date.now();
      this.missed = false;
      claim();
    }
    this.catchUp();
  }
}

function review() {
  const status = STATUSES.find((one) => parts.some((part) => part.status === one)), was = panel.dataset.status;
  if (status === was || (status === "live" && !parts.every((part) => part.mark || was))) return;
  panel.dataset.status = status;
  for (const name of STATUSES.slice(0, -1)) notice(name).hidden = status !== name;
  const wasStale = document.body.classList.contains("is-stale");
  document.body.classList.toggle("is-stale", status !== "live");
  if (status === "live") return void fire("station-live");
  notice("delayed").hidden = true;
  const heardAt = Math.min(...parts.map((part) => part.heardAt));
  notice("lost").querySelector("[data-since]")?.setAttribute("data-since", new Date(heardAt + clockOffset).toISOString());
  tick();
  if (!wasStale) fire("station-lost");
}

function tick() {
  for (const element of document.querySelectorAll("[data-since]")) {
    const start = Date.parse(element.getAttribute("data-since") ?? "");
    const seconds = Math.max(0, Math.floor((Date.now() + clockOffset - start) / 1000));
    const text = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
    if (!Number.isNaN(seconds) && element.textContent !== text) element.textContent = text;
  }
}

/** @param {string} name @param {any} data */
function hear(name, data) {
  // Another person has signed in at this browser. Nothing of theirs goes on this page, nor is sent in their name.
  if (name === "heartbeat") stranger = data.login !== panel.dataset.login;
  if (stranger) [name, data] = ["refused", {}];
  for (const part of parts) if ((data.page ?? part.options.address) === part.options.address) part.hear(name, data);
  review();
  if (name !== "heartbeat") return;
  lineHeardAt = Date.now();
  token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? token;
  clockOffset = Date.parse(data.now) - Date.now();
  notice("delayed").hidden = !data.reminders_delayed;
}

function watch() {
  for (const part of parts) part.watch();
  review();
  tick();
}

/** @param {Options} options */
export function follow(options) {
  const part = new Part(options);
  parts.push(part);
  subscribe(options.address, hear);
  return part;
}

document.addEventListener("station-shown", tick);
document.addEventListener("visibilitychange", watch);
addEventListener("offline", () => hear("lost", {}));
setInterval(watch, 250);
tick();
