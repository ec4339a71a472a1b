// Plays a sound signal from its marks. The books give no lengths or pitch: these only tell long from short.
(() => {
  const SECONDS = { "-": 1.1, ".": 0.25 };
  const GAP = 0.25, GROUP_GAP = 1, RAMP = 0.02, VOLUME = 0.15;
  let audio, playing;

  function hush() {
    if (!playing) return;
    playing.horn.onended = null;
    playing.horn.stop();
    playing.button.setAttribute("aria-pressed", "false");
    playing = undefined;
  }

  function play(button) {
    audio ??= new AudioContext();
    audio.resume();
    const horn = new OscillatorNode(audio, { type: "triangle", frequency: 520 });
    const valve = new GainNode(audio, { gain: 0 });
    horn.connect(valve).connect(audio.destination);
    let at = audio.currentTime + 0.1;
    for (let group = 0; group < Number(button.dataset.times); group++) {
      if (group) at += GROUP_GAP;
      for (const mark of button.dataset.sound) {
        valve.gain.setTargetAtTime(VOLUME, at, RAMP);
        valve.gain.setTargetAtTime(0, at + SECONDS[mark], RAMP);
        at += SECONDS[mark] + GAP;
      }
    }
    horn.onended = hush;
    horn.start();
    horn.stop(at);
    button.setAttribute("aria-pressed", "true");
    playing = { horn, button };
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-sound]");
    if (!button) return;
    const again = playing?.button === button;
    hush();
    if (!again) play(button);
  });
})();
