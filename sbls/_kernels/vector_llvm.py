"""The compiled form of `vector`: a Numba type and an LLVM emitter per operation."""

import operator
from collections.abc import Callable
from typing import Any, Protocol

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from .jit import Function
from .target import HAS_ROUNDING, LANES

_DOUBLINGS = [1 << k for k in range(LANES.bit_length() - 1)]
_INDEX = ir.IntType(32)


class Decorator(Protocol):
    def __call__(self, function: Function) -> Function: ...


class VectorType(types.Type):
    """A *pack* has the same size on every processor, and never mixes with whole vectors."""

    def __init__(self, element: Any, pack: int = 0) -> None:
        self.element, self.pack, self.size = element, pack, pack or LANES
        super().__init__(
            name=f"{'Pack' if pack else 'Vector'}({element} x {self.size})"
        )


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: VectorType) -> None:
        element = manager.lookup(vector.element).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, vector.size))


class _Call:
    """One call being lowered: its arguments, and helpers that emit code."""

    def __init__(self, context: Any, builder: Any, signature: Any, args: Any) -> None:
        self.context, self.builder, self.args = context, builder, args
        # Loops over vectors are short: unrolled, they spill registers and lose a third.
        builder.function.attributes.add("optsize")
        self.types, self.result = signature.args, signature.return_type
        self.llvm_result = context.get_value_type(self.result)

    def vector(self, position: int, like: VectorType) -> Any:
        """Return an argument as a vector, repeating it if it is a scalar."""
        value, kind = self.args[position], self.types[position]
        if isinstance(kind, VectorType):
            return value
        value = self.context.cast(self.builder, value, kind, like.element)
        blank = ir.Constant(self.context.get_value_type(like), ir.Undefined)
        first = self.builder.insert_element(blank, value, _INDEX(0))
        return self.shuffle(first, blank, [0] * like.size)

    def shuffle(self, left: Any, right: Any, order: Any) -> Any:
        mask = ir.Constant(ir.VectorType(_INDEX, len(order)), list(order))
        return self.builder.shuffle_vector(left, right, mask)

    def array_data(self) -> Any:
        array = self.context.make_array(self.types[0])
        return array(self.context, self.builder, self.args[0]).data

    def address(self, vector: VectorType) -> Any:
        """Point at ``args[0][args[1]]``, with no check of the index."""
        start = self.context.cast(self.builder, self.args[1], self.types[1], types.intp)
        element = self.builder.gep(self.array_data(), [start])
        pointer = self.context.get_value_type(vector).as_pointer()
        return self.builder.bitcast(element, pointer)

    def intrinsic(self, name: str, *args: Any) -> Any:
        kind = ir.FunctionType(self.llvm_result, [arg.type for arg in args])
        function = cgutils.get_or_insert_function(self.builder.module, kind, name)
        return self.builder.call(function, args)


def _operation(
    typer: Callable[..., Any], emit: Callable[[_Call], Any], *patterns: tuple[Any, ...]
) -> Decorator:
    """Make a decorator that gives a function a result type and an emitter."""

    def register(function: Function) -> Function:
        type_callable(function)(lambda context: typer)
        for pattern in patterns or [(types.VarArg(types.Any),)]:
            lower_builtin(function, *pattern)(lambda *call: emit(_Call(*call)))
        return function

    return register


def _common_vector(left: Any, right: Any) -> VectorType | None:
    for vector, other in (left, right), (right, left):
        if isinstance(vector, VectorType) and (
            other == vector or isinstance(other, types.Number)
        ):
            return vector
    return None


def _operands(call: _Call) -> tuple[Any, Any, Any]:
    vector = _common_vector(*call.types)
    assert vector is not None
    return vector.element, call.vector(0, vector), call.vector(1, vector)


def _compare(call: _Call, symbol: str) -> Any:
    element, left, right = _operands(call)
    if isinstance(element, types.Float):
        return call.builder.fcmp_ordered(symbol, left, right)
    return call.builder.icmp_signed(symbol, left, right)


_BINARY = (
    (VectorType, VectorType),
    (VectorType, types.Number),
    (types.Number, VectorType),
)


def _arithmetic(function: Any, instruction: str) -> None:
    def emit(call: _Call) -> Any:
        element, left, right = _operands(call)
        if not isinstance(element, types.Float):
            return getattr(call.builder, instruction)(left, right)
        # Whole vectors of float64 fold times, so must round as scalar code does.
        may_fuse = element == types.float32 or call.result.pack > 0
        flags = ["contract"] * may_fuse
        return getattr(call.builder, f"f{instruction}")(left, right, flags=flags)

    _operation(_common_vector, emit, *_BINARY)(function)


def _comparison(function: Any, symbol: str) -> None:
    def typer(left: Any, right: Any) -> VectorType | None:
        vector = _common_vector(left, right)
        return vector and VectorType(types.boolean, vector.pack)

    _operation(typer, lambda call: _compare(call, symbol), *_BINARY)(function)


_arithmetic(operator.add, "add")
_arithmetic(operator.sub, "sub")
_arithmetic(operator.mul, "mul")
_arithmetic(operator.truediv, "div")
_arithmetic(operator.and_, "and_")
_arithmetic(operator.or_, "or_")
_arithmetic(operator.xor, "xor")
_arithmetic(operator.lshift, "shl")
_arithmetic(operator.rshift, "ashr")
_comparison(operator.lt, "<")
_comparison(operator.gt, ">")
_comparison(operator.ge, ">=")


def load(pack: int = 0) -> Decorator:
    # An array with gaps between its values would be misread.
    return _operation(
        lambda array, start: VectorType(array.dtype, pack) if array.is_contig else None,
        lambda call: call.builder.load(call.address(call.result), align=4),
    )


def store(function: Function) -> Function:
    def typer(array: Any, start: Any, values: Any) -> Any:
        return types.none if array.dtype == values.element else None

    def emit(call: _Call) -> Any:
        call.builder.store(call.args[2], call.address(call.types[2]), align=4)
        return call.context.get_dummy_value()

    return _operation(typer, emit)(function)


def gather(function: Function) -> Function:
    def emit(call: _Call) -> Any:
        # Plain loads: hardware gathers are slower on most processors.
        builder, data = call.builder, call.array_data()
        values = ir.Constant(call.llvm_result, ir.Undefined)
        for lane in map(_INDEX, range(LANES)):
            index = builder.extract_element(call.args[1], lane)
            value = builder.load(builder.gep(data, [index]))
            values = builder.insert_element(values, value, lane)
        return values

    return _operation(lambda array, indices: VectorType(array.dtype), emit)(function)


def splat(function: Function) -> Function:
    return _operation(
        lambda value: VectorType(types.unliteral(value)),
        lambda call: call.vector(0, call.result),
    )(function)


def extreme(symbol: str) -> Decorator:
    def emit(call: _Call) -> Any:
        return call.builder.select(_compare(call, symbol), *_operands(call)[1:])

    return _operation(_common_vector, emit)


def where(function: Function) -> Function:
    return _operation(
        lambda condition, chosen, otherwise: _common_vector(chosen, otherwise),
        lambda call: call.builder.select(
            call.args[0], call.vector(1, call.result), call.vector(2, call.result)
        ),
    )(function)


def unary(name: str) -> Decorator:
    def emit(call: _Call) -> Any:
        suffix = f"v{call.result.size}f{call.result.element.bitwidth}"
        return call.intrinsic(f"llvm.{name}.{suffix}", call.args[0])

    return _operation(lambda values: values, emit)


def floor(function: Function) -> Function:
    def emit(call: _Call) -> Any:
        builder, values, result = call.builder, call.args[0], call.result
        size, bits = (
            getattr(result, "size", 0),
            getattr(result, "element", result).bitwidth,
        )
        if HAS_ROUNDING:
            return call.intrinsic(
                f"llvm.floor.{f'v{size}' * bool(size)}f{bits}", values
            )
        # Adding a number whose last bit is worth 1 rounds to the nearest integer.
        whole = 2.0 ** (52 if bits == 64 else 23)
        big, limit, one, zero = (
            ir.Constant(call.llvm_result, [value] * size or value)
            for value in (1.5 * whole, 0.5 * whole, 1.0, 0.0)
        )
        big = builder.select(builder.fcmp_ordered("<", values, limit), big, zero)
        nearest = builder.fsub(builder.fadd(values, big), big)
        is_above = builder.fcmp_ordered(">", nearest, values)
        return builder.fsub(nearest, builder.select(is_above, one, zero))

    return _operation(lambda values: values, emit)(function)


def convert(name: str) -> Decorator:
    instructions = {
        ("float64", "float32"): "fptrunc",
        ("float32", "int32"): "fptosi",
        ("float64", "int32"): "fptosi",
        ("int32", "float32"): "sitofp",
    }

    def emit(call: _Call) -> Any:
        instruction = instructions[call.types[0].element.name, name]
        # llvmlite's own casts are typed for scalars, but print any type.
        return getattr(call.builder, instruction)(call.args[0], call.llvm_result)

    return _operation(
        lambda values: VectorType(getattr(types, name), values.pack), emit
    )


def reinterpret(kind: str) -> Decorator:
    def typer(values: Any) -> VectorType:
        element = getattr(types, f"{kind}{values.element.bitwidth}")
        return VectorType(element, values.pack)

    return _operation(
        typer, lambda call: call.builder.bitcast(call.args[0], call.llvm_result)
    )


def pick(first: int, stride: int) -> Decorator:
    return _operation(
        _common_vector,
        lambda call: call.shuffle(
            call.args[0], call.args[1], range(first, 2 * LANES, stride)[:LANES]
        ),
    )


def reorder(*order: int) -> Decorator:
    return _operation(
        lambda values: values,
        lambda call: call.shuffle(call.args[0], call.args[0], order),
    )


def _mask_as_integer(call: _Call) -> Any:
    return call.builder.bitcast(call.args[0], ir.IntType(call.types[0].size))


def any_lane(function: Function) -> Function:
    return _operation(
        lambda condition: types.boolean,
        lambda call: cgutils.is_not_null(call.builder, _mask_as_integer(call)),
    )(function)


def lane_bits(function: Function) -> Function:
    return _operation(
        lambda condition: types.int64,
        lambda call: call.builder.zext(_mask_as_integer(call), call.llvm_result),
    )(function)


def bit_count(name: str) -> Decorator:
    def emit(call: _Call) -> Any:
        flags = [] if name == "ctpop" else [cgutils.false_bit]
        count = call.intrinsic(f"llvm.{name}.i64", call.args[0], *flags)
        return call.builder.sub(count.type(63), count) if name == "ctlz" else count

    return _operation(lambda bits: types.int64, emit)


def lane_numbers(function: Function) -> Function:
    return _operation(
        lambda: VectorType(types.float32),
        lambda call: ir.Constant(call.llvm_result, list(map(float, range(LANES)))),
    )(function)


def running_sum(function: Function) -> Function:
    def emit(call: _Call) -> Any:
        values, zero = call.args[0], ir.Constant(call.llvm_result, None)
        for shift in _DOUBLINGS:
            shifted = call.shuffle(
                zero, values, range(LANES - shift, 2 * LANES - shift)
            )
            values = call.builder.fadd(values, shifted)
        return values

    return _operation(lambda values: values, emit)(function)


def largest(function: Function) -> Function:
    def emit(call: _Call) -> Any:
        values = call.args[0]
        for shift in reversed(_DOUBLINGS):
            order = [lane ^ shift for lane in range(LANES)]
            swapped = call.shuffle(values, values, order)
            greater = call.builder.fcmp_ordered(">", values, swapped)
            values = call.builder.select(greater, values, swapped)
        return call.builder.extract_element(values, _INDEX(0))

    return _operation(lambda values: values.element, emit)(function)


def total(function: Function) -> Function:
    def emit(call: _Call) -> Any:
        values, size = call.args[0], call.types[0].size
        while size := size // 2:
            low, high = (
                call.shuffle(values, values, range(first, first + size))
                for first in (0, size)
            )
            values = call.builder.fadd(low, high)
        return call.builder.extract_element(values, _INDEX(0))

    return _operation(lambda values: values.element, emit)(function)


def lane(number: int) -> Decorator:
    return _operation(
        lambda values: values.element,
        lambda call: call.builder.extract_element(call.args[0], _INDEX(number)),
    )


def at(function: Function) -> Function:
    return _operation(
        lambda index: types.uint64,
        lambda call: call.context.cast(
            call.builder, *call.args, *call.types, types.int64
        ),
    )(function)
