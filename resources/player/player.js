// Plays the pictures that lopviz has painted. It computes nothing of the run, and it sets every
// word as text. lopviz/gui/export/web/ writes the content.
"use strict";

const SVG = "http://www.w3.org/2000/svg";
const phone = matchMedia("(max-width: 700px), (max-height: 500px)");
const stillness = matchMedia("(prefers-reduced-motion: reduce)");
const part = (id) => document.getElementById(id);

async function unpack() {
  const bytes = Uint8Array.from(atob(part("content").textContent), (c) => c.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

function element(tag, text = "", ...children) {
  const made = document.createElement(tag);
  made.append(text, ...children);
  return made;
}

function svgElement(tag, attributes) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

function write(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

// The one of `frames`, which are evenly spaced over a motion, that stands at `share` of it.
const frameAt = (frames, share) => frames[Math.round(share * (frames.length - 1))];

function shapeElement(style, geometry) {
  if (geometry.length === 1) return svgElement("path", { ...style, d: geometry[0] });
  if (geometry.length === 4) {
    const [x, y, textLength, words] = geometry;
    const text = svgElement("text", { ...style, x, y, textLength, lengthAdjust: "spacingAndGlyphs" });
    text.textContent = words;
    return text;
  }
  const [x, y, width, height, href] = geometry;
  const unsmoothed = { preserveAspectRatio: "none", "image-rendering": "optimizeSpeed" };
  return svgElement("image", { ...style, ...unsmoothed, x, y, width, height, href });
}

// A panel: its title, and the picture on show.
class Pane {
  static clips = 0;

  constructor(content, onChosen) {
    this.content = content;
    this.title = element("b");
    this.note = element("span");
    this.note.className = "note";
    const button = element("button", "", this.title, this.note);
    button.onclick = onChosen;
    this.svg = svgElement("svg", { role: "img" });
    this.figure = element("figure", "", element("figcaption", "", button), this.svg);
  }

  show({ title, note, reels, strip }, share) {
    this.figure.classList.toggle("strip", strip);
    write(this.title, title);
    write(this.note, note);
    const { width, height, pictures } = phone.matches ? reels.at(-1) : reels[0];
    this.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.svg.setAttribute("aria-label", title);
    const picture = frameAt(pictures, share);
    if (picture !== this.picture) this.svg.replaceChildren(...this.groups(picture, width, height));
    this.picture = picture;
  }

  // A group for each stretch of shapes that have the same clip.
  groups(picture, width, height) {
    const groups = [];
    let number = 0;
    let lastClip = null;
    for (const difference of this.content.pictures[picture]) {
      const [styleNumber, ...geometry] = this.content.shapes[(number += difference)];
      const { clip = `M0,0h${width}v${height}H0Z`, ...style } = this.content.styles[styleNumber];
      if (clip !== lastClip) {
        const id = `clip${Pane.clips++}`;
        const outline = svgElement("clipPath", { id });
        outline.append(svgElement("path", { d: clip }));
        groups.push(outline, svgElement("g", { "clip-path": `url(#${id})` }));
        lastClip = clip;
      }
      groups.at(-1).append(shapeElement(style, geometry));
    }
    return groups;
  }
}

// Stands at `share` of the motion of step `index`. An answer is reached only by stepping on from its
// question: playing stops there, and jumps land on the `open` steps.
class Player {
  constructor(content) {
    this.content = content;
    this.steps = content.steps;
    this.open = [...this.steps.keys()].filter((k) => !this.steps[k].answer);
    this.chapters = this.open.filter((k) => !k || !this.inOneChapter(k - 1, k));
    this.panes = [];
    this.alone = null; // the place of the pane that is shown by itself
    this.playing = false;
    this.index = 0;
    this.share = 1;
  }

  get step() {
    return this.steps[this.index];
  }

  get asking() {
    return Boolean(this.steps[this.index + 1]?.answer);
  }

  get atEnd() {
    return this.index === this.steps.length - 1;
  }

  inOneChapter(first, second) {
    const [a, b] = [this.steps[first], this.steps[second]];
    return a.chapter === b.chapter && a.part === b.part;
  }

  // Pause, and show the step as it stands at `share`.
  goTo(index, share = 1) {
    cancelAnimationFrame(this.request);
    this.request = 0;
    this.playing = false;
    this.place(index, share);
    this.remember();
  }

  place(index, share) {
    this.index = index;
    this.share = share;
    this.show();
  }

  // The address holds the step, so that reloading the page comes back to it.
  remember() {
    clearTimeout(this.remembering);
    this.remembering = setTimeout(() => history.replaceState(null, "", `#${this.index + 1}`), 300);
  }

  recall() {
    const wanted = Number(location.hash.slice(1)) - 1;
    this.goTo(this.open.findLast((k) => k <= wanted) ?? 0);
  }

  next() {
    const halfway = this.share < 1 && !this.request;
    if (halfway || !this.atEnd) {
      this.goTo(halfway ? this.index : this.index + 1, halfway ? this.share : 0);
      this.setOut();
    } else {
      this.goTo(this.index);
    }
  }

  reveal() {
    this.goTo(this.index + 1, 0);
    this.setOut();
  }

  back() {
    this.goTo(this.open.findLast((k) => k < this.index) ?? 0);
  }

  turnChapter(by) {
    const now = this.chapters.findLastIndex((k) => k <= this.index);
    const wanted = this.chapters[now + by];
    this.goTo(wanted ?? (by > 0 ? Math.max(this.index, this.open.at(-1)) : 0));
  }

  // Each open step has a length of 1 on the scrubber.
  scrub(position) {
    const place = Math.max(0, Math.ceil(position) - 1);
    const index = this.open[place];
    this.goTo(index, this.content.kind === "run" ? position - place : 1);
  }

  toggle() {
    if (this.playing) return this.goTo(this.index, this.share);
    const following = this.open.find((k) => k > this.index);
    if (this.share === 1) this.goTo(following ?? 0, 0);
    this.playing = true;
    return this.setOut();
  }

  changeSpeed(by) {
    const speed = part("speed");
    speed.selectedIndex = Math.min(Math.max(speed.selectedIndex + by, 0), speed.length - 1);
  }

  // Play the rest of this step's motion; while `playing`, go on until a question or the end.
  setOut() {
    cancelAnimationFrame(this.request);
    let passed = this.share * this.step.motion;
    let before = performance.now();
    const tick = () => {
      const now = performance.now();
      passed += (Math.min(now - before, 250) / 1000) * Number(part("speed").value);
      before = now;
      const goesOn = () => this.playing && !this.asking && !this.atEnd;
      if (goesOn() && passed >= this.step.motion + this.step.rest) {
        passed = 0;
        this.index += 1;
        this.remember();
      }
      const share = passed >= this.step.motion || stillness.matches ? 1 : passed / this.step.motion;
      this.playing = this.playing && (share < 1 || goesOn());
      this.place(this.index, share);
      this.request = share < 1 || this.playing ? requestAnimationFrame(tick) : 0;
    };
    tick();
  }

  showAlone(place) {
    this.alone = place === this.alone ? null : place;
    this.show();
  }

  show() {
    const { step, share } = this;
    if (step !== this.shown && this.content.kind === "lesson") scrollTo(0, 0); // to its words
    this.shown = step;
    write(part("title"), step.title || this.content.title);
    write(part("remark"), this.content.remark || (step.title === step.part ? "" : step.part));
    for (const name of ["score", "say", "ask", "answer", "aside"]) write(part(name), step[name]);
    this.showFigures(frameAt(step.figures, share) ?? {});
    this.showPanes();
    part("reveal").hidden = !this.asking;
    write(part("play"), this.playing ? "Pause" : "Play");
    part("back").disabled = this.index === 0;
    part("next").disabled = this.atEnd && share === 1;
    const place = this.open.findLastIndex((k) => k <= this.index);
    part("scrubber").value = place + (this.content.kind === "run" ? share : 1);
    part("scrubber").setAttribute("aria-valuetext", `${step.chapter}, ${step.aside}`);
    const chapter = String(this.chapters.findLast((k) => k <= this.index));
    if (part("chapters").value !== chapter) part("chapters").value = chapter;
  }

  showFigures(figures) {
    if (figures === this.figures) return;
    this.figures = figures;
    const made = ([name, value]) => element("div", "", element("dt", name), element("dd", value));
    part("figures").replaceChildren(...Object.entries(figures).map(made));
  }

  showPanes() {
    const wanted = this.step.panes;
    while (this.panes.length > wanted.length) this.panes.pop().figure.remove();
    while (this.panes.length < wanted.length) {
      const place = this.panes.length;
      this.panes.push(new Pane(this.content, () => this.showAlone(place)));
      part("panes").append(this.panes[place].figure);
    }
    const alone = wanted.length === 1 ? 0 : this.alone;
    part("panes").classList.toggle("single", alone !== null && alone < wanted.length);
    this.panes.forEach((pane, place) => {
      pane.figure.classList.toggle("chosen", place === alone);
      pane.show(wanted[place], this.share);
    });
  }
}

function listChapters(player) {
  const several = new Set(player.steps.map((step) => step.part)).size > 1;
  let group = part("chapters");
  for (const index of player.chapters) {
    const step = player.steps[index];
    if (several && group.label !== step.part) {
      group = part("chapters").appendChild(element("optgroup"));
      group.label = step.part;
    }
    group.append(new Option(step.chapter, index));
  }
}

function connect(player) {
  const help = () => part("keys").showModal();
  part("back").onclick = () => player.back();
  part("play").onclick = () => player.toggle();
  part("next").onclick = () => player.next();
  part("reveal").onclick = () => player.reveal();
  part("help").onclick = help;
  part("scrubber").max = player.open.length;
  part("scrubber").oninput = (event) => player.scrub(Number(event.target.value));
  part("chapters").onchange = (event) => player.goTo(Number(event.target.value));
  phone.onchange = () => player.show();
  onhashchange = () => player.recall();
  const keys = {
    " ": () => player.toggle(),
    ArrowRight: () => player.next(),
    ArrowLeft: () => player.back(),
    PageDown: () => player.turnChapter(1),
    PageUp: () => player.turnChapter(-1),
    Home: () => player.goTo(0),
    End: () => player.goTo(player.open.at(-1)),
    "+": () => player.changeSpeed(1),
    "-": () => player.changeSpeed(-1),
    Escape: () => player.showAlone(null),
    "?": help,
  };
  // A button that was reached with Tab keeps Space; one that was clicked gives the keys back.
  addEventListener("click", (event) => event.detail && event.target.closest("button")?.blur());
  addEventListener("keydown", (event) => {
    const taken = event.key === " " && event.target.matches("button, select");
    const modified = event.ctrlKey || event.altKey || event.metaKey;
    if (taken || modified || part("keys").open || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
}

unpack().then((content) => {
  const player = new Player(content);
  document.body.className = content.kind;
  listChapters(player);
  connect(player);
  player.recall();
  part("waiting").remove();
  for (const each of document.querySelectorAll("body > [hidden]")) each.hidden = false;
});
