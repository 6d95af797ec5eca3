// Draw the map of the kriging variance, its axes and its legend.
"use strict";

Explorer.map = (() => {
  const { html, part, svg } = Explorer.dom;
  const { side } = Explorer.designs;
  const { short } = Explorer.format;

  // prettier-ignore
  const VIRIDIS = [
    [68, 1, 84], [72, 36, 117], [65, 68, 135], [53, 95, 141], [42, 120, 142], [33, 145, 140],
    [34, 168, 132], [68, 191, 112], [122, 209, 81], [189, 223, 38], [253, 231, 37],
  ];
  // One scale for all designs, so that maps can be compared. It is even in the square root.
  const TOP = 1.2;
  const LEGEND_TICKS = [0, 0.05, 0.2, 0.5, 0.8, TOP];
  const shade = (variance) => Math.sqrt(Math.min(1, variance / TOP));

  const PALETTE = Array.from({ length: 256 }, (_, level) => {
    const position = (level / 255) * (VIRIDIS.length - 1);
    const i = Math.min(Math.floor(position), VIRIDIS.length - 2);
    return VIRIDIS[i].map((value, k) => value + (position - i) * (VIRIDIS[i + 1][k] - value));
  });

  const fraction = (value, limits) => (value - limits[0]) / side(limits);

  /** A site's distances from the left and the top of the map, as percentages. */
  const position = ([s, t], region) =>
    [fraction(s, region.s), 1 - fraction(t, region.t)].map((value) => `${100 * value}%`);

  function drawVariance({ sheet, region, points }) {
    const [width, height] = [320, points.length > 40 ? 160 : 320];
    const centres = (n) => Array.from({ length: n }, (_, i) => (i + 0.5) / n);
    const s = centres(width).map((x) => region.s[0] + x * side(region.s));
    const t = centres(height).map((y) => region.t[1] - y * side(region.t));
    const variances = Explorer.kriging.varianceMap(sheet, points, s, t);
    const image = new ImageData(width, height);
    const pixels = image.data.fill(255);
    for (let i = 0; i < variances.length; i++) {
      const colour = PALETTE[Math.round(255 * shade(variances[i]))];
      for (let k = 0; k < 3; k++) pixels[4 * i + k] = colour[k];
    }
    Object.assign(part("variance"), { width, height }).getContext("2d").putImageData(image, 0, 0);
  }

  /** The two ends, and round values between them that keep clear of the ends. */
  function ticks(limits) {
    const power = 10 ** Math.floor(Math.log10(side(limits) / 5));
    const step = [1, 2, 5, 10].map((k) => k * power).find((k) => side(limits) / k < 5.5);
    const round = [0, 1, 2, 3, 4, 5].map((i) => (Math.ceil(limits[0] / step) + i) * step);
    return [...limits, ...round.filter((value) => Math.abs(fraction(value, limits) - 0.5) < 0.38)];
  }

  function drawAxes({ region }) {
    const alongS = ticks(region.s).map((s) => {
      const [x] = position([s, 0], region);
      return svg("text", { x, y: "100%", dy: 25, "text-anchor": "middle" }, short(s));
    });
    const alongT = ticks(region.t).map((t) => {
      const [, y] = position([0, t], region);
      return svg("text", { x: -15, y, dy: 4, "text-anchor": "end" }, short(t));
    });
    part("ticks").replaceChildren(...alongS, ...alongT);
    const longest = Math.max(3, ...alongT.map((tick) => tick.textContent.length));
    part("figure").style.setProperty("--tick-length", longest);
    const shape = side(region.s) / side(region.t);
    part("map").style.aspectRatio = Math.min(2, Math.max(1, shape));
  }

  function start() {
    const stops = VIRIDIS.map((colour) => `rgb(${colour})`);
    part("scale").style.background = `linear-gradient(to right, ${stops})`;
    for (const value of LEGEND_TICKS) {
      const text = value === TOP ? `≥${value}` : `${value}`;
      part("scale").append(html("span", { style: `left: ${100 * shade(value)}%` }, text));
    }
  }

  function draw(state) {
    drawVariance(state);
    drawAxes(state);
  }

  return { draw, position, start };
})();
