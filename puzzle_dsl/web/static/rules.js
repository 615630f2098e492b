// The rules in force, in words. Each change is an edit of the text.

import { byId, html } from "./dom.js";

export class RuleList {
  // `rewrite` takes the settings of an edit, and gives an error or nothing.
  constructor({ variants = [] }, rewrite) {
    this.rewrite = rewrite;
    const menu = byId("more-rules");
    menu.append(...variants.map((name) => html("option", {}, name)));
    byId("add-rule").addEventListener("click", () => menu.value && this.#send({ add: menu.value }).then(() => (menu.value = "")));
  }

  show(rules = []) {
    const focused = document.activeElement?.closest("#rule-list") && document.activeElement.name;
    this.rules = rules;
    byId("rule-list").replaceChildren(...rules.map((each) => this.#item(each)));
    if (focused) document.getElementsByName(focused)[0]?.focus();
  }

  #item({ id, name, words, isRemovable, params }) {
    const remove = html("button", { "aria-label": `Remove ${name}`, click: () => this.#send({ id }) }, "Remove");
    const fields = Object.entries(params).map(([param, value]) => this.#field(id, param, value));
    return html("li", {}, html("strong", {}, `${name}. `), words, ...fields, isRemovable ? remove : "");
  }

  #field(id, param, value) {
    const isSwitch = value === "true" || value === "false";
    const change = () => this.#send({ id, param, value: isSwitch ? field.checked : field.value });
    const field = html("input", { type: isSwitch ? "checkbox" : "text", name: `${id} ${param}`, change });
    Object.assign(field, isSwitch ? { checked: value === "true" } : { value, size: Math.max(2, value.length) });
    return html("label", {}, field, ` ${param.replaceAll("_", " ")}`);
  }

  async #send(settings) {
    const error = await this.rewrite(settings);
    byId("rules-message").textContent = error ? `Not changed: ${error.message}` : "";
    if (error) this.show(this.rules);
  }
}
