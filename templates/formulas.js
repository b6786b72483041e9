"use strict";
// Sets a recorded expression in the trace panel. Text only ever goes in as text nodes.

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

const GREEK = Object.fromEntries(
  "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega"
    .split(" ").map((name, at) => [name, "αβγδεζηθκλμνξρστφχψω"[at]]));
const [SIGNED, SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3, 4];
const LEVELS = { neg: SIGNED, "+": SUM, "-": SUM, "*": PRODUCT };

function setSymbol(symbol) {
  const words = symbol.split("_");
  const prefix = words.length > 1 && { sum: "Σ", Delta: "Δ" }[words[0]];
  if (prefix) words.shift();
  const [letter, ...rest] = words.map((word) => (Object.hasOwn(GREEK, word) ? GREEK[word] : word));
  const subscript = rest.filter((word) => word !== "prime").join(",");
  return [prefix || "", element("i", "", letter), rest.includes("prime") ? "′" : "", element("sub", "", subscript)];
}

function unitText(unit) {
  if (!unit) return "";
  return unit === "deg" ? "°" : "\u00a0" + unit.replace(/(?<=[A-Za-z])2/g, "²").replace(/(?<=[A-Za-z])3/g, "³");
}

function setNumber(text, unit) {
  const level = text[0] === "-" ? SIGNED : text.includes("e") ? PRODUCT : ATOM;
  const [mantissa, exponent] = text.replaceAll("-", "−").split("e");
  return { nodes: [mantissa, ...(exponent ? [" × 10", element("sup", "", exponent)] : []), unitText(unit)], level };
}

function setTree(tree, leaf, times, inLine) {
  if (typeof tree === "string") return leaf(tree);
  if (typeof tree === "number") return setNumber(String(tree));
  const [operation, ...rest] = tree;
  if (operation === "constant") return setNumber(String(rest[0]), rest[1]);
  if (operation === "pi") return { nodes: ["π"], level: ATOM };
  const parts = rest.map((part, at) => setTree(part, leaf, times, inLine || (operation === "^" && at === 1)));
  const closed = (part, needed = true) => (needed ? ["(", ...part.nodes, ")"] : part.nodes);
  const joined = (lists, between) => lists.flatMap((list, at) => (at ? [between, ...list] : list));
  if (operation === "/" && inLine) return { nodes: joined(parts.map((part) => closed(part, part.level < ATOM)), "/"), level: PRODUCT };
  if (operation === "/") return { nodes: [element("span", "f", element("span", "n", ...parts[0].nodes), ...parts[1].nodes)], level: POWER };
  if (operation === "^") {
    const base = closed(parts[0], parts[0].level < ATOM || Array.isArray(rest[0]));
    return { nodes: [...base, element("sup", "", ...parts[1].nodes)], level: POWER };
  }
  if (operation === "sqrt") return { nodes: ["√", element("span", "r", ...parts[0].nodes)], level: POWER };
  if (operation === "neg") return { nodes: ["−", ...closed(parts[0], parts[0].level < ATOM)], level: SIGNED };
  if (!Object.hasOwn(LEVELS, operation)) return { nodes: [operation, "(", ...joined(parts.map((part) => part.nodes), ", "), ")"], level: ATOM };
  const level = LEVELS[operation];
  const terms = parts.map((part, at) => closed(part, at ? part.level <= level : part.level < level));
  return { nodes: joined(terms, { "+": " + ", "-": " − ", "*": times }[operation]), level };
}
