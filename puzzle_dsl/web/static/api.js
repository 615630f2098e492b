// Requests to the server. Aborting one ends the process that works on it.

export async function request(path, options) {
  try {
    return await (await fetch(`api/${path}`, options)).json();
  } catch (problem) {
    // Nobody waits for an answer that was called off, so it never comes.
    if (options?.signal?.aborted) return new Promise(() => {});
    return { error: { message: "the server does not answer; is puzzle-dsl serve still running?" } };
  }
}

// One version of the text, and the answers about it.
export class Inquiry {
  #stop = new AbortController();
  #answers = new Map();

  // `drawing` is the answer to "draw", if that is known already.
  constructor({ text, index, isShared }, drawing = null) {
    this.text = text;
    this.settings = { index, ...(isShared ? { shared: true } : {}) };
    if (drawing) this.#answers.set("draw", drawing);
  }

  ask(question, settings = {}, signal = this.#stop.signal) {
    const query = new URLSearchParams({ ...this.settings, ...settings });
    const options = { method: "POST", body: this.text, signal: AbortSignal.any([signal, this.#stop.signal]) };
    return request(`${question}?${query}`, options);
  }

  // Asked once, unless it fails.
  async answer(question) {
    if (!this.#answers.has(question)) this.#answers.set(question, this.ask(question));
    const answer = await this.#answers.get(question);
    if (this.#stop.signal.aborted) return new Promise(() => {});
    if (answer.error) this.#answers.delete(question);
    return answer;
  }

  cancel() {
    this.#stop.abort();
  }
}
