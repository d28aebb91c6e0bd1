// Each caption lists the nodes that its frame lights, queues and adds. This
// script only shows and hides them; it knows nothing of Huffman's algorithm.

const listed = (text) => text.split(" ").filter(Boolean);

class Stepper {
  constructor(element) {
    this.element = element;
    this.slider = element.querySelector("input");
    this.captions = this.all(".captions p");
    this.slider.addEventListener("input", () => this.show(this.slider.valueAsNumber));
    for (const button of this.all("button")) {
      button.addEventListener("click", () => this.move(button.dataset.move));
    }
    // A large tree shrinks to fit only as far as its labels stay legible.
    const tree = element.querySelector("svg");
    tree.style.setProperty("--width", `${tree.getAttribute("width")}px`);
    tree.style.setProperty("--shape", tree.getAttribute("width") / tree.getAttribute("height"));
    this.show(0);
  }

  all(selector) {
    return [...this.element.querySelectorAll(selector)];
  }

  /** The frame that a move leads to. */
  target(move) {
    const [now, last] = [this.slider.valueAsNumber, this.captions.length - 1];
    return { first: 0, back: Math.max(now - 1, 0), next: Math.min(now + 1, last), last }[move];
  }

  move(move) {
    this.show(this.target(move));
  }

  show(frame) {
    this.slider.value = frame;
    this.element.querySelector(".step").textContent = frame;
    this.captions.forEach((caption, index) => (caption.hidden = index !== frame));
    for (const button of this.all("button")) {
      // A button that is really disabled would lose the focus.
      button.setAttribute("aria-disabled", this.target(button.dataset.move) === frame);
    }

    const lit = listed(this.captions[frame].dataset.lit);
    const queue = listed(this.captions[frame].dataset.queue);
    const later = new Set(this.captions.slice(frame + 1).map((caption) => caption.dataset.adds));
    for (const part of this.all("svg g")) {
      const { node, from = node, to = node } = part.dataset;
      part.classList.toggle("later", later.has(from));
      part.classList.toggle("lit", lit.includes(from) && lit.includes(to));
    }
    for (const card of this.all("[data-card]")) {
      card.hidden = !queue.includes(card.dataset.card);
      card.classList.toggle("lit", lit.includes(card.dataset.card));
    }
    for (const node of queue) {
      const card = this.element.querySelector(`[data-card="${node}"]`);
      card.parentElement.append(card);
    }
    for (const mark of this.all("[data-frame]")) {
      mark.classList.toggle("later", Number(mark.dataset.frame) > frame);
      mark.classList.toggle("lit", Number(mark.dataset.frame) === frame);
    }

    this.reveal(".stage", `[data-node="${lit.at(-1) ?? queue[0]}"]`);
    // The node just made, or at first the two that are joined next.
    this.reveal(".queue", `[data-card="${lit.at(-1) ?? queue[0]}"]`);
    this.reveal(".tape", `[data-frame="${Math.max(frame, 1)}"]`);
  }

  /** Centres a part in its scrolling box, if it is near an edge or beyond. */
  reveal(boxSelector, partSelector) {
    const box = this.element.querySelector(boxSelector);
    const part = box?.querySelector(partSelector)?.getBoundingClientRect();
    if (!part) return;
    const view = box.getBoundingClientRect();
    const shift = (start, size) => {
      const offset = part[start] + part[size] / 2 - (view[start] + view[size] / 2);
      return Math.abs(offset) + part[size] / 2 > 0.4 * view[size] ? offset : 0;
    };
    box.scrollBy(shift("left", "width"), shift("top", "height"));
  }

  /** Its claim to the arrow keys: how much of its tree is in the window. */
  get visibility() {
    const { top, bottom, height } = this.element.querySelector(".stage").getBoundingClientRect();
    const shown = Math.max(0, Math.min(bottom, innerHeight) - Math.max(top, 0)) / height;
    // The one in use keeps the keys for as long as any of it shows.
    return shown > 0 && this.element.contains(document.activeElement) ? Infinity : shown;
  }
}

const steppers = [...document.querySelectorAll(".stepper")].map((element) => new Stepper(element));

document.addEventListener("keydown", (event) => {
  const move = { ArrowLeft: "back", ArrowRight: "next" }[event.key];
  if (!move || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const [stepper] = [...steppers].sort((a, b) => b.visibility - a.visibility);
  // A slider that has the focus would move by itself.
  if (stepper?.visibility || event.target.closest(".stepper")) event.preventDefault();
  if (stepper?.visibility) stepper.move(move);
});
