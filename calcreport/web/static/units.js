// Which unit a bare number takes.

// How the server says that a unit is unknown, or of the wrong kind.
const WRONG_UNIT = /Expected here|Write one such as/;

export const usualUnit = (node) => (node.item ?? node).unit;
export const plainUnit = (unit) => unit.normalize("NFKC").toLowerCase().replace(/[\s^]/g, "").replace(/^(°|degrees?)$/, "deg");

// A slope such as 2H:1V has none, and nor has 4°14'.
const unitOf = (value) => /^[-+]?[\d.,]+(?: \d{3})*(?:e[-+]?\d+)?\s*((?![hv]\b|hor|ver|(?:to|in|on) ?\d)[a-zµμ][^:]*|['"])$/i.exec(String(value ?? "").trim())?.[1];

// Null where they differ, and undefined where none has a unit.
export function shared(values) {
  const units = values.map(unitOf).filter(Boolean);
  return new Set(units.map(plainUnit)).size > 1 ? null : units[0];
}

// That of the value which it replaces, even an inherited one; or else the field's own. Null where it cannot be told.
export function unitForBare(form, node, path) {
  const usual = usualUnit(node);
  if (!usual) return usual;
  const isWrong = form.faults.some((fault) => fault.path.join() === path.join() && WRONG_UNIT.test(fault.message));
  const held = isWrong ? undefined : shared([form.value(path) ?? form.inherited(path)].flat());
  const unit = held !== undefined ? held : node.other_unit ? form.families.of(path).eitherUnit(form, node, path) : usual;
  return unit && plainUnit(unit) === plainUnit(usual) ? usual : unit;
}
