// The screen of questions.html, and its keys. marks.js keeps the marks.

/** The keys for the remarks that have been written, in the order of their first use. */
const REMARK_KEYS = "asdgqwetyuiopzxcvb";

/** Among how many markers the answers can be shared. */
const MOST_MARKERS = 8;

const byId = (id) => document.getElementById(id);

/** The question that is shown, its cards in this marker's share, and the one in hand. */
const view = { index: 0, cards: [], current: undefined };

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function button(key, words, action) {
  const made = element("button", "", element("kbd", "", key), ` ${words}`);
  made.dataset.key = key;
  made.addEventListener("click", action);
  return made;
}

/** The cards of `question` that this marker takes. An answer stays in its share as the class grows. */
function share(question) {
  const [part, parts] = byId("share").value.split("/").map(Number);
  return question.cards.filter((card) => parseInt(card.fingerprint, 16) % parts === part - 1);
}

const isLeft = (card) => markOf(card).points === undefined;

// Drawing

function documentLinks(card) {
  const folder = `sources/${encodeURIComponent(card.students[0].label)}`;
  const paths = card.is_whole_file ? ["answers.md", ...card.documents] : card.documents;
  return paths.map((path, index) => {
    // The file's own name may be the student's.
    const link = element("a", "", `Document ${index + 1} (${path.split(".").at(-1)})`);
    link.href = `${folder}/${path.split("/").map(encodeURIComponent).join("/")}`;
    link.target = "_blank";
    return link;
  });
}

function drawCard(card) {
  const answer = element("div", "answer");
  answer.innerHTML = card.html;
  const facts = [];
  if (!card.html) facts.push(card.documents.length ? "Not in answers.md." : "Blank.");
  if (card.is_whole_file) facts.push("This is the whole file, which has nothing under this question.");
  if (card.students.length > 1) facts.push(`${card.students.length} students.`);
  const names = card.students.map((student) => student.name).join("; ");
  const text = element("div", "", answer, element("small", "", facts.join(" ")), ...documentLinks(card));
  text.append(element("small", "names", names), element("small", "said"), element("small", "warning"));

  card.element = element("li", "card", text, element("b", "mark"));
  card.element.addEventListener("click", () => takeUp(card));
  drawMark(card);
  return card.element;
}

function drawMark(card) {
  const mark = markOf(card);
  const others = othersMark(card);
  const source = mark === others ? `From ${others.file}. ` : "";
  const part = (name) => card.element.querySelector(name);
  part(".mark").textContent = mark.points === undefined ? "" : `${mark.points}/${card.most}`;
  part(".said").textContent = source + (mark.remark ?? "");
  part(".warning").textContent = warning(mark, others);
}

/** ADJUST refuses two different marks for one answer. */
function warning(mark, others) {
  if (others?.is_outdated) {
    if (mark.points !== undefined) return "";
    return `${others.file} has ${others.points} for an earlier answer. Mark this one.`;
  }
  const remarksDiffer = others?.remark && mark.remark && others.remark !== mark.remark;
  if (!others || (others.points === mark.points && !remarksDiffer)) return "";
  return `${others.file} has ${others.points} for this. Take that out of it, or take yours back.`;
}

/** Each remark on this question, with the points that went with it, in the order of first use. */
function writtenRemarks() {
  const marks = questions[view.index].cards.map(markOf);
  const whole = marks.filter((mark) => mark.remark && mark.points !== undefined);
  whole.sort((one, other) => (one.at ?? 0) - (other.at ?? 0));
  const distinct = new Map(whole.map((mark) => [`${mark.points} ${mark.remark}`, mark]));
  return [...distinct.values()];
}

function drawProgress() {
  const tabs = questions.map((question, index) => {
    const left = share(question).filter(isLeft).length;
    const tab = element("button", "", `${index + 1}: ${left ? `${left} left` : "done"}`);
    tab.setAttribute("aria-current", index === view.index);
    tab.addEventListener("click", () => showQuestion(index));
    return tab;
  });
  byId("tabs").replaceChildren(...tabs);

  const remarks = writtenRemarks().map((mark, index) =>
    button(REMARK_KEYS[index] ?? "", `${mark.points}: ${mark.remark}`, () => give(mark.points, mark.remark)),
  );
  byId("remarks").replaceChildren(...remarks);

  const unsaved = store.get("unsaved") ? "Not saved to a file yet." : "";
  const notKept = "This browser keeps nothing, so save before you close the page.";
  byId("status").textContent = store.isKept ? unsaved : notKept;
}

function drawButtons(most) {
  const digits = [...Array(Math.min(Math.floor(most), 9) + 1).keys()];
  const half = Math.round(most * 50) / 100;
  byId("buttons").replaceChildren(
    ...digits.map((points) => button(`${points}`, `${points} pt`, () => give(points))),
    button("h", "half", () => give(half)),
    button("f", "full", () => give(most)),
  );
  byId("points").max = most;
}

// Moving and marking

function showQuestion(index) {
  const question = questions[index];
  if (!question) return;
  Object.assign(view, { index, cards: share(question), current: undefined });
  store.set("question", index);
  byId("heading").textContent = `Question ${index + 1}, out of ${question.most}`;
  byId("question").innerHTML = question.html;
  byId("key").innerHTML = question.key || "The key has no answer to this question.";
  byId("cards").replaceChildren(...view.cards.map(drawCard));
  drawButtons(question.most);
  drawProgress();
  takeUp(view.cards.find(isLeft));
}

/** With no `card`, none is in hand, so that a key too many changes no mark. */
function takeUp(card) {
  view.current?.element.classList.remove("current");
  view.current = card;
  byId("remark").value = card ? (markOf(card).remark ?? "") : "";
  if (!card) return;
  card.element.classList.add("current");
  const covered = (selector) => `${document.querySelector(selector).offsetHeight + 8}px`;
  const isPinned = getComputedStyle(document.querySelector(".pinned")).position === "sticky";
  card.element.style.scrollMargin = `${isPinned ? covered(".pinned") : 0} 0 ${covered("#keys")}`;
  card.element.scrollIntoView({ block: "nearest" });
}

function step(by) {
  const at = view.cards.indexOf(view.current);
  takeUp(view.cards[Math.max(at + by, 0)] ?? view.current);
}

function change(mark) {
  if (!view.current) return;
  setMark(view.current, mark);
  drawMark(view.current);
  drawProgress();
  byId("remark").value = markOf(view.current).remark ?? "";
}

/** Marks the answer in hand, and moves on to the next that is left. */
function give(points, remark = byId("remark").value.trim()) {
  change({ points, remark });
  const at = view.cards.indexOf(view.current);
  takeUp([...view.cards.slice(at), ...view.cards].find(isLeft));
}

function save() {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([csv()], { type: "text/csv" }));
  link.download = fileName();
  link.click();
  store.set("unsaved", false);
  drawProgress();
}

const KEYS = {
  ArrowDown: () => step(1),
  ArrowUp: () => step(-1),
  ArrowRight: () => showQuestion(view.index + 1),
  ArrowLeft: () => showQuestion(view.index - 1),
  Delete: () => change({}),
  Backspace: () => change({}),
  r: () => byId("remark").focus(),
};

function press(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches("input:not([type=checkbox])")) {
    if (["Enter", "Escape"].includes(event.key)) event.target.blur();
    return;
  }
  const own = [...document.querySelectorAll("[data-key]")].find((it) => it.dataset.key === event.key);
  if (!own && !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  if (!own) KEYS[event.key]();
  // A key that is held down must not mark answers that nobody has read.
  else if (!event.repeat) own.click();
}

function start() {
  questions.forEach(({ cards, most }, index) => {
    for (const card of cards) Object.assign(card, { number: index + 1, most });
  });
  byId("share").append(new Option("all the answers", "1/1"));
  for (let parts = 2; parts <= MOST_MARKERS; parts++) {
    for (let part = 1; part <= parts; part++) {
      byId("share").append(new Option(`share ${part} of ${parts}`, `${part}/${parts}`));
    }
  }

  // A marker has one name, but may have another share of each class.
  const shareOfThisClass = `share/${document.body.dataset.class}`;
  for (const [id, name] of [["share", shareOfThisClass], ["marker", "marker"]]) {
    const field = byId(id);
    field.value = store.get(name) ?? field.value;
    field.addEventListener("change", () => {
      field.value ||= store.get(name);
      store.set(name, field.value);
      field.blur();
      showQuestion(view.index);
    });
  }
  // Leaving a field draws the buttons again, so one that took the focus would lose its click.
  for (const id of ["tabs", "remarks"]) {
    byId(id).addEventListener("mousedown", (event) => event.preventDefault());
    byId(id).addEventListener("click", () => document.activeElement.blur(), { capture: true });
  }
  byId("remark").addEventListener("change", ({ target }) => {
    change({ points: view.current && markOf(view.current).points, remark: target.value.trim() });
  });
  byId("points").addEventListener("change", ({ target }) => {
    if (target.value === "" || !target.reportValidity()) return;
    give(Math.round(target.valueAsNumber * 100) / 100);
    target.value = "";
  });
  byId("save").addEventListener("click", save);
  document.addEventListener("keydown", press);
  addEventListener("storage", ({ key }) => store.load(key));
  showQuestion(Math.min(store.get("question") ?? 0, questions.length - 1));
}

start();
