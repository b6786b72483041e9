// The whole wall: each side's elevation, coloured by verdict, and the table of sections.

import { showVerdict, wordFor } from "./checks.js";
import { $, button, capital, drawn, paragraph, showView, table } from "./dom.js";

const [WIDTH, HEIGHT, MARGIN] = [1300, 130, 22];
const HEADS = ["Section", "Side", "From", "To", "Height (m)", "Length of layers (m)", "Worst binding check", "Factor of safety or CDR", "Utilisation", "Result"];
const KEY = { pass: "O.K.", fail: "NOT O.K., marked ✕", none: "No layers, or not yet worked" };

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
    if (results.faults.length) $("whole-verdict").append(button("Show them", () => showView("edit")));
    const isKnown = results.isSurveyed && !results.faults.length;
    const sections = results.sections.map((section) => ({ ...section, answer: isKnown ? results.answerOf(section.name) : undefined }));
    const faces = Map.groupBy(sections.filter(({ ends, wall, name }) => ends && wall === name), ({ face }) => face);
    const key = element("p", "key", ...Object.entries(KEY).map(([status, words]) => element("span", status, words)));
    const pictures = [...faces].map(([face, walls]) => this.#elevation(face, walls, sections));
    $("elevations").replaceChildren(...(faces.size ? [...pictures, key] : [paragraph("Give the walls chainages, or import a schedule, to see the elevations.", "quiet")]));
    $("sections").replaceChildren(table(HEADS, sections.map((section) => this.#row(section))));
    if (focused) $("whole").querySelector(`[data-open="${CSS.escape(focused)}"]`)?.focus();
  }

  #open(name) {
    this.results.choose(name);
    showView("edit");
    const row = this.results.rowOf(name);
    if (row) this.results.form.reveal([...row, "name"]);
  }

  #row({ name, face, chainages = [], heights, length, answer }) {
    const worst = answer?.checks.find(({ status, binding }) => status === "fail" || (status === "pass" && binding));
    const advice = answer?.status === "pass" && answer.checks.some(({ status }) => status === "advisory") ? ", with advisories" : "";
    const open = button(name, null, "link");
    open.dataset.open = `row ${name}`;
    const side = face && face !== "the wall" ? capital(face.replace(/^the | side/g, "")) : "";
    const cells = [open, side, chainages[0] ?? "", chainages[1] ?? "", heights ? Math.max(...heights).toFixed(2) : "", length?.toFixed(2) ?? "", worst?.label ?? "", worst?.safety ?? "", worst?.printed ?? "", wordFor(answer?.status) + advice];
    return Object.assign(element("tr", answer?.status === "fail" ? "fail" : "", ...cells.map((cell) => element("td", "", cell))), { onclick: () => this.#open(name) });
  }

  #elevation(face, walls, sections) {
    const [first, last] = [Math.min(...walls.map(({ ends }) => ends[0])), Math.max(...walls.map(({ ends }) => ends[1]))];
    const [low, high] = [Math.min(...walls.map(({ base }) => base)), Math.max(...walls.map(({ base, heights }) => base + Math.max(...heights)))];
    const x = (chainage) => 40 + ((WIDTH - 80) * (chainage - first)) / (last - first);
    const y = (level) => HEIGHT - MARGIN - ((HEIGHT - MARGIN - 4) * (level - low)) / (high - low);
    const text = (at, level, words) => drawn("text", { x: at, y: level, "text-anchor": "middle" }, words);
    let labelled = -Infinity;
    const shapes = walls.toSorted((a, b) => a.ends[0] - b.ends[0]).flatMap(({ name, ends, base, heights, grounds, chainages }) => {
      // A flooded wall is also worked drained, and takes the worse verdict.
      const statuses = sections.filter(({ wall }) => wall === name).map(({ answer }) => answer?.status);
      const status = statuses.includes("fail") ? "fail" : statuses.every((one) => one === "pass") ? "pass" : statuses[0] === "no layers" ? "no layers" : "none";
      const [left, right] = ends.map(x);
      const points = [[left, y(base)], [left, y(base + heights[0])], [right, y(base + heights[1])], [right, y(base)]].join(" ");
      const words = `${name}: ${wordFor(status)}`;
      const shape = drawn("polygon", { points, class: status in KEY ? status : "none", tabindex: 0, role: "button", "aria-label": words, "data-open": name }, drawn("title", {}, words));
      shape.onclick = () => this.#open(name);
      shape.onkeydown = (event) => ["Enter", " "].includes(event.key) && (event.preventDefault(), this.#open(name));
      const parts = [shape, drawn("line", { x1: left, y1: y(base + grounds[0]), x2: right, y2: y(base + grounds[1]) })];
      if (status === "fail") parts.push(text((left + right) / 2, y(base + Math.min(...heights) * 0.65) + 4, "✕"));
      if (left - labelled > 75 && x(last) - left > 70) parts.push(text((labelled = left), HEIGHT - 6, chainages[0]));
      if (ends[1] === last) parts.push(text(right, HEIGHT - 6, chainages[1]));
      return parts;
    });
    const title = `Elevation of ${face}, with heights stretched`;
    return element("figure", "", element("figcaption", "", title), drawn("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "group", "aria-label": title }, ...shapes));
  }
}
