"""Wrong versions of a function, each with one small change to its code."""

import ast
import copy

MOST_ROUNDS = 150  # of one `while`, so that an endless mutant ends without a clock

OPERATORS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div, ast.Add],
    ast.Div: [ast.Mult, ast.FloorDiv],
    ast.Pow: [ast.Mult],
    ast.MatMult: [ast.Mult],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
}
NAMES = {
    "min": ["max"],
    "max": ["min"],
    "argmin": ["argmax"],
    "sum": ["mean", "max"],
    "mean": ["sum", "max"],
    "std": ["var"],
}
RESULT_CHANGES = ("np.abs({})", "np.negative({})", "np.minimum({}, 1000)", "np.round({}, 4)")


def code(text, node=None):
    """Parse an expression, in which {} stands for `node`."""
    return ast.parse(text.format(node and f"({ast.unparse(node)})"), mode="eval").body


def changed(node, **fields):
    node = copy.copy(node)
    vars(node).update(fields)
    return node


def replacements(node):
    """Yield what a student might have written in place of `node`."""
    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op):
            yield from (changed(node, op=other()) for other in OPERATORS.get(type(op), ()))
            if isinstance(node, ast.BinOp):  # a dropped term, factor or square
                yield from (node.left, node.right)
                if isinstance(op, ast.Pow):
                    yield code("abs({})", node.left)
            else:
                yield ast.Assign([node.target], node.value, lineno=0)
        case ast.Compare(ops=[op]):
            yield from (changed(node, ops=[other()]) for other in OPERATORS.get(type(op), ()))
        case ast.UnaryOp(op=ast.USub()):
            yield node.operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            yield from (code(f"({value + step})") for step in (1, -1))
            if 0 < value < 1:
                yield from (ast.Constant(0), ast.Constant(0.001))
        case ast.Attribute(attr="inf"):
            yield ast.Constant(1000)
        case ast.Attribute(attr=name):
            yield from (changed(node, attr=other) for other in NAMES.get(name, ()))
        case ast.Call(func=function, args=arguments):
            if isinstance(function, ast.Name):
                yield from (changed(node, func=code(other)) for other in NAMES.get(function.id, ()))
                if function.id == "len":
                    yield from (code(text, node) for text in ("{} - 1", "{} + 1"))
            elif function.attr == "copy":
                yield function.value
            elif function.attr in ("sqrt", "log", "exp"):
                yield arguments[0]
            elif function.attr == "argmin":  # the last of equal values
                yield code("last_argmin({})", function.value)
            if node.keywords:
                yield changed(node, keywords=[])
        case ast.For() | ast.comprehension():
            for part in ("[1:]", "[:-1]", "[:3]", "[::-1]"):
                yield changed(node, iter=code("list({})" + part, node.iter))
        case ast.While():
            for rounds in (1, 3, 20):
                stop = ast.If(code("not {}", node.test), [ast.Break()], [])
                loop = ast.For(
                    code("_"), code(f"range({rounds})"), [stop, *node.body], [], lineno=0
                )
                yield loop
        case ast.Continue():
            yield ast.Break()
        case ast.Return(value=value):
            yield from (ast.Return(code(text, value)) for text in RESULT_CHANGES)
    if isinstance(node, ast.Assign | ast.AugAssign | ast.If):
        yield ast.Pass()


def places(tree):
    """Yield each node with a function that puts another in its place."""
    for parent in list(ast.walk(tree)):
        for name, value in ast.iter_fields(parent):
            if isinstance(value, ast.AST):
                yield value, lambda new, parent=parent, name=name: setattr(parent, name, new)
            elif isinstance(value, list):
                for i, item in enumerate(value):
                    yield item, lambda new, items=value, i=i: items.__setitem__(i, new)


def mutants(source):
    """Return the source of each distinct mutant."""
    tree = ast.parse(source)
    found = {ast.unparse(tree): None}
    for node, put in places(tree):
        for other in replacements(node):
            put(other)
            found[ast.unparse(tree)] = None
            put(node)
    return list(found)[1:]


def result_changes(source):
    """Map each mutant that only changes the function's result to that change, as code."""
    tree, found = ast.parse(source), {}
    returns = [(node, put) for node, put in places(tree) if isinstance(node, ast.Return)]
    if len(returns) == 1:
        ((node, put),) = returns
        for text in RESULT_CHANGES:
            put(ast.Return(code(text, node.value)))
            found[ast.unparse(tree)] = text.format("result")
    return found


def last_argmin(values):
    return values.shape[-1] - 1 - values[..., ::-1].argmin(axis=-1)


def compiled(source, name, names):
    """Return the function that `source` defines. It raises an error instead of looping for ever."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.While):
            node.body.insert(0, ast.parse("next(rounds_left)").body[0])
    tree.body[-1].body.insert(0, ast.parse(f"rounds_left = iter(range({MOST_ROUNDS}))").body[0])
    names = names | {"last_argmin": last_argmin}
    exec(compile(tree, "mutant", "exec"), names)
    return names[name]
