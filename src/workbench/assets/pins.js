// The pins that are not saved yet, with their undo and their saving.
//
// A move pins every state of its figure, so that nothing else shifts, now or after the next edit of the model.

import { button, part, tell } from "./dom.js";
import { failing, send } from "./server.js";

/**
 * @import { Pair, Summary } from "./server.js"
 * @typedef {Map<string, Pair>} Positions
 * @typedef {{figure: string, before?: Positions, after?: Positions, shown?: Positions}} Move
 *   A side without positions is as the file has it. `shown` is where the states stood before.
 */

export class Pins {
  /** @type {Map<string, Positions>} */
  #unsaved = new Map();
  /** @type {Move[]} */
  #done = [];
  /** @type {Move[]} */
  #undone = [];
  /** @type {Summary | null} */
  #model = null;
  #isSaving = false;
  #redraw;

  /** @param {(figure: string) => void} redraw */
  constructor(redraw) {
    this.#redraw = redraw;
    button("#undo").onclick = () => this.#step(this.#done, this.#undone, "before");
    button("#redo").onclick = () => this.#step(this.#undone, this.#done, "after");
    button("#save").onclick = () => this.#save();
    addEventListener("beforeunload", (event) => this.#unsaved.size && event.preventDefault());
    addEventListener("keydown", (event) => {
      const key = event.key.toLowerCase();
      const isTyping = event.target instanceof HTMLInputElement && ["text", "number"].includes(event.target.type);
      if (!(event.ctrlKey || event.metaKey) || !(key === "s" || ("zy".includes(key) && !isTyping))) return;
      event.preventDefault();
      button(key === "s" ? "#save" : key === "y" || event.shiftKey ? "#redo" : "#undo").click();
    });
  }

  /** @param {string} figure */
  of(figure) {
    return this.#unsaved.get(figure);
  }

  /** @param {string} figure @param {Positions} shown @param {Positions} after */
  move(figure, shown, after) {
    this.#done.push({ figure, before: this.of(figure), after, shown });
    this.#undone = [];
    tell("");
    this.#set(figure, after);
    this.#redraw(figure);
  }

  /** Takes the last move back for good. @param {string} why */
  retract(why) {
    this.#step(this.#done, [], "before");
    tell(why);
  }

  /** Pins that somebody changed in the file win over ours, which a save would otherwise write over them. @param {Summary} model */
  follow(model) {
    for (const [figure, before] of this.#unsaved) {
      if (this.#isSaving || model.pins[figure] === this.#model?.pins[figure]) continue;
      this.#done.push({ figure, before });
      this.#unsaved.delete(figure);
      tell(`The file has new pins for ${figure}. Undo brings yours back.`);
    }
    this.#model = model;
    this.#showButtons();
  }

  /** Drops the pins of states that the model has lost. @param {string} figure @param {Positions} drawn */
  keepTo(figure, drawn) {
    const own = this.of(figure);
    const kept = [...(own ?? [])].filter(([name]) => drawn.has(name));
    if (own && kept.length < own.size) this.#unsaved.set(figure, new Map(kept));
  }

  /** @param {string} figure @param {Positions | undefined} positions */
  #set(figure, positions) {
    if (positions) this.#unsaved.set(figure, positions);
    else this.#unsaved.delete(figure);
    this.#showButtons();
  }

  /** @param {Move[]} from @param {Move[]} to @param {"before" | "after"} side */
  #step(from, to, side) {
    const move = from.pop();
    if (!move) return;
    to.push(move);
    tell("");
    this.#set(move.figure, move[side]);
    this.#redraw(move.figure);
  }

  #showButtons() {
    const beside = this.#model?.beside;
    button("#undo").disabled = !this.#done.length;
    button("#redo").disabled = !this.#undone.length;
    button("#save").disabled = this.#isSaving || !(this.#unsaved.size || beside);
    button("#save").textContent = beside ? `Save as ${beside}` : "Save pins";
  }

  async #save() {
    const saved = new Map(this.#unsaved);
    const pins = Object.fromEntries([...saved].map(([figure, positions]) => [figure, Object.fromEntries(positions)]));
    this.#isSaving = true;
    this.#showButtons();
    const file = await send("save", pins, true).then((response) => response.json()).catch(failing(tell));
    this.#isSaving = false;
    if (file) {
      for (const [figure, positions] of saved) if (this.of(figure) === positions) this.#unsaved.delete(figure);
      // The file no longer has what these moves started from.
      for (const move of [...this.#done, ...this.#undone]) if (saved.has(move.figure)) move.before ??= move.shown;
      tell(`Saved in ${file}${part("#trying").hidden ? "" : ", without what you are trying"}.`);
    }
    this.#showButtons();
  }
}
