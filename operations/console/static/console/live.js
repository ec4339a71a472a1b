// Follows the station's event stream, and tells the page when it has changed or can no longer be trusted.
// On document.body: `station-changed` and `station-lost`, and the class `is-stale`. A change's `detail` has `routine`,
// if it is only by others' steps, and the `seq` that a page must have reached to show it.
(() => {
  "use strict";

  const SILENCE_MS = 5000;
  const RETRY_MS = 1000;
  const BURST_MS = 120;
  // Routine steps are followed less often while answers are slow, which leaves the server to those who await orders.
  const ONLOOKER = { leastMs: 600, mostMs: 2000, timesTheAnswer: 20 };
  const LOOK_IN_MS = 3000;

  const panel = document.getElementById("live");
  const notice = (name) => panel.querySelector(`[data-notice="${name}"]`);
  // A browser opens only six connections to a server, so a hidden tab looks in now and then instead of holding one.
  const resting = () => document.hidden && !("always" in panel.dataset);

  let clockOffset = Date.parse(panel.dataset.now) - Date.now();
  let heardAt = Date.now();
  let seen = null; // null while the page may have missed something
  let stream = null;
  let retry = null;
  let changedAt = -Infinity;
  let due = null;
  let answerMs = 0;
  let answered = true;
  let routine = true;
  let afresh = true;
  let wantedSeq = 0;

  const fire = (name, detail) => document.body.dispatchEvent(new CustomEvent(name, { bubbles: true, detail }));

  function show(status) {
    if (panel.dataset.status === status) return;
    panel.dataset.status = status;
    notice("lost").hidden = status !== "lost";
    notice("ended").hidden = status !== "ended";
    document.body.classList.toggle("is-stale", status !== "live");
    if (status === "live") return;
    seen = null;
    notice("delayed").hidden = true;
    notice("lost").querySelector("[data-since]").dataset.since = new Date(heardAt + clockOffset).toISOString();
    tick();
    fire("station-lost");
  }

  // The first change of a burst is told at once, and the rest together after a pause.
  function changed(pauseMs) {
    const at = changedAt + pauseMs;
    if (due && due.at <= at) return;
    clearTimeout(due?.timer);
    const tell = () => {
      due = null;
      changedAt = performance.now();
      answered = false;
      fire("station-changed", { routine, seq: afresh ? Infinity : wantedSeq });
      routine = true;
      afresh = false;
    };
    if (at <= performance.now()) tell();
    else due = { at, timer: setTimeout(tell, at - performance.now()) };
  }

  const onlookerPause = () => Math.min(ONLOOKER.mostMs, Math.max(ONLOOKER.leastMs, answerMs * ONLOOKER.timesTheAnswer));

  function shown() {
    if (!answered) answerMs = performance.now() - changedAt;
    answered = true;
    tick();
  }

  function hear(event, data) {
    // After `ended` the next attempt decides: a changed password gives this very browser a new, valid session.
    if (event === "ended") return connect();
    if (event === "unavailable") return show("lost");
    heardAt = Date.now();
    show("live");
    // Alarms, STOP and all else out of the routine count as everybody's own.
    const own = data.own_seq !== seen?.own_seq;
    routine &&= !own;
    // After a gap, a page looks again whatever it shows: the database may have been restored.
    afresh ||= !seen || data.seq < seen.seq;
    const others = !own && data.shown_seq !== seen.shown_seq && !("ownOnly" in panel.dataset);
    wantedSeq = "ownOnly" in panel.dataset ? data.own_seq : Math.max(data.own_seq, data.shown_seq);
    seen = data;
    if (own) changed(BURST_MS);
    else if (others) changed(onlookerPause());
    if (event !== "heartbeat") return;
    clockOffset = Date.parse(data.now) - heardAt;
    notice("delayed").hidden = !data.reminders_delayed;
    if (resting()) hangUp(LOOK_IN_MS);
  }

  function hangUp(againInMs) {
    stream?.abort();
    stream = null;
    clearTimeout(retry);
    retry = setTimeout(connect, againInMs);
  }

  async function connect() {
    clearTimeout(retry);
    stream?.abort();
    const own = (stream = new AbortController());
    own.openedAt = Date.now();
    let status = "lost";
    try {
      const response = await fetch(panel.dataset.url, { signal: own.signal, cache: "no-store" });
      if (response.ok) await read(response.body.getReader(), own);
      else if ([401, 404].includes(response.status)) status = "ended";
    } catch {
      // A failed connection and a closed one are handled alike, below.
    }
    if (stream !== own) return;
    show(status);
    hangUp(status === "ended" ? SILENCE_MS : RETRY_MS * (1 + Math.random()));
  }

  async function read(reader, own) {
    const decoder = new TextDecoder();
    let unread = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const messages = (unread + decoder.decode(chunk.value, { stream: true })).split("\n\n");
      unread = messages.pop();
      for (const message of messages) {
        const [, event, data] = message.match(/^event: (\w+)\ndata: (.*)$/) ?? [];
        if (event && stream === own) hear(event, JSON.parse(data));
      }
    }
  }

  // By the wall clock, because timers stand still while a phone sleeps.
  function watch() {
    if (!stream || Math.abs(Date.now() - heardAt) < SILENCE_MS) return;
    const attemptOver = Math.abs(Date.now() - stream.openedAt) >= SILENCE_MS;
    if (panel.dataset.status !== "ended" && (attemptOver || !resting())) show("lost");
    if (attemptOver) connect();
  }

  function tick() {
    for (const element of document.querySelectorAll("[data-since]")) {
      const seconds = Math.max(0, Math.floor((Date.now() + clockOffset - Date.parse(element.dataset.since)) / 1000));
      const text = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
      if (!Number.isNaN(seconds) && element.textContent !== text) element.textContent = text;
    }
  }

  function wake() {
    if (document.hidden) return;
    if (!stream) connect();
    watch();
  }

  // A refresh that failed is asked for again at the next heartbeat.
  function missed({ detail }) {
    const passing = !detail.xhr?.status || detail.xhr.status >= 500;
    if (detail.requestConfig?.verb === "get" && passing) show("lost");
  }

  for (const name of ["htmx:sendError", "htmx:timeout", "htmx:responseError"]) document.addEventListener(name, missed);
  document.addEventListener("htmx:afterSwap", tick);
  document.addEventListener("station-shown", shown);
  document.addEventListener("visibilitychange", wake);
  window.addEventListener("pageshow", wake);
  window.addEventListener("online", connect);
  window.addEventListener("offline", () => {
    show("lost");
    connect();
  });
  setInterval(() => {
    watch();
    tick();
  }, 500);
  tick();
  connect();
})();
