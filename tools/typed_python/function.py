"""Give one function's arguments and local names their C types."""

import ast
import re
from typing import NamedTuple

SCALARS = {"float": "double", "Real": "double", "int": "Py_ssize_t", "complex": "double complex", "bool": "bint"}
_ELEMENTS = {
    "Floats": ("double", "cnp.NPY_DOUBLE"),
    "Complexes": ("double complex", "cnp.NPY_CDOUBLE"),
    "Integers": ("Py_ssize_t", "cnp.NPY_INTP"),
}
_ARRAYS = {f"{name}{axes}D": (*types, axes) for name, types in _ELEMENTS.items() for axes in (1, 2, 3, 4)}


class Scope(NamedTuple):
    """The top-level names of the extension."""

    constants: dict[str, ast.expr]
    extension_types: set[str]

    def c_type(self, annotation: ast.expr | None) -> str:
        """Return nothing for what stays a Python object."""
        if isinstance(annotation, ast.Name):
            if annotation.id in self.extension_types:
                return annotation.id
            return SCALARS.get(annotation.id) or self.c_type(self.constants.get(annotation.id))
        if isinstance(annotation, ast.Subscript) and ast.unparse(annotation.value) == "tuple":
            members = [SCALARS.get(ast.unparse(member)) for member in getattr(annotation.slice, "elts", [])]
            return f"({', '.join(members)})" if members and all(members) else ""
        is_container = isinstance(annotation, ast.Subscript) and ast.unparse(annotation.value) in ("dict", "list")
        return ast.unparse(annotation.value) if is_container else ""


def verbatim(text: str) -> ast.stmt:
    """Return a statement that is written out as this text, which need not be Python."""
    return ast.Expr(ast.Name(text))


def _four_lengths(lengths: list[ast.expr]) -> str:
    return ", ".join([*map(ast.unparse, lengths), "0", "0", "0"][:4])


class TypedFunction(ast.NodeTransformer):
    """Rewrites the function in place. An array keeps its address in NAME__at, and its lengths in NAME__0 and so on."""

    def __init__(self, function: ast.FunctionDef, scope: Scope) -> None:
        self._scope, self._declared, self.arrays = scope, {}, {}
        bindings = []
        for argument in function.args.args:
            if argument.annotation and ast.unparse(argument.annotation) in _ARRAYS:
                bindings += self._bind(argument.arg, argument.annotation)
            argument.arg, argument.annotation = f"{scope.c_type(argument.annotation)} {argument.arg}".strip(), None
        function.returns = None
        self.generic_visit(function)
        function.body[:0] = [verbatim(f"cdef {c_type} {name}") for name, c_type in self._declared.items()] + bindings
        ast.fix_missing_locations(function)

    def _bind(self, name: str, annotation: ast.expr) -> list[ast.stmt]:
        element, number, axes = self.arrays[name] = _ARRAYS[ast.unparse(annotation)]
        self._declared |= {f"{name}__at": f"{element} *"} | {f"{name}__{axis}": SCALARS["int"] for axis in range(axes)}
        lengths = [verbatim(f"{name}__{axis} = axis_length({name}, {axis})") for axis in range(axes)]
        return [verbatim(f"{name}__at = <{element} *>elements({name}, {number}, {axes})"), *lengths]

    def visit_AnnAssign(self, node: ast.AnnAssign) -> list[ast.stmt]:
        name, value = ast.unparse(node.target), self.visit(node.value)
        if ast.unparse(node.annotation) not in _ARRAYS:
            if c_type := self._scope.c_type(node.annotation):
                self._declared[name] = c_type
            return [ast.Assign([node.target], value)]
        _, number, axes = _ARRAYS[ast.unparse(node.annotation)]
        if isinstance(value, ast.Call) and (maker := ast.unparse(value.func)) in ("np.empty", "np.zeros"):
            shape = _four_lengths(getattr(value.args[0], "elts", value.args[:1]))
            value = ast.Name(f"new_array({maker == 'np.zeros'}, {number}, {axes}, {shape})")
        return [ast.Assign([node.target], value), *self._bind(name, node.annotation)]

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        names, values = (getattr(side, "elts", [side]) for side in (node.targets[0], node.value))
        for name, value in zip(names, values, strict=False):
            if isinstance(name, ast.Name) and name.id in self.arrays:
                raise SyntaxError(f"the array {name.id} may only be set where it is annotated")
            if (
                isinstance(name, ast.Name)
                and isinstance(value, ast.Constant)
                and isinstance(value.value, float | complex)
            ):
                self._declared[name.id] = SCALARS[type(value.value).__name__]
        return self.generic_visit(node)

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        """Cython cannot add to a complex element in place."""
        self.generic_visit(node)
        return ast.Assign([node.target], ast.BinOp(node.target, node.op, node.value))

    def visit_For(self, node: ast.For) -> ast.AST:
        if ast.unparse(node.iter).startswith("range("):
            self._declared[node.target.id] = SCALARS["int"]
        return self.generic_visit(node)

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.generic_visit(node)
        name, indices = ast.unparse(node.value), getattr(node.slice, "elts", [node.slice])
        if isinstance(members := self._scope.constants.get(name), ast.Tuple) and re.fullmatch(
            r"-?\d", ast.unparse(node.slice)
        ):
            return self.visit(members.elts[ast.literal_eval(node.slice)])
        if name.endswith(".shape") and name.removesuffix(".shape") in self.arrays:
            return ast.Name(f"{name.removesuffix('.shape')}__{ast.unparse(node.slice)}")
        whole = name in self.arrays and len(indices) == self.arrays[name][2]
        if not whole or any(isinstance(index, ast.Slice) for index in indices):
            return node
        offset = ast.unparse(indices[0])
        for axis, index in enumerate(indices[1:], start=1):
            offset = f"({offset}) * {name}__{axis} + ({ast.unparse(index)})"
        return ast.Name(f"{name}__at[{offset}]")

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if ast.unparse(node.func) == "len" and ast.unparse(node.args[0]) in self.arrays:
            return ast.Name(f"{ast.unparse(node.args[0])}__0")
        self.generic_visit(node)
        owner, _, method = ast.unparse(node.func).rpartition(".")
        if method == "reshape" and not any(isinstance(each, ast.Starred) for each in node.args):
            return ast.Name(f"reshaped({owner}, {len(node.args)}, {_four_lengths(node.args)})")
        return ast.Name(f"dot_product({owner}, {ast.unparse(node.args[0])})") if method == "dot" else node

    def visit_Name(self, node: ast.Name) -> ast.AST:
        value = self._scope.constants.get(node.id)
        return value if isinstance(value, ast.Constant) and isinstance(value.value, int | float) else node
