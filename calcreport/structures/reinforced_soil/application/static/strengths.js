// Whether a product's strength is for one strap or for a metre.

import { shared } from "./units.js";
import { fold, isTable } from "./values.js";

const STRENGTHS = ["ultimate_strength", "design_strength", "lot_strength", "connection_strength"];
const SHEETS = ["geogrid", "geotextile"];

const typeOf = (form, owner) => fold(form.value([...owner, "type"]) ?? form.inherited([...owner, "type"]) ?? "");
export const isSheet = (form, path) => SHEETS.includes(typeOf(form, path.slice(0, -1)));

// A strength may be for one strap or for a metre. It follows the strengths around it only if they all agree.
export function ofStrength(form, node, path) {
  const [owner, key] = [path.slice(0, -1), path.at(-1)];
  const all = form.value(["reinforcement", "products"]);
  const products = Object.keys(isTable(all) ? all : {}).map((name) => ["reinforcement", "products", name]);
  const alike = products.filter((one) => typeOf(form, one) === typeOf(form, owner));
  // A grid in a project of straps inherits their strengths, which say nothing of its own.
  const strengths = (one) => STRENGTHS.map((name) => form.value([...one, name]) ?? (isSheet(form, path) ? undefined : form.inherited([...one, name])));
  const unit = shared([...(owner.length > 1 ? [owner] : [owner, ...alike]).flatMap(strengths), ...alike.map((one) => form.value([...one, key]))]);
  return unit === undefined ? (isSheet(form, path) ? node.unit : null) : unit;
}
