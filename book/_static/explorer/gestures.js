// Turn mouse, touch and keys on the map into edits.
"use strict";

Explorer.gestures = (() => {
  const { part } = Explorer.dom;
  const { side, snap } = Explorer.designs;
  const { store } = Explorer;

  const REACH = { mouse: 13, other: 22 }; // pixels within which a press takes hold of a point
  const TREMBLE = 3; // pixels that a press may wander and still be a click
  const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowDown: [1, -1], ArrowUp: [1, 1] };

  let press = null;
  let clicksOnPoints = 0; // in a row: a double click that began by adding must not remove

  /** The size of one screen pixel in s and in t, which runs upwards. */
  function pixelSize() {
    const { region } = store.get();
    const box = part("map").getBoundingClientRect();
    return [side(region.s) / box.width, -side(region.t) / box.height];
  }

  function siteOf(event) {
    const { region } = store.get();
    const box = part("map").getBoundingClientRect();
    const [ds, dt] = pixelSize();
    return [region.s[0] + (event.clientX - box.x) * ds, region.t[1] + (event.clientY - box.y) * dt];
  }

  function snapped([s, t]) {
    const { region } = store.get();
    return [snap(s, region.s), snap(t, region.t)];
  }

  /** The nearest point within reach, or -1. Of several in one place, the selected one. */
  function pointAt(event) {
    const { points, selected } = store.get();
    const [[s, t], [ds, dt]] = [siteOf(event), pixelSize()];
    const distances = points.map((p) => Math.hypot((p[0] - s) / ds, (p[1] - t) / dt));
    const least = Math.min(...distances);
    if (least > (REACH[event.pointerType] ?? REACH.other)) return -1;
    return distances[selected] === least ? selected : distances.indexOf(least);
  }

  function onPress(event) {
    if (!event.isPrimary || event.button !== 0) return;
    Explorer.markers.focus(store.get().selected); // This also commits a half-typed coordinate.
    const index = pointAt(event);
    press = { id: event.pointerId, x: event.clientX, y: event.clientY, moved: false };
    if (index < 0) return;
    press.point = store.get().points[index];
    part("map").setPointerCapture(event.pointerId);
    store.select(index);
  }

  function onMove(event) {
    if (press?.id !== event.pointerId) return;
    const shift = [event.clientX - press.x, event.clientY - press.y];
    press.moved ||= Math.hypot(...shift) > TREMBLE;
    if (!press.moved || !press.point) return;
    const size = pixelSize();
    store.moveSelected(snapped(press.point.map((value, k) => value + shift[k] * size[k])), press);
  }

  function onRelease(event) {
    if (press?.id !== event.pointerId) return;
    if (!press.point && !press.moved) store.add(snapped(siteOf(event)));
    clicksOnPoints = press.point && !press.moved ? clicksOnPoints + 1 : 0;
    press = null;
  }

  function nudge([axis, direction], fine) {
    const { points, region, selected } = store.get();
    const limits = axis === 0 ? region.s : region.t;
    const point = [...points[selected]];
    point[axis] = snap(point[axis] + direction * side(limits) * (fine ? 0.001 : 0.01), limits);
    store.moveSelected(point, `keys ${selected}`);
  }

  function onKey(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const { points, selected } = store.get();
    const key = event.key.toLowerCase();
    if (event.key in ARROWS) nudge(ARROWS[event.key], event.shiftKey);
    else if (key === "n") store.select((selected + 1) % points.length);
    else if (key === "p") store.select((selected + points.length - 1) % points.length);
    else if (key === "a") store.add(Explorer.kriging.leastKnownSite(store.get()));
    else if (key === "delete" || key === "backspace") store.removeSelected();
    else return;
    event.preventDefault();
    event.stopPropagation(); // The theme turns pages with the arrow keys.
  }

  /** A screen reader can put the focus on any point. */
  function onFocus(event) {
    const index = Number(event.target.dataset.number) - 1;
    if (index !== store.get().selected) store.select(index);
  }

  function start() {
    const map = part("map");
    map.addEventListener("pointerdown", onPress);
    window.addEventListener("pointermove", onMove);
    window.addEventListener("pointerup", onRelease);
    window.addEventListener("pointercancel", () => (press = null));
    // Points overlap, so the browser must not focus whichever lies on top.
    map.addEventListener("mousedown", (event) => event.preventDefault());
    map.addEventListener("dblclick", () => clicksOnPoints >= 2 && store.removeSelected());
    map.addEventListener("keydown", onKey);
    map.addEventListener("focusin", onFocus);
  }

  return { start };
})();
