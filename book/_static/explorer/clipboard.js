// The copy buttons.
"use strict";

Explorer.clipboard = (() => {
  const { part, setText } = Explorer.dom;

  async function copy(text, what) {
    reset();
    try {
      await navigator.clipboard.writeText(text);
      setText("copied", `Copied ${what}.`);
    } catch {
      // Browsers may withhold the clipboard from a file or from a plain http page.
      const box = Object.assign(part("text"), { hidden: false, value: text });
      box.focus();
      box.select();
      const copied = document.execCommand("copy");
      setText("copied", copied ? `Copied ${what}.` : `Copy ${what} from the box below.`);
    }
  }

  function reset() {
    setText("copied", "");
    part("text").hidden = true;
  }

  function start() {
    for (const [kind, what] of [
      ["link", "the link"],
      ["python", "the Python"],
      ["csv", "the CSV"],
    ]) {
      part(kind).addEventListener("click", () =>
        copy(Explorer.exports[kind](Explorer.store.get()), what),
      );
    }
  }

  return { reset, start };
})();
