// Typical sections: the stretches that share one, and what its calculation needs of the project.

import { button, paragraph } from "./dom.js";
import { fold, isTable, rowsOf, tidy } from "./values.js";

const LAYOUT = ["reinforcement_length", "layers", "secondary_layers"];
const FROM_THE_ENDS = ["chainage_from", "chainage_to", "top_levels", "ground_levels"];

export const sectionOf = (wall) => tidy(wall?.typical_section);
const layoutOf = (wall) => JSON.stringify(LAYOUT.map((key) => wall[key]));
const wallsOf = (data) => rowsOf(data.walls).filter(isTable);

// Whether its section depends on the other walls along the road: on its own stretches, the other side, and the ramp's ends.
export const isOfARamp = (whole, wall) => !!(sectionOf(wall) || wall?.closes_ramp_at !== undefined || (wall?.side && (whole.ramp || whole.details?.width_between_faces)));

// The indices of a wall, and of all that it stands on, carries or backs onto.
export function linked(walls, at) {
  const links = (wall) => [wall?.stands_on, wall?.back_to_back_with].filter(Boolean).map(tidy);
  const group = new Set([at]);
  for (const one of group) {
    walls.forEach((other, index) => (links(walls[one]).includes(tidy(other?.name)) || links(other).includes(tidy(walls[one]?.name))) && group.add(index));
  }
  return [...group].sort((a, b) => a - b);
}

// Called before an edit. The function that it gives is called after it, and gives the walls that it then changed.
export function keepInStep(data) {
  const before = new Map(wallsOf(data).map((wall) => [wall, { layout: layoutOf(wall), stations: JSON.stringify(wall.stations), ends: FROM_THE_ENDS.map((key) => JSON.stringify(wall[key])) }]));
  return () => {
    const walls = wallsOf(data).filter((wall) => before.has(wall));
    const edited = walls.filter((wall) => layoutOf(wall) !== before.get(wall).layout);
    const changed = [];
    for (const wall of walls) {
      const was = before.get(wall);
      const leader = !edited.includes(wall) && sectionOf(wall) && edited.find((one) => sectionOf(one) === sectionOf(wall) && before.get(one).layout === was.layout);
      for (const key of leader ? LAYOUT : []) key in leader ? (wall[key] = structuredClone(leader[key])) : delete wall[key];
      // These only repeat the first and last stations, and would contradict them once those are edited.
      const isMoved = was.stations && wall.stations && was.stations !== JSON.stringify(wall.stations);
      const stale = isMoved ? FROM_THE_ENDS.filter((key, at) => key in wall && JSON.stringify(wall[key]) === was.ends[at]) : [];
      for (const key of stale) delete wall[key];
      if (leader || stale.length) changed.push(wall);
    }
    return changed;
  };
}

// Says which stretches an edit to this one's layers will change, and offers to take it out of them.
export function aboutSharing(project, at) {
  const [walls, wall] = [wallsOf(project.data), project.data.walls[at]];
  const name = sectionOf(wall);
  const others = name ? walls.filter((one) => one !== wall && sectionOf(one) === name && layoutOf(one) === layoutOf(wall)) : [];
  if (!others.length) return [];
  const taken = new Set(walls.flatMap((one) => [sectionOf(one), tidy(one.name)]).map(fold));
  let number = 1;
  while (taken.has(fold(`${name}/${number}`))) number++;
  const separate = button("Separate this stretch", () => project.edit(() => (wall.typical_section = `${name}/${number}`)));
  const words = paragraph(`This stretch is in the typical section ${name}. A change to its layers or their length is also made in ${others.length > 3 ? `the ${others.length} other stretches of ${name}` : others.map((one) => one.name).join("; ")}. `, "sharing");
  words.append(separate);
  return [words];
}

// The boreholes that sections name and the project lacks.
export function missingBoreholes(data, sections = [...rowsOf(data.walls), ...rowsOf(data.slopes)]) {
  const known = new Set(Object.keys(isTable(data.profiles) ? data.profiles : {}).map(fold));
  return [...new Map(sections.map((one) => tidy(one?.profile)).filter((name) => name && !known.has(fold(name))).map((name) => [fold(name), name])).values()];
}
