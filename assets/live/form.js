// The controls, made from the library's list of options.

import { make } from "./page.js";

/**
 * @typedef {object} Option
 * @property {string} name
 * @property {string} help
 * @property {string} group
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
      this.control = make("input", { ...common, type: "checkbox", checked: value === "true" });
    } else if (choices.length > 0) {
      // A default that is one of the choices needs no entry of its own.
      const isListed = choices.includes(usual);
      const entries = choices.map((choice) => new window.Option(choice, choice));
      if (!isListed) entries.unshift(new window.Option(usual || "not set", ""));
      this.control = make("select", common, ...entries);
      this.control.value = choices.includes(value) ? value : isListed ? usual : "";
    } else {
      this.control = make("input", { ...common, value, placeholder: usual, spellcheck: false });
    }
    this.option = option;
    this.usual = usual;
    this.error = make("p", { id: `error-${name}`, className: "error", role: "alert" });
    const help = make("p", { id: `help-${name}` }, option.help.replace(/`(.*?)`/g, "“$1”"));
    this.control.setAttribute("aria-describedby", `${this.error.id} ${help.id}`);
    const label = make("label", { htmlFor: common.id }, name);
    this.row = make("div", { className: "field" }, label, this.control, this.error, help);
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
    for (const field of this.fields) {
      let last = field.value;
      const changed = () => {
        if (field.value === last) return;
        last = field.value;
        this.lastChanged = field;
        if (field === this.kind) this.arrange();
        onChange();
      };
      field.row.addEventListener("input", changed);
      field.row.addEventListener("change", changed);
      field.row.addEventListener("keydown", (event) => {
        const way = event.key === "ArrowUp" ? 1 : event.key === "ArrowDown" ? -1 : 0;
        if (way === 0 || !field.step(way)) return;
        event.preventDefault();
        changed();
      });
    }
    element.addEventListener("submit", (event) => event.preventDefault());
    element.append(this.kind.row);
    this.arrange();
  }

  /** @returns {Field[]} Those that apply to the kind. The others keep their values for later. */
  get current() {
    return this.fields.filter((field) => field.option.kinds.includes(this.kind.control.value));
  }

  arrange() {
    const fields = this.current.filter((field) => field !== this.kind);
    const sets = [...new Set(fields.map((field) => field.option.group))].map((group) => {
      const rows = fields.filter((field) => field.option.group === group).map((field) => field.row);
      return make("fieldset", {}, make("legend", {}, group), ...rows);
    });
    this.element.querySelectorAll("fieldset").forEach((set) => set.remove());
    this.element.append(...sets);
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
    for (const field of this.fields) {
      const own = field === blamed ? message : "";
      if (field.error.textContent !== own) field.error.textContent = own;
      field.control.setAttribute("aria-invalid", String(own !== ""));
    }
  }
}
