// Between the project's data and the text of a field.

export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
export const isScalar = ([, field]) => field.kind !== "table" && field.kind !== "rows";
export const fold = (text) => String(text).toLowerCase().replace(/[\s_.-]+/g, "");
export const valueAt = (data, path) => path.reduce((tree, step) => (typeof tree === "object" && tree && Object.hasOwn(tree, step) ? tree[step] : undefined), data);
export const isBare = (text) => /^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(text);
// "1,200" stays text, for the server to refuse as ambiguous.
const numberOrText = (text) => (/^-?\d{1,12}(\.\d+)?$/.test(text) ? Number(text) : text);
const pieces = (text, separator) => text.split(separator).map((piece) => piece.trim()).filter(Boolean);

// `undefined` removes the key, and any table or list that is left empty. A row stays until it is removed itself.
export function setAt(tree, [step, ...rest], value) {
  if (rest.length) {
    const fits = typeof rest[0] === "number" ? Array.isArray : isTable;
    const inner = fits(valueAt(tree, [step])) ? tree[step] : typeof rest[0] === "number" ? [] : {};
    setAt(inner, rest, value);
    value = Object.keys(inner).length || Array.isArray(tree) ? inner : undefined;
  }
  if (value !== undefined) Object.defineProperty(tree, step, { value, enumerable: true, writable: true, configurable: true });
  else if (Array.isArray(tree)) tree.splice(step, 1);
  else delete tree[step];
}

export function toText(node, value) {
  if (value === undefined) return "";
  if (node.kind === "list" && Array.isArray(value)) return value.join("; ");
  if (node.kind === "points" && Array.isArray(value)) return value.map((point) => [point].flat().join(", ")).join("; ");
  const text = typeof value === "object" ? JSON.stringify(value) : String(value);
  // Where there are two kinds of unit, the value always shows its own.
  const number = node.unit && !node.other_unit && text.endsWith(` ${node.unit}`) && text.slice(0, -node.unit.length - 1);
  return number && isBare(number) ? number : text;
}

// A bare number takes `unit`. With null it stays bare, for the server to refuse.
export function fromText(node, typed, unit = (node.item ?? node).unit) {
  const text = typed.trim();
  if (!text) return undefined;
  if (node.kind === "flag") return /^(true|yes)$/i.test(text) || (!/^(false|no)$/i.test(text) && text);
  if (node.kind === "list") return pieces(text, ";").map((piece) => fromText(node.item, piece, unit));
  if (node.kind === "points") return pieces(text, ";").map((point) => pieces(point, /[,\s]+/).map(numberOrText));
  if (unit && isBare(text)) return `${text} ${unit}`;
  return node.kind === "number" ? numberOrText(text) : text;
}

// Sets each key of `own`, and of the tables in it, leaving the rest as it is.
export function overlay(data, path, own) {
  for (const [key, value] of Object.entries(own)) (isTable(value) ? overlay : setAt)(data, [...path, key], value);
}

export const tidy = (name) => String(name ?? "").normalize("NFC").trim().replace(/\s+/g, " ");
export const rowsOf = (list) => (Array.isArray(list) ? list : []);

// Cells from a spreadsheet as the text of a list or a line of points. It is null where some may be headings.
export function fromCells(node, text) {
  const rows = pieces(text, /[\r\n]+/).map((row) => pieces(row, "\t"));
  if (node.item?.kind === "text" || node.item?.kind === "choice") return rows.flat().join("; ");
  if (!rows.flat().every((cell) => /^[-+−(]?[.,]?\d/.test(cell))) return null;
  if (node.kind !== "points") return rows.flat().join("; ");
  if (rows.some((row) => row.length > 2)) throw new Error("Points need two columns, x and y. Copy only those.");
  if (rows.flat().some((cell) => rows[0][1] && /,\d{3}$/.test(cell))) throw new Error("A comma here could mark thousands or decimals. Use a decimal point.");
  return rows.map((row) => (row[1] ? row.map((cell) => cell.replace(",", ".")) : row).join(", ")).join("; ");
}
