// The current state, the edits that can be made to it, and their undoing.
// Beside what a link holds, the state has `selected` (an index) and `origin` (a preset's title).
"use strict";

Explorer.store = (() => {
  const { MOST_POINTS, member } = Explorer.designs;

  const UNDO_DEPTH = 200;
  const listeners = [];
  const past = [];
  let state = null;
  let lastGesture = null;

  function publish(next) {
    state = next;
    listeners.forEach((listener) => listener(state));
  }

  /** Consecutive changes that name the same gesture, such as one drag, are undone together. */
  function change(changes, gesture = null) {
    if (state && (gesture === null || gesture !== lastGesture)) past.push(state);
    if (past.length > UNDO_DEPTH) past.shift();
    lastGesture = gesture;
    publish({ ...state, edited: true, ...changes });
  }

  // A challenge fixes the number of points.
  const canAdd = () => !state.challenge && state.points.length < MOST_POINTS;
  const canRemove = () => !state.challenge && state.points.length > 1;
  const canUndo = () => past.length > 0;

  return {
    canAdd,
    canRemove,
    canUndo,
    change,
    get: () => state,
    subscribe: (listener) => listeners.push(listener),

    open: (next, origin = null) => change({ ...next, origin, selected: 0, edited: false }),

    select: (selected) => publish({ ...state, selected }),

    add(point) {
      if (!canAdd()) return;
      change({ points: [...state.points, point], family: null, selected: state.points.length });
    },

    moveSelected(point, gesture) {
      const points = state.points.map((old, i) => (i === state.selected ? point : old));
      change({ points, family: null }, gesture);
    },

    removeSelected() {
      if (!canRemove()) return;
      const points = state.points.filter((_, i) => i !== state.selected);
      change({ points, family: null, selected: Math.min(state.selected, points.length - 1) });
    },

    setFamilyNumber(index, value) {
      const numbers = state.family.numbers.map((old, i) => (i === index ? value : old));
      const design = member(state.region, state.family.name, ...numbers);
      change({ ...design, selected: 0 }, `family ${index}`);
    },

    undo() {
      lastGesture = null;
      if (canUndo()) publish(past.pop());
    },
  };
})();
