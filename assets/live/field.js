// The controls of one option. They hold no value of their own: they show a text, and report a new one.

import { arrange, make, update } from "./page.js";
import { catalogue } from "./program.js";

/** @import {Option} from "./types.js" */

/**
 * @typedef {object} Shown
 * @property {string} text What the design has for it, or nothing.
 * @property {string} inherited What the set's defaults have for it, or nothing.
 * @property {string} inUse Its value for the frame on view, or nothing.
 * @property {boolean} isCurrent Whether that value belongs to the design as it is now.
 * @property {string[] | undefined} colors Nothing, while they are not known yet.
 * @property {string} error
 */

/** The entry of a menu that turns its value into a list. */
const LIST = "a list…";

export class Field {
  /**
   * @param {Option} option
   * @param {string} name That of its control.
   * @param {(text: string, isTyping: boolean) => void} onChange
   * @param {(colors: string[]) => void} onColors
   */
  constructor(option, name, onChange, onColors) {
    this.option = option;
    const [, usual = ""] = option.help.match(/\(default: (.*)\)$/) ?? [];
    this.usual = option.isSwitch ? "false" : (option.choices.find((choice) => usual.startsWith(`${choice},`)) ?? usual);
    /** @type {Shown} */
    this.shown = { text: "", inherited: "", inUse: "", isCurrent: false, colors: [], error: "" };
    this.onChange = onChange;

    this.input = make("input", { spellcheck: false, oninput: () => onChange(this.input.value, true) });
    this.input.addEventListener("keydown", (event) => this.step(event));
    this.input.addEventListener("blur", () => this.show(this.shown));
    /** @type {HTMLInputElement | HTMLSelectElement} */
    this.control = option.isSwitch ? this.checkbox() : option.choices.length > 0 ? this.menu() : this.input;
    Object.assign(this.control, { name, id: `option-${name}` });
    this.row = make("div", { className: "field" }, make("label", { htmlFor: this.control.id }, option.name), this.control);
    if (this.control !== this.input) {
      Object.assign(this.input, { className: "list", ariaLabel: `${option.name} as a list` });
      this.row.append(this.input);
    }
    if (option.slider) {
      const slider = make("input", { type: "range", step: String(option.slider[2]), tabIndex: -1, ariaLabel: `${option.name} slider` });
      slider.addEventListener("input", () => onChange(slider.value, true));
      this.slider = slider;
      this.row.append(slider);
    }
    this.swatches = make("div", { className: "swatches" });
    this.swatches.addEventListener("input", () => onColors([...this.swatches.querySelectorAll("input")].map(({ value }) => value)));
    this.error = make("p", { id: `error-${name}`, className: "error", role: "alert" });
    const help = make("p", { id: `help-${name}` }, option.help.replace(/`(.*?)`/g, "“$1”"));
    this.control.setAttribute("aria-describedby", `${this.error.id} ${help.id}`);
    this.row.append(this.swatches, this.error, help);
  }

  /** What holds while the field is empty. */
  get fallback() {
    return this.shown.inherited || this.usual;
  }

  /** @param {string} choice One that holds anyway need not be written down. */
  choose(choice) {
    this.onChange(choice === this.fallback ? "" : choice, false);
  }

  checkbox() {
    const box = make("input", { type: "checkbox", onchange: () => this.choose(String(box.checked)) });
    return box;
  }

  menu() {
    const { name, choices } = this.option;
    const label = (/** @type {string} */ choice) => (name === "projector" ? `${choice} (${catalogue.sizes[choice]})` : choice);
    const menu = make("select", {}, ...["", ...choices, LIST].map((choice) => make("option", { value: choice }, choices.includes(choice) ? label(choice) : choice)));
    menu.addEventListener("change", () => {
      if (menu.value !== LIST) return this.choose(menu.value);
      const first = [this.shown.text, this.fallback].find((text) => choices.includes(text)) ?? choices[0];
      this.onChange(`${first}, ${choices[(choices.indexOf(first) + 1) % choices.length]}`, false);
    });
    return menu;
  }

  /**
   * The arrow keys count a number up or down by its last digit.
   * @param {KeyboardEvent} event
   */
  step(event) {
    const way = Number(event.key === "ArrowUp") - Number(event.key === "ArrowDown");
    const number = (this.shown.text || (this.shown.isCurrent ? this.input.placeholder : "")).trim().match(/^-?\d+(?:\.(\d+))?$/);
    if (way === 0 || !number) return;
    event.preventDefault();
    const decimals = number[1]?.length ?? 0;
    this.onChange((Number(number[0]) + way / 10 ** decimals).toFixed(decimals), false);
  }

  /** @param {Shown} shown */
  show(shown) {
    this.shown = shown;
    const { control, input, option } = this;
    const effective = shown.text || this.fallback;
    // A real number that follows from another may have sixteen digits.
    const inUse = shown.inUse.replace(/^(\d+\.\d{3})\d+$/, "$1");
    update(input, { value: shown.text, placeholder: inUse || this.fallback });

    const choices = option.isSwitch ? ["true", "false"] : option.choices;
    const isList = shown.text !== "" && !choices.includes(shown.text);
    update(input, { hidden: control !== input && !isList && document.activeElement !== input });
    if (control instanceof HTMLSelectElement) {
      // What holds anyway needs no entry of its own, if it is one of the choices.
      const isListed = choices.includes(this.fallback);
      update(control.options[0], { text: isListed ? "" : this.fallback || "not set", hidden: isListed, disabled: isListed });
      update(control, { value: isList ? LIST : choices.includes(effective) ? effective : "" });
    } else if (option.isSwitch) {
      update(control, { checked: effective === "true", indeterminate: !choices.includes(effective) });
    }
    this.showSlider(Number(shown.text || input.placeholder));
    this.showColors(shown.colors);
    update(this.error, { textContent: shown.error });
    control.setAttribute("aria-invalid", String(shown.error !== ""));
  }

  /** @param {number} value A list has no one value, and no slider. */
  showSlider(value) {
    if (!this.slider || !this.option.slider) return;
    const [lowest, highest] = this.option.slider;
    const isShown = Number.isFinite(value) && Boolean(this.shown.text || this.input.placeholder);
    this.slider.style.visibility = isShown ? "" : "hidden";
    if (isShown) update(this.slider, { min: String(Math.min(lowest, value)), max: String(Math.max(highest, value)), value: String(value) });
  }

  /** @param {string[] | undefined} colors The swatches stay where they can, so that an open picker does too. */
  showColors(colors) {
    const present = this.swatches.querySelectorAll("input");
    present.forEach((swatch) => update(swatch, { disabled: !colors }));
    if (!colors) return;
    const { name } = this.input;
    /** @param {number} index */
    const label = (index) => (name === "palette" ? `Colour ${index}` : `${name} swatch`);
    const swatches = colors.map((_, index) => present[index] ?? make("input", { type: "color", ariaLabel: label(index) }));
    swatches.forEach((swatch, index) => update(swatch, { value: colors[index] }));
    arrange(this.swatches, swatches);
  }
}
