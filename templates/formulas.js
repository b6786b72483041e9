"use strict";
// Sets a recorded expression for the report's trace and the application. Text only ever goes in as text nodes.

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
  if (operation === "sqrt") return { nodes: [element("span", "q", "√", element("span", "r", ...parts[0].nodes))], level: POWER };
  if (operation === "neg") return { nodes: ["−", ...closed(parts[0], parts[0].level < ATOM)], level: SIGNED };
  if (!Object.hasOwn(LEVELS, operation)) return { nodes: [operation, "(", ...joined(parts.map((part) => part.nodes), ", "), ")"], level: ATOM };
  const level = LEVELS[operation];
  const terms = parts.map((part, at) => closed(part, at ? part.level <= level : part.level < level));
  return { nodes: joined(terms, { "+": " + ", "-": " − ", "*": times }[operation]), level };
}

const VERDICTS = { pass: "O.K.", fail: "NOT O.K.", advisory: "ADVISORY", "not checked": "NOT CHECKED" };
const RELATIONS = { "<=": " ≤ ", ">=": " ≥ ", "<": " < ", ">": " > " };

// A recorded section as one table of entries. `line` is what a tick vouches for, as tracing.py writes it.
function traceOf(section) {
  const entries = { ...section.values, ...section.unsolved, ...section.checks };
  for (const entry of Object.values(entries)) {
    const parts = [entry.left, entry.right, entry].filter(Boolean);
    const keys = ["formula", "substituted", "printed", "unit", "status"];
    entry.line = parts.flatMap((part) => keys.filter((key) => key in part).map((key) => part[key])).join("|");
    entry.reading = entry.reference?.interpretation ?? null;
  }
  return { entries, readings: section.interpretations.map((one) => one.text) };
}

function shown(entry) {
  if (entry.status) return `${entry.printed ?? ""} ${VERDICTS[entry.status]}`.trim();
  if (entry.display?.outcome) return entry.display.outcome;
  return entry.printed ? entry.printed + unitText(entry.unit) : "no solution";
}

function working(entry, entries) {
  const linked = (id, part) => {
    const link = element("a", "", ...part.nodes);
    link.dataset.id = id;
    return { nodes: [link], level: part.level };
  };
  const symbols = (tree) => setTree(tree, (id) => linked(id, { nodes: setSymbol(entries[id].symbol), level: ATOM }), " · ").nodes;
  const numbers = (tree, texts = entry.numbers) =>
    setTree(tree, (id) => linked(id, setNumber(texts[id], entries[id].unit === "deg" ? "deg" : "")), " × ").nodes;
  const writers = entry.numbers ? [symbols, numbers] : [symbols];
  const lines = (entry.display?.conditions ?? []).map(({ left, relation, right, numbers: texts }, at) => {
    const compared = (write) => [...write(left.expression, texts), RELATIONS[relation], ...write(right.expression, texts)];
    return [at ? "and " : "Since ", ...compared(symbols), ", that is, ", ...compared(numbers), ","];
  });
  const isDecision = entry.display?.outcome;
  if (entry.relation) {
    for (const write of writers) lines.push([...write(entry.left.expression), RELATIONS[entry.relation], ...write(entry.right.expression), " ?"]);
  } else if (entry.expression !== undefined && !isDecision) {
    for (const write of writers) lines.push([...(write === symbols ? setSymbol(entry.symbol) : []), " = ", ...write(entry.expression)]);
  }
  const lead = entry.status ? [entry.printed ? "Utilisation " : ""] : [...(lines.length ? [] : setSymbol(entry.symbol)), " = "];
  lines.push([...(isDecision ? [] : lead), element("b", entry.status === "fail" ? "fail" : "", shown(entry))]);
  for (const note of entry.display?.notes ?? []) lines.push(note.flatMap((piece, at) => (at % 2 ? setSymbol(piece) : piece)));
  return element("div", "lines", ...lines.map((line) => element("div", "", ...line)));
}

function notesOn(entry, readings, place) {
  const notes = [
    place,
    entry.clause,
    entry.reading !== null && `Interpretation: ${readings[entry.reading]}`,
    entry.method && `Found by ${entry.method}.`,
    entry.reason,
    entry.typed && `Given as ${entry.typed}.`,
    { input: "An input.", factor: "A factor of the standard." }[entry.kind],
  ];
  return notes.filter(Boolean).map((note) => element("p", "quiet", note));
}
