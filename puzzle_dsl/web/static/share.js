// The puzzle in the address's fragment, deflated and in base64url. Anyone may have written a link,
// so both its length and that of its text are bounded.

const LONGEST_LINK = 100_000;
const LONGEST_TEXT = 200_000;

const through = (bytes, stream) => new Blob([bytes]).stream().pipeThrough(stream);

// Empty if the text is too long for a link.
export async function fragmentFor({ text, index, view }) {
  if (new Blob([text]).size > LONGEST_TEXT) return "";
  const bytes = new Uint8Array(await new Response(through(text, new CompressionStream("deflate"))).arrayBuffer());
  const puz = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const fragment = `#${new URLSearchParams({ view, ...(index > 1 ? { index } : {}), puz })}`;
  return fragment.length > LONGEST_LINK ? "" : fragment;
}

// Gives the text, the view and the index; or an error; or nothing, if it holds no puzzle.
export async function readFragment(fragment) {
  const tooLong = { error: { message: "The link is too long to be opened." } };
  if (fragment.length > LONGEST_LINK) return tooLong;
  const fields = new URLSearchParams(fragment.slice(1));
  if (!fields.has("puz")) return null;
  try {
    const bytes = Uint8Array.from(atob(fields.get("puz").replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
    const reader = through(bytes, new DecompressionStream("deflate")).getReader();
    const chunks = [];
    for (let size = 0, read; !(read = await reader.read()).done; chunks.push(read.value)) {
      if ((size += read.value.length) > LONGEST_TEXT) return tooLong;
    }
    const index = /^[1-9]\d{0,5}$/.test(fields.get("index")) ? Number(fields.get("index")) : 1;
    return { text: await new Blob(chunks).text(), view: fields.get("view"), index };
  } catch {
    return { error: { message: "The link is damaged. Was it copied whole?" } };
  }
}
