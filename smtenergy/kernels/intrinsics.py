"""What the hints compile to. Importing this module loads numba."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from smtenergy.kernels import hints


def _typed(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        offset = context.cast(builder, arguments[1], index, types.intp)
        byte, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [byte, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        address = builder.bitcast(builder.gep(data, [offset]), byte)
        builder.call(function, [address, word(0), word(3), word(1)])  # read, keep, data
        return context.get_dummy_value()

    return types.void(array, index), emit


_prefetch = intrinsic(_typed)


def _implement(array, index):  # type: ignore[no-untyped-def]
    return lambda array, index: _prefetch(array, index)


overload(hints.prefetch, jit_options={"_nrt": False, "forceinline": True}, strict=False)(_implement)
