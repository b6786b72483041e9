// The review tool: trace, search, filter, ticks and comments.
(() => {
  const $ = (id) => document.getElementById(id);
  const data = JSON.parse($("data").textContent);
  const MOST_LISTED = 200;
  const storageKey = `calcreport review ${data.record}`;
  const LARGEST_REVIEW = 2e6;
  const about = { title: document.title, reviewer: "", date: "", ...data.about };
  const opened = new Map();
  const marks = new Map();
  const trail = [];
  let position = -1;
  let opener = null;
  let listing = 0;

  function section(index) {
    const { same_as: twin, data: packed } = data.sections[index];
    if (twin) return section(data.sections.findIndex((other) => other.name === twin));
    if (!opened.has(index)) {
      const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
      const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
      opened.set(index, new Response(stream).json().then(traceOf));
    }
    return opened.get(index);
  }

  const keyOf = (name, id) => JSON.stringify([name, id]);
  const onPage = (index, id) =>
    [...document.querySelectorAll(`main [data-id="${CSS.escape(id)}"]:not(a)`)].filter((node) => sectionOf(node) === index);
  const sectionOf = (node) => Number(node.closest("[data-section]").dataset.section);

  function links(title, found) {
    if (!found.length) return [];
    const items = found.slice(0, MOST_LISTED).map(({ index, id, entry }) => {
      const where = data.sections.length > 1 ? `${data.sections[index].name}: ${id}` : id;
      const button = element("button", "", element("span", "", entry.label, element("small", "", where)), element("b", "", shown(entry)));
      Object.assign(button.dataset, { section: index, id });
      return element("li", "", button);
    });
    const more = found.length > MOST_LISTED ? [element("p", "quiet", `And ${found.length - MOST_LISTED} more.`)] : [];
    return [element("h3", "", title), element("ul", "", ...items), ...more];
  }

  function markForm(name, id, entry) {
    const mark = marks.get(keyOf(name, id)) ?? { section: name, id, line: entry.line, ticked: false, comment: "", response: "", closed: false };
    const stale = mark.ticked && mark.line !== entry.line;
    const warning = element("p", "has-stale-tick", stale ? "STALE: this line has changed since it was ticked." : "");
    const change = (changes) => {
      marks.set(keyOf(name, id), Object.assign(mark, changes));
      remember();
      paint(mark);
    };
    const tick = Object.assign(element("input"), { type: "checkbox", id: "tick", checked: mark.ticked && !stale });
    tick.onchange = () => {
      warning.textContent = "";
      change({ ticked: tick.checked, line: entry.line });
    };
    const boxes = ["comment", "response"].map((field) => {
      const box = Object.assign(element("textarea"), { id: field, value: mark[field], rows: 2, maxLength: 4000 });
      box.oninput = () => change({ [field]: box.value });
      return element("label", "", field === "comment" ? "Comment (c)" : "Designer's response", box);
    });
    const closed = Object.assign(element("input"), { type: "checkbox", id: "closed", checked: mark.closed });
    closed.onchange = () => change({ closed: closed.checked });
    return [warning, element("label", "", tick, " I have checked this line (t)"), ...boxes, element("label", "", closed, " The comment is closed (x)")];
  }

  // A comment on a line that a revision has taken away can still be answered and closed.
  function goneForm(index, id) {
    const mark = [...marks.values()].find((one) => one.id === id && indexOf(one) === index);
    return [element("h2", "", `${id} is no longer in the calculation`), ...markForm(mark.section, id, mark).slice(2)];
  }

  async function show({ index, id, list }) {
    document.querySelectorAll(".current").forEach((node) => node.classList.remove("current"));
    if (list) {
      $("trace").replaceChildren(...list);
    } else {
      const { entries, readings } = index < 0 ? { entries: {} } : await section(index);
      const entry = entries[id];
      if (!entry) return show({ list: goneForm(index, id) });
      const found = (ids) => ids.map((other) => ({ index, id: other, entry: entries[other] }));
      $("trace").dataset.section = index;
      $("trace").replaceChildren(
        element("h2", "", entry.label),
        ...notesOn(entry, readings, `${data.sections[index].name}: ${id}`),
        working(entry, entries),
        ...markForm(data.sections[index].name, id, entry),
        ...links("Came from", found(entry.inputs)),
        ...links("Used by", found(Object.keys(entries).filter((other) => entries[other].inputs.includes(id)))),
      );
      const places = onPage(index, id);
      places.forEach((node) => node.classList.add("current"));
      if (!places.includes(opener)) places.at(-1)?.scrollIntoView({ block: "nearest" });
    }
    $("panel").hidden = false;
    document.body.classList.add("tracing");
    $("back").disabled = position < 1;
    $("forward").disabled = position === trail.length - 1;
    if (!list || !$("toolbar").contains(document.activeElement)) $("panel").focus();
  }

  function go(place) {
    // Typing on in the search box refines one list, and does not pile up many.
    if (place.list && trail[position]?.list) position -= 1;
    trail.splice(++position, Infinity, place);
    return show(place);
  }

  function move(step) {
    if (trail[position + step]) show(trail[(position += step)]);
  }

  function close() {
    $("panel").hidden = true;
    document.body.classList.remove("tracing");
    opener?.focus();
  }

  async function refresh() {
    const turn = ++listing;
    const words = $("search").value.toLowerCase().split(/\s+/).filter(Boolean);
    const filter = $("filter").value;
    const limit = Number($("threshold").value);
    $("threshold").hidden = filter !== "above";
    const passesFilter = (entry) => filter === "all" || entry.status === "fail" || (filter === "above" && entry.utilisation > limit);
    const found = [];
    for (let index = 0; index < data.sections.length && (words.length || filter !== "all"); index++) {
      for (const [id, entry] of Object.entries((await section(index)).entries)) {
        const text = `${id} ${entry.label} ${entry.symbol ?? ""} ${entry.printed ?? ""} ${entry.clause ?? ""}`.toLowerCase();
        if (passesFilter(entry) && words.every((word) => text.includes(word))) found.push({ index, id, entry });
      }
    }
    if (turn !== listing) return;
    const rank = ({ id, entry }) => (id.toLowerCase() === words[0] ? 1e10 : filter === "all" ? 0 : (entry.utilisation ?? 1e9));
    found.sort((a, b) => rank(b) - rank(a));
    hideOthers(filter === "all" ? null : new Set(found.map(({ index, id }) => keyOf(index, id))));
    if (words.length || filter !== "all") go({ list: [element("h2", "", `${found.length} found`), ...links("", found)] });
    else if (trail[position]?.list) close();
  }

  function hideOthers(kept) {
    const wanted = (node) => [node, ...node.querySelectorAll("td[data-id]")].some((part) => part.dataset.id && kept.has(keyOf(sectionOf(part), part.dataset.id)));
    const hide = (node, hidden) => node.classList.toggle("filtered-out", hidden);
    document.querySelectorAll("main tbody tr").forEach((row) => hide(row, !!kept && !wanted(row)));
    document.querySelectorAll("main > *").forEach((node) => hide(node, !!kept && !wanted(node)));
    document.querySelectorAll("#contents, #basis").forEach((node) => hide(node, !!kept));
  }

  async function paint(mark) {
    const index = data.sections.findIndex(({ name }) => name === mark.section);
    if (index < 0) return;
    const stale = (await section(index)).entries[mark.id]?.line !== mark.line;
    for (const node of onPage(index, mark.id)) {
      node.classList.toggle("has-tick", mark.ticked && !stale);
      node.classList.toggle("has-stale-tick", mark.ticked && stale);
      node.classList.toggle("has-comment", !!mark.comment);
    }
  }

  const stateOf = (mark) => (mark.closed ? "closed" : mark.response ? "answered" : "open");
  const indexOf = (mark) => data.sections.findIndex(({ name }) => name === mark.section);
  const comments = () => [...marks.values()].filter((mark) => mark.comment);

  function review() {
    const kept = [...marks.values()].filter((mark) => mark.ticked || mark.comment || mark.response);
    const { title, reference = "", revision = "" } = about;
    return { format: 1, record: data.record, report: data.about && { title, reference, revision }, reviewer: about.reviewer, date: about.date, marks: kept };
  }

  function count() {
    const open = comments().filter((mark) => stateOf(mark) === "open").length;
    $("comment-list").textContent = `Comments (${open} open)`;
    return `${review().marks.filter((mark) => mark.ticked).length} ticked, ${comments().length} commented`;
  }

  function remember() {
    about.date ||= new Date().toLocaleDateString("sv");
    $("news").value = count();
    try {
      localStorage.setItem(storageKey, JSON.stringify(review().marks));
      localStorage.setItem(`${storageKey} by`, JSON.stringify({ reviewer: about.reviewer, date: about.date }));
    } catch {
      $("news").value += ". This browser keeps nothing: save the review before you close the page.";
    }
  }

  function adopt(listed) {
    for (const { section: name, id, line = "", ticked = false, comment = "", response = "", closed = false } of listed) {
      const mark = { section: String(name), id: String(id), line: String(line), ticked: !!ticked, comment: String(comment), response: String(response), closed: !!closed };
      marks.set(keyOf(mark.section, mark.id), mark);
      paint(mark);
    }
  }

  function adoptName({ reviewer, date }) {
    Object.assign(about, { reviewer: String(reviewer || about.reviewer).slice(0, 80), date: String(date || about.date).slice(0, 40) });
  }

  function listComments() {
    const fields = [["reviewer", "Reviewer", "text"], ["date", "Date", "date"]].map(([key, words, type]) => {
      const input = Object.assign(element("input"), { id: key, type, value: about[key], maxLength: 80 });
      input.oninput = () => ((about[key] = input.value), remember());
      return element("label", "", `${words} `, input);
    });
    const groups = ["open", "answered", "closed"].flatMap((state) => {
      const items = comments().filter((mark) => stateOf(mark) === state).map((mark) => {
        const words = [mark.comment, element("small", "", `${mark.section}: ${mark.id}`), element("small", "", mark.response)];
        const button = element("button", "", element("span", "", ...words), element("b", "", state));
        Object.assign(button.dataset, { section: indexOf(mark), id: mark.id });
        return element("li", "", button);
      });
      return items.length ? [element("h3", "", `${items.length} ${state}`), element("ul", "", ...items)] : [];
    });
    const hint = element("p", "quiet", groups.length ? "Press n for the next open comment." : "There are no comments yet. Click a line, and press c.");
    return go({ list: [element("h2", "", "The review"), ...fields, hint, ...groups] });
  }

  function nextOpen() {
    const all = comments();
    const at = all.findIndex((mark) => mark.id === trail[position]?.id && indexOf(mark) === trail[position].index);
    const next = [...all.slice(at + 1), ...all.slice(0, at + 1)].find((mark) => stateOf(mark) === "open");
    if (next) go({ index: indexOf(next), id: next.id });
    else $("news").value = "No comment is open.";
  }

  // Why a review cannot be of this report, or of another revision of it.
  function refusal({ record, report, marks: listed }) {
    const named = ({ title, reference }) => `"${title}"${reference ? ` (${reference})` : ""}`;
    if (record === data.record) return "";
    if (report && data.about && named(report) !== named(about)) return `That reviews ${named(report)}, and not ${named(about)}. Nothing was taken from it.`;
    const isForeign = listed.length && listed.every((mark) => indexOf(mark) < 0);
    return isForeign ? `That reviews a section "${listed[0].section}", which is not here. Nothing was taken from it.` : "";
  }

  $("save").onclick = () => {
    const file = new Blob([JSON.stringify(review(), null, 1)], { type: "application/json" });
    Object.assign(element("a"), { href: URL.createObjectURL(file), download: `review-${data.record.slice(0, 8)}.json` }).click();
    if (!about.reviewer) listComments().then(() => ($("news").value = "Saved with no reviewer's name. Give one, and save it again."));
  };
  $("open").onclick = () => $("review-file").click();
  $("review-file").onchange = async ({ target }) => {
    try {
      if (target.files[0].size > LARGEST_REVIEW) throw new Error();
      const saved = JSON.parse(await target.files[0].text());
      if (saved.format !== 1 || !saved.marks.every((mark) => mark.id && mark.section)) throw new Error();
      if (refusal(saved)) {
        await go({ list: [element("h2", "", "Not this report's review"), element("p", "", ($("news").value = refusal(saved)))] });
      } else {
        adopt(saved.marks);
        adoptName(saved);
        remember();
        if (saved.record !== data.record) $("news").value += ". Made on another revision: changed lines are marked stale.";
      }
    } catch {
      $("news").value = "That is not a review. Choose a file written by Save review.";
    }
    target.value = "";
  };

  function follow(target) {
    const link = target.closest("[data-id]");
    if (!link || !getSelection().isCollapsed) return;
    if (!$("panel").contains(link)) opener = link.closest(":not(a)[data-id]");
    go({ index: sectionOf(link), id: link.dataset.id });
  }

  function stepThroughTable(cell, key) {
    const [down, right] = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[key];
    const next = cell.closest("table").rows[cell.parentElement.rowIndex + down]?.cells[cell.cellIndex + right];
    if (!next?.dataset.id) return;
    next.tabIndex = 0;
    cell.tabIndex = -1;
    next.focus();
  }

  document.addEventListener("click", ({ target }) => follow(target));
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    const typing = target.matches("textarea, input:not([type=checkbox]), select");
    if (key === "Escape") close();
    else if (event.altKey && (key === "ArrowLeft" || key === "ArrowRight")) move(key === "ArrowLeft" ? -1 : 1);
    else if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
    else if (key === "Enter" && target.matches("main [data-id]")) follow(target);
    else if (key.startsWith("Arrow") && target.matches("td[data-id]")) stepThroughTable(target, key);
    else if (key === "/") $("search").focus();
    else if (key === "t" && !$("panel").hidden) $("tick")?.click();
    else if (key === "c" && !$("panel").hidden) $("comment")?.focus();
    else if (key === "x" && !$("panel").hidden) $("closed")?.click();
    else if (key === "n") nextOpen();
    else return;
    event.preventDefault();
  });
  $("toolbar").onsubmit = (event) => event.preventDefault();
  $("search").onkeydown = async (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    await refresh();
    $("trace").querySelector("li button")?.focus();
  };
  for (const id of ["search", "filter", "threshold"]) $(id).oninput = refresh;
  $("back").onclick = () => move(-1);
  $("forward").onclick = () => move(1);
  $("close").onclick = close;

  document.querySelectorAll("main table.grid").forEach((table) => table.querySelector("td[data-id]")?.setAttribute("tabindex", "0"));
  // It is made here, since an office's copy of the toolbar may be older than it.
  $("save").before(Object.assign(element("button"), { id: "comment-list", type: "button", title: "n: the next open one", onclick: listComments }));
  adopt(data.marks);
  try {
    adopt(JSON.parse(localStorage.getItem(storageKey) ?? "[]"));
    adoptName(JSON.parse(localStorage.getItem(`${storageKey} by`) ?? "{}"));
  } catch {
    // The page works without storage; remember() says so when it matters.
  }
  count();
  $("news").value = "Click any number or symbol to trace it.";
  $("threshold").hidden = true;
  $("toolbar").hidden = false;
  document.body.classList.add("reviewing");
})();
