// A line of .puz as pieces, each with the name of its colour.

// docs/make_reference.py writes this line.
const KEYWORDS = "and|author(?= +[\"'“])|borders of|by|clue(?: +(?:cell|corner|point|edge|margin|hole|region))?|elif|else|false|for|grid of|hidden|if|implies|in|layer(?= +\\w+ +of)|let|links of|maximise|maximize|minimise|minimize|none|not|on(?= +\\w+ *$)|or|output(?= +\\w+ *=)|param|require|rule|rules(?= +[\"'“])|setting(?= +\\w+ *=)|size|title(?= +[\"'“])|true|use|values|var";
const CODE = new RegExp(
  `(?<comment>#.*)|(?<string>["“„][^"“”]*["”“]|'[^']*')|(?<keyword>\\b(?:${KEYWORDS})\\b)` +
    "|(?<call>[\\p{L}_]\\w*(?=\\())|[\\p{L}_]\\w*|(?<number>\\d+)",
  "gu",
);
const PICTURE = /(?<comment># +[A-Za-z]{2}.*)|(?<filler>[.|+_-]+(?!\d))|[A-Za-z]\w*|(?<number>\d+)/g;
const HEADING = /^(?!else\b)[\w-]+\s*:\s*(#.*)?$/;

function pieces(line, pattern) {
  const found = [];
  let done = 0;
  for (const match of line.matchAll(pattern)) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name] !== undefined);
    if (!kind) continue;
    found.push(["", line.slice(done, match.index)], [kind, match[0]]);
    done = match.index + match[0].length;
  }
  return [...found, ["", line.slice(done)]];
}

// Call the result on each line in turn: it keeps track of being inside a picture.
export function highlighter() {
  let inPicture = false;
  return (line) => {
    if (HEADING.test(line)) {
      inPicture = true;
      return pieces(line, /(?<comment>#.*)|(?<heading>^[\w-]+\s*:)/g);
    }
    inPicture &&= !/^[^\s#]/.test(line);
    return pieces(line, inPicture && !line.startsWith("#") ? PICTURE : CODE);
  };
}
