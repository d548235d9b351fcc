// What to practise next, by the rules in docs/practice.md.
"use strict";

const Coach = (() => {
  const GAPS = [2, 6], RECENT = 10, WEAK_BELOW = 0.7, LEVELS = ["warm-up", "exam", "stretch"];

  /** Each weak family, with the questions to go until it returns. @param {Attempt[]} attempts */
  function waiting(attempts) {
    /** @type {Map<string, {rights: number, place: number}>} */
    const runs = new Map();
    attempts.forEach(({ family, outcome }, i) => {
      const rights = outcome === "right" ? (runs.get(family)?.rights ?? GAPS.length) + 1 : 0;
      runs.set(family, { rights, place: i + 1 });
    });
    const weak = [...runs].filter(([, run]) => run.rights < GAPS.length);
    return new Map(weak.map(([name, run]) => [name, run.place + GAPS[run.rights] - attempts.length]));
  }

  /**
   * A test for the weak families, and for all those of a lesson that is going badly.
   * @param {Attempt[]} attempts @returns {(family: Family) => boolean}
   */
  function weakSpots(attempts) {
    const owed = waiting(attempts);
    return ({ name, lesson }) => {
      const latest = attempts.filter(each => each.lesson === lesson).slice(-RECENT);
      return owed.has(name) || latest.filter(each => each.outcome === "right").length < WEAK_BELOW * latest.length;
    };
  }

  /**
   * The weak family that is longest due, or else the easiest of the least practised.
   * @param {Family[]} pool @param {Attempt[]} attempts @param {string[]} recent  the families just set
   */
  function next(pool, attempts, recent) {
    const owed = waiting(attempts), last = recent.at(-1) ?? "";
    const others = Pool.shuffled(pool.length > 1 ? pool.filter(each => each.name !== last) : pool);
    /** @param {Family} family */
    const wait = family => owed.get(family.name) ?? 1;
    const [due] = others.filter(each => wait(each) <= 0).sort((a, b) => wait(a) - wait(b));
    // Never two in a row, or a learner who is struggling would meet nothing new.
    const earlier = attempts.at(-1)?.family === last ? attempts.slice(0, -1) : attempts;
    if (due && !waiting(earlier).has(last)) return due;
    const met = [...attempts.map(each => each.family), ...recent];
    /** @param {Family} family */
    const rank = family => 10 * met.filter(name => name === family.name).length + LEVELS.indexOf(family.difficulty);
    return others.sort((a, b) => rank(a) - rank(b))[0];
  }

  /** Save an outcome, in place of any earlier one with this id. @param {Saved} record @param {string} id @param {Problem} problem @param {string} outcome */
  function note(record, id, { family, seed, edition, lesson }, outcome) {
    const attempt = { id, family, seed, edition, lesson, outcome, at: Progress.now() };
    record.attempts = [...record.attempts.filter(each => each.id !== id), attempt];
  }

  return { waiting, weakSpots, next, note };
})();
