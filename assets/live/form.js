// The controls, made from the library's list of options.

import { make } from "./page.js";

/**
 * @typedef {object} Option
 * @property {string} name
 * @property {string} help
 * @property {string} group
 * @property {"First" | "Main" | "Folded"} place
 * @property {[number, number, number] | null} slider Its lowest and its highest value, and its step.
 * @property {string} placeholder What stands for its value, such as COLORS.
 * @property {string[]} choices
 * @property {boolean} isSwitch
 * @property {string[]} kinds The kinds of frame that it applies to.
 * @property {string} value What it starts with.
 */

/** The option that decides which others there are. */
const KIND = "kind";

class Field {
  /**
   * @param {Option} option
   * @param {string} value
   */
  constructor(option, value) {
    const { name, choices } = option;
    const [, usual = ""] = option.help.match(/\(default: (.*)\)$/) ?? [];
    const common = { name, id: `option-${name}` };
    if (option.isSwitch) {
      this.control = make("input", { ...common, type: "checkbox" });
    } else if (choices.length > 0) {
      // A default that is one of the choices needs no entry of its own.
      const isListed = choices.includes(usual);
      const entries = choices.map((choice) => new window.Option(choice, choice));
      if (!isListed) entries.unshift(new window.Option(usual || "not set", ""));
      this.control = make("select", common, ...entries);
    } else {
      this.control = make("input", { ...common, placeholder: usual, spellcheck: false });
    }
    this.option = option;
    this.usual = usual;
    this.error = make("p", { id: `error-${name}`, className: "error", role: "alert" });
    const help = make("p", { id: `help-${name}` }, option.help.replace(/`(.*?)`/g, "“$1”"));
    this.control.setAttribute("aria-describedby", `${this.error.id} ${help.id}`);
    const label = make("label", { htmlFor: common.id }, name);
    this.row = make("div", { className: "field" }, label, this.control);
    if (option.slider) {
      const [min, max, step] = option.slider.map(String);
      const slider = make("input", { type: "range", min, max, step, ariaLabel: `${name} slider` });
      slider.addEventListener("input", () => (this.control.value = slider.value));
      this.slider = slider;
      this.row.append(slider);
    }
    if (option.placeholder.startsWith("COLOR")) {
      const swatches = make("div", { className: "swatches" });
      const colors = () => [...swatches.querySelectorAll("input")].map((swatch) => swatch.value);
      swatches.addEventListener("input", () => (this.control.value = colors().join(",")));
      this.swatches = swatches;
      this.row.append(swatches);
    }
    this.row.append(this.error, help);
    this.value = value;
  }

  /** @param {string} value Nothing stands for the default. */
  set value(value) {
    const { control, option, usual } = this;
    if (control instanceof HTMLSelectElement) control.value = [value, usual].find((own) => option.choices.includes(own)) ?? "";
    else if (option.isSwitch) control.checked = value === "true";
    else control.value = value;
    this.moveSlider();
  }

  moveSlider() {
    if (this.slider) this.slider.value = this.value || this.usual;
  }

  /** @param {string[]} colors The inputs stay where they can, so that an open picker does too. */
  showColors(colors) {
    if (this.swatches && this.swatches.children.length !== colors.length) {
      this.swatches.replaceChildren(...colors.map((_, index) => make("input", { type: "color", ariaLabel: `Colour ${index}` })));
    }
    this.swatches?.querySelectorAll("input").forEach((swatch, index) => (swatch.value = colors[index]));
  }

  /** @returns {string} What the user has chosen, or nothing for the default. */
  get value() {
    const { control } = this;
    if (control instanceof HTMLSelectElement) return control.value === this.usual ? "" : control.value;
    if (this.option.isSwitch) return control.checked ? "true" : "";
    return control.value.trim();
  }

  /**
   * Counts a number up or down by its last digit, as the arrow keys do in a field of numbers.
   * @param {number} way
   * @returns {boolean} Whether it holds a number.
   */
  step(way) {
    const number = (this.value || this.usual).match(/^-?\d+(?:\.(\d+))?$/);
    if (!number || this.control.type !== "text") return false;
    const decimals = number[1]?.length ?? 0;
    this.control.value = (Number(number[0]) + way / 10 ** decimals).toFixed(decimals);
    return true;
  }
}

export class Form {
  /**
   * @param {HTMLFormElement} element
   * @param {Option[]} options
   * @param {URLSearchParams | undefined} kept The choices from before a reload.
   * @param {() => void} onChange
   */
  constructor(element, options, kept, onChange) {
    this.element = element;
    this.fields = options.map((option) => new Field(option, kept ? (kept.get(option.name) ?? "") : option.value));
    this.kind = this.fields.filter((field) => field.option.name === KIND)[0];
    this.lastChanged = this.kind;
    this.onChange = onChange;
    this.more = make("details", {}, make("summary", {}, "More options"));
    /** @type {Map<Field, string>[]} The values after each change. Typing in one field counts once. */
    this.history = [this.values()];
    this.isTyping = false;
    for (const field of this.fields) {
      const changed = () => this.changed(field);
      field.row.addEventListener("input", changed);
      field.row.addEventListener("change", changed);
      field.row.addEventListener("keydown", (event) => {
        const way = event.key === "ArrowUp" ? 1 : event.key === "ArrowDown" ? -1 : 0;
        if (way === 0 || event.target !== field.control || !field.step(way)) return;
        event.preventDefault();
        changed();
      });
    }
    element.addEventListener("submit", (event) => event.preventDefault());
    // A projector settles the size, so it comes before that.
    const first = this.fields.filter((field) => field.option.place === "First").reverse();
    element.append(...first.map((field) => field.row), this.more);
    this.arrange();
  }

  /** @returns {Map<Field, string>} */
  values() {
    return new Map(this.fields.map((field) => [field, field.value]));
  }

  /** @param {Field} field */
  changed(field) {
    if (field.value === this.history.at(-1)?.get(field)) return;
    if (this.isTyping && field === this.lastChanged) this.history.pop();
    this.history.push(this.values());
    this.isTyping = field.control.type === "text";
    this.lastChanged = field;
    field.moveSlider();
    if (field === this.kind) this.arrange();
    this.onChange();
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  set(name, value) {
    for (const field of this.fields.filter((field) => field.option.name === name)) {
      field.value = value;
      this.changed(field);
    }
  }

  /** @param {URLSearchParams} recipe Whatever it lacks goes back to its default. */
  load(recipe) {
    this.history.push(new Map(this.fields.map((field) => [field, recipe.get(field.option.name) ?? ""])));
    this.restore();
  }

  undo() {
    if (this.history.length > 1) this.history.pop();
    this.restore();
  }

  restore() {
    this.history.pop()?.forEach((value, field) => (field.value = value));
    this.history.push(this.values());
    this.isTyping = false;
    this.arrange();
    this.onChange();
  }

  /** @returns {Field[]} Those that apply to the kind. The others keep their values for later. */
  get current() {
    return this.fields.filter((field) => field.option.kinds.includes(this.kind.control.value));
  }

  arrange() {
    const main = this.current.filter((field) => field.option.place === "Main");
    const folded = this.current.filter((field) => field.option.place === "Folded");
    const sets = [...new Set(folded.map((field) => field.option.group))].map((group) => {
      const rows = folded.filter((field) => field.option.group === group).map((field) => field.row);
      return make("fieldset", {}, make("legend", {}, group), ...rows);
    });
    this.element.querySelectorAll("fieldset").forEach((set) => set.remove());
    this.more.before(make("fieldset", { className: "main" }, ...main.map((field) => field.row)));
    this.more.append(...sets);
    this.more.open ||= folded.some((field) => field.value);
  }

  /** @returns {string} The recipe. It always names its kind, so it is never empty. */
  query() {
    const chosen = this.current.filter((field) => field !== this.kind && field.value);
    const pairs = chosen.map((field) => [field.option.name, field.value]);
    return new URLSearchParams([[KIND, this.kind.control.value], ...pairs]).toString();
  }

  /**
   * Shows a message at the control that it is about, or none at all.
   * @param {string} message
   * @param {string[]} names The options that it mentions. It may name one only as the fix.
   */
  complain(message, names = []) {
    const named = names.flatMap((name) => this.current.filter((field) => field.option.name === name && field.value));
    const blamed = named.length === 0 || named.includes(this.lastChanged) ? this.lastChanged : named[0];
    this.more.open ||= message !== "" && blamed.option.place === "Folded";
    for (const field of this.fields) {
      const own = field === blamed ? message : "";
      if (field.error.textContent !== own) field.error.textContent = own;
      field.control.setAttribute("aria-invalid", String(own !== ""));
    }
  }
}
