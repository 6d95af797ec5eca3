// Draw the points, and the path through them or the step that breaks Condition D.
"use strict";

Explorer.markers = (() => {
  const { html, part, svg } = Explorer.dom;
  const { position } = Explorer.map;
  const { short } = Explorer.format;

  const MOST_NUMBERED = 30;

  function drawSteps({ points, region }, { breach }) {
    const pairs = breach ? [breach] : Explorer.designs.neighbours(points);
    const lines = pairs.flatMap((pair) => {
      const [[x1, y1], [x2, y2]] = pair.map((i) => position(points[i], region));
      return ["casing", "core"].map((layer) => svg("line", { x1, y1, x2, y2, class: layer }));
    });
    part("steps").replaceChildren(...lines);
    part("steps").classList.toggle("breach", Boolean(breach));
  }

  /** Buttons are reused, so that focus and a touch in progress survive a redraw. */
  function drawPoints({ points, region, selected }) {
    const holder = part("points");
    const focused = holder.contains(document.activeElement);
    while (holder.children.length < points.length)
      holder.append(html("button", { type: "button" }));
    while (holder.children.length > points.length) holder.lastChild.remove();
    holder.classList.toggle("crowded", points.length > MOST_NUMBERED);
    points.forEach(([s, t], i) => {
      const button = holder.children[i];
      [button.style.left, button.style.top] = position([s, t], region);
      button.dataset.number = i + 1;
      button.tabIndex = i === selected ? 0 : -1;
      const name = `Point ${i + 1} of ${points.length}: s = ${short(s)}, t = ${short(t)}`;
      button.setAttribute("aria-label", name);
    });
    if (focused) focus(selected);
  }

  const focus = (index) => part("points").children[index].focus({ preventScroll: true });

  function draw(state, scores) {
    drawSteps(state, scores);
    drawPoints(state);
  }

  return { draw, focus };
})();
