// The trainer: one question after another. Where it stands is kept, so a reload changes nothing.
"use strict";

/**
 * @typedef {Drawn & {id: string, exam: string, typed: string, hinted: boolean, steps: number,
 *   wasWrong: boolean, isRight: boolean}} Turn
 * @typedef {{exam: string, focus: string, withChoices: boolean, turn?: Turn}} Place
 */

/** @type {(place: Place, keep: () => void) => Promise<HTMLElement>} */
const trainerView = (() => {
  /** @type {string[]} */
  const recent = [];

  /** The families to choose from, and why, if they are not those asked for. @param {Place} place @param {Attempt[]} attempts */
  function poolFor({ exam, focus }, attempts) {
    const isWeak = Coach.weakSpots(attempts);
    /** @param {Family} family */
    const isWanted = family => !focus || (focus === "weak" ? isWeak(family) : String(family.lesson) === focus);
    const pool = Pool.setIn(exam).filter(isWanted), anyExam = Pool.setIn("").filter(isWanted);
    if (pool.length) return { pool, remark: "" };
    if (focus !== "weak" && anyExam.length) return { pool: anyExam, remark: `This lesson has no questions for ${exam}, so this one is for interest.` };
    return { pool: Pool.setIn(exam), remark: "You have no weak spots on record, so this is from any lesson." };
  }

  /** @param {Place} place @returns {Turn} */
  function newTurn(place) {
    const { attempts } = Progress.read(), family = Coach.next(poolFor(place, attempts).pool, attempts, recent);
    recent.push(family.name);
    const seed = Pool.freshSeed(family, place.exam, [...attempts, ...(place.turn ? [place.turn] : [])]);
    const drawn = { family: family.name, seed, edition: CATALOGUE.edition, exam: place.exam };
    return { ...drawn, id: Progress.newId(), typed: "", hinted: false, steps: 0, wasWrong: false, isRight: false };
  }

  /** @param {Place} place @param {Turn} turn @param {() => void} keep @param {() => void} next */
  async function question(place, turn, keep, next) {
    const problem = await Pool.load(turn.family, turn.seed, turn.exam), part = problem.alone;
    const steps = Parts.steps(part), isOver = () => turn.isRight || turn.steps >= steps.length;
    const said = element("div", { role: "status" }), hint = element("div", { className: "hints", ariaLive: "polite" });
    const worked = element("ol", { className: "steps", ariaLive: "polite" }), further = element("div");

    function show() {
      if (turn.hinted && !hint.firstChild) hint.append(Parts.html(`<b>Hint:</b> ${part.hints?.join(" ")}`));
      worked.append(...steps.slice(worked.childElementCount, turn.steps).map(innerHTML => element("li", { innerHTML })));
      step.textContent = turn.steps >= steps.length ? "No more steps" : turn.isRight ? "Show the solution" : "Show a step";
      step.ariaDisabled = String(turn.steps >= steps.length);
      if (isOver() && !further.firstChild) {
        for (const more of problem.parts.filter(each => each.kind !== "number")) {
          if (!further.firstChild) further.append(element("h3", {}, "A written paper would also ask"));
          answerBox(further.appendChild(element("div", { className: "answer-box" })), more, () => {});
        }
      }
      keep();
      typeset(form);
      typeset(further);
    }

    /** @param {string} outcome */
    const record = outcome => Progress.update(saved => Coach.note(saved, turn.id, problem, outcome));

    const step = Parts.button("", () => {
      if (!isOver()) record("missed");
      turn.steps = turn.isRight ? steps.length : Math.min(turn.steps + 1, steps.length);
      show();
    });
    const askHint = Parts.button("Hint", () => {
      turn.hinted = true;
      show();
    });
    const form = element("form", { className: "answer-box" },
      Parts.field(part, "answer", "Your answer", place.withChoices, turn.typed),
      element("div", { className: "row" }, element("button", { type: "submit" }, "Check"), askHint, step, Parts.button("Next question", next)),
      said, hint, worked);
    form.addEventListener("submit", event => {
      event.preventDefault();
      turn.typed = String(new FormData(form).get("answer") ?? "");
      const verdict = mark(part, turn.typed, place.withChoices);
      said.replaceChildren(Parts.verdict(place.withChoices && !turn.typed ? { ...verdict, message: "Choose one first." } : verdict));
      if (verdict.isAttempt && !isOver()) {
        record(!verdict.correct ? "missed" : turn.hinted || turn.steps || turn.wasWrong ? "helped" : "right");
        turn[verdict.correct ? "isRight" : "wasWrong"] = true;
      }
      show();
    });
    const before = mark(part, turn.typed, place.withChoices);
    if (before.isAttempt) said.append(Parts.verdict(before));
    show();
    const about = `Lesson ${problem.lesson} · ${Pool.families.get(turn.family)?.difficulty} · ${Parts.counted(part.marks ?? 0, "mark")}`;
    const { remark } = poolFor(place, Progress.read().attempts);
    return element("section", {}, Parts.heading("Question"), element("p", { className: "aside" }, `${about}. ${remark}`),
      Parts.setting(problem), Parts.html(part.question ?? ""), form, further,
      element("p", { className: "aside" }, `This is ${turn.family}, seed ${turn.seed}, edition ${turn.edition}.`));
  }

  return async (place, keep) => {
    const taught = CATALOGUE.lessons.filter(({ number }) => CATALOGUE.families.some(each => each.lesson === number));
    const topics = taught.map(({ number, topic }) => /** @type {[string, string]} */ ([String(number), `${number}. ${topic}`]));
    const focus = Parts.menu("Topic", [["", "Everything"], ["weak", "My weak spots"], ...topics], place.focus);
    const choices = element("input", { type: "checkbox", checked: place.withChoices }), slot = element("div");

    /** @param {boolean} isNew */
    async function draw(isNew) {
      const kept = place.turn && place.turn.exam === place.exam && Pool.has(place.turn, place.exam) ? place.turn : undefined;
      const turn = (place.turn = (!isNew && kept) || newTurn(place));
      const section = await question(place, turn, keep, () => draw(true).then(() => slot.querySelector("h2")?.focus()));
      if (turn === place.turn) slot.replaceChildren(section);
      typeset(slot);
    }
    focus.select.addEventListener("change", () => {
      place.focus = focus.select.value;
      draw(true);
    });
    choices.addEventListener("change", () => {
      place.withChoices = choices.checked;
      if (place.turn) place.turn.typed = "";
      draw(false);
    });
    await draw(false);
    return element("div", {}, element("p", { className: "settings" }, focus.label, element("label", {}, choices, " Show five choices")), slot);
  };
})();
