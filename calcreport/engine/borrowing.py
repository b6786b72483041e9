"""Bringing the working of a check from one sheet onto another."""

from calcreport.engine.expression import Comparison, Expression, Value, _Unnamed
from calcreport.engine.sheet import Sheet
from calcreport.record.types import Tree


class Borrower:
    """Copies values of one other sheet. With `shares`, what this section already has, worked the same way, is kept."""

    def __init__(self, shares: bool = True) -> None:
        self._copies: dict[str, Value] = {}
        self._shares = shares

    def lend(self, other: Sheet, value: Value) -> Value:
        """A stand-in on the other sheet for a value of this section, which is put back in what is copied."""
        stand_in = other.input(
            f"lent.{value.id}", value.label, value.value, unit=value._unit.working_text, symbol=value.symbol
        )
        self._copies[stand_in.id] = value
        return stand_in

    def comparison(self, part: Sheet, comparison: Comparison) -> Comparison:
        return Comparison(
            self.expression(part, comparison.left, comparison.right),
            comparison.relation,
            self._renamed(comparison.right),
        )

    def expression(self, part: Sheet, expression: Expression, *others: Expression) -> Expression:
        """The same expression, of values that are written on `part` as it and the others need them."""
        needed: dict[str, Value] = {}
        waiting = [value for one in (expression, *others) for value in one._operands.values()]
        while waiting:
            value = waiting.pop()
            if value.id not in needed and value.id not in self._copies:
                needed[value.id] = value
                # What a search only tried is left behind.
                waiting.extend(value.inputs if value._origin.kind == "step" else ())
        for value in sorted(needed.values(), key=lambda value: value._serial):
            self._copies[value.id] = self._copy(part, value)
        return self._renamed(expression)

    def _copy(self, part: Sheet, value: Value) -> Value:
        origin, own = value._origin, part.values.get(value.id) if self._shares else None
        inputs = tuple(self._copies[source.id] for source in origin.inputs if source.id in self._copies)
        formula = None if origin.formula is None else self._renamed(origin.formula)
        if own is not None and (own.label, own.symbol, own._number) == (value.label, value.symbol, value._number):
            mine = own._origin
            if mine.kind == origin.kind != "found" and _tree(mine.formula) == _tree(formula):
                return own
        requires = None if origin.requires is None else self._compared(origin.requires)
        copied = origin._replace(
            inputs=inputs, formula=formula, requires=requires, again=None, choice=None, lookup=None
        )
        return part._add(
            value.id, value.label, value.symbol, value._number, value._unit, value.clause, copied, value._problem
        )

    def _compared(self, comparison: Comparison) -> Comparison:
        return Comparison(self._renamed(comparison.left), comparison.relation, self._renamed(comparison.right))

    def _renamed(self, expression: Expression) -> Expression:
        def renamed(tree: Tree) -> Tree:
            if isinstance(tree, str):
                return self._copies[tree].id
            return [tree[0], *map(renamed, tree[1:])] if isinstance(tree, list) and tree[0] != "constant" else tree

        operands = {self._copies[id].id: self._copies[id] for id in expression._operands}
        return _Unnamed(
            renamed(expression._tree), expression._number, expression._dimension, operands, expression._problem
        )


def _tree(formula: Expression | None) -> Tree | None:
    return None if formula is None else formula._tree
