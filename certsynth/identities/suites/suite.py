"""An identity file as a list of cases to decide."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from certsynth.errors import InputError
from certsynth.formats.readers.loaded import Loaded
from certsynth.formats.readers.text import shown
from certsynth.identities.compare import Outcome
from certsynth.identities.pairing import pair_up
from certsynth.identities.suites.evaluation import Evaluator, Loader, Scope
from certsynth.identities.suites.operators import Operator
from certsynth.identities.suites.syntax import Definition, Node, Parser, Statement
from certsynth.identities.suites.tokens import StatementError, Token, located, statements
from certsynth.identities.terms import CLAUSES, Terms, terms_of
from certsynth.limits import Limits, require_within

VERSION = 2
_HEADER = f"certsynth identities {VERSION}"
_NOT_MEASURED = (
    f"version 1 does not compare which bits the sides measure into; start the file with `{_HEADER}` for that"
)


class Case(NamedTuple):
    """One identity, or one member of a family. A statement with a fault is a case too, so that it is reported."""

    line: int
    name: str | None
    statement: Statement | StatementError
    scope: Scope


class Suite:
    """The cases of an identity file. `source` names it in messages, and `files` are the names that it refers to."""

    def __init__(self, source: str, text: str, load: Loader, limits: Limits) -> None:
        """Raises InputError if the text is no identity file of a known version, or states nothing."""
        self.source, self.limits = source, limits
        self.cases: list[Case] = []
        self.files: list[str] = []
        self.definitions: dict[str, Definition | None] = {}
        self._lines: dict[str, int] = {}
        stream = statements(text)
        self.version = self._version(next(stream, []))
        for tokens in stream:
            self._read(tokens, load)
        if not self.cases:
            raise InputError(f"{source}: the file states no identity, so nothing was checked")

    def decide(self, statement: Statement, scope: Scope, load: Loader) -> tuple[Outcome, tuple[str, ...]]:
        """The comparison of the two sides, and notes on it. Raises StatementError."""
        evaluator = Evaluator(self.definitions, load, self.limits)
        with located(statement.at):
            ignores_phase = statement.up_to_phase or statement.relative_phase
            left, right = (evaluator.side(node, scope, ignores_phase) for node in (statement.left, statement.right))
            wires = {word: evaluator.wires(nodes, scope) for word, nodes in statement.wires.items()}
            terms = terms_of(up_to_phase=statement.up_to_phase, relative_phase=statement.relative_phase, **wires)
            widths = _widths(left, right, statement, terms)
            require_within(self.limits, "qubits", max(widths), "the number of qubits")
            a, b = map(_as_input, (left, right), widths)
            notes: tuple[str, ...] = ()
            if self.version == 1 and a.measurements and b.measurements:
                a, notes = replace(a, measurements=()), (f"{self.source}:{statement.at.line}: {_NOT_MEASURED}",)
            pair = pair_up(a, b, terms, ("the left side", "the right side"))
            return pair.compare(terms, self.limits, CLAUSES), notes + pair.notes

    def _version(self, tokens: list[Token]) -> int:
        words = [token.text for token in tokens]
        for version in range(1, VERSION + 1):
            if words == [*_HEADER.split()[:2], str(version)]:
                return version
        if not words:
            raise InputError(f"{self.source}: the file is empty, so nothing was checked")
        place, number = f"{self.source}:{tokens[0].line}", "".join(words[2:3])
        if words[:2] == _HEADER.split()[:2] and number.isdecimal() and int(number.lstrip("0")[:9] or 0) > VERSION:
            raise InputError(f"{place}: this is version {number[:20]} of the format; upgrade certsynth to read it")
        if words[:1] == ["{"] and "certsynth" in words[:9]:
            raise InputError(f"{self.source}: this is a certificate, not an identity file; use `certsynth verify`")
        found = shown(" ".join(words[:9]))
        raise InputError(f"{place}: an identity file starts with the line `{_HEADER}`, and this one with {found}")

    def _read(self, tokens: list[Token], load: Loader) -> None:
        for word, bracket, name in zip(tokens, tokens[1:], tokens[2:], strict=False):
            if (word.text, bracket.text, name.kind) == ("file", "(", "string"):
                self.files.append(name.text)
        parser, label = Parser(tokens, self.definitions, self.limits), None
        try:
            with located(tokens[0]):
                if parser.expect("identity", "define").text == "define":
                    self._define(parser)
                    return
                label = parser.expect_kind("string", "the identity's name")
                if label.text in self._lines or not label.text.strip():
                    taken = f"line {self._lines[label.text]} has this one" if label.text.strip() else "this is blank"
                    raise StatementError(label, f"each identity needs a name of its own, and {taken}")
                self._lines[label.text] = label.line
                self.cases += self._members(label.text, parser.identity(tokens[0]), load)
        except StatementError as error:
            self.cases.append(Case(tokens[0].line, label.text if label else None, error, {}))

    def _define(self, parser: Parser) -> None:
        name, definition = parser.new_name(), None
        if name.text in self.definitions:
            raise StatementError(name, f"{name.text} is defined already")
        try:
            definition = parser.definition()
        finally:
            self.definitions[name.text] = definition

    def _members(self, label: str, statement: Statement, load: Loader) -> list[Case]:
        evaluator = Evaluator(self.definitions, load, self.limits)

        def scopes(loops: tuple[Node, ...], scope: Scope) -> Iterator[Scope]:
            if not loops:
                yield scope
                return
            for inner in evaluator.scopes(loops[0], scope):
                yield from scopes(loops[1:], inner)

        choices = list(scopes(statement.family, {}))  # All of them first: an oversized family is refused sooner.
        if not choices:
            raise StatementError(statement.family[0].at, "the family is empty, so nothing was checked")
        return [Case(statement.at.line, _title(label, scope), statement, scope) for scope in choices]


def _widths(left: Operator, right: Operator, statement: Statement, terms: Terms) -> tuple[int, int]:
    """The wires that each side has, if it was given wires or is a scalar."""
    listed = (*terms.clean, *terms.dirty, *terms.zero, *(terms.layout or ()), *(terms.final_layout or ()))
    qubits = max(1, left.width, right.width, *(wire + 1 for wire in listed))
    if layout := terms.layout or terms.final_layout:
        return max(len(layout), left.width), qubits
    data = qubits - len({*terms.clean, *terms.dirty})
    for side, node in ((left, statement.left), (right, statement.right)):
        if not (side.placed or side.scalar or side.width in (qubits, data)):
            raise StatementError(
                node.at,
                f"this side is {side.width} wide, but the identity is on {qubits} wires, of which {data} are no "
                "ancillas; give it its wires, as in H[0], or declare ancillas, as in `with clean[2]`, or a layout, "
                "as in `with layout[2, 0]`",
            )
    return qubits, qubits


def _as_input(side: Operator, qubits: int) -> Loaded:
    return replace(side.source, operand=side.operand(qubits)) if side.source else Loaded(side.operand(qubits), "")


def _title(label: str, scope: Mapping[str, object]) -> str:
    return f"{label}[{','.join(f'{name}={value}' for name, value in scope.items())}]" if scope else label
