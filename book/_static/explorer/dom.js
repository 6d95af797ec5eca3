// Small helpers for the page. Text always goes in as text, never as markup.
"use strict";

Explorer.dom = (() => {
  const part = (name) => document.getElementById(`explorer-${name}`);

  function fill(node, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.append(...children);
    return node;
  }

  const html = (tag, attributes = {}, ...children) =>
    fill(document.createElement(tag), attributes, children);

  const svg = (tag, attributes, ...children) =>
    fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

  /** Turn "M_r" into an M and a subscript r. */
  const subscripted = (text) =>
    text.split(/_(.)/).map((piece, i) => (i % 2 ? html("sub", {}, piece) : piece));

  /** Leave unchanged text alone, or a screen reader would announce it again. */
  function setText(name, text) {
    if (part(name).textContent !== text) part(name).textContent = text;
  }

  return { html, part, setText, subscripted, svg };
})();
