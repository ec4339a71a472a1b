// A sound for each new emergency, alarm or STOP. Browsers allow it only once the page has been clicked or typed on.
const CALLS = {
  ".power-emergency": { pitch: 1975, beats: 8, seconds: 0.2 },
  ".stop": { pitch: 1480, beats: 3, seconds: 0.6 },
  ".alarm": { pitch: 880, beats: 2, seconds: 0.25 },
};
const GAP_S = 0.15, AGAIN_MS = 10_000;
const onShow = () => [...document.querySelectorAll(`#board :is(${Object.keys(CALLS)})`)];
let audio = null, known = new Set(onShow().map(({ id }) => id));

function call({ pitch, beats, seconds }) {
  for (let beat = 0; beat < beats; beat += 1) {
    const tone = new OscillatorNode(audio, { type: "triangle", frequency: pitch });
    const at = audio.currentTime + beat * (seconds + GAP_S);
    tone.connect(audio.destination);
    tone.start(at);
    tone.stop(at + seconds);
  }
}

function allow() {
  audio ??= new AudioContext();
  audio.resume().catch(() => {});
}

document.addEventListener("station-shown", () => {
  const shown = onShow(), news = shown.filter(({ id }) => !known.has(id));
  known = new Set(shown.map(({ id }) => id));
  const gravest = Object.keys(CALLS).find((kind) => news.some((one) => one.matches(kind)));
  if (gravest && audio?.state === "running") call(CALLS[gravest]);
});
// An emergency calls again until the order is given.
setInterval(() => {
  if (document.querySelector("[data-unanswered]") && audio?.state === "running") call(CALLS[".power-emergency"]);
}, AGAIN_MS);
if ("AudioContext" in window) for (const name of ["click", "keyup"]) document.addEventListener(name, allow, true);
