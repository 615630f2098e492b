"""The files that a puzzle uses, each once, and the names that each declares."""

from __future__ import annotations

import os
from typing import Final, final

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import ErrorCode
from puzzle_dsl.dsl.file_access import FILE_ACCESS, read_used_file
from puzzle_dsl.dsl.rule_sets import (
    library_name,
    library_names,
    library_paths,
    library_text,
    no_such_rule_set,
)
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.dsl.syntax.parser import parse
from puzzle_dsl.dsl.syntax.tables import save_tables
from puzzle_dsl.dsl.syntax.text import decode
from puzzle_dsl.dsl.syntax.tree import Node, called_names, free_names, packed
from puzzle_dsl.model.fault import Fault, quoted, suggestion
from puzzle_dsl.model.place import Place, Source

LAYER_KINDS: Final = ("layer", "hidden_layer", "use")  # the statements that may name a layer
STATES_NO_RULE: Final = ("use", "size", "advice", "title", "author", "prose")  # of its own
# A `let` with one of these names, and a plain value, counts as a setting.
SETTINGS_BY_LET: Final = (
    "region_size",
    "region_shape",
    "all_numbered",
    "largest_value",
    "least_clue",
)
_OF_VARIABLES: Final = ("var", "layer", "hidden_layer", "use")
parsed_library: Final[dict[str, list[Node]]] = {}


@final
class Module:
    """One file as it is used on one layer: its statements, and the names that it sees."""

    def __init__(
        self, name: str, statements: list[Node], entry: Place, is_library: bool, layer: str = ""
    ) -> None:
        self.layer: Final = layer  # that it takes for its grid
        self.name: Final = name  # "" for the puzzle's own text
        self.statements: Final = statements
        self.entry: Final = entry  # the user's line that brings it in
        self.is_library: Final = is_library
        self.declared: Final[dict[str, Node]] = {}  # a name's statement
        self.visible: Final[list[Module]] = []  # all that it uses, directly or not
        self.settings: Final[dict[str, list[tuple[Node, Module]]]] = {}  # what others set params to
        self._homes: Final[dict[str, Module | None]] = {}
        for statement in statements:
            for node in declared_names(statement):
                known = self.declared.get(node.text)
                if known is None:
                    self.declared[node.text] = statement
                elif not _names_one_layer(known, statement):
                    raise Fault(f"{quoted(node.text)} is already defined in this file", node.place)

    def params(self) -> list[str]:
        return [name for name, statement in self.declared.items() if statement.kind == "param"]

    def known_home_of(self, name: str) -> Module | None:
        """The result of `home_of`, remembered. Call it only once every file has been taken in."""
        if name in self.declared:
            return self
        if name not in self._homes:
            self._homes[name] = self.home_of(name)
        return self._homes[name]

    def first_to_declare(self, name: str) -> Module | None:
        """A module that declares the name, if this one sees any. It never refuses a clash."""
        if name in self.declared:
            return self
        for module in self.visible:
            if name in module.declared:
                return module
        return None

    def sources_of(self, *nodes: Node) -> tuple[list[Node], set[str]]:
        """The declarations that the nodes draw on, directly or not, and the built-in names."""
        declarations: dict[Node, None] = {}
        built_in: set[str] = set()
        waiting = [(self, node) for node in nodes]
        for module, each in waiting:
            called = called_names(each)
            for name in free_names(each):
                home = module.first_to_declare(name)
                found = None if home is None else home.declared[name]
                if found is None or (name in called and found.kind not in ("function", "rule")):
                    built_in.add(name)
                if home is not None and found is not None and found not in declarations:
                    declarations[found] = None
                    if found.kind not in _OF_VARIABLES:
                        waiting.append((home, found))
        return list(declarations), built_in

    def home_of(self, name: str) -> Module | None:
        """The module whose declaration the name means here. The nearer one hides the farther."""
        if name in self.declared:
            return self
        if self.first_to_declare(name) is None:
            return None
        homes = [module for module in self.visible if name in module.declared]
        if len(homes) == 1:
            return homes[0]
        homes = [home for home in homes if not any(home in other.visible for other in homes)]
        homes = [home for home in homes if not home.is_library] or homes
        if name in SETTINGS_BY_LET:  # advice gives way to a param
            homes = [home for home in homes if home.declared[name].kind != "let"] or homes
        homes.sort(key=lambda home: home.layer)
        for other in homes[1:]:
            _check_alike(name, homes[0], other)
        return homes[0]


def _names_one_layer(one: Node, other: Node) -> bool:
    kinds = (one.kind, other.kind)
    return "use" in kinds and all(kind in LAYER_KINDS for kind in kinds)


def _check_alike(name: str, one: Module, other: Module) -> None:
    """Refuse a name that two modules declare, unless they are one file on two layers.

    A call is then settled by its cells, when it is made.
    """
    kind, other_kind = one.declared[name].kind, other.declared[name].kind
    if kind in LAYER_KINDS and other_kind in LAYER_KINDS:
        return
    if one.name != other.name or one.layer == other.layer:
        raise Fault(f"{quoted(name)} is defined in both {one.name} and {other.name}")
    if one.layer and kind not in ("values", "rule", "function"):
        raise Fault(f"{quoted(name)} could be that of the layer {one.layer} or of {other.layer}")


def layer_used_on(use: Node) -> str:
    return use.children[-1].children[0].text if use.children[-1].kind == "on" else ""


def declared_names(statement: Node) -> list[Node]:
    if statement.kind in ("var", "hidden"):
        return [declared.children[0] for declared in statement.children[:-1]]
    if statement.kind in LAYER_KINDS:
        named = statement.children[-1] if statement.kind == "use" else statement
        return named.children[:1] if named.kind in ("on", "layer", "hidden_layer") else []
    if statement.kind == "values":
        return [named.children[0] for named in statement.children]
    return statement.children[:1] if statement.kind in ("let", "function", "param", "rule") else []


@final
class Loader:
    """Follows `use` statements, and reads each file once for each layer."""

    def __init__(self) -> None:
        self.modules: Final[list[Module]] = []  # each after those that it uses
        self.files: Final[dict[str, bytes]] = {}  # the user's, by real path
        self._finished: Final[dict[tuple[str, str], Module]] = {}  # by file and layer
        self._open: Final[list[str]] = []

    def take_in(self, module: Module, folder: str) -> None:
        for statement in module.statements:
            if statement.kind == "use":
                try:
                    used = self._used_by(statement, module, folder)
                    _note_settings(statement, module, used)
                except Fault as fault:
                    raise fault.passing(statement.children[0].place) from None
                module.visible.extend([m for m in [used, *used.visible] if m not in module.visible])
        self.modules.append(module)

    def _used_by(self, use: Node, user: Module, folder: str) -> Module:
        target = use.children[0]
        entry = user.entry if user.is_library else target.place
        is_file, inner_folder = target.kind == "string", ""
        if is_file:
            if "\0" in target.text:
                raise Fault("a file's name cannot hold a zero byte")
            path = os.path.join(folder, target.text)
            if not FILE_ACCESS.allows(path):
                raise Fault("this page may use only files beside the one that 'serve' was given")
            key, inner_folder = os.path.realpath(path), os.path.dirname(path)
        else:
            written = "".join([part.text for part in target.children])
            path = key = library_name(written) or ""
            if not key:
                own = os.path.join(folder, f"{written}.puz")
                if FILE_ACCESS.allows(own) and os.path.isfile(own):
                    raise Fault(f"""a file of your own goes in quotes: use "{written}.puz\"""")
                raise Fault(no_such_rule_set(written))
        if key in self._open:
            raise Fault(f"{quoted(os.path.basename(key))} uses itself, directly or through others")
        layer = layer_used_on(use) or user.layer
        if (key, layer) not in self._finished:
            if len(self._open) >= limits.USE_DEPTH:
                raise Fault(f"this chain of 'use' is longer than the limit of {limits.USE_DEPTH}")
            if len(self.modules) > limits.USED_FILES + len(library_paths()):
                raise Fault(f"more files are used than the limit of {limits.USED_FILES}")
            if is_file:
                module = self._read_file(path, key, entry, layer)
            else:
                module = _read_library(key, entry, layer)
            self._open.append(key)
            self.take_in(module, inner_folder)
            self._finished[self._open.pop(), layer] = module
        return self._finished[key, layer]

    def _read_file(self, path: str, key: str, entry: Place, layer: str) -> Module:
        if len(self.files) >= limits.USED_FILES:
            raise Fault(f"more files are used than the limit of {limits.USED_FILES}")
        data = read_used_file(key)
        if data is None:
            raise Fault(f"cannot read the file '{path}'; it is looked for beside this one")
        self.files[key] = data
        if sum([len(content) for content in self.files.values()]) > limits.FILE_BYTES:
            raise Fault(f"the used files are larger than the limit of {limits.FILE_BYTES:,} bytes")
        source = Source(path, decode(data))
        document = Document(source.text, source)
        if document.pictures:
            raise Fault("a picture belongs in the puzzle's own file", document.pictures[0].place)
        name = os.path.splitext(os.path.basename(path))[0]
        return Module(name, document.nodes(), entry, False, layer)


def save_parsed_library() -> None:
    """Save the grammar's tables with the library's syntax trees. The build calls this."""
    numbers: dict[str, int] = {}
    files = [library_text(name) for name in library_names()]
    trees = {text: packed(parse(text, None), numbers) for text in files}
    save_tables(trees, list(numbers))


def _read_library(name: str, entry: Place, layer: str) -> Module:
    if name not in parsed_library:
        source = Source(f"{name}.puz", library_text(name), 1, True)
        parsed_library[name] = parse(source.text, source)
    return Module(name, parsed_library[name], entry, True, layer)


def _note_settings(use: Node, user: Module, used: Module) -> None:
    for setting in [each for each in use.children if each.kind == "setting"]:
        name = setting.children[0].text
        home = used.home_of(name)
        if home is None or name not in home.params():
            known = [param for module in [used, *used.visible] for param in module.params()]
            advice = suggestion(name, known)
            raise Fault(f"{used.name} has no param called {quoted(name)}{advice}", setting.place)
        home.settings.setdefault(name, []).append((setting.children[1], user))


def layers_in(modules: list[Module]) -> dict[str, list[tuple[Node, Module]]]:
    """For each layer, the statements that give it values."""
    layers: dict[str, list[tuple[Node, Module]]] = {}
    for module in modules:
        for statement in module.statements:
            if statement.kind in ("layer", "hidden_layer"):
                layers.setdefault(statement.children[0].text, []).insert(0, (statement, module))
            elif statement.kind == "grid" and module.layer:
                layers.setdefault(module.layer, []).append((statement, module))
    for module in modules:
        if module.layer and module.layer not in layers:
            advice = f"add a line such as 'layer {module.layer} of 1..9'"
            message = f"nothing gives the layer {quoted(module.layer)} values; {advice}"
            raise Fault(message, module.entry, ErrorCode.UNKNOWN_NAME, module.layer)
    return layers
