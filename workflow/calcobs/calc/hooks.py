"""Where a higher layer can take part in a method's call."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

from calcobs.methods.registry import Method

# Each call of a method's function runs inside this. A run's workers replace it.
around_method: Callable[[Method], AbstractContextManager[object]] = nullcontext
