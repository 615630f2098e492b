// What a reload must not lose. A tab's own copy comes first, so two tabs do not swap their texts.

export class Memory {
  constructor(key) {
    this.key = `puzzle-dsl ${key}`;
    try {
      this.state = JSON.parse(sessionStorage.getItem(this.key) ?? localStorage.getItem(this.key)) ?? {};
    } catch {
      this.state = {};
    }
    this.isKept = true;
    addEventListener("beforeunload", (event) => {
      if (!this.isKept && this.state.isEdited) event.preventDefault();
    });
  }

  set(changes) {
    const saved = JSON.stringify(Object.assign(this.state, changes));
    try {
      sessionStorage.setItem(this.key, saved);
      localStorage.setItem(this.key, saved);
      this.isKept = true;
    } catch {
      this.isKept = false;
    }
  }
}
