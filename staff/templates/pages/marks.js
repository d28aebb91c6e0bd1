// A marker's own marks: keeping them in the browser, and writing them as a file for ADJUST.

/** What the browser keeps for this lab. Each value is kept apart, so two tabs can both write. */
class Store {
  constructor(lab) {
    this.prefix = `${lab}/`;
    this.values = new Map();
    this.isKept = true;
    try {
      for (const key of Object.keys(localStorage)) this.load(key);
    } catch {
      this.isKept = false;
    }
  }

  load(key) {
    if (key?.startsWith(this.prefix)) this.values.set(key, JSON.parse(localStorage.getItem(key)));
  }

  get(name) {
    return this.values.get(this.prefix + name);
  }

  set(name, value) {
    this.values.set(this.prefix + name, value);
    try {
      localStorage.setItem(this.prefix + name, JSON.stringify(value));
    } catch {
      this.isKept = false;
    }
  }
}

const store = new Store(document.body.dataset.lab);

// Two markers' files must not have one name, or the second would replace the first.
if (!store.get("marker")) store.set("marker", Math.random().toString(36).slice(2, 6));

function fileName() {
  const marker = store.get("marker").replace(/[^\p{L}\p{N}]+/gu, "-");
  return `questions-${marker}-${document.body.dataset.class}.csv`;
}

/** Where the mark of `student` for `card` is kept. A changed answer has another place. */
function placeOf(card, student) {
  return `q${card.number}/${card.fingerprint}/${student.label}`;
}

/** This marker's `{ points, remark, at }` for `student`, from the browser or their own file. */
function ownMarkOf(card, student) {
  const kept = store.get(placeOf(card, student));
  // The question may be worth less than it was.
  if (kept) return kept.points > card.most ? { ...kept, points: undefined } : kept;
  const isOwn = card.given?.file === fileName() && !card.given.is_outdated;
  return isOwn ? card.given : {};
}

/** The mark of `card` that this marker has made, if all its students have it. */
function ownMark(card) {
  const [first, ...others] = card.students.map((student) => ownMarkOf(card, student));
  return others.every((mark) => mark.points === first.points) ? first : {};
}

/** The mark of `card` that another file of ADJUST has, if any does. */
function othersMark(card) {
  return card.given?.file === fileName() ? null : card.given;
}

/** The mark of `card`, whoever made it. */
function markOf(card) {
  const own = ownMark(card);
  const others = othersMark(card);
  const hasOwn = own.points !== undefined || own.remark;
  return hasOwn || !others || others.is_outdated ? own : others;
}

function setMark(card, { points, remark }) {
  const mark = { points, remark, at: Date.now() };
  for (const student of card.students) store.set(placeOf(card, student), mark);
  store.set("unsaved", true);
}

/** `text` as a cell. An apostrophe keeps a spreadsheet from running or changing it. */
function textCell(text) {
  const needsAnApostrophe = /^\s*[-+=@'\d]/.test(text);
  return `"${needsAnApostrophe ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

/** All of this marker's marks, with a row for each student. */
function csv() {
  const rows = new Map();
  for (const card of questions.flatMap((question) => question.cards)) {
    for (const student of card.students) {
      const { points, remark } = ownMarkOf(card, student);
      if (points === undefined) continue;
      if (!rows.has(student.label)) rows.set(student.label, { cells: questions.map(() => ","), seen: [] });
      const { cells, seen } = rows.get(student.label);
      cells[card.number - 1] = `${points},${remark ? textCell(remark) : ""}`;
      seen.push(`q${card.number}:${card.fingerprint}`);
    }
  }
  const titles = questions.map((_, index) => `q${index + 1},q${index + 1}_remark`);
  const lines = [["submission", ...titles, "answers_seen"]];
  for (const label of [...rows.keys()].sort()) {
    const { cells, seen } = rows.get(label);
    lines.push([textCell(label), ...cells, seen.join(" ")]);
  }
  // With a byte-order mark, Excel reads it as UTF-8.
  return `\ufeff${lines.map((line) => line.join(",")).join("\r\n")}\r\n`;
}
