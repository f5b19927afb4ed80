"""The grammar of one statement of an identity file."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple, NoReturn, TypeVar

from certsynth.identities.suites.tokens import CLAUSE_WORDS, STATEMENT_WORDS, StatementError, Token, located
from certsynth.limits import Limits, require_within

T = TypeVar("T")

RESERVED = frozenset(
    {*STATEMENT_WORDS, *CLAUSE_WORDS, "i", "omega", "pi", "sqrt", "exp"}
    | {"circuit", "file", "ctrl", "negctrl", "tensor", "adj"}
)
_WIRE_LISTS = ("clean", "dirty", "zero", "layout", "final_layout")
_BOTH_ORDERS = "write A * B for the operator product, where B acts first, or circuit(A; B), where A acts first"


class Node(NamedTuple):
    """An expression. `kind` is one of the cases of `Evaluator.value`, and `at` is where it stands."""

    kind: str
    at: Token
    parts: tuple[Node, ...] = ()


class Definition(NamedTuple):
    """`calls` counts the uses of definitions with parameters that one use of this leads to, loops aside."""

    parameters: tuple[str, ...]
    wires: tuple[str, ...]
    body: Node
    calls: int


class Statement(NamedTuple):
    """An identity or an expected inequality. `family` has a node of kind "for" for each variable.

    `wires` has the lists that follow `with`, by their words.
    """

    at: Token
    family: tuple[Node, ...]
    left: Node
    right: Node
    equal: bool
    up_to_phase: bool
    relative_phase: bool
    wires: Mapping[str, tuple[Node, ...]]


class Parser:
    """Reads one statement. `defined` has the definitions of earlier statements."""

    def __init__(self, tokens: list[Token], defined: Mapping[str, Definition | None], limits: Limits) -> None:
        last = tokens[-1]
        self.tokens = [*tokens, Token("end", "", last.line, last.column + len(last.text))]
        self.position = self.depth = self.calls = 0
        self.defined, self.limits = defined, limits
        self.bound: list[str] = []

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self, *texts: str) -> Token | None:
        if self.next.kind not in ("name", "symbol") or self.next.text not in texts:
            return None
        self.position += 1
        return self.tokens[self.position - 1]

    def expect(self, *texts: str) -> Token:
        return self.take(*texts) or self.refuse(" or ".join(map(repr, texts)))

    def expect_kind(self, kind: str, what: str) -> Token:
        if self.next.kind != kind:
            self.refuse(what)
        self.position += 1
        return self.tokens[self.position - 1]

    def refuse(self, expected: str) -> NoReturn:
        advice = f"; {_BOTH_ORDERS}" if self.next.text in (";", ".", "@", "∘") else ""
        raise StatementError(self.next, f"expected {expected}, found {self.next}{advice}")

    def new_name(self) -> Token:
        name = self.expect_kind("name", "a name")
        if name.text in RESERVED or name.text in self.bound:
            raise StatementError(name, f"{name} already has a meaning here; choose another name")
        return name

    def definition(self) -> Definition:
        """What follows the name in `define NAME(parameters)[wires] = body`."""
        parameters = self._list(self._bind, ",", ")") if self.take("(") else ()
        wires = self._list(self._bind, ",", "]") if self.take("[") else ()
        self.expect("=")
        body = self._expression()
        self.expect_kind("end", "the end of the definition")
        return Definition(parameters, wires, body, self.calls)

    def identity(self, at: Token) -> Statement:
        """What follows the name in `identity NAME for n = 1..3: left = right up to phase with clean[2]`."""
        family = [self._variable()] if self.take("for") else []
        while family and self.take(","):
            family.append(self._variable())
        self.expect(":")
        left, relation = self._expression(), self.expect("=", "!=")
        if self.next.text == "=":
            raise StatementError(self.next, "equality is written with one =, and its opposite with !=")
        right = self._expression()
        up_to, wires = "", dict[str, tuple[Node, ...]]()
        while clause := self.take(*["up"] * (not up_to), *["with", ","] * (len(wires) < len(_WIRE_LISTS))):
            if clause.text == "up":
                self.expect("to")
                if (up_to := self.expect("phase", "relative").text) == "relative":
                    self.expect("phase")
            elif clause.text == "with" or self.next.text not in ("up", "with"):
                kind = self.expect(*(word for word in _WIRE_LISTS if word not in wires))
                self.expect("[")
                wires[kind.text] = self._list(self._wires, ",", "]")
        self.expect_kind("end", "'up to phase', 'with' or the end of the identity")
        is_equality = relation.text == "="
        return Statement(at, tuple(family), left, right, is_equality, up_to == "phase", up_to == "relative", wires)

    def _bind(self) -> str:
        self.bound.append(self.new_name().text)
        return self.bound[-1]

    def _list(self, item: Callable[[], T], separator: str, closer: str) -> tuple[T, ...]:
        items = []
        while not self.take(closer):
            items.append(item())
            if self.expect(separator, closer).text == closer:
                break
        return tuple(items)

    def _variable(self) -> Node:
        name = self.new_name()
        self.expect("=")
        first = self._expression()
        span = Node("range", self.expect("..", "downto"), (first, self._expression()))
        self.bound.append(name.text)
        return Node("for", name, (span,))

    def _wires(self) -> Node:
        first = self._expression()
        return Node("range", link, (first, self._expression())) if (link := self.take("..", "downto")) else first

    def _step(self) -> Node:
        if not self.take("for"):
            return self._expression()
        self._descend()
        loop = self._variable()
        self.expect(":")
        loop = loop._replace(parts=(*loop.parts, self._step()))
        self.bound.pop()
        self.depth -= 1
        return loop

    def _descend(self) -> None:
        self.depth += 1
        with located(self.next):
            require_within(self.limits, "depth", self.depth, "the nesting")

    def _expression(self) -> Node:
        terms = [self._product()]
        while sign := self.take("+", "-"):
            terms.append(Node("minus", sign, (self._product(),)) if sign.text == "-" else self._product())
        return Node("sum", terms[0].at, tuple(terms)) if terms[1:] else terms[0]

    def _product(self) -> Node:
        factors, signs = [self._factor()], set[str]()
        while sign := self.take("*", "/", "⊗"):
            signs.add(sign.text)
            if "⊗" in signs and len(signs) > 1:
                raise StatementError(sign, "put in brackets to say whether ⊗ or the product comes first")
            factors.append(Node("reciprocal", sign, (self._factor(),)) if sign.text == "/" else self._factor())
        if (self.next.kind == "name" and self.next.text not in CLAUSE_WORDS) or self.next.text == "(":
            raise StatementError(self.next, f"nothing joins {self.next} to what stands before it; {_BOTH_ORDERS}")
        return Node("tensor" if "⊗" in signs else "product", factors[0].at, tuple(factors)) if signs else factors[0]

    def _factor(self, *, exponent: bool = False) -> Node:
        """An exponent takes no wires and no dagger, so that F^2[0] is (F^2)[0]."""
        depth = self.depth
        self._descend()
        if sign := self.take("-", "√"):
            node = Node("minus" if sign.text == "-" else "sqrt", sign, (self._factor(exponent=exponent),))
        else:
            node = self._atom()
        while mark := self.take("^", *() if exponent else ("[", "†")):
            self._descend()
            if mark.text == "[":
                node = Node("place", node.at, (node, *self._list(self._wires, ",", "]")))
            elif mark.text == "†" or self.take("†"):
                node = Node("adj", node.at, (node,))
            else:
                node = Node("power", node.at, (node, self._factor(exponent=True)))
        self.depth = depth
        return node

    def _atom(self) -> Node:
        if self.take("("):
            inner = self._expression()
            self.expect(")")
            return inner
        if self.next.kind == "number":
            return Node("number", self.expect_kind("number", "a number"))
        if self.next.text in (*STATEMENT_WORDS, *CLAUSE_WORDS):
            self.refuse("a gate or a number")
        name = self.expect_kind("name", "a gate or a number")
        if name.text in self.bound or name.text in ("i", "omega", "pi"):
            return Node("variable", name)
        if name.text not in RESERVED:
            arguments = self._list(self._expression, ",", ")") if self.take("(") else ()
            if arguments and (definition := self.defined.get(name.text)):
                self.calls += 1 + definition.calls
            return Node("defined" if name.text in self.defined else "gate", name, arguments)
        self.expect("(")
        if name.text == "file":
            path = self.expect_kind("string", "a file's name in double quotes")
            self.expect(")")
            return Node("file", path)
        if name.text == "circuit":
            return Node("circuit", name, self._list(self._step, ";", ")"))
        arguments = self._list(self._expression, ",", ")")
        most = {"tensor": len(arguments), "ctrl": 2, "negctrl": 2}.get(name.text, 1)
        if not 1 <= len(arguments) <= most:
            raise StatementError(name, f"{name.text} does not take {len(arguments)} arguments")
        return Node(name.text, name, arguments)
