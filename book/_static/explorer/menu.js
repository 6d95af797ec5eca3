// The buttons for presets and challenges, and the sentence that goes with each.
"use strict";

Explorer.menu = (() => {
  const { html, part, subscripted } = Explorer.dom;
  const { challenges, presets, store } = Explorer;

  const entries = [];

  function addEntry(row, { title, note, state }) {
    const button = html("button", { type: "button" }, title);
    button.addEventListener("click", () => {
      Explorer.address.clearProblem();
      store.open(state(), row === "presets" ? title : null);
    });
    const sentence = html("p", {}, html("strong", {}, `${title}.`), " ", ...subscripted(note));
    part(row).append(button);
    part("notes").append(sentence);
    entries.push({ title, button, sentence });
  }

  function start() {
    presets.forEach((preset) => addEntry("presets", preset));
    challenges.all.forEach((challenge) => addEntry("challenges", challenge));
  }

  function draw({ challenge, origin, edited }) {
    const current = challenge ? challenges.named(challenge).title : origin;
    for (const { title, button, sentence } of entries) {
      const active = title === current;
      const departed = edited && !challenge;
      button.setAttribute("aria-current", active && !departed);
      sentence.classList.toggle("shown", active);
      sentence.classList.toggle("departed", departed);
    }
    part("own-note").classList.toggle("shown", !current);
  }

  return { draw, start };
})();
