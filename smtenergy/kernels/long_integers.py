"""Teach numba signed integers of any fixed width, which LLVM has. This module loads numba.

They can be added, subtracted and compared, with each other and with ordinary integers. They never
turn into an ordinary integer, so a kernel that would cut one short does not compile. In numpy, one
is a string of bytes, the lowest first.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, lower_cast, models, register_model

_ORDINARY = types.Integer, types.Boolean


class Long(types.Type):  # type: ignore[misc]
    """The type of a signed integer of this many bits."""

    def __init__(self, bits: int) -> None:
        super().__init__(f"long{bits}")
        self.bits = bits

    def can_convert_from(self, _: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, _ORDINARY) else None


class _Record(types.Record):  # type: ignore[misc]
    """A record with long fields. Numba asks numpy for its size, and for nothing else."""

    @property
    def dtype(self) -> Any:
        return np.dtype(f"V{self.size}")


def retyped(kind: Any) -> Any:
    """Numba's type for a board or a part of it, with each string of bytes read as an integer."""
    if isinstance(kind, types.CharSeq):
        return Long(8 * kind.count)
    if isinstance(kind, types.Array):
        return kind.copy(dtype=retyped(kind.dtype))
    if isinstance(kind, types.Record):
        fields = [
            (k, {"type": retyped(f.type), "offset": f.offset}) for k, f in kind.fields.items()
        ]
        return _Record(fields, kind.size, kind.aligned)
    if isinstance(kind, types.NamedTuple):
        return types.NamedTuple(list(map(retyped, kind.types)), kind.instance_class)
    return kind


class _Model(models.PrimitiveModel):  # type: ignore[misc]
    """In memory it is a packed structure, for which LLVM assumes no alignment."""

    def __init__(self, manager: Any, kind: Long) -> None:
        super().__init__(manager, kind, ir.IntType(kind.bits))

    def get_data_type(self) -> Any:
        return ir.LiteralStructType([self.be_type], packed=True)

    def as_data(self, builder: Any, value: Any) -> Any:
        return builder.insert_value(self.get_data_type()(ir.Undefined), value, 0)

    def from_data(self, builder: Any, value: Any) -> Any:
        return builder.extract_value(value, 0)


def _widen(_: Any, builder: Any, source: Any, target: Long, value: Any) -> Any:
    extend = builder.sext if getattr(source, "signed", False) else builder.zext
    return extend(value, ir.IntType(target.bits))


def _define(function: Any, arity: int, emit: Callable[..., Any], compares: bool = False) -> None:
    class Template(AbstractTemplate):  # type: ignore[misc]
        def generic(self, arguments: Any, _: Any) -> Any:
            kinds = {kind for kind in arguments if not isinstance(kind, _ORDINARY)}
            if (
                len(arguments) == arity
                and len(kinds) == 1
                and isinstance(kind := kinds.pop(), Long)
            ):
                return (types.boolean if compares else kind)(*[kind] * arity)
            return None

    infer_global(function)(Template)
    lower_builtin(function, *[Long] * arity)(lambda _, builder, __, values: emit(builder, *values))


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.icmp_signed(sign, a, b)


def _greater(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.icmp_signed(">", a, b), a, b)


register_model(Long)(_Model)
register_model(_Record)(models.RecordModel)
for _source in _ORDINARY:
    lower_cast(_source, Long)(_widen)
for _name in "add", "iadd", "sub", "isub":
    _define(getattr(operator, _name), 2, getattr(ir.IRBuilder, _name[-3:]))
for _name, _sign in {"lt": "<", "le": "<=", "eq": "==", "ne": "!=", "ge": ">=", "gt": ">"}.items():
    _define(getattr(operator, _name), 2, _comparison(_sign), compares=True)
_define(operator.neg, 1, ir.IRBuilder.neg)
_define(abs, 1, lambda builder, a: _greater(builder, a, builder.neg(a)))
_define(max, 2, _greater)
_define(min, 2, lambda builder, a, b: builder.select(builder.icmp_signed("<", a, b), a, b))
