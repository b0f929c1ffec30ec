"""The mutants of a source file: each is one small change to its syntax tree."""

import ast
import copy
import re
from dataclasses import dataclass, field
from pathlib import Path

PACKAGE = Path("freecad_retwall")


def _both_ways(*pairs):
    return dict(pairs) | {second: first for first, second in pairs}


_OPERATORS = _both_ways(
    (ast.Add, ast.Sub),
    (ast.Mult, ast.Div),
    (ast.And, ast.Or),
    (ast.BitAnd, ast.BitOr),
    (ast.Lt, ast.GtE),
    (ast.Gt, ast.LtE),
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn),
)
_EXTREMES = _both_ways(("min", "max"), ("minimum", "maximum"), ("argmin", "argmax"))
_DECLARATIONS = ("annotation", "returns", "decorator_list")
_TOLERANCE = 1e-3  # below this, half as much again is not a change that anything could notice


@dataclass(frozen=True)
class Mutant:
    """One change to one file. Its name is file:line:number, the number counting along the line."""

    name: str
    path: Path
    lines: range  # of its statement, without the statement's body
    source: str = field(repr=False)
    position: int  # among the file's changes

    def code(self):
        """The compiled module, with the change made."""
        tree = ast.parse(self.source)
        _, node, changed = list(_changes(tree, self.source))[self.position]

        class Replacer(ast.NodeTransformer):
            def visit(self, visited):
                if visited is node:
                    return ast.copy_location(changed, node)
                return self.generic_visit(visited)

        tree = ast.fix_missing_locations(Replacer().visit(tree))
        return compile(tree, self.path.resolve(), "exec")

    def change(self):
        """The old and new expressions, and the line that they stand on."""
        _, node, changed = list(_changes(ast.parse(self.source), self.source))[self.position]
        line = self.source.splitlines()[node.lineno - 1].strip()
        return f"{ast.unparse(node)}  ->  {ast.unparse(changed)}\n    {line}"


def mutants_of(path):
    """Every mutant of a file, whose path is from the repository's root."""
    source, numbers, mutants = path.read_text(encoding="utf-8"), {}, []
    for position, (statement, node, _) in enumerate(_changes(ast.parse(source), source)):
        numbers[node.lineno] = numbers.get(node.lineno, 0) + 1
        name = f"{path.relative_to(PACKAGE)}:{node.lineno}:{numbers[node.lineno]}"
        body = getattr(statement, "body", None)
        end = max(body[0].lineno - 1, node.lineno) if body else statement.end_lineno
        mutants.append(Mutant(name, path, range(statement.lineno, end + 1), source, position))
    return mutants


def _changes(tree, source):
    lines = source.splitlines()

    def walk(node, statement):
        if isinstance(node, ast.stmt):
            statement = node
        if _is_inert(node, lines):
            return
        yield from ((statement, node, changed) for changed in _replacements(node))
        for name, value in ast.iter_fields(node):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST) and name not in _DECLARATIONS:
                    yield from walk(child, statement)

    return walk(tree, None)


def _is_inert(node, lines):
    """Whether it computes nothing: a cache's size, zip's `strict`, or a union of types."""
    match node:
        case ast.keyword(arg="maxsize" | "strict"):
            return True
        case ast.Assign(value=ast.Constant()):
            return bool(re.search("#.*(cache|at a time)", lines[node.lineno - 1]))
        case ast.BinOp(op=ast.BitOr(), right=ast.Constant(value=None)):
            return True
        case ast.BinOp(op=ast.BitOr(), right=ast.Name(id=name)):
            return name in ("int", "float", "str") or (name[0].isupper() and not name.isupper())
    return False


def _replacements(node):
    match node:
        case ast.BinOp() | ast.AugAssign() | ast.BoolOp() if type(node.op) in _OPERATORS:
            yield _with(node, op=_OPERATORS[type(node.op)]())
        case ast.Compare(ops=operators):
            for index, operator in enumerate(operators):
                negated = _OPERATORS[type(operator)]()
                yield _with(node, ops=[*operators[:index], negated, *operators[index + 1 :]])
        case ast.UnaryOp(op=ast.Not() | ast.USub() | ast.Invert()):
            yield node.operand
        case ast.Call(func=ast.Name(id="abs") | ast.Attribute(attr="abs"), args=[argument]):
            yield argument
        case ast.Name(id=name, ctx=ast.Load()) if name in ("min", "max"):
            yield _with(node, id=_EXTREMES[name])
        case ast.Attribute(attr=name, ctx=ast.Load()) if name in _EXTREMES:
            yield _with(node, attr=_EXTREMES[name])
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield ast.Constant(value + max(1, value // 2))
        case ast.Constant(value=float(value)):
            yield ast.Constant(value + 1 if value < _TOLERANCE else 1.5 * value)


def _with(node, **fields):
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed
