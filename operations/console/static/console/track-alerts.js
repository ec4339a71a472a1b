// Sound and vibration for the track page, each event with a rhythm of its own. Browsers allow them only after a touch.
(() => {
  "use strict";

  // Milliseconds on and off in turn, and the pitch in hertz.
  const CALLS = {
    repeat: { rhythm: [250, 120, 250, 120, 250], pitch: 880 },
    word: { rhythm: [250, 120, 500], pitch: 880 },
    go: { rhythm: [500], pitch: 1175 },
    stop: { rhythm: [700, 150, 700, 150, 700], pitch: 1480 },
    cancelled: { rhythm: [600, 200, 600], pitch: 440 },
    wrong: { rhythm: [120, 80, 120], pitch: 330 },
  };
  const STOP_AGAIN_MS = 3500;

  const page = document.getElementById("track");
  const offer = document.getElementById("track-sound");
  let audio = null;
  let stopUnseen = false;
  let screenLock = null;

  function call({ rhythm, pitch }) {
    if (!audio) return;
    navigator.vibrate?.(rhythm);
    if (audio.state !== "running") return;
    let at = audio.currentTime;
    rhythm.forEach((ms, place) => {
      if (place % 2 === 0) {
        const tone = new OscillatorNode(audio, { type: "triangle", frequency: pitch });
        tone.connect(audio.destination);
        tone.start(at);
        tone.stop(at + ms / 1000);
      }
      at += ms / 1000;
    });
  }

  // A sleeping phone hears no STOP.
  async function stayAwake() {
    if (document.hidden || (screenLock && !screenLock.released)) return;
    screenLock = await navigator.wakeLock?.request("screen").catch(() => null);
  }

  function touched() {
    stopUnseen = false;
    audio ??= new AudioContext();
    audio.resume().catch(() => {});
    offer.hidden = true;
    stayAwake();
  }

  // The page takes its look from what it holds, by classes, since older browsers cannot select by content.
  const LOOKS = { "has-stop": ".mode-stop", "has-repeat": ".mode-repeat", "has-emergency": ".emergency" };
  function setLooks() {
    for (const [look, part] of Object.entries(LOOKS)) page.classList.toggle(look, Boolean(page.querySelector(part)));
  }
  new MutationObserver(setLooks).observe(page, { subtree: true, childList: true, attributeFilter: ["data-mode"] });
  setLooks();

  page.addEventListener("track-news", ({ detail }) => {
    stopUnseen ||= detail.mode === "stop";
    const wanted = CALLS[detail.mode] ?? CALLS[detail.state];
    if (wanted) call(wanted);
  });
  document.body.addEventListener("station-lost", () => page.querySelector("[data-mode=go]") && call(CALLS.cancelled));
  setInterval(() => stopUnseen && page.querySelector("[data-mode=stop]") && call(CALLS.stop), STOP_AGAIN_MS);
  document.addEventListener("visibilitychange", stayAwake);
  if ("AudioContext" in window) {
    offer.hidden = false;
    for (const name of ["click", "keyup"]) document.addEventListener(name, touched);
  }
  stayAwake();
})();
