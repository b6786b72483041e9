// Values that came with a new project or a sample, and that the user has neither changed nor confirmed.

import { isTable, setAt, valueAt } from "./values.js";

function* leaves(tree, path) {
  if (typeof tree !== "object" || tree === null) yield path;
  else for (const [key, branch] of Array.isArray(tree) ? tree.entries() : Object.entries(tree)) yield* leaves(branch, [...path, key]);
}

export function isExample(data, path) {
  const listed = valueAt(data, ["unconfirmed", path.join(".")]);
  return listed !== undefined && listed === valueAt(data, path);
}

export function examplesIn(data) {
  const tables = new Set(Object.keys(isTable(data.unconfirmed) ? data.unconfirmed : {}).map((key) => key.split(".")[0]));
  return [...tables].flatMap((table) => [...leaves(data[table], [table])]).filter((path) => isExample(data, path));
}

export function confirm(data, paths) {
  for (const path of paths) if (isTable(data.unconfirmed)) setAt(data, ["unconfirmed", path.join(".")], undefined);
}

// Makes a change that moves values to other keys, after which each example is still marked.
export function moving(data, change) {
  const held = examplesIn(data).map((path) => [valueAt(data, path.slice(0, -1)), path.at(-1)]);
  change();
  if (!held.length) return;
  const tables = Object.keys(data).filter((key) => key !== "unconfirmed");
  const isHeld = (path) => held.some(([holder, key]) => key === path.at(-1) && holder === valueAt(data, path.slice(0, -1)));
  const paths = tables.flatMap((table) => [...leaves(data[table], [table])]).filter(isHeld);
  setAt(data, ["unconfirmed"], paths.length ? Object.fromEntries(paths.map((path) => [path.join("."), valueAt(data, path)])) : undefined);
}
