// Start the explorer, and redraw it whenever the state changes.
"use strict";

(() => {
  const { address, clipboard, controls, gestures, map, markers, menu, readouts, store } = Explorer;

  const QUIET = 600; // milliseconds without a change before the scores are read aloud
  let announcement = null;

  function draw(state) {
    const scores = Explorer.information.measure(state);
    map.draw(state);
    markers.draw(state, scores);
    readouts.draw(state, scores);
    controls.draw(state);
    menu.draw(state);
    clipboard.reset();
    clearTimeout(announcement);
    announcement = setTimeout(readouts.announce, QUIET);
  }

  Explorer.dom.part("app").hidden = false;
  store.subscribe(draw);
  for (const piece of [map, menu, controls, gestures, clipboard, address]) piece.start();
})();
