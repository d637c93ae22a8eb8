"""Gather a module with those that it copies in, and write its functions and classes as Cython's."""

import ast
from collections import Counter
from collections.abc import Collection
from pathlib import Path
from textwrap import indent

from typed_python.function import Scope, TypedFunction

_C_NAMES = {"inf": "INFINITY as inf", "nan": "NAN as nan"}
_HEADER = """\
# cython: language_level=3, infer_types=True, annotation_typing=False, cpow=True, cdivision=True, auto_pickle=False
cimport cython
cimport numpy as cnp
cdef extern from "prelude.h":
    void *elements(object, int, int) except NULL
    Py_ssize_t axis_length(object, int)
    object new_array(bint, int, int, Py_ssize_t, Py_ssize_t, Py_ssize_t, Py_ssize_t)
    object reshaped(object, int, Py_ssize_t, Py_ssize_t, Py_ssize_t, Py_ssize_t)
    object dot_product(object, object)
cnp.import_array()
"""


def to_cython(module: str, copied: Collection[str]) -> str:
    statements = [_TrueDivision().visit(statement) for statement in _statements(module, copied, {module})]
    _refuse_repeated_names(statements)
    constants = {ast.unparse(s.targets[0]): s.value for s in statements if isinstance(s, ast.Assign)}
    classes = [s for s in statements if isinstance(s, ast.ClassDef)]
    scope = Scope(constants, {s.name for s in classes if {ast.unparse(base) for base in s.bases} <= {"NamedTuple"}})
    formulas = _never_leave_c(statements, scope)
    parts = [_HEADER]
    for statement in statements:
        if isinstance(statement, ast.FunctionDef):
            parts.append(_function(statement, scope, "formula" if statement.name in formulas else "function"))
        elif isinstance(statement, ast.ClassDef):
            parts.append(_class(statement, scope))
        elif isinstance(statement, ast.ImportFrom) and statement.module == "math":
            parts += [f"from libc.math cimport {_C_NAMES.get(each.name, each.name)}" for each in statement.names]
        elif isinstance(statement, ast.AnnAssign) and (c_type := scope.c_type(statement.annotation)):
            parts.append(f"cdef {c_type} {ast.unparse(statement.target)} = {ast.unparse(statement.value)}")
        else:
            parts.append(ast.unparse(statement))
    return "\n".join(parts) + "\n"


def _statements(module: str, copied: Collection[str], seen: set[str]) -> list[ast.stmt]:
    statements = []
    for statement in ast.parse(Path(*module.split(".")).with_suffix(".py").read_text("utf-8")).body:
        if not isinstance(statement, ast.ImportFrom) or statement.module not in copied:
            statements.append(statement)
        elif statement.module not in seen:
            seen.add(statement.module)
            statements += _statements(statement.module, copied, seen)
    return statements


class _TrueDivision(ast.NodeTransformer):
    """To C, 1 / 2 is zero."""

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.Div):
            is_literal = isinstance(node.right, ast.Constant)
            node.right = (
                ast.Constant(1.0 * node.right.value)
                if is_literal
                else ast.BinOp(ast.Constant(1.0), ast.Mult(), node.right)
            )
        return node


def _refuse_repeated_names(statements: list[ast.stmt]) -> None:
    names = Counter(s.name for s in statements if isinstance(s, ast.FunctionDef | ast.ClassDef))
    targets = [s.targets[0] for s in statements if isinstance(s, ast.Assign)]
    names.update(node.id for target in targets for node in ast.walk(target) if isinstance(node, ast.Name))
    if repeated := [name for name, count in names.items() if count > 1]:
        raise SyntaxError(f"modules that are compiled together each define {', '.join(repeated)}")


def _never_leave_c(statements: list[ast.stmt], scope: Scope) -> set[str]:
    """Return the functions of numbers that call only each other and C's library, and so cannot raise."""

    def is_number(annotation: ast.expr | None) -> bool:
        return scope.c_type(annotation) not in ("", "dict", "list", *scope.extension_types)

    imports = [s for s in statements if isinstance(s, ast.ImportFrom) and s.module == "math"]
    library = {"abs", "int", "max", "min", "range", "conjugate", *(each.name for s in imports for each in s.names)}
    calls = {
        s.name: {ast.unparse(node.func).split(".")[-1] for node in ast.walk(s) if isinstance(node, ast.Call)}
        for s in statements
        if isinstance(s, ast.FunctionDef) and all(map(is_number, (s.returns, *(a.annotation for a in s.args.args))))
    }
    while leaving := [name for name, called in calls.items() if called - library - calls.keys()]:
        calls = {name: called for name, called in calls.items() if name not in leaving}
    return set(calls)


def _function(function: ast.FunctionDef, scope: Scope, kind: str) -> str:
    """The kinds are "formula", "function", and "method" or "python" in an extension type or another class."""
    result, nodes = scope.c_type(function.returns) or "object", list(ast.walk(function))
    has_closure = any(isinstance(node, ast.GeneratorExp | ast.Lambda) for node in nodes)
    has_loop = any(isinstance(node, ast.For) for node in nodes)
    is_special = function.decorator_list or function.args.kwonlyargs or function.name.startswith("__")
    arrays = TypedFunction(function, scope).arrays
    if kind == "python" or has_closure or is_special:
        return ast.unparse(function)
    signature, body = ast.unparse(function).removeprefix("def ").split(":\n", 1)
    if kind == "formula":
        return f"cdef inline {result} __cdecl {signature} noexcept:\n{body}"
    vectorised = "__fastcall " if kind == "function" and has_loop and arrays else ""
    return f"cpdef {result} {vectorised}{signature}:\n{body}"


def _class(definition: ast.ClassDef, scope: Scope) -> str:
    methods = [s for s in definition.body if isinstance(s, ast.FunctionDef)]
    if definition.name not in scope.extension_types:
        for method in methods:
            TypedFunction(method, scope)
        return ast.unparse(definition)
    fields = {ast.unparse(s.target): s for s in definition.body if isinstance(s, ast.AnnAssign)}
    types = {name: scope.c_type(field.annotation) or "object" for name, field in fields.items()}
    stored = [node for node in ast.walk(definition) if isinstance(getattr(node, "ctx", None), ast.Store)]
    types = {node.attr: "object" for node in stored if isinstance(node, ast.Attribute)} | types
    members = [f"cdef readonly {c_type} {name}" for name, c_type in types.items()]
    if definition.bases:
        defaults = {name: f"={ast.unparse(field.value)}" if field.value else "" for name, field in fields.items()}
        members.append(f"def __cinit__(self, {', '.join(f'{types[name]} {name}{defaults[name]}' for name in fields)}):")
        members += [f"    self.{name} = {name}" for name in fields]
    members += [_function(method, scope, "method") for method in methods]
    return f"@cython.final\n@cython.no_gc\ncdef class {definition.name}:\n" + indent("\n".join(members), "    ")
