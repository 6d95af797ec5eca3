// The sliders, the coordinate boxes and the editing buttons.
"use strict";

Explorer.controls = (() => {
  const { html, part, subscripted } = Explorer.dom;
  const { designs, search, store } = Explorer;

  const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const DECADE = [1, 1.2, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9];
  const RATES = [
    ...range(-2, 1).flatMap((power) => DECADE.map((k) => Number(`${k}e${power}`))),
    100,
  ];
  const RATIOS = range(1, 20).map((k) => k / 20);

  const rate = (name, symbol, axis) => ({
    label: symbol,
    name: `${name}, the rate along ${axis}`,
    stops: () => RATES,
    value: ({ sheet }) => sheet[name],
    set: (value) => store.change({ sheet: { ...store.get().sheet, [name]: value } }, name),
  });

  const familyNumber = (families, index, label, name, stops) => ({
    label,
    name,
    stops,
    families,
    value: ({ family }) => family.numbers[index],
    set: (value) => store.setFamilyNumber(index, value),
  });

  const gridSides = (other) => (state) =>
    range(1, Math.floor(designs.MOST_POINTS / state.family.numbers[other]));
  const counts = () => range(2, designs.MOST_POINTS);

  // Each slider moves over a list of stops. A link may hold a value between two of them.
  const sliders = [
    rate("alpha", "α", "s"),
    rate("beta", "β", "t"),
    familyNumber(["equidistant", "geometric"], 0, "n", "n, the number of points", counts),
    familyNumber(["geometric"], 1, "r_1", "r1, the step ratio along s", () => RATIOS),
    familyNumber(["geometric"], 2, "r_2", "r2, the step ratio along t", () => RATIOS),
    familyNumber(["grid"], 0, "n_s", "ns, the number of s values", gridSides(1)),
    familyNumber(["grid"], 1, "n_t", "nt, the number of t values", gridSides(0)),
  ];

  function addSlider(slider) {
    slider.input = html("input", { type: "range", min: 0, step: 1, "aria-label": slider.name });
    slider.shown = html("span");
    const label = html("i", {}, ...subscripted(slider.label));
    slider.row = html("label", {}, label, slider.input, slider.shown);
    slider.input.addEventListener("input", () =>
      slider.set(slider.stops(store.get())[slider.input.value]),
    );
    part("sliders").append(slider.row);
  }

  function drawSlider(slider, state) {
    const { families, input, row, shown } = slider;
    row.hidden = Boolean(families && (state.challenge || !families.includes(state.family?.name)));
    if (row.hidden) return;
    const [value, stops] = [slider.value(state), slider.stops(state)];
    const misses = stops.map((stop) => Math.abs(stop - value));
    input.max = stops.length - 1;
    input.value = misses.indexOf(Math.min(...misses));
    input.disabled = Boolean(state.challenge);
    shown.textContent = Number(value.toPrecision(5));
    input.setAttribute("aria-valuetext", shown.textContent);
  }

  function typeCoordinate(axis, name) {
    const { points, region, selected } = store.get();
    const typed = part(name).valueAsNumber;
    const point = [...points[selected]];
    if (Number.isFinite(typed))
      point[axis] = Math.min(region[name][1], Math.max(region[name][0], typed));
    part(name).value = point[axis];
    store.moveSelected(point);
  }

  // Unlike `disabled`, this leaves the focus on a button that has just done its last job.
  const allow = (name, allowed) => part(name).setAttribute("aria-disabled", !allowed);
  const canSearch = ({ challenge, points }) => !challenge && points.length <= search.MOST_POINTS;

  const actions = {
    add: () => store.add(Explorer.kriging.leastKnownSite(store.get())),
    remove: store.removeSelected,
    undo: store.undo,
    leave: () => {
      store.change({ challenge: null });
      Explorer.markers.focus(store.get().selected);
    },
    search: () => {
      if (!canSearch(store.get())) return;
      store.change({ points: search.bestFreeDesign(store.get()), family: null });
    },
  };

  function start() {
    sliders.forEach(addSlider);
    for (const [name, action] of Object.entries(actions))
      part(name).addEventListener("click", action);
    ["s", "t"].forEach((name, axis) =>
      part(name).addEventListener("change", () => typeCoordinate(axis, name)),
    );
  }

  function draw(state) {
    sliders.forEach((slider) => drawSlider(slider, state));
    part("selected").textContent = `Point ${state.selected + 1}`;
    ["s", "t"].forEach((name, axis) => (part(name).value = state.points[state.selected][axis]));
    allow("add", store.canAdd());
    allow("remove", store.canRemove());
    allow("undo", store.canUndo());
    allow("search", canSearch(state));
  }

  return { draw, start };
})();
