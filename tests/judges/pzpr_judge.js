// puzz.link's own code as a judge: node pzpr_judge.js FOLDER_OF_PZPR
// It answers one JSON request a line:
//   {"has": kind}                 whether it knows the kind
//   {"make": kind, "seed": n}     the link of a small random board
//   {"judge": link}               every answer that its checker accepts, found by trying them all
//   {"judge": link, "among": answers}   those of these answers that it accepts
//   {"vary": link, "seed": n}     the link with one clue changed
// An answer lists [y, x, value] for each cell or side that is not empty, in doubled coordinates.

const pzpr = require(require("path").resolve(process.argv[2]));

let state = 1;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
const chance = (probability) => random() < probability;
const between = (low, high) => low + Math.floor(random() * (high - low + 1));
const pick = (options) => options[between(0, options.length - 1)];
const all = (pieces) => Array.from(pieces);
const UNKNOWN = -2;
const HOLE = 7;

// Parts of a board. Each takes the puzzle.

const numbersOn = (group, share, low, high, unknown = 0.2) => ({ board }) => {
  for (const piece of all(board[group])) {
    if (chance(share)) piece.qnum = chance(unknown) ? UNKNOWN : between(low, high);
  }
};
const numbers = (...settings) => numbersOn("cell", ...settings);
// The checker takes a row of one cell for a column, so such boards get none.
const margins = (...settings) => (puzzle) => Math.min(puzzle.board.cols, puzzle.board.rows) > 1 && numbersOn("excell", ...settings)(puzzle);
const holes = ({ board }) => {
  if (chance(0.5)) for (const cell of all(board.cell)) if (chance(0.2)) Object.assign(cell, { ques: HOLE, qnum: -1 });
};
const walls = (share) => ({ board }) => {
  for (const border of all(board.border)) if (border.inside && chance(share)) border.ques = 1;
  board.rebuildInfo();
};
const roomNumbers = (low, high) => ({ board }) => {
  for (const room of board.roommgr.components) if (chance(0.4)) room.top.qnum = chance(0.2) ? UNKNOWN : between(low, high);
};
const flag = (name) => (puzzle) => {
  if (name in puzzle.config.list && chance(0.4)) puzzle.setConfig(name, true);
};
const arrows = ({ board }) => {
  for (const cell of all(board.cell)) {
    if (chance(0.12)) Object.assign(cell, { qnum: chance(0.35) ? UNKNOWN : between(0, 1), qdir: between(1, 4) });
    if (cell.qnum === UNKNOWN && chance(0.3)) cell.qdir = 0;
  }
};
const lists = ({ board }) => {
  const clues = [[0], [1], [2], [3], [5], [-2], [-2], [1, 1], [1, 2], [1, -2], [-2, -2], [-2, -2, -2], [1, 1, -2]];
  // The checker of pzpr 0.10 does not understand a `?`.
  const known = clues.filter((clue) => !clue.includes(UNKNOWN) || !pzpr.version.startsWith("0.10"));
  for (const cell of all(board.cell)) if (chance(0.15)) cell.qnums = pick(known);
};
const totals = ({ board }) => {
  for (const cell of all(board.cell)) if (chance(0.3)) cell.ques = 51;
  for (const piece of [...all(board.cell), ...all(board.excell)]) {
    if (piece.ques !== 51) continue;
    for (const [field, next] of [["qnum", piece.relcell(2, 0)], ["qnum2", piece.relcell(0, 2)]]) {
      const missing = piece.klass.Cell.prototype[field] < 0 ? pick([-1, -1, 0]) : 0;
      piece[field] = next.isnull || next.ques === 51 || chance(0.5) ? missing : between(3, 12);
    }
  }
};
const dots = ({ board }) => {
  for (let left = between(2, 3); left > 0; left--) {
    const dot = (board.getDot ?? board.gets).call(board, between(1, 2 * board.cols - 1), between(1, 2 * board.rows - 1));
    (dot.setDot ?? dot.setStar).call(dot, between(1, 2));
  }
};
const pairs = ({ board }) => {
  for (const number of [1, pick([2, UNKNOWN]), pick([-1, -1, -1, 1, UNKNOWN])]) {
    for (let end = chance(0.9) ? 2 : 1; end > 0 && number !== -1; end--) pick(all(board.cell)).qnum = number;
  }
};
const blocks = ({ board }) => {
  const filled = new Set(all(board.cell).filter(() => chance(0.5)));
  const write = (cells, slot) => {
    const lengths = cells.map((cell) => (filled.has(cell) ? "x" : " ")).join("").split(" ").filter(Boolean);
    lengths.reverse().forEach((run, at) => (slot(-1 - 2 * at).qnum = run.length));
  };
  for (let x = 1; x < 2 * board.cols; x += 2) write(all(board.cell).filter((cell) => cell.bx === x), (y) => board.getex(x, y));
  for (let y = 1; y < 2 * board.rows; y += 2) write(all(board.cell).filter((cell) => cell.by === y), (x) => board.getex(x, y));
};
const fleet = ({ board }) => {
  board.bank.initialize(pick([["11g"], ["11g", "11g"], ["21o"], ["21o", "11g"], ["31s", "11g"], ["21o", "21o"]]));
};
const araf = ({ board }) => {
  for (let pair = between(1, 2); pair > 0; pair--) {
    for (const number of [between(0, 3), between(4, 10)]) pick(all(board.cell)).qnum = chance(0.25) ? UNKNOWN : number;
  }
};
const letters = ({ board }) => (board.indicator.count = 2);

const marked = (field, share, values) => ({ board }) => {
  for (const cell of all(board.cell)) if (chance(share)) cell[field] = pick(values);
  board.rebuildInfo();
};
const colours = (values) => ({ board }) => all(board.cell).filter((cell) => cell.qnum !== -1).forEach((cell) => (cell.ques = pick(values)));
const pointing = (share, numbers) => ({ board }) => {
  for (const cell of all(board.cell)) if (chance(share)) Object.assign(cell, { qnum: pick(numbers), qdir: between(1, 4) });
};
const withoutArrows = ({ board }) => all(board.cell).filter((cell) => cell.qnum === UNKNOWN && chance(0.7)).forEach((cell) => (cell.qdir = 0));
const bends = ({ board }) => all(board.cell).filter((cell) => cell.qdir === 5 && chance(0.6)).forEach((cell) => (cell.qnum = between(3, 5)));
const compasses = ({ board }) => {
  for (const cell of all(board.cell).filter((each) => each.ques !== HOLE && chance(0.3))) {
    cell.ques = 51;
    for (const way of range(1, 4)) cell.setQnumDir(way, chance(0.25) ? between(0, 2) : -1);
  }
};
const ends = ({ board }) => {
  const start = pick(all(board.cell));
  const goal = pick(all(board.cell).filter((cell) => cell !== start));
  board.startpos.set(start);
  board.goalpos.set(goal);
  start.ques = goal.ques = 0;
};
const dotted = ({ board }) => {
  const size = board.cols;
  const [rows, columns] = [0, 1].map(() => range(0, size - 1).sort(() => random() - 0.5));
  const value = (cell) => 1 + ((rows[cell.by >> 1] + columns[cell.bx >> 1]) % size);
  for (const side of all(board.border)) {
    const [a, b] = side.sidecell.map(value);
    side.qnum = pick([Math.abs(a - b) === 1 && 1, (a === 2 * b || b === 2 * a) && 2].filter(Boolean)) ?? -1;
  }
};

// The choices of a player: a piece, the field that holds the answer, and its values.

const onCells = (field, values, isOpen) => (board) => all(board.cell).filter((cell) => cell.ques !== HOLE && isOpen(cell)).map((cell) => [cell, field, values]);
const isBare = (cell) => cell.qnum === -1 && !cell.qnums?.length && cell.ques !== 51;
const range = (low, high) => Array.from({ length: high - low + 1 }, (_, at) => low + at);
const shade = onCells("qans", [0, 1], () => true);
const shadeBare = onCells("qans", [0, 1], isBare);
const fill = (values) => (board) => onCells("anum", null, (cell) => cell.qnum <= 0 && cell.ques !== 51)(board)
  .map(([cell]) => [cell, cell.qnum === UNKNOWN ? "qnum" : "anum", values(board, cell)]);
const onSides = (field, values) => (board) => all(board.border).filter((side) => side.sidecell.every((cell) => cell.ques !== HOLE)).map((side) => [side, field, values]);
const lines = onSides("line", [0, 1]);
const borders = onSides("qans", [0, 1]);
const linesBetweenBare = (board) => lines(board).filter(([side]) => side.sidecell.every(isBare));
const upToRoomSize = (_, cell) => range(1, cell.room.clist.length);

// Columns and rows.
const SMALL = [[3, 3], [3, 3], [4, 2], [2, 4], [3, 2], [5, 1], [1, 4]];
const FOR_LOOPS = [[3, 3], [4, 3], [3, 4], [4, 2], [4, 4], [3, 1]];
const TINY = [[2, 2], [3, 2], [2, 3], [4, 1], [1, 4]];

const KINDS = {
  akari: [SMALL, [numbers(0.25, 0, 2, 0.4)], shadeBare],
  aqre: [SMALL, [walls(0.3), roomNumbers(0, 3), flag("aqre_borders")], shade],
  araf: [SMALL, [araf], borders],
  balance: [FOR_LOOPS, [numbers(0.12, 2, 4, 0.5), colours([0, 1]), flag("loop_full")], lines],
  castle: [FOR_LOOPS, [pointing(0.15, [0, 1, UNKNOWN, UNKNOWN]), withoutArrows, colours([0, 1, 2])], linesBetweenBare],
  compass: [SMALL, [holes, compasses], borders],
  dbchoco: [[[4, 2], [3, 2], [2, 4], [4, 1], [5, 2]], [marked("ques", 0.5, [6]), numbers(0.1, 1, 3)], borders],
  doubleback: [[[4, 3], [4, 4], [3, 4], [4, 2]], [walls(0.4), holes], lines],
  firefly: [[[3, 3], [3, 2], [2, 4]], [pointing(0.25, [0, 1, 2, 3, UNKNOWN, UNKNOWN])], lines],
  geradeweg: [FOR_LOOPS, [numbers(0.12, 1, 3), flag("loop_full")], lines],
  kropki: [[[3, 3], [2, 2]], [dotted], fill((board) => range(1, board.cols))],
  nanro: [TINY, [walls(0.45), numbers(0.1, 1, 2, 0)], fill((board, cell) => [-1, ...upToRoomSize(board, cell)])],
  nurimaze: [SMALL, [walls(0.8), marked("ques", 0.1, [41, 42]), ends], shade],
  pipelink: [FOR_LOOPS, [marked("ques", 0.08, range(11, 17))], lines],
  ringring: [FOR_LOOPS, [marked("ques", 0.15, [1])], lines],
  sashigane: [SMALL, [marked("qdir", 0.15, [1, 2, 3, 4, 5, 5]), bends], borders],
  stostone: [[[3, 2], [2, 4], [3, 4]], [walls(0.35), roomNumbers(1, 3)], shade],
  sukoro: [TINY, [numbers(0.15, 1, 3, 0)], fill(() => [-1, 1, 2, 3])],
  tapaloop: [FOR_LOOPS, [lists], linesBetweenBare],
  tatamibari: [SMALL, [numbers(0.35, 1, 3)], borders],
  yajikazu: [SMALL, [pointing(0.25, [0, 1, 2, UNKNOWN])], shade],
  "yajilin-regions": [FOR_LOOPS, [walls(0.4), roomNumbers(0, 1), flag("yajilin_out")], lines],
  battleship: [SMALL, [fleet, margins(0.2, 0, 2, 0), numbers(0.08, 0, 6)], shadeBare],
  cave: [SMALL, [numbers(0.2, 2, 4)], shadeBare],
  country: [FOR_LOOPS, [walls(0.45), roomNumbers(1, 4), flag("country_empty")], lines],
  creek: [SMALL, [numbersOn("cross", 0.15, 0, 2)], shade],
  easyasabc: [[[3, 3], [2, 2], [3, 2]], [letters, margins(0.15, 1, 2, 0), numbers(0.15, 1, 2, 0)], fill(() => [-1, 1, 2])],
  fillomino: [TINY, [numbers(0.4, 1, 4), walls(0.1), flag("fillomino_tri")], fill((board) => range(1, board.cell.length))],
  gokigen: [SMALL, [numbersOn("cross", 0.15, 0, 2)], onCells("qans", [31, 32], () => true)],
  hashi: [[[3, 2], [2, 3], [4, 1], [3, 3]], [numbers(0.45, 1, 3, 0.4)], onSides("line", [0, 1, 2])],
  heyawake: [SMALL, [walls(0.4), roomNumbers(0, 2)], shade],
  hitori: [SMALL, [numbers(0.9, 1, 3, 0)], shade],
  kakuro: [[[2, 2], [3, 1], [1, 3]], [totals], fill(() => range(1, 9))],
  kurodoko: [SMALL, [numbers(0.2, 2, 4)], shadeBare],
  kurotto: [SMALL, [numbers(0.25, 0, 3)], shadeBare],
  lits: [[[4, 3], [3, 4], [3, 3], [4, 1], [5, 2]], [walls(0.25)], shade],
  magnets: [TINY.concat([[4, 2]]), [walls(0.4), margins(0.1, 0, 1, 0), numbers(0.08, 1, 2, 0), holes, flag("magnets_anti")], fill(() => [-1, 1, 2])],
  masyu: [FOR_LOOPS, [numbers(0.1, 1, 2, 0), flag("loop_full")], lines],
  mines: [SMALL, [numbers(0.3, 0, 2)], shadeBare],
  moonsun: [FOR_LOOPS, [walls(0.4), numbers(0.4, 1, 2, 0)], lines],
  nonogram: [[[3, 3], [4, 2], [2, 4]], [blocks], shade],
  norinori: [SMALL, [walls(0.35)], shade],
  numlin: [SMALL, [pairs], lines],
  nurikabe: [SMALL, [numbers(0.25, 1, 3)], shadeBare],
  nurimisaki: [SMALL, [numbers(0.2, 2, 3, 0.5)], shadeBare],
  ripple: [TINY, [walls(0.45), numbers(0.1, 1, 1), holes], fill(upToRoomSize)],
  shakashaka: [TINY, [numbers(0.15, 0, 2, 0.6)], onCells("qans", [0, 2, 3, 4, 5], isBare)],
  shikaku: [SMALL, [numbers(0.35, 1, 4, 0.4)], borders],
  shimaguni: [SMALL, [walls(0.45), roomNumbers(1, 3)], shade],
  simpleloop: [FOR_LOOPS, [holes], lines],
  skyscrapers: [[[3, 3], [2, 2]], [margins(0.15, 1, 3, 0), numbers(0.2, 1, 2)], fill((board) => range(1, board.cols))],
  slither: [[[2, 2], [3, 2], [3, 3], [3, 1]], [numbers(0.3, 0, 3), flag("slither_full")], lines],
  snake: [SMALL, [numbers(0.12, 1, 2, 0), margins(0.15, 0, 2, 0)], shade],
  starbattle: [[[4, 4], [1, 1], [4, 3]], [walls(0.45)], shade],
  sudoku: [[[2, 2], [3, 3], [4, 4], [5, 5], [6, 6], [8, 8]], [], null],
  suguru: [TINY, [walls(0.25), numbers(0.1, 1, 1), holes], fill(upToRoomSize)],
  tapa: [SMALL, [lists], shadeBare],
  tentaisho: [TINY, [holes, dots], borders],
  tents: [SMALL, [numbers(0.2, 1, 1, 0), margins(0.15, 0, 1, 0)], onCells("anum", [-1, 2], isBare)],
  yajilin: [[[3, 3], [4, 3], [3, 2], [4, 2], [3, 1]], [arrows, flag("yajilin_out")], linesBetweenBare],
  yinyang: [SMALL, [numbers(0.2, 1, 2, 0)], fill(() => [1, 2])],
};

// A Sudoku of any size, with all but a few cells taken from a grid whose boxes may be the wrong ones.
KINDS.sudoku[1].push(({ board }) => {
  const size = board.cols;
  const height = pick(range(1, size).filter((each) => size % each === 0));
  const open = range(1, size > 4 ? 3 : 6).map(() => pick(all(board.cell)));
  all(board.cell).forEach((cell, at) => {
    const row = Math.floor(at / size);
    if (!open.includes(cell)) cell.qnum = 1 + ((at + (row % height) * (size / height) + Math.floor(row / height)) % size);
  });
});
KINDS.sudoku[2] = fill((board) => range(1, board.cols));

const restart = (seed) => (state = 1 + ((seed * 2654435761) % 2147483646));

function make(kind, seed) {
  restart(seed);
  const [sizes, parts] = KINDS[kind];
  const puzzle = new pzpr.Puzzle().open(`${kind}/${pick(sizes).join("/")}`);
  for (const part of parts) part(puzzle);
  puzzle.board.rebuildInfo();
  return puzzle.getURL();
}

function vary(link, seed) {
  restart(seed);
  const puzzle = new pzpr.Puzzle().open(link);
  const [cells, sides] = [all(puzzle.board.cell), all(puzzle.board.border)];
  const near = (number) => pick([UNKNOWN, number + 1, Math.max(1, number - 1)]);
  const changes = [
    ...cells.filter((cell) => cell.qnum >= 0 && cell.ques !== 51).map((cell) => () => (cell.qnum = near(cell.qnum))),
    ...cells.filter((cell) => cell.qnums?.length).map((cell) => () => (cell.qnums = [...cell.qnums.slice(1), near(cell.qnums[0])])),
    ...cells.filter((cell) => cell.ques === 51).map((cell) => () => cell.setQnumDir(between(1, 4), between(-1, 3))),
    ...cells.filter((cell) => cell.qdir > 0 && cell.qdir < 5).map((cell) => () => (cell.qdir = between(1, 4))),
    ...cells.filter((cell) => cell.ques === 1 || cell.ques === 2).map((cell) => () => (cell.ques = 0)),
    ...cells.filter((cell) => cell.ques > 10 && cell.ques < 18).map((cell) => () => (cell.ques = pick([0, between(11, 17)]))),
    ...sides.filter((side) => side.ques === 1).map((side) => () => (side.ques = 0)),
  ];
  pick(changes)?.();
  puzzle.board.rebuildInfo();
  return puzzle.getURL();
}

// Where the checker takes more than puzz.link's own statement of the rules does, we keep to the rules.
const ALSO_REQUIRED = {
  hashi: (board) => all(board.cell).every((cell) => cell.qnum === -1 || cell.lcnt > 0),
  magnets: (board) => all(board.border).every(({ sidecell: [a, b] }) => a.room !== b.room || a.getNum() < 0 || a.getNum() !== b.getNum()),
  snake: (board) => all(board.cell).filter((cell) => cell.qans).length > 1,
};

// Whether the choices so far can still be part of an answer. It only spares hopeless tries, and
// leaves out two things that no player draws: bridges that bend or end in water, and loose borders.
function isWorthGoingOn(kind, piece, isLast) {
  const sidesOf = (point) => [[-1, 0], [1, 0], [0, -1], [0, 1]].map(([x, y]) => point.relbd(x, y));
  const isSettled = (point) => sidesOf(point).every((side) => side.isnull || side.id <= piece.id);
  if (kind === "starbattle") return !piece.qans || (piece.relcell(-2, 0).qans !== 1 && piece.relcell(0, -2).qans !== 1);
  if (kind === "tentaisho" || kind === "compass") return !isLast || hasNoLooseBorder(piece.board);
  if (piece.group !== "border" || ["araf", "shikaku", "compass", "dbchoco", "sashigane", "tatamibari", "firefly"].includes(kind)) return true;
  return (kind === "slither" ? piece.sidecross : piece.sidecell).filter(isSettled).every((point) => {
    const [left, right, up, down] = sidesOf(point).map((side) => (side.isnull ? 0 : side.line));
    if (kind === "hashi") return point.qnum !== -1 || (left === right && up === down);
    return kind === "numlin" || (left + right + up + down) % 2 === 0;
  });
}

function hasNoLooseBorder(board) {
  board.rebuildInfo();
  return all(board.border).every((side) => !side.qans || side.sidecell[0].room !== side.sidecell[1].room);
}

function judge(link, among) {
  const puzzle = new pzpr.Puzzle().open(link);
  const { board } = puzzle;
  const kind = Object.keys(KINDS).find((each) => pzpr.variety.toPID(each) === puzzle.pid);
  const choices = KINDS[kind][2](board);
  const answers = [];
  // A Compass's border that ends at a hole passes for a loose end, unless the player outlines the hole.
  if (kind === "compass") for (const side of all(board.border)) side.qans = side.sidecell.filter((cell) => cell.ques === HOLE).length % 2;
  const check = () => {
    // A Yajilin's black cells are those that its loop leaves out.
    if (kind === "yajilin") for (const cell of all(board.cell)) cell.qans = Number(isBare(cell) && !Object.values(cell.adjborder).some((side) => side.line));
    if (kind === "yajilin-regions") for (const cell of all(board.cell)) cell.qans = Number(!Object.values(cell.adjborder).some((side) => side.line));
    // The older Cave is drawn as a loop round its white cells.
    if (puzzle.pid === "bag") for (const side of all(board.border)) side.line = side.sidecell.filter((cell) => cell.isnull || cell.qans).length % 2;
    board.rebuildInfo();
    puzzle.checker.resetCache();
    const isAllRock = puzzle.pid === "bag" && all(board.cell).every((cell) => cell.qans); // a loop of no lines
    if ((isAllRock || puzzle.check(false).complete) && (ALSO_REQUIRED[kind]?.(board) ?? true)) answers.push(choices.filter(([piece, field]) => piece[field] > 0).map(([piece, field]) => [piece.by, piece.bx, piece[field]]));
  };
  const choose = (at) => {
    if (at === choices.length) return check();
    const [piece, field, values] = choices[at];
    for (const value of values) {
      piece[field] = value;
      if (isWorthGoingOn(kind, piece, at + 1 === choices.length)) choose(at + 1);
    }
  };
  if (!among) choose(0);
  for (const answer of among ?? []) {
    for (const [piece, field, values] of choices) piece[field] = answer.find(([y, x]) => piece.by === y && piece.bx === x)?.[2] ?? values[0];
    check();
  }
  return { answers, open: choices.map(([piece]) => [piece.by, piece.bx]) };
}

// The link as a saved file, with an answer of the checker's filled in.
function save(link, answer) {
  const puzzle = new pzpr.Puzzle().open(link);
  const kind = Object.keys(KINDS).find((each) => pzpr.variety.toPID(each) === puzzle.pid);
  const choices = KINDS[kind][2](puzzle.board);
  for (const [y, x, value] of answer) {
    const [piece, field] = choices.find(([each]) => each.by === y && each.bx === x);
    piece[field] = value;
  }
  puzzle.board.rebuildInfo();
  return puzzle.getFileData();
}

require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line);
  const answer = request.open ? new pzpr.Puzzle().open(request.open).getURL() : request.save ? save(request.save, request.answer) : request.has ? pzpr.variety(request.has).valid : request.make ? make(request.make, request.seed) : request.vary ? vary(request.vary, request.seed) : judge(request.judge, request.among);
  console.log(JSON.stringify(answer));
});
