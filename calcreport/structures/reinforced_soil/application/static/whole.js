// The whole wall: each side's elevation, coloured by verdict, and the table of sections.

import { showVerdict, wordFor } from "./checks.js";
import { $, button, capital, drawn, paragraph, showView, table } from "./dom.js";

const [WIDTH, HEIGHT, MARGIN] = [1300, 130, 22];
const HEADS = ["Wall or stretch", "Side", "From", "To", "Height (m)", "Length of layers (m)", "Governing check", "Factor of safety or CDR", "Utilisation", "Result"];
const KEY = { pass: "O.K.", fail: "NOT O.K., marked ✕", none: "No layers, or not yet calculated" };

export class Whole {
  constructor(results) {
    this.results = results;
    results.addEventListener("update", () => this.show());
    document.addEventListener("view", () => this.show());
  }

  show() {
    const { results } = this;
    if ($("whole").hidden) return;
    const focused = document.activeElement.dataset?.open;
    showVerdict($("whole-verdict"), results.verdict());
    const remedies = results.faults.flatMap((fault) => results.remediesFor(fault).map((remedy) => element("p", "", `${capital(fault.message)} `, remedy)));
    if (results.faults.length) $("whole-verdict").append(" ", button("Show them", () => showView("edit")), ...remedies);
    const isKnown = results.isSurveyed && !results.faults.length;
    // With a fault, the sections that are known are those of an earlier state of the project.
    const rows = (results.faults.length ? [] : results.sections).flatMap(({ name, stretches }) => {
      const answer = isKnown ? results.answerOf(name) : undefined;
      return (stretches?.length ? stretches : [{ wall: name }]).map((stretch) => ({ ...stretch, name, answer, isTypical: !name.startsWith(stretch.wall) }));
    });
    const hasTypical = rows.some(({ isTypical }) => isTypical);
    if (hasTypical) rows.sort((a, b) => a.is_across - b.is_across || (a.face ?? "~").localeCompare(b.face ?? "~") || a.ends?.[0] - b.ends?.[0] || 0);
    const faces = Map.groupBy(rows.filter(({ ends, wall }, at) => ends && rows.findIndex((one) => one.wall === wall) === at), ({ face }) => face);
    const key = element("p", "key", ...Object.entries(KEY).map(([status, words]) => element("span", status, words)));
    const pictures = [...faces].map(([face, walls]) => this.#elevation(face, walls, results.verdictsByRow()));
    $("elevations").replaceChildren(...(faces.size ? [...pictures, key] : results.faults.length ? [] : [paragraph("Give the walls chainages, or import a schedule, to see the elevations.", "quiet")]));
    $("sections").replaceChildren(...(rows.length ? [table(hasTypical ? HEADS.toSpliced(1, 0, "Typical section") : HEADS, rows.map((row) => this.#row(row, hasTypical)))] : []));
    if (focused) $("whole").querySelector(`[data-open="${CSS.escape(focused)}"]`)?.focus();
  }

  #open(name) {
    this.results.choose(name);
    showView("edit");
    const row = this.results.rowOf(name);
    if (row) this.results.form.reveal([...row, "name"]);
  }

  #row({ name: section, wall, isTypical, is_across, face, chainages = [], heights, profile = [], length, answer }, hasTypical) {
    const name = isTypical ? wall : section;
    const worst = answer?.checks.find(({ status, binding }) => status === "fail" || (status === "pass" && binding));
    const advice = answer?.status === "pass" && answer.checks.some(({ status }) => status === "advisory") ? ", with advisories" : "";
    const open = button(name, null, "link");
    open.dataset.open = `row ${name}`;
    const side = is_across ? "Across" : face && face !== "the wall" ? capital(face.replace(/^the | side/g, "")) : "";
    const cells = [open, ...(hasTypical ? [isTypical ? section : ""] : []), side, chainages[0] ?? "", chainages[1] ?? "", heights ? Math.max(...heights, ...profile.map(([, height]) => height)).toFixed(2) : "", length?.toFixed(2) ?? "", worst?.label ?? "", worst?.safety ?? "", worst?.printed ?? "", wordFor(answer?.status) + advice];
    return Object.assign(element("tr", answer?.status === "fail" ? "fail" : "", ...cells.map((cell) => element("td", "", cell))), { onclick: () => this.#open(name) });
  }

  #elevation(face, walls, verdicts) {
    const [first, last] = [Math.min(...walls.map(({ ends }) => ends[0])), Math.max(...walls.map(({ ends }) => ends[1]))];
    const [low, high] = [Math.min(...walls.map(({ base }) => base)), Math.max(...walls.map(({ base, profile }) => base + Math.max(...profile.map(([, height]) => height))))];
    const x = (chainage) => 40 + ((WIDTH - 80) * (chainage - first)) / (last - first);
    const y = (level) => HEIGHT - MARGIN - ((HEIGHT - MARGIN - 4) * (level - low)) / (high - low);
    const text = (at, level, words) => drawn("text", { x: at, y: level, "text-anchor": "middle" }, words);
    let labelled = -Infinity;
    const shapes = walls.toSorted((a, b) => a.ends[0] - b.ends[0]).flatMap(({ wall: name, name: section, isTypical, ends, base, heights, profile, chainages }) => {
      const status = verdicts.get(name);
      const along = (index) => profile.map((point) => [x(point[0]), y(base + point[index])]);
      const [left, right] = ends.map(x);
      const points = [[left, y(base)], ...along(1), [right, y(base)]].join(" ");
      const words = `${name}${isTypical ? `, typical section ${section}` : ""}: ${wordFor(status)}`;
      const shape = drawn("polygon", { points, class: status in KEY ? status : "none", tabindex: 0, role: "button", "aria-label": words, "data-open": name }, drawn("title", {}, words));
      shape.onclick = () => this.#open(name);
      shape.onkeydown = (event) => ["Enter", " "].includes(event.key) && (event.preventDefault(), this.#open(name));
      const parts = [shape, drawn("polyline", { points: along(2).join(" ") })];
      const mark = [isTypical && right - left > 7 * section.length ? section : "", status === "fail" ? "✕" : ""].join(" ").trim();
      if (mark) parts.push(text((left + right) / 2, y(base + Math.min(...heights) * 0.65) + 4, mark));
      if (left - labelled > 75 && x(last) - left > 70) parts.push(text((labelled = left), HEIGHT - 6, chainages[0]));
      if (ends[1] === last) parts.push(text(right, HEIGHT - 6, chainages[1]));
      return parts;
    });
    const title = `Elevation of ${face}, with heights stretched`;
    return element("figure", "", element("figcaption", "", title), drawn("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "group", "aria-label": title }, ...shapes));
  }
}
