// What new levels have changed in each stretch. Its verdicts are filled in as the sections are calculated.

import { wordFor } from "./checks.js";
import { dialog } from "./dialogs.js";
import { made, paragraph } from "./dom.js";
import { allChanges, stretchChanges } from "./revisions.js";
import { longWork } from "./server.js";

const TITLE = "What changed in each stretch";
const IN_FULL = "Compare the utilisations and the bill";
const NOTE = "Each stretch is compared with what stood on the same side between the same chainages, before the levels were replaced.";
const WORDS = { "no layers": "No layers yet", working: "Being checked…" };

// Each stretch with its verdict, as far as that is known.
export function stretchesOf(results) {
  const verdicts = results.verdictsByRow();
  return results.sections.flatMap(({ stretches }) => stretches ?? []).filter(({ wall }) => verdicts.has(wall)).map((one) => ({ ...one, status: verdicts.get(one.wall) }));
}

// `earlier` has the `project` and its `stretches` as they were. Resolves to the button that was pressed.
export async function showChanges(results, earlier, changes, notes, action) {
  const box = made("div", { id: "changes", className: "scrolling tall", tabIndex: 0, role: "group", ariaLabel: TITLE });
  const fill = () => box.replaceChildren(...(results.faults.length ? results.faults.map(({ message }) => paragraph(message, "fault")) : []), ...(changes ? stretchChanges(withVerdicts(changes, earlier.stretches, stretchesOf(results))) : []));
  const isWhole = ({ walls }) => walls.every((wall) => wall.layers);
  const buttons = [...(action ? [action] : []), ...(isWhole(earlier.project.data) && isWhole(results.project.data) ? [IN_FULL] : []), "Close"];
  fill();
  results.addEventListener("update", fill);
  const pressed = await dialog(TITLE, [...notes.map((note) => paragraph(note, "warning")), box], buttons, true);
  results.removeEventListener("update", fill);
  if (pressed !== IN_FULL) return pressed;
  const compared = await longWork("Comparing", "check/revisions", { report: results.project, other: earlier.project });
  if (compared) await dialog(TITLE, [(box.replaceChildren(...allChanges(compared)), box)], ["Close"], true);
}

function withVerdicts(changes, were, are) {
  const verdict = (side, ends, name) => {
    const wasThere = (one) => (ends && one.ends ? one.side === side && Math.min(one.ends[1], ends[1]) - Math.max(one.ends[0], ends[0]) > 0.011 : one.wall === name);
    const old = [...new Set(were.filter(wasThere).map(({ status }) => (status === "working" ? "Not yet checked" : (WORDS[status] ?? wordFor(status)))))].join(" and ");
    const status = are.find(({ wall }) => wall === name)?.status ?? "working";
    return { fails: status === "fail", line: { what: "Verdict", old: old || "–", new: WORDS[status] ?? wordFor(status), change: "" } };
  };
  const listed = changes.stretches.map((one) => {
    const { fails, line } = verdict(one.side, one.chainages, one.name);
    return { ...one, fails: fails && one.state !== "removed", lines: [...one.lines.slice(0, -1), one.state === "removed" ? { ...line, new: "–" } : line] };
  });
  // A stretch whose own levels stand may fail for another stretch of its typical section, or for the wall opposite.
  const failing = new Map(are.filter(({ wall, status }) => status === "fail" && !listed.some(({ name }) => name === wall)).map((one) => [one.wall, one]));
  const others = [...failing.values()].map(({ wall, side, ends }) => ({ name: wall, fails: true, lines: [verdict(side, ends, wall).line] }));
  const more = others.length ? ` Stretches that have not changed, but fail: ${others.length}.` : "";
  return { ...changes, summary: changes.summary + more, note: NOTE, stretches: [...listed, ...others] };
}
